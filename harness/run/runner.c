#include "run/runner.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "os/interrupt.h"
#include "os/machine.h"
#include "os/pool.h"
#include "run/clauses.h"
#include "run/driver_query.h"
#include "run/perform.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct reply {
    finding found;
    run_result trouble;
    error why; /* of the trouble */
} reply;

/* The pool's task i is the plan's check i. */
typedef struct runner {
    const plan *chosen;
    const run_settings *settings;
    performer worker;
    run_record *record;
    check_result *results; /* by task; the name is NULL until it has ended */
    run_result result;
    error *err;
} runner;

static char *copy_if_any(const char *string) {
    return string && *string ? copy_string(string) : NULL;
}

static char *pictures_prefix(const run_settings *settings, const planned_check *check) {
    return format_string("%s/%s", settings->pictures, check->name);
}

static char *repeat_command(const run_settings *settings, const planned_check *check) {
    text words = {0};
    text_add(&words, "%s ", settings->repeat_head);
    if (check->subject->from_user) {
        text_add_shell_word(&words, check->subject->name);
        text_add(&words, " --path %s --depth %s", render_path_names[check->path],
                 frusta_depth_format_name(check->format));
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
    char *own = clauses_for(cited, check->path, driver->version);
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
        .format = check->format,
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
                                     .format = check->format};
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
static bool perform_with_pictures(runner *self, const planned_check *check, reply *answer) {
    const bool twice = !self->settings->excused_pictures && may_be_excused(self, check);
    if (twice) {
        if (!perform_check(&self->worker, check, NULL, &answer->found, &answer->why)) {
            return false;
        }
        if (!fails_the_run(self, check, &answer->found)) {
            return true;
        }
    }
    char *prefix = pictures_prefix(self->settings, check);
    finding found;
    const bool ok = perform_check(&self->worker, check, prefix, &found, &answer->why);
    free(prefix);
    if (!twice || fails_the_run(self, check, &found)) {
        answer->found = found;
    }
    return ok;
}

static void perform_task(void *context, size_t task, void *into) {
    runner *self = context;
    reply *answer = into;
    const planned_check *check = &self->chosen->checks[task];
    const char *rule = skip_list_match(&self->settings->skips, check->name);
    const char *missing = self->record->paths[check->path].missing;
    if (rule || missing) {
        snprintf(answer->found.message, sizeof answer->found.message, "%s%s",
                 rule ? "on the skip list, at " : "", rule ? rule : missing);
    } else if (!performer_open(&self->worker, &answer->why)) {
        answer->trouble = RUN_NO_DRIVER;
    } else if (!perform_with_pictures(self, check, answer)) {
        answer->trouble = RUN_BAD_INPUT;
    }
}

static void finish_worker(void *context) {
    performer_close(&((runner *)context)->worker);
}

static bool receive_task(void *context, const task_report *report) {
    runner *self = context;
    const reply *answer = report->reply;
    if (answer && answer->trouble) {
        self->result = answer->trouble;
        *self->err = answer->why;
        return false;
    }
    const planned_check *check = &self->chosen->checks[report->task];
    finding death = {.status = FINDING_FAIL, .traits = check->subject->traits};
    snprintf(death.message, sizeof death.message, "the process that ran this check %s%s",
             report->cause, report->end == TASK_TIMED_OUT ? "; --timeout allows longer" : "");
    check_result *result = &self->results[report->task];
    *result = result_of(self, check, answer ? &answer->found : &death, report->end);
    result->seconds = report->seconds;
    const run_settings *settings = self->settings;
    if (settings->on_check) {
        settings->on_check(settings->listener, result);
    }
    return !(settings->fail_fast && check_verdict_of(result) == VERDICT_FAILED);
}

static double timeout_for(const run_settings *settings, const subject *of) {
    const double usual = of->from_user ? USER_SCENE_TIMEOUT : BUILT_IN_TIMEOUT;
    return settings->timeout > 0 ? settings->timeout : usual;
}

/* One for each subject, whose checks share its scene, its golden and its reference images. */
static batch *make_batches(const plan *chosen, const run_settings *settings, size_t *count) {
    batch *batches = allocate(chosen->check_count, sizeof *batches);
    *count = 0;
    for (size_t i = 0; i < chosen->check_count; i++) {
        if (starts_subject(chosen, i)) {
            batches[(*count)++] = (batch){i, 0, timeout_for(settings, chosen->checks[i].subject)};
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
    runner self = {.chosen = chosen,
                   .settings = settings,
                   .worker = {.chosen = chosen,
                              .backend = settings->backend,
                              .precision = settings->precision,
                              .paths = record->paths,
                              .threads = processors},
                   .record = record,
                   .results = allocate(chosen->check_count, sizeof(check_result)),
                   .err = err};
    pool_desc desc = {.reply_size = sizeof(reply),
                      .context = &self,
                      .perform = perform_task,
                      .finish = finish_worker,
                      .receive = receive_task};
    batch *batches = make_batches(chosen, settings, &desc.batch_count);
    const size_t jobs = settings->jobs ? settings->jobs : (size_t)processors;
    desc.batches = batches;
    desc.workers = jobs < desc.batch_count ? jobs : desc.batch_count;
    if (!pool_run(&desc, err)) {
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
