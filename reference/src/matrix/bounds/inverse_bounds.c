/* What an implementation may make of an inverse: by cofactors, by elimination, or by transposing a
 * rotation. docs/matrices.md has the derivation. */
#include "matrix/bounds/inverse_bounds.h"

/* Cofactors */

/* The most roundings that one term of a determinant passes through. */
enum {
    ROUNDINGS_3X3 = 2 + 5,                /* two multiplies, and the adds of six terms */
    ROUNDINGS_4X4 = ROUNDINGS_3X3 + 1 + 3 /* one more multiply, and the adds of four cofactors */
};

/* The permanent, a determinant with every sign positive, of the rows and columns in two masks. */
static double permanent(const double m[16], unsigned rows, unsigned columns) {
    if (rows == 0) {
        return 1;
    }
    const int row = __builtin_ctz(rows); /* expand along the first */
    double sum = 0;
    for (int column = 0; column < 4; column++) {
        if (columns >> column & 1U) {
            sum += m[entry_at(row, column)] *
                   permanent(m, rows & ~(1U << row), columns & ~(1U << column));
        }
    }
    return sum;
}

/* However a determinant is expanded, each of its terms passes through a bounded number of
 * roundings, and the permanent adds up the sizes of those terms. */
static double determinant_error(const frusta_bounded_mat4 *matrix, unsigned rows, unsigned columns,
                                double relative) {
    double size[16], largest[16];
    for (int i = 0; i < 16; i++) {
        size[i] = fabs(matrix->nominal.m[i]);
        largest[i] = size[i] + matrix->radius[i];
    }
    return permanent(largest, rows, columns) * (1 + relative) - permanent(size, rows, columns);
}

static void cofactor_radii(const frusta_bounded_mat4 *matrix, const frusta_mat4 *inverse,
                           double determinant, const rounding *r, double radius[16]) {
    const unsigned all = 0xF;
    const double error = determinant_error(matrix, all, all, ROUNDINGS_4X4 * r->unit);
    const estimate divisor = estimate_rounded(r, determinant, error, 0);
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            /* An entry of the inverse is the transposed entry's cofactor, over the determinant. */
            const int i = entry_at(row, column);
            const double minor_error = determinant_error(
                matrix, all & ~(1U << column), all & ~(1U << row), ROUNDINGS_3X3 * r->unit);
            const estimate cofactor =
                estimate_rounded(r, inverse->m[i] * determinant, minor_error, 0);
            radius[i] = fmax(radius[i], estimate_div(r, cofactor, divisor).error);
        }
    }
}

/* Elimination */

/* Of the rows that are not yet used, the one with the largest entry in this column. */
static int pivot_row(const double m[16], const bool used[4], int column) {
    int pivot = -1;
    for (int row = 0; row < 4; row++) {
        if (!used[row] &&
            (pivot < 0 || fabs(m[entry_at(row, column)]) > fabs(m[entry_at(pivot, column)]))) {
            pivot = row;
        }
    }
    return pivot;
}

/* A matrix is lower * upper, with the rows of `lower` in the matrix's own order. */
typedef struct factors {
    frusta_mat4 lower, upper;
} factors;

/* Eliminates with partial pivoting. Adds |L| |U|, in the matrix's own row order, to `growth`, and
 * returns the size of the determinant. */
static double eliminate(frusta_mat4 rest, double growth[16], factors *found) {
    *found = (factors){0};
    bool used[4] = {false};
    double determinant = 1;
    for (int k = 0; k < 4; k++) {
        const int pivot = pivot_row(rest.m, used, k);
        determinant *= fabs(rest.m[entry_at(pivot, k)]);
        if (determinant == 0) {
            break;
        }
        for (int row = 0; row < 4; row++) {
            const double multiplier = rest.m[entry_at(row, k)] / rest.m[entry_at(pivot, k)];
            for (int column = k; column < 4 && !used[row]; column++) {
                const double removed = multiplier * rest.m[entry_at(pivot, column)];
                growth[entry_at(row, column)] += fabs(removed);
                found->lower.m[entry_at(row, k)] = multiplier;
                found->upper.m[entry_at(k, column)] = rest.m[entry_at(pivot, column)];
                rest.m[entry_at(row, column)] -= row == pivot ? 0 : removed;
            }
        }
        used[pivot] = true;
    }
    return determinant;
}

static void product_of_sizes(const double a[16], const double b[16], double product[16]) {
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            double sum = 0;
            for (int k = 0; k < 4; k++) {
                sum += fabs(a[entry_at(row, k)] * b[entry_at(k, column)]);
            }
            product[entry_at(row, column)] = sum;
        }
    }
}

/* If A moves by at most E, its inverse X moves by at most any D with |X| E (|X| + D) <= D. */
static void perturbation_radii(const frusta_mat4 *inverse, const double moved[16],
                               double radius[16]) {
    double gain[16], trial[16] = {0}, largest[16];
    product_of_sizes(inverse->m, moved, gain);
    const int attempts = 16; /* any number is sound: if no D is found, nothing is claimed */
    for (int attempt = 0; attempt < attempts; attempt++) {
        for (int i = 0; i < 16; i++) {
            largest[i] = fabs(inverse->m[i]) + trial[i];
        }
        product_of_sizes(gain, largest, radius);
        bool closed = true;
        for (int i = 0; i < 16; i++) {
            closed = closed && radius[i] <= trial[i];
            trial[i] = 1.125 * radius[i]; /* any overshoot will do; it only speeds the search */
        }
        if (closed) {
            return;
        }
    }
    for (int i = 0; i < 16; i++) {
        radius[i] = INFINITY;
    }
}

/* Transposing */

/* A rotation, a uniform scale and a translation are undone by the transpose over the squared
 * scale. That applies if it gives the true inverse to within its own error. */
static void transpose_radii(const frusta_bounded_mat4 *matrix, const frusta_mat4 *inverse,
                            const rounding *r, double radius[16]) {
    estimate rows[3][3], shift[3], undone[3][3];
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            rows[i][j] = entry_estimate(matrix, i, j);
        }
        shift[i] = entry_estimate(matrix, i, 3);
        if (matrix->nominal.m[entry_at(3, i)] != 0 || matrix->nominal.m[entry_at(3, 3)] != 1) {
            return;
        }
    }
    const estimate squared_scale = estimate_dot(r, rows[0], rows[0], 3);
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            const estimate entry = estimate_div(r, rows[j][i], squared_scale);
            const double distance = fabs(entry.value - inverse->m[entry_at(i, j)]);
            if (!(distance <= entry.error) || isinf(entry.error)) {
                return;
            }
            undone[i][j] = (estimate){entry.value, entry.error + distance};
        }
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 4; j++) {
            const estimate entry = j < 3 ? undone[i][j] : estimate_dot(r, undone[i], shift, 3);
            radius[entry_at(i, j)] = fmax(radius[entry_at(i, j)], entry.error);
        }
    }
}

frusta_status frusta_bounded_inverse(const frusta_bounded_mat4 *matrix,
                                     const frusta_model *precision, frusta_bounded_mat4 *inverse) {
    frusta_bounded_mat4 result;
    const frusta_status status = frusta_model_problem(precision)
                                     ? FRUSTA_ERROR_INVALID
                                     : frusta_mat4_inverse(&matrix->nominal, &result.nominal);
    if (status != FRUSTA_OK) {
        return status;
    }
    const rounding r = rounding_of(precision);
    double moved[16] = {0};
    factors found;
    const double determinant = eliminate(matrix->nominal, moved, &found);
    /* Factoring and the two substitutions each round a term at most n = 4 times, so elimination
     * inverts a matrix within 3n = 12 roundings of |L| |U|, and two divides. */
    for (int i = 0; i < 16; i++) {
        moved[i] = matrix->radius[i] + (12 * r.unit + 2 * r.divide) * moved[i];
    }
    perturbation_radii(&result.nominal, moved, result.radius);
    cofactor_radii(matrix, &result.nominal, determinant, &r, result.radius);
    transpose_radii(matrix, &result.nominal, &r, result.radius);
    *inverse = result;
    return FRUSTA_OK;
}

/* The error in two parts */

/* Factoring errs alike for every column of the inverse X, by 4 roundings and a divide of |L| |U|.
 * Each substitution errs anew: by 4 roundings of |X| |L| |inverse L|, and by those and a divide of
 * |inverse U| |U| |X|. Returns the size of the determinant. */
static double split_elimination(const frusta_mat4 *matrix, const frusta_mat4 *inverse,
                                const rounding *r, double moved[16], double own[16]) {
    double growth[16] = {0}, partial[16], forwards[16], backwards[16];
    factors found;
    const double determinant = eliminate(*matrix, growth, &found);
    const frusta_mat4 lower_inverse = frusta_mat4_product(&found.upper, inverse);
    const frusta_mat4 upper_inverse = frusta_mat4_product(inverse, &found.lower);
    product_of_sizes(inverse->m, found.lower.m, partial);
    product_of_sizes(partial, lower_inverse.m, forwards);
    product_of_sizes(upper_inverse.m, found.upper.m, partial);
    product_of_sizes(partial, inverse->m, backwards);
    for (int i = 0; i < 16; i++) {
        moved[i] = (4 * r->unit + r->divide) * growth[i];
        own[i] = 4 * r->unit * forwards[i] + (4 * r->unit + r->divide) * backwards[i];
    }
    return determinant;
}

frusta_status split_inverse_of(const frusta_bounded_mat4 *matrix, const rounding *r,
                               split_inverse *inverse) {
    const frusta_status status = frusta_mat4_inverse(&matrix->nominal, &inverse->nominal);
    if (status != FRUSTA_OK) {
        return status;
    }
    const double determinant =
        split_elimination(&matrix->nominal, &inverse->nominal, r, inverse->moved, inverse->own);
    /* A library that stores its matrices the other way eliminates in the transpose. */
    const frusta_mat4 turned = frusta_mat4_transpose(&matrix->nominal);
    const frusta_mat4 turned_inverse = frusta_mat4_transpose(&inverse->nominal);
    double turned_moved[16], turned_own[16];
    split_elimination(&turned, &turned_inverse, r, turned_moved, turned_own);
    double size[16], shrinkage = 0; /* of the determinant, as a share of it */
    for (int i = 0; i < 16; i++) {
        const int opposite = entry_at(i / 4, i % 4);
        inverse->moved[i] = fmax(inverse->moved[i], turned_moved[opposite]) + matrix->radius[i];
        inverse->own[i] = fmax(inverse->own[i], turned_own[opposite]);
        size[i] = fabs(matrix->nominal.m[i]) + matrix->radius[i];
    }
    perturbation_radii(&inverse->nominal, inverse->moved, inverse->largest);
    for (int i = 0; i < 16; i++) {
        inverse->largest[i] += fabs(inverse->nominal.m[i]);
        shrinkage += fabs(inverse->nominal.m[i]) * inverse->moved[entry_at(i / 4, i % 4)];
    }
    for (int i = 0; i < 16; i++) {
        /* The determinant's own error is the common factor. */
        const double minor = permanent(size, 0xFU & ~(1U << i / 4), 0xFU & ~(1U << i % 4));
        const double by_cofactors =
            ROUNDINGS_3X3 * r->unit * minor / determinant + r->unit * fabs(inverse->nominal.m[i]);
        inverse->own[i] =
            shrinkage < 1 ? fmax(inverse->own[i], by_cofactors) / (1 - shrinkage) : INFINITY;
    }
    return FRUSTA_OK;
}
