/* How far each entry of a projection may stray. Other axes and a flipped y change only places and
 * signs, and so no radius. The depth conventions change the z row's formula, and so its roundings:
 * with depth a at the near plane and b at the far one (-1 and 1 in OpenGL), its last two entries
 * are
 *
 *     ortho        (a - b) / (f - n)       (a f - b n) / (f - n)
 *     perspective  (a n - b f) / (f - n)   (a - b) f n / (f - n)   */
#include "matrix/axes.h"
#include "matrix/formula.h"

#include <string.h>

static estimate parameter_sum(const rounding *r, double a, double b) {
    return estimate_difference(r, a, -b);
}

static void ortho_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    const depth_ends ends = depth_ends_of(t->convention);
    const double a = ends.at_near, b = ends.at_far, n = t->z_near, f = t->z_far;
    const estimate width = estimate_difference(r, t->right, t->left);
    const estimate height = estimate_difference(r, t->top, t->bottom);
    const estimate depth = estimate_difference(r, f, n);
    widen(radius, 0, 0, estimate_div(r, estimate_exactly(2), width));
    widen(radius, 1, 1, estimate_div(r, estimate_exactly(2), height));
    widen(radius, 2, 2, estimate_div(r, estimate_exactly(a - b), depth));
    widen(radius, 0, 3, estimate_div(r, parameter_sum(r, t->right, t->left), width));
    widen(radius, 1, 3, estimate_div(r, parameter_sum(r, t->top, t->bottom), height));
    widen(radius, 2, 3, estimate_div(r, estimate_difference(r, a * f, b * n), depth));
}

/* The z row of every perspective projection. */
static void z_row_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    const depth_ends ends = depth_ends_of(t->convention);
    const double a = ends.at_near, b = ends.at_far, n = t->z_near, f = t->z_far;
    if (isinf(f)) { /* the limits are -b, which is exact, and (a - b) n */
        widen(radius, 2, 3, estimate_of(r, (a - b) * n));
        return;
    }
    const estimate depth = estimate_difference(r, f, n), span = estimate_exactly(a - b);
    widen(radius, 2, 2, estimate_div(r, estimate_difference(r, b * f, a * n), depth));
    /* The product may overflow or underflow in one order and not in another. */
    const estimate planes[2] = {estimate_of(r, n), estimate_of(r, f)};
    const estimate product = estimate_mul(r, span, estimate_mul(r, planes[0], planes[1]));
    widen(radius, 2, 3, estimate_div(r, product, depth));
    for (int first = 0; first < 2; first++) {
        const estimate share = estimate_div(r, estimate_mul(r, span, planes[first]), depth);
        widen(radius, 2, 3, estimate_mul(r, share, planes[1 - first]));
    }
}

static void frustum_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    const estimate width = estimate_difference(r, t->right, t->left);
    const estimate height = estimate_difference(r, t->top, t->bottom);
    widen(radius, 0, 0, estimate_div(r, estimate_of(r, 2 * t->z_near), width));
    widen(radius, 1, 1, estimate_div(r, estimate_of(r, 2 * t->z_near), height));
    widen(radius, 0, 2, estimate_div(r, parameter_sum(r, t->right, t->left), width));
    widen(radius, 1, 2, estimate_div(r, parameter_sum(r, t->top, t->bottom), height));
}

/* cot(a / 2) magnifies a relative error in a by a / sin a; `cotangent` is its nominal value. */
static double cotangent_error(const rounding *r, double cotangent) {
    const double t = 1 / cotangent;
    /* Shafer's inequality bounds atan t from above, within 5%, without a library function. */
    const double half_angle = 8 * t / (3 + sqrt(25 + 256 / (M_PI * M_PI) * t * t));
    /* a / sin a = (a / 2) (tan + cot). Past a cut-off of one half, nothing is claimed. */
    const double error = angle_error(r) * half_angle * (t + cotangent);
    return error < 0.5 ? error / (1 - error) : INFINITY;
}

void perspective_radii(const frusta_transform *t, const double m[16], const rounding *r,
                       double radius[16]) {
    const double x_scale = m[entry_at(0, 0)], y_scale = fabs(m[entry_at(1, 1)]);
    /* Most libraries take only fovy, so a horizontal angle may be converted to one first. */
    const double from_angle =
        fmax(cotangent_error(r, y_scale), t->fovx != 0 ? cotangent_error(r, x_scale) : 0);
    /* cos / sin is the longest route, ahead of 1 / tan and near / (near * tan). */
    const double from_formula = 2 * function_error(r) + r->divide;
    const estimate y = estimate_rounded(r, y_scale, y_scale * from_angle, from_formula);
    const estimate x = estimate_div(r, y, estimate_of(r, t->aspect));
    widen(radius, 0, 0, x);
    widen(radius, 1, 1, y);
    if (t->fovx != 0) { /* the route from x to y, by a multiply or by dividing by 1 / aspect */
        const estimate first = estimate_rounded(r, x_scale, x_scale * from_angle, from_formula);
        radius[entry_at(1, 1)] =
            fmax(y.error, estimate_div(r, first, estimate_of(r, 1 / t->aspect)).error);
    }
}

/* The reach of a near plane c, as projection.c defines it, by solving for each of the far corners
 * (X, Y). Implementations find 1 / far from the old z row, as (m22 - m32) / m23 or the like. */
static estimate plane_reach(const frusta_transform *t, const rounding *r,
                            const frusta_bounded_mat4 *plain, const estimate c[4]) {
    const estimate one = estimate_exactly(1), minus_one = estimate_exactly(-1);
    const estimate m22 = entry_estimate(plain, 2, 2), m23 = entry_estimate(plain, 2, 3);
    const estimate at_far = estimate_exactly(depth_ends_of(t->convention).at_far);
    const bool ortho = t->kind == FRUSTA_ORTHO;
    const estimate z = ortho ? estimate_div(r, estimate_sub(r, at_far, m23), m22) : minus_one;
    const estimate w = ortho ? one : estimate_div(r, estimate_add(r, at_far, m22), m23);
    estimate reach = {-INFINITY, 0};
    for (int corner = 0; corner < 4; corner++) {
        estimate q[4] = {{0, 0}, {0, 0}, z, w};
        for (int i = 1; i >= 0; i--) { /* row i of the matrix, times q, is X or Y */
            const estimate known[4] = {estimate_exactly(corner >> i & 1 ? 1 : -1), q[1], z, w};
            estimate row[4] = {one};
            for (int k = i + 1; k < 4; k++) {
                row[k] = estimate_negated(entry_estimate(plain, i, k));
            }
            q[i] = estimate_div(r, estimate_dot(r, row, known, 4), entry_estimate(plain, i, i));
        }
        const estimate here = estimate_dot(r, c, q, 4);
        reach = (estimate){fmax(reach.value, here.value), fmax(reach.error, here.error)};
    }
    return reach;
}

/* The z row is  (b - a) c / reach + a (w row). */
static void near_plane_radii(const frusta_transform *t, const rounding *r,
                             const frusta_bounded_mat4 *plain, double radius[16]) {
    const depth_ends ends = depth_ends_of(t->convention);
    double plane[4];
    near_plane_for_gl(t, plane);
    estimate c[4];
    for (int i = 0; i < 4; i++) { /* the plane may be normalised first */
        c[i] = estimate_rounded(r, plane[i], estimate_of(r, plane[i]).error, r->divide);
    }
    const estimate span = estimate_exactly(ends.at_far - ends.at_near);
    const estimate scale = estimate_div(r, span, plane_reach(t, r, plain, c));
    for (int column = 0; column < 4; column++) {
        const double w = plain->nominal.m[entry_at(3, column)];
        const estimate scaled = estimate_mul(r, scale, c[column]);
        widen(radius, 2, column, estimate_add(r, scaled, estimate_exactly(ends.at_near * w)));
    }
}

/* The jitter is added to the entry, or it moves the frustum's sides before the entry is made. */
static void jitter_radii(const frusta_transform *t, const rounding *r,
                         const frusta_bounded_mat4 *plain, double radius[16]) {
    const int w_column = t->kind == FRUSTA_ORTHO ? 3 : 2;
    for (int i = 0; i < 2; i++) {
        const estimate size = estimate_of(r, t->size[i] != 0 ? t->size[i] : 2);
        const estimate shift = estimate_div(r, estimate_of(r, 2 * t->jitter[i]), size);
        const estimate scale = entry_estimate(plain, i, i);
        const estimate offset = entry_estimate(plain, i, w_column);
        const double moved = offset.value + shift.value * plain->nominal.m[entry_at(3, w_column)];
        /* In units of half the width, the sides are at moved - 1 and moved + 1. Each has been
         * rounded when it was made, when it was scaled to the near plane, and when it was moved. */
        const double side_error = 3 * r->unit * (1 + fabs(offset.value) + fabs(shift.value));
        const double step_error = shift.error + (2 * r->unit + r->divide) * fabs(shift.value);
        const estimate width = estimate_rounded(r, 1, side_error, r->unit);
        const estimate sum =
            estimate_rounded(r, moved, offset.error + step_error + side_error, r->unit);
        widen(radius, i, w_column, estimate_div(r, sum, width));
        widen(radius, i, i, estimate_div(r, scale, width));
    }
}

static void plain_radii(const frusta_transform *t, const double m[16], const rounding *r,
                        double radius[16]) {
    switch (t->kind) {
    case FRUSTA_ORTHO:
        ortho_radii(t, r, radius);
        return;
    case FRUSTA_FRUSTUM:
        frustum_radii(t, r, radius);
        break;
    case FRUSTA_PERSPECTIVE:
        perspective_radii(t, m, r, radius);
        break;
    case FRUSTA_PINHOLE:
        pinhole_radii(t, r, radius);
        break;
    case FRUSTA_LENS:
        lens_radii(t, m, r, radius);
        break;
    default:
        tangents_radii(t, r, radius);
        break;
    }
    z_row_radii(t, r, radius);
}

void projection_radii(const frusta_transform *t, const double m[16], const rounding *r,
                      double radius[16]) {
    if (!is_oblique(t) && !is_jittered(t)) {
        plain_radii(t, m, r, radius);
        return;
    }
    frusta_transform without = *t;
    memset(without.near_plane, 0, sizeof without.near_plane);
    memset(without.jitter, 0, sizeof without.jitter);
    frusta_bounded_mat4 plain = {0};
    projection_entries(&without, plain.nominal.m);
    plain_radii(t, plain.nominal.m, r, plain.radius);
    for (int i = 0; i < 16; i++) {
        radius[i] = fmax(radius[i], is_oblique(t) && i % 4 == 2 ? 0 : plain.radius[i]);
    }
    if (is_oblique(t)) {
        near_plane_radii(t, r, &plain, radius);
    }
    if (is_jittered(t)) {
        jitter_radii(t, r, &plain, radius);
    }
}

void pick_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    for (int i = 0; i < 2; i++) {
        const estimate extent = estimate_of(r, t->viewport[2 + i]);
        const estimate size = estimate_of(r, t->size[i]);
        const estimate terms[3] = {extent, estimate_of(r, t->center[i]),
                                   estimate_of(r, t->viewport[i])};
        const estimate weights[3] = {{1, 0}, {-2, 0}, {2, 0}}; /* extent - 2 (center - origin) */
        widen(radius, i, i, estimate_div(r, extent, size));
        widen(radius, i, 3, estimate_div(r, estimate_dot(r, terms, weights, 3), size));
    }
}
