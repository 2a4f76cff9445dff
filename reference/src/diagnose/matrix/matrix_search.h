/* The search for what explains a wrong matrix. */
#ifndef FRUSTA_DIAGNOSE_MATRIX_SEARCH_H
#define FRUSTA_DIAGNOSE_MATRIX_SEARCH_H

#include "diagnose/matrix/bounded_values.h"

#include <frusta/chain.h>

#define TRANSPOSED_TEXT                                                                            \
    "it is transposed: row-major was taken for column-major, or it is meant for row vectors"

typedef struct matrix_search {
    const frusta_transform *steps;
    size_t count;
    frusta_bounded_mat4 factors[FRUSTA_MAX_STEPS]; /* of the steps as they should be */
    frusta_bounded_mat4 observed;
    const frusta_model *precision;
    frusta_matrix_diagnosis *diagnosis;
} matrix_search;

/* Also gives the product's bounds. The caller then sets `observed` and `diagnosis`. */
frusta_status start_matrix_search(const frusta_transforms *expected, const frusta_model *precision,
                                  matrix_search *search, frusta_bounded_mat4 *bounds);
bool find_matrix_cause(matrix_search *search);

/* The product, with `factor` in place of step `replaced`. */
frusta_bounded_mat4 product_with(const matrix_search *search, size_t replaced,
                                 const frusta_bounded_mat4 *factor);
bool factor_explains(const matrix_search *search, size_t replaced,
                     const frusta_bounded_mat4 *factor);
/* Records a cause that lies in one step. */
void blame_step(const matrix_search *search, size_t step, cause_id cause, const char *sentence);

/* matrix_fit.c: looks for another value of a parameter of one step. */
bool fit_step(const matrix_search *search, size_t step);

#endif
