/* Running the matrix vectors through a maths library's adapter. */
#ifndef HARNESS_TOOLS_LIBRARY_LIBRARY_H
#define HARNESS_TOOLS_LIBRARY_LIBRARY_H

#include "tools/library/library_function.h"

/* From the mildest to the gravest. A function gets the gravest of its vectors'. */
typedef enum library_verdict {
    LIBRARY_UNCHECKED = 0,
    LIBRARY_PASS,
    LIBRARY_LOSES_PRECISION, /* outside the bounds, but within OpenGL's 1 part in 10^5 */
    LIBRARY_FAILS_ON_EXTREMES,
    LIBRARY_REFUSES, /* it answered an everyday vector with an error */
    LIBRARY_WRONG_FORMULA,
    LIBRARY_GARBAGE,
    LIBRARY_HANG,
    LIBRARY_CRASH
} library_verdict;

typedef struct library_failure {
    library_verdict verdict;
    const matrix_vector *vector;
    json_t *request;
    text call; /* the transform that was asked for, if it was one */
    vector_result expected;
    double observed[16];
    bool answered;                     /* `observed` is set */
    frusta_matrix_diagnosis diagnosis; /* without an answer, just the text */
} library_failure;

typedef struct function_report {
    library_function function;
    library_verdict verdict;
    size_t passed, failed, not_run; /* the last: undecided, or left after the adapter broke down */
    library_failure *failures;      /* `failed` of them */
} function_report;

typedef struct library_report {
    json_t *declaration;
    function_report *functions;
    size_t function_count;
    size_t vector_count, vectors_used; /* all that there are; those that some function took */
} library_report;

typedef struct library_options {
    const char *const *command; /* ends with NULL */
    double timeout;             /* seconds, for each answer */
    frusta_model precision_model;
} library_options;

/* Fails only if the adapter does not start and declare itself. The report borrows from `vectors`,
 * and is to be freed whatever the result. */
bool check_library(const vector_set *vectors, const library_options *options, library_report *out,
                   error *err);
void library_report_free(library_report *report);

/* The gravest of its functions'. */
library_verdict library_report_verdict(const library_report *report);
void library_report_to_text(const library_report *report, text *out);
json_t *library_report_to_json(const library_report *report);

#endif
