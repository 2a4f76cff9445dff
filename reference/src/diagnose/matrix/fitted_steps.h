/* One or two quantities of a product, with the values that explain an observation. */
#ifndef FRUSTA_DIAGNOSE_FITTED_STEPS_H
#define FRUSTA_DIAGNOSE_FITTED_STEPS_H

#include "diagnose/matrix/quantities.h"

/* An error of fewer times the bounds than this is fitted by some value even if it is only noise. */
#define CLEAR_EXCESS 3

typedef struct step_quantity {
    const quantity *quantity; /* NULL for none */
    size_t step;
} step_quantity;

typedef struct fitted_member {
    const member *member;
    int part; /* which of the quantities it belongs to */
    double given, value, within;
} fitted_member;

typedef struct fitted_steps {
    step_quantity parts[2];
    fitted_member members[2 * MOST_MEMBERS];
    int count;
} fitted_steps;

/* fitted_steps.c */

/* Solves for `parts`, and changes as few of their members as it can, but one of each. */
bool fit_steps(const matrix_search *search, fitted_steps *fit);
int count_changed(const fitted_steps *fit);
/* Gives each value its shortest decimal and its uncertainty. */
void round_fitted_values(const matrix_search *search, fitted_steps *fit);

/* fitted_words.c: records the causes, with what the search supposes. */
void blame_fitted_values(const matrix_search *search, const fitted_steps *fit);

#endif
