#include "judge/judge.h"

#include "judge/parts.h"
#include "suite/deviations.h"
#include "suite/scene_traits.h"

#include <frusta/diagnose.h>

#include <stdio.h>
#include <stdlib.h>

/* The images of one run differ in their API only between GL and ES. Under the strict model, those
 * and their versions differ only on points, lines and polygon offset, so most images are shared. */
static bool same_image(const frusta_scene *scene, const frusta_render_desc *a,
                       const frusta_render_desc *b) {
    const frusta_model *p = &a->model;
    const frusta_model *q = &b->model;
    const bool rules_matter =
        p->precision != FRUSTA_PRECISION_STRICT ||
        (scene_state_traits(scene) & (TRAIT(POINTS_OR_LINES) | TRAIT(OFFSET)));
    return a->format == b->format && p->precision == q->precision &&
           (!rules_matter || (p->api == q->api && p->api_version == q->api_version)) &&
           p->subpixel_bits == q->subpixel_bits && p->offset_unit == q->offset_unit &&
           p->offset_unit_error == q->offset_unit_error && p->deviations == q->deviations &&
           p->properties == q->properties;
}

const frusta_image *reference_image(reference_cache *cache, const frusta_scene *scene,
                                    const frusta_render_desc *desc, error *err) {
    if (cache->valid && same_image(scene, &cache->desc, desc)) {
        return cache->image;
    }
    if (!cache->image) {
        cache->image = frusta_image_create();
    }
    const frusta_status status =
        cache->image ? frusta_render(scene, desc, cache->image) : FRUSTA_ERROR_MEMORY;
    cache->desc = *desc;
    cache->valid = status == FRUSTA_OK;
    if (!cache->valid) {
        fail(err, "the reference cannot draw the scene: %s", frusta_status_text(status));
        return NULL;
    }
    return cache->image;
}

void reference_forget(reference_cache *cache) {
    cache->valid = false;
}

void reference_free(reference_cache *cache) {
    if (cache->image) {
        frusta_image_destroy(cache->image);
    }
    *cache = (reference_cache){0};
}

void note_wrong_draw(const judging *self, size_t id) {
    if (self->diagnose && id != FRUSTA_BACKGROUND && id <= self->scene->draw_count) {
        self->found->traits |= draw_traits(self->scene, id - 1);
    }
}

static void diagnose_image(const judging *self, const frusta_image *reference) {
    const bool saw_vertices = self->found->values_observed > 0;
    const frusta_diagnose_desc desc = {.render = self->render,
                                       .first_suspect =
                                           saw_vertices ? FRUSTA_STAGE_CLIP : FRUSTA_STAGE_NONE};
    frusta_scene_diagnosis diagnosis;
    if (frusta_diagnose_image(self->scene, &desc, reference, &self->observed->image, &diagnosis) ==
            FRUSTA_OK &&
        diagnosis.stage != FRUSTA_STAGE_NONE) {
        self->found->stage = diagnosis.stage;
        finding_set_diagnosis(self->found, diagnosis.cause, diagnosis.text);
    }
}

/* The image gives its figures always, and the verdict unless an earlier stage has. */
static bool judge_pixels(const judging *self, const frusta_image *reference, error *err) {
    finding *found = self->found;
    const frusta_status status =
        frusta_compare(reference, &self->observed->image, &found->image, NULL);
    if (status != FRUSTA_OK) {
        return fail(err, "the images cannot be compared: %s", frusta_status_text(status));
    }
    found->has_image = true;
    if (found->status == FINDING_FAIL) {
        return true;
    }
    if (found->image.verdict == FRUSTA_PASS) {
        found->status = FINDING_PASS;
    } else if (found->image.verdict == FRUSTA_UNDECIDED) {
        snprintf(found->message, sizeof found->message, "undecided: %s",
                 found->image.covered
                     ? "the dump is too coarse to tell this scene from a blank image"
                     : "nothing is wrong, but the bounds would allow a blank image too");
    } else {
        const frusta_pixel_fault fault = found->image.worst.fault;
        const bool in_depth = fault == FRUSTA_PIXEL_DEPTH || fault == FRUSTA_PIXEL_WRONG_DRAW;
        text message = {0};
        describe_wrong_pixels(&message, self->scene, self->render.format, &found->image);
        finding_fail(found, in_depth ? FRUSTA_STAGE_DEPTH : FRUSTA_STAGE_RASTER, "%s",
                     message.data);
        free(message.data);
        if (self->diagnose) {
            const frusta_pixel_report *worst = &found->image.worst;
            note_wrong_draw(self, worst->nominal_id);
            note_wrong_draw(self, worst->observed_id == worst->nominal_id ? worst->nearest.id
                                                                          : worst->observed_id);
            diagnose_image(self, reference);
        }
    }
    return true;
}

static bool judge_stages(const judging *self, reference_cache *cache, error *err) {
    *self->found = (finding){0};
    if (!judge_matrices(self, err) ||
        (self->found->status != FINDING_FAIL && !judge_vertices(self, err))) {
        return false;
    }
    const frusta_image *reference = reference_image(cache, self->scene, &self->render, err);
    return reference && judge_pixels(self, reference, err);
}

static bool judge_under(const judging *self, const frusta_model *precision_model, finding *found,
                        error *err) {
    judging other = *self;
    other.render.model = *precision_model;
    other.diagnose = false;
    other.found = found;
    reference_cache cache = {0};
    const bool ok = judge_stages(&other, &cache, err);
    reference_free(&cache);
    return ok;
}

static bool judge_against_spec(const judging *self, error *err) {
    frusta_model spec = self->render.model;
    spec.precision = FRUSTA_PRECISION_SPEC;
    finding found = {.status = FINDING_FAIL};
    const bool ok = self->render.model.precision == FRUSTA_PRECISION_SPEC ||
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
        .render = {.format = format, .model = *precision_model, .threads = wanted.threads},
        .observed = observed,
        .diagnose = wanted.diagnose,
        .found = out,
    };
    reference_cache own = {0};
    reference_cache *cache = wanted.cache ? wanted.cache : &own;
    bool ok = judge_stages(&self, cache, err);
    out->fails_spec = false; /* until it has been tried */
    if (ok && wanted.diagnose && out->status == FINDING_FAIL) {
        ok = judge_against_spec(&self, err) && look_for_deviations(&self, &wanted, err);
    }
    if (ok && wanted.pictures && (wanted.always_pictures || out->image.verdict == FRUSTA_FAIL)) {
        ok = save_pictures(wanted.pictures, cache->image, &observed->image, err);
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

bool judge_scene(backend *driver, render_path path, const frusta_scene *scene,
                 frusta_depth_format format, frusta_precision precision,
                 const judge_options *options, finding *out, error *err) {
    judge_options wanted = options ? *options : (judge_options){0};
    observation observed;
    error why;
    const draw_result result =
        backend_observe(driver, path, scene, format,
                        wanted.image_only ? OBSERVE_IMAGE : OBSERVE_STAGES, &observed, &why);
    *out = (finding){0};
    if (!finding_accept_result(out, result, FRUSTA_STAGE_NONE, &why)) {
        text needs = {0};
        backend_list_needs(driver, scene, format, &needs);
        snprintf(out->needs, sizeof out->needs, "%s", needs.data ? needs.data : "");
        free(needs.data);
        return true;
    }
    const frusta_model precision_model = backend_model(driver, path, format, precision, scene);
    if (wanted.diagnose && deviations_that_could_show(scene, format)) {
        backend_deviations(driver, path, &wanted.deviations, &why);
    }
    const bool ok =
        judge_observation(scene, format, &precision_model, &observed, &wanted, out, err);
    observation_free(&observed);
    if (out->status == FINDING_FAIL && !(path == PATH_LEGACY && may_be_glus(scene, out))) {
        name_standard(out, driver, path, scene);
    }
    return ok;
}
