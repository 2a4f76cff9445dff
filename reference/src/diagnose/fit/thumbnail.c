/* A quick score for a hypothesis, from small copies of its image and of the observation. It only
 * decides which hypotheses are followed up, so it need not be exact. */
#include "diagnose/fit/fitting.h"

#include <stdlib.h>

enum {
    MOST_PIXELS = 200 * 150
};

static int reduction_of(const image_search *image) {
    return (int)ceil(sqrt((double)image->pixels / MOST_PIXELS));
}

static int reduced(int length, int reduction) {
    return (length + reduction - 1) / reduction;
}

static frusta_rect reduce_rect(frusta_rect rect, int reduction) {
    return (frusta_rect){rect.x / reduction, rect.y / reduction, reduced(rect.width, reduction),
                         reduced(rect.height, reduction)};
}

static void reduce_scene(hypothesis *small, int reduction) {
    small->scene.width = reduced(small->scene.width, reduction);
    small->scene.height = reduced(small->scene.height, reduction);
    small->scene.probe = FRUSTA_PROBE_NONE;
    for (size_t i = 0; i < small->scene.draw_count; i++) {
        frusta_state *state = &small->draws[i].state;
        state->viewport = reduce_rect(state->viewport, reduction);
        state->scissor = reduce_rect(state->scissor, reduction);
    }
}

/* Each pixel is the one that lies at its centre. */
static bool reduce_observation(const image_search *whole, hypothesis *small,
                               frusta_observation *out) {
    const size_t width = (size_t)small->scene.width, height = (size_t)small->scene.height;
    uint32_t *lo = hypothesis_allocate(small, width * height, sizeof *lo);
    uint32_t *hi = hypothesis_allocate(small, width * height, sizeof *hi);
    uint16_t *ids = hypothesis_allocate(small, width * height, sizeof *ids);
    for (size_t i = 0; !small->out_of_memory && i < width * height; i++) {
        const size_t x = (2 * (i % width) + 1) * whole->width / (2 * width);
        const size_t y = (2 * (i / width) + 1) * whole->height / (2 * height);
        const frusta_code_range codes = observed_codes(whole, y * whole->width + x);
        lo[i] = codes.lo;
        hi[i] = codes.hi;
        ids[i] = whole->observed->ids ? whole->observed->ids[y * whole->width + x] : 0;
    }
    *out =
        (frusta_observation){.depth = lo, .depth_hi = hi, .ids = whole->observed->ids ? ids : NULL};
    return !small->out_of_memory;
}

static double best_rough_fit(image_search *image) {
    fitting *self = start_fitting(image);
    if (!self) {
        return INFINITY;
    }
    attend_to_all(self);
    take_features(self, image->scratch, &(placement){0});
    candidates list = {0};
    add_rough_fit(self, (placement){.free = TWO(STRETCH_X) | TWO(SHIFT_X)}, &list);
    add_rough_fit(self, (placement){.free = OF_CAMERA}, &list);
    add_rough_fit(self, (placement){.free = TWO(NEAR_END)}, &list);
    end_fitting(self);
    return list.count ? list.items[0].cost : INFINITY;
}

double rough_misfit(image_search *whole, const frusta_scene *supposed) {
    hypothesis small = {0};
    frusta_observation observed;
    hypothesis_copy(&small, supposed, whole->search.precision);
    reduce_scene(&small, reduction_of(whole));
    image_search image = {.search = {.scene = &small.scene,
                                     .first_suspect = whole->search.first_suspect,
                                     .last_suspect = whole->search.last_suspect},
                          .desc = {.format = whole->desc.format, .isa = whole->desc.isa},
                          .observed = &observed,
                          .width = (size_t)small.scene.width,
                          .height = (size_t)small.scene.height,
                          .pixels = (size_t)small.scene.width * (size_t)small.scene.height,
                          .clear = clear_code(supposed, whole->desc.format),
                          .scratch = whole->scratch,
                          .allowed = whole->allowed};
    const double misfit =
        reduce_observation(whole, &small, &observed) && draw_hypothesis(&image, &small)
            ? best_rough_fit(&image)
            : INFINITY;
    whole->search.supposed.out_of_memory |=
        small.out_of_memory || image.search.supposed.out_of_memory;
    hypothesis_release(&small);
    return misfit;
}
