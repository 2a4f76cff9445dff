/* The words and options that choose checks, shared by `run`, `list` and `repro`. */
#ifndef HARNESS_CLI_SELECTION_H
#define HARNESS_CLI_SELECTION_H

#include "cli/options/driver_options.h"
#include "cli/options/scene_options.h"
#include "run/plan.h"

// clang-format off
#define OPTION_SHARD {"--shard", "K/N", "only the Kth of N parts, counting from 1"}
// clang-format on

#define PATTERN_HELP                                                                               \
    "A PATTERN is an area (clip), a case (teapot/near_1_far_5) or a check's name; else a\n"        \
    "wildcard ('*_es_d16') or any part of a name. --path and --depth may be repeated, and\n"       \
    "default to all. Some cases are also drawn into other targets: multisampled, packed with a\n"  \
    "stencil, a texture or a window. Naming such a target draws every chosen scene into it."

/* Reads the driver's and the scenes' options too. The request points into `args` and `driver`. */
bool selection_read(const arguments *args, driver_options *driver, plan_request *out, error *err);

/* Prints the notes of glTF files, and returns an exit status. Call plan_free() whatever it is. */
int selection_plan(const plan_request *request, plan *out, error *err);

#endif
