#include "matrix/entries.h"
#include "numeric/exact.h"
#include "numeric/known.h"

frusta_mat4 frusta_mat4_identity(void) {
    return (frusta_mat4){{[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
}

frusta_mat4 frusta_mat4_read(const double values[16], frusta_order order) {
    frusta_mat4 matrix;
    for (int i = 0; i < 16; i++) {
        matrix.m[order == FRUSTA_ROW_MAJOR ? entry_at(i / 4, i % 4) : i] =
            is_known_order(order) ? values[i] : NAN;
    }
    return matrix;
}

void frusta_mat4_write(const frusta_mat4 *matrix, frusta_order order, double values[16]) {
    const frusta_mat4 ordered = frusta_mat4_read(matrix->m, order);
    for (int i = 0; i < 16; i++) {
        values[i] = ordered.m[i];
    }
}

frusta_mat4 frusta_mat4_transpose(const frusta_mat4 *matrix) {
    return frusta_mat4_read(matrix->m, FRUSTA_ROW_MAJOR);
}

frusta_mat4 frusta_mat4_product(const frusta_mat4 *left, const frusta_mat4 *right) {
    exact_pool pool, *p = &pool;
    exact_open(p);
    const frusta_mat4 transposed = frusta_mat4_transpose(right);
    exact rows[4][4], columns[4][4];
    exact_rows(p, left->m, rows);
    exact_rows(p, transposed.m, columns);
    frusta_mat4 product;
    for (int i = 0; i < 16; i++) {
        product.m[i] = exact_round(exact_dot(p, rows[i % 4], columns[i / 4], 4));
    }
    exact_close(p);
    return product;
}

frusta_status frusta_mat4_inverse(const frusta_mat4 *matrix, frusta_mat4 *inverse) {
    for (int i = 0; i < 16; i++) {
        if (!isfinite(matrix->m[i])) {
            return FRUSTA_ERROR_INVALID;
        }
    }
    exact_pool pool, *p = &pool;
    exact_open(p);
    exact adjugate[4][4];
    const exact determinant = exact_adjugate(p, matrix->m, adjugate);
    const bool singular = mpfr_zero_p(determinant);
    for (int i = 0; i < 16 && !singular; i++) {
        inverse->m[i] = exact_round_quotient(p, adjugate[i % 4][i / 4], determinant);
    }
    exact_close(p);
    return singular ? FRUSTA_ERROR_SINGULAR : FRUSTA_OK;
}
