/* The numbers in a piece of text, and what lies between them. */
#ifndef HARNESS_FORMATS_MATRIX_NUMBER_SCAN_H
#define HARNESS_FORMATS_MATRIX_NUMBER_SCAN_H

#include "formats/matrix/printed/label.h"

/* What can come between a number and the one before it. */
enum {
    GAP_WORD = 1, /* anything that cannot be part of a list of numbers */
    GAP_LINE = 2,
    GAP_BRACKET = 4,
    GAP_BAR = 8, /* | or a box-drawing character */
    GAP_QUOTE = 16,
    GAP_SEMICOLON = 32,
    GAP_TAB = 64,
    GAP_DASH = 128, /* "- " at the start of a line: an item of a list, or a minus sign set apart */
    GAP_SUBLIST = 256,   /* "- - ", which starts a list within a list in YAML */
    GAP_BARE_COMMA = 512 /* a comma with a digit on each side, which may be a decimal one */
};

typedef struct printed_number {
    double value;
    size_t start, end; /* in the text */
    int line;          /* from 1 */
    unsigned gap;      /* before it */
    size_t gap_depth;  /* the fewest brackets that are open anywhere in the gap */
    label_path labels; /* in the gap; each is also a GAP_WORD */
    int digits;        /* significant ones, trailing zeros included */
    int place;         /* of the last digit: -3 for 1.250 */
    bool has_point, has_exponent, has_sign;
    bool exact; /* hexadecimal, or not finite */
} printed_number;

/* The numbers between a bracket and its partner. */
typedef struct number_bracket {
    size_t first, count;
    size_t start; /* of the opening bracket in the text */
    bool closed;
} number_bracket;

typedef struct number_scan {
    printed_number *numbers;
    size_t count;
    number_bracket *brackets; /* in the order that they open */
    size_t bracket_count;
} number_scan;

/* `point` is '.' or ','. Digits within words, labels, times and dates are not numbers. */
number_scan scan_numbers(const char *plain, char point);
void number_scan_free(number_scan *scan);

#endif
