/* What the two forms of `frusta zfight` share: the question about a camera, and the scene. */
#ifndef HARNESS_CLI_ZFIGHT_INVOCATION_H
#define HARNESS_CLI_ZFIGHT_INVOCATION_H

#include "cli/options/driver_options.h"

#include <jansson.h>

/* What both forms of the command are given, and what they gather. */
typedef struct invocation {
    const arguments *args;
    driver_options options;
    driver_choice driver;
    run_record found; /* of that driver; empty if there is none */
    bool as_json, driver_broke;
    double margin;
    json_t *saved, *figures, *report;
} invocation;

/* Takes `svg`. */
bool zfight_save_plot(const arguments *args, char *svg, error *err);
const char *zfight_renderer(const invocation *run);
void zfight_report_driver(const invocation *run, const frusta_model *precision_model);
int zfight_status_of_undrawn(draw_result result);
bool zfight_read_percentage(const arguments *args, const char *name, double *value, error *err);

int zfight_run_scene(invocation *run, error *err);

#endif
