#include "raster/triangle.h"
#include "scene/primitives.h"

bool primitive_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out) {
    switch (corner_count(draw->pipe.draw->primitive)) {
    case 1:
        return point_setup(draw, vertex[0], out);
    case 2:
        return line_setup(draw, vertex, out);
    default:
        return triangle_needs_clipping(draw, vertex) ? clipped_triangle_setup(draw, vertex, out)
                                                     : triangle_setup(draw, vertex, out);
    }
}

bool unbounded_setup(const raster_draw *draw, shape *out) {
    *draw->met_unbounded = true;
    *out = (shape){.box = draw->pipe.viewport.writable,
                   .sure_box = NO_PIXELS,
                   .value_count = draw->value_count};
    for (int k = 0; k < draw->value_count; k++) {
        out->value[k].slack.c = INFINITY;
    }
    return !box_is_empty(out->box);
}
