/* What the parts of the z-fighting analysis share. Setups here have their defaults written out. */
#ifndef FRUSTA_ZFIGHT_SETUP_H
#define FRUSTA_ZFIGHT_SETUP_H

#include <frusta/zfight.h>

/* Where a projection keeps the entries that make depth from eye z:
 * clip z = m[Z_SCALE] z + m[Z_OFFSET], and clip w = m[W_SCALE] z + m[W_OFFSET]. */
enum {
    Z_SCALE = 10,
    W_SCALE = 11,
    Z_OFFSET = 14,
    W_OFFSET = 15
};

frusta_transform zfight_projection(const frusta_zfight_setup *setup);

/* The state that both surfaces are drawn in, less the polygon offset. */
frusta_state zfight_state(const frusta_zfight_setup *setup);

/* The eye-space z of a point at distance 1. */
double zfight_ahead(const frusta_zfight_setup *setup);

/* How many pixels from the centre of the image a surface's corners are. */
double zfight_corner_radius(const frusta_zfight_setup *setup);

/* The same from the view axis, in the scene's unit, for a corner at this distance. */
double zfight_corner_aside(const frusta_zfight_setup *setup, double distance);

/* The distance of the surface that crosses the view axis at `at`, seen `pixels` uphill of there. */
double zfight_distance_uphill(const frusta_zfight_setup *setup, double at, double pixels);

/* +1 if window depth grows with distance, else -1. */
double zfight_direction(const frusta_zfight_setup *setup);

#endif
