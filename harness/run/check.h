/* Running one check on an open driver, in a worker process. */
#ifndef HARNESS_RUN_CHECK_H
#define HARNESS_RUN_CHECK_H

#include "judge/judge.h"
#include "run/plan.h"

/* The caller sets the first three members, and zeroes the rest. */
typedef struct check_context {
    const plan *chosen;
    frusta_precision precision;
    int threads; /* for the reference's image of a user's scene */

    /* What the checks of one subject share. */
    const subject *current;
    const frusta_scene *scene;
    scene_file storage;
    reference_cache cache;
    bool golden_is_good[DEPTH_FORMAT_COUNT];
} check_context;

void check_context_free(check_context *self);

/* `pictures` is the prefix for a wrong image's pictures, or NULL. Returns false if the check's own
 * data cannot be read, or there is no memory for it. */
bool run_check(check_context *self, backend *driver, const planned_check *check,
               const char *pictures, finding *out, error *err);

#endif
