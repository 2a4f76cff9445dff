/* Pictures of depth for people to look at. Depth is stretched over the range that the image uses,
 * so that shapes show: the background is black, and the depth furthest from it is white. */
#ifndef HARNESS_FORMATS_DEPTH_PICTURE_H
#define HARNESS_FORMATS_DEPTH_PICTURE_H

#include "formats/depth/png.h"

#include <frusta/compare.h>

/* Codes, bottom row first. The background is where ids are zero or, without ids, where the code is
 * `background`. */
typedef struct depth_view {
    int width, height;
    frusta_depth_format format;
    const uint32_t *depth;
    const uint32_t *depth_hi; /* as in frusta_observation; may be NULL */
    const uint16_t *ids;      /* may be NULL */
    uint32_t background;
} depth_view;

depth_view nominal_view(const frusta_image *image);

/* 8-bit grey. */
bitmap depth_picture(const depth_view *view);

/* The colour of a fault in the difference picture, as 0xRRGGBB: for a legend. */
uint32_t fault_color(frusta_pixel_fault fault);

/* Saves three PNGs: expected and observed, on one grey scale, and then the wrong pixels in colour
 * over a dimmed expected picture. `faults` is what frusta_compare wrote. */
bool write_comparison_pictures(const char *const paths[3], const frusta_image *reference,
                               const frusta_observation *observed, const uint8_t *faults,
                               error *err);

#endif
