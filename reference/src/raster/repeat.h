/* Invariance (GL 4.6 appendix A): the same geometry under the same transforms and state makes the
 * same fragments at the same depths, however wide the bounds on those depths are. */
#ifndef FRUSTA_RASTER_REPEAT_H
#define FRUSTA_RASTER_REPEAT_H

#include "raster/image.h"

typedef struct repetition {
    uint16_t takes_over; /* if not 0: wherever the draw with this id is visible, this one passes */
    bool never_passes;
} repetition;

repetition find_repetition(const frusta_scene *scene, size_t draw);

/* Gives the pixels of one draw to another, in the given rows. */
void take_over(frusta_image *image, int first_row, int last_row, uint16_t from, uint16_t to);

#endif
