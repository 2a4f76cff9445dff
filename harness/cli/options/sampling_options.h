/* The options that say how a resolved image is made from its samples. */
#ifndef HARNESS_CLI_SAMPLING_OPTIONS_H
#define HARNESS_CLI_SAMPLING_OPTIONS_H

#include "cli/command.h"

#include <frusta/sampling.h>

// clang-format off
#define OPTION_SAMPLE_POSITIONS {"--sample-positions", "WHERE", "hold it to bottom-up, top-down, or X,Y,X,Y,... from 0 to 1"}
// clang-format on

/* By frusta_layout. */
extern const char *const layout_names[];

/* Reads --resolve and --sample-positions. `samples` is 0 without multisampling. */
bool sampling_options_read(const arguments *args, int samples, frusta_sampling *out, error *err);

#endif
