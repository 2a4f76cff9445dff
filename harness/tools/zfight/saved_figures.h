/* The named figures that `zfight --save-baseline` keeps. For each of them, less is better. */
#ifndef HARNESS_TOOLS_ZFIGHT_SAVED_FIGURES_H
#define HARNESS_TOOLS_ZFIGHT_SAVED_FIGURES_H

#include "base/error.h"

#include <jansson.h>
#include <stdio.h>

/* Figures are a JSON object of numbers, with "inf" where no gap held. */
void add_figure(json_t *figures, double value, const char *name, ...)
    __attribute__((format(printf, 3, 4)));

/* `driver` is kept for the reader, and may be NULL. */
bool saved_figures_write(const char *path, json_t *figures, const char *driver, error *err);
/* Returns the figures, or NULL. */
json_t *saved_figures_read(const char *path, error *err);

/* {"margin", "compared", "worse": [{"name", "baseline", "now"}]}. `margin` is a percentage of the
 * saved value. A figure that is no longer measured counts as worse, with a null "now". */
json_t *compare_figures(json_t *saved, const json_t *figures, double margin);
void print_figure_comparison(FILE *stream, const json_t *comparison);

#endif
