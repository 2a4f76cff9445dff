#include "diagnose/image/allowance.h"

#include "raster/image.h"

#include <math.h>

/* Resolving makes a pass over all the samples too. */
static double samples_of(const frusta_render_desc *desc) {
    const frusta_multisample *multisample = desc->multisample;
    return multisample ? multisample->samples * (multisample->resolve ? 2 : 1) : 1;
}

double work_of_drawing(const frusta_scene *scene, const frusta_render_desc *desc) {
    double work = WORK_TO_DRAW_PIXEL * samples_of(desc) * scene->width * scene->height;
    for (size_t i = 0; i < scene->draw_count; i++) {
        work += WORK_TO_PREPARE_DRAW +
                WORK_TO_DRAW_PRIMITIVE * (double)frusta_draw_primitive_count(&scene->draws[i]);
    }
    return work;
}

double work_of_doubt(const frusta_image *drawn) {
    size_t outcomes = 0;
    for (int tile = 0; tile * TILE_ROWS < drawn->height; tile++) {
        outcomes += drawn->pool[tile].used;
    }
    return WORK_TO_LIST_OUTCOME * (double)outcomes;
}

/* 0.6 seconds' worth, or about four passing checks. That leaves room for what has been begun, and
 * for the pictures, within a second or ten checks. A check also reads the image, into new memory.
 * Where the sampling is in doubt, it draws every sample in two layouts. */
allowance allowance_for(const frusta_scene *scene, const frusta_render_desc *desc,
                        const frusta_sampling *sampling) {
    const double pixels = (double)scene->width * scene->height;
    const double checks = 5 * 60 * pixels + 3 * work_of_drawing(scene, &(frusta_render_desc){0});
    const int readings = sampling && sampling->samples > 1 ? 2 * sampling->samples : 1;
    allowance made = {.left = fmax(6e8, checks * readings),
                      .image = work_of_drawing(scene, desc) +
                               (WORK_TO_COMPARE_PIXEL + WORK_TO_READ_PIXEL) * pixels};
    made.is_tight = must_economise(&made);
    return made;
}

bool is_ample(const allowance *self) {
    return can_afford(self, 100);
}

bool must_economise(const allowance *self) {
    return !can_afford(self, 24);
}

bool is_overdrawn(const allowance *self) {
    return !can_afford(self, -3);
}
