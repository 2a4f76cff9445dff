#include "judge/dump.h"

#include "formats/depth/halves.h"
#include "judge/dump_sampling.h"
#include "judge/dump_trials.h"
#include "suite/deviations.h"

#include <math.h>
#include <stdlib.h>

static bool judge_dump(const dump_check *self, const depth_dump *dump, const judge_options *judging,
                       error *err) {
    dump_finding *out = self->out;
    snprintf(out->reading, sizeof out->reading, "%s", dump->reading.data);
    out->width = dump->median_width;
    const frusta_observation observed = dump_observation(dump);
    return judge_as_sampled(self->scene, self->options->format, self->judging, self->legal[0],
                            &observed, judging, out, err);
}

/* For a dump that cannot be read as the options say. */
static bool refuse(const dump_check *self, error problem, error *err) {
    advise_on_reading(self);
    const char *advice = self->out->advice;
    return fail(err, "%s%s%s%s", problem.message, *advice ? " (" : "", advice, *advice ? ")" : "");
}

/* For a dump whose cause is known, so that none need be looked for in its image. */
static bool judge_undiagnosed(const dump_check *self, const depth_dump *dump,
                              const judge_options *judging, error *err) {
    judge_options undiagnosed = *judging;
    undiagnosed.diagnose = false;
    return judge_dump(self, dump, &undiagnosed, err);
}

/* It is a common mistake, and far quicker to find than to rule out every other. */
static const distance_mistake *find_other_distances(const dump_check *self) {
    const distance_mistake *mistake = NULL;
    if (!one_row_passes(self, self->options) && try_distances(self, &mistake) && !mistake) {
        self->out->advice[0] = '\0';
    }
    return mistake;
}

/* Another kind of distance is a mistake with a name, not a bad file. */
static bool judge_strays(const dump_check *self, const depth_dump *dump,
                         const judge_options *judging, error *err) {
    const distance_mistake *mistake = NULL;
    if (!judging->diagnose) {
        return fail(err, "%s", dump->stray_message.message);
    }
    if (try_distances(self, &mistake) ? !mistake : !try_calibration(self)) {
        return refuse(self, dump->stray_message, err);
    }
    const bool ok = judge_undiagnosed(self, dump, judging, err);
    if (mistake) {
        blame_distances(&self->out->finding, mistake);
    } else {
        self->out->finding.status = FINDING_FAIL;
        self->out->finding.fails_spec = true;
        try_calibration(self);
    }
    return ok;
}

static void question_the_format(const dump_check *self) {
    const sample_type type = self->image->type;
    const frusta_depth_format declared = type == SAMPLE_F32   ? FRUSTA_D32F
                                         : type == SAMPLE_U16 ? FRUSTA_D16
                                                              : FRUSTA_D24;
    if (self->image->is_depth_buffer && declared != self->options->format && !*self->out->advice) {
        snprintf(self->out->advice, sizeof self->out->advice,
                 "the file says that the depth buffer is not %s: give --depth %s",
                 frusta_depth_format_name(self->options->format),
                 frusta_depth_format_name(declared));
    }
}

/* Halves lie on a coarse grid too, but that is the file's and not the renderer's. */
static void question_the_bits(const dump_check *self, const depth_dump *dump) {
    const frusta_observation observed = dump_observation(dump);
    finding coarse = self->out->finding;
    judge_depth_bits(self->scene, &self->judging->precision_model, self->legal[0], &observed,
                     &coarse);
    if (coarse.status == FINDING_FAIL &&
        evidence_of_halves(self->image, self->options) == HALVES_NO) {
        self->out->finding = coarse;
    }
}

static bool check_samples(const dump_check *self, const judge_options *judging, error *err) {
    depth_dump dump;
    const distance_mistake *mistake = NULL;
    bool ok = dump_interpret(self->image, self->scene, self->options, &dump, err);
    if (!ok) {
        refuse(self, *err, err);
    } else if (dump.strays) {
        ok = judge_strays(self, &dump, judging, err);
    } else if (judging->diagnose && self->options->linear &&
               (mistake = find_other_distances(self))) {
        ok = judge_undiagnosed(self, &dump, judging, err);
        blame_distances(&self->out->finding, mistake);
    } else {
        ok = judge_dump(self, &dump, judging, err);
        if (ok && judging->diagnose && self->out->finding.status == FINDING_FAIL) {
            advise_on_reading(self);
        } else if (ok && self->out->finding.status != FINDING_FAIL) {
            question_the_bits(self, &dump);
        }
    }
    question_the_format(self);
    dump_free(&dump);
    return ok;
}

/* A rasteriser shades the point of a triangle that snapping moved onto the sample, and a sample may
 * be anywhere in its pixel. */
static double ray_reach_of(const dump_judging *judging) {
    const int bits = judging->precision_model.subpixel_bits;
    return ldexp(1, bits > 0 ? -bits : -8) + (judging->sampling.samples > 1 ? 0.5 : 0);
}

/* Exact depths can all be binary16 too, as on a ramp. Those are held to the tighter bounds. */
static bool needs_halves(const dump_check *self) {
    return evidence_of_halves(self->image, self->options) == HALVES_SURELY &&
           !passes_when_read(self, self->options);
}

/* With one sample, the first cache is left with the image that the judge needs. */
static bool render_legal(dump_check *self, reference_cache caches[2], error *err) {
    frusta_multisample choices[2];
    const int count = frusta_sampling_choices(&self->judging->sampling, choices);
    for (int i = 0; i == 0 || i < count; i++) {
        const frusta_render_desc desc = {.format = self->options->format,
                                         .model = self->judging->precision_model,
                                         .threads = self->judging->threads,
                                         .multisample = count ? &choices[i] : NULL};
        if (!(self->legal[i] = reference_image(&caches[i], self->scene, &desc, err))) {
            return false;
        }
    }
    self->telling_row = find_telling_row(self->legal[0]);
    return true;
}

bool check_dump(const char *path, const bytes *file, const frusta_scene *whole,
                const dump_options *options, const dump_judging *judging, dump_finding *out,
                error *err) {
    *out = (dump_finding){0};
    const int sample_count = judging->sampling.samples > 1 ? judging->sampling.samples : 0;
    frusta_scene fitted = *whole;
    fitted.probe = probe_on_target(whole->probe, (render_target){.samples = sample_count});
    const frusta_scene *scene = &fitted;
    samples image;
    reference_cache caches[2] = {0};
    const judge_options cached = {.threads = judging->threads,
                                  .diagnose = !judging->verdict_only,
                                  .pictures = judging->pictures,
                                  .cache = sample_count ? NULL : &caches[0],
                                  .deviations = deviations_that_could_show(scene, options->format),
                                  .allow_deviations = !judging->deviations_fail};
    dump_options reading = *options;
    reading.ray_reach = ray_reach_of(judging);
    dump_check self = {&image, scene, &reading, judging, .out = out};
    bool ok =
        dump_decode(file, path, scene, options, &image, err) && render_legal(&self, caches, err);
    reading.half = reading.half || (ok && needs_halves(&self));
    ok = ok && check_samples(&self, &cached, err);
    reference_free(&caches[0]);
    reference_free(&caches[1]);
    free(image.owned);
    return ok || fail_within(err, "%s", input_name(path));
}
