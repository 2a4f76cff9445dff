#include "os/pool.h"

#include "base/memory.h"
#include "os/child.h"
#include "os/interrupt.h"
#include "os/machine.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TICK_MILLISECONDS = 50, /* how often time-outs and interrupts are looked for */
    SECONDS_TO_EXIT = 2     /* for a worker that has no more to do */
};

typedef struct worker {
    child process;
    batch todo;    /* `first` is the task in hand */
    double waited; /* for that task, or for the worker to exit */
    bool leaving;
} worker;

typedef struct pool {
    const pool_desc *desc;
    worker *workers;
    struct pollfd *polls;
    void *reply;
    size_t next_batch;
    bool stopped;
} pool;

static void serve(void *context, const child *parent) {
    const pool *self = context;
    const pool_desc *desc = self->desc;
    batch todo;
    while (child_receive(parent, &todo, sizeof todo, NO_DEADLINE) == TRANSFER_DONE) {
        for (size_t i = 0; i < todo.count; i++) {
            memset(self->reply, 0, desc->reply_size);
            desc->perform(desc->context, todo.first + i, self->reply);
            if (child_send(parent, self->reply, desc->reply_size, NO_DEADLINE) != TRANSFER_DONE) {
                return;
            }
        }
    }
    if (desc->finish) {
        desc->finish(desc->context);
    }
}

/* Gives work to a worker that has none, and replaces one that died with some left. */
static bool employ(pool *self, worker *slot, error *err) {
    if (slot->process.pid && slot->todo.count > 0) {
        return true;
    }
    while (slot->todo.count == 0 && self->next_batch < self->desc->batch_count) {
        slot->todo = self->desc->batches[self->next_batch++];
    }
    if (slot->todo.count == 0) {
        if (slot->process.pid && !slot->leaving) {
            child_close_input(&slot->process);
            slot->leaving = true;
        }
        return true;
    }
    if (!slot->process.pid && !child_fork(&slot->process, serve, self, err)) {
        return fail_within(err, "try fewer --jobs");
    }
    /* A dead worker shows when it is polled. */
    child_send(&slot->process, &slot->todo, sizeof slot->todo, NO_DEADLINE);
    return true;
}

static void describe_death(child_end end, task_report *report) {
    report->end = TASK_CRASHED;
    if (end.signal) {
        snprintf(report->cause, sizeof report->cause, "was killed by signal %d (%s)", end.signal,
                 strsignal(end.signal));
    } else {
        snprintf(report->cause, sizeof report->cause, "exited with status %d", end.exit_status);
    }
}

static void attend(pool *self, worker *slot, bool readable) {
    if (slot->leaving) {
        if (readable || slot->waited > SECONDS_TO_EXIT) {
            child_stop(&slot->process, 0);
        }
        return;
    }
    task_report report = {.task = slot->todo.first, .seconds = slot->waited};
    if (readable && child_receive(&slot->process, self->reply, self->desc->reply_size,
                                  NO_DEADLINE) == TRANSFER_DONE) {
        report.reply = self->reply;
    } else if (readable) {
        describe_death(child_stop(&slot->process, SECONDS_TO_EXIT), &report);
    } else if (slot->waited > slot->todo.timeout) {
        child_stop(&slot->process, 0);
        report.end = TASK_TIMED_OUT;
        snprintf(report.cause, sizeof report.cause, "gave no answer in %g s", slot->todo.timeout);
    } else {
        return;
    }
    slot->todo.first++;
    slot->todo.count--;
    slot->waited = 0;
    self->stopped = !self->desc->receive(self->desc->context, &report);
}

static bool supervise(pool *self, error *err) {
    const size_t count = self->desc->workers;
    double before = clock_seconds();
    while (!self->stopped && !interrupt_is_pending()) {
        size_t alive = 0;
        for (size_t i = 0; i < count; i++) {
            worker *slot = &self->workers[i];
            if (!employ(self, slot, err)) {
                return false;
            }
            self->polls[i] = (struct pollfd){.fd = slot->process.pid ? slot->process.from : -1,
                                             .events = POLLIN};
            alive += slot->process.pid != 0;
        }
        if (alive == 0) {
            break;
        }
        if (poll(self->polls, count, TICK_MILLISECONDS) < 0 && errno != EINTR) {
            return fail(err, "cannot wait for the workers: %s", strerror(errno));
        }
        /* A longer gap means that the whole run was suspended, which is no task's fault. */
        const double now = clock_seconds();
        const double elapsed = fmin(now - before, 1);
        before = now;
        for (size_t i = 0; i < count && !self->stopped && !interrupt_is_pending(); i++) {
            if (self->workers[i].process.pid) {
                self->workers[i].waited += elapsed;
                attend(self, &self->workers[i], self->polls[i].revents != 0);
            }
        }
    }
    return true;
}

bool pool_run(const pool_desc *desc, error *err) {
    pool self = {.desc = desc,
                 .workers = allocate(desc->workers, sizeof(worker)),
                 .polls = allocate(desc->workers, sizeof(struct pollfd)),
                 .reply = allocate(1, desc->reply_size)};
    interrupts_defer();
    const bool ok = supervise(&self, err);
    for (size_t i = 0; i < desc->workers; i++) {
        child_stop(&self.workers[i].process, 0);
    }
    free(self.workers);
    free(self.polls);
    free(self.reply);
    interrupts_resume();
    return ok;
}
