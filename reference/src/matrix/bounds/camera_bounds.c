/* How far the entries of a pinhole, a lens and a headset's projection may stray. Each may be
 * written out directly, or be turned into the arguments of a library's frustum or perspective. */
#include "matrix/formula.h"
#include "numeric/exact.h"

/* Row `row` of glFrustum, for the sides `low` and `high` of a plane at `distance`. */
static void frustum_row_radii(const rounding *r, int row, estimate low, estimate high,
                              estimate distance, double radius[16]) {
    const estimate extent = estimate_sub(r, high, low);
    const estimate twice = estimate_mul(r, estimate_exactly(2), distance);
    widen(radius, row, row, estimate_div(r, twice, extent));
    widen(radius, row, 2, estimate_div(r, estimate_add(r, high, low), extent));
}

/* The same, as they stand and once they are scaled to the near plane. */
static void sides_radii(const frusta_transform *t, const rounding *r, int row, estimate low,
                        estimate high, estimate distance, double radius[16]) {
    const estimate n = estimate_of(r, t->z_near);
    const estimate scale = estimate_is_power_of_two(distance)
                               ? (estimate){n.value / distance.value, n.error / distance.value}
                               : estimate_div(r, n, distance);
    frustum_row_radii(r, row, low, high, distance, radius);
    frustum_row_radii(r, row, estimate_mul(r, low, scale), estimate_mul(r, high, scale), n, radius);
}

/* tan(a + d) - tan a = (1 + tan^2 a) tan d / (1 - tan a tan d), and tan d is below d (1 + d). Past
 * a cut-off of one half, nothing is claimed. sin / cos is the longest route to a tangent. */
static estimate tangent_of(const rounding *r, double degrees) {
    exact_pool pool;
    const double t = exact_round(exact_tan_half(exact_open(&pool), 2 * degrees));
    exact_close(&pool);
    const double d = radians_of(r, degrees).error, tan_d = d * (1 + d);
    const double error =
        fabs(t) * tan_d < 0.5 ? (1 + t * t) * tan_d / (1 - fabs(t) * tan_d) : INFINITY;
    return estimate_rounded(r, t, error, 2 * function_error(r) + r->divide);
}

void tangents_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    estimate (*const side)(const rounding *, double) =
        t->kind == FRUSTA_ANGLES ? tangent_of : estimate_of;
    sides_radii(t, r, 0, side(r, t->left), side(r, t->right), estimate_exactly(1), radius);
    sides_radii(t, r, 1, side(r, t->bottom), side(r, t->top), estimate_exactly(1), radius);
}

/* K is often given a z row of (n + f, n f), and multiplied by an orthographic projection. */
static void ortho_product_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    const depth_ends ends = depth_ends_of(t->convention);
    const double a = ends.at_near, b = ends.at_far, n = t->z_near, f = t->z_far;
    const estimate depth = estimate_difference(r, f, n);
    const estimate scale = estimate_div(r, estimate_exactly(a - b), depth);
    const estimate offset = estimate_div(r, estimate_difference(r, a * f, b * n), depth);
    const estimate sum = estimate_difference(r, n, -f);
    const estimate product = estimate_mul(r, estimate_of(r, n), estimate_of(r, f));
    widen(radius, 2, 2, estimate_sub(r, estimate_mul(r, scale, sum), offset));
    widen(radius, 2, 3, estimate_mul(r, scale, product));
}

void pinhole_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    const frusta_pinhole *K = &t->pinhole;
    const double focal[2] = {K->fx, K->fy}, center[2] = {K->cx, K->cy};
    const estimate inset = estimate_exactly(0.5 - K->pixel_center);
    for (int i = 0; i < 2; i++) {
        const estimate size = estimate_of(r, t->size[i]), given = estimate_of(r, center[i]);
        const estimate from_corner = estimate_add(r, given, inset);
        /* 1 - 2 C / size, with each of its three terms divided by itself at worst. */
        const estimate per_pixel = estimate_div(r, estimate_exactly(-2), size);
        const estimate weights[3] = {estimate_div(r, size, size), per_pixel, per_pixel};
        const estimate terms[3] = {estimate_exactly(1), given, inset};
        widen(radius, i, 2, estimate_dot(r, weights, terms, 3));
        sides_radii(t, r, i, estimate_negated(from_corner), estimate_sub(r, size, from_corner),
                    estimate_of(r, focal[i]), radius);
    }
    widen(radius, 0, 1, estimate_div(r, estimate_of(r, 2 * K->skew), estimate_of(r, t->size[0])));
    if (isfinite(t->z_far)) {
        ortho_product_radii(t, r, radius);
    }
}

void lens_radii(const frusta_transform *t, const double m[16], const rounding *r,
                double radius[16]) {
    const estimate focal = estimate_of(r, t->lens.focal);
    for (int i = 0; i < 2; i++) {
        /* Half of what the image covers of the sensor's plane. The sensor's size is converted, and
         * divided by an aspect that is itself a quotient. The shift's unit has the same errors. */
        const double relative = 2 * r->unit + 2 * r->divide;
        const double half_seen = t->lens.focal / fabs(m[entry_at(i, i)]);
        const estimate half = estimate_rounded(r, half_seen, 0, relative);
        const estimate middle =
            estimate_rounded(r, half_seen * m[entry_at(i, 2)], 0, relative + 2 * r->unit);
        sides_radii(t, r, i, estimate_sub(r, middle, half), estimate_add(r, middle, half), focal,
                    radius);
    }
    /* Or the lens becomes a field of view. atan errs as the other functions do, and a relative
     * error in the angle a is magnified by a / sin a, which is below 1 + tan(a / 2) pi / 4. */
    const frusta_transform by_angle = {.kind = FRUSTA_PERSPECTIVE, .fovx = 1, .aspect = t->aspect};
    double through_angle[16] = {0};
    perspective_radii(&by_angle, m, r, through_angle);
    const double widest = 1 / fmin(m[entry_at(0, 0)], fabs(m[entry_at(1, 1)]));
    const double to_angle = 2 * r->unit + 2 * r->divide +
                            (function_error(r) + angle_error(r)) * (1 + widest * M_PI / 4);
    for (int i = 0; i < 2; i++) {
        const int at = entry_at(i, i);
        radius[at] = fmax(radius[at], through_angle[at] + to_angle * fabs(m[at]));
    }
}
