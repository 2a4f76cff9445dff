#include "backend/gl/fixed_function.h"

#include "backend/gl/glu.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static bool multiply_with_glu(const frusta_transform *step, error *err) {
    const glu_functions *glu = glu_load(err);
    if (!glu) {
        return false;
    }
    if (step->kind == FRUSTA_PERSPECTIVE) {
        glu->Perspective(step->fovy, step->aspect, step->z_near, step->z_far);
    } else if (step->kind == FRUSTA_LOOK_AT) {
        glu->LookAt(step->eye[0], step->eye[1], step->eye[2], step->target[0], step->target[1],
                    step->target[2], step->up[0], step->up[1], step->up[2]);
    } else {
        GLint viewport[4];
        for (int i = 0; i < 4; i++) {
            viewport[i] = (GLint)step->viewport[i];
        }
        glu->PickMatrix(step->center[0], step->center[1], step->size[0], step->size[1], viewport);
    }
    return true;
}

/* A driver may round its arguments to binary32 before it looks for the errors of these calls. */
static bool planes_stay_apart(const frusta_transform *step, error *err) {
    const char *same = (float)step->left == (float)step->right     ? "left and right"
                       : (float)step->bottom == (float)step->top   ? "bottom and top"
                       : (float)step->z_near == (float)step->z_far ? "near and far"
                                                                   : NULL;
    return !same || fail(err, "%s are equal in binary32, so the driver may refuse %s", same,
                         gl_call_for(step));
}

static bool multiply(const gl_functions *gl, const frusta_transform *step, error *err) {
    if (!gl_call_for(step)) {
        frusta_mat4 finished = frusta_mat4_identity();
        frusta_transform_matrix(step, &finished);
        gl->MultMatrixd(finished.m);
        return true;
    }
    if ((step->kind == FRUSTA_ORTHO || step->kind == FRUSTA_FRUSTUM) &&
        !planes_stay_apart(step, err)) {
        return false;
    }
    switch (step->kind) {
    case FRUSTA_TRANSLATE:
        gl->Translated(step->xyz[0], step->xyz[1], step->xyz[2]);
        return true;
    case FRUSTA_SCALE:
        gl->Scaled(step->xyz[0], step->xyz[1], step->xyz[2]);
        return true;
    case FRUSTA_ROTATE:
        gl->Rotated(step->degrees, step->axis[0], step->axis[1], step->axis[2]);
        return true;
    case FRUSTA_ORTHO:
        gl->Ortho(step->left, step->right, step->bottom, step->top, step->z_near, step->z_far);
        return true;
    case FRUSTA_FRUSTUM:
        gl->Frustum(step->left, step->right, step->bottom, step->top, step->z_near, step->z_far);
        return true;
    default:
        return multiply_with_glu(step, err);
    }
}

bool fixed_function_multiply(const gl_functions *gl, frusta_transforms list, error *err) {
    for (size_t i = 0; i < list.count; i++) {
        if (!multiply(gl, &list.steps[i], err)) {
            return false;
        }
    }
    return true;
}

bool fixed_function_load(const gl_functions *gl, GLenum mode, frusta_transforms list, error *err) {
    gl->MatrixMode(mode);
    gl->LoadIdentity();
    return fixed_function_multiply(gl, list, err);
}
