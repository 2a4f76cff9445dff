/* Finding sixteen numbers that belong together, among whatever else a text holds. */
#ifndef HARNESS_FORMATS_MATRIX_FIND_H
#define HARNESS_FORMATS_MATRIX_FIND_H

#include "formats/matrix/number_scan.h"

typedef struct matrix_candidate {
    size_t at[16];  /* in the scan's numbers */
    bool enclosed;  /* one pair of brackets holds these numbers and no others */
    bool cut_short; /* the text ends before the matrix does */
} matrix_candidate;

typedef struct matrix_search {
    const char *plain;
    number_scan scan;
    bool *taken; /* for each number */
    matrix_candidate *found;
    size_t count, capacity;
} matrix_search;

static inline const printed_number *number_of(const matrix_search *s, const matrix_candidate *c,
                                              int i) {
    return &s->scan.numbers[c->at[i]];
}

/* Lists in brackets, then blocks of four lines, then bare lists. `found` is in the text's order. */
matrix_search find_matrices(const char *plain, char point);
void matrix_search_free(matrix_search *s);

/* How many numbers from `first` on are free, and have none of `breaks` between them. */
size_t number_run_length(const matrix_search *s, size_t first, unsigned breaks, size_t most);

#endif
