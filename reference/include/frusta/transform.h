/* Transforms by their parameters, and the matrices that they stand for. Angles are degrees. */
#ifndef FRUSTA_TRANSFORM_H
#define FRUSTA_TRANSFORM_H

#include <frusta/matrix.h>

FRUSTA_BEGIN_DECLS

typedef enum frusta_transform_kind {
    FRUSTA_IDENTITY = 0,
    FRUSTA_TRANSLATE,   /* xyz */
    FRUSTA_SCALE,       /* xyz */
    FRUSTA_ROTATE,      /* degrees, axis */
    FRUSTA_LOOK_AT,     /* eye, target, up */
    FRUSTA_ORTHO,       /* left, right, bottom, top, z_near, z_far */
    FRUSTA_FRUSTUM,     /* the same; z_far may be INFINITY */
    FRUSTA_PERSPECTIVE, /* fovy or fovx, aspect, z_near, z_far (may be INFINITY) */
    FRUSTA_PICK,        /* center, size, viewport, as gluPickMatrix */
    FRUSTA_MATRIX       /* matrix */
} frusta_transform_kind;

typedef enum frusta_hand {
    FRUSTA_RIGHT_HANDED = 0, /* the camera looks down -z */
    FRUSTA_LEFT_HANDED       /* down +z */
} frusta_hand;

typedef enum frusta_clip_depth {
    FRUSTA_MINUS_ONE_TO_ONE = 0,
    FRUSTA_ZERO_TO_ONE
} frusta_clip_depth;

/* The zero value is OpenGL's. look_at heeds only `hand`; projections heed all four. */
typedef struct frusta_convention {
    frusta_hand hand;
    frusta_clip_depth depth;
    bool reversed; /* the near plane maps to the greater depth */
    bool flip_y;
} frusta_convention;

/* Only the members that `kind` lists are read. */
typedef struct frusta_transform {
    frusta_transform_kind kind;
    frusta_convention convention;
    double xyz[3];
    double degrees, axis[3];
    double eye[3], target[3], up[3];
    double left, right, bottom, top;
    double z_near, z_far;      /* not `near` and `far`, which <windows.h> defines away */
    double fovy, fovx, aspect; /* one of the two angles is zero */
    double center[2], size[2], viewport[4];
    frusta_mat4 matrix;
    uint64_t reserved[8];
} frusta_transform;

/* A product in GL's order: the last step acts on the vertex first. Empty is the identity. */
typedef struct frusta_transforms {
    const frusta_transform *steps;
    size_t count;
} frusta_transforms;

/* NULL if the transform is defined, else a static sentence that names the parameter and says why
 * it is not. The functions below return FRUSTA_ERROR_INVALID for such a transform. */
FRUSTA_API const char *frusta_transform_problem(const frusta_transform *transform);

/* The matrix, each entry correctly rounded, and so the same on every platform. */
FRUSTA_API frusta_status frusta_transform_matrix(const frusta_transform *transform,
                                                 frusta_mat4 *matrix);

/* The same matrix, with what an implementation may make of it in binary32. A radius is zero only
 * where every implementation gets the entry exactly. */
FRUSTA_API frusta_status frusta_transform_bounds(const frusta_transform *transform,
                                                 const frusta_model *precision,
                                                 frusta_bounded_mat4 *bounds);

FRUSTA_END_DECLS

#endif
