/* Sweeps and variables: how one file stands for many scenes. docs/scenes.md gives the rules. */
#ifndef HARNESS_SUITE_SWEEP_H
#define HARNESS_SUITE_SWEEP_H

#include "base/error.h"

#include <jansson.h>

#define SWEEP_MAX_SCENES 4096

/* An object of plain scenes, each under the names of its variants joined by "_". A file without a
 * sweep gives one scene, under "". NULL on failure. */
json_t *sweep_expand(const json_t *root, error *err);

/* Whether `name` has only a-z, 0-9 and _. */
bool is_plain_name(const char *name);

#endif
