/* The legacy path's matrix calls, one at a time, and GLU's. */
#ifndef HARNESS_FORMATS_MATRIX_GL_CALLS_H
#define HARNESS_FORMATS_MATRIX_GL_CALLS_H

#include "backend/backend.h"

typedef enum matrix_stack {
    STACK_MODELVIEW = 0,
    STACK_PROJECTION,
    STACK_TEXTURE,
    STACK_COUNT
} matrix_stack;

/* "GL_MODELVIEW", "GL_PROJECTION", "GL_TEXTURE", NULL. */
extern const char *const matrix_stack_names[];

typedef enum matrix_effect {
    EFFECT_MODE,
    EFFECT_PUSH,
    EFFECT_POP,
    EFFECT_LOAD,
    EFFECT_MULTIPLY
} matrix_effect;

/* X(function, effect, kind of transform, arguments, binary32, row-major) */
/* clang-format off */
#define MATRIX_FUNCTIONS(X) \
    X(MatrixMode,           MODE,     IDENTITY,  1,  false, false) \
    X(PushMatrix,           PUSH,     IDENTITY,  0,  false, false) \
    X(PopMatrix,            POP,      IDENTITY,  0,  false, false) \
    X(LoadIdentity,         LOAD,     IDENTITY,  0,  false, false) \
    X(LoadMatrixf,          LOAD,     MATRIX,    16, true,  false) \
    X(LoadMatrixd,          LOAD,     MATRIX,    16, false, false) \
    X(LoadTransposeMatrixf, LOAD,     MATRIX,    16, true,  true) \
    X(LoadTransposeMatrixd, LOAD,     MATRIX,    16, false, true) \
    X(MultMatrixf,          MULTIPLY, MATRIX,    16, true,  false) \
    X(MultMatrixd,          MULTIPLY, MATRIX,    16, false, false) \
    X(MultTransposeMatrixf, MULTIPLY, MATRIX,    16, true,  true) \
    X(MultTransposeMatrixd, MULTIPLY, MATRIX,    16, false, true) \
    X(Translatef,           MULTIPLY, TRANSLATE, 3,  true,  false) \
    X(Translated,           MULTIPLY, TRANSLATE, 3,  false, false) \
    X(Scalef,               MULTIPLY, SCALE,     3,  true,  false) \
    X(Scaled,               MULTIPLY, SCALE,     3,  false, false) \
    X(Rotatef,              MULTIPLY, ROTATE,    4,  true,  false) \
    X(Rotated,              MULTIPLY, ROTATE,    4,  false, false) \
    X(Ortho,                MULTIPLY, ORTHO,     6,  false, false) \
    X(Frustum,              MULTIPLY, FRUSTUM,   6,  false, false)
/* clang-format on */

typedef enum matrix_function {
#define NAME(name, ...) CALL_##name,
    MATRIX_FUNCTIONS(NAME)
#undef NAME
} matrix_function;

typedef struct matrix_call {
    matrix_function function;
    double arguments[16]; /* glMatrixMode's is a matrix_stack, or STACK_COUNT for an illegal one */
} matrix_call;

/* All that glGet tells of the matrices. */
typedef struct matrix_state {
    matrix_stack mode; /* STACK_COUNT if it is none of ours */
    int depth[STACK_COUNT], max_depth[STACK_COUNT];
    frusta_mat4 top[STACK_COUNT];
    unsigned error; /* raised by the last call; see gl_error_name() */
} matrix_state;

/* Leaves one identity on each stack, which everything else in gl/ relies on: call it after the
 * last gl_matrix_call too. These two fail if the driver lacks the legacy path. */
bool gl_matrix_reset(gl_driver *driver, matrix_state *after, error *err);
bool gl_matrix_call(gl_driver *driver, const matrix_call *call, matrix_state *after, error *err);

/* The product of the steps on one stack, made as for a scene. */
gl_result gl_matrix_build(gl_driver *driver, matrix_stack stack, frusta_transforms steps,
                          frusta_mat4 *product, error *err);

/* gluProject, or gluUnProject if `inverse`. BROKEN if GLU says that there is no result. */
gl_result glu_map_point(const frusta_mat4 *modelview, const frusta_mat4 *projection,
                        const double viewport[4], bool inverse, const double point[3],
                        double mapped[3], error *err);

#endif
