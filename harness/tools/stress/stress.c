#include "tools/stress/stress.h"

#include "base/memory.h"
#include "formats/scene/scene.h"
#include "judge/judge.h"
#include "os/pool.h"
#include "suite/scene_traits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BATCH_SIZE = 32,
    TIMEOUT_SECONDS = 120 /* for one scene, with all the attempts to shrink it */
};

typedef struct campaign {
    stress_plan plan;
    backend *driver; /* in a worker */
    small_scene *small;
    error *err;
    bool broken;
} campaign;

typedef struct reply {
    bool done;
    error note; /* why not */
    stress_result result;
} reply;

static bool open_driver(campaign *s, error *err) {
    s->driver = s->driver ? s->driver : backend_open(&s->plan.backend, err);
    return s->driver;
}

static void close_driver(void *context) {
    const campaign *s = context;
    if (s->driver) {
        backend_close(s->driver);
    }
}

char *stress_scene_path(const stress_plan *plan, uint64_t number) {
    return format_string("%s/stress_%" PRIu64 "_%" PRIu64 ".json", plan->directory, plan->seed,
                         number);
}

static stress_result start_scene(campaign *s, size_t task) {
    const stress_plan *plan = &s->plan;
    const uint64_t number = plan->first + task;
    random_scene(plan->seed, number, plan->without, s->small);
    return (stress_result){.number = number,
                           .path = plan->paths[number % plan->path_count],
                           .format = plan->formats[number / plan->path_count % plan->format_count]};
}

static bool save_scene(campaign *s, stress_result *result, error *err) {
    result->features = small_scene_features(s->small);
    char *file = stress_scene_path(&s->plan, result->number);
    char *proves = format_string(
        "Random scene %" PRIu64 " of seed %" PRIu64 "%s. It failed on the %s path with %s.",
        result->number, s->plan.seed, result->shrunk ? ", shrunk" : "",
        render_path_names[result->path], frusta_depth_format_name(result->format));
    const bool saved = scene_write(file, small_scene_view(s->small), proves, err);
    free(proves);
    free(file);
    return saved;
}

typedef struct shrinking {
    const campaign *s;
    const stress_result *original;
} shrinking;

/* A simpler scene that fails in another stage, or in another way, shows another fault. */
static bool fails_alike(const frusta_scene *scene, void *context) {
    const shrinking *attempt = context;
    const stress_result *original = attempt->original;
    finding found;
    error ignored;
    return judge_scene(attempt->s->driver, original->path, scene, original->format,
                       attempt->s->plan.precision, NULL, &found, &ignored) &&
           found.status == FINDING_FAIL && found.stage == original->found.stage &&
           found.image.worst.fault == original->found.image.worst.fault;
}

static bool shrink_and_save(campaign *s, stress_result *result, error *err) {
    shrinking attempt = {s, result};
    shrink_scene(s->small, fails_alike, &attempt);
    result->shrunk = true;
    finding again;
    if (!save_scene(s, result, err) ||
        !judge_scene(s->driver, result->path, small_scene_view(s->small), result->format,
                     s->plan.precision, &(judge_options){.diagnose = true}, &again, err)) {
        return false;
    }
    /* A fault that does not repeat is a fault all the same. */
    result->found = again.status == FINDING_FAIL ? again : result->found;
    return true;
}

static void check_scene(void *context, size_t task, void *out) {
    campaign *s = context;
    reply *answer = out;
    stress_result *result = &answer->result;
    *result = start_scene(s, task);
    answer->done =
        open_driver(s, &answer->note) &&
        judge_scene(s->driver, result->path, small_scene_view(s->small), result->format,
                    s->plan.precision, NULL, &result->found, &answer->note) &&
        (result->found.status != FINDING_FAIL || shrink_and_save(s, result, &answer->note));
}

static bool receive_scene(void *context, const task_report *report) {
    campaign *s = context;
    reply answer = {0};
    if (report->end == TASK_DONE) {
        answer = *(const reply *)report->reply;
    } else {
        answer.result = start_scene(s, report->task);
        finding *found = &answer.result.found;
        answer.result.crashed = report->end == TASK_CRASHED;
        found->status = FINDING_FAIL;
        found->traits = scene_state_traits(small_scene_view(s->small));
        snprintf(found->message, sizeof found->message, "the driver's process %s", report->cause);
        answer.done = save_scene(s, &answer.result, &answer.note);
    }
    if (!answer.done) {
        *s->err = answer.note;
        s->broken = true;
    }
    return answer.done && s->plan.receive(s->plan.context, &answer.result);
}

bool stress_run(const stress_plan *plan, error *err) {
    const size_t batch_count = (plan->count + BATCH_SIZE - 1) / BATCH_SIZE;
    batch *batches = allocate(batch_count, sizeof *batches);
    for (size_t i = 0; i < batch_count; i++) {
        const size_t left = plan->count - i * BATCH_SIZE;
        batches[i] =
            (batch){i * BATCH_SIZE, left < BATCH_SIZE ? left : BATCH_SIZE, TIMEOUT_SECONDS};
    }
    campaign s = {.plan = *plan, .small = allocate(1, sizeof(small_scene)), .err = err};
    const pool_desc desc = {batches, batch_count, plan->jobs,   sizeof(reply),
                            &s,      check_scene, close_driver, receive_scene};
    const bool ran = pool_run(&desc, err);
    free(s.small);
    free(batches);
    return ran && !s.broken;
}
