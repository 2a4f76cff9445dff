/* OpenGL's and GLU's matrix calls, as data. Nothing here calls a driver. */
#ifndef HARNESS_FORMATS_MATRIX_GL_CALLS_H
#define HARNESS_FORMATS_MATRIX_GL_CALLS_H

#include <frusta/transform.h>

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

/* The call that the legacy path makes for a transform, such as "glFrustum" or "gluLookAt"; NULL if
 * GL has none, so that it is given the finished matrix. */
const char *gl_call_for(const frusta_transform *step);

/* Whether the call for any of the steps is GLU's. */
bool gl_calls_glu(frusta_transforms list);

/* "GL_INVALID_VALUE", for instance. */
const char *gl_error_name(unsigned code);

#endif
