/* What set-up makes of a point, a line or a triangle, and all that scan conversion knows of it: a
 * convex region bounded by borders, and values that are linear across it. */
#ifndef FRUSTA_RASTER_SHAPE_H
#define FRUSTA_RASTER_SHAPE_H

#include "numeric/arithmetic.h"
#include "vertex/clip.h"

#include <stdatomic.h>

/* a x + b y + c, in window coordinates. */
typedef struct linear {
    double a, b, c;
} linear;

static inline double linear_at(const linear *f, double x, double y) {
    return f->a * x + (f->b * y + f->c);
}

static inline linear linear_times(linear f, double factor) {
    return (linear){f.a * factor, f.b * factor, f.c * factor};
}

static inline linear linear_sum(linear f, double times, linear g) {
    return (linear){f.a + times * g.a, f.b + times * g.b, f.c + times * g.c};
}

/* An implementation's value is within `slack` of `value`. */
typedef struct bounded_linear {
    linear value, slack;
} bounded_linear;

/* The values interpolated across a shape. All but the first serve probes and logarithmic depth. */
enum {
    VALUE_DEPTH,
    VALUE_INVERSE_W,
    VALUE_ATTRIBUTE_OVER_W,
    VALUE_COUNT
};

/* A thin triangle that the implementation may cut a clipped polygon into. Its plane is poorly
 * determined, so pixels within it get more slack. */
typedef struct sliver {
    linear side[3]; /* none is negative within it */
    double slack[VALUE_COUNT];
    bool
        may_turn; /* over, when snapped: it then overlaps its neighbours, and faces the other way */
} sliver;

enum {
    MAX_BORDERS = 3 + PLANE_COUNT,
    MAX_SLIVERS = 32
};

typedef struct shape {
    pixel_box box;      /* holds every pixel that may be covered */
    pixel_box sure_box; /* holds every pixel that surely is */

    /* A pixel centre is inside where every border is positive. A triangle's own edges come first:
     * edge i is opposite corner i. */
    bounded_linear border[MAX_BORDERS];
    int border_count, edge_count;
    unsigned nominal_borders; /* of those that are not edges, the ones that cut the nominal shape */
    bool has_nominal;

    uint32_t vertex[3];
    const window_vertex *corner[3]; /* NULL unless the triangle needs no clipping */
    int winding;                    /* in NDC: -1 if clockwise, else 1 */
    bool winding_is_sure;

    bounded_linear value[VALUE_COUNT];
    int value_count;
    double offset, offset_lo, offset_hi; /* polygon offset: nominal, and its bounds */

    bool only_turned_slivers; /* the polygon is culled, and they may not be */
    int sliver_count;
    sliver slivers[MAX_SLIVERS];
} shape;

/* A draw, ready to be rasterised. */
typedef struct raster_draw {
    pipeline pipe;
    const window_vertex *vertices;
    uint16_t id;
    double depth_scale; /* see depth.h */
    atomic_bool *met_unbounded;
    bool may_test_finer; /* the depth test may tell apart depths that read back as one code */
    frusta_probe probe;
    int value_count;
    bool has_offset;
    /* Fragment depths are clamped to these: nominally, and at the least and the most. */
    frusta_interval clamp, clamp_lo, clamp_hi;
} raster_draw;

/* The first and last pixel, of those from lo to hi, whose centre is at or past `x`, or at or before
 * it. If there is none the result lies just outside that range; NaN gives the whole range. */
static inline int first_centre(double x, int lo, int hi) {
    return hi + 1 - (int)(hi + 1 - clamp(x - 0.5, lo, hi + 1));
}

static inline int last_centre(double x, int lo, int hi) {
    return (int)max2(min2(x + 0.5, hi + 1), lo) - 1;
}

static inline pixel_box box_of_centres(pixel_box within, double x0, double y0, double x1,
                                       double y1) {
    return (pixel_box){
        first_centre(x0, within.x0, within.x1), first_centre(y0, within.y0, within.y1),
        last_centre(x1, within.x0, within.x1), last_centre(y1, within.y0, within.y1)};
}

/* The pixels of a point's or a line's box that the viewport cannot take away. */
static inline pixel_box surely_uncut(const pipeline *pipe, pixel_box box) {
    return may_cut_at_viewport(&pipe->precision) ? box_intersection(box, pipe->viewport.inside)
                                                 : box;
}

/* Each set-up returns false if the primitive surely makes no fragment. */
bool triangle_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out);
bool clipped_triangle_box(const raster_draw *draw, const uint32_t vertex[3], pixel_box *box);
bool clipped_triangle_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out);
bool point_setup(const raster_draw *draw, uint32_t vertex, shape *out);

/* Any pixel may be covered, at any depth, and none nominally is. */
bool unbounded_setup(const raster_draw *draw, shape *out);

/* Whether culling discards triangles of this winding (GL 4.6 section 14.6.1). */
static inline bool is_culled(const frusta_state *state, int winding) {
    const bool front = (winding > 0) != state->front_is_clockwise;
    return state->cull == FRUSTA_CULL_FRONT_AND_BACK ||
           state->cull == (front ? FRUSTA_CULL_FRONT : FRUSTA_CULL_BACK);
}

#endif
