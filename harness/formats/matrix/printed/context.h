/* What the text around a matrix says about it. */
#ifndef HARNESS_FORMATS_MATRIX_CONTEXT_H
#define HARNESS_FORMATS_MATRIX_CONTEXT_H

#include "base/error.h"
#include "formats/matrix/printed/find.h"

typedef struct matrix_context {
    /* The text that leads up to the first entry: its line, and the lines that introduce that. */
    char heading[512];
    int stated_rows, stated_columns; /* as in OpenCV's files; 0 if not stated */
    double factor;                   /* common to all entries, as MATLAB prints it; else 1 */
    bool transposed;                 /* by the source code around it, as with .T */
} matrix_context;

/* Fails if the matrix is cut short, or is part of an expression that is not understood. */
bool read_context(const matrix_search *s, const matrix_candidate *c, matrix_context *out,
                  error *err);

/* What follows the last whole `word` in `heading`, or NULL. A word that ends in * is a prefix. */
const char *after_word(const char *heading, const char *word);

/* The name that the text gives a matrix, such as "camera_matrix"; "" if none. */
void name_of_matrix(const matrix_search *s, const matrix_candidate *c, char name[32]);

#endif
