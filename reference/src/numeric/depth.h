/* Depth storage, inline for the rasteriser. GL 4.6 section 2.3.5.2: converting to fixed point may
 * give either neighbouring integer. */
#ifndef FRUSTA_NUMERIC_DEPTH_H
#define FRUSTA_NUMERIC_DEPTH_H

#include <frusta/depth.h>

#include <string.h>

/* The code of depth 1 in a fixed-point format; 0 for floating point. */
static inline double depth_scale(frusta_depth_format format) {
    const int bits = format == FRUSTA_D16 ? 16 : 24;
    return format == FRUSTA_D32F ? 0 : (1 << bits) - 1;
}

/* A floating-point buffer may hold minus zero. */
static inline uint32_t without_minus_zero(uint32_t code) {
    return code == 0x80000000U ? 0 : code;
}

static inline double depth_of_code(uint32_t code, double scale) {
    float depth;
    memcpy(&depth, &code, sizeof depth);
    return scale != 0 ? code / scale : depth;
}

static inline uint32_t float_code(double depth) {
    const float stored = (float)depth;
    uint32_t bits;
    memcpy(&bits, &stored, sizeof bits);
    return bits;
}

/* The three take a depth in [0, 1]. A binary32 that lies between two bounds also lies between the
 * binary32s nearest to them, so floating-point bounds need no outward rounding. */
static inline uint32_t nominal_code(double depth, double scale) {
    return scale != 0 ? (uint32_t)(int32_t)(depth * scale + 0.5) : float_code(depth);
}

static inline uint32_t lowest_code(double depth, double scale) {
    return scale != 0 ? (uint32_t)(int32_t)(depth * scale) : float_code(depth);
}

static inline uint32_t highest_code(double depth, double scale) {
    const uint32_t below = lowest_code(depth, scale);
    const bool between_codes = scale != 0 && below < depth * scale;
    return below + between_codes;
}

static inline bool depth_passes(frusta_depth_func func, uint32_t incoming, uint32_t stored) {
    switch (func) {
    case FRUSTA_LESS:
        return incoming < stored;
    case FRUSTA_LEQUAL:
        return incoming <= stored;
    case FRUSTA_GREATER:
        return incoming > stored;
    case FRUSTA_GEQUAL:
        return incoming >= stored;
    case FRUSTA_EQUAL:
        return incoming == stored;
    case FRUSTA_NOTEQUAL:
        return incoming != stored;
    default:
        return func == FRUSTA_ALWAYS;
    }
}

#endif
