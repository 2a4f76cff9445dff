#include "numeric/depth.h"

#include "numeric/arithmetic.h"
#include "numeric/known.h"

uint32_t frusta_depth_encode(frusta_depth_format format, double depth) {
    return is_known_format(format) ? nominal_code(clamp(depth, 0, 1), depth_scale(format))
                                   : UINT32_MAX;
}

uint32_t frusta_depth_encode_down(frusta_depth_format format, double depth) {
    const uint32_t nearest = frusta_depth_encode(format, depth);
    return nearest - (frusta_depth_decode(format, nearest) > clamp(depth, 0, 1));
}

uint32_t frusta_depth_encode_up(frusta_depth_format format, double depth) {
    const uint32_t nearest = frusta_depth_encode(format, depth);
    return nearest + (frusta_depth_decode(format, nearest) < clamp(depth, 0, 1));
}

double frusta_depth_decode(frusta_depth_format format, uint32_t code) {
    return is_known_format(format) ? depth_of_code(code, depth_scale(format)) : NAN;
}

const char *frusta_depth_format_name(frusta_depth_format format) {
    static const char *const names[] = {
        [FRUSTA_D16] = "d16", [FRUSTA_D24] = "d24", [FRUSTA_D32F] = "d32f"};
    return is_known_format(format) ? names[format] : "unknown";
}
