/* Worker processes, so that a task that crashes or hangs costs only itself. Tasks are numbers; the
 * pool knows nothing of what they do. */
#ifndef HARNESS_OS_POOL_H
#define HARNESS_OS_POOL_H

#include "base/error.h"

#include <stddef.h>

/* Consecutive tasks that share work, and so go to one worker. */
typedef struct batch {
    size_t first, count;
    double timeout; /* seconds for each task */
} batch;

typedef enum task_end {
    TASK_DONE = 0,
    TASK_CRASHED,
    TASK_TIMED_OUT
} task_end;

typedef struct task_report {
    size_t task;
    task_end end;
    const void *reply; /* for TASK_DONE */
    char cause[128];   /* for the others: "was killed by signal 11 (Segmentation fault)" */
    double seconds;
} task_report;

typedef struct pool_desc {
    const batch *batches;
    size_t batch_count;
    size_t workers;
    size_t reply_size;
    void *context; /* each worker has its own copy of all that this leads to */

    /* In a worker. `perform` fills a zeroed reply. `finish` may be NULL. */
    void (*perform)(void *context, size_t task, void *reply);
    void (*finish)(void *context);
    /* In the caller, as each task ends. Returning false stops the pool. */
    bool (*receive)(void *context, const task_report *report);
} pool_desc;

/* Returns when no worker is left. An interrupt stops it early, and then ends the program unless the
 * caller has deferred it: see os/interrupt.h. The caller must have no other threads. */
bool pool_run(const pool_desc *desc, error *err);

#endif
