#include "os/pool.h"

#include "base/memory.h"
#include "os/interrupt.h"
#include "os/machine.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum {
    TICK_MILLISECONDS = 50, /* how often time-outs and interrupts are looked for */
    SECONDS_TO_EXIT = 2     /* for a worker that has no more to do */
};

typedef struct worker {
    pid_t pid; /* 0 if there is no process */
    int socket;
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

static bool send_all(int socket, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t sent = send(socket, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return false;
        }
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

static bool receive_all(int socket, void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t got = recv(socket, (char *)data + done, size - done, 0);
        if (got == 0 || (got < 0 && errno != EINTR)) {
            return false;
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static _Noreturn void serve(const pool *self, int socket, pid_t parent) {
    interrupts_ignore(); /* or one would look like a crash */
    /* If the parent is killed outright, the kernel ends even a hung worker. */
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    dup2(STDERR_FILENO, STDOUT_FILENO);

    const pool_desc *desc = self->desc;
    batch todo;
    while (getppid() == parent && receive_all(socket, &todo, sizeof todo)) {
        for (size_t i = 0; i < todo.count; i++) {
            memset(self->reply, 0, desc->reply_size);
            desc->perform(desc->context, todo.first + i, self->reply);
            if (!send_all(socket, self->reply, desc->reply_size)) {
                _exit(EXIT_FAILURE);
            }
        }
    }
    if (desc->finish) {
        desc->finish(desc->context);
    }
    _exit(EXIT_SUCCESS);
}

static bool start_worker(pool *self, worker *slot, error *err) {
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) != 0) {
        return fail(err, "cannot start a worker: %s; try fewer --jobs", strerror(errno));
    }
    fflush(NULL); /* or a driver that calls exit() would print the parent's output again */
    const pid_t parent = getpid();
    const pid_t pid = fork();
    if (pid < 0) {
        fail(err, "cannot start a worker: %s; try fewer --jobs", strerror(errno));
        close(sockets[0]);
        close(sockets[1]);
        return false;
    }
    if (pid == 0) {
        close(sockets[0]);
        for (size_t i = 0; i < self->desc->workers; i++) {
            if (self->workers[i].pid) {
                close(self->workers[i].socket);
            }
        }
        serve(self, sockets[1], parent);
    }
    close(sockets[1]);
    slot->pid = pid;
    slot->socket = sockets[0];
    return true;
}

/* Returns the wait status. A process that was already dying keeps its own. */
static int end_worker(worker *slot) {
    int status = 0;
    kill(slot->pid, SIGKILL);
    while (waitpid(slot->pid, &status, 0) < 0 && errno == EINTR) {
    }
    close(slot->socket);
    slot->pid = 0;
    return status;
}

/* Gives work to a worker that has none, and replaces one that died with some left. */
static bool employ(pool *self, worker *slot, error *err) {
    if (slot->pid && slot->todo.count > 0) {
        return true;
    }
    while (slot->todo.count == 0 && self->next_batch < self->desc->batch_count) {
        slot->todo = self->desc->batches[self->next_batch++];
    }
    if (slot->todo.count == 0) {
        if (slot->pid && !slot->leaving) {
            shutdown(slot->socket, SHUT_WR);
            slot->leaving = true;
        }
        return true;
    }
    if (!slot->pid && !start_worker(self, slot, err)) {
        return false;
    }
    send_all(slot->socket, &slot->todo, sizeof slot->todo); /* a dead worker shows when polled */
    return true;
}

static void describe_death(int status, task_report *report) {
    report->end = TASK_CRASHED;
    if (WIFSIGNALED(status)) {
        snprintf(report->cause, sizeof report->cause, "was killed by signal %d (%s)",
                 WTERMSIG(status), strsignal(WTERMSIG(status)));
    } else {
        snprintf(report->cause, sizeof report->cause, "exited with status %d", WEXITSTATUS(status));
    }
}

static void attend(pool *self, worker *slot, bool readable) {
    if (slot->leaving) {
        if (readable || slot->waited > SECONDS_TO_EXIT) {
            end_worker(slot);
        }
        return;
    }
    task_report report = {.task = slot->todo.first, .seconds = slot->waited};
    if (readable && receive_all(slot->socket, self->reply, self->desc->reply_size)) {
        report.reply = self->reply;
    } else if (readable) {
        describe_death(end_worker(slot), &report);
    } else if (slot->waited > slot->todo.timeout) {
        end_worker(slot);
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
            self->polls[i] = (struct pollfd){.fd = slot->pid ? slot->socket : -1, .events = POLLIN};
            alive += slot->pid != 0;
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
            if (self->workers[i].pid) {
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
        if (self.workers[i].pid) {
            end_worker(&self.workers[i]);
        }
    }
    free(self.workers);
    free(self.polls);
    free(self.reply);
    interrupts_resume();
    return ok;
}
