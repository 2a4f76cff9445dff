/* The last step of a judgement: each observed image against the reference's. */
#include "base/memory.h"
#include "judge/parts.h"
#include "suite/scene_traits.h"

#include <frusta/diagnose.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static frusta_scene_diagnosis diagnose_from(frusta_stage first_suspect, const judging *self,
                                            const frusta_image *reference, const view *wrong) {
    const frusta_multisample multisample = view_multisample(self->observed, wrong);
    frusta_diagnose_desc desc = {
        .render = self->render, .sampling = self->sampling, .first_suspect = first_suspect};
    desc.render.multisample = multisample.samples ? &multisample : NULL;
    frusta_scene_diagnosis diagnosis;
    const frusta_status status =
        frusta_diagnose_image(self->scene, &desc, reference, wrong->seen, &diagnosis);
    return status == FRUSTA_OK ? diagnosis : (frusta_scene_diagnosis){0};
}

static bool fits_camera_or_draw(const frusta_scene_diagnosis *diagnosis) {
    static const char *const fits[] = {"other_angle", "other_aspect",       "other_near",
                                       "other_far",   "other_near_and_far", "camera_moved",
                                       "draw_moved"};
    bool found = diagnosis->second_cause != NULL;
    for (size_t i = 0; i < COUNT_OF(diagnosis->consistent) && diagnosis->consistent[i]; i++) {
        for (size_t k = 0; k < COUNT_OF(fits); k++) {
            found |= strcmp(diagnosis->consistent[i], fits[k]) == 0;
        }
    }
    return found;
}

/* A renderer that is handed finished matrices may multiply them wrongly, but it has no lens or pose
 * to get slightly wrong. So such a fit yields to any cause in the later stages. */
static frusta_scene_diagnosis diagnose_view(const judging *self, const frusta_image *reference,
                                            const view *wrong) {
    if (self->found->values_observed > 0) {
        return diagnose_from(FRUSTA_STAGE_CLIP, self, reference, wrong);
    }
    const frusta_scene_diagnosis any = diagnose_from(FRUSTA_STAGE_NONE, self, reference, wrong);
    if (!self->from_backend || !fits_camera_or_draw(&any)) {
        return any;
    }
    const frusta_scene_diagnosis later = diagnose_from(FRUSTA_STAGE_CLIP, self, reference, wrong);
    return later.consistent[0] ? later : any;
}

/* One sample that is in the wrong place looks just like a shifted image. A mistake in the scene's
 * state or its camera explains every sample alike. */
static bool explains_other_samples(const judging *self, const reference_cache *cache,
                                   const view *wrong, const frusta_scene_diagnosis *first) {
    int agreeing = 1;
    for (int i = wrong->sample + 1; i < self->observed->multisample.samples; i++) {
        const view other = {.seen = &self->observed->samples[i], .sample = i};
        const frusta_scene_diagnosis next =
            diagnose_view(self, frusta_image_sample(cache->image, i), &other);
        if (next.stage != FRUSTA_STAGE_NONE && strcmp(next.text, first->text) != 0) {
            return false;
        }
        agreeing += next.stage != FRUSTA_STAGE_NONE;
    }
    return 2 * agreeing > self->observed->multisample.samples;
}

static void note_wrong_draws(const judging *self, const frusta_pixel_report *worst) {
    const bool saw_other =
        worst->observed_id != worst->nominal_id && worst->observed_id != FRUSTA_ANY_ID;
    note_wrong_draw(self, worst->nominal_id);
    note_wrong_draw(self, saw_other ? worst->observed_id : worst->nearest.id);
    /* A fragment may be counted and show nowhere, and a clear may keep an earlier draw's depth. */
    const bool could_be_any = !self->found->traits || (self->found->traits & TRAIT(CLEAR));
    for (size_t id = 1; could_be_any && id <= self->scene->draw_count; id++) {
        note_wrong_draw(self, id);
    }
}

static void diagnose_image(const judging *self, const reference_cache *cache,
                           const frusta_image *reference, const view *wrong) {
    finding *found = self->found;
    note_wrong_draws(self, &found->image.worst);
    const bool saw_samples = self->observed->samples[0].depth != NULL;
    if (saw_samples && wrong->sample == NOT_A_SAMPLE) {
        found->stage = FRUSTA_STAGE_DEPTH;
        finding_set_diagnosis(found, NULL, "every sample is right, so the resolve is at fault");
        return;
    }
    const frusta_scene_diagnosis diagnosis = diagnose_view(self, reference, wrong);
    const bool explained = diagnosis.cause || diagnosis.consistent[0];
    if (saw_samples && explained && !explains_other_samples(self, cache, wrong, &diagnosis)) {
        finding_set_diagnosis(found, NULL,
                              "the samples are not all wrong in one way: look at where each is "
                              "taken, and at whether it gets its own coverage and depth");
    } else if (wrong->resolve == FRUSTA_RESOLVE_ANY && explained && !self->sampling) {
        /* A driver may have any fault of its samples, and within these bounds many look alike. */
        finding_set_diagnosis(found, NULL,
                              "only the resolve can be read here, which is too coarse to show a "
                              "cause; a check that reads each sample may show one");
    } else if (diagnosis.stage != FRUSTA_STAGE_NONE) {
        found->stage = diagnosis.stage;
        finding_set_scene_diagnosis(found, &diagnosis);
    }
}

static void fail_image(const judging *self, const view *wrong) {
    finding *found = self->found;
    text message = {0};
    describe_view(&message, self->observed, wrong);
    describe_wrong_pixels(&message, self->scene, self->render.format, &found->image);
    finding_fail(found, stage_of_wrong_pixels(&found->image), "%s", message.data);
    found->only_image_is_wrong = true;
    free(message.data);
}

static void accept_images(const judging *self) {
    finding *found = self->found;
    if (found->image.verdict == FRUSTA_PASS) {
        found->status = FINDING_PASS;
        return;
    }
    if (found->image.covered && self->observed->multisample.samples) {
        snprintf(found->message, sizeof found->message,
                 "undecided: the resolved depths cannot tell this scene from a blank image");
        return;
    }
    snprintf(found->message, sizeof found->message, "undecided: %s",
             found->image.covered
                 ? "the dump is too coarse to tell this scene from a blank image"
                 : "nothing is wrong, but the bounds would allow a blank image too");
}

void judge_depth_bits(const frusta_scene *scene, const frusta_model *precision_model,
                      const frusta_image *reference, const frusta_observation *observed,
                      finding *found) {
    frusta_scene_diagnosis diagnosis;
    if (frusta_diagnose_depth_bits(scene, precision_model, reference, observed, &diagnosis) ==
            FRUSTA_OK &&
        diagnosis.cause) {
        finding_fail(found, diagnosis.stage,
                     "each pixel is within bounds, but the depths are coarser than %s stores them",
                     frusta_depth_format_name(frusta_image_format(reference)));
        found->fails_spec = false;
        finding_set_scene_diagnosis(found, &diagnosis);
    }
}

bool judge_images(const judging *self, reference_cache *cache, view *shown, error *err) {
    finding *found = self->found;
    view views[MOST_VIEWS];
    const size_t count = list_views(self->observed, views);
    if (!reference_image(cache, self->scene, &self->render, err)) {
        return false;
    }
    const frusta_image *reference = NULL;
    for (size_t i = 0; i < count && found->image.verdict != FRUSTA_FAIL; i++) {
        frusta_comparison comparison;
        if (!(reference = view_reference(cache, &views[i], err))) {
            return false;
        }
        const frusta_status status = frusta_compare(reference, views[i].seen, &comparison, NULL);
        if (status != FRUSTA_OK) {
            return fail(err, "the images cannot be compared: %s", frusta_status_text(status));
        }
        if (i == 0 || comparison.verdict == FRUSTA_FAIL) {
            found->image = comparison;
            *shown = views[i];
        } else if (views[i].sample != NOT_A_SAMPLE) {
            add_sample_figures(&found->image, &comparison);
        }
    }
    found->has_image = count > 0;
    if (found->status == FINDING_FAIL || !found->has_image) {
        return found->has_image || fail(err, "no image was observed");
    }
    if (found->image.verdict != FRUSTA_FAIL) {
        accept_images(self);
        if (self->from_backend && shown->sample != NOT_A_SAMPLE) {
            judge_depth_bits(self->scene, &self->render.model, view_reference(cache, shown, err),
                             shown->seen, found);
        }
        return true;
    }
    fail_image(self, shown);
    if (self->diagnose) {
        diagnose_image(self, cache, reference, shown);
    }
    return true;
}
