/* Trying a case on the driver, to choose the check and the bounds that a program is written for. */
#include "tools/repro/repro.h"

#include "run/check.h"
#include "run/driver_job.h"
#include "run/driver_query.h"

#include <stdio.h>
#include <string.h>

/* What the driver makes of one check. */
typedef struct check_reply {
    finding found;
    repro_place place;
    repro_samples samples;
    frusta_model precision_model;
    int device;
} check_reply;

/* Task 2 i finds the model and the samples of check i, and task 2 i + 1 draws it, which may crash.
 */
typedef struct search_state {
    const repro_search *search;
    const run_record *driver;
    check_reply before_drawing;
    repro_request best; /* without a check until one has been tried */
} search_state;

/* A program should pass on other drivers, so it gets their wider bounds if it fails even those. */
static void choose_bounds(const frusta_scene *scene, const planned_check *check, backend *driver,
                          check_reply *reply) {
    const frusta_model own = reply->precision_model;
    reply->precision_model = repro_portable_model(own);
    if (!scene || reply->found.status != FINDING_FAIL || !reply->found.has_image) {
        return;
    }
    frusta_scene fitted = *scene;
    fitted.probe = probe_on_target(scene->probe, check->target);
    observation seen;
    error ignored;
    if (backend_observe(driver, check->path, &fitted, check->target, OBSERVE_STAGES, &seen,
                        &ignored) != DRAWN) {
        return;
    }
    /* A fault that does not show a second time says nothing against the wider bounds. */
    const frusta_depth_format format = check->target.format;
    frusta_comparison *image = &reply->found.image;
    if (!repro_locate(&fitted, format, &reply->precision_model, &seen, &reply->place, image) &&
        repro_locate(&fitted, format, &own, &seen, &reply->place, image)) {
        reply->precision_model = own;
    }
    observation_free(&seen);
}

/* For a driver that lacks the target, or crashes on it. */
static repro_samples usual_samples(const planned_check *check) {
    const render_target target = check->target;
    repro_samples usual = {0};
    if (target.samples) {
        frusta_multisample_standard(target.samples, target.kind == TARGET_WINDOW,
                                    &usual.multisample);
        usual.can_be_read = target.kind == TARGET_TEXTURE;
    }
    return usual;
}

static repro_samples ask_for_samples(backend *driver, const planned_check *check) {
    observation seen;
    error ignored;
    if (!check->target.samples ||
        observe_blank(driver, check->path, check->target, &seen, &ignored) != DRAWN) {
        return usual_samples(check);
    }
    const repro_samples reported = {seen.multisample, seen.samples[0].depth != NULL};
    observation_free(&seen);
    return reported;
}

static draw_result try_check(void *context, backend *driver, size_t task, void *into, error *err) {
    const repro_search *search = ((const search_state *)context)->search;
    const planned_check *check = &search->chosen->checks[task / 2];
    check_reply *reply = into;
    const backend_info *info = backend_describe(driver, check->path, err);
    if (!info) {
        return UNSUPPORTED;
    }
    reply->device = info->device;
    reply->precision_model =
        backend_model(driver, check->path, check->target, search->precision, search->scene);
    if (task % 2 == 0) {
        reply->samples = ask_for_samples(driver, check);
        return DRAWN;
    }
    check_context worker = {.chosen = search->chosen, .precision = search->precision};
    const bool checked = run_check(&worker, driver, check, NULL, &reply->found, err);
    check_context_free(&worker);
    choose_bounds(search->scene, check, driver, reply);
    return checked ? DRAWN : UNSUPPORTED;
}

static bool has_failed(const repro_request *tried) {
    return tried->status != CHECK_PASS && tried->status != CHECK_SKIP;
}

/* A failure is best, then a pass, then a skip. Between equals, the core path is. */
static int merit_of(const repro_request *tried) {
    return 4 * has_failed(tried) + 2 * (tried->status == CHECK_PASS) +
           (tried->check->path == PATH_CORE);
}

static bool keep_best(void *context, const driver_task *task) {
    search_state *self = context;
    const planned_check *check = &self->search->chosen->checks[task->number / 2];
    const check_reply *reply = task->reply;
    const path_record *path = &self->driver->paths[check->path];
    if (task->number % 2 == 0) {
        const frusta_model plain = {.api = check->path == PATH_ES ? FRUSTA_API_ES : FRUSTA_API_GL};
        self->before_drawing = reply ? *reply
                                     : (check_reply){.samples = usual_samples(check),
                                                     .precision_model = plain,
                                                     .device = -1};
        return true;
    }
    if (!path->renderer || (!reply && task->end == TASK_DONE)) {
        return true;
    }
    repro_request tried = {.check = check,
                           .driver = path,
                           .device = self->before_drawing.device,
                           .samples = self->before_drawing.samples,
                           .status = CHECK_CRASH,
                           .precision_model =
                               repro_portable_model(self->before_drawing.precision_model)};
    snprintf(tried.found.message, sizeof tried.found.message, "%s", task->why.message);
    if (reply) {
        tried.status = check_status_of(&reply->found);
        tried.found = reply->found;
        tried.place = reply->place;
        tried.precision_model = reply->precision_model;
    }
    if (!self->best.check || merit_of(&tried) > merit_of(&self->best)) {
        self->best = tried;
    }
    return !has_failed(&tried);
}

run_result repro_find(const repro_search *search, run_record *driver, repro_request *out,
                      error *err) {
    const plan *chosen = search->chosen;
    driver_query query = {.backend = search->backend, .timeout = search->timeout};
    for (size_t i = 0; i < chosen->check_count; i++) {
        query.paths[chosen->checks[i].path] = true;
    }
    if (!query_driver(&query, driver, err)) {
        return RUN_NO_DRIVER;
    }
    search_state self = {.search = search, .driver = driver};
    const driver_job job = {.backend = search->backend,
                            .task_count = 2 * chosen->check_count,
                            .timeout = subject_timeout(chosen->checks[0].subject, search->timeout),
                            .reply_size = sizeof(check_reply),
                            .context = &self,
                            .perform = try_check,
                            .receive = keep_best};
    if (!driver_job_run(&job, err)) {
        return RUN_BAD_INPUT;
    }
    if (!self.best.check) {
        const char *missing = driver->paths[chosen->checks[0].path].missing;
        fail(err, "%s", missing ? missing : "the driver cannot try that check");
        return RUN_NO_DRIVER;
    }
    if (self.best.found.bad_golden) {
        fail(err, "%s", self.best.found.message);
        return RUN_BAD_INPUT;
    }
    if (strcmp(self.best.found.cause, "fewer_bits") == 0 && self.best.found.image.wrong == 0) {
        fail(err,
             "%s fails for too few bits of depth, but has no wrong pixel for a program to show; "
             "try depth/slope_slight",
             self.best.check->name);
        return RUN_BAD_INPUT;
    }
    *out = self.best;
    return RUN_ENDED;
}
