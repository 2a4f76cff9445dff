/* Cracks between triangles, which are known by the shape of the wrong pixels alone. */
#include "diagnose/image/outlines.h"

#include "scene/primitives.h"

#include <math.h>

static bool is_sound_surface(const image_search *self, size_t pixel) {
    return !self->faults[pixel] && observed_drawn(self, pixel) &&
           frusta_image_ids(self->reference)[pixel] != FRUSTA_BACKGROUND;
}

/* Whether a pixel within `reach`, on both sides along one axis, is drawn and right. */
static bool is_hemmed_in(const image_search *self, size_t x, size_t y) {
    enum {
        REACH = 2
    };
    const size_t pixel = y * self->width + x;
    bool left = false, right = false, below = false, above = false;
    for (size_t step = 1; step <= REACH; step++) {
        left |= x >= step && is_sound_surface(self, pixel - step);
        right |= x + step < self->width && is_sound_surface(self, pixel + step);
        below |= y >= step && is_sound_surface(self, pixel - step * self->width);
        above |= y + step < self->height && is_sound_surface(self, pixel + step * self->width);
    }
    return (left && right) || (below && above);
}

/* Whether the pixel shows what it would if the surface expected there had not been drawn: the
 * background, or something further off than that surface's own slope can account for. */
static bool shows_what_is_behind(const image_search *self, size_t x, size_t y) {
    const size_t pixel = y * self->width + x;
    const uint16_t id = frusta_image_ids(self->reference)[pixel];
    if (id == FRUSTA_BACKGROUND || !fills_polygons(&self->search.scene->draws[id - 1])) {
        return false;
    }
    if (!observed_drawn(self, pixel)) {
        return true;
    }
    const uint32_t *depth = frusta_image_depth(self->reference) + pixel;
    const double gap = (double)self->observed->depth[pixel] - *depth;
    const double across = x > 0 ? fabs((double)depth[-1] - *depth) : 0;
    const double down = y > 0 ? fabs((double)*(depth - self->width) - *depth) : 0;
    return gap * ((double)self->clear - *depth) > 0 && fabs(gap) > 2 * (across + down) + 256;
}

static void draw_edges(frusta_state *state) {
    state->polygon_mode = FRUSTA_MODE_LINE;
    state->line_width = 3;
    state->no_depth_test = true;
}

/* Pixels that are lost at random are no cracks. */
static bool lie_along_edges(image_search *self) {
    hypothesis *edges = new_hypothesis(&self->search);
    edges->scene.probe = FRUSTA_PROBE_NONE;
    if (!hypothesis_edit_states(edges, draw_edges) || !draw_hypothesis(self, edges)) {
        return false;
    }
    const uint16_t *ids = frusta_image_ids(self->scratch);
    size_t along = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        along += self->faults[i] && ids[i] != FRUSTA_BACKGROUND;
    }
    return 10 * along >= 9 * self->comparison.wrong;
}

void try_cracks(image_search *self) {
    size_t inside = 0;
    for (size_t y = 0; y < self->height; y++) {
        for (size_t x = 0; x < self->width; x++) {
            if (!self->faults[y * self->width + x]) {
                continue;
            }
            const bool hemmed_in = is_hemmed_in(self, x, y);
            if (!shows_what_is_behind(self, x, y) || (!hemmed_in && !is_at_outline(self, x, y))) {
                return;
            }
            inside += hemmed_in && !is_at_outline(self, x, y);
        }
    }
    const size_t wrong = self->comparison.wrong;
    if (2 * inside >= wrong && may_blame(&self->search, FRUSTA_STAGE_RASTER) &&
        (self->allowed->is_tight || lie_along_edges(self))) {
        add_scene_cause(&self->search, CAUSE_CRACKS, FRUSTA_STAGE_RASTER, (double)wrong,
                        "the surface has cracks: %zu %s inside it %s what is behind, though "
                        "exactly one triangle must own each shared edge",
                        wrong, wrong == 1 ? "pixel" : "pixels", wrong == 1 ? "shows" : "show");
    }
}
