#include "run/runner.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "os/interrupt.h"
#include "os/machine.h"
#include "results/settle_causes.h"
#include "run/check.h"
#include "run/clauses.h"
#include "run/driver_job.h"
#include "run/driver_query.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* An adapter that never answers would otherwise cost a time-out for each check of the suite. */
enum {
    MOST_HANGS_BEFORE_AN_ANSWER = 5
};

/* The job's task i is the plan's check i. */
typedef struct runner {
    const plan *chosen;
    const run_settings *settings;
    check_context worker;
    run_record *record;
    check_result *results; /* by task; the name is NULL until it has ended */
    int adapter_hangs;
    bool has_answered;
    run_result result;
    error *err;
} runner;

static char *copy_if_any(const char *string) {
    return string && *string ? copy_string(string) : NULL;
}

static char *pictures_prefix(const run_settings *settings, const planned_check *check) {
    return format_string("%s/%s", settings->pictures, check->name);
}

void add_scene_check_words(text *out, const char *scene, render_path path, render_target target) {
    text_add_shell_word(out, scene);
    text_add(out, " --path %s --depth %s", render_path_names[path],
             target_depth_names[depth_of_target(target)]);
    if (target.kind) {
        text_add(out, " --target %s", target_kind_names[target.kind]);
    }
    if (target.samples) {
        text_add(out, " --samples %d", target.samples);
    }
}

static char *repeat_command(const run_settings *settings, const planned_check *check) {
    text words = {0};
    text_add(&words, "%s ", settings->repeat_head);
    if (check->subject->from_user) {
        add_scene_check_words(&words, check->subject->name, check->path, check->target);
        if (settings->repeat_gltf && names_gltf(check->subject->name)) {
            text_add(&words, "%s", settings->repeat_gltf);
        }
    } else {
        text_add(&words, "%s", check->name);
    }
    text_add(&words, "%s", settings->repeat_tail);
    return words.data;
}

static check_status status_of(const finding *found, task_end end) {
    if (end == TASK_DONE) {
        return check_status_of(found);
    }
    return end == TASK_CRASHED ? CHECK_CRASH : CHECK_TIMEOUT;
}

static char *clause_of(const planned_check *check, const path_record *driver,
                       const finding *found) {
    const char *cited = check->subject->clause;
    if (!cited || !*cited) {
        return NULL;
    }
    char *all =
        format_string("%s%s", cited, check->target.samples ? "; " MULTISAMPLING_CLAUSE : "");
    char *own = clauses_for(all, driver->api, driver->api_version);
    free(all);
    char *whole = format_string("%s%s", own, found->extensions);
    free(own);
    return whole;
}

static check_result result_of(const runner *self, const planned_check *check, const finding *found,
                              task_end end) {
    const run_settings *settings = self->settings;
    const path_record *driver = &self->record->paths[check->path];
    check_result result = {
        .name = copy_string(check->name),
        .area = format_string("%.*s", (int)strcspn(check->name, "."), check->name),
        .subject = copy_string(check->subject->name),
        .proves = copy_if_any(check->subject->proves),
        .clause = clause_of(check, driver, found),
        .path = check->path,
        .has_format = check->has_format,
        .target = check->target,
        .status = status_of(found, end),
        .finding = *found,
        .repeat = repeat_command(settings, check),
    };
    for (int kind = 0; found->has_pictures && kind < PICTURE_COUNT; kind++) {
        char *prefix = pictures_prefix(settings, check);
        result.pictures[kind] = picture_path(prefix, (picture_kind)kind);
        free(prefix);
    }
    /* The baseline is the user's word, so it comes first. */
    if (baseline_apply(&settings->expected, &result)) {
        return result;
    }
    if (check->subject->from_user) {
        known_faults_suggest(&settings->faults, driver, &result);
    } else {
        known_faults_apply(&settings->faults, driver, settings->precision, &result);
    }
    return result;
}

static bool may_be_excused(const runner *self, const planned_check *check) {
    const check_result unfinished = {.subject = check->subject->name,
                                     .path = check->path,
                                     .has_format = check->has_format,
                                     .target = check->target};
    return baseline_find(&self->settings->expected, check->name) ||
           known_faults_list(&self->settings->faults, &self->record->paths[check->path],
                             &unfinished);
}

static bool fails_the_run(const runner *self, const planned_check *check, const finding *found) {
    check_result result = result_of(self, check, found, TASK_DONE);
    const bool fails = check_verdict_of(&result) == VERDICT_FAILED;
    check_result_free(&result);
    return fails;
}

/* A run that passes should leave no files, so a failure that may be excused is first judged without
 * pictures. If it is not excused it stands, even if drawing it again for them goes better. */
static bool run_with_pictures(runner *self, backend *driver, const planned_check *check,
                              finding *out, error *err) {
    const bool twice = !self->settings->excused_pictures && may_be_excused(self, check);
    if (twice) {
        if (!run_check(&self->worker, driver, check, NULL, out, err)) {
            return false;
        }
        if (!fails_the_run(self, check, out)) {
            return true;
        }
    }
    char *prefix = pictures_prefix(self->settings, check);
    finding found;
    const bool ok = run_check(&self->worker, driver, check, prefix, &found, err);
    free(prefix);
    if (!twice || fails_the_run(self, check, &found)) {
        *out = found;
    }
    return ok;
}

static bool needs_driver(void *context, size_t task) {
    const runner *self = context;
    const planned_check *check = &self->chosen->checks[task];
    return !skip_list_match(&self->settings->skips, check->name) &&
           !self->record->paths[check->path].missing;
}

/* BROKEN is for a check whose own data is bad: what the driver does wrong is in the finding. */
static draw_result perform_task(void *context, backend *driver, size_t task, void *reply,
                                error *err) {
    runner *self = context;
    finding *found = reply;
    const planned_check *check = &self->chosen->checks[task];
    const path_record *path = &self->record->paths[check->path];
    const char *rule = skip_list_match(&self->settings->skips, check->name);
    if (rule || path->missing) {
        snprintf(found->message, sizeof found->message, "%s%s", rule ? "on the skip list, at " : "",
                 rule ? rule : path->missing);
        return DRAWN;
    }
    if (path->measured) {
        backend_assume_deviations(driver, check->path, path->deviations);
    }
    return run_with_pictures(self, driver, check, found, err) ? DRAWN : BROKEN;
}

static void finish_worker(void *context) {
    check_context_free(&((runner *)context)->worker);
}

static finding death_of(const planned_check *check, const driver_task *task, bool gives_up) {
    finding death = {.status = FINDING_FAIL, .traits = check->subject->traits};
    const bool hung = task->end == TASK_TIMED_OUT;
    const bool by_adapter = hung && check->path == PATH_ADAPTER;
    snprintf(death.message, sizeof death.message, "%s %s%s%s%s",
             by_adapter ? "the adapter" : "the process that ran this check", task->cause,
             by_adapter ? " (does it flush its output after each line?)" : "",
             hung ? "; --timeout allows longer" : "",
             gives_up ? "\nit has not answered one check yet, so the rest are not run" : "");
    return death;
}

static bool receive_task(void *context, const driver_task *task) {
    runner *self = context;
    if (task->end == TASK_DONE && task->result != DRAWN) {
        self->result = task->no_driver ? RUN_NO_DRIVER : RUN_BAD_INPUT;
        *self->err = task->why;
        return false;
    }
    const planned_check *check = &self->chosen->checks[task->number];
    const finding *found = task->reply;
    self->has_answered |= found && found->status != FINDING_SKIP;
    self->adapter_hangs += task->end == TASK_TIMED_OUT && check->path == PATH_ADAPTER &&
                           !baseline_find(&self->settings->expected, check->name);
    const bool gives_up = !self->has_answered && self->adapter_hangs == MOST_HANGS_BEFORE_AN_ANSWER;
    const finding death = found ? (finding){0} : death_of(check, task, gives_up);
    check_result *result = &self->results[task->number];
    *result = result_of(self, check, found ? found : &death, task->end);
    result->seconds = task->seconds;
    const run_settings *settings = self->settings;
    if (settings->on_check) {
        settings->on_check(settings->listener, result);
    }
    return !gives_up && !(settings->fail_fast && check_verdict_of(result) == VERDICT_FAILED);
}

/* One for each subject, whose checks share its scene, its golden and its reference images. */
static batch *make_batches(const plan *chosen, const run_settings *settings, size_t *count) {
    batch *batches = allocate(chosen->check_count, sizeof *batches);
    *count = 0;
    for (size_t i = 0; i < chosen->check_count; i++) {
        if (starts_subject(chosen, i)) {
            batches[(*count)++] =
                (batch){i, 0, subject_timeout(chosen->checks[i].subject, settings->timeout)};
        }
        batches[*count - 1].count++;
    }
    rng source = {settings->shuffle_seed};
    for (size_t i = *count; settings->shuffle && i > 1; i--) {
        const size_t other = (size_t)(random_bits(&source) % i);
        const batch swapped = batches[other];
        batches[other] = batches[i - 1];
        batches[i - 1] = swapped;
    }
    return batches;
}

static run_result run_checks(const plan *chosen, const run_settings *settings, run_record *record,
                             error *err) {
    const int processors = processor_count();
    runner self = {
        .chosen = chosen,
        .settings = settings,
        .worker = {.chosen = chosen, .precision = settings->precision, .threads = processors},
        .record = record,
        .results = allocate(chosen->check_count, sizeof(check_result)),
        .err = err};
    driver_job job = {.backend = &settings->backend,
                      .reply_size = sizeof(finding),
                      .context = &self,
                      .perform = perform_task,
                      .needs_driver = needs_driver,
                      .finish = finish_worker,
                      .receive = receive_task};
    batch *batches = make_batches(chosen, settings, &job.batch_count);
    const size_t jobs = run_most_jobs(record, settings->jobs ? settings->jobs : (size_t)processors);
    job.batches = batches;
    job.workers = jobs < job.batch_count ? jobs : job.batch_count;
    if (!driver_job_run(&job, err)) {
        self.result = RUN_BAD_INPUT;
    }
    for (size_t i = 0; i < chosen->check_count; i++) {
        if (self.results[i].name) {
            *run_add_check(record) = self.results[i];
        }
    }
    free(self.results);
    free(batches);
    return self.result;
}

static driver_query query_for(const plan *chosen, const run_settings *settings) {
    driver_query request = {.backend = &settings->backend, .timeout = settings->timeout};
    for (size_t i = 0; i < chosen->check_count; i++) {
        request.paths[chosen->checks[i].path] = true;
        request.deviations |= chosen->checks[i].has_format; /* only these draw */
    }
    return request;
}

run_result run_plan(const plan *chosen, const run_settings *settings, run_record *record,
                    error *err) {
    record->planned = chosen->check_count;
    record->precision = settings->precision;
    record->deviations_fail = settings->backend.deviations_fail;
    record->egl_library = copy_if_any(settings->backend.egl_library);
    record->started = time(NULL);
    const double start = clock_seconds();
    const driver_query request = query_for(chosen, settings);
    run_result result = RUN_NO_DRIVER;
    if (query_driver(&request, record, err)) {
        result = run_checks(chosen, settings, record, err);
        settle_causes(record);
        record->interrupted = interrupt_is_pending() || result != RUN_ENDED;
    } else {
        for (path_record *path = record->paths; path < record->paths + PATH_COUNT; path++) {
            if (!path->renderer && !path->missing) {
                path->missing = copy_string(err->message);
            }
        }
    }
    record->seconds = clock_seconds() - start;
    return result;
}
