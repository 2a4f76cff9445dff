/* Crashes, hangs, interrupts and scheduling, on the fault-injecting library. Its crash and its hang
 * strike the scenes whose width is the fault's size. */
#include "support/unit.h"

#include "base/json.h"
#include "base/memory.h"
#include "support/runs.h"
#include "support/scratch.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define THREE_SCENES "run", "a.json", "b.json", "c.json", "--depth", "d24"

static void expect_only_b_to_be(check_status status, size_t checks) {
    run_record run = load_report("report.json");
    assert_int_equal(run.check_count, checks);
    for (size_t i = 0; i < checks; i++) {
        const bool struck = strcmp(run.checks[i].subject, "b.json") == 0;
        assert_int_equal(run.checks[i].status, struck ? status : CHECK_PASS);
    }
    run_record_free(&run);
}

static void a_crash_costs_only_the_checks_that_crash(void **state) {
    (void)state;
    const program_result result =
        run_with_fault("crash", "41", WORDS(THREE_SCENES, "--jobs", "1", "--json", "report.json"));
    assert_status(result, 1);
    assert_contains(result.out, "CRASH user.b_core_d24");
    assert_contains(result.out, "run b.json --path legacy --depth d24 --egl-library");
    expect_only_b_to_be(CHECK_CRASH, 9);
}

static void a_hang_is_a_time_out_and_the_run_goes_on(void **state) {
    (void)state;
    const program_result result = run_with_fault("hang", "41",
                                                 WORDS(THREE_SCENES, "--path", "core", "-j", "1",
                                                       "--timeout", "8", "--json", "report.json"));
    assert_status(result, 1);
    assert_contains(result.out, "gave no answer in 8 s");
    expect_only_b_to_be(CHECK_TIMEOUT, 3);
}

static void no_command_dies_with_its_driver(void **state) {
    (void)state;
    const char *const *const commands[] = {
        WORDS("info"), WORDS("zfight", "near=1", "far=100", "at=50", "--measure"),
        WORDS("zfight", "a.json"), WORDS("zfight", "reed", "--measure")};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const program_result result = run_with_fault("crash", "0", commands[i]);
        assert_status(result, 1);
        assert_true(strstr(result.out, "Segmentation") || strstr(result.err, "Segmentation"));
    }
    const program_result result =
        run_with_fault("hang", "0", WORDS("zfight", "a.json", "--timeout", "2"));
    assert_status(result, 1);
}

static void fail_fast_stops_at_the_first_failure(void **state) {
    (void)state;
    const program_result result = run_with_fault(
        "crash", "41", WORDS(THREE_SCENES, "-j", "1", "--fail-fast", "--json", "report.json"));
    assert_status(result, 1);
    assert_contains(result.out, "5 not run");
    expect_only_b_to_be(CHECK_CRASH, 4);
}

static _Noreturn void become_hanging_run(int output) {
    setpgid(0, 0);
    signal(SIGINT, SIG_DFL);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    setenv("FRUSTA_FAULT", "hang", 1);
    setenv("FRUSTA_FAULT_SIZE", "41", 1);
    if (chdir(scratch_path("")) == 0) {
        execl(BUILD_DIR "/frusta", "frusta", THREE_SCENES, "--path", "core", "--verbose", "--jobs",
              "2", "--json", "partial.json", "--junit", "partial.xml", "--html", "partial.html",
              "--egl-library", FAULT_LIBRARY, (char *)NULL);
    }
    _exit(EXIT_FAILURE);
}

/* Sends the signal once a and c have passed, so that one worker is hung in b. Workers hold the pipe
 * too: its end shows that none is left, and the alarm fails the test if one is. */
static void stop_a_hanging_run(int number, bool whole_group) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    fflush(NULL);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        become_hanging_run(ends[1]);
    }
    close(ends[1]);
    FILE *output = fdopen(ends[0], "r");
    alarm(120);
    char line[512];
    for (int passes = 0; fgets(line, sizeof line, output);) {
        if (strncmp(line, "PASS ", 5) == 0 && ++passes == 2) {
            kill(whole_group ? -child : child, number);
        }
    }
    alarm(0);
    fclose(output);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status));
    assert_int_equal(WTERMSIG(status), number);
}

static void expect_partial_reports(void) {
    run_record run = load_report("partial.json");
    assert_true(run.interrupted);
    assert_int_equal(run.planned, 3);
    assert_int_equal(run.check_count, 2);
    assert_int_equal(run_summarise(&run).passed, 2);
    run_record_free(&run);
    assert_contains(file_text("partial.xml"), "</testsuites>");
    assert_contains(file_text("partial.html"), "</html>");
    assert_int_equal(unlink(scratch_path("partial.json")), 0);
}

static void an_interrupt_leaves_partial_reports_and_no_process(void **state) {
    (void)state;
    stop_a_hanging_run(SIGINT, true);
    expect_partial_reports();
    stop_a_hanging_run(SIGTERM, false);
    expect_partial_reports();
}

static void workers_do_not_outlive_a_run_that_is_killed(void **state) {
    (void)state;
    stop_a_hanging_run(SIGKILL, false);
}

/* Adds each check's entry, less its time, under its name. */
static void collect(json_t *checks, const char *const *options) {
    const char *words[24] = {"run",    "a.json", "b.json",  "c.json", "teapot/near_1_far_5",
                             "--json", "-",      "--depth", "d24",    "--depth",
                             "d16"};
    for (size_t at = 11; *options; options++) {
        words[at++] = *options;
    }
    /* A hundred codes of d24 are less than one of d16, so there are both passes and failures. */
    const program_result result = run_with_fault("depth_bias", "100", words);
    error err;
    json_t *report = parse_json("the report", result.out, result.out_size, &err);
    assert_non_null(report);
    size_t i = 0;
    json_t *check = NULL;
    json_array_foreach(json_object_get(report, "checks"), i, check) {
        const char *name = json_string_value(json_object_get(check, "name"));
        assert_null(json_object_get(checks, name));
        assert_int_equal(json_object_del(check, "seconds"), 0);
        json_object_set(checks, name, check);
    }
    json_decref(report);
}

static const char *status_in(const json_t *checks, const char *name) {
    return json_string_value(json_object_get(json_object_get(checks, name), "status"));
}

/* A run settles the cause of each check from its other checks, and a shard has only some. */
static void forget_causes(json_t *checks) {
    static const char *const keys[] = {"cause",     "second_cause", "consistent",    "cause_value",
                                       "diagnosis", "stage",        "settled_by_run"};
    const char *name = NULL;
    json_t *check = NULL;
    json_object_foreach(checks, name, check) {
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            json_object_del(check, keys[i]);
        }
    }
}

static void results_depend_on_neither_jobs_order_nor_shard(void **state) {
    (void)state;
    json_t *runs[] = {json_object(), json_object(), json_object(), json_object()};
    collect(runs[0], WORDS("--jobs", "1"));
    collect(runs[1], WORDS("--jobs", "3"));
    collect(runs[2], WORDS("--jobs", "1", "--shuffle", "2"));
    collect(runs[3], WORDS("--shard", "1/3"));
    collect(runs[3], WORDS("--shard", "2/3"));
    collect(runs[3], WORDS("--shard", "3/3"));
    assert_int_equal(json_object_size(runs[0]), 4 * 3 * 2);
    assert_string_equal(status_in(runs[0], "user.a_core_d24"), "fail");
    assert_string_equal(status_in(runs[0], "user.a_core_d16"), "pass");
    assert_true(json_equal(runs[0], runs[1]));
    assert_true(json_equal(runs[0], runs[2]));
    forget_causes(runs[0]);
    forget_causes(runs[3]);
    assert_true(json_equal(runs[0], runs[3]));
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        json_decref(runs[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crash_costs_only_the_checks_that_crash),
        cmocka_unit_test(a_hang_is_a_time_out_and_the_run_goes_on),
        cmocka_unit_test(no_command_dies_with_its_driver),
        cmocka_unit_test(fail_fast_stops_at_the_first_failure),
        cmocka_unit_test(an_interrupt_leaves_partial_reports_and_no_process),
        cmocka_unit_test(workers_do_not_outlive_a_run_that_is_killed),
        cmocka_unit_test(results_depend_on_neither_jobs_order_nor_shard),
    };
    return cmocka_run_group_tests(tests, save_three_scenes, NULL);
}
