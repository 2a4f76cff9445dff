/* From depth as an engine saves it back to stored codes. Saving can lose precision, so a saved
 * value stands for a range of codes: see frusta_observation's depth_hi. */
#ifndef FRUSTA_READBACK_H
#define FRUSTA_READBACK_H

#include <frusta/scene.h>

FRUSTA_BEGIN_DECLS

typedef struct frusta_code_range {
    uint32_t lo, hi;
} frusta_code_range;

/* The codes of the window depths in `depth`, which is clamped to [0, 1]; if it falls between two
 * codes, those two. For an unknown format both ends are UINT32_MAX. */
FRUSTA_API frusta_code_range frusta_codes_within(frusta_depth_format format, frusta_interval depth);

/* The same for a depth that was converted from `format` to binary32 on its way out, as by
 * glReadPixels or a texture read. */
FRUSTA_API frusta_code_range frusta_codes_read_as_float(frusta_depth_format format,
                                                        frusta_interval depth);

/* Window depth as a function of the distance d along the camera's axis:
 * offset + scale * (z[0] * d + z[1]) / (w[0] * d + w[1]). */
typedef struct frusta_distance_map {
    double z[2], w[2];
    double scale, offset;
    uint64_t reserved[4];
} frusta_distance_map;

/* NULL on success, else a static sentence that says why this valid scene has no such function. */
FRUSTA_API const char *frusta_distance_map_of(const frusta_scene *scene, frusta_distance_map *map);

/* The window depths, not clamped, that an engine working in binary32 may have turned into a
 * distance within `distance`. A distance at or behind a perspective's eye has infinite depth. */
FRUSTA_API frusta_interval frusta_depth_at_distance(const frusta_distance_map *map,
                                                    frusta_interval distance);

FRUSTA_END_DECLS

#endif
