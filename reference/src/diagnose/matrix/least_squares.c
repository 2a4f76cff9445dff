/* Gauss and Newton's method, with each entry's error measured in units of its bounds. What is
 * wanted is the least greatest error, and not the least sum of squares. So, as in Lawson's method,
 * the entries that stay out of bounds gain weight. */
#include "diagnose/matrix/least_squares.h"

#include "diagnose/matrix/bounded_values.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ROUNDS = 40,
    MOST_HALVINGS = 12
};

/* Past this many times its bounds, no weighting brings an entry of the best fit within them. The
 * least sum of 16 squares is at most 16 if a solution exists. */
#define HOPELESS 4

static bool find_slopes(const matrix_equation *e, const frusta_mat4 *here,
                        double slopes[MOST_UNKNOWNS][16]) {
    for (int k = 0; k < e->count; k++) {
        const double value = *e->unknowns[k],
                     stride = 1e-6 * (value != 0 ? fmax(fabs(value), 1e-3) : 1);
        frusta_bounded_mat4 moved;
        *e->unknowns[k] = value + stride;
        const bool defined = e->evaluate(e->context, &moved);
        *e->unknowns[k] = value;
        if (!defined) {
            return false;
        }
        for (int i = 0; i < 16; i++) {
            slopes[k][i] = (moved.nominal.m[i] - here->m[i]) / stride;
        }
    }
    return true;
}

static double weighted_dot(const double a[16], const double b[16], const double weights[16]) {
    double sum = 0;
    for (int i = 0; i < 16; i++) {
        sum += weights[i] * a[i] * b[i];
    }
    return sum;
}

/* Gram and Schmidt's process on the weighted slopes. An unknown that does nothing new, such as the
 * length of a quaternion, does not move. Returns by how much the sum of squares should fall. */
static double best_moves(int count, double slopes[MOST_UNKNOWNS][16], const double errors[16],
                         const double weights[16], double moves[MOST_UNKNOWNS]) {
    double gain = 0;
    double shares[MOST_UNKNOWNS][MOST_UNKNOWNS] = {{0}};
    bool is_new[MOST_UNKNOWNS] = {0};
    for (int k = 0; k < count; k++) {
        const double whole = weighted_dot(slopes[k], slopes[k], weights);
        for (int before = 0; before < k; before++) {
            if (is_new[before]) {
                shares[before][k] = weighted_dot(slopes[before], slopes[k], weights) /
                                    weighted_dot(slopes[before], slopes[before], weights);
            }
            for (int i = 0; i < 16; i++) {
                slopes[k][i] -= shares[before][k] * slopes[before][i];
            }
        }
        const double left = weighted_dot(slopes[k], slopes[k], weights);
        is_new[k] = left > 1e-8 * whole;
        moves[k] = is_new[k] ? weighted_dot(slopes[k], errors, weights) / left : 0;
        gain += moves[k] * moves[k] * left;
    }
    for (int k = count - 1; k >= 0; k--) {
        for (int later = k + 1; later < count; later++) {
            moves[k] -= shares[k][later] * moves[later];
        }
    }
    return gain;
}

static double allowed_at(const matrix_equation *e, const frusta_bounded_mat4 *product, int i) {
    return fmax(e->observed->radius[i] + product->radius[i], 1e-10);
}

static void find_errors(const matrix_equation *e, const frusta_bounded_mat4 *product,
                        double errors[16]) {
    for (int i = 0; i < 16; i++) {
        errors[i] = e->observed->nominal.m[i] - product->nominal.m[i];
    }
}

/* Goes only part of the way if the whole would leave the transform undefined, or the sum of squares
 * above `ceiling`. A move that all but cancels a value ends at zero, since an exact zero has no
 * bounds around it. */
static bool advance(const matrix_equation *e, const double moves[MOST_UNKNOWNS],
                    const double weights[16], double ceiling, frusta_bounded_mat4 *product) {
    double from[MOST_UNKNOWNS] = {0};
    for (int k = 0; k < e->count; k++) {
        from[k] = *e->unknowns[k];
    }
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (int k = 0; k < e->count; k++) {
            const double to = from[k] + ldexp(moves[k], -halvings);
            *e->unknowns[k] = fabs(to) < 1e-8 * fabs(from[k]) ? 0 : to;
        }
        if (e->evaluate(e->context, product)) {
            double errors[16];
            find_errors(e, product, errors);
            if (weighted_dot(errors, errors, weights) <= ceiling) {
                return true;
            }
        }
    }
    return false;
}

bool solve_equation(const matrix_equation *equation) {
    const frusta_bounded_mat4 *seen = equation->observed;
    frusta_bounded_mat4 product;
    double emphasis[16], worst_before = INFINITY;
    for (int i = 0; i < 16; i++) {
        emphasis[i] = 1;
    }
    bool going = equation->evaluate(equation->context, &product);
    for (int round = 0; going && round < MOST_ROUNDS; round++) {
        if (bounds_explain(values_of_matrix(&product), values_of_matrix(seen))) {
            return true;
        }
        double errors[16], weights[16], slopes[MOST_UNKNOWNS][16], moves[MOST_UNKNOWNS];
        double worst = 0;
        find_errors(equation, &product, errors);
        for (int i = 0; i < 16; i++) {
            const double allowed = allowed_at(equation, &product, i);
            worst = fmax(worst, fabs(errors[i]) / allowed);
            if (round > 0 && worst_before <= HOPELESS) {
                emphasis[i] *= fmax(fabs(errors[i]) / allowed, 0.25);
            }
            weights[i] = emphasis[i] / (allowed * allowed);
        }
        worst_before = worst;
        going = equation->count > 0 && find_slopes(equation, &product.nominal, slopes);
        if (going) {
            const double gain = best_moves(equation->count, slopes, errors, weights, moves);
            const double ceiling =
                worst > HOPELESS ? weighted_dot(errors, errors, weights) : INFINITY;
            const bool stuck = worst > HOPELESS && gain < 1e-3 * ceiling;
            going = !stuck && advance(equation, moves, weights, ceiling, &product);
        }
    }
    return false;
}

/* The true values too are within the bounds at every entry. So each entry is at most its error and
 * its bounds away from theirs, and least squares says what that does to each unknown. */
void find_uncertainties(const matrix_equation *equation, double within[MOST_UNKNOWNS]) {
    frusta_bounded_mat4 product;
    double errors[16], weights[16], slopes[MOST_UNKNOWNS][16];
    const bool defined = equation->evaluate(equation->context, &product) &&
                         find_slopes(equation, &product.nominal, slopes);
    for (int k = 0; k < equation->count; k++) {
        within[k] = defined ? 0 : INFINITY;
    }
    if (!defined) {
        return;
    }
    find_errors(equation, &product, errors);
    for (int i = 0; i < 16; i++) {
        weights[i] = pow(allowed_at(equation, &product, i), -2);
    }
    for (int i = 0; i < 16; i++) {
        double change[16] = {0}, copy[MOST_UNKNOWNS][16], moves[MOST_UNKNOWNS];
        change[i] = fabs(errors[i]) + allowed_at(equation, &product, i);
        memcpy(copy, slopes, sizeof copy);
        best_moves(equation->count, copy, change, weights, moves);
        for (int k = 0; k < equation->count; k++) {
            within[k] += fabs(moves[k]);
        }
    }
}
