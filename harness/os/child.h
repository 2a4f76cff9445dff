/* A child process, with a pipe to it and a pipe from it. Workers, adapters and the benchmark's
 * drivers are all one of these. */
#ifndef HARNESS_OS_CHILD_H
#define HARNESS_OS_CHILD_H

#include "base/error.h"

#include <math.h>
#include <stddef.h>

/* A process that cleans up when this one has ended, however that happened. Zero is none. */
typedef struct guard {
    int pid;
    int lifeline; /* a pipe to it, which it waits to see closed */
} guard;

/* Returns 0 or the error's number. The guard leads a process group of its own. */
int guard_start(guard *out, void (*clean_up)(void));
/* Has it clean up now, and waits for that. */
void guard_finish(guard *self);

/* Zero is a child that is not running. */
typedef struct child {
    int pid;
    int to, from;
    guard leader; /* of a command's process group */
} child;

/* Runs `body` in a copy of this process, which must have no other threads. `parent` is the body's
 * own end of the pipes. What it prints on standard output goes to standard error. It ignores
 * interrupts, which are the parent's to act on, and on Linux it dies with the parent. */
bool child_fork(child *out, void (*body)(void *context, const child *parent), void *context,
                error *err);

/* Runs a program, found on PATH, with the pipes as its standard input and output. `command` ends
 * with NULL, and no shell reads it. The program and all that it started end on an interrupt, and
 * when this process does, however that happens. */
bool child_run_command(child *out, const char *const *command, error *err);

typedef enum transfer {
    TRANSFER_DONE = 0,
    TRANSFER_CLOSED,
    TRANSFER_TIMED_OUT
} transfer;

/* Deadlines are on clock_seconds(). One that has passed still takes what is ready. */
#define NO_DEADLINE INFINITY

transfer child_send(const child *self, const void *data, size_t size, double deadline);
/* Waits for all `size` bytes. */
transfer child_receive(const child *self, void *data, size_t size, double deadline);
/* Waits for one byte or more, and adds their number to *count. */
transfer child_receive_some(const child *self, void *data, size_t size, size_t *count,
                            double deadline);

/* Tells the child that nothing more will be sent. */
void child_close_input(child *self);

typedef struct child_end {
    bool was_stopped; /* it did not end by itself */
    int signal;       /* that ended it, or 0 */
    int exit_status;
} child_end;

/* Closes its input, gives it `grace` seconds to end, and then kills it. */
child_end child_stop(child *self, double grace);

#endif
