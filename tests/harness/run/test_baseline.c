#include "support/unit.h"

#include "base/memory.h"
#include "run/baseline.h"
#include "support/runs.h"

#include <stdlib.h>

static baseline read_or_fail(const char *content) {
    baseline expected;
    error err;
    if (!baseline_read(save_text("baseline.csv", content), &expected, &err)) {
        fail_msg("%s", err.message);
    }
    return expected;
}

static check_verdict verdict_under(const char *content, check_status status) {
    baseline expected = read_or_fail(content);
    check_result check = {.name = "a.b", .status = status};
    baseline_apply(&expected, &check);
    baseline_free(&expected);
    free(check.expectation_note);
    return check_verdict_of(&check);
}

static void each_status_excuses_just_its_own_kind_of_failure(void **state) {
    (void)state;
    enum {
        S = VERDICT_SKIPPED,
        P = VERDICT_PASSED,
        F = VERDICT_FAILED,
        X = VERDICT_EXCUSED
    };
    static const struct {
        const char *line;
        int verdicts[5]; /* of a skip, a pass, a failure, a crash and a time-out */
    } table[] = {
        {"", {S, P, F, F, F}},
        {"a.bc,Fail\nx.y,Fail", {S, P, F, F, F}},
        {"a.b,Pass,0.012", {S, P, F, F, F}},
        {"a.b,Skip", {S, P, F, F, F}},
        {"a.b,Fail", {S, F, X, F, F}},
        {"a.b,Crash", {S, F, F, X, F}},
        {"a.b,Timeout", {S, F, F, F, X}},
        {"a.b,ExpectedFail,0.5", {S, F, X, X, X}},
        {"a.b,UnexpectedPass", {S, P, F, F, F}},
        {"a.b,UnexpectedImprovement(Fail)", {S, F, X, F, F}},
    };
    for (size_t row = 0; row < COUNT_OF(table); row++) {
        for (int status = CHECK_SKIP; status <= CHECK_TIMEOUT; status++) {
            assert_int_equal(verdict_under(table[row].line, (check_status)status),
                             table[row].verdicts[status]);
        }
    }
}

static void a_baseline_reads_as_people_save_it(void **state) {
    (void)state;
    static const char *const forms[] = {"\xEF\xBB\xBF# why\r\n\r\nz.z,Crash\r\na.b,Fail\r\n",
                                        " A.B , fail ",
                                        "\"a.b\",\"Fail\"\n,\n",
                                        "a.b;Fail",
                                        "a.b\tFAIL",
                                        "a.b,Fail # a bug, not yet reported"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_int_equal(verdict_under(forms[i], CHECK_FAIL), VERDICT_EXCUSED);
    }
}

static void a_bad_baseline_is_refused_with_its_line(void **state) {
    (void)state;
    static const char *const table[][2] = {
        {"# one\na.b", "bad.csv:2: expected a name and a status"},
        {",Fail", "bad.csv:1: expected a name and a status"},
        {"\n\na.b,Fial", "bad.csv:3: unknown status \"Fial\"; did you mean \"Fail\"?"},
        {"a.b,Fail\nc.d,Fail\na.b,Crash", "a.b is also on line"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        baseline expected;
        error err;
        assert_false(baseline_read(save_text("bad.csv", table[i][0]), &expected, &err));
        assert_contains(err.message, table[i][1]);
    }
}

static void skip_lists_match_anywhere_in_a_name(void **state) {
    (void)state;
    skip_list skips = {0};
    error err;
    assert_true(skip_list_read(save_text("one.txt", "# slow\r\n\r\n^clip\\.\r\n"), &skips, &err));
    assert_true(
        skip_list_read(save_text("two.txt", "_(?:es|core)_d\\d\\d$\nx[\\d_]y"), &skips, &err));
    assert_contains(skip_list_match(&skips, "clip.near_legacy_d24"), "one.txt:3");
    assert_contains(skip_list_match(&skips, "depth.clip_es_d16"), "two.txt:1");
    assert_contains(skip_list_match(&skips, "a.x7y"), "two.txt:2");
    assert_null(skip_list_match(&skips, "depth.clip_es_d32f"));
    assert_false(skip_list_read(save_text("bad.txt", "fine\n(open"), &skips, &err));
    assert_contains(err.message, "bad.txt:2: \"(open\" is not a regular expression");
    skip_list_free(&skips);
}

#define TWO_SCENES "run", "a.json", "b.json", "--path", "core", "--depth", "d24"

static void a_run_fails_for_a_new_failure_and_for_an_unexpected_pass(void **state) {
    (void)state;
    save_triangle_scene("a.json", 40);
    save_triangle_scene("b.json", 41);
    assert_status(run_with_fault("crash", "41", WORDS(TWO_SCENES, "--write-baseline", "b.csv")), 1);
    assert_string_equal(file_text("b.csv"), "user.b_core_d24,Crash\n");

    program_result result = run_with_fault("crash", "41", WORDS(TWO_SCENES, "--baseline", "b.csv"));
    assert_status(result, 0);
    assert_contains(result.out, "1 passed, 0 failed");

    result = run_with_fault("crash", "0", WORDS(TWO_SCENES, "--baseline", "b.csv"));
    assert_status(result, 1);
    assert_contains(result.out, "CRASH user.a_core_d24");

    result = RUN_FRUSTA(TWO_SCENES, "--baseline", "b.csv");
    assert_status(result, 1);
    assert_contains(result.out, "UNEXPECTED PASS user.b_core_d24");
}

static void a_run_that_stops_early_keeps_the_old_baseline(void **state) {
    (void)state;
    save_text("kept.csv", "x.y,Fail\n");
    const program_result result = run_with_fault(
        "crash", "0", WORDS(TWO_SCENES, "--fail-fast", "--write-baseline", "kept.csv"));
    assert_contains(result.err, "kept.csv: not written");
    assert_string_equal(file_text("kept.csv"), "x.y,Fail\n");
}

static void a_partial_run_keeps_what_it_did_not_check(void **state) {
    (void)state;
    save_text("skips.txt", "_es_");
    save_text("part.csv", "# why\nx.y,Fail # a bug\nuser.a_core_d24,Fail\nuser.a_es_d24,Crash\n");
    run_with_fault(
        "crash", "41",
        WORDS(TWO_SCENES, "--path", "es", "--skips", "skips.txt", "--write-baseline", "part.csv"));
    assert_string_equal(file_text("part.csv"), "# why\nx.y,Fail # a bug\nuser.a_es_d24,Crash\n"
                                               "user.b_core_d24,Crash\n");
}

static void a_file_that_is_no_baseline_is_not_written_over(void **state) {
    (void)state;
    save_text("notes.txt", "my notes\n");
    assert_status(RUN_FRUSTA(TWO_SCENES, "--write-baseline", "notes.txt"), 2);
    assert_string_equal(file_text("notes.txt"), "my notes\n");
}

static void a_skipped_check_is_not_run_and_is_no_pass(void **state) {
    (void)state;
    save_text("skips.txt", "user\\.b_");
    const program_result result =
        run_with_fault("crash", "41", WORDS(TWO_SCENES, "--skips", "skips.txt"));
    assert_status(result, 0);
    assert_contains(result.out, "1 passed, 0 failed, 1 skipped");
    assert_contains(result.out, "skips.txt:1");
    assert_status(RUN_FRUSTA("run", "b.json", "--skips", "skips.txt"), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_status_excuses_just_its_own_kind_of_failure),
        cmocka_unit_test(a_baseline_reads_as_people_save_it),
        cmocka_unit_test(a_bad_baseline_is_refused_with_its_line),
        cmocka_unit_test(skip_lists_match_anywhere_in_a_name),
        cmocka_unit_test(a_run_fails_for_a_new_failure_and_for_an_unexpected_pass),
        cmocka_unit_test(a_run_that_stops_early_keeps_the_old_baseline),
        cmocka_unit_test(a_partial_run_keeps_what_it_did_not_check),
        cmocka_unit_test(a_file_that_is_no_baseline_is_not_written_over),
        cmocka_unit_test(a_skipped_check_is_not_run_and_is_no_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
