/* The labels that say where in a matrix a number, or a group of numbers, belongs. */
#ifndef HARNESS_FORMATS_MATRIX_LABEL_H
#define HARNESS_FORMATS_MATRIX_LABEL_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

static inline bool is_one_of(char c, const char *set) {
    return c != '\0' && strchr(set, c) != NULL;
}

typedef enum label_kind {
    LABEL_NONE,
    LABEL_INDEX,     /* [3], "3": or 3: */
    LABEL_NUMBERED,  /* a name that ends in digits: m03, M41, _14, c2 */
    LABEL_COMPONENT, /* x, y, z or w, as 0 to 3 */
    LABEL_ROW,       /* row 2, Row2, rows[2], and the first index of (2, 1) */
    LABEL_COLUMN     /* col 2, columns.2, z_axis */
} label_kind;

typedef struct label {
    label_kind kind;
    int index;
    char letter; /* a component itself, or the last before the digits of a numbered name */
} label;

/* The last two labels before a number. In m[2].x = 1, `outer` is [2] and `inner` is x. */
typedef struct label_path {
    label outer, inner;
    bool direct; /* no bracket, word or line end parts `inner` from the number */
} label_path;

/* Adds the label at `at` to `path`, and returns its length. Returns 0 if none is there. */
size_t read_label(const char *at, label_path *path);

#endif
