#include "matrix/questions/question_camera.h"

#include "numeric/known.h"

static bool is_valid_matrix(const frusta_bounded_mat4 *matrix) {
    for (int i = 0; i < 16; i++) {
        if (!(matrix->radius[i] >= 0)) {
            return false;
        }
    }
    return are_finite(matrix->nominal.m, 16);
}

bool camera_is_valid(const frusta_question_camera *camera, const frusta_model *precision) {
    return is_valid_matrix(&camera->modelview) && is_valid_matrix(&camera->projection) &&
           are_finite(camera->forward, 3) && (unsigned)camera->depth <= FRUSTA_ZERO_TO_ONE &&
           !SETS_RESERVED(camera) && !frusta_model_problem(precision);
}

frusta_question_camera camera_as_received(const frusta_question_camera *camera, const rounding *r) {
    frusta_question_camera received = *camera;
    received.modelview = matrix_as_received(r, &camera->modelview);
    received.projection = matrix_as_received(r, &camera->projection);
    return received;
}

bool camera_is_perspective(const frusta_question_camera *camera) {
    const double *m = camera->projection.nominal.m;
    return m[entry_at(3, 0)] != 0 || m[entry_at(3, 1)] != 0 || m[entry_at(3, 2)] != 0;
}

void camera_eye_plane(const frusta_question_camera *camera, double plane[4]) {
    const bool perspective = camera_is_perspective(camera);
    for (int i = 0; i < 4; i++) {
        plane[i] = perspective ? camera->projection.nominal.m[entry_at(3, i)]
                   : i < 3     ? camera->forward[i]
                               : 0;
    }
    if (length3(plane) == 0) {
        plane[2] = -1;
    }
    const double length = length3(plane);
    for (int i = 0; i < 4; i++) {
        plane[i] /= length;
    }
}

/* In perspective, NDC z is a + b / w along any ray, where b is the eye's clip z. So depth falls
 * with distance if b is positive. */
bool camera_is_reversed(const frusta_question_camera *camera) {
    frusta_mat4 inverse;
    if (frusta_mat4_inverse(&camera->projection.nominal, &inverse) != FRUSTA_OK) {
        return false;
    }
    /* This column is what maps to clip (0, 0, 1, 0): the eye over b, or else the way that z grows.
     */
    const double *source = &inverse.m[entry_at(0, 2)];
    double plane[4];
    camera_eye_plane(camera, plane);
    return camera_is_perspective(camera) ? source[3] > 0 : dot3(plane, source) < 0;
}

frusta_project_desc camera_project_desc(const frusta_question_camera *camera) {
    const double *given = camera->viewport, shift = camera->whole_centers ? 0.5 : 0;
    const bool flips = camera->y_from_top != camera->clip_y_down;
    return (frusta_project_desc){.modelview = camera->modelview,
                                 .projection = camera->projection,
                                 .viewport = {given[0] - shift,
                                              given[1] - shift + (flips ? given[3] : 0), given[2],
                                              flips ? -given[3] : given[3]},
                                 .depth = camera->depth};
}

void camera_ndc(const frusta_question_camera *camera, const rounding *r, const double window[3],
                estimate ndc[4]) {
    const estimate one = estimate_exactly(1), two = estimate_exactly(2);
    const estimate shift = estimate_exactly(camera->whole_centers ? 0.5 : 0);
    for (int i = 0; i < 2; i++) {
        const estimate extent = estimate_of(r, camera->viewport[2 + i]);
        const estimate inset =
            estimate_add(r, estimate_difference(r, window[i], camera->viewport[i]), shift);
        const estimate rest = estimate_sub(r, extent, inset);
        /* It may be counted from either end. */
        ndc[i] = estimate_either(
            estimate_sub(r, estimate_mul(r, two, estimate_div(r, inset, extent)), one),
            estimate_sub(r, one, estimate_mul(r, two, estimate_div(r, rest, extent))));
    }
    ndc[1] = camera->y_from_top != camera->clip_y_down ? estimate_negated(ndc[1]) : ndc[1];
    ndc[2] = estimate_of(r, window[2]);
    if (camera->depth == FRUSTA_MINUS_ONE_TO_ONE) {
        ndc[2] = estimate_sub(r, estimate_mul(r, two, ndc[2]), one);
    }
    ndc[3] = one;
}
