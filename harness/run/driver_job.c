#include "run/driver_job.h"

#include "os/run_directory.h"

#include <stdalign.h>

typedef struct envelope {
    driver_task task;
    alignas(max_align_t) char reply[];
} envelope;

typedef struct job_state {
    const driver_job *job;
    backend *driver; /* in the worker */
} job_state;

static void perform(void *context, size_t number, void *into) {
    job_state *self = context;
    const driver_job *job = self->job;
    envelope *sent = into;
    driver_task *task = &sent->task;
    if (!self->driver && (!job->needs_driver || job->needs_driver(job->context, number))) {
        self->driver = backend_open(job->backend, &task->why);
        task->no_driver = !self->driver;
    }
    task->result = task->no_driver
                       ? UNSUPPORTED
                       : job->perform(job->context, self->driver, number, sent->reply, &task->why);
}

static void finish(void *context) {
    const job_state *self = context;
    if (self->job->finish) {
        self->job->finish(self->job->context);
    }
    backend_close(self->driver);
}

static bool receive(void *context, const task_report *report) {
    const driver_job *job = ((job_state *)context)->job;
    const envelope *sent = report->reply;
    driver_task task = {.end = report->end, .cause = report->cause, .result = BROKEN};
    if (sent) {
        task = sent->task;
        task.reply = task.result == DRAWN ? sent->reply : NULL;
    } else {
        fail(&task.why, "the driver's process %s%s", report->cause,
             report->end == TASK_TIMED_OUT ? "; --timeout allows longer" : "");
    }
    task.number = report->task;
    task.seconds = report->seconds;
    return job->receive(job->context, &task);
}

bool driver_job_run(const driver_job *job, error *err) {
    const batch all = {.count = job->task_count, .timeout = job->timeout};
    const pool_desc desc = {.batches = job->batches ? job->batches : &all,
                            .batch_count = job->batches ? job->batch_count : 1,
                            .workers = job->batches ? job->workers : 1,
                            .reply_size = sizeof(envelope) + job->reply_size,
                            .context = &(job_state){.job = job},
                            .perform = perform,
                            .finish = finish,
                            .receive = receive};
    /* Adapters write their images there. */
    return (job->backend->kind != DRIVER_ADAPTER || run_directory(err)) && pool_run(&desc, err);
}
