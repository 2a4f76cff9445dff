#include "os/adapter.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

/* The adapter has a process group of its own, so that its children can be ended with it. That puts
 * it out of reach of the terminal's interrupt, which has to be passed on. */
static volatile sig_atomic_t running_group;

static void end_with_adapter(int number) {
    if (running_group) {
        kill(-running_group, SIGKILL);
    }
    raise(number);
}

static void catch_signals(void) {
    const struct sigaction once = {.sa_handler = end_with_adapter, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &once, NULL);
    sigaction(SIGTERM, &once, NULL);
    sigaction(SIGHUP, &once, NULL);
    signal(SIGPIPE, SIG_IGN); /* writing to a dead adapter is an error, not the end */
}

static int spawn(pid_t *pid, const char *const *command, int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    sigset_t defaults;
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGPIPE);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const int problem =
        posix_spawnp(pid, command[0], &actions, &attributes, (char *const *)command, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return problem;
}

bool adapter_start(adapter *out, const char *const *command, double timeout, error *err) {
    *out = (adapter){.timeout = timeout};
    catch_signals();
    int ends[4] = {-1, -1, -1, -1}; /* the pipe to it, then the pipe from it */
    int problem = pipe(ends) == 0 && pipe(ends + 2) == 0 ? 0 : errno;
    for (int i = 0; i < 4 && !problem; i++) {
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    }
    pid_t pid = 0;
    problem = problem ? problem : spawn(&pid, command, ends[0], ends[3]);
    for (int i = 0; i < 4; i++) {
        if (ends[i] >= 0 && (problem || i == 0 || i == 3)) {
            close(ends[i]);
        }
    }
    if (problem) {
        return fail(err, "%s: cannot start it: %s", command[0], strerror(problem));
    }
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
    running_group = pid;
    *out = (adapter){pid, ends[1], ends[2], timeout, allocate(ADAPTER_LINE_LIMIT, 1), 0};
    return true;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Gives it `grace` seconds to end by itself. si_pid is 0 if it did not. */
static siginfo_t stop_within(adapter *a, double grace) {
    close(a->to);
    const double deadline = now() + grace;
    siginfo_t end = {0};
    /* Until it is reaped, its number cannot pass to another process. */
    while (waitid(P_PID, (id_t)a->pid, &end, WEXITED | WNOHANG | WNOWAIT) == 0 && end.si_pid == 0 &&
           now() < deadline) {
        poll(NULL, 0, 1);
    }
    kill(-a->pid, SIGKILL);
    kill(a->pid, SIGKILL); /* in case it left its group */
    running_group = 0;
    waitpid(a->pid, NULL, 0);
    close(a->from);
    free(a->pending);
    *a = (adapter){0};
    return end;
}

void adapter_stop(adapter *a) {
    if (a->pid) {
        stop_within(a, fmin(1, a->timeout));
    }
}

static adapter_outcome crashed(adapter *a, error *err) {
    const siginfo_t end = stop_within(a, fmin(1, a->timeout));
    if (end.si_pid == 0) {
        fail(err, "it closed its input or output without answering");
    } else if (end.si_code == CLD_EXITED) {
        fail(err, "it exited with status %d without answering", end.si_status);
    } else {
        fail(err, "it crashed with signal %d (%s)", end.si_status, strsignal(end.si_status));
    }
    return ADAPTER_CRASHED;
}

static adapter_outcome hung(adapter *a, error *err) {
    fail(err, "it hung: no answer within %g s (does it flush its output after each line?)",
         a->timeout);
    stop_within(a, 0);
    return ADAPTER_HUNG;
}

static adapter_outcome garbled(adapter *a, const char *what, error *err) {
    const char *end = memchr(a->pending, '\n', a->pending_size);
    const size_t length = end ? (size_t)(end - a->pending) : a->pending_size;
    fail(err, "it wrote garbage, %s: %.*s", what, length < 120 ? (int)length : 120, a->pending);
    stop_within(a, 0);
    return ADAPTER_GARBLED;
}

static bool ready_by(int file, short event, double deadline) {
    struct pollfd waiting = {.fd = file, .events = event};
    while (now() < deadline) {
        if (poll(&waiting, 1, 1 + (int)fmin(1000, 1000 * fmax(0, deadline - now()))) > 0) {
            return true;
        }
    }
    return false;
}

static adapter_outcome send_line(adapter *a, const char *line, double deadline, error *err) {
    for (size_t left = strlen(line); left > 0;) {
        if (!ready_by(a->to, POLLOUT, deadline)) {
            return hung(a, err);
        }
        const ssize_t written = write(a->to, line, left);
        if (written < 0 && errno != EAGAIN && errno != EINTR) {
            return crashed(a, err);
        }
        line += written > 0 ? written : 0;
        left -= written > 0 ? (size_t)written : 0;
    }
    return ADAPTER_ANSWERED;
}

static adapter_outcome receive(adapter *a, double deadline, json_t **answer, error *err) {
    const char *end = NULL;
    while (!(end = memchr(a->pending, '\n', a->pending_size))) {
        if (a->pending_size == ADAPTER_LINE_LIMIT) {
            return garbled(a, "a line of over 1 MiB", err);
        }
        if (!ready_by(a->from, POLLIN, deadline)) {
            return hung(a, err);
        }
        const ssize_t count =
            read(a->from, a->pending + a->pending_size, ADAPTER_LINE_LIMIT - a->pending_size);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return crashed(a, err);
        }
        a->pending_size += count > 0 ? (size_t)count : 0;
    }
    const size_t length = (size_t)(end + 1 - a->pending);
    const size_t mark = length > 3 && memcmp(a->pending, "\uFEFF", 3) == 0 ? 3 : 0;
    *answer = json_loadb(a->pending + mark, length - mark, JSON_DECODE_INT_AS_REAL, NULL);
    if (!json_is_object(*answer)) {
        json_decref(*answer);
        *answer = NULL;
        return garbled(a, "not a JSON object on one line", err);
    }
    a->pending_size -= length;
    memmove(a->pending, end + 1, a->pending_size);
    return ADAPTER_ANSWERED;
}

/* A second answer to one request would put every later answer against the wrong vector. */
static bool spoke_unasked(adapter *a) {
    struct pollfd waiting = {.fd = a->from, .events = POLLIN};
    if (a->pending_size == 0 && poll(&waiting, 1, 0) > 0) {
        const ssize_t count = read(a->from, a->pending, ADAPTER_LINE_LIMIT);
        a->pending_size = count > 0 ? (size_t)count : 0;
    }
    return a->pending_size > 0;
}

adapter_outcome adapter_ask(adapter *a, const json_t *request, json_t **answer, error *err) {
    *answer = NULL;
    const double deadline = now() + a->timeout;
    adapter_outcome outcome = ADAPTER_ANSWERED;
    if (request && spoke_unasked(a)) {
        return garbled(a, "a line that nothing asked for, before this request", err);
    }
    if (request) {
        char *json = json_dumps(request, JSON_COMPACT), *line = format_string("%s\n", json);
        outcome = send_line(a, line, deadline, err);
        free(line);
        free(json);
    }
    return outcome == ADAPTER_ANSWERED ? receive(a, deadline, answer, err) : outcome;
}
