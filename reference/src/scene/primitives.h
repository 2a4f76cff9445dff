/* Primitive assembly, inline for the rasteriser (GL 4.6 section 10.1). */
#ifndef FRUSTA_SCENE_PRIMITIVES_H
#define FRUSTA_SCENE_PRIMITIVES_H

#include <frusta/scene.h>

static inline int corner_count(frusta_primitive primitive) {
    if (primitive < FRUSTA_POINTS) {
        return 3; /* the kinds of triangle come first */
    }
    return primitive == FRUSTA_POINTS ? 1 : 2;
}

/* Corners that a point or a line lacks repeat its last one. */
static inline void assemble(const frusta_draw *draw, size_t primitive, uint32_t vertices[3]) {
    const size_t n = primitive;
    size_t at[3] = {3 * n, 3 * n + 1, 3 * n + 2};
    switch (draw->primitive) {
    case FRUSTA_TRIANGLES:
        break;
    case FRUSTA_TRIANGLE_STRIP: /* odd triangles are turned over to keep the winding */
        at[0] = n + n % 2, at[1] = n + 1 - n % 2, at[2] = n + 2;
        break;
    case FRUSTA_TRIANGLE_FAN:
        at[0] = 0, at[1] = n + 1, at[2] = n + 2;
        break;
    case FRUSTA_POINTS:
        at[0] = at[1] = at[2] = n;
        break;
    case FRUSTA_LINES:
        at[0] = 2 * n, at[1] = at[2] = 2 * n + 1;
        break;
    case FRUSTA_LINE_STRIP:
        at[0] = n, at[1] = at[2] = n + 1;
        break;
    }
    for (int i = 0; i < 3; i++) {
        vertices[i] = draw->indices ? draw->indices[at[i]] : (uint32_t)at[i];
    }
}

static inline void object_position(const frusta_draw *draw, size_t vertex, double object[4]) {
    const float *position = draw->positions + vertex * (draw->has_w ? 4 : 3);
    object[0] = position[0];
    object[1] = position[1];
    object[2] = position[2];
    object[3] = draw->has_w ? position[3] : 1;
}

/* Whether two vertices are at one position, and so are transformed alike (GL 4.6 appendix A). */
static inline bool same_position(const frusta_draw *draw, uint32_t a, uint32_t b) {
    const size_t stride = draw->has_w ? 4 : 3;
    const float *p = draw->positions + a * stride;
    const float *q = draw->positions + b * stride;
    return a == b ||
           (p[0] == q[0] && p[1] == q[1] && p[2] == q[2] && (stride == 3 || p[3] == q[3]));
}

/* Then the triangle has no area in any implementation. */
static inline bool repeats_a_corner(const frusta_draw *draw, const uint32_t vertex[3]) {
    return same_position(draw, vertex[0], vertex[1]) || same_position(draw, vertex[1], vertex[2]) ||
           same_position(draw, vertex[2], vertex[0]);
}

#endif
