/* What the diagnoses of matrices and of points share. */
#ifndef FRUSTA_DIAGNOSE_BOUNDED_VALUES_H
#define FRUSTA_DIAGNOSE_BOUNDED_VALUES_H

#include "diagnose/append.h"
#include "diagnose/causes.h"

#include <frusta/diagnose_matrix.h>

/* `count` numbers, each known to within its radius. */
typedef struct bounded_values {
    const double *nominal, *radius;
    int count;
} bounded_values;

static inline bounded_values values_of_matrix(const frusta_bounded_mat4 *matrix) {
    return (bounded_values){matrix->nominal.m, matrix->radius, 16};
}

static inline bounded_values values_of_point(const frusta_bounded_point *point) {
    return (bounded_values){point->nominal, point->radius, 3};
}

/* A diagnosis with `wrong` and `undecided` set, and no cause yet. */
frusta_matrix_diagnosis compare_bounded(bounded_values expected, bounded_values observed);
/* Infinite bounds admit anything, and so explain nothing. */
bool bounds_explain(bounded_values hypothesis, bounded_values observed);
frusta_model spec_precision(const frusta_model *precision);

/* Records a cause and adds its sentence to the text. */
void add_matrix_cause(frusta_matrix_diagnosis *diagnosis, cause_id cause, const char *sentence);
/* Records a cause that fits, but that the observation does not single out. */
void add_consistent_cause(frusta_matrix_diagnosis *diagnosis, const char *cause);
/* Lists `count` explanations that fit alike, or one that the error is too small to prove. */
void list_explanations(const frusta_matrix_diagnosis *found, int count,
                       frusta_matrix_diagnosis *diagnosis);

/* For when no hypothesis holds: names a loss of precision or a NaN, then lists what is wrong.
 * labels[i] says what number i is. */
void describe_wrong_values(frusta_matrix_diagnosis *diagnosis, bounded_values expected,
                           bounded_values observed, const char *const *labels);

/* `value` with only so many significant decimal digits. */
double round_to_digits(double value, int digits);

#endif
