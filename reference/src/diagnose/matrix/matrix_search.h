/* The search for what explains a wrong matrix. */
#ifndef FRUSTA_DIAGNOSE_MATRIX_SEARCH_H
#define FRUSTA_DIAGNOSE_MATRIX_SEARCH_H

#include "diagnose/matrix/bounded_values.h"
#include "diagnose/matrix/pixel_matrix.h"
#include "diagnose/transform_mistakes.h"

#include <frusta/chain.h>

#define TRANSPOSED_TEXT                                                                            \
    "it is transposed: row-major was taken for column-major, or it is meant for row vectors"

/* A mistake of the catalogue, in one step. */
typedef struct step_mistake {
    const transform_mistake *mistake; /* NULL for none */
    size_t step;
    int variant;
} step_mistake;

typedef struct matrix_search {
    const frusta_transform *steps;
    size_t count;
    frusta_bounded_mat4 factors[FRUSTA_MAX_STEPS]; /* of the steps, with what is supposed */
    frusta_bounded_mat4 observed;
    /* The entry that is furthest out of its bounds, and how far it is from its nominal value. */
    int worst_entry;
    double worst_miss, worst_excess; /* the second is in units of the bounds */
    /* What is supposed already, beside whatever is being tried. */
    step_mistake beside;
    bool transposed, backwards;
    frusta_matrix_shape shape;
    bool in_pixels;    /* the first factor is a projection's K */
    pixel_frame frame; /* of that K */
    const frusta_model *precision;
    frusta_matrix_diagnosis *diagnosis;
} matrix_search;

/* matrix_product.c: the product under a hypothesis. */

/* Also gives the product's bounds. The caller then sets the observation and `diagnosis`. */
frusta_status start_matrix_search(const frusta_transforms *expected, frusta_matrix_shape shape,
                                  const frusta_model *precision, matrix_search *search,
                                  frusta_bounded_mat4 *bounds);
/* The factor that `t` makes in place of a step. False if it is not defined. */
bool build_factor(const matrix_search *search, size_t step, const frusta_transform *t,
                  frusta_bounded_mat4 *factor);
/* The same, where `change` may alter the step's matrix before it is put in pixels. */
bool build_changed_factor(const matrix_search *search, size_t step, const frusta_transform *t,
                          void (*change)(const void *context, frusta_bounded_mat4 *matrix),
                          const void *context, frusta_bounded_mat4 *factor);
/* Of `count` factors. */
frusta_bounded_mat4 product_of_factors(const matrix_search *search,
                                       const frusta_bounded_mat4 *const *factors);
/* The product, with `factor` in place of step `replaced`. */
frusta_bounded_mat4 product_with(const matrix_search *search, size_t replaced,
                                 const frusta_bounded_mat4 *factor);
/* The entries in which the observation differs from what is supposed so far, a bit each. */
uint32_t unexplained_entries(const matrix_search *search);
/* Whether the observation is within these bounds, and they predict its error. */
bool is_observed(const matrix_search *search, const frusta_bounded_mat4 *supposed);
bool factor_explains(const matrix_search *search, size_t replaced,
                     const frusta_bounded_mat4 *factor);
bool step_explains(const matrix_search *search, size_t replaced, const frusta_transform *t);
/* Records a cause that lies in one step. */
void blame_step(const matrix_search *search, size_t step, cause_id cause, const char *sentence);
/* Records what is supposed, once the rest has been found. */
void blame_beside(const matrix_search *search);
void blame_transposition(const matrix_search *search);
/* order[i] is the step that is the i-th factor. */
void blame_order(const matrix_search *search, const size_t *order);

/* matrix_search.c: tries every hypothesis. */
bool find_matrix_cause(const matrix_search *search);

/* matrix_catalogue.c: going through the mistakes that have no size. */

/* In the order of trial. NULL past the last. */
const transform_mistake *matrix_mistake_at(size_t index);
/* Supposes each in turn, so that a second can be looked for. Stops when `look` returns true. */
bool beside_each_mistake(const matrix_search *search,
                         bool (*look)(const matrix_search *supposing, void *context),
                         void *context);

/* matrix_terms.c: the matrix is right, but in other terms. */

/* A bit for each named convention under which it would pass. */
uint64_t systems_that_explain(const matrix_search *search);
bool try_other_system(const matrix_search *search);
bool try_other_pixel_terms(const matrix_search *search);

/* matrix_fit.c: looks for other values of the steps' parameters. Where it is not sure, it lists
 * causes and sets none. */

bool try_one_value(const matrix_search *search);
bool try_other_values(const matrix_search *search);

#endif
