/* A limit on the work spent on pixels that decide nothing.
 *
 * Far from the origin, rounding may move every vertex of a mesh by hundreds of pixels, and scanning
 * all that each triangle may touch would take hours. So once a tile has spent enough on such
 * primitives, the rest are scanned only where they nominally lie, and one box, in which the draw
 * may show at any depth, stands for everywhere else that they may reach. */
#ifndef FRUSTA_RENDER_HAZE_H
#define FRUSTA_RENDER_HAZE_H

#include "raster/scan.h"

/* Of one tile. */
typedef struct haze {
    size_t spent;  /* doubtful fragments, of vague primitives that may collapse */
    pixel_box box; /* for the present draw */
} haze;

#define NO_HAZE ((pixel_box){FRUSTA_MAX_SIZE, FRUSTA_MAX_SIZE, -1, -1})

/* Whether a vertex may be pixels away from where it should be. */
static inline bool is_vague(const raster_draw *draw, const uint32_t vertex[3]) {
    bool vague = false;
    for (int i = 0; i < 3; i++) {
        const window_vertex *v = &draw->vertices[vertex[i]];
        vague |= v->radius[0] + v->radius[1] > 4;
    }
    return vague;
}

bool haze_has_set_in(const haze *mist, const scanner *scan);

/* Adds the primitive to the haze, and returns the part of the tile that it may nominally cover. */
pixel_box haze_absorb(haze *mist, const scanner *scan, const uint32_t vertex[3]);

/* Ends a draw. */
void haze_settle(haze *mist, const scanner *scan);

#endif
