/* Printing to a terminal. Text goes through print_plain(), since some of it is users' own. */
#ifndef HARNESS_REPORT_PRINT_H
#define HARNESS_REPORT_PRINT_H

#include "base/text.h"

#include <jansson.h>

void print_formatted(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Leaves the text empty. */
void print_and_free(FILE *stream, text *words);
/* Prints to standard output, and releases the value. */
bool print_json(json_t *value, error *err);

/* A line on standard error that is written over, if that is a terminal. Zero is not shown. */
typedef struct progress_line {
    bool shown;
    double time;
} progress_line;

/* Does nothing if the line was written a moment ago. */
void progress_show(progress_line *line, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Takes the line away, so that something else can be printed. */
void progress_clear(progress_line *line);

#endif
