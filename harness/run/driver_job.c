#include "run/driver_job.h"

#include "os/pool.h"

#include <stdalign.h>
#include <string.h>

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
    self->driver = self->driver ? self->driver : backend_open(job->backend, &task->why);
    task->no_driver = !self->driver;
    task->result = self->driver
                       ? job->perform(job->context, self->driver, number, sent->reply, &task->why)
                       : UNSUPPORTED;
}

static void finish(void *context) {
    backend_close(((job_state *)context)->driver);
}

static bool receive(void *context, const task_report *report) {
    const driver_job *job = ((job_state *)context)->job;
    const envelope *sent = report->reply;
    driver_task task = {.died = true, .result = BROKEN};
    if (sent) {
        task = sent->task;
        task.reply = task.result == DRAWN ? sent->reply : NULL;
    } else {
        fail(&task.why, "the driver's process %s%s", report->cause,
             report->end == TASK_TIMED_OUT ? "; --timeout allows longer" : "");
    }
    task.number = report->task;
    return job->receive(job->context, &task);
}

bool driver_job_run(const driver_job *job, error *err) {
    const batch all = {.count = job->task_count, .timeout = job->timeout};
    const pool_desc desc = {.batches = &all,
                            .batch_count = 1,
                            .workers = 1,
                            .reply_size = sizeof(envelope) + job->reply_size,
                            .context = &(job_state){.job = job},
                            .perform = perform,
                            .finish = finish,
                            .receive = receive};
    return pool_run(&desc, err);
}

typedef struct single_call {
    driver_job given;
    void *reply;
    draw_result result;
    error *err;
} single_call;

static draw_result perform_call(void *context, backend *driver, size_t task, void *reply,
                                error *err) {
    const driver_job *given = &((single_call *)context)->given;
    return given->perform(given->context, driver, task, reply, err);
}

static bool receive_call(void *context, const driver_task *task) {
    single_call *call = context;
    call->result = task->result;
    if (task->reply) {
        memcpy(call->reply, task->reply, call->given.reply_size);
    } else {
        *call->err = task->why;
    }
    return true;
}

draw_result driver_job_call(driver_job job, void *reply, error *err) {
    single_call call = {job, reply, UNSUPPORTED, err};
    job.task_count = 1;
    job.context = &call;
    job.perform = perform_call;
    job.receive = receive_call;
    return driver_job_run(&job, err) ? call.result : UNSUPPORTED;
}
