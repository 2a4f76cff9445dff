/* The linear algebra of an alignment: the step that the equations ask for, and how sure it is. */
#ifndef FRUSTA_DIAGNOSE_FIT_NORMAL_EQUATIONS_H
#define FRUSTA_DIAGNOSE_FIT_NORMAL_EQUATIONS_H

#include "diagnose/fit/align.h"

static inline double left_side(const equation *e, const double point[3]) {
    return e->normal[0] * (point[0] - e->at[0]) + e->normal[1] * (point[1] - e->at[1]) +
           e->normal[2] * (point[2] - e->at[2]);
}

/* The normal equations  A step = b,  for the free parameters alone. */
typedef struct normal_equations {
    int size;
    parameter which[PARAMETER_COUNT];
    double A[PARAMETER_COUNT][PARAMETER_COUNT], b[PARAMETER_COUNT];
    frusta_mat4 placed, nudged[PARAMETER_COUNT];
} normal_equations;

/* From the first `count` equations of the alignment, with A factored. `matrix` is that of `at`. */
normal_equations normal_equations_of(alignment *self, const placement *at,
                                     const frusta_mat4 *matrix, size_t count);
/* Replaces x by the solution of  A solution = x. */
void solve_for(const normal_equations *n, double x[PARAMETER_COUNT]);
/* These set the spreads of `at`: by the typical equation, and then by the most telling ones. */
void note_spread(const normal_equations *n, size_t count, placement *at);
void narrow_by_room(alignment *self, const normal_equations *n, size_t count, placement *at);

#endif
