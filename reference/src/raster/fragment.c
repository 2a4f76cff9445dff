/* The values of one fragment, for the cases that a span of plain depth does not cover. */
#include "raster/fragment.h"

static frusta_interval value_bounds(const shape *s, int value, int x, int y,
                                    const double extra_slack[VALUE_COUNT]) {
    const double nominal = linear_at(&s->value[value].value, x + 0.5, y + 0.5);
    const double slack = linear_at(&s->value[value].slack, x + 0.5, y + 0.5) + extra_slack[value];
    if (!isfinite(nominal + slack)) {
        return (frusta_interval){-INFINITY, INFINITY};
    }
    return (frusta_interval){nominal - slack, nominal + slack};
}

static frusta_interval widened(frusta_interval range, double relative) {
    return (frusta_interval){range.lo - relative * fabs(range.lo),
                             range.hi + relative * fabs(range.hi)};
}

/* log2(1 + w) from IEEE operations alone: libm's last bit differs between platforms, and goldens
 * must not. ln m = 2 atanh((m - 1) / (m + 1)), whose argument t is below 0.18 here. Its series can
 * stop at t^23, as t^24 is below 2^-59. */
static double log2_of_one_plus(double w) {
    if (!(w < DBL_MAX)) {
        return INFINITY;
    }
    int exponent;
    double mantissa = frexp(1 + w, &exponent);
    if (mantissa < M_SQRT1_2) {
        mantissa *= 2;
        exponent--;
    }
    const double t = exponent == 0 ? w / (2 + w) : (mantissa - 1) / (mantissa + 1);
    double series = 0;
    for (int odd = 23; odd > 0; odd -= 2) {
        series = series * t * t + 1.0 / odd;
    }
    return exponent + 2 * t * series * M_LOG2E;
}

/* GLSL 4.60 section 4.7.1: log2 is good to 3 ulp (6 units), or to 2^-21 (8 units) for arguments
 * from 0.5 to 2. Its argument comes from a divide and an add, and d log2(x) = log2(e) dx / x. */
static frusta_interval logarithm_bounds(frusta_interval w, const rounding *round) {
    const double absolute = 8 * round->unit + (round->divide + round->unit) * M_LOG2E;
    const frusta_interval exact = {log2_of_one_plus(w.lo), log2_of_one_plus(w.hi)};
    const frusta_interval rounded = widened(exact, 6 * round->unit);
    return (frusta_interval){max2(rounded.lo - absolute, 0), rounded.hi + absolute};
}

frusta_interval log_depth_bounds(frusta_interval w, double far, const rounding *round) {
    const frusta_interval above = logarithm_bounds(w, round);
    const frusta_interval below = logarithm_bounds((frusta_interval){far, far}, round);
    const frusta_interval quotient = widened(
        (frusta_interval){above.lo / below.hi, above.hi / below.lo}, quotient_rounding(round));
    /* Section 15.2.3 converts it as it would a window depth. */
    return (frusta_interval){quotient.lo - round->depth_step, quotient.hi + round->depth_step};
}

static void logarithmic_depth(const raster_draw *draw, double inverse_w, frusta_interval bounds,
                              double *nominal, frusta_interval *depth) {
    const double far = draw->pipe.draw->state.log_depth_far;
    /* A plane that is used outside its triangle may make 1 / w negative. The logarithm is then
     * negative or undefined (GLSL 4.60 section 8.2), so any depth may come of it. */
    const frusta_interval w = bounds.lo > 0 ? (frusta_interval){1 / bounds.hi, 1 / bounds.lo}
                                            : (frusta_interval){0, INFINITY};
    const frusta_interval quotient = log_depth_bounds(w, far, &draw->pipe.round);
    *nominal =
        clamp(log2_of_one_plus(inverse_w > 0 ? 1 / inverse_w : INFINITY) / log2_of_one_plus(far),
              draw->clamp.lo, draw->clamp.hi);
    depth->lo = clamp(quotient.lo, draw->clamp_lo.lo, draw->clamp_lo.hi);
    depth->hi = clamp(bound_or_infinity(quotient.hi), draw->clamp_hi.lo, draw->clamp_hi.hi);
}

/* GL 4.6 equation 14.9: the attribute over w, divided by 1 / w. */
static frusta_interval perspective_quotient(frusta_interval above, frusta_interval inverse_w,
                                            const rounding *round) {
    if (!(inverse_w.lo > 0)) {
        return (frusta_interval){-INFINITY, INFINITY};
    }
    const frusta_interval exact = {min2(above.lo / inverse_w.lo, above.lo / inverse_w.hi),
                                   max2(above.hi / inverse_w.lo, above.hi / inverse_w.hi)};
    return widened(exact, quotient_rounding(round));
}

/* Window depth may be fixed point already (GL 4.6 section 13.8.1), so a shader may see either
 * neighbouring code, turned back into a float by a reciprocal and a multiply. */
static frusta_interval as_window_depth(frusta_interval depth, double scale, const rounding *round) {
    if (scale == 0) {
        return depth;
    }
    const frusta_interval codes = {floor(depth.lo * scale), ceil(depth.hi * scale)};
    return widened((frusta_interval){codes.lo / scale, codes.hi / scale}, 2 * round->unit);
}

/* What the scene's probe may show, but for gl_FragCoord.w. */
static frusta_interval probe_bounds(const raster_draw *draw, const shape *s, int x, int y,
                                    const double extra_slack[VALUE_COUNT], const depth_ramps *ramps,
                                    frusta_interval inverse_w) {
    const rounding *round = &draw->pipe.round;
    if (s->value_count > VALUE_ATTRIBUTE_OVER_W) {
        return perspective_quotient(value_bounds(s, VALUE_ATTRIBUTE_OVER_W, x, y, extra_slack),
                                    inverse_w, round);
    }
    /* gl_FragCoord.z may be read before it is clamped. */
    const frusta_interval depth = {
        min2(ramp_at(&ramps->lo, x), ramps->lo.a * (x + 0.5) + ramps->lo.c),
        max2(ramp_at(&ramps->hi, x), ramps->hi.a * (x + 0.5) + ramps->hi.c)};
    return as_window_depth(depth, draw->depth_scale, round);
}

fragment fragment_at(const raster_draw *draw, const shape *s, int x, int y,
                     const double extra_slack[VALUE_COUNT]) {
    const depth_ramps ramps = depth_ramps_of(draw, s, y, extra_slack[VALUE_DEPTH]);
    double nominal = ramp_at(&ramps.nominal, x);
    frusta_interval depth = {ramp_at(&ramps.lo, x), ramp_at(&ramps.hi, x)};
    fragment made = {0};
    if (s->value_count > VALUE_INVERSE_W) {
        /* gl_FragCoord.w may be 1 / (1 / this), which is two divides. */
        const frusta_interval inverse_w = widened(
            value_bounds(s, VALUE_INVERSE_W, x, y, extra_slack), 2 * draw->pipe.round.divide);
        made.probe[0] = probe_bounds(draw, s, x, y, extra_slack, &ramps, inverse_w);
        made.probe[1] = inverse_w;
        if (draw->pipe.draw->state.log_depth_far > 0) {
            logarithmic_depth(draw, linear_at(&s->value[VALUE_INVERSE_W].value, x + 0.5, y + 0.5),
                              inverse_w, &nominal, &depth);
        }
    }
    made.depth = nominal_code(nominal, draw->depth_scale);
    made.lo = lowest_code(depth.lo, draw->depth_scale);
    made.hi = highest_code(depth.hi, draw->depth_scale);
    return made;
}
