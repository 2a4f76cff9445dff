/* Refuting a hypothesis at one pixel: only the primitives that can reach it are drawn, into an
 * image of that pixel alone. This never confirms a hypothesis; the whole image must do that. */
#include "diagnose/image/image_search.h"

#include "compare/legal_pixel.h"
#include "diagnose/image/screening/beam.h"

/* Adds the pixels a third and two thirds of the way through those that are wrong, or those that are
 * drawn and right. */
static void add_samples(image_search *self, bool wrong) {
    size_t total = 0;
    for (int pass = 0; pass < 2; pass++) {
        size_t seen = 0;
        for (size_t i = 0; i < self->pixels; i++) {
            if (wrong ? self->faults[i] != 0 : !self->faults[i] && observed_drawn(self, i)) {
                if (pass == 1 && (seen == total / 3 || seen == 2 * total / 3)) {
                    self->samples.pixels[self->samples.count++] = i;
                }
                seen++;
            }
        }
        total = seen;
    }
}

bool choose_sample_pixels(image_search *self) {
    sample_pixels *samples = &self->samples;
    samples->count = 0;
    samples->pixels[samples->count++] = worst_pixel(self);
    add_samples(self, true);
    add_samples(self, false);
    if (!samples->extents) {
        samples->extents = measure_extents(self->search.scene, &self->search.precision);
    }
    return samples->extents != NULL;
}

void free_sample_pixels(image_search *self) {
    free_extents(self->samples.extents);
    self->samples = (sample_pixels){0};
}

/* Whether the bounds have given up, as they do where a scene is degenerate. A primitive may then
 * have any depth that passes the test, up to the end of the range that is far from the clear. */
static bool allows_any_depth(const frusta_image *pixel, uint32_t clear) {
    frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
    const uint32_t last = frusta_depth_encode(frusta_image_format(pixel), 1);
    const size_t count = frusta_image_outcomes(pixel, 0, 0, outcomes);
    bool any = false;
    for (size_t i = 0; count > 1 && i < count; i++) {
        const bool reaches_end = clear == 0 ? outcomes[i].hi >= last : outcomes[i].lo == 0;
        any = any || (reaches_end && outcomes[i].hi - outcomes[i].lo > last / 32);
    }
    return any;
}

/* Whether later draws can only bring each pixel nearer, or only further. */
static bool only_moves_depth(const frusta_scene *scene, bool down) {
    for (const frusta_draw *draw = scene->draws; draw < scene->draws + scene->draw_count; draw++) {
        const frusta_depth_func func = draw->state.depth_func;
        const bool keeps_way = down ? func == FRUSTA_LESS || func == FRUSTA_LEQUAL
                                    : func == FRUSTA_GREATER || func == FRUSTA_GEQUAL;
        if (draw->primitive == FRUSTA_CLEAR || !keeps_way) {
            return false;
        }
    }
    return true;
}

/* Whether the first draws alone have taken the pixel past the depth that was observed. */
static bool has_gone_past(const image_search *self, const frusta_scene *whole, size_t pixel) {
    frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
    const frusta_code_range seen = observed_codes(self, pixel);
    bool below = true, above = true;
    for (size_t i = frusta_image_outcomes(self->scratch, 0, 0, outcomes); i-- > 0;) {
        below = below && outcomes[i].hi < without_minus_zero(seen.lo);
        above = above && outcomes[i].lo > seen.hi;
    }
    return (below || above) && only_moves_depth(whole, below);
}

typedef enum pixel_verdict {
    NOT_DRAWN,
    ILLEGAL,
    LEGAL,
    ANYTHING_IS_LEGAL
} pixel_verdict;

static pixel_verdict judge_alone(image_search *self, const frusta_render_desc *desc, size_t pixel,
                                 size_t most_draws) {
    excerpt *part = take_excerpt(self->samples.extents, (int)(pixel % self->width),
                                 (int)(pixel / self->width), most_draws);
    spend(self->allowed, WORK_TO_PASS_DRAW * (double)self->search.scene->draw_count +
                             WORK_TO_PREPARE_DRAW * (part ? 1 + (double)part->count : 0));
    if (!part || render_one_pixel(part, desc, self->scratch) != FRUSTA_OK) {
        return NOT_DRAWN;
    }
    if (part->count == most_draws) {
        return has_gone_past(self, part->whole, pixel) ? ILLEGAL : NOT_DRAWN;
    }
    if (!is_legal_pixel(self->scratch, 0, 0, self->observed, pixel)) {
        return ILLEGAL;
    }
    return allows_any_depth(self->scratch, self->clear) ? ANYTHING_IS_LEGAL : LEGAL;
}

/* A hypothesis that allows anything at every sample predicts nothing, and is very slow to draw. */
bool sample_pixels_refute(image_search *self, const hypothesis *supposed) {
    const sample_pixels *samples = &self->samples;
    if (samples->count == 0 || !aim_at(samples->extents, supposed)) {
        return false;
    }
    frusta_render_desc desc = self->desc;
    desc.model = supposed->precision;
    desc.threads = 1;
    /* A mistake may heap all the draws on a pixel. Its first few usually refute it. */
    static const size_t most_draws[] = {32, SIZE_MAX};
    pixel_verdict verdicts[MAX_SAMPLE_PIXELS] = {NOT_DRAWN};
    size_t unbounded = 0;
    for (size_t pass = 0; pass < LENGTH(most_draws); pass++) {
        for (size_t i = 0; i < samples->count; i++) {
            if (verdicts[i] != NOT_DRAWN) {
                continue;
            }
            verdicts[i] = judge_alone(self, &desc, samples->pixels[i], most_draws[pass]);
            if (verdicts[i] == ILLEGAL) {
                return true;
            }
            unbounded += verdicts[i] == ANYTHING_IS_LEGAL;
        }
    }
    return unbounded == samples->count && !supposed->only_loosens;
}
