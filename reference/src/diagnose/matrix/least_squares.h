/* Solving for several parameters of a matrix at once. */
#ifndef FRUSTA_DIAGNOSE_LEAST_SQUARES_H
#define FRUSTA_DIAGNOSE_LEAST_SQUARES_H

#include <frusta/matrix.h>

enum {
    MOST_UNKNOWNS = 16
};

typedef struct matrix_equation {
    /* The matrix, for the values that the unknowns now have. False if it is not defined. */
    bool (*evaluate)(const void *context, frusta_bounded_mat4 *matrix);
    const void *context;
    const frusta_bounded_mat4 *observed;
    double *unknowns[MOST_UNKNOWNS];
    int count;
} matrix_equation;

/* Moves the unknowns until the matrix's bounds explain the observation. False if it finds no such
 * values; the unknowns are then wherever it stopped. */
bool solve_equation(const matrix_equation *equation);
/* For an equation that has been solved: how far each unknown could be out, to first order. */
void find_uncertainties(const matrix_equation *equation, double within[MOST_UNKNOWNS]);

#endif
