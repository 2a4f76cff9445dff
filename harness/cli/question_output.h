/* What the one-line questions share in reading a user's answer and in printing. */
#ifndef HARNESS_CLI_QUESTION_OUTPUT_H
#define HARNESS_CLI_QUESTION_OUTPUT_H

#include "cli/options/camera_options.h"

// clang-format off
#define ANSWER_OPTIONS(what) \
    {"--answer", "NUMBERS|FILE|-", "judge your own answer: " what}, \
    OPTION_PRECISION, \
    {"--json", NULL, "print JSON, with every digit"}
// clang-format on

/* The text of --answer, or of the file that it names. The caller frees it; NULL on failure. */
char *read_answer_text(const arguments *args, error *err);
/* Names the place of a problem in that text. Returns false. */
bool fail_in_answer(const arguments *args, error *err);

/* A cause that is more than a description of the numbers. */
bool names_a_mistake(const frusta_matrix_diagnosis *diagnosis);

/* Nine digits, without what is far below the radius. Returns `buffer`. */
const char *format_bounded(double value, double radius, char buffer[32]);

/* Prints the table or the JSON, with the verdict, the notes and the warnings, and returns the exit
 * status. `diagnosis` is NULL if no answer was given. Releases `table` and `root`. */
int finish_question(const arguments *args, const given_camera *given,
                    const frusta_matrix_diagnosis *diagnosis, text *table, json_t *root,
                    error *err);

#endif
