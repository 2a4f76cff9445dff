/* GoogleTest's protocol, read as deqp-runner reads it and driven by real CTest. */
#include "support/unit.h"

#include "base/memory.h"
#include "base/text.h"
#include "run/gtest_options.h"
#include "support/runs.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

#define TEAPOT "teapot.near_1_far_5_core_d24"

static void filters_follow_googletest(void **state) {
    (void)state;
    static const char *const accepting[] = {"*",    "a.bc", "x:a.bc",   "a.*",
                                            "a.b?", "-a.b", "a.*-*.x:y"};
    static const char *const refusing[] = {"", "a", "a.b", "a.bcd", "a.?", "-a.*", "a.*-x:*c"};
    for (size_t i = 0; i < COUNT_OF(accepting); i++) {
        assert_true(gtest_filter_accepts(accepting[i], "a.bc"));
        assert_false(gtest_filter_accepts(refusing[i], "a.bc"));
    }
}

static void the_list_names_what_frusta_list_does(void **state) {
    (void)state;
    const program_result listed = RUN_FRUSTA("--gtest_list_tests");
    assert_status(listed, 0);
    text names = {0};
    const char *area = "";
    for (const char *line = listed.out; *line; line = strchr(line, '\n') + 1) {
        if (strncmp(line, "  ", 2) != 0) {
            area = line;
        } else {
            text_add(&names, "%.*s%.*s\n", (int)strcspn(area, "\n"), area,
                     (int)strcspn(line + 2, "\n"), line + 2);
        }
    }
    assert_string_equal(names.data, RUN_FRUSTA("list").out);
    free(names.data);
}

/* deqp-runner takes the first bracketed word after a RUN line for that test's status. */
static void expect_statuses(const char *output, const char *expected) {
    regex_t bracketed;
    assert_int_equal(regcomp(&bracketed, "\\[ *([^] \n]*) *\\] ", REG_EXTENDED), 0);
    text statuses = {0};
    for (const char *at = output; (at = strstr(at, "[ RUN      ] "));) {
        at = strchr(at, '\n');
        regmatch_t match[2];
        assert_int_equal(regexec(&bracketed, at, 2, match, 0), 0);
        text_add(&statuses, "%.*s ", (int)(match[1].rm_eo - match[1].rm_so), at + match[1].rm_so);
    }
    assert_string_equal(statuses.data, expected);
    free(statuses.data);
    regfree(&bracketed);
}

static void each_check_is_ok_failed_or_skipped(void **state) {
    (void)state;
    save_triangle_scene("a [OK] .json", 41);
    save_triangle_scene("b.json", 40);
    save_text("skips.txt", "_es_");
    const program_result result =
        run_with_fault("crash", "41",
                       WORDS("run", "a [OK] .json", "b.json", "--skips", "skips.txt",
                             "--gtest_output=xml:out/", "--gtest_filter=*_d24-*_legacy_*"));
    assert_status(result, 1);
    expect_statuses(result.out, "FAILED SKIPPED OK SKIPPED ");
    assert_contains(result.out, "[  PASSED  ] 1 test.");
    assert_true(scratch_has("out/frusta.xml"));
}

static void a_filter_that_matches_nothing_is_no_pass(void **state) {
    (void)state;
    assert_status(RUN_FRUSTA("--gtest_filter=teapot.renamed"), 3);
    assert_status(RUN_FRUSTA("--gtest_filter=" TEAPOT, "--gtest_output=json:a.json"), 2);
}

static void googletests_shard_variables_are_heeded(void **state) {
    (void)state;
    save_triangle_scene("first.json", 40);
    save_triangle_scene("second.json", 40);
    program_call call = {.arguments =
                             WORDS("run", "first.json", "second.json", "--gtest_filter=*_core_d24"),
                         .environment = WORDS("GTEST_TOTAL_SHARDS=2", "GTEST_SHARD_INDEX=1",
                                              "GTEST_SHARD_STATUS_FILE=acknowledged")};
    const program_result result = run_program(call);
    expect_statuses(result.out, "OK ");
    assert_contains(result.out, "user.second_core_d24");
    assert_true(scratch_has("acknowledged"));
    call.environment = WORDS("GTEST_TOTAL_SHARDS=2", "GTEST_SHARD_INDEX=2");
    assert_status(run_program(call), 2);
}

static program_result run_tool(const char *tool, const char *const *arguments,
                               const char *const *environment) {
    return run_program(
        (program_call){.program = tool, .arguments = arguments, .environment = environment});
}

static void ctest_discovers_and_runs_the_checks(void **state) {
    (void)state;
    const char *skips = save_text("skips.txt", "_es_");
    char *arguments =
        format_string("-DFRUSTA_ARGUMENTS=--egl-library;%s;--skips;%s", FAULT_LIBRARY, skips);
    assert_status(run_tool("cmake",
                           WORDS("-S", SOURCE_DIR "/examples/ctest", "-B", "project", "-GNinja",
                                 "-DFRUSTA_FILTER=teapot.*",
                                 "-DFRUSTA_PROGRAM=" BUILD_DIR "/frusta", arguments),
                           NULL),
                  0);
    free(arguments);
    const char *const *three =
        WORDS("--test-dir", "project", "-R", "^teapot.near_1_far_5_[a-z]*_d24$");
    program_result result = run_tool("ctest", three, WORDS("FRUSTA_FAULT"));
    assert_status(result, 0);
    assert_contains(result.out, "0 tests failed out of 3");
    assert_contains(result.out, "teapot.near_1_far_5_es_d24 (Skipped)");

    result = run_tool("ctest", three, WORDS("FRUSTA_FAULT=uniform_transposed"));
    assert_int_not_equal(result.status, 0);
    assert_contains(result.out, "1 tests failed out of 3");
    assert_contains(result.out, TEAPOT " (Failed)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(filters_follow_googletest),
        cmocka_unit_test(the_list_names_what_frusta_list_does),
        cmocka_unit_test(each_check_is_ok_failed_or_skipped),
        cmocka_unit_test(a_filter_that_matches_nothing_is_no_pass),
        cmocka_unit_test(googletests_shard_variables_are_heeded),
        cmocka_unit_test(ctest_discovers_and_runs_the_checks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
