/* Depth storage. A stored depth is a `code`: the integer of a fixed-point format, or the bits of a
 * binary32. Depths lie in [0, 1], so codes order as depths do, and neighbours differ by one. */
#ifndef FRUSTA_DEPTH_H
#define FRUSTA_DEPTH_H

#include <frusta/base.h>

FRUSTA_BEGIN_DECLS

typedef enum frusta_depth_format {
    FRUSTA_D24 = 0,
    FRUSTA_D16,
    FRUSTA_D32F
} frusta_depth_format;

/* Whether a fragment passes, as a comparison of its depth with the stored one. */
typedef enum frusta_depth_func {
    FRUSTA_LESS = 0,
    FRUSTA_LEQUAL,
    FRUSTA_GREATER,
    FRUSTA_GEQUAL,
    FRUSTA_EQUAL,
    FRUSTA_NOTEQUAL,
    FRUSTA_ALWAYS,
    FRUSTA_NEVER
} frusta_depth_func;

/* For an unknown format these give UINT32_MAX, which is no format's code; NaN; and "unknown". */

/* The nearest code to `depth`, after clamping it to [0, 1]. */
FRUSTA_API uint32_t frusta_depth_encode(frusta_depth_format format, double depth);
/* The codes on either side: both are legal for a value that lies between them. */
FRUSTA_API uint32_t frusta_depth_encode_down(frusta_depth_format format, double depth);
FRUSTA_API uint32_t frusta_depth_encode_up(frusta_depth_format format, double depth);
FRUSTA_API double frusta_depth_decode(frusta_depth_format format, uint32_t code);

/* "d16", "d24" or "d32f". */
FRUSTA_API const char *frusta_depth_format_name(frusta_depth_format format);

FRUSTA_END_DECLS

#endif
