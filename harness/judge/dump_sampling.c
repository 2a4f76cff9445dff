#include "judge/dump_sampling.h"

#include "base/memory.h"

#include <frusta/diagnose.h>
#include <stdio.h>

typedef struct sampled_dump {
    const frusta_scene *scene;
    frusta_render_desc render;
    const frusta_sampling *sampling;
    const frusta_observation *observed;
    const frusta_image *legal;
    dump_finding *out;
} sampled_dump;

static bool fit_dump(const sampled_dump *self, frusta_sampling_fit *fit, error *err) {
    const frusta_status status =
        frusta_fit_sampling(self->scene, &self->render, self->sampling, self->observed, fit);
    return status == FRUSTA_OK ||
           fail(err, "the reference cannot draw the scene: %s", frusta_status_text(status));
}

static void advise_on_sampling(const sampled_dump *self) {
    dump_finding *out = self->out;
    if (blames_sampling(&out->finding)) {
        const bool is_held = self->sampling->has_resolve || self->sampling->layout;
        snprintf(out->advice, sizeof out->advice, "the dump passes with --samples %.0f%s",
                 out->finding.cause_value,
                 is_held ? ", and without --resolve and --sample-positions" : "");
    }
}

/* From a few pixels; false says nothing. */
static bool fails_under_every_choice(sampled_dump self) {
    frusta_multisample choices[2];
    bool fails = true;
    for (int i = frusta_sampling_choices(self.sampling, choices); fails && i-- > 0;) {
        self.render.multisample = &choices[i];
        fails = frusta_failure_stands(self.scene, &self.render, self.legal, self.observed);
    }
    return fails;
}

/* The judge tried the spec model at one layout of the samples only. */
static bool fit_spec_model(sampled_dump self, error *err) {
    frusta_sampling_fit fit;
    self.render.model.precision = FRUSTA_PRECISION_SPEC;
    if (fails_under_every_choice(self)) {
        return true;
    }
    const bool ok = fit_dump(&self, &fit, err);
    self.out->finding.fails_spec = fit.comparison.wrong > 0;
    return ok;
}

static bool is_usual(const frusta_sampling_fit *fit) {
    return fit->multisample.resolve != FRUSTA_RESOLVE_ANY && fit->sample == 0;
}

static bool follows_a_usual_resolve(sampled_dump self, int samples) {
    error ignored;
    if (samples == 1) {
        finding found;
        return judge_image(self.scene, self.render.format, &self.render.model, self.observed,
                           &(judge_options){.threads = self.render.threads}, &found, &ignored) &&
               found.status == FINDING_PASS;
    }
    const frusta_sampling other = {.samples = samples};
    frusta_sampling_fit fit;
    self.sampling = &other;
    return fit_dump(&self, &fit, &ignored) && is_usual(&fit);
}

/* What other samples give may be one of these, or lie between their least and their greatest. */
static void question_the_count(const sampled_dump *self) {
    static const int likeliest_first[] = {1, 4, 8, 2, 16};
    for (size_t i = 0; i < COUNT_OF(likeliest_first); i++) {
        if (likeliest_first[i] != self->sampling->samples &&
            follows_a_usual_resolve(*self, likeliest_first[i])) {
            snprintf(self->out->advice, sizeof self->out->advice,
                     "the dump passes with --samples %d too, which is the likelier count",
                     likeliest_first[i]);
            return;
        }
    }
}

static bool judge_resolved(sampled_dump self, const judge_options *options, error *err) {
    dump_finding *out = self.out;
    if (!fit_dump(&self, &out->fit, err)) {
        return false;
    }
    observation resolved = {.multisample = out->fit.multisample};
    resolved.multisample.resolve = FRUSTA_RESOLVE_SAMPLE_ZERO;
    resolved.resolved[out->fit.multisample.resolve] = *self.observed;
    if (!judge_observation(self.scene, self.render.format, &self.render.model, &resolved, options,
                           &out->finding, err)) {
        return false;
    }
    if (out->finding.status == FINDING_FAIL) {
        return !out->finding.fails_spec || fit_spec_model(self, err);
    }
    self.render.model.deviations |= out->finding.deviations;
    if (out->finding.deviations && !fit_dump(&self, &out->fit, err)) {
        return false;
    }
    if (out->finding.status == FINDING_PASS && !self.sampling->has_resolve &&
        !is_usual(&out->fit)) {
        question_the_count(&self);
    }
    return true;
}

bool judge_as_sampled(const frusta_scene *scene, frusta_depth_format format,
                      const dump_judging *judging, const frusta_image *legal,
                      const frusta_observation *observed, const judge_options *options,
                      dump_finding *out, error *err) {
    const sampled_dump self = {.scene = scene,
                               .render = {.format = format,
                                          .model = judging->precision_model,
                                          .threads = judging->threads},
                               .sampling = &judging->sampling,
                               .observed = observed,
                               .legal = legal,
                               .out = out};
    judge_options in_doubt = *options;
    in_doubt.sampling = self.sampling;
    const bool ok = judging->sampling.samples > 1
                        ? judge_resolved(self, &in_doubt, err)
                        : judge_image(scene, format, &self.render.model, observed, &in_doubt,
                                      &out->finding, err);
    advise_on_sampling(&self);
    return ok;
}
