/* What an implementation may make of an inverse: by cofactors, by elimination, or by transposing a
 * rotation. docs/matrices.md has the derivation. */
#include "matrix/entries.h"
#include "numeric/estimate.h"

#include <string.h>

/* Cofactors */

/* The permanent, a determinant with every sign positive, of the rows and columns in two masks. */
static double permanent(const double m[16], unsigned rows, unsigned columns) {
    if (rows == 0) {
        return 1;
    }
    int row = 0;
    while (!(rows >> row & 1U)) {
        row++;
    }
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
    /* Two products and five sums at most in a 3x3 determinant; a product and three sums more. */
    const double error = determinant_error(matrix, 0xF, 0xF, 11 * r->unit);
    const estimate divisor = estimate_rounded(r, determinant, error, 0);
    for (int i = 0; i < 16; i++) {
        const unsigned rows = 0xFU & ~(1U << (i / 4)), columns = 0xFU & ~(1U << (i % 4));
        const estimate cofactor =
            estimate_rounded(r, inverse->m[i] * determinant,
                             determinant_error(matrix, rows, columns, 7 * r->unit), 0);
        radius[i] = fmax(radius[i], estimate_div(r, cofactor, divisor).error);
    }
}

/* Elimination */

/* Eliminates with partial pivoting. Gives |L| |U| in the matrix's own row order, and returns the
 * size of the determinant. */
static double eliminate(const frusta_mat4 *matrix, double growth[16]) {
    frusta_mat4 rest = *matrix;
    bool used[4] = {false};
    double determinant = 1;
    memset(growth, 0, 16 * sizeof *growth);
    for (int k = 0; k < 4 && determinant != 0; k++) {
        int pivot = -1;
        for (int row = 0; row < 4; row++) {
            if (!used[row] &&
                (pivot < 0 || fabs(rest.m[entry_at(row, k)]) > fabs(rest.m[entry_at(pivot, k)]))) {
                pivot = row;
            }
        }
        determinant *= fabs(rest.m[entry_at(pivot, k)]);
        for (int row = 0; row < 4 && determinant != 0; row++) {
            const double multiplier = rest.m[entry_at(row, k)] / rest.m[entry_at(pivot, k)];
            for (int column = k; column < 4 && !used[row]; column++) {
                const double removed = multiplier * rest.m[entry_at(pivot, column)];
                growth[entry_at(row, column)] += fabs(removed);
                rest.m[entry_at(row, column)] -= row == pivot ? 0 : removed;
            }
        }
        used[pivot] = true;
    }
    return determinant;
}

static void product_of_sizes(const double a[16], const double b[16], double product[16]) {
    for (int i = 0; i < 16; i++) {
        product[i] = 0;
        for (int k = 0; k < 4; k++) {
            product[i] += fabs(a[entry_at(i % 4, k)] * b[entry_at(k, i / 4)]);
        }
    }
}

/* If A moves by at most E, its inverse X moves by at most any D with |X| E (|X| + D) <= D. */
static void perturbation_radii(const frusta_mat4 *inverse, const double moved[16],
                               double radius[16]) {
    double gain[16], trial[16] = {0}, largest[16];
    product_of_sizes(inverse->m, moved, gain);
    for (int attempt = 0; attempt < 16; attempt++) {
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
            rows[i][j] =
                (estimate){matrix->nominal.m[entry_at(i, j)], matrix->radius[entry_at(i, j)]};
        }
        shift[i] = (estimate){matrix->nominal.m[entry_at(i, 3)], matrix->radius[entry_at(i, 3)]};
        if (matrix->nominal.m[entry_at(3, i)] != 0 || matrix->nominal.m[entry_at(3, 3)] != 1) {
            return;
        }
    }
    const estimate squared_scale = estimate_dot(r, rows[0], rows[0], 3);
    for (int i = 0; i < 9; i++) {
        const estimate entry = estimate_div(r, rows[i % 3][i / 3], squared_scale);
        const double distance = fabs(entry.value - inverse->m[entry_at(i / 3, i % 3)]);
        if (!(distance <= entry.error) || isinf(entry.error)) {
            return;
        }
        undone[i / 3][i % 3] = (estimate){entry.value, entry.error + distance};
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
    double moved[16];
    const double determinant = eliminate(&matrix->nominal, moved);
    /* Factoring and the two substitutions each round a term at most n = 4 times, so elimination
     * inverts a matrix within 3n roundings of |L| |U|, and two divides. */
    for (int i = 0; i < 16; i++) {
        moved[i] = matrix->radius[i] + (12 * r.unit + 2 * r.divide) * moved[i];
    }
    perturbation_radii(&result.nominal, moved, result.radius);
    cofactor_radii(matrix, &result.nominal, determinant, &r, result.radius);
    transpose_radii(matrix, &result.nominal, &r, result.radius);
    *inverse = result;
    return FRUSTA_OK;
}
