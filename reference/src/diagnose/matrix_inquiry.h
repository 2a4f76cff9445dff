/* The search for what explains a wrong matrix. */
#ifndef FRUSTA_DIAGNOSE_MATRIX_INQUIRY_H
#define FRUSTA_DIAGNOSE_MATRIX_INQUIRY_H

#include "diagnose/verdict.h"

#include <frusta/chain.h>

typedef struct matrix_inquiry {
    const frusta_transform *steps;
    size_t count;
    frusta_bounded_mat4 factors[FRUSTA_MAX_STEPS]; /* of the steps as they should be */
    frusta_bounded_mat4 observed;
    const frusta_model *model;
    frusta_matrix_diagnosis *diagnosis;
} matrix_inquiry;

/* The product, with `factor` in place of step `replaced`. */
frusta_bounded_mat4 inquiry_product(const matrix_inquiry *inquiry, size_t replaced,
                                    const frusta_bounded_mat4 *factor);
bool inquiry_explained_by(const matrix_inquiry *inquiry, size_t replaced,
                          const frusta_bounded_mat4 *factor);
/* Records a cause that lies in one step. */
void inquiry_blame(const matrix_inquiry *inquiry, size_t step, const char *cause,
                   const char *sentence);

/* matrix_fit.c: looks for another value of a parameter of one step. */
bool inquiry_fit(const matrix_inquiry *inquiry, size_t step);

#endif
