#include "raster/draw.h"

static int values_needed(const frusta_state *state, frusta_probe probe) {
    if (probe == FRUSTA_PROBE_ATTRIBUTE) {
        return VALUE_ATTRIBUTE_OVER_W + 1;
    }
    const bool needs_w = probe == FRUSTA_PROBE_FRAG_COORD || state->log_depth_far > 0;
    return (needs_w ? VALUE_INVERSE_W : VALUE_DEPTH) + 1;
}

static void prepare_clamps(raster_draw *draw) {
    const viewport_map *map = &draw->pipe.viewport;
    const bool to_range = draw->pipe.draw->state.depth_clamp;
    const double lo = to_range ? map->depth_min : 0, hi = to_range ? map->depth_max : 1;
    draw->clamp = draw->clamp_lo = draw->clamp_hi = (frusta_interval){lo, hi};
    if (lo != floor(lo) || hi != floor(hi)) {
        /* The ends may be worked back from the viewport's scale and offset, at NDC z = 1 or -1. */
        const double error = viewport_error(map, 2, 1);
        draw->clamp_lo = (frusta_interval){max2(lo - error, 0), max2(hi - error, 0)};
        draw->clamp_hi = (frusta_interval){min2(lo + error, 1), min2(hi + error, 1)};
    }
}

void raster_draw_prepare(raster_draw *draw, frusta_probe probe, frusta_depth_format format) {
    const frusta_state *state = &draw->pipe.draw->state;
    draw->depth_scale = depth_scale(format);
    /* Any fixed-point buffer may be kept as float (GL 4.6 sections 13.8.1 and 17.3.4). Real drivers
     * do so for 24 bits alone. */
    draw->may_test_finer =
        format == FRUSTA_D24 || (format == FRUSTA_D16 && is_spec_precision(&draw->pipe.precision));
    draw->probe = probe;
    draw->value_count = values_needed(state, probe);
    draw->has_offset = state->offset_factor != 0 || state->offset_units != 0;
    prepare_clamps(draw);
}
