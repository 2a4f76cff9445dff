/* Independent tasks, shared among threads that last only as long as the call. */
#ifndef FRUSTA_NUMERIC_PARALLEL_H
#define FRUSTA_NUMERIC_PARALLEL_H

#include <stddef.h>

enum {
    MAX_THREADS = 64
};

/* `worker` is below the number of threads, and no two tasks with the same one run at once. */
typedef void parallel_task(void *context, size_t task, int worker);

/* Does every task, on fewer threads if the system will not start them all. */
void parallel_for(size_t task_count, int threads, parallel_task *run, void *context);

#endif
