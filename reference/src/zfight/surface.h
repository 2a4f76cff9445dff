/* The depths that one surface of a setup may be drawn with, whichever way the camera faces. */
#ifndef FRUSTA_ZFIGHT_SURFACE_H
#define FRUSTA_ZFIGHT_SURFACE_H

#include "vertex/pipeline.h"
#include "zfight/setup.h"

/* It points into itself: do not copy it. */
typedef struct zfight_camera {
    frusta_zfight_setup setup;
    frusta_draw draw;
    pipeline pipe;
} zfight_camera;

frusta_status zfight_camera_prepare(zfight_camera *view, const frusta_zfight_setup *setup);

enum {
    DOWNHILL,
    UPHILL,
    SURFACE_ENDS
};

typedef struct surface_bounds {
    frusta_interval depth[SURFACE_ENDS]; /* window depth, before it is stored */
    bool near_clipped, far_clipped;      /* possibly */
    bool shapeless;                      /* then `depth` means nothing */
} surface_bounds;

surface_bounds zfight_bound_surface(const zfight_camera *view, double at, bool with_offset);

#endif
