#include "numeric/parallel.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct task_list {
    atomic_size_t next;
    size_t count;
    parallel_task *run;
    void *context;
} task_list;

typedef struct worker {
    task_list *tasks;
    int number;
    pthread_t thread;
} worker;

static void *work(void *argument) {
    const worker *self = argument;
    task_list *tasks = self->tasks;
    for (size_t task; (task = atomic_fetch_add(&tasks->next, 1)) < tasks->count;) {
        tasks->run(tasks->context, task, self->number);
    }
    return NULL;
}

void parallel_for(size_t task_count, int threads, parallel_task *run, void *context) {
    task_list tasks = {0, task_count, run, context};
    worker workers[MAX_THREADS];
    workers[0] = (worker){.tasks = &tasks};
    int started = 1;
    while (started < threads && started < MAX_THREADS && (size_t)started < task_count) {
        workers[started] = (worker){.tasks = &tasks, .number = started};
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]) != 0) {
            break;
        }
        started++;
    }
    work(&workers[0]);
    while (--started > 0) {
        pthread_join(workers[started].thread, NULL);
    }
}
