#include "support/unit.h"

#include "base/memory.h"
#include "os/pool.h"
#include "support/program.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TASKS = 12
};

typedef struct answer {
    size_t square;
    pid_t worker;
} answer;

/* One letter a task: '.' answers, 'c' crashes, 'e' exits, 'h' hangs; 's' answers and makes the
 * caller stop; 'i' interrupts both the worker and the caller, and hangs. */
typedef struct script {
    const char *letters;
    int ends[TASKS];
    task_report reports[TASKS];
    answer answers[TASKS];
} script;

static void perform(void *context, size_t task, void *reply) {
    const char letter = ((script *)context)->letters[task];
    if (letter == 'c') {
        raise(SIGKILL);
    } else if (letter == 'e') {
        _exit(7);
    } else if (letter == 'i') {
        raise(SIGINT);
        kill(getppid(), SIGINT);
    }
    if (letter == 'h' || letter == 'i') {
        for (;;) {
            pause();
        }
    }
    *(answer *)reply = (answer){task * task, getpid()};
}

static bool receive(void *context, const task_report *report) {
    script *self = context;
    self->ends[report->task]++;
    self->reports[report->task] = *report;
    if (report->reply) {
        self->answers[report->task] = *(const answer *)report->reply;
    }
    return self->letters[report->task] != 's';
}

static script play(const char *letters, size_t workers, double timeout) {
    const batch batches[] = {{0, 5, timeout}, {5, 1, timeout}, {6, 0, timeout}, {6, 6, timeout}};
    script self = {.letters = letters};
    const pool_desc desc = {.batches = batches,
                            .batch_count = COUNT_OF(batches),
                            .workers = workers,
                            .reply_size = sizeof(answer),
                            .context = &self,
                            .perform = perform,
                            .receive = receive};
    error err;
    assert_true(pool_run(&desc, &err));
    assert_int_equal(waitpid(-1, NULL, WNOHANG), -1); /* no child is left, even as a zombie */
    assert_int_equal(errno, ECHILD);
    return self;
}

static void each_task_is_done_once_by_a_reused_worker(void **state) {
    (void)state;
    for (size_t workers = 1; workers <= 5; workers++) {
        const script done = play("............", workers, 60);
        for (size_t task = 0; task < TASKS; task++) {
            assert_int_equal(done.ends[task], 1);
            assert_int_equal(done.answers[task].square, task * task);
        }
        assert_int_equal(done.answers[0].worker, done.answers[4].worker);
        assert_int_equal(done.answers[0].worker == done.answers[5].worker, workers == 1);
    }
}

static void a_crash_costs_one_task(void **state) {
    (void)state;
    const char *letters = "c.cc.e.....c";
    const script done = play(letters, 2, 60);
    for (size_t task = 0; task < TASKS; task++) {
        assert_int_equal(done.ends[task], 1);
        assert_int_equal(done.reports[task].end, letters[task] == '.' ? TASK_DONE : TASK_CRASHED);
    }
    assert_contains(done.reports[0].cause, "signal 9");
    assert_contains(done.reports[5].cause, "status 7");
}

static void a_hang_costs_one_task(void **state) {
    (void)state;
    const script done = play("..h.........", 1, 1.5);
    for (size_t task = 0; task < TASKS; task++) {
        assert_int_equal(done.ends[task], 1);
        assert_int_equal(done.reports[task].end, task == 2 ? TASK_TIMED_OUT : TASK_DONE);
    }
}

static void stopping_ends_even_a_hung_worker(void **state) {
    (void)state;
    const script done = play(".s...h......", 2, 600);
    assert_int_equal(done.ends[1], 1);
    assert_int_equal(done.ends[2] + done.ends[5], 0);
}

static volatile sig_atomic_t passed_on;

static void count_signal(int number) {
    passed_on += number == SIGINT;
}

static void an_interrupt_is_no_crash(void **state) {
    (void)state;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = count_signal}, NULL);
    const script done = play(".....i......", 1, 600);
    assert_int_equal(passed_on, 1);
    assert_int_equal(done.ends[4], 1);
    assert_int_equal(done.ends[5] + done.ends[6], 0);
    assert_true(signal(SIGINT, SIG_DFL) == count_signal);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_task_is_done_once_by_a_reused_worker),
        cmocka_unit_test(a_crash_costs_one_task),
        cmocka_unit_test(a_hang_costs_one_task),
        cmocka_unit_test(stopping_ends_even_a_hung_worker),
        cmocka_unit_test(an_interrupt_is_no_crash),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
