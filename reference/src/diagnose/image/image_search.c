/* Whether a hypothesis explains an image. */
#include "diagnose/image/image_search.h"

#include <math.h>

frusta_status compare_with(image_search *self, const frusta_image *reference) {
    self->reference = reference;
    spend(self->allowed, 2.0 * WORK_TO_COMPARE_PIXEL * (double)self->pixels);
    const frusta_status status =
        frusta_compare(reference, self->observed, &self->comparison, self->faults);
    if (status != FRUSTA_OK || self->comparison.wrong == 0) {
        return status;
    }
    return choose_sample_pixels(self) ? FRUSTA_OK : FRUSTA_ERROR_MEMORY;
}

static bool is_clear(const image_search *self, uint16_t id) {
    return id != FRUSTA_BACKGROUND && self->search.scene->draws[id - 1].primitive == FRUSTA_CLEAR;
}

bool nominally_drawn(const image_search *self, const frusta_image *image, size_t pixel) {
    const uint16_t id = frusta_image_ids(image)[pixel];
    const uint32_t code = frusta_image_depth(image)[pixel];
    const bool looks_blank = code <= self->clear + 1 && code + 1 >= self->clear;
    return id != FRUSTA_BACKGROUND && !(is_clear(self, id) && looks_blank && !self->observed->ids);
}

bool expects_clear(const image_search *self, size_t pixel) {
    const uint16_t id = frusta_image_ids(self->reference)[pixel];
    return is_clear(self, id) && !self->search.scene->draws[id - 1].state.no_depth_write;
}

bool shows_clear(const image_search *self, size_t pixel) {
    const uint16_t *ids = self->observed->ids;
    return expects_clear(self, pixel) &&
           (!ids || ids[pixel] == frusta_image_ids(self->reference)[pixel]);
}

bool draw_hypothesis(image_search *self, const hypothesis *supposed) {
    frusta_render_desc desc = self->desc;
    desc.model = supposed->precision;
    spend(self->allowed, work_of_drawing(&supposed->scene, &desc));
    const frusta_status status = frusta_render(&supposed->scene, &desc, self->scratch);
    spend(self->allowed, status == FRUSTA_OK ? work_of_doubt(self->scratch) : 0);
    self->search.supposed.out_of_memory |= status == FRUSTA_ERROR_MEMORY;
    return status == FRUSTA_OK;
}

static double miss_of(const image_search *self, const frusta_image *image, size_t pixel) {
    const frusta_interval seen = observed_depths(self, pixel);
    const double nominal = frusta_depth_decode(self->desc.format, frusta_image_depth(image)[pixel]);
    return fmax(fmax(seen.lo - nominal, nominal - seen.hi), 0);
}

size_t predicted_pixels(const image_search *self) {
    const uint16_t *ids[] = {frusta_image_ids(self->reference), frusta_image_ids(self->scratch)};
    size_t predicted = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        predicted += self->faults[i] &&
                     (self->faults[i] >= FRUSTA_PIXEL_PROBE || ids[0][i] != ids[1][i] ||
                      2 * miss_of(self, self->scratch, i) < miss_of(self, self->reference, i));
    }
    return predicted;
}

/* A hypothesis may add a step, and so widen the bounds a little. That alone explains nothing. */
static bool predicts_wrong_pixels(const image_search *self) {
    return 2 * predicted_pixels(self) >= self->comparison.wrong;
}

/* Nor does a scene so degenerate that it allows almost anything. One that decides much less than
 * the true scene must at least rule the true image out, and is no second mistake. */
static bool is_informative(const image_search *self, const frusta_comparison *comparison) {
    const frusta_observation truth = {.depth = frusta_image_depth(self->reference)};
    frusta_comparison with_truth;
    const double wide =
        fmax(frusta_depth_encode(self->desc.format, 1) / 32.0, 4.0 * self->comparison.median_width);
    return (comparison->decided_share >= self->comparison.decided_share / 4 &&
            comparison->median_width <= wide) ||
           (self->wrong_at_first == 0 &&
            frusta_compare(self->scratch, &truth, &with_truth, NULL) == FRUSTA_OK &&
            2 * with_truth.wrong > self->comparison.wrong);
}

uint32_t clear_code(const frusta_scene *scene, frusta_depth_format format) {
    return frusta_depth_encode(format, scene->has_clear_depth ? scene->clear_depth : 1);
}

static size_t coverage_differences(const image_search *self, const frusta_image *image) {
    size_t count = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        count += nominally_drawn(self, image, i) != observed_drawn(self, i);
    }
    return count;
}

/* Where bounds are loose, as round lines, one that only just admits the observation can fit it
 * worse than the true scene does. */
static bool fits_as_well(const image_search *self, const frusta_scene *supposed) {
    const bool other_background = clear_code(supposed, self->desc.format) != self->clear;
    return other_background ||
           coverage_differences(self, self->scratch) <= coverage_differences(self, self->reference);
}

/* Wide bounds leave many pixels in doubt, and those are slow to draw. A search of only a few causes
 * has been screened already. */
static bool can_afford_to_draw(const image_search *self, const hypothesis *supposed) {
    if (supposed->only_loosens) {
        return can_afford(self->allowed, 4);
    }
    return self->search.cause_count > 0 || self->search.only || !is_overdrawn(self->allowed);
}

bool can_afford_a_fit(const image_search *self) {
    return can_afford(self->allowed, 0) || (self->fits_refined == 0 && self->wrong_at_first == 0);
}

bool drawing_explains(image_search *self, const hypothesis *supposed) {
    frusta_comparison comparison;
    spend(self->allowed, WORK_TO_COMPARE_PIXEL * (double)self->pixels);
    if (!(supposed->only_loosens || predicts_wrong_pixels(self)) ||
        frusta_compare(self->scratch, self->observed, &comparison, NULL) != FRUSTA_OK) {
        return false;
    }
    self->search.misfit =
        comparison.wrong == 0 && !supposed->only_loosens ? 1 + comparison.mean_error : 0;
    return comparison.wrong == 0 && fits_as_well(self, &supposed->scene) &&
           (supposed->only_loosens || is_informative(self, &comparison));
}

bool explains_image(scene_search *search, const hypothesis *supposed) {
    image_search *self = (image_search *)search;
    return can_afford_to_draw(self, supposed) && !sample_pixels_refute(self, supposed) &&
           draw_hypothesis(self, supposed) && drawing_explains(self, supposed);
}
