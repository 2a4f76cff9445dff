/* Rotations and cameras. Each entry is arranged as one quotient, so that whatever cancels does so
 * in exact arithmetic, before any root is divided by. */
#include "matrix/entries.h"
#include "numeric/exact.h"

static void exact_vector(exact_pool *p, const double values[3], exact vector[3]) {
    for (int i = 0; i < 3; i++) {
        vector[i] = exact_of(p, values[i]);
    }
}

/* The functions of the angle in Rodrigues' formula, for an axis of squared length n. */
typedef struct turn {
    exact cosine;
    exact versine;     /* 1 - cos */
    exact scaled_sine; /* sin * sqrt(n) */
} turn;

static turn turn_of(exact_pool *p, double degrees, exact n) {
    bool rational = false;
    const exact one = exact_of(p, 1), cosine = exact_cos(p, degrees, &rational);
    if (rational) {
        /* Only at these angles can an entry cancel to zero, as for 120 degrees about (1, 1, 1).
         * It does so here because sin * sqrt(n) is taken as a single root. */
        const exact sine_squared = exact_sub(p, one, exact_mul(p, cosine, cosine));
        const exact root = exact_sqrt(p, exact_mul(p, sine_squared, n));
        const double within_turn = fmod(degrees, 360);
        const bool negative = within_turn > 180 || (within_turn < 0 && within_turn > -180);
        return (turn){cosine, exact_sub(p, one, cosine), exact_times(p, negative ? -1 : 1, root)};
    }
    /* Half angles keep 1 - cos accurate however small the angle is. */
    const exact half_sine = exact_sin_half(p, degrees);
    const exact twice = exact_add(p, half_sine, half_sine);
    const exact sine = exact_mul(p, twice, exact_cos_half(p, degrees));
    return (turn){cosine, exact_mul(p, twice, half_sine), exact_mul(p, sine, exact_sqrt(p, n))};
}

/* R = u u' + cos (I - u u') + sin [u]x, with u = axis / sqrt(n). OpenGL 2.1, section 2.11.2. */
void rotate_entries(const frusta_transform *t, double m[16]) {
    exact_pool pool, *p = exact_open(&pool);
    exact axis[3];
    exact_vector(p, t->axis, axis);
    const exact n = exact_dot(p, axis, axis, 3);
    const turn angle = turn_of(p, t->degrees, n);
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const exact along = exact_mul(p, axis[i], axis[i]);
        const exact across = exact_mul(p, angle.cosine, exact_sub(p, n, along));
        m[entry_at(i, i)] = exact_round_quotient(p, exact_add(p, along, across), n);

        const exact even = exact_mul(p, exact_mul(p, axis[i], axis[j]), angle.versine);
        const exact odd = exact_mul(p, axis[k], angle.scaled_sine);
        m[entry_at(i, j)] = exact_round_quotient(p, exact_sub(p, even, odd), n);
        m[entry_at(j, i)] = exact_round_quotient(p, exact_add(p, even, odd), n);
    }
    exact_close(p);
}

/* The camera's x, y and z axes in the world, not yet of unit length. */
static void camera_axes(exact_pool *p, const frusta_transform *t, exact axes[3][3]) {
    const bool left_handed = t->convention.hand == FRUSTA_LEFT_HANDED;
    const double *from = left_handed ? t->eye : t->target, *to = left_handed ? t->target : t->eye;
    exact up[3];
    exact_vector(p, t->up, up);
    for (int i = 0; i < 3; i++) {
        axes[2][i] = exact_sub(p, exact_of(p, to[i]), exact_of(p, from[i]));
    }
    exact_cross(p, up, axes[2], axes[0]);
    exact_cross(p, axes[2], axes[0], axes[1]);
}

bool looks_along_up(const frusta_transform *t) {
    exact_pool pool, *p = exact_open(&pool);
    exact axes[3][3];
    camera_axes(p, t, axes);
    const bool along = mpfr_zero_p(exact_dot(p, axes[0], axes[0], 3));
    exact_close(p);
    return along;
}

/* Each row is a unit axis, then minus the eye's position along that axis. */
void look_at_entries(const frusta_transform *t, double m[16]) {
    exact_pool pool, *p = exact_open(&pool);
    exact axes[3][3], to_origin[3];
    camera_axes(p, t, axes);
    exact_vector(p, (const double[]){-t->eye[0], -t->eye[1], -t->eye[2]}, to_origin);
    for (int row = 0; row < 3; row++) {
        const exact *axis = axes[row];
        const exact length = exact_sqrt(p, exact_dot(p, axis, axis, 3));
        for (int column = 0; column < 3; column++) {
            m[entry_at(row, column)] = exact_round_quotient(p, axis[column], length);
        }
        m[entry_at(row, 3)] = exact_round_quotient(p, exact_dot(p, axis, to_origin, 3), length);
    }
    exact_close(p);
}
