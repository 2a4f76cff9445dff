/* What set-up makes of a point, a line or a triangle, and all that scan conversion knows of it: a
 * convex region bounded by borders, and values that are linear across it. */
#ifndef FRUSTA_RASTER_SHAPE_H
#define FRUSTA_RASTER_SHAPE_H

#include "raster/draw.h"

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

static inline double magnitude_of(frusta_interval range) {
    return max2(fabs(range.lo), fabs(range.hi));
}

/* An implementation's value is within `slack` of `value`. */
typedef struct bounded_linear {
    linear value, slack;
} bounded_linear;

/* A thin triangle that the implementation may cut a clipped polygon into. Its plane is poorly
 * determined, so pixels within it get more slack. */
typedef struct sliver {
    linear side[3]; /* none is negative within it */
    double slack[VALUE_COUNT];
    /* Snapping may turn it over. It then overlaps its neighbours, and faces the other way. */
    bool may_turn;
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

/* The first and last pixel, of those from lo to hi, whose centre is at or past `x`, or at or before
 * it. If there is none the result lies just outside that range; NaN gives the whole range.
 * They are ceil(x - 0.5) and floor(x - 0.5), made by truncating a number that is not negative. */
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
bool primitive_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out); /* any kind */
bool triangle_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out);
bool clipped_triangle_box(const raster_draw *draw, const uint32_t vertex[3], pixel_box *box);
bool clipped_triangle_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out);
bool line_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out);
bool point_setup(const raster_draw *draw, uint32_t vertex, shape *out);

/* Any pixel may be covered, at any depth, and none nominally is. */
bool unbounded_setup(const raster_draw *draw, shape *out);

#endif
