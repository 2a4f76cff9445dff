/* Drawing a placement, and deciding whether it explains the observation. */
#include "compare/legal_pixel.h"
#include "diagnose/fit/fitting.h"

hypothesis *fresh_hypothesis(fitting *self) {
    scene_search *search = &self->image->search;
    hypothesis_copy(&search->supposed, self->in.scene, search->precision);
    return &search->supposed;
}

size_t count_wrong_pixels(fitting *self, const hypothesis *supposed) {
    image_search *image = self->image;
    if (supposed->out_of_memory || !draw_hypothesis(image, supposed)) {
        return SIZE_MAX;
    }
    spend(image->allowed, WORK_TO_COMPARE_PIXEL * (double)image->pixels / 2);
    return mark_illegal_pixels(image->scratch, image->observed, self->illegal);
}

static bool is_empty_outside(const depth_map *map, frusta_rect box) {
    for (int y = 0; y < map->height; y++) {
        const bool crosses = y >= box.y && y < box.y + box.height;
        for (int x = 0; x < map->width; x++) {
            if (crosses && x >= box.x && x < box.x + box.width) {
                x = box.x + box.width - 1;
            } else if (!isnan(depth_at(map, x, y))) {
                return false;
            }
        }
    }
    return true;
}

/* A viewport that has moved or shrunk takes its edges along, and a projection does not. The
 * observation shows which it was. */
static void cut_like_observation(const fitting *self, const placement *at, hypothesis *supposed) {
    if (!(at->free & (TWO(SHIFT_X) | OF_VIEWPORT))) {
        return;
    }
    const frusta_rect box = placed_viewport(&self->in, at);
    if (!is_empty_outside(&self->observed, box)) {
        return;
    }
    for (size_t i = 0; i < supposed->scene.draw_count; i++) {
        frusta_state *state = &supposed->draws[i].state;
        state->scissor = state->has_scissor ? state->scissor : box;
        state->has_scissor = true;
    }
}

static hypothesis *suppose(fitting *self, const placement *at) {
    hypothesis *supposed = fresh_hypothesis(self);
    if (!suppose_placement(&self->in, at, supposed)) {
        return NULL;
    }
    cut_like_observation(self, at, supposed);
    return supposed;
}

size_t wrong_under(fitting *self, const placement *at) {
    const hypothesis *supposed = suppose(self, at);
    return supposed ? count_wrong_pixels(self, supposed) : SIZE_MAX;
}

/* Lying within bounds is not enough. There must be far more wrong pixels than parameters, most of
 * them must be predicted, and the mistake must be more than arithmetic could make. */
static bool is_evidence(const fitting *self, const placement *at) {
    const image_search *image = self->image;
    const size_t wrong = image->comparison.wrong;
    return wrong >= LEAST_EVIDENCE / 2 * (size_t)(1 + __builtin_popcount(at->free)) &&
           4 * predicted_pixels(image) >= 3 * wrong &&
           (self->in.scene != image->search.scene ||
            greatest_move(&self->aligned, at) >= 1.0 / 256);
}

/* For a placement that has been drawn, with no pixel wrong. */
static bool accept(fitting *self, placement *at) {
    take_features(self, self->image->scratch, at);
    const bool explains =
        is_evidence(self, at) && drawing_explains(self->image, &self->image->search.supposed);
    align(&self->aligned, at, 2, SIZE_MAX); /* from the edge of what fits to its middle */
    return explains;
}

/* Least squares can stall beside the few pixels whose centres are nearly on an edge. The estimate
 * is not exact, so it may put a vertex 1/8 pixel from where the true mistake does. */
static bool accept_inexact(fitting *self, placement *at) {
    hypothesis *supposed = suppose(self, at);
    if (!supposed) {
        return false;
    }
    int *bits = &supposed->precision.subpixel_bits;
    *bits = *bits > 0 && *bits < 3 ? *bits : 3;
    return count_wrong_pixels(self, supposed) == 0 && accept(self, at);
}

bool refine(fitting *self, placement *at) {
    const size_t unaided = self->image->comparison.wrong;
    const bool economises = must_economise(self->image->allowed);
    if (economises) {
        align(&self->aligned, at, 6, 2000); /* it is cheap beside an image, and may save one */
    }
    size_t fewest = SIZE_MAX;
    placement best = *at;
    for (int idle = 0, round = 0; round < 24; round++) {
        const size_t wrong = wrong_under(self, at);
        if (wrong == 0 || wrong == SIZE_MAX) {
            return wrong == 0 && accept(self, at);
        }
        idle = wrong < fewest - fewest / 8 ? 0 : idle + 1;
        best = wrong < fewest ? *at : best;
        fewest = wrong < fewest ? wrong : fewest;
        const bool has_helped = fewest < unaided - unaided / 8;
        const int patience = has_helped + !economises +
                             is_ample(self->image->allowed); /* rounds that bring no gain */
        if (idle >= patience) {
            break;
        }
        take_features(self, self->image->scratch, at);
        self->aligned.slack = idle == 1 ? 0.25 : 0;
        const int rounds = wrong > 50 ? 6 : 2;
        align(&self->aligned, at, idle == 1 ? 10 : rounds, wrong > 50 ? 1000 : SIZE_MAX);
    }
    *at = best;
    const size_t few = 16 + self->image->pixels / 20000;
    return fewest <= few && 32 * fewest <= unaided && accept_inexact(self, at);
}
