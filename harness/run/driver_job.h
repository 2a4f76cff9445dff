/* A few tasks on the driver, one after another in a worker process, so that the program outlives a
 * driver that crashes or hangs. */
#ifndef HARNESS_RUN_DRIVER_JOB_H
#define HARNESS_RUN_DRIVER_JOB_H

#include "backend/backend.h"

/* For a command that draws on one path. */
typedef struct driver_choice {
    backend_options backend;
    render_path path;
    double timeout; /* seconds for each task */
} driver_choice;

typedef struct driver_task {
    size_t number;
    bool no_driver; /* it did not open; the result is then UNSUPPORTED */
    bool died;      /* the process crashed or hung; the result is then BROKEN */
    draw_result result;
    error why;         /* for any result but DRAWN */
    const void *reply; /* for DRAWN */
} driver_task;

typedef struct driver_job {
    const backend_options *backend;
    double timeout; /* seconds for each task */
    size_t task_count;
    size_t reply_size;
    void *context; /* the worker has its own copy of all that this leads to */
    /* In the worker: fills a zeroed reply. */
    draw_result (*perform)(void *context, backend *driver, size_t task, void *reply, error *err);
    /* In the caller, in order. Returning false stops the job. */
    bool (*receive)(void *context, const driver_task *task);
} driver_job;

/* Fails only if no process can be started. An interrupt acts as in pool_run(). */
bool driver_job_run(const driver_job *job, error *err);

/* For a job of one task, which needs no `receive`: copies its reply, and returns its result. */
draw_result driver_job_call(driver_job job, void *reply, error *err);

#endif
