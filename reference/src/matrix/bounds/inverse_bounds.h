/* The error of a computed inverse in two parts. Kept apart, they bound an inverse times a vector
 * much more tightly than the radii of its entries do, since the first part cancels with the sum. */
#ifndef FRUSTA_MATRIX_INVERSE_BOUNDS_H
#define FRUSTA_MATRIX_INVERSE_BOUNDS_H

#include "matrix/entries.h"

/* An implementation exactly inverts some matrix within `moved` of the nominal one, which gives
 * entries no larger than `largest`. Up to a common factor, it then errs by `own` in each entry. */
typedef struct split_inverse {
    frusta_mat4 nominal;
    double moved[16], largest[16], own[16];
} split_inverse;

frusta_status split_inverse_of(const frusta_bounded_mat4 *matrix, const rounding *r,
                               split_inverse *inverse);

#endif
