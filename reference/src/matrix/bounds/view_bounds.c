/* How far each entry of a view matrix may stray. */
#include "matrix/formula.h"

static void camera_row_radii(const rounding *r, int row, const estimate axis[3], int normalisations,
                             const estimate eye[3], double radius[16]) {
    for (int column = 0; column < 3; column++) {
        widen(radius, row, column, with_length_error(r, axis[column], normalisations));
    }
    widen(radius, row, 3, with_length_error(r, estimate_dot(r, axis, eye, 3), normalisations));
}

/* Some implementations normalise `up` first, and some normalise the camera's y axis last. */
void look_at_radii(const frusta_transform *t, const rounding *r, double radius[16]) {
    estimate eye[3], sight[3], forward[3], ups[2][3];
    estimate_vector(r, t->eye, eye);
    for (int i = 0; i < 3; i++) {
        sight[i] = estimate_difference(r, t->target[i], t->eye[i]);
    }
    estimate_normalise(r, sight, forward);
    camera_row_radii(r, 2, forward, 1, eye, radius);

    estimate_vector(r, t->up, ups[0]);
    estimate_normalise(r, ups[0], ups[1]);
    for (int variant = 0; variant < 2; variant++) {
        estimate across[3], side[3], above[3], unit_above[3];
        estimate_cross(r, forward, ups[variant], across);
        estimate_normalise(r, across, side);
        estimate_cross(r, side, forward, above);
        estimate_normalise(r, above, unit_above);
        camera_row_radii(r, 0, side, 1, eye, radius);
        camera_row_radii(r, 1, above, 2, eye, radius); /* it has both factors' errors in length */
        camera_row_radii(r, 1, unit_above, 1, eye, radius);
    }
}

/* A pose is inverted in one of three ways. */

/* [R' | -R' position]. Where R is only nearly a rotation, that differs from the inverse `m`. */
static void transposed_radii(const rounding *r, const frusta_bounded_mat4 *pose, const double m[16],
                             double radius[16]) {
    estimate to_origin[3];
    for (int i = 0; i < 3; i++) {
        to_origin[i] = estimate_negated(entry_estimate(pose, i, 3));
    }
    for (int row = 0; row < 3; row++) {
        estimate entries[4];
        for (int column = 0; column < 3; column++) {
            entries[column] = entry_estimate(pose, column, row);
        }
        entries[3] = estimate_dot(r, entries, to_origin, 3);
        for (int column = 0; column < 4; column++) {
            entries[column].error += fabs(entries[column].value - m[entry_at(row, column)]);
            widen(radius, row, column, entries[column]);
        }
    }
}

/* The conjugate quaternion (v, w) turns the position p to p + w t + v x t, where t = 2 v x p. */
static void conjugate_radii(const rounding *r, const frusta_transform *t, double radius[16]) {
    estimate q[4], position[3], across[3], twice[3], again[3];
    quaternion_estimates(&t->orientation, r, q);
    const estimate v[3] = {estimate_negated(q[0]), estimate_negated(q[1]), estimate_negated(q[2])};
    estimate_vector(r, t->xyz, position);
    estimate_cross(r, v, position, across);
    for (int i = 0; i < 3; i++) {
        twice[i] = estimate_mul(r, estimate_exactly(2), across[i]);
    }
    estimate_cross(r, v, twice, again);
    for (int i = 0; i < 3; i++) {
        const estimate weights[3] = {estimate_exactly(1), q[3], estimate_exactly(1)};
        const estimate terms[3] = {position[i], twice[i], again[i]};
        widen(radius, i, 3, estimate_dot(r, weights, terms, 3));
    }
}

static bool is_nearly_a_rotation(const double pose[16], const double inverse[16]) {
    for (int at = 0; at < 9; at++) {
        const int row = at / 3, column = at % 3;
        if (!(fabs(pose[entry_at(column, row)] - inverse[entry_at(row, column)]) <
              NEARLY_A_ROTATION)) {
            return false;
        }
    }
    return true;
}

void pose_radii(const frusta_transform *t, const double m[16], const frusta_model *precision,
                double radius[16]) {
    const rounding r = rounding_of(precision);
    frusta_bounded_mat4 pose = {.nominal = frusta_mat4_identity()}, inverse;
    extrinsics_entries(t, pose.nominal.m); /* [R | position] */
    orientation_radii(&t->orientation, &r, pose.radius);
    for (int row = 0; row < 3; row++) {
        widen(pose.radius, row, 3, estimate_of(&r, t->xyz[row]));
    }
    if (is_nearly_a_rotation(pose.nominal.m, m)) {
        transposed_radii(&r, &pose, m, radius);
    }
    if (t->orientation.form != FRUSTA_BY_ROWS) {
        conjugate_radii(&r, t, radius);
    }
    /* The third way is a routine that inverts any matrix. */
    const bool inverted = frusta_bounded_inverse(&pose, precision, &inverse) == FRUSTA_OK;
    for (int i = 0; i < 16; i++) {
        radius[i] = fmax(radius[i], inverted ? inverse.radius[i] : INFINITY);
    }
}
