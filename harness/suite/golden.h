/* A built-in scene's golden: NAME.json and NAME.png under golden/scenes. docs/goldens.md gives the
 * format, and suite.h declares the check that `run` makes. */
#ifndef HARNESS_SUITE_GOLDEN_H
#define HARNESS_SUITE_GOLDEN_H

#include "os/paths.h"
#include "suite/suite.h"

/* golden_check, in every depth format. */
bool golden_verify(const suite *cases, const suite_entry *entry, const frusta_scene *scene,
                   error *err);

/* Writes the files whose values are not the reference's, and sets *changed if there was one. */
bool golden_update(const suite *cases, const suite_entry *entry, const frusta_scene *scene,
                   bool *changed, error *err);

/* The paths of goldens that no scene has. */
path_list golden_orphans(const suite *cases);

#endif
