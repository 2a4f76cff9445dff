/* Eight pixels at a time in plain C. This version defines what the operations mean. */
#include "numeric/depth.h"
#include "render/lanes/kernels.h"

#define TARGET
#define KERNELS portable_kernels

typedef struct reals {
    double lane[LANES];
} reals;

typedef struct codes {
    uint32_t lane[LANES];
} codes;

/* Bit i of a mask stands for lane i. */
#define EACH_LANE for (int i = 0; i < LANES; i++)

/* a x + c at the centres of the pixels from `first`, for some later c. */
static inline reals scaled_centres(double a, int first) {
    reals out;
    EACH_LANE {
        out.lane[i] = a * (first + i + 0.5);
    }
    return out;
}

static inline reals plus(reals values, double c) {
    EACH_LANE {
        values.lane[i] += c;
    }
    return values;
}

static inline reals times(reals values, double factor) {
    EACH_LANE {
        values.lane[i] *= factor;
    }
    return values;
}

static inline reals clamped(reals values, frusta_interval limits) {
    EACH_LANE {
        values.lane[i] = clamp(values.lane[i], limits.lo, limits.hi);
    }
    return values;
}

/* The lanes of `among` that exceed the limit. */
static inline unsigned above(unsigned among, reals values, double limit) {
    unsigned mask = 0;
    EACH_LANE {
        mask |= (unsigned)(values.lane[i] > limit) << i;
    }
    return mask & among;
}

static inline codes rounded_down(reals values) {
    codes out;
    EACH_LANE {
        out.lane[i] = lowest_code(values.lane[i], 1);
    }
    return out;
}

static inline codes rounded_up(reals values) {
    codes out;
    EACH_LANE {
        out.lane[i] = highest_code(values.lane[i], 1);
    }
    return out;
}

static inline codes binary32_bits(reals values) {
    codes out;
    EACH_LANE {
        out.lane[i] = float_code(values.lane[i]);
    }
    return out;
}

static inline unsigned less(codes a, codes b) {
    unsigned mask = 0;
    EACH_LANE {
        mask |= (unsigned)(a.lane[i] < b.lane[i]) << i;
    }
    return mask;
}

/* Loads need only give the lanes of the mask; stores must change no others. */
static inline codes load_codes(const uint32_t *from, unsigned mask) {
    codes out;
    EACH_LANE {
        out.lane[i] = mask >> i & 1 ? from[i] : 0;
    }
    return out;
}

static inline void store_codes(uint32_t *to, unsigned mask, codes values) {
    for (; mask; mask &= mask - 1) {
        to[__builtin_ctz(mask)] = values.lane[__builtin_ctz(mask)];
    }
}

static inline unsigned ids_equal(const uint16_t *ids, unsigned mask, uint16_t id) {
    unsigned equal = 0;
    EACH_LANE {
        equal |= (unsigned)(mask >> i & 1 && ids[i] == id) << i;
    }
    return equal;
}

static inline void store_ids(uint16_t *to, unsigned mask, uint16_t id) {
    for (; mask; mask &= mask - 1) {
        to[__builtin_ctz(mask)] = id;
    }
}

#include "render/lanes/body.h"
