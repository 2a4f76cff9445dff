/* Searches for the distances, the near plane or the polygon offset that make a gap safe. Each walks
 * outward in small ratios and then bisects, keeping the safe end, so an answer is safe even where
 * the safe gap is not monotonic. */
#include "zfight/setup.h"

#include <float.h>
#include <math.h>

typedef struct question {
    frusta_zfight_setup setup;
    double at, gap;
} question;

typedef bool (*safety)(const question *asked, double value);

static bool gap_is_safe(const frusta_zfight_setup *setup, double at, double gap, bool whole) {
    frusta_zfight_prediction prediction;
    return frusta_zfight_predict(setup, at, &prediction) == FRUSTA_OK &&
           gap >= prediction.safe_gap && !(whole && prediction.near_clipped);
}

static bool safe_at_distance(const question *asked, double at) {
    return gap_is_safe(&asked->setup, at, asked->gap, false);
}

static bool safe_with_near(const question *asked, double z_near) {
    frusta_zfight_setup moved = asked->setup;
    moved.z_near = z_near;
    return gap_is_safe(&moved, asked->at, asked->gap, true);
}

static bool safe_with_units(const question *asked, double units) {
    frusta_zfight_setup offset = asked->setup;
    offset.offset_units = -zfight_direction(&offset) * units;
    return gap_is_safe(&offset, asked->at, asked->gap, false);
}

static double bisect(safety is_safe, const question *asked, double safe, double unsafe) {
    for (int i = 0; i < FLT_MANT_DIG; i++) {
        const double middle = (safe + unsafe) / 2;
        if (is_safe(asked, middle)) {
            safe = middle;
        } else {
            unsafe = middle;
        }
    }
    return safe;
}

/* The safe side of the first place on the way from `from` to `to` where safety changes. If it never
 * does, `to` or NAN. Perspective distances span many powers of ten, so are walked geometrically. */
static double first_boundary(safety is_safe, const question *asked, double from, double to) {
    const bool geometric = !asked->setup.orthographic, starts_safe = is_safe(asked, from);
    const int strides = 64;
    double previous = from;
    for (int i = 1; i <= strides; i++) {
        const double share = (double)i / strides;
        const double between =
            geometric ? from * pow(to / from, share) : from + (to - from) * share;
        const double value = i == strides ? to : between;
        if (is_safe(asked, value) != starts_safe) {
            return starts_safe ? bisect(is_safe, asked, previous, value)
                               : bisect(is_safe, asked, value, previous);
        }
        previous = value;
    }
    return starts_safe ? to : NAN;
}

static double first_safe(safety is_safe, const question *asked, double from, double to) {
    return is_safe(asked, from) ? from : first_boundary(is_safe, asked, from, to);
}

frusta_status frusta_zfight_reach(const frusta_zfight_setup *setup, double at, double gap,
                                  frusta_interval *distances) {
    if (frusta_zfight_problem(setup, at) || !(gap >= 0)) {
        return FRUSTA_ERROR_INVALID;
    }
    const question asked = {*setup, at, gap};
    const double end = fmin(setup->z_far, FLT_MAX);
    const bool safe_here = safe_at_distance(&asked, at);
    const double furthest = safe_here ? first_boundary(safe_at_distance, &asked, at, end)
                                      : first_safe(safe_at_distance, &asked, end, setup->z_near);
    const double nearest =
        isnan(furthest)
            ? NAN
            : first_boundary(safe_at_distance, &asked, safe_here ? at : furthest, setup->z_near);
    *distances = (frusta_interval){nearest, furthest};
    return FRUSTA_OK;
}

frusta_status frusta_zfight_near_needed(const frusta_zfight_setup *setup, double at, double gap,
                                        double *z_near) {
    if (frusta_zfight_problem(setup, at) || !(gap >= 0)) {
        return FRUSTA_ERROR_INVALID;
    }
    const question asked = {*setup, at, gap};
    *z_near = first_safe(safe_with_near, &asked, setup->z_near, at);
    return FRUSTA_OK;
}

frusta_status frusta_zfight_offset_needed(const frusta_zfight_setup *setup, double at, double gap,
                                          double *factor, double *units) {
    if (frusta_zfight_problem(setup, at) || !(gap >= 0)) {
        return FRUSTA_ERROR_INVALID;
    }
    /* A factor of one is a pixel's worth of slope, far more than snapping can cost. The units make
     * up the rest; there are no more than 2^24 of them in the whole depth range. */
    question asked = {frusta_zfight_with_defaults(setup), at, gap};
    const double toward_camera = -zfight_direction(&asked.setup), most = 0x1p24;
    asked.setup.offset_factor = toward_camera;
    double enough = 1;
    while (enough <= most && !safe_with_units(&asked, enough)) {
        enough *= 2;
    }
    if (enough > most) {
        *factor = *units = NAN;
        return FRUSTA_OK;
    }
    *factor = toward_camera;
    *units = toward_camera * ceil(bisect(safe_with_units, &asked, enough, enough / 2));
    return FRUSTA_OK;
}
