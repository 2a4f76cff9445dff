/* How far each entry of a rotation may stray, by Rodrigues' formula or through a quaternion. */
#include "matrix/formula.h"
#include "matrix/rotation.h"

typedef struct sine_cosine {
    estimate sine, cosine;
} sine_cosine;

/* An angle that is off by d moves the sine by at most |cos| d + d^2 / 2 (Taylor), and never by
 * more than 2, its whole range. The same holds for the cosine. */
static sine_cosine sine_cosine_of(const rounding *r, double sine, double cosine, estimate radians) {
    if (estimate_is_zero(radians)) {
        return (sine_cosine){estimate_exactly(0), estimate_exactly(1)};
    }
    const double d = radians.error;
    return (sine_cosine){
        estimate_rounded(r, sine, fmin(2, fabs(cosine) * d + d * d / 2), function_error(r)),
        estimate_rounded(r, cosine, fmin(2, fabs(sine) * d + d * d / 2), function_error(r)),
    };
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

/* The matrix of (x, y, z, w), which is taken to be of unit length. */
static void quaternion_radii(const rounding *r, const estimate q[4], double radius[16]) {
    const estimate one = estimate_exactly(1), two = estimate_exactly(2), w = q[3];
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

/* A turn about a unit axis, as an implementation has it. */
typedef struct axis_angle {
    estimate axis[3];
    sine_cosine whole, half;
} axis_angle;

static axis_angle axis_angle_of(const rounding *r, const double axis[3], double half_sine,
                                double half_cosine, estimate radians) {
    const double s = half_sine, c = half_cosine;
    const estimate half = estimate_rounded(r, radians.value / 2, radians.error / 2, 0);
    axis_angle turn = {.whole = sine_cosine_of(r, 2 * s * c, (c - s) * (c + s), radians),
                       .half = sine_cosine_of(r, s, c, half)};
    estimate given[3];
    estimate_vector(r, axis, given);
    estimate_normalise(r, given, turn.axis);
    for (int i = 0; i < 3; i++) {
        turn.axis[i] = with_length_error(r, turn.axis[i], 1);
    }
    return turn;
}

static axis_angle turn_in_degrees(const rounding *r, const double axis[3], double degrees) {
    exact_pool pool;
    exact_open(&pool);
    const double s = exact_round(exact_sin_half(&pool, degrees));
    const double c = exact_round(exact_cos_half(&pool, degrees));
    exact_close(&pool);
    return axis_angle_of(r, axis, s, c, radians_of(r, degrees));
}

static axis_angle turn_of_vector(const rounding *r, const double vector[3]) {
    exact_pool pool, *p = exact_open(&pool);
    exact v[3], sine = NULL, cosine = NULL;
    exact_vector(p, vector, v);
    const exact length = exact_sqrt(p, exact_dot(p, v, v, 3));
    exact_sin_cos_radians(p, exact_times(p, 0.5, length), &sine, &cosine);
    const double angle = exact_round(length), s = exact_round(sine), c = exact_round(cosine);
    exact_close(p);
    /* The length errs as in normalising, and the conversion of the components adds a unit. */
    const estimate radians = with_length_error(r, estimate_rounded(r, angle, 0, r->unit), 1);
    return axis_angle_of(r, angle == 0 ? (const double[]){1, 0, 0} : vector, s, c, radians);
}

static axis_angle turn_of_factor(const rounding *r, const frusta_orientation *euler, int place) {
    const euler_factor factor = euler_factor_at(euler, place);
    double axis[3] = {0};
    axis[factor.axis] = 1;
    return turn_in_degrees(r, axis, factor.degrees);
}

static void quaternion_of_turn(const rounding *r, const axis_angle *turn, estimate q[4]) {
    for (int i = 0; i < 3; i++) {
        q[i] = estimate_mul(r, turn->axis[i], turn->half.sine);
    }
    q[3] = turn->half.cosine;
}

static void turn_radii(const rounding *r, const axis_angle *turn, double radius[16]) {
    estimate q[4];
    quaternion_of_turn(r, turn, q);
    rodrigues_radii(r, turn->axis, turn->whole, radius);
    quaternion_radii(r, q, radius);
}

void rotate_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    const axis_angle turn = turn_in_degrees(r, t->axis, t->degrees);
    turn_radii(r, &turn, radius);
}

/* Quaternions */

/* (a, aw) (b, bw) = (aw b + bw a + a x b, aw bw - a.b) */
static void quaternion_product(const rounding *r, const estimate a[4], const estimate b[4],
                               estimate product[4]) {
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        product[i] = estimate_dot(r, (estimate[]){a[3], a[i], a[j], estimate_negated(a[k])},
                                  (estimate[]){b[i], b[3], b[k], b[j]}, 4);
    }
    const estimate conjugate[4] = {estimate_negated(a[0]), estimate_negated(a[1]),
                                   estimate_negated(a[2]), a[3]};
    product[3] = estimate_dot(r, conjugate, b, 4);
}

static void quaternion_of_euler_angles(const rounding *r, const frusta_orientation *euler,
                                       estimate q[4]) {
    estimate factors[3][4], pair[4], from_right[4];
    for (int place = 0; place < 3; place++) {
        const axis_angle turn = turn_of_factor(r, euler, place);
        quaternion_of_turn(r, &turn, factors[place]);
    }
    quaternion_product(r, factors[0], factors[1], pair);
    quaternion_product(r, pair, factors[2], q);
    quaternion_product(r, factors[1], factors[2], pair);
    quaternion_product(r, factors[0], pair, from_right);
    for (int i = 0; i < 4; i++) {
        q[i] = estimate_either(q[i], from_right[i]);
    }
}

/* Each component is converted, and divided by a length that errs by four units: a conversion's, and
 * two in the sum of four squares once the root has halved them, and the root's own. */
static void quaternion_as_given(const rounding *r, const double values[4], estimate q[4]) {
    double squared = 0;
    for (int i = 0; i < 4; i++) {
        squared += values[i] * values[i];
    }
    const double length = sqrt(squared), flushed = 4 * r->flush / squared;
    const bool lost = !(flushed < 0.5 && squared < r->largest / 2);
    const double unnormalised = fabs(squared - 1) < NEARLY_A_ROTATION ? fabs(length - 1) : 0;
    for (int i = 0; i < 4; i++) {
        const double unit = lost ? 0 : values[i] / length;
        q[i] = estimate_rounded(r, unit, lost ? INFINITY : fabs(unit) * unnormalised,
                                5 * r->unit + r->divide + (lost ? 0 : flushed));
    }
}

void quaternion_estimates(const frusta_orientation *orientation, const rounding *r, estimate q[4]) {
    if (orientation->form == FRUSTA_BY_QUATERNION) {
        quaternion_as_given(r, orientation->values, q);
    } else if (orientation->form == FRUSTA_BY_EULER_ANGLES) {
        quaternion_of_euler_angles(r, orientation, q);
    } else {
        const axis_angle turn = turn_of_vector(r, orientation->values);
        quaternion_of_turn(r, &turn, q);
    }
}

/* Euler angles as a product of matrices. A closed formula is the same, less the terms that are 0.
 */

typedef struct estimate_mat3 {
    estimate rows[3][3];
} estimate_mat3;

static estimate_mat3 factor_matrix(const rounding *r, const frusta_orientation *euler, int place) {
    const axis_angle turn = turn_of_factor(r, euler, place);
    const int i = euler_factor_at(euler, place).axis, j = (i + 1) % 3, k = (i + 2) % 3;
    double radius[16] = {0};
    turn_radii(r, &turn, radius);
    estimate_mat3 m = {0};
    m.rows[i][i].value = 1;
    m.rows[j][j].value = m.rows[k][k].value = turn.whole.cosine.value;
    m.rows[k][j].value = turn.whole.sine.value;
    m.rows[j][k].value = -turn.whole.sine.value;
    for (int at = 0; at < 9; at++) {
        m.rows[at / 3][at % 3].error = radius[entry_at(at / 3, at % 3)];
    }
    return m;
}

static estimate_mat3 matrix_product(const rounding *r, estimate_mat3 a, estimate_mat3 b) {
    estimate_mat3 product;
    for (int at = 0; at < 9; at++) {
        const int row = at / 3, column = at % 3;
        const estimate down[3] = {b.rows[0][column], b.rows[1][column], b.rows[2][column]};
        product.rows[row][column] = estimate_dot(r, a.rows[row], down, 3);
    }
    return product;
}

static void euler_product_radii(const rounding *r, const frusta_orientation *euler,
                                double radius[16]) {
    const estimate_mat3 a = factor_matrix(r, euler, 0), b = factor_matrix(r, euler, 1);
    const estimate_mat3 c = factor_matrix(r, euler, 2);
    const estimate_mat3 from_left = matrix_product(r, matrix_product(r, a, b), c);
    const estimate_mat3 from_right = matrix_product(r, a, matrix_product(r, b, c));
    for (int at = 0; at < 9; at++) {
        const int row = at / 3, column = at % 3;
        widen(radius, row, column, from_left.rows[row][column]);
        widen(radius, row, column, from_right.rows[row][column]);
    }
}

void orientation_radii(const frusta_orientation *orientation, const rounding *r,
                       double radius[16]) {
    if (orientation->form == FRUSTA_BY_ROWS) {
        for (int at = 0; at < 9; at++) {
            widen(radius, at / 3, at % 3, estimate_of(r, orientation->values[at]));
        }
    } else if (orientation->form == FRUSTA_BY_VECTOR) {
        const axis_angle turn = turn_of_vector(r, orientation->values);
        turn_radii(r, &turn, radius);
    } else {
        estimate q[4];
        quaternion_estimates(orientation, r, q);
        quaternion_radii(r, q, radius);
    }
    if (orientation->form == FRUSTA_BY_EULER_ANGLES) {
        euler_product_radii(r, orientation, radius);
    }
}
