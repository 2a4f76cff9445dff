/* Finding the numbers that make up a matrix, among whatever else a text holds. */
#ifndef HARNESS_FORMATS_MATRIX_FIND_H
#define HARNESS_FORMATS_MATRIX_FIND_H

#include "formats/matrix/printed/number_scan.h"

/* A group is a row or a column; which of them is decided later. */
typedef struct matrix_shape {
    int groups, length;
} matrix_shape;

typedef enum matrix_layout {
    LAYOUT_SEQUENCE,     /* the entries follow each other, in groups or not */
    LAYOUT_COLUMN_PARTS, /* rows, cut into parts under "Columns 1 through 3" */
    LAYOUT_ONE_INDEX,    /* each entry has a label, such as [14] */
    LAYOUT_TWO_INDICES   /* such as M43, [3][2] or the z of the fourth vector */
} matrix_layout;

typedef struct matrix_candidate {
    matrix_shape shape;
    matrix_layout layout;
    size_t at[16];      /* in the scan's numbers, group after group */
    size_t first, last; /* the least and the greatest of those */
    label group_label;  /* of the first group, if all of them have one */
    bool enclosed;      /* one pair of brackets or tags holds these numbers and no others */
} matrix_candidate;

typedef struct matrix_search {
    const char *plain;
    number_scan scan;
    matrix_shape shape; /* being looked for */
    bool *taken;        /* for each number */
    matrix_candidate *found;
    size_t count, capacity;
} matrix_search;

static inline int entry_count(const matrix_candidate *c) {
    return c->shape.groups * c->shape.length;
}

static inline const printed_number *number_of(const matrix_search *s, const matrix_candidate *c,
                                              int i) {
    return &s->scan.numbers[c->at[i]];
}

/* Finds 4x4 matrices or, if `smaller`, those of 3x4 and 3x3. `found` is in the text's order. */
matrix_search find_matrices(const char *plain, char point, bool smaller);
void matrix_search_free(matrix_search *s);

/* How many numbers from `first` on are free, and have none of `breaks` between them. */
size_t number_run_length(const matrix_search *s, size_t first, unsigned breaks, size_t most);

/* The gaps that every boundary between groups has, and that no gap within a group has. */
unsigned group_marks(const matrix_search *s, const matrix_candidate *c);

/* For the finders. Adds `c` to what was found, and takes its numbers and those among them. */
void add_candidate(matrix_search *s, matrix_candidate c);
/* The same for entries without labels, unless they may mean something else. */
void accept_sequence(matrix_search *s, matrix_candidate c);
void find_lines(matrix_search *s);
void find_labelled_entries(matrix_search *s);
void find_column_parts(matrix_search *s);

#endif
