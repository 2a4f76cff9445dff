/* The grids that depth lies on when it has fewer bits than its format. */
#ifndef FRUSTA_DIAGNOSE_DEPTH_GRID_H
#define FRUSTA_DIAGNOSE_DEPTH_GRID_H

#include <frusta/readback.h>
#include <math.h>

#define FEWER_BITS_TEXT "depth has only %d bits of fixed point, though the format is %s"

enum {
    FEWEST_GRID_BITS = 4,
    /* So many subpixel bits add next to nothing to the bounds. */
    NO_FURTHER_SNAPPING = 16
};

typedef enum grid_kind {
    GRID_OF_NARROWER_FORMAT = 0,
    GRID_OF_CLEARED_BITS,
    GRID_KINDS
} grid_kind;

static inline double grid_step(frusta_depth_format format, int bits, grid_kind kind) {
    const double full = format == FRUSTA_D32F ? 1 : 1 + frusta_depth_decode(format, 1);
    return kind == GRID_OF_CLEARED_BITS ? ldexp(full, -bits) : 1 / (ldexp(1, bits) - 1);
}

/* The codes are on the grid if this holds an integer. Converting to the format may have gone to
 * either neighbouring code. */
static inline frusta_interval in_grid_steps(frusta_depth_format format, frusta_code_range codes,
                                            double step) {
    return (frusta_interval){frusta_depth_decode(format, codes.lo ? codes.lo - 1 : 0) / step,
                             frusta_depth_decode(format, codes.hi + 1) / step};
}

#endif
