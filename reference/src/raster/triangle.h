/* Set-up for a triangle that no implementation needs to clip: all of it happens in the window. The
 * arithmetic is inline, so that the vector kernels can do it for many triangles at once. */
#ifndef FRUSTA_RASTER_TRIANGLE_H
#define FRUSTA_RASTER_TRIANGLE_H

#include "raster/plane_error.h"

/* The edge functions and the depth plane, with their errors. */
typedef struct triangle_planes {
    linear edge[3]; /* see edge_function */
    double edge_slack[3];
    double area, least_area, least_snapped_area;
    linear depth;
    double depth_slack, gradient_error;
} triangle_planes;

/* `t` has its given members set. */
static inline triangle_planes fit_planes(const pipeline *pipe, window_triangle *t,
                                         const double depth[3], const double depth_error[3]) {
    triangle_planes planes;
    measure_triangle(t, pipe->round.snap);
    planes.area = t->area;
    planes.least_area = t->least_area;
    planes.least_snapped_area = t->least_snapped_area;
    const double reach_x = max3(t->rx) + pipe->round.snap;
    const double reach_y = max3(t->ry) + pipe->round.snap;
    for (int i = 0; i < 3; i++) {
        planes.edge[i] = edge_function(t, i);
        planes.edge_slack[i] = fabs(t->dy[i]) * reach_x + fabs(t->dx[i]) * reach_y;
    }
    planes.depth = plane_through(t, depth);
    const plane_error error = plane_error_of(t, pipe, &planes.depth, depth, depth_error);
    planes.depth_slack = error.of_vertices + error.of_setup;
    planes.gradient_error = error.of_gradient;
    return planes;
}

static inline bool triangle_is_inside(const raster_draw *draw, const uint32_t vertex[3]) {
    const window_vertex *v = draw->vertices;
    return !(v[vertex[0]].maybe_outside | v[vertex[1]].maybe_outside | v[vertex[2]].maybe_outside);
}

/* The clipper's set-up is also the only one that interpolates more than depth. */
static inline bool triangle_needs_clipping(const raster_draw *draw, const uint32_t vertex[3]) {
    return !triangle_is_inside(draw, vertex) || draw->value_count > 1;
}

static inline pixel_box triangle_box(const raster_draw *draw, const uint32_t vertex[3]) {
    const window_vertex *a = &draw->vertices[vertex[0]];
    const window_vertex *b = &draw->vertices[vertex[1]];
    const window_vertex *c = &draw->vertices[vertex[2]];
    return (pixel_box){min_int(min_int(a->first[0], b->first[0]), c->first[0]),
                       min_int(min_int(a->first[1], b->first[1]), c->first[1]),
                       max_int(max_int(a->last[0], b->last[0]), c->last[0]),
                       max_int(max_int(a->last[1], b->last[1]), c->last[1])};
}

/* A triangle's corners as the vertex stage left them: the given members, and the depths. */
void window_corners(const raster_draw *draw, const uint32_t vertex[3], window_triangle *t,
                    double depth[3], double depth_error[3]);

/* The rest of triangle_setup. */
bool triangle_shape(const raster_draw *draw, const uint32_t vertex[3],
                    const triangle_planes *planes, shape *out);

#endif
