#include "judge/judge.h"

#include "judge/parts.h"
#include "suite/deviations.h"
#include "suite/scene_traits.h"

#include <stdio.h>
#include <stdlib.h>

void note_wrong_draw(const judging *self, size_t id) {
    if (self->diagnose && id != FRUSTA_BACKGROUND && id <= self->scene->draw_count) {
        self->found->traits |= draw_traits(self->scene, id - 1);
    }
}

static bool judge_stages(const judging *self, reference_cache *cache, view *shown, error *err) {
    *self->found = (finding){0};
    return judge_matrices(self, err) &&
           (self->found->status == FINDING_FAIL || judge_vertices(self, err)) &&
           judge_images(self, cache, shown, err);
}

static bool judge_under(const judging *self, const frusta_model *precision_model, finding *found,
                        error *err) {
    judging other = *self;
    other.render.model = *precision_model;
    other.diagnose = false;
    other.found = found;
    reference_cache cache = {0};
    view shown;
    const bool ok = judge_stages(&other, &cache, &shown, err);
    reference_free(&cache);
    return ok;
}

/* That costs a small part of an image. */
static bool a_few_pixels_fail(const judging *self, reference_cache *cache, const view *shown,
                              frusta_model precision_model) {
    if (self->found->image.verdict != FRUSTA_FAIL) {
        return false;
    }
    error ignored;
    const frusta_image *reference = view_reference(cache, shown, &ignored);
    const frusta_multisample multisample = view_multisample(self->observed, shown);
    const frusta_render_desc desc = {.format = self->render.format,
                                     .model = precision_model,
                                     .multisample = multisample.samples ? &multisample : NULL};
    return reference && frusta_failure_stands(self->scene, &desc, reference, shown->seen);
}

static bool judge_against_spec(const judging *self, reference_cache *cache, const view *shown,
                               error *err) {
    frusta_model spec = self->render.model;
    spec.precision = FRUSTA_PRECISION_SPEC;
    finding found = {.status = FINDING_FAIL};
    const bool ok = self->render.model.precision == FRUSTA_PRECISION_SPEC ||
                    a_few_pixels_fail(self, cache, shown, spec) ||
                    judge_under(self, &spec, &found, err);
    self->found->fails_spec = found.status == FINDING_FAIL;
    return ok;
}

/* Counting upwards tries each set after all of its parts. */
static bool look_for_deviations(const judging *self, const judge_options *options, error *err) {
    const uint32_t suspects = options->deviations & ~self->render.model.deviations &
                              deviations_that_could_show(self->scene, self->render.format);
    for (uint32_t set = 1; set <= suspects && !self->found->deviations; set++) {
        frusta_model precision_model = self->render.model;
        precision_model.deviations |= set;
        finding found = {.status = FINDING_FAIL};
        if ((set & suspects) == set && !judge_under(self, &precision_model, &found, err)) {
            return false;
        }
        if (found.status != FINDING_FAIL) {
            *self->found = options->allow_deviations ? found : *self->found;
            self->found->deviations = set;
        }
    }
    return true;
}

bool judge_observation(const frusta_scene *scene, frusta_depth_format format,
                       const frusta_model *precision_model, const observation *observed,
                       const judge_options *options, finding *out, error *err) {
    const judge_options wanted = options ? *options : (judge_options){0};
    const judging self = {
        .scene = scene,
        .render = {.format = format,
                   .model = *precision_model,
                   .threads = wanted.threads,
                   .multisample = observed->multisample.samples ? &observed->multisample : NULL},
        .observed = observed,
        .diagnose = wanted.diagnose,
        .from_backend = wanted.from_backend,
        .sampling = wanted.sampling,
        .found = out,
    };
    reference_cache own = {0};
    reference_cache *cache = wanted.cache ? wanted.cache : &own;
    view shown;
    bool ok = judge_stages(&self, cache, &shown, err);
    out->fails_spec = false; /* until it has been tried */
    if (ok && wanted.diagnose && out->status == FINDING_FAIL) {
        ok = judge_against_spec(&self, cache, &shown, err) &&
             look_for_deviations(&self, &wanted, err);
    }
    if (ok && wanted.pictures && (wanted.always_pictures || out->image.verdict == FRUSTA_FAIL)) {
        const frusta_image *reference = view_reference(cache, &shown, err);
        ok = reference && save_pictures(wanted.pictures, reference, shown.seen, err);
        out->has_pictures = ok;
    }
    reference_free(&own);
    return ok;
}

bool judge_image(const frusta_scene *scene, frusta_depth_format format,
                 const frusta_model *precision_model, const frusta_observation *observed,
                 const judge_options *options, finding *out, error *err) {
    const observation image_alone = {.image = *observed};
    return judge_observation(scene, format, precision_model, &image_alone, options, out, err);
}

void name_standard(finding *found, backend *driver, render_path path, const frusta_scene *scene) {
    error ignored;
    const backend_info *info = backend_describe(driver, path, &ignored);
    text names = {0};
    if (scene) {
        backend_list_extensions(driver, path, scene, &names);
    }
    snprintf(found->standard, sizeof found->standard, "%s", info ? info->standard : "");
    snprintf(found->extensions, sizeof found->extensions, "%s", names.data ? names.data : "");
    free(names.data);
}

/* A matrix that GLU helped to make may be GLU's fault, and GLU is no part of the driver. */
static bool may_be_glus(const frusta_scene *scene, const finding *found) {
    bool used = gl_calls_glu(scene->projection) || gl_calls_glu(scene->view);
    for (size_t i = 0; i < scene->draw_count; i++) {
        used |= gl_calls_glu(scene->draws[i].model);
    }
    return used && found->stage == FRUSTA_STAGE_MATRIX;
}

bool judge_scene(backend *driver, render_path path, const frusta_scene *whole, render_target target,
                 frusta_precision precision, const judge_options *options, finding *out,
                 error *err) {
    frusta_scene fitted = *whole;
    fitted.probe = probe_on_target(whole->probe, target);
    const frusta_scene *scene = &fitted;
    judge_options wanted = options ? *options : (judge_options){0};
    wanted.from_backend = true;
    observation observed;
    error why;
    const draw_result result =
        backend_observe(driver, path, scene, target,
                        wanted.image_only ? OBSERVE_IMAGE : OBSERVE_STAGES, &observed, &why);
    *out = (finding){0};
    if (!finding_accept_result(out, result, FRUSTA_STAGE_NONE, &why)) {
        text needs = {0};
        backend_list_needs(driver, scene, target, &needs);
        snprintf(out->needs, sizeof out->needs, "%s", needs.data ? needs.data : "");
        free(needs.data);
        return true;
    }
    const frusta_model precision_model = backend_model(driver, path, target, precision, scene);
    if (wanted.diagnose && deviations_that_could_show(scene, target.format)) {
        backend_deviations(driver, path, &wanted.deviations, &why);
    }
    const bool ok =
        judge_observation(scene, target.format, &precision_model, &observed, &wanted, out, err);
    observation_free(&observed);
    if (out->status == FINDING_FAIL && !(path == PATH_LEGACY && may_be_glus(scene, out))) {
        name_standard(out, driver, path, scene);
    }
    return ok;
}
