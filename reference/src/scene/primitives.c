#include "scene/primitives.h"

size_t frusta_draw_primitive_count(const frusta_draw *draw) {
    const size_t length = draw->indices ? draw->index_count : draw->vertex_count;
    const size_t corners = (size_t)corner_count(draw->primitive);
    const bool connected = draw->primitive == FRUSTA_TRIANGLE_STRIP ||
                           draw->primitive == FRUSTA_TRIANGLE_FAN ||
                           draw->primitive == FRUSTA_LINE_STRIP;
    if (length < corners || (unsigned)draw->primitive > FRUSTA_LINE_STRIP) {
        return 0;
    }
    return connected ? length - corners + 1 : length / corners;
}

int frusta_draw_primitive(const frusta_draw *draw, size_t primitive, uint32_t vertices[3]) {
    assemble(draw, primitive, vertices);
    return corner_count(draw->primitive);
}

frusta_rect frusta_draw_viewport(const frusta_scene *scene, const frusta_draw *draw) {
    return draw->state.has_viewport ? draw->state.viewport
                                    : (frusta_rect){0, 0, scene->width, scene->height};
}

bool frusta_state_clips_depth(const frusta_state *state) {
    return state->depth_clip == FRUSTA_DEPTH_CLIP_UNLESS_CLAMPED
               ? !state->depth_clamp
               : state->depth_clip == FRUSTA_DEPTH_CLIP_ON;
}
