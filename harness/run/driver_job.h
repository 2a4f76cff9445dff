/* Tasks on the driver, in worker processes, so that the program outlives a driver that crashes or
 * hangs. Each worker opens the driver once. */
#ifndef HARNESS_RUN_DRIVER_JOB_H
#define HARNESS_RUN_DRIVER_JOB_H

#include "backend/backend.h"
#include "os/pool.h"

/* Seconds for a task, unless --timeout is given. */
#define USUAL_TIMEOUT 30
#define USER_SCENE_TIMEOUT 300

/* For a command that draws on one path. */
typedef struct driver_choice {
    backend_options backend;
    render_path path;
    double timeout; /* seconds for each task */
} driver_choice;

typedef struct driver_task {
    size_t number;
    bool no_driver;    /* it did not open; the result is then UNSUPPORTED */
    task_end end;      /* if the process crashed or hung, the result is BROKEN */
    const char *cause; /* of that, as in task_report */
    double seconds;
    draw_result result;
    error why;         /* for any result but DRAWN */
    const void *reply; /* for DRAWN */
} driver_task;

typedef struct driver_job {
    const backend_options *backend;
    /* Either one worker takes all the tasks in order... */
    size_t task_count;
    double timeout; /* seconds for each */
    /* ...or several share them out. */
    const batch *batches;
    size_t batch_count, workers;

    size_t reply_size;
    void *context; /* the worker has its own copy of all that this leads to */
    /* In the worker: fills a zeroed reply. */
    draw_result (*perform)(void *context, backend *driver, size_t task, void *reply, error *err);
    /* In the worker, and may be NULL. A task that needs no driver may be given NULL for it. */
    bool (*needs_driver)(void *context, size_t task);
    void (*finish)(void *context);
    /* In the caller, as each task ends. Returning false stops the job. */
    bool (*receive)(void *context, const driver_task *task);
} driver_job;

/* Fails only if no process can be started. An interrupt acts as in pool_run(). */
bool driver_job_run(const driver_job *job, error *err);

#endif
