/* The precision model as numbers. Every bound in the reference is built from these. */
#ifndef FRUSTA_NUMERIC_ROUNDING_H
#define FRUSTA_NUMERIC_ROUNDING_H

#include "numeric/depth.h"
#include "numeric/legal.h"

#include <float.h>
#include <math.h>

typedef struct rounding {
    double unit;       /* relative error of an add, a multiply or a conversion */
    double divide;     /* relative error of a divide */
    double flush;      /* absolute error of any operation: a denormal may become zero */
    double snap;       /* how far snapping may move a window coordinate, in pixels */
    double largest;    /* past this magnitude a value may overflow, and nothing is known of it */
    double depth_step; /* of the grid that window depth may be cut to; 0 if it is a float */
} rounding;

/* GL 4.6 section 2.3.4.1 and ES 3.0 section 2.1.1 promise this accuracy, up to this magnitude. */
#define ACCURACY_PROMISED 1e-5
#define LARGEST_PROMISED 0x1p32

/* Half an ulp of binary32, as a relative error: what rounding to nearest may cost. */
#define BINARY32_ROUNDING 0x1p-24

enum {
    SUBPIXEL_BITS_PROMISED = 4,
    SUBPIXEL_BITS_USUAL = 8,
    /* A term of a 4-term dot product passes through its multiply, and at most three adds. */
    DOT_ROUNDINGS = 4
};

/* `precision` may be NULL. */
static inline rounding rounding_of(const frusta_model *precision) {
    /* n roundings compound to (1 + u)^n - 1, a little over n u. This margin covers that up to
     * n = 100 at both precisions, and our own binary64 rounding, 2^-29 of binary32's. */
    const double compounding = 1 + 0x1p-10;
    const double glsl_divide = 2.5 * FLT_EPSILON; /* 2.5 ulp: GLSL 4.60 section 4.7.1 */
    const double binary32 = (may_round_either_way(precision) ? 2 : 1) * BINARY32_ROUNDING;
    const bool spec = is_spec_precision(precision);
    int bits =
        precision && precision->subpixel_bits > 0 ? precision->subpixel_bits : SUBPIXEL_BITS_USUAL;
    if (spec && bits > SUBPIXEL_BITS_PROMISED) {
        bits = SUBPIXEL_BITS_PROMISED;
    }
    return (rounding){
        .unit = (spec ? ACCURACY_PROMISED : binary32) * compounding,
        .divide = (spec ? ACCURACY_PROMISED : glsl_divide) * compounding,
        .flush = FLT_MIN,
        .snap = ldexp(1, -bits), /* a whole step: truncating is as legal as rounding */
        /* Without a version this may be a maths library, which has all of binary32. */
        .largest = spec && precision->api_version ? LARGEST_PROMISED : FLT_MAX,
    };
}

/* Relative error of a / b, which may be computed as a * (1 / b). */
static inline double quotient_rounding(const rounding *round) {
    return round->divide + round->unit;
}

/* For drawing into a buffer of this format. */
static inline rounding rounding_for_drawing(const frusta_model *precision,
                                            frusta_depth_format format) {
    rounding round = rounding_of(precision);
    if (is_spec_precision(precision)) {
        round.largest = LARGEST_PROMISED;
        /* GL 4.6 section 13.8.1 lets window depth be fixed point, unless the buffer is float. The
         * coarsest that is allowed for is the coarsest buffer's. */
        const frusta_depth_format grid =
            may_have_coarse_window_depth(precision) ? FRUSTA_D16 : format;
        round.depth_step = format == FRUSTA_D32F ? 0 : 1 / depth_scale(grid);
    }
    return round;
}

#endif
