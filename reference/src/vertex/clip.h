/* Clipping, in homogeneous coordinates and before the divide (GL 4.6 section 13.7). */
#ifndef FRUSTA_VERTEX_CLIP_H
#define FRUSTA_VERTEX_CLIP_H

#include "vertex/vertex.h"

/* Sets of planes. */
typedef struct plane_sides {
    unsigned outside; /* nominally */
    unsigned maybe_outside, surely_outside;
} plane_sides;

plane_sides classify_vertex(const pipeline *pipe, const clip_vertex *v);

static inline unsigned planes_that_discard_point(const pipeline *pipe, plane_sides sides) {
    const unsigned lenient = may_leave_points_unclipped(&pipe->precision) ? VIEW_PLANES
                             : may_keep_outside_points(&pipe->precision)  ? SIDE_PLANES
                                                                          : 0;
    return sides.surely_outside & ~lenient;
}

/* A view-volume plane keeps the points where form . clip >= 0. */
const double *view_plane_form(const pipeline *pipe, int plane);

/* A line or a triangle as the clipper meets it. A line's third corner repeats its second. */
typedef struct clip_input {
    clip_vertex corner[3];
    unsigned crossed; /* the planes that a corner may be outside */
    unsigned outside; /* those that a corner is nominally outside */
    bool overflows;   /* then nothing below is set */
    double rounding;  /* relative error of any value that the clipper interpolates, once divided */
    /* A vertex that the clipper hands on is a weighted mean of the corners. Its error is at most
     * the same mean of these, which include the rounding of the cuts. */
    position_error corner_error[3];
    position_error error; /* the largest of them */
    /* For each crossed plane: the corners' distances, and how far off it a cut may land. */
    double distance[PLANE_COUNT][3], cut_error[PLANE_COUNT];
} clip_input;

void clip_input_of(const pipeline *pipe, const uint32_t vertices[3], clip_input *in);

enum {
    /* Each plane adds at most one vertex to a convex polygon; the rest is room for rounding. */
    MAX_POLYGON = 2 * (3 + PLANE_COUNT)
};

/* What is left of the primitive: each vertex is a weighted mean of the three corners. */
typedef struct polygon {
    double weight[MAX_POLYGON][3];
    int count;
} polygon;

typedef enum clip_mode {
    CLIP_NARROW = -1, /* what every implementation keeps */
    CLIP_NOMINAL = 0,
    CLIP_WIDE = 1 /* what some implementation may keep */
} clip_mode;

/* Clips a line (2 corners) or a triangle (3). The side planes are moved out by `guard` pixels. */
void clip_primitive(const pipeline *pipe, const clip_input *in, int corners, clip_mode mode,
                    double guard, polygon *out);

/* One vertex of the result, in the window. */
window_point polygon_vertex_to_window(const pipeline *pipe, const clip_input *in,
                                      const double weight[3]);

#endif
