/* How far each entry of a built matrix may stray: the usual binary32 formulas, evaluated with
 * running error bounds, and the worst of them taken. docs/matrices.md has the derivation. */
#include "matrix/entries.h"
#include "numeric/exact.h"

/* Relative error of sinf, cosf and tanf: 2 ulp, which is 4 units. Under `spec`, a divide's. */
static double function_error(const rounding *r) {
    return fmin(4 * r->unit, r->divide);
}

/* Relative error of degrees * pi / 180: two conversions, a multiply and a divide. */
static double angle_error(const rounding *r) {
    return 3 * r->unit + r->divide;
}

/* Directions */

/* Normalising errs in two ways. Each component errs by its own divide. The length errs by 2.5
 * units (three in the sum of squares, halved by the root, and the root's own), or by one more if
 * the divide is shared; but that scales all components alike, so the next normalisation removes
 * it. A direction's estimates leave it out until with_length_error() adds it. */
static estimate with_length_error(const rounding *r, estimate a, int normalisations) {
    return estimate_rounded(r, a.value, a.error, normalisations * 3.5 * r->unit);
}

static void normalise(const rounding *r, const estimate v[3], estimate unit[3]) {
    double squared = 0, error_squared = 0;
    for (int i = 0; i < 3; i++) {
        squared += v[i].value * v[i].value;
        error_squared += v[i].error * v[i].error;
    }
    const double length = sqrt(squared), drift = sqrt(error_squared) / length;
    /* Each of the three squares may underflow, which shortens the length. */
    const double flushed = 3 * r->flush / squared;
    /* (1 + drift)^2 is below 1 + 3 drift. Each half here is a cut-off, past which nothing is
     * claimed. */
    const bool lost = !(drift < 0.5 && flushed < 0.5 && squared * (1 + 3 * drift) < r->largest / 2);
    for (int i = 0; i < 3; i++) {
        /* The derivative of v / |v| is (I - n n') / |v|: an error along v changes nothing. */
        const double n = v[i].value / length;
        double error = fabs(n) * drift * drift;
        for (int j = 0; j < 3; j++) {
            const double identity = i == j ? 1 : 0;
            error += fabs(identity - n * v[j].value / length) * v[j].error / length;
        }
        unit[i] =
            estimate_rounded(r, n, lost ? INFINITY : error / (1 - drift), r->divide + flushed);
    }
}

static void cross(const rounding *r, const estimate a[3], const estimate b[3], estimate out[3]) {
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        out[i] = estimate_sub(r, estimate_mul(r, a[j], b[k]), estimate_mul(r, a[k], b[j]));
    }
}

static void convert_vector(const rounding *r, const double values[3], estimate v[3]) {
    for (int i = 0; i < 3; i++) {
        v[i] = estimate_of(r, values[i]);
    }
}

/* Rotation */

typedef struct sine_cosine {
    estimate sine, cosine;
} sine_cosine;

/* An angle that is off by d moves the sine by at most |cos| d + d^2 / 2 (Taylor), and never by
 * more than 2, its whole range. The same holds for the cosine. */
static sine_cosine sine_cosine_of(const rounding *r, double sine, double cosine, double degrees) {
    if (degrees == 0) {
        return (sine_cosine){estimate_exactly(0), estimate_exactly(1)};
    }
    const double d = estimate_rounded(r, degrees * M_PI / 180, 0, angle_error(r)).error;
    return (sine_cosine){
        estimate_rounded(r, sine, fmin(2, fabs(cosine) * d + d * d / 2), function_error(r)),
        estimate_rounded(r, cosine, fmin(2, fabs(sine) * d + d * d / 2), function_error(r)),
    };
}

static void widen(double radius[16], int row, int column, estimate entry) {
    radius[entry_at(row, column)] = fmax(radius[entry_at(row, column)], entry.error);
}

static void rodrigues_radii(const rounding *r, const estimate u[3], sine_cosine angle,
                            double radius[16]) {
    const estimate one = estimate_exactly(1), versine = estimate_sub(r, one, angle.cosine);
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const estimate square = estimate_mul(r, u[i], u[i]);
        const estimate rest = estimate_mul(r, estimate_sub(r, one, square), angle.cosine);
        widen(radius, i, i, estimate_add(r, square, rest));
        widen(radius, i, i, estimate_add(r, estimate_mul(r, square, versine), angle.cosine));

        const estimate even = estimate_mul(r, estimate_mul(r, u[i], u[j]), versine);
        const estimate odd = estimate_mul(r, u[k], angle.sine);
        widen(radius, i, j, estimate_sub(r, even, odd));
        widen(radius, j, i, estimate_add(r, even, odd));
    }
}

static void quaternion_radii(const rounding *r, const estimate u[3], sine_cosine half,
                             double radius[16]) {
    const estimate one = estimate_exactly(1), two = estimate_exactly(2), w = half.cosine;
    estimate q[3];
    for (int i = 0; i < 3; i++) {
        q[i] = estimate_mul(r, u[i], half.sine);
    }
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const estimate others[2] = {q[j], q[k]};
        const estimate across = estimate_mul(r, two, estimate_dot(r, others, others, 2));
        widen(radius, i, i, estimate_sub(r, one, across));
        const estimate all[4] = {w, q[i], q[j], q[k]};
        const estimate signs[4] = {w, q[i], estimate_negated(q[j]), estimate_negated(q[k])};
        widen(radius, i, i, estimate_dot(r, all, signs, 4));

        const estimate even = estimate_mul(r, q[i], q[j]), odd = estimate_mul(r, q[k], w);
        widen(radius, i, j, estimate_mul(r, two, estimate_sub(r, even, odd)));
        widen(radius, j, i, estimate_mul(r, two, estimate_add(r, even, odd)));
    }
}

static void rotate_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    exact_pool pool;
    exact_open(&pool);
    const double s = exact_round(exact_sin_half(&pool, t->degrees));
    const double c = exact_round(exact_cos_half(&pool, t->degrees));
    exact_close(&pool);

    estimate axis[3], u[3];
    convert_vector(r, t->axis, axis);
    normalise(r, axis, u);
    for (int i = 0; i < 3; i++) {
        u[i] = with_length_error(r, u[i], 1);
    }
    rodrigues_radii(r, u, sine_cosine_of(r, 2 * s * c, (c - s) * (c + s), t->degrees), radius);
    quaternion_radii(r, u, sine_cosine_of(r, s, c, t->degrees / 2), radius);
}

/* Camera */

static void camera_row_radii(const rounding *r, int row, const estimate axis[3], int normalisations,
                             const estimate eye[3], double radius[16]) {
    for (int column = 0; column < 3; column++) {
        widen(radius, row, column, with_length_error(r, axis[column], normalisations));
    }
    widen(radius, row, 3, with_length_error(r, estimate_dot(r, axis, eye, 3), normalisations));
}

/* Some implementations normalise `up` first, and some normalise the camera's y axis last. */
static void look_at_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    estimate eye[3], sight[3], forward[3], ups[2][3];
    convert_vector(r, t->eye, eye);
    for (int i = 0; i < 3; i++) {
        sight[i] = estimate_difference(r, t->target[i], t->eye[i]);
    }
    normalise(r, sight, forward);
    camera_row_radii(r, 2, forward, 1, eye, radius);

    convert_vector(r, t->up, ups[0]);
    normalise(r, ups[0], ups[1]);
    for (int variant = 0; variant < 2; variant++) {
        estimate across[3], side[3], above[3], unit_above[3];
        cross(r, forward, ups[variant], across);
        normalise(r, across, side);
        cross(r, side, forward, above);
        normalise(r, above, unit_above);
        camera_row_radii(r, 0, side, 1, eye, radius);
        camera_row_radii(r, 1, above, 2, eye, radius); /* it has both factors' errors in length */
        camera_row_radii(r, 1, unit_above, 1, eye, radius);
    }
}

/* Projections, entry by entry as in projection.c. Handedness and flipped y change only signs, and
 * so no radius. The depth conventions change the z row's formula, and so its roundings: with depth
 * a at the near plane and b at the far one (-1 and 1 in OpenGL), its last two entries are
 *
 *     ortho        (a - b) / (f - n)       (a f - b n) / (f - n)
 *     perspective  (a n - b f) / (f - n)   (a - b) f n / (f - n)   */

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

/* The z row of glFrustum and gluPerspective. */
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
    z_row_radii(t, r, radius);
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

static void perspective_radii(const frusta_transform *t, const double m[16], const rounding *r,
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
    z_row_radii(t, r, radius);
}

static void pick_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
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

void entry_radii(const frusta_transform *t, const double m[16], const rounding *r,
                 double radius[16]) {
    /* Storing the true entry as binary32 is always legal, and is all that the simple kinds do. */
    for (int i = 0; i < 16; i++) {
        radius[i] = estimate_of(r, m[i]).error;
    }
    switch (t->kind) {
    case FRUSTA_ROTATE:
        rotate_radii(t, r, radius);
        break;
    case FRUSTA_LOOK_AT:
        look_at_radii(t, r, radius);
        break;
    case FRUSTA_ORTHO:
        ortho_radii(t, r, radius);
        break;
    case FRUSTA_FRUSTUM:
        frustum_radii(t, r, radius);
        break;
    case FRUSTA_PERSPECTIVE:
        perspective_radii(t, m, r, radius);
        break;
    case FRUSTA_PICK:
        pick_radii(t, r, radius);
        break;
    default:
        break;
    }
}
