/* Plain 4x4 matrices: storage order, and the correctly rounded product and inverse. */
#include "matrix/entries.h"
#include "numeric/exact.h"
#include "numeric/known.h"

#include <string.h>

frusta_mat4 frusta_mat4_identity(void) {
    return (frusta_mat4){{[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
}

frusta_mat4 frusta_mat4_read(const double values[16], frusta_order order) {
    frusta_mat4 matrix;
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            const int from = order == FRUSTA_ROW_MAJOR ? 4 * row + column : 4 * column + row;
            matrix.m[entry_at(row, column)] = is_known_order(order) ? values[from] : NAN;
        }
    }
    return matrix;
}

void frusta_mat4_write(const frusta_mat4 *matrix, frusta_order order, double values[16]) {
    const frusta_mat4 ordered = frusta_mat4_read(matrix->m, order);
    memcpy(values, ordered.m, sizeof ordered.m);
}

frusta_mat4 frusta_mat4_transpose(const frusta_mat4 *matrix) {
    return frusta_mat4_read(matrix->m, FRUSTA_ROW_MAJOR);
}

frusta_mat4 frusta_mat4_product(const frusta_mat4 *left, const frusta_mat4 *right) {
    exact_pool pool, *p = exact_open(&pool);
    const frusta_mat4 transposed = frusta_mat4_transpose(right);
    exact rows[4][4], columns[4][4];
    exact_rows(p, left->m, rows);
    exact_rows(p, transposed.m, columns);
    frusta_mat4 product;
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            product.m[entry_at(row, column)] =
                exact_round(exact_dot(p, rows[row], columns[column], 4));
        }
    }
    exact_close(p);
    return product;
}

frusta_status frusta_mat4_inverse(const frusta_mat4 *matrix, frusta_mat4 *inverse) {
    if (!are_finite(matrix->m, 16)) {
        return FRUSTA_ERROR_INVALID;
    }
    exact_pool pool, *p = exact_open(&pool);
    exact adjugate[4][4];
    const exact determinant = exact_adjugate(p, matrix->m, adjugate);
    const bool singular = mpfr_zero_p(determinant);
    for (int row = 0; row < 4 && !singular; row++) {
        for (int column = 0; column < 4; column++) {
            inverse->m[entry_at(row, column)] =
                exact_round_quotient(p, adjugate[row][column], determinant);
        }
    }
    exact_close(p);
    return singular ? FRUSTA_ERROR_SINGULAR : FRUSTA_OK;
}
