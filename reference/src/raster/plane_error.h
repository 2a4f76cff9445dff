/* How far the plane that an implementation fits through three window vertices can be from the true
 * one. docs/bounds.md, "Depth across a triangle", derives each term. */
#ifndef FRUSTA_RASTER_PLANE_ERROR_H
#define FRUSTA_RASTER_PLANE_ERROR_H

#include "raster/shape.h"

enum {
    /* The area and each gradient's numerator are a b - c d, where every letter is a difference.
     * Each of the two products is rounded four times: in its two differences, its multiply, and the
     * subtraction. */
    CROSS_ROUNDINGS = 2 * 4,
    /* A fitted value has three such errors: of d/dx, of d/dy, and of the area that divides both. */
    FITTING_ROUNDINGS = 3 * CROSS_ROUNDINGS,
    /* Two adds move the plane to the image's corner, two evaluate it, a multiply makes a code. */
    EVALUATION_ROUNDINGS = 2 + 2 + 1
};

/* Relative error of gradient * coordinate: a divide and a multiply make the gradient. A multiply
 * and two adds move the plane to the image's corner, and as many evaluate it. */
static inline double gradient_rounding(const rounding *round) {
    return round->divide + (1 + 3 + 3) * round->unit;
}

typedef struct window_triangle {
    double x[3], y[3];   /* given */
    double rx[3], ry[3]; /* given: arithmetic error, before snapping */
    /* The rest comes from measure_triangle. Areas are doubled. */
    double dx[3], dy[3]; /* the edge opposite each corner */
    double area;         /* signed */
    double largest_radius;
    double least_area, least_snapped_area; /* not positive if the triangle may collapse */
} window_triangle;

static inline void measure_triangle(window_triangle *t, double snap) {
    double lost = 0; /* to first order: each corner's move, times the opposite edge */
    double perimeter = 0;
    t->largest_radius = max2(max3(t->rx), max3(t->ry));
    for (int i = 0; i < 3; i++) {
        const int from = (i + 1) % 3, to = (i + 2) % 3;
        t->dx[i] = t->x[to] - t->x[from];
        t->dy[i] = t->y[to] - t->y[from];
        lost += t->rx[i] * fabs(t->dy[i]) + t->ry[i] * fabs(t->dx[i]);
        perimeter += fabs(t->dx[i]) + fabs(t->dy[i]);
    }
    t->area = t->dx[1] * t->dy[2] - t->dy[1] * t->dx[2];
    /* The second-order loss is the doubled area of the triangle that the three moves make. They lie
     * in a square of side 2 r, so it is at most 4 r^2. */
    const double r = t->largest_radius;
    t->least_area = fabs(t->area) - lost - 4 * r * r;
    t->least_snapped_area = fabs(t->area) - lost - snap * perimeter - 4 * (r + snap) * (r + snap);
}

/* Positive on the left of the edge that is opposite corner i: inside, if the area is positive. */
static inline linear edge_function(const window_triangle *t, int i) {
    const int from = (i + 1) % 3;
    return (linear){-t->dy[i], t->dx[i], t->dy[i] * t->x[from] - t->dx[i] * t->y[from]};
}

/* Cramer's rule on  a (x[i] - x[0]) + b (y[i] - y[0]) = value[i] - value[0],  i = 1 and 2. */
static inline linear plane_through(const window_triangle *t, const double value[3]) {
    const double rise1 = value[1] - value[0];
    const double rise2 = value[2] - value[0];
    const double inverse_area = 1 / (t->area != 0 ? t->area : INFINITY);
    const double a = -(rise1 * t->dy[1] + rise2 * t->dy[2]) * inverse_area;
    const double b = (rise1 * t->dx[1] + rise2 * t->dx[2]) * inverse_area;
    return (linear){a, b, value[0] - a * t->x[0] - b * t->y[0]};
}

typedef struct plane_error {
    double of_vertices; /* the vertices' own errors, and snapping */
    double of_setup;    /* what fitting and evaluating the plane adds */
    double of_gradient; /* of |d/dx| + |d/dy| */
    /* What more there is if the value is summed from barycentric coordinates, as GL 4.6 equation
     * 14.9 has it for 1 / w and attributes: then errors scale with the value, not with its rise. */
    double of_barycentrics;
} plane_error;

/* `plane` is the true one, `value` its values at the corners, and `error` their errors. */
static inline plane_error plane_error_of(const window_triangle *t, const pipeline *pipe,
                                         const linear *plane, const double value[3],
                                         const double error[3]) {
    const rounding *round = &pipe->round;
    const double unit = round->unit, snap = round->snap;
    const double gx = fabs(plane->a), gy = fabs(plane->b);
    const double snapping = (gx + gy) * snap;

    /* The implementation's triangle, at its largest and at its smallest. */
    const double growth = 2 * (t->largest_radius + snap); /* both ends of an edge may move */
    const double width = max_abs3(t->dx) + growth;
    const double height = max_abs3(t->dy) + growth;
    const double over_area = 1 / t->least_area;
    /* A snapped triangle that has any area has at least one cell of the grid. */
    const double over_snapped_area =
        1 / min2(max2(t->least_snapped_area, snap * snap), t->least_area);

    /* A corner that is off the true plane tilts it by that much times the gradient of its
     * barycentric coordinate, which is the opposite edge over the area. */
    double most_off_plane = 0, tilt = 0, edges = 0;
    for (int i = 0; i < 3; i++) {
        const double off_plane = error[i] + gx * t->rx[i] + gy * t->ry[i];
        const double edge = fabs(t->dx[i]) + fabs(t->dy[i]) + 2 * growth; /* in x and in y */
        most_off_plane = max2(most_off_plane, off_plane);
        tilt += off_plane * edge;
        edges += edge;
    }
    const double of_vertices = most_off_plane + snapping;

    /* The gradient errs by that tilt, by its numerators' rounding, and by its divisor's. */
    const double rise = max3(value) - min3(value) + 2 * of_vertices; /* at the top and the bottom */
    const double cancellation = unit * rise * over_snapped_area;
    const double from_corners = (tilt + snapping * edges) * over_snapped_area;
    const double from_numerators = CROSS_ROUNDINGS * cancellation * (width + height);
    const double area_error = CROSS_ROUNDINGS * unit * width * height * over_snapped_area;
    const double of_gradient =
        from_corners + from_numerators + (gx + gy) * (area_error + round->divide + unit);

    /* Coverage may come from snapped vertices and the plane from unsnapped ones: then the plane is
     * used up to one step outside its triangle. Snapping moves the one or the other, not both. */
    const double extrapolation = max2(snap * tilt * over_area - snapping, 0);
    const double fitting = FITTING_ROUNDINGS * cancellation * width * height;
    const double *reach = pipe->viewport.reach;
    const double from_origin = (gx + of_gradient) * (max_abs3(t->x) + reach[0]) +
                               (gy + of_gradient) * (max_abs3(t->y) + reach[1]);
    const double evaluation = gradient_rounding(round) * from_origin +
                              EVALUATION_ROUNDINGS * unit * (max_abs3(value) + most_off_plane) +
                              round->flush;

    /* The barycentric gradients sum to 2 height / area in x, which acts across the width, and to
     * 2 width / area in y, which acts across the height: 4 width height / area in all. */
    const double barycentric_rounding = FITTING_ROUNDINGS * unit + 4 * gradient_rounding(round);

    const bool has_area = t->least_area > 0;
    return (plane_error){
        .of_vertices = of_vertices,
        .of_setup = bound_or_infinity(has_area ? extrapolation + fitting + evaluation : INFINITY),
        .of_gradient = has_area ? of_gradient : INFINITY,
        .of_barycentrics =
            barycentric_rounding * width * height * fabs(over_snapped_area) * max_abs3(value),
    };
}

#endif
