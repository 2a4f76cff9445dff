#include "os/child.h"

#include "base/memory.h"
#include "os/interrupt.h"
#include "os/machine.h"
#include "os/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

extern char **environ;

enum {
    TICK_MILLISECONDS = 50 /* how often a wait looks for an interrupt */
};

/* The parent's ends of all pipes. A copy of the parent closes them, or a sibling that waits for the
 * end of its input would never see it. */
static struct {
    int *files;
    size_t count, capacity;
} held;

static void hold(int file) {
    held.files = grow(held.files, held.count, &held.capacity, sizeof file);
    held.files[held.count++] = file;
}

static void release(int *file) {
    for (size_t i = 0; i < held.count; i++) {
        if (held.files[i] == *file) {
            held.files[i] = held.files[--held.count];
            close(*file);
        }
    }
    *file = -1;
}

static void close_held(void) {
    while (held.count > 0) {
        close(held.files[--held.count]);
    }
}

/* Returns 0 or the error's number. */
static int make_pipes(child *ours, child *theirs) {
    int down[2];
    int up[2];
    if (pipe(down) != 0) {
        return errno;
    }
    if (pipe(up) != 0) {
        const int problem = errno;
        close(down[0]);
        close(down[1]);
        return problem;
    }
    for (int end = 0; end < 2; end++) {
        fcntl(down[end], F_SETFD, FD_CLOEXEC);
        fcntl(up[end], F_SETFD, FD_CLOEXEC);
    }
    fcntl(down[1], F_SETFL, O_NONBLOCK); /* or a write could outlast its deadline */
    *ours = (child){.to = down[1], .from = up[0]};
    *theirs = (child){.to = up[1], .from = down[0]};
    hold(ours->to);
    hold(ours->from);
    return 0;
}

/* Gives up the child's ends of the pipes, and the parent's too if there is no child. */
static void finish_start(child *ours, const child *theirs, pid_t pid) {
    close(theirs->to);
    close(theirs->from);
    if (pid > 0) {
        ours->pid = pid;
    } else {
        release(&ours->to);
        release(&ours->from);
    }
}

static void become_child(pid_t parent) {
    interrupts_ignore();
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent) {
        _exit(EXIT_FAILURE);
    }
    dup2(STDERR_FILENO, STDOUT_FILENO);
    close_held();
}

bool child_fork(child *out, void (*body)(void *context, const child *parent), void *context,
                error *err) {
    child theirs = {0};
    *out = (child){0};
    int problem = make_pipes(out, &theirs);
    if (!problem) {
        fflush(NULL); /* or a driver that calls exit() would print the parent's output again */
        const pid_t parent = getpid();
        const pid_t pid = fork();
        if (pid == 0) {
            become_child(parent);
            body(context, &theirs);
            _exit(EXIT_SUCCESS);
        }
        problem = pid < 0 ? errno : 0;
        finish_start(out, &theirs, pid);
    }
    return !problem || fail(err, "cannot start a process: %s", strerror(problem));
}

static int wait_for(pid_t pid) {
    int status = 0;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
}

int guard_start(guard *out, void (*clean_up)(void)) {
    int ends[2];
    *out = (guard){0};
    if (pipe(ends) != 0) {
        return errno;
    }
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    hold(out->lifeline = ends[1]);
    const pid_t pid = fork();
    if (pid == 0) {
        setpgid(0, 0);
        interrupts_ignore();
        close_held();
        char nothing;
        while (read(ends[0], &nothing, 1) < 0 && errno == EINTR) {
        }
        clean_up();
        _exit(EXIT_SUCCESS);
    }
    const int problem = pid < 0 ? errno : 0;
    close(ends[0]);
    if (problem) {
        release(&out->lifeline);
    } else {
        setpgid(pid, pid); /* whichever of the two runs first */
        out->pid = pid;
    }
    return problem;
}

void guard_finish(guard *self) {
    if (self->pid) {
        release(&self->lifeline);
        wait_for(self->pid);
    }
    *self = (guard){0};
}

/* A command runs in its guard's process group, so that its children can be ended with it. */
static void end_own_group(void) {
    kill(-getpid(), SIGKILL);
}

static int spawn(pid_t *pid, const char *const *command, const child *theirs, pid_t group) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, theirs->from, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, theirs->to, STDOUT_FILENO);
    sigset_t usual; /* a worker ignores these, and a program would inherit that */
    sigemptyset(&usual);
    sigaddset(&usual, SIGINT);
    sigaddset(&usual, SIGTERM);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    posix_spawnattr_setpgroup(&attributes, group);
    posix_spawnattr_setsigdefault(&attributes, &usual);
    const int problem =
        posix_spawnp(pid, command[0], &actions, &attributes, (char *const *)command, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return problem;
}

bool child_run_command(child *out, const char *const *command, error *err) {
    child theirs = {0};
    guard leader;
    *out = (child){0};
    /* The terminal's interrupt does not reach that group, so it waits for child_stop(). */
    interrupts_defer();
    int problem = guard_start(&leader, end_own_group);
    problem = problem ? problem : make_pipes(out, &theirs);
    if (!problem) {
        pid_t pid = 0;
        problem = spawn(&pid, command, &theirs, leader.pid);
        finish_start(out, &theirs, problem ? 0 : pid);
    }
    if (problem) {
        guard_finish(&leader);
        interrupts_resume();
        const bool is_here =
            problem == ENOENT && !strchr(command[0], '/') && path_exists(command[0]);
        return fail(err, "%s: cannot start it: %s%s", command[0], strerror(problem),
                    is_here ? "; put ./ before a program in this directory" : "");
    }
    out->leader = leader;
    return true;
}

static bool may_wait(const child *self, double deadline) {
    return clock_seconds() < deadline && !(self->leader.pid && interrupt_is_pending());
}

static bool is_ready_by(const child *self, int file, short event, double deadline) {
    struct pollfd waiting = {.fd = file, .events = event};
    while (may_wait(self, deadline)) {
        if (poll(&waiting, 1, TICK_MILLISECONDS) > 0) {
            return true;
        }
    }
    return !interrupt_is_pending() && poll(&waiting, 1, 0) > 0;
}

/* Writing to a dead child is an error, and not the end of the program. */
static ssize_t write_without_signal(int file, const void *data, size_t size) {
    struct sigaction before;
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &before);
    const ssize_t written = write(file, data, size);
    const int problem = errno;
    sigaction(SIGPIPE, &before, NULL);
    errno = problem;
    return written;
}

transfer child_send(const child *self, const void *data, size_t size, double deadline) {
    for (size_t done = 0; done < size;) {
        if (!is_ready_by(self, self->to, POLLOUT, deadline)) {
            return TRANSFER_TIMED_OUT;
        }
        const ssize_t sent = write_without_signal(self->to, (const char *)data + done, size - done);
        if (sent < 0 && errno != EAGAIN && errno != EINTR) {
            return TRANSFER_CLOSED;
        }
        done += sent > 0 ? (size_t)sent : 0;
    }
    return TRANSFER_DONE;
}

transfer child_receive_some(const child *self, void *data, size_t size, size_t *count,
                            double deadline) {
    while (is_ready_by(self, self->from, POLLIN, deadline)) {
        const ssize_t got = read(self->from, data, size);
        if (got > 0) {
            *count += (size_t)got;
            return TRANSFER_DONE;
        }
        if (got == 0 || errno != EINTR) {
            return TRANSFER_CLOSED;
        }
    }
    return TRANSFER_TIMED_OUT;
}

transfer child_receive(const child *self, void *data, size_t size, double deadline) {
    transfer result = TRANSFER_DONE;
    for (size_t done = 0; done < size && result == TRANSFER_DONE;) {
        result = child_receive_some(self, (char *)data + done, size - done, &done, deadline);
    }
    return result;
}

void child_close_input(child *self) {
    release(&self->to);
}

/* Leaves it unreaped, so that its number cannot pass to another process. */
static bool has_ended(const child *self) {
    siginfo_t end = {0};
    return waitid(P_PID, (id_t)self->pid, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid;
}

child_end child_stop(child *self, double grace) {
    if (!self->pid) {
        return (child_end){0};
    }
    child_close_input(self);
    const double deadline = clock_seconds() + grace;
    while (!has_ended(self) && may_wait(self, deadline)) {
        poll(NULL, 0, 1);
    }
    const bool was_running = !has_ended(self);
    const bool is_command = self->leader.pid != 0;
    if (is_command) {
        kill(-self->leader.pid, SIGKILL); /* the guard too, which the command may have stopped */
    }
    guard_finish(&self->leader);
    kill(self->pid, SIGKILL); /* a process that is already dying keeps its own status */
    const int status = wait_for(self->pid);
    release(&self->from);
    *self = (child){0};
    if (is_command) {
        interrupts_resume();
    }
    const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    return (child_end){.was_stopped = was_running && signal == SIGKILL,
                       .signal = signal,
                       .exit_status = signal ? 0 : WEXITSTATUS(status)};
}
