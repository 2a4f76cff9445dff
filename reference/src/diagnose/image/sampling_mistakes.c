/* An image that has other samples, or another resolve, than its owner said. A resolve that may give
 * any depth between its samples is never supposed: it would admit any small error. */
#include "diagnose/image/image_search.h"

#include <math.h>

static const frusta_sampling likeliest_first[] = {
    {.samples = 4}, {.samples = 8}, {.samples = 2}, {.samples = 16}};

/* Resolving loses ids and probes. */
static bool may_doubt_sampling(const image_search *self) {
    return self->sampling && !self->observed->ids && !self->observed->probe &&
           may_blame(&self->search, FRUSTA_STAGE_RASTER);
}

/* An average has wider bounds than its samples, and on a plane the same value as the centre. So the
 * reading's own picture must be wrong in about as many places as the observed one. */
static bool predicts_the_failure(const image_search *self) {
    const frusta_observation predicted = {.depth = frusta_image_depth(self->scratch)};
    frusta_comparison comparison;
    return frusta_compare(self->reference, &predicted, &comparison, NULL) == FRUSTA_OK &&
           2 * comparison.wrong >= self->comparison.wrong;
}

/* NULL stands for one sample. */
static bool sampling_explains(image_search *self, const frusta_multisample *multisample) {
    const frusta_multisample *declared = self->desc.multisample;
    hypothesis *supposed = new_hypothesis(&self->search);
    self->desc.multisample = multisample;
    frusta_comparison comparison;
    const bool explains =
        !supposed->out_of_memory && !sample_pixels_refute(self, supposed) &&
        draw_hypothesis(self, supposed) &&
        frusta_compare(self->scratch, self->observed, &comparison, NULL) == FRUSTA_OK &&
        comparison.verdict == FRUSTA_PASS && predicts_the_failure(self);
    self->desc.multisample = declared;
    return explains;
}

bool find_other_sampling(image_search *self, unsigned set, reading *found) {
    if (!may_doubt_sampling(self)) {
        return false;
    }
    *found = (reading){0};
    if (set == USUAL_RESOLVES && is_multisampled(self->sampling) && sampling_explains(self, NULL)) {
        return true;
    }
    for (size_t i = 0; i < LENGTH(likeliest_first); i++) {
        const reading_list list = list_readings(&likeliest_first[i], set);
        for (const reading *read = list.items; read < list.items + list.count; read++) {
            const frusta_multisample multisample = multisample_showing(read);
            if (sampling_explains(self, &multisample)) {
                *found = *read;
                return true;
            }
        }
    }
    return false;
}

void blame_sampling(image_search *self, const reading *found) {
    scene_search *search = &self->search;
    const bool first = search->cause_count == 0;
    if (!found->of) {
        add_scene_cause(search, CAUSE_OTHER_SAMPLING, FRUSTA_STAGE_RASTER, 1,
                        "the image is not multisampled: it has one sample, at each pixel's centre");
        return;
    }
    const bool declared = is_multisampled(self->sampling);
    add_scene_cause(search, declared ? CAUSE_OTHER_SAMPLING : CAUSE_MULTISAMPLED,
                    FRUSTA_STAGE_RASTER, found->of->samples, "the image is %s: it shows %s",
                    declared ? "sampled in another way than was given" : "multisampled",
                    describe_reading(found).text);
    if (first && !declared && found->resolve == FRUSTA_RESOLVE_SAMPLE_ZERO) {
        double at[2];
        position_shown(found, at);
        APPEND(search->diagnosis,
               "; without multisampling, a jitter of exactly (%+g, %+g) pixels would look the same",
               0.5 - at[0], 0.5 - at[1]);
    }
}

static bool is_clearly_less(size_t a, size_t b) {
    return 16 * a < 15 * b;
}

/* Beside a large mistake, the readings differ only by chance. */
static bool fits_better(const reading *a, const reading *b) {
    return is_clearly_less(a->uncovered, b->uncovered) ||
           (!is_clearly_less(b->uncovered, a->uncovered) && is_clearly_less(a->wrong, b->wrong));
}

/* Readings that fit equally well keep their order. */
static void sort_by_fit(reading_list *list) {
    for (size_t i = 1; i < list->count; i++) {
        const reading moving = list->items[i];
        size_t place = i;
        for (; place > 0 && fits_better(&moving, &list->items[place - 1]); place--) {
            list->items[place] = list->items[place - 1];
        }
        list->items[place] = moving;
    }
}

reading_list readings_by_fit(image_search *self, unsigned set) {
    if (!is_multisampled(self->sampling)) {
        return (reading_list){.count = set == USUAL_RESOLVES};
    }
    reading_list list = list_readings(self->sampling, set);
    self->search.supposed.out_of_memory |=
        compare_readings(self->search.scene, self->desc, self->observed, &list) != FRUSTA_OK;
    sort_by_fit(&list);
    return list;
}

reading_list commonest_readings(const image_search *self) {
    static const frusta_sampling commonest = {.samples = 4, .has_resolve = true};
    return may_doubt_sampling(self) && !is_multisampled(self->sampling)
               ? list_readings(&commonest, USUAL_RESOLVES)
               : (reading_list){0};
}

static void try_under(image_search *self, const reading *read, image_trial *trial) {
    const frusta_multisample multisample = multisample_showing(read);
    frusta_image *reference = frusta_image_create();
    const frusta_multisample *given_samples = self->desc.multisample;
    const frusta_image *given = self->reference;
    self->desc.multisample = &multisample;
    spend(self->allowed, work_of_drawing(self->search.scene, &self->desc));
    bool ok = reference && frusta_render(self->search.scene, &self->desc, reference) == FRUSTA_OK &&
              compare_with(self, reference) == FRUSTA_OK;
    if (ok && self->comparison.wrong > 0) {
        trial(self);
    }
    self->desc.multisample = given_samples;
    ok &= compare_with(self, given) == FRUSTA_OK;
    self->search.supposed.out_of_memory |= !ok;
    frusta_image_destroy(reference);
}

void try_under_readings(image_search *self, const reading_list *list, image_trial *trial) {
    for (size_t i = 0; i < list->count && self->search.cause_count == 0; i++) {
        const reading *read = &list->items[i];
        if (!read->of) {
            trial(self);
            continue;
        }
        /* The first fits best. */
        if (i > 0 && !can_afford(self->allowed, 8)) {
            return;
        }
        try_under(self, read, trial);
        if (self->search.cause_count > 0 && !self->search.blank) {
            APPEND(self->search.diagnosis, "; %s %s",
                   is_multisampled(self->sampling) ? "the image is taken to show"
                                                   : "the image is also multisampled, and shows",
                   describe_reading(read).text);
        }
    }
}
