/* A camera as a product, before it is parted into a projection and a modelview. */
#ifndef HARNESS_CLI_CAMERA_FACTORS_H
#define HARNESS_CLI_CAMERA_FACTORS_H

#include "cli/options/camera_options.h"

#include <frusta/system.h>

enum {
    MOST_FACTORS = 3 * FRUSTA_MAX_STEPS /* as a scene may have */
};

typedef struct camera_factors {
    /* A printed matrix is a FRUSTA_MATRIX, with the convention of the words after it. */
    frusta_transform steps[MOST_FACTORS];
    double printing[MOST_FACTORS][16]; /* what printing may have rounded away */
    size_t count;
    const frusta_system *system; /* may be NULL */
    /* Of a scene; otherwise `height` is 0. */
    size_t projection_count;
    int height;
    frusta_rect viewport;
    frusta_state state;
} camera_factors;

/* Says in `notes` how files were read. */
bool camera_factors_read(const arguments *args, camera_factors *out, json_t *notes, error *err);

#endif
