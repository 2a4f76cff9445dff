/* Carrying out one check. This is all that a worker process does, and only workers load a driver.
 */
#ifndef HARNESS_RUN_PERFORM_H
#define HARNESS_RUN_PERFORM_H

#include "judge/judge.h"
#include "results/records.h"
#include "run/plan.h"

/* The caller sets the first five members, and zeroes the rest. */
typedef struct performer {
    const plan *chosen;
    backend_options backend;
    frusta_precision precision;
    const path_record *paths; /* what is known of each; may be NULL */
    int threads;              /* for the reference's image of a user's scene */

    backend *driver;
    /* What the checks of one subject share. */
    const subject *current;
    scene_file scene;
    bool scene_is_loaded;
    reference_cache cache;
    bool golden_is_good[DEPTH_FORMAT_COUNT];
} performer;

/* Opens the driver, unless it is open. */
bool performer_open(performer *self, error *err);
void performer_close(performer *self);

/* Needs an open driver. `pictures` is the prefix for a wrong image's pictures, or NULL. Returns
 * false if the check's own data cannot be read, or there is no memory for it. */
bool perform_check(performer *self, const planned_check *check, const char *pictures, finding *out,
                   error *err);

#endif
