/* The legacy path's matrix calls, one at a time, and GLU's. */
#include "backend/gl/context.h"
#include "backend/gl/fixed_function.h"
#include "backend/gl/glu.h"

static const struct {
    GLenum mode, top, depth, max_depth;
} stacks[STACK_COUNT + 1] = {
    {GL_MODELVIEW, GL_MODELVIEW_MATRIX, GL_MODELVIEW_STACK_DEPTH, GL_MAX_MODELVIEW_STACK_DEPTH},
    {GL_PROJECTION, GL_PROJECTION_MATRIX, GL_PROJECTION_STACK_DEPTH, GL_MAX_PROJECTION_STACK_DEPTH},
    {GL_TEXTURE, GL_TEXTURE_MATRIX, GL_TEXTURE_STACK_DEPTH, GL_MAX_TEXTURE_STACK_DEPTH},
    {.mode = GL_MODELVIEW_MATRIX}}; /* the usual slip, and no mode at all */

static void read_state(const gl_functions *gl, matrix_state *state) {
    *state = (matrix_state){.mode = STACK_COUNT, .error = gl->GetError()};
    GLint mode = 0;
    gl->GetIntegerv(GL_MATRIX_MODE, &mode);
    for (matrix_stack stack = 0; stack < STACK_COUNT; stack++) {
        if ((GLenum)mode == stacks[stack].mode) {
            state->mode = stack;
        }
        gl->GetIntegerv(stacks[stack].depth, &state->depth[stack]);
        gl->GetIntegerv(stacks[stack].max_depth, &state->max_depth[stack]);
        gl->GetDoublev(stacks[stack].top, state->top[stack].m);
    }
}

static bool reset(backend *driver, matrix_state *after, error *err) {
    const gl_context *context = context_enter(driver, PATH_LEGACY, err);
    if (!context) {
        return false;
    }
    const gl_functions *gl = &context->gl;
    read_state(gl, after);
    for (int stack = STACK_COUNT - 1; stack >= STACK_MODELVIEW; stack--) {
        gl->MatrixMode(stacks[stack].mode);
        for (int depth = after->depth[stack]; depth > 1; depth--) {
            gl->PopMatrix();
        }
        gl->LoadIdentity();
    }
    read_state(gl, after);
    return true;
}

static void make_call(const gl_functions *gl, const matrix_call *call) {
    const double *d = call->arguments;
    GLfloat f[16];
    for (int i = 0; i < 16; i++) {
        f[i] = (GLfloat)d[i];
    }
    /* clang-format off */
    switch (call->function) {
    case CALL_MatrixMode:           gl->MatrixMode(stacks[(int)d[0]].mode); break;
    case CALL_PushMatrix:           gl->PushMatrix(); break;
    case CALL_PopMatrix:            gl->PopMatrix(); break;
    case CALL_LoadIdentity:         gl->LoadIdentity(); break;
    case CALL_LoadMatrixf:          gl->LoadMatrixf(f); break;
    case CALL_LoadMatrixd:          gl->LoadMatrixd(d); break;
    case CALL_LoadTransposeMatrixf: gl->LoadTransposeMatrixf(f); break;
    case CALL_LoadTransposeMatrixd: gl->LoadTransposeMatrixd(d); break;
    case CALL_MultMatrixf:          gl->MultMatrixf(f); break;
    case CALL_MultMatrixd:          gl->MultMatrixd(d); break;
    case CALL_MultTransposeMatrixf: gl->MultTransposeMatrixf(f); break;
    case CALL_MultTransposeMatrixd: gl->MultTransposeMatrixd(d); break;
    case CALL_Translatef:           gl->Translatef(f[0], f[1], f[2]); break;
    case CALL_Translated:           gl->Translated(d[0], d[1], d[2]); break;
    case CALL_Scalef:               gl->Scalef(f[0], f[1], f[2]); break;
    case CALL_Scaled:               gl->Scaled(d[0], d[1], d[2]); break;
    case CALL_Rotatef:              gl->Rotatef(f[0], f[1], f[2], f[3]); break;
    case CALL_Rotated:              gl->Rotated(d[0], d[1], d[2], d[3]); break;
    case CALL_Ortho:                gl->Ortho(d[0], d[1], d[2], d[3], d[4], d[5]); break;
    case CALL_Frustum:              gl->Frustum(d[0], d[1], d[2], d[3], d[4], d[5]); break;
    }
    /* clang-format on */
}

static bool call_and_read(backend *driver, const matrix_call *call, matrix_state *after,
                          error *err) {
    const gl_context *context = context_enter(driver, PATH_LEGACY, err);
    if (!context) {
        return false;
    }
    make_call(&context->gl, call);
    read_state(&context->gl, after);
    return true;
}

static draw_result build(backend *driver, matrix_stack stack, frusta_transforms steps,
                         frusta_mat4 *product, error *err) {
    gl_context *context = context_enter(driver, PATH_LEGACY, err);
    if (!context || !fixed_function_load(&context->gl, stacks[stack].mode, steps, err)) {
        return UNSUPPORTED;
    }
    context->gl.GetDoublev(stacks[stack].top, product->m);
    return context_check(context, "building a legal matrix", err);
}

static draw_result map_point(const frusta_mat4 *modelview, const frusta_mat4 *projection,
                             const double viewport[4], bool inverse, const double point[3],
                             double mapped[3], error *err) {
    const glu_functions *glu = glu_load(err);
    if (!glu) {
        return UNSUPPORTED;
    }
    const GLint whole[4] = {(GLint)viewport[0], (GLint)viewport[1], (GLint)viewport[2],
                            (GLint)viewport[3]};
    glu_mapping *map = inverse ? glu->UnProject : glu->Project;
    if (!map(point[0], point[1], point[2], modelview->m, projection->m, whole, &mapped[0],
             &mapped[1], &mapped[2])) {
        fail(err, "%s returned GL_FALSE for a point that has a result",
             inverse ? "gluUnProject" : "gluProject");
        return BROKEN;
    }
    return DRAWN;
}

const matrix_calls gl_matrix_calls = {reset, call_and_read, build, map_point};
