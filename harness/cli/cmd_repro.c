#include "cli/selection.h"
#include "judge/judge.h"
#include "run/driver_query.h"
#include "run/perform.h"
#include "run/runner.h"
#include "tools/repro/repro.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What the driver makes of one check. */
typedef struct check_reply {
    finding found;
    frusta_model precision_model;
    int device;
} check_reply;

/* Task 2 i finds the model of check i, and task 2 i + 1 draws it, which may crash. */
typedef struct repro_search {
    const plan *chosen;
    const frusta_scene *scene; /* NULL if the checks are not of one */
    const run_record *driver;
    frusta_precision precision;
    check_reply before_drawing;
    repro_request best; /* without a check until one has been tried */
} repro_search;

/* A program should pass on other drivers, so it gets their wider bounds if it fails even those. */
static void widen_if_it_still_fails(const repro_search *self, const planned_check *check,
                                    backend *driver, check_reply *reply) {
    const frusta_model portable = repro_portable_model(reply->precision_model);
    observation seen;
    finding found = {0};
    error ignored;
    if (self->scene && reply->found.status == FINDING_FAIL && reply->found.has_image &&
        backend_observe(driver, check->path, self->scene, check->format, true, &seen, &ignored) ==
            DRAWN) {
        judge_observation(self->scene, check->format, &portable, &seen, NULL, &found, &ignored);
        observation_free(&seen);
        if (found.status != FINDING_FAIL) {
            return;
        }
        reply->found.image = found.image;
    }
    reply->precision_model = portable;
}

static draw_result try_check(void *context, backend *driver, size_t task, void *into, error *err) {
    const repro_search *self = context;
    const planned_check *check = &self->chosen->checks[task / 2];
    check_reply *reply = into;
    const backend_info *info = backend_describe(driver, check->path, err);
    if (!info) {
        return UNSUPPORTED;
    }
    reply->device = info->device;
    reply->precision_model =
        backend_model(driver, check->path, check->format, self->precision, self->scene);
    if (task % 2 == 0) {
        return DRAWN;
    }
    performer worker = {.chosen = self->chosen, .precision = self->precision, .driver = driver};
    const bool performed = perform_check(&worker, check, NULL, &reply->found, err);
    worker.driver = NULL;
    performer_close(&worker);
    widen_if_it_still_fails(self, check, driver, reply);
    return performed ? DRAWN : UNSUPPORTED;
}

/* Keeps the first check that fails; else the first on the core path; else the first of all. */
static bool keep_best(void *context, const driver_task *task) {
    repro_search *self = context;
    const planned_check *check = &self->chosen->checks[task->number / 2];
    const check_reply *reply = task->reply;
    const path_record *path = &self->driver->paths[check->path];
    if (task->number % 2 == 0) {
        const frusta_model plain = {.api = check->path == PATH_ES ? FRUSTA_API_ES : FRUSTA_API_GL};
        self->before_drawing =
            reply ? *reply : (check_reply){.precision_model = plain, .device = -1};
        return true;
    }
    if (!path->renderer || (!reply && !task->died)) {
        return true;
    }
    repro_request tried = {.check = check,
                           .driver = path,
                           .device = self->before_drawing.device,
                           .status = CHECK_CRASH,
                           .precision_model =
                               repro_portable_model(self->before_drawing.precision_model)};
    snprintf(tried.found.message, sizeof tried.found.message, "%s", task->why.message);
    if (reply) {
        tried.status = check_status_of(&reply->found);
        tried.found = reply->found;
        tried.precision_model = reply->precision_model;
    }
    const bool fails = tried.status != CHECK_PASS && tried.status != CHECK_SKIP;
    if (fails || !self->best.check ||
        (check->path == PATH_CORE && self->best.check->path != PATH_CORE)) {
        self->best = tried;
    }
    return !fails;
}

static void print_outcome(const repro_request *request) {
    text words = {0};
    text_add(&words, "Wrote %s: %s, which %s on %s.\n  cc ", request->file, request->check->name,
             request->status == CHECK_PASS   ? "passes"
             : request->status == CHECK_SKIP ? "is skipped"
                                             : "fails",
             request->driver->renderer);
    text_add_shell_word(&words, request->file);
    text_add(&words, " -lEGL -lOpenGL -lm && ./a.out\n");
    print_plain(stdout, words.data);
    free(words.data);
}

static int try_and_write(repro_search *search, const driver_options *options, const char *file,
                         error *err) {
    const plan *chosen = search->chosen;
    const double usual =
        chosen->checks[0].subject->from_user ? USER_SCENE_TIMEOUT : BUILT_IN_TIMEOUT;
    const driver_job job = {.backend = &options->backend,
                            .timeout = options->timeout > 0 ? options->timeout : usual,
                            .task_count = 2 * chosen->check_count,
                            .reply_size = sizeof(check_reply),
                            .context = search,
                            .perform = try_check,
                            .receive = keep_best};
    if (!driver_job_run(&job, err)) {
        return STATUS_BAD_INPUT;
    }
    if (!search->best.check) {
        const char *missing = search->driver->paths[chosen->checks[0].path].missing;
        fail(err, "%s", missing ? missing : "the driver cannot try that check");
        return STATUS_NOTHING_CHECKED;
    }
    if (search->best.found.bad_golden) {
        return BAD_INPUT(err, "%s", search->best.found.message);
    }
    search->best.file = file;
    if (!repro_write(&search->best, search->scene, err)) {
        return STATUS_BAD_INPUT;
    }
    if (strcmp(file, "-") != 0) {
        print_outcome(&search->best);
    }
    return STATUS_PASSED;
}

static int reproduce(const plan *chosen, const driver_options *options, const char *file,
                     error *err) {
    const subject *of = chosen->checks[0].subject;
    const subject *last = chosen->checks[chosen->check_count - 1].subject;
    scene_file loaded = {0};
    if (last != of) {
        return BAD_INPUT(err, "that is more than one case, from %s to %s: name one", of->name,
                         last->name);
    }
    if (of->entry && !suite_load(of->entry, &loaded, err)) {
        return STATUS_BAD_INPUT;
    }
    run_record driver = {0};
    driver_query request = {.backend = &options->backend, .timeout = options->timeout};
    for (size_t i = 0; i < chosen->check_count; i++) {
        request.paths[chosen->checks[i].path] = true;
    }
    repro_search search = {.chosen = chosen,
                           .scene = of->entry ? &loaded.scene : NULL,
                           .driver = &driver,
                           .precision = options->precision};
    const int status = query_driver(&request, &driver, err)
                           ? try_and_write(&search, options, file, err)
                           : STATUS_NOTHING_CHECKED;
    run_record_free(&driver);
    if (of->entry) {
        scene_free(&loaded);
    }
    return status;
}

static int run(const arguments *args, error *err) {
    const char *file = option_text(args, "--output");
    const char *extension = file ? strrchr(file, '.') : NULL;
    driver_options options;
    plan_request request;
    if (args->word_count != 1 || !file) {
        return BAD_INPUT(
            err, "repro takes one check or scene, and a file: frusta repro CHECK -o FILE.c");
    }
    /* Or a slip could write over the scene. */
    if (strcmp(file, "-") != 0 && !(extension && strcmp(extension, ".c") == 0)) {
        return BAD_INPUT(err, "--output: the name of a C file ends in .c, unlike \"%s\"", file);
    }
    if (!driver_options_read(args, &options, err) ||
        !selection_read(args, &options, &request, err)) {
        return STATUS_BAD_INPUT;
    }
    plan chosen;
    int status = selection_plan(&request, &chosen, err);
    if (status == STATUS_PASSED) {
        status = reproduce(&chosen, &options, file, err);
    }
    plan_free(&chosen);
    return status;
}

const command cmd_repro = {
    .name = "repro",
    .usage = "CHECK | SCENE.json -o FILE.c",
    .summary = "Write a failing check as a self-contained C program",
    .description =
        "The program draws, reads back, prints expected and observed, and exits 1 on the fault.\n"
        "Build it with `cc FILE.c -lEGL -lOpenGL -lm`. Given a case or a scene, repro takes\n"
        "the first path and depth format in which it fails on the driver.",
    .example = "frusta repro minimal.point_past_scissor_core_d24 -o scissor.c",
    .options =
        (const option[]){{"--output|-o", "FILE.c", "where to write it; - is standard output"},
                         DRIVER_OPTIONS,
                         OPTION_TIMEOUT,
                         {0}},
    .run = run,
};
