#include "raster/offset.h"

/* For floating-point depth r = 2^(e - 23), where 2^e <= depth < 2^(e + 1). */
static double float_unit(double depth) {
    if (!(depth >= FLT_MIN)) {
        return 0;
    }
    int exponent;
    frexp(min2(depth, FLT_MAX), &exponent); /* which gives e + 1 */
    return ldexp(1, exponent - FLT_MANT_DIG);
}

frusta_interval offset_unit_bounds(const frusta_model *precision, double depth_scale,
                                   frusta_interval largest) {
    if (depth_scale == 0) {
        /* A unit that is itself a denormal may be flushed, or raised to the least normal. */
        const double least = float_unit(largest.lo);
        const double times = precision->deviations & FRUSTA_DEVIATION_FLOAT_OFFSET_DOUBLED ? 2 : 1;
        return (frusta_interval){least < FLT_MIN ? 0 : times * least,
                                 times * max2(float_unit(largest.hi), FLT_MIN)};
    }
    const double code = 1 / depth_scale;
    const double measured = precision->offset_unit;
    if (measured <= 0) { /* from 2^-bits, which is just under one code, to two codes */
        return (frusta_interval){1 / (depth_scale + 1), 2 * code};
    }
    const double doubt = precision->offset_unit_error;
    return (frusta_interval){(measured - doubt) * code, (measured + doubt) * code};
}

static frusta_interval scaled(frusta_interval range, double by) {
    if (by == 0) {
        return (frusta_interval){0, 0};
    }
    return by > 0 ? (frusta_interval){range.lo * by, range.hi * by}
                  : (frusta_interval){range.hi * by, range.lo * by};
}

static double limited(double offset, double limit) {
    if (limit == 0) {
        return offset;
    }
    return limit > 0 ? min2(offset, limit) : max2(offset, limit);
}

void offset_setup(const raster_draw *draw, const depth_extent *depths, shape *polygon_shape) {
    const frusta_state *state = &draw->pipe.draw->state;
    const linear *plane = &polygon_shape->value[VALUE_DEPTH].value;
    /* m is the length of the gradient, or its larger component. */
    const frusta_interval slope = {max2(fabs(plane->a), fabs(plane->b)),
                                   sqrt(plane->a * plane->a + plane->b * plane->b)};
    const double nominal_unit =
        draw->depth_scale != 0 ? 1 / draw->depth_scale : float_unit(depths->nominal_largest);
    polygon_shape->offset = limited(
        state->offset_factor * slope.lo + state->offset_units * nominal_unit, state->offset_clamp);

    const frusta_interval sloped = scaled(slope, state->offset_factor);
    const frusta_interval r =
        offset_unit_bounds(&draw->pipe.precision, draw->depth_scale, depths->largest);
    const frusta_interval constant = scaled(r, state->offset_units);
    const double unit = draw->pipe.round.unit;
    const double terms = magnitude_of(sloped) + magnitude_of(constant);
    const double rounded = OFFSET_ROUNDINGS * unit * terms;
    const double lo = limited(sloped.lo + constant.lo - rounded, state->offset_clamp);
    const double hi = limited(sloped.hi + constant.hi + rounded, state->offset_clamp);
    const double added =
        unit * (depths->largest.hi + OFFSET_USE_ROUNDINGS * max2(fabs(lo), fabs(hi)));
    polygon_shape->offset_lo = lo - added;
    polygon_shape->offset_hi = hi + added;

    /* Clamping at the vertices tilts the plane by as much as a vertex was outside [0, 1]. Only
     * without depth clipping can one be outside before the offset. */
    if (may_clamp_offset_at_vertices(&draw->pipe.precision)) {
        const frusta_interval range =
            !frusta_state_clips_depth(state)
                ? depths->range
                : (frusta_interval){max2(depths->range.lo, 0), min2(depths->range.hi, 1)};
        polygon_shape->offset_lo -= max2(range.hi + hi - 1, 0);
        polygon_shape->offset_hi += max2(-(range.lo + lo), 0);
    }
}
