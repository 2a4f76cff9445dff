/* Common deviations, in words. backend/calibrate.c measures them, and docs/drivers.md says who has
 * them. */
#ifndef HARNESS_SUITE_DEVIATIONS_H
#define HARNESS_SUITE_DEVIATIONS_H

#include "base/json.h"

#include <frusta/scene.h>

typedef struct deviation {
    frusta_deviation flag;
    const char *name; /* stable */
    const char *summary;
    const char *clause; /* that forbids it */
    const char *scene;  /* the built-in case that shows it most simply */
} deviation;

/* Ends with {0}. */
extern const deviation deviations[];

/* Adds the one of this name to the set. */
bool deviation_add(const char *name, uint32_t *set, error *err);
/* A new list of the names. */
json_t *deviation_names(uint32_t set);

/* The set of those that could change this scene's image. */
uint32_t deviations_that_could_show(const frusta_scene *scene, frusta_depth_format format);

#endif
