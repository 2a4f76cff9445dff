/* Whether the groups of a printed matrix are its rows or its columns.
 *
 * Rows and columns are those of the matrix that multiplies column vectors. A library for row
 * vectors holds the transpose of that, so what it calls a row is a column here. */
#ifndef HARNESS_FORMATS_MATRIX_ORDER_H
#define HARNESS_FORMATS_MATRIX_ORDER_H

#include "formats/matrix/printed/context.h"

#include <frusta/matrix.h>

typedef struct matrix_form {
    const char *name;
    frusta_order order;
    bool assumed;          /* printers that write this form disagree on the order */
    bool flat;             /* the text does not part the entries into groups */
    bool origin_last;      /* a 3x3 comes first, and then the fourth column */
    bool drops_only_zeros; /* a short number is not a rounded one */
} matrix_form;

matrix_form form_of(const matrix_search *s, const matrix_candidate *c,
                    const matrix_context *context, bool had_box);

#endif
