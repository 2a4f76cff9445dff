/* A 4x4 matrix as people paste it: from a library's printer, a debugger, source code or a log.
 * docs/printed-matrices.md lists the forms. */
#ifndef HARNESS_FORMATS_MATRIX_PASTED_H
#define HARNESS_FORMATS_MATRIX_PASTED_H

#include "base/error.h"

#include <frusta/matrix.h>

#define MATRIX_TEXT_LIMIT ((size_t)1 << 20)

typedef struct matrix_text_options {
    bool order_given; /* otherwise the form decides */
    frusta_order order;
    size_t nth;         /* which of several matrices, from 1; 0 demands that there is only one */
    bool exact;         /* the digits are the whole of each number */
    bool takes_smaller; /* a 3x3 or a 3x4 is read too, if the text has no 4x4 */
} matrix_text_options;

typedef struct printed_matrix {
    frusta_bounded_mat4 matrix; /* the radii are what printing may have rounded away */
    const char *form;           /* a static phrase, such as "GLM's to_string" */
    frusta_order order;         /* that it was read in */
    bool order_assumed;         /* nothing in the text, and no option, settles the order */
    int rows, columns;          /* as printed; the rest of `matrix` is the identity's */
    int line;                   /* where it starts */
    bool decimal_commas;
    char precision[48]; /* such as "5 decimals" */
} printed_matrix;

/* `content` is UTF-8 with line feeds. `options` may be NULL. */
bool matrix_from_text(const char *content, const matrix_text_options *options, printed_matrix *out,
                      error *err);
/* "-" is standard input. Errors name the file. */
bool matrix_from_file(const char *path, const matrix_text_options *options, printed_matrix *out,
                      error *err);

#endif
