/* How much the printing of a matrix may have rounded away. */
#ifndef HARNESS_FORMATS_MATRIX_DIGITS_H
#define HARNESS_FORMATS_MATRIX_DIGITS_H

#include "formats/matrix/printed/find.h"

/* Gives a radius for each entry, and a `name` such as "5 decimals" unless all are exact. */
void infer_radii(const matrix_search *s, const matrix_candidate *c, bool drops_only_zeros,
                 double radius[16], char name[48]);

#endif
