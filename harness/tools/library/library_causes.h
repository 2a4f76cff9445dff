/* Diagnosis across a library: the causes of each function, and the functions of each cause. */
#ifndef HARNESS_TOOLS_LIBRARY_LIBRARY_CAUSES_H
#define HARNESS_TOOLS_LIBRARY_LIBRARY_CAUSES_H

#include "tools/library/library.h"

enum {
    MOST_FUNCTION_CAUSES = 1 + FRUSTA_MAX_FURTHER_CAUSES
};

/* What the fitted values of most failures have in common. */
typedef enum value_pattern {
    VALUES_NONE = 0, /* most have none */
    VALUES_SCALED,   /* they are `amount` times the intended ones */
    VALUES_OFFSET,   /* they are `amount` more */
    VALUES_FIXED,    /* they are `amount` */
    VALUES_VARY
} value_pattern;

typedef struct function_cause {
    const function_report *function;
    /* Those that fit enough of its failures, the commonest first; then NULLs. */
    const char *causes[MOST_FUNCTION_CAUSES];
    size_t count; /* the failures that the first fits */
    value_pattern pattern;
    double amount;
    const library_failure *clearest;
    /* Functions with one first cause are a group, and one without a cause is a group by itself. The
     * first of a group has its size, and the rest have 0. */
    size_t group_size, group_failures;
} function_cause;

typedef struct library_causes {
    /* Those that fail, group by group. The cause that explains the most failures is first. */
    function_cause *functions;
    size_t count, failures;
} library_causes;

/* For a function that failed. */
function_cause cause_of_function(const function_report *function);
/* The caller frees `functions`. */
library_causes find_library_causes(const library_report *report);

#endif
