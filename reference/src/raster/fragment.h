/* A fragment with bounds, and what the depth test (depth_test.c) makes of it. */
#ifndef FRUSTA_RASTER_FRAGMENT_H
#define FRUSTA_RASTER_FRAGMENT_H

#include "raster/image.h"

typedef struct fragment {
    uint32_t depth, lo, hi;   /* codes: nominal, and its bounds */
    frusta_interval probe[2]; /* set only if the scene has a probe of values */
} fragment;

static inline void widen_probe(frusta_interval probe[2], const fragment *values) {
    for (int i = 0; i < 2; i++) {
        probe[i].lo = min2(probe[i].lo, values->probe[i].lo);
        probe[i].hi = max2(probe[i].hi, values->probe[i].hi);
    }
}

/* A value along one row: clamp(a x + c, lo, hi) at the centre x of each pixel. */
typedef struct ramp {
    double a, c;
    frusta_interval limits;
} ramp;

static inline double ramp_at(const ramp *r, int x) {
    return clamp(r->a * (x + 0.5) + r->c, r->limits.lo, r->limits.hi);
}

/* The three ramps of a shape's depth along row y. */
typedef struct depth_ramps {
    ramp nominal, lo, hi;
} depth_ramps;

static inline depth_ramps depth_ramps_of(const raster_draw *draw, const shape *s, int y,
                                         double extra_slack) {
    const bounded_linear *depth = &s->value[VALUE_DEPTH];
    const double base = depth->value.b * (y + 0.5) + depth->value.c;
    const double slack = depth->slack.b * (y + 0.5) + depth->slack.c + extra_slack;
    depth_ramps ramps = {
        {depth->value.a, base + s->offset, draw->clamp},
        {depth->value.a - depth->slack.a, base - slack + s->offset_lo, draw->clamp_lo},
        {depth->value.a + depth->slack.a, base + slack + s->offset_hi, draw->clamp_hi}};
    /* An infinite slack makes this sum infinite or NaN. */
    if (!(ramps.hi.c - ramps.lo.c + ramps.hi.a - ramps.lo.a < INFINITY)) {
        ramps.lo = (ramp){0, -INFINITY, draw->clamp_lo};
        ramps.hi = (ramp){0, INFINITY, draw->clamp_hi};
    }
    return ramps;
}

/* `extra_slack` has one entry for each of the shape's values. */
fragment fragment_at(const raster_draw *draw, const shape *s, int x, int y,
                     const double extra_slack[VALUE_COUNT]);

/* What a shader may make of log2(1 + w) / log2(1 + far), before it is clamped. */
frusta_interval log_depth_bounds(frusta_interval w, double far, const rounding *round);

/* The depth test on the nominal image. */
void test_nominal(const raster_draw *draw, frusta_image *image, size_t at, uint32_t depth);

/* The depth test on every legal outcome of a pixel in row y, for a fragment that is surely made or
 * only may be. */
void test_outcomes(const raster_draw *draw, frusta_image *image, int y, size_t at,
                   const fragment *incoming, bool surely_made);

#endif
