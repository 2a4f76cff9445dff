/* 4x4 matrices that act on column vectors. Element (row, column) is m[4 * column + row]. */
#ifndef FRUSTA_MATRIX_H
#define FRUSTA_MATRIX_H

#include <frusta/model.h>

FRUSTA_BEGIN_DECLS

typedef struct frusta_mat4 {
    double m[16];
} frusta_mat4;

/* Entry i of a correct implementation lies within radius[i] of nominal.m[i]. */
typedef struct frusta_bounded_mat4 {
    frusta_mat4 nominal;
    double radius[16];
} frusta_bounded_mat4;

typedef enum frusta_order {
    FRUSTA_COLUMN_MAJOR = 0,
    FRUSTA_ROW_MAJOR
} frusta_order;

FRUSTA_API frusta_mat4 frusta_mat4_identity(void);
FRUSTA_API frusta_mat4 frusta_mat4_read(const double values[16], frusta_order order);
FRUSTA_API void frusta_mat4_write(const frusta_mat4 *matrix, frusta_order order, double values[16]);
FRUSTA_API frusta_mat4 frusta_mat4_transpose(const frusta_mat4 *matrix);

/* left * right, each entry correctly rounded. */
FRUSTA_API frusta_mat4 frusta_mat4_product(const frusta_mat4 *left, const frusta_mat4 *right);

/* Each entry correctly rounded; FRUSTA_ERROR_SINGULAR if the determinant is exactly zero. */
FRUSTA_API frusta_status frusta_mat4_inverse(const frusta_mat4 *matrix, frusta_mat4 *inverse);

/* Bounds on the inverse that an implementation computes from any matrix within `matrix`.
 * The radii are infinite if those bounds come too close to a singular matrix. */
FRUSTA_API frusta_status frusta_bounded_inverse(const frusta_bounded_mat4 *matrix,
                                                const frusta_model *precision,
                                                frusta_bounded_mat4 *inverse);

FRUSTA_END_DECLS

#endif
