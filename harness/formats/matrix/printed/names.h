/* The names of types, calls and members that tell the order of the numbers that follow them. */
#ifndef HARNESS_FORMATS_MATRIX_NAMES_H
#define HARNESS_FORMATS_MATRIX_NAMES_H

#include <frusta/matrix.h>

#include <stdbool.h>

enum {
    NAME_FLAT = 1,     /* it says something only of a flat list */
    NAME_GROUPED = 2,  /* only of groups */
    NAME_ADJACENT = 4, /* only straight before the numbers or their bracket, as in "rows = {" */
    NAME_DECLARES = 8, /* a type, which says nothing of a table in square brackets that it heads */
    NAME_SHARED = 16,  /* libraries of either order use it, so this is only the likelier */
    NAME_ROW_VECTORS = 32,      /* what it labels as rows are columns here */
    NAME_DROPS_ONLY_ZEROS = 64, /* its numbers are source code, or are printed in full */
    NAME_ORIGIN_LAST = 128      /* of 12 numbers, the last three are the fourth column */
};

typedef struct printer_name {
    const char *words; /* with spaces between them; one that ends in * is a prefix */
    const char *form;  /* NULL if the layout describes it better */
    frusta_order order;
    unsigned traits;
} printer_name;

/* The most telling name in `heading`, or NULL. */
const printer_name *find_printer_name(const char *heading, bool flat);

#endif
