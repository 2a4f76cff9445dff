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

/* GL 4.6 section 2.3.4.1 and ES 3.0 section 2.1.1 promise no greater magnitude. */
#define LARGEST_PROMISED 0x1p32

/* `model` may be NULL. */
static inline rounding rounding_of(const frusta_model *model) {
    /* n roundings compound to (1 + u)^n - 1, a little over n u. This margin covers that up to
     * n = 100 in both models, and the reference's own binary64 rounding, 2^-29 of binary32's. */
    const double compounding = 1 + 0x1p-10;
    const bool spec = model && model->precision == FRUSTA_PRECISION_SPEC;
    int bits = model && model->subpixel_bits > 0 ? model->subpixel_bits : 8;
    if (spec && bits > 4) {
        bits = 4;
    }
    return (rounding){
        .unit = (spec ? 1e-5 : 0x1p-24) * compounding,
        .divide = (spec ? 1e-5 : 2.5 * 0x1p-23) * compounding,
        .flush = FLT_MIN,
        .snap = ldexp(1, -bits), /* a whole step: truncating is as legal as rounding */
        /* A model without a version may be a maths library's, which has all of binary32. */
        .largest = spec && model->api_version ? LARGEST_PROMISED : FLT_MAX,
    };
}

/* For drawing into a buffer of this format. */
static inline rounding rounding_for_drawing(const frusta_model *model, frusta_depth_format format) {
    rounding round = rounding_of(model);
    if (model->precision == FRUSTA_PRECISION_SPEC) {
        round.largest = LARGEST_PROMISED;
        /* GL 4.6 section 13.8.1 lets window depth be fixed point, unless the buffer is float. The
         * coarsest that is allowed for is the coarsest buffer's. */
        const frusta_depth_format grid = may_have_coarse_window_depth(model) ? FRUSTA_D16 : format;
        round.depth_step = format == FRUSTA_D32F ? 0 : 1 / depth_scale(grid);
    }
    return round;
}

#endif
