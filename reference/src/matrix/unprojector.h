/* What an implementation may make of a point that it takes from clip space back to object space. */
#ifndef FRUSTA_MATRIX_UNPROJECTOR_H
#define FRUSTA_MATRIX_UNPROJECTOR_H

#include "matrix/bounds/inverse_bounds.h"

typedef struct unprojector {
    rounding round;
    split_inverse projection, both;
    frusta_bounded_mat4 modelview; /* its inverse */
} unprojector;

/* `across` is as in frusta_answer. */
typedef struct unprojected {
    double nominal[3], radius[3], across[3];
} unprojected;

frusta_status unprojector_of(const frusta_bounded_mat4 *projection,
                             const frusta_bounded_mat4 *modelview, const frusta_model *precision,
                             unprojector *out);

/* `along` is the unit direction of the ray. It may be zero, if `across` is not wanted. */
unprojected unproject_within(const unprojector *undo, const estimate clip[4],
                             const double along[3]);

static inline double dot3(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double length3(const double v[3]) {
    return hypot(hypot(v[0], v[1]), v[2]);
}

/* Row i of I - n n', which leaves the part of a vector that is at right angles to n. */
static inline void across_row(const double n[3], int i, double row[3]) {
    for (int j = 0; j < 3; j++) {
        row[j] = (i == j ? 1 : 0) - n[i] * n[j];
    }
}

/* The most that weights . error can be. An error that has no weight may be infinite. */
static inline double weighted_error(const double weights[3], const double error[3]) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        sum += weights[i] == 0 ? 0 : fabs(weights[i]) * error[i];
    }
    return sum;
}

#endif
