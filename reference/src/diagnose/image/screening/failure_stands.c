/* Showing from a few pixels that a failure stands under another precision model. */
#include "compare/known.h"
#include "compare/legal_pixel.h"
#include "diagnose/image/screening/beam.h"

#include <frusta/diagnose.h>

enum {
    MOST_LOOKED_AT = 1 << 14,
    MOST_DRAWN = 24
};

/* Fibonacci hashing spreads any number of the first pixels evenly. */
static size_t scattered_pixel(size_t index, size_t pixels) {
    const uint32_t share = (uint32_t)index * 2654435769U;
    return (size_t)((uint64_t)share * pixels >> 32);
}

static bool some_pixel_fails(scene_extents *extents, const frusta_render_desc *desc,
                             const frusta_image *reference, const frusta_observation *observed,
                             frusta_image *alone) {
    const size_t width = (size_t)frusta_image_width(reference);
    const size_t pixels = width * (size_t)frusta_image_height(reference);
    for (size_t i = 0, drawn = 0; i < MOST_LOOKED_AT && i < pixels && drawn < MOST_DRAWN; i++) {
        const size_t pixel = scattered_pixel(i, pixels);
        const int x = (int)(pixel % width), y = (int)(pixel / width);
        if (is_legal_pixel(reference, x, y, observed, pixel)) {
            continue;
        }
        drawn++;
        excerpt *part = take_excerpt(extents, x, y, SIZE_MAX);
        if (part && render_one_pixel(part, desc, alone) == FRUSTA_OK &&
            !is_legal_pixel(alone, 0, 0, observed, pixel)) {
            return true;
        }
    }
    return false;
}

bool frusta_failure_stands(const frusta_scene *scene, const frusta_render_desc *desc,
                           const frusta_image *reference, const frusta_observation *observed) {
    if (frusta_scene_validate(scene, NULL, 0) != FRUSTA_OK || !is_known_render_desc(desc) ||
        frusta_image_width(reference) != scene->width ||
        frusta_image_height(reference) != scene->height || !observed->depth ||
        SETS_RESERVED(observed)) {
        return false;
    }
    const hypothesis as_given = {.scene = *scene,
                                 .precision = desc ? desc->model : (frusta_model){0}};
    scene_extents *extents = measure_extents(scene, &as_given.precision);
    frusta_image *alone = frusta_image_create();
    const bool stands = extents && alone && aim_at(extents, &as_given) &&
                        some_pixel_fails(extents, desc, reference, observed, alone);
    frusta_image_destroy(alone);
    free_extents(extents);
    return stands;
}
