/* The options of `frusta run`, turned into its settings. */
#ifndef HARNESS_CLI_RUN_SETTINGS_H
#define HARNESS_CLI_RUN_SETTINGS_H

#include "cli/options/driver_options.h"
#include "run/runner.h"

/* Those of --known-faults, else the suite's. */
bool known_faults_from_options(const arguments *args, known_faults *out, error *err);

/* Reads the baseline, the skip lists and the known faults too. Call run_settings_free() whatever
 * the result. */
bool run_settings_read(const arguments *args, const driver_options *driver, run_settings *out,
                       error *err);
void run_settings_free(run_settings *settings);

/* Adds `frusta run`, after the variables of the environment that chose the driver. */
void add_command_head(text *out, const arguments *args);

/* The command line as a shell would read it. The caller frees it. */
char *run_command_line(const arguments *args, const option *options);

#endif
