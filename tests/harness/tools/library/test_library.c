/* check library, against adapters written as shell scripts. The real ones run in .ci/steps. */
#include "support/transforms.h"

#include "os/file.h"
#include "support/program.h"
#include "support/scratch.h"
#include "tools/library/library_function.h"

#define MOVE "{\"name\": \"move\", \"computes\": \"translate\"}"
#define DECLARE(more) "echo '{\"format\": 1, \"library\": \"toy\", " more "}'; "
#define DECLARE_MOVE DECLARE("\"functions\": [" MOVE "]")
/* $a holds the arguments, and $line the whole request. */
#define EACH_REQUEST(body) "while read -r line; do a=${line#*[}; a=${a%]*}; " body "; done"
#define ANSWER(numbers) "echo \"{\\\"result\\\": [" numbers "]}\""
#define RIGHT ANSWER("1,0,0,0,0,1,0,0,0,0,1,0,$a,1")
#define ON_ONE_VECTOR(action)                                                                      \
    DECLARE_MOVE EACH_REQUEST("case $line in *whole_tiny_half*) " action ";; *) " RIGHT ";; esac")

/* The toy adapters need only two groups of vectors, and start much sooner with just those. */
static int use_two_groups(void **state) {
    (void)state;
    static const char *const files[] = {
        "cases/matrices/translate.json", "cases/matrices/scale.json",
        "golden/matrices/translate.json", "golden/matrices/scale.json"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char *from = format_string(SOURCE_DIR "/%s", files[i]),
             *to = format_string("data/%s", files[i]);
        bytes content;
        error err;
        assert_true(read_bytes(from, 1 << 20, &content, &err));
        assert_true(write_bytes(scratch_path(to), content.data, content.size, &err));
        free(content.data);
        free(from);
        free(to);
    }
    return setenv("FRUSTA_DATA", scratch_path("data"), 1);
}

static program_result check(const char *script) {
    return RUN_FRUSTA("check", "library", "--", "sh", "-c", script);
}

static void assert_reports(const char *script, int status, const char *words) {
    const program_result result = check(script);
    assert_status(result, status);
    assert_contains(status == 2 ? result.err : result.out, words);
}

static void a_right_function_passes(void **state) {
    (void)state;
    assert_reports(DECLARE_MOVE EACH_REQUEST(RIGHT), 0, "48 of  48 right");
}

static void wrong_formulas_are_told_from_lost_precision(void **state) {
    (void)state;
    const program_result result =
        check(DECLARE("\"order\": \"row\", \"functions\": [" MOVE "]") EACH_REQUEST(RIGHT));
    assert_status(result, 1);
    assert_contains(result.out, "wrong formula");
    assert_contains(result.out, "in 48 of its 48 failures: it is transposed");
    assert_reports(ON_ONE_VECTOR(ANSWER("1,0,0,0,0,1,0,0,0,0,1,0,3,2.90001e-7,0.5,1")), 1,
                   "right, but loses precision");
    assert_reports(ON_ONE_VECTOR(ANSWER("null,0,0,0,0,1,0,0,0,0,1,0,$a,1")), 1, "NaN");
    assert_reports(ON_ONE_VECTOR("echo '{\"error\": \"too small\"}'"), 1,
                   "refused a defined vector: too small");
}

static void breakdowns_are_reported_with_the_vector(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {ON_ONE_VECTOR("kill -KILL $$"), "crashed with signal 9"},
        {ON_ONE_VECTOR("exit 7"), "exited with status 7"},
        {ON_ONE_VECTOR("printf '\\033[2Joops\\n'"), "garbage, not a JSON object on one line: \\x1"},
        {ON_ONE_VECTOR(ANSWER("1,2")), "a \"result\" of 16 numbers"},
        {ON_ONE_VECTOR("cat /dev/zero"), "a line of over 1 MiB"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const program_result result = check(cases[i][0]);
        assert_status(result, 1);
        assert_contains(result.out, cases[i][1]);
        assert_contains(result.out, "Vector: translate/whole_tiny_half");
    }
}

static void a_second_answer_is_garbage_and_not_a_wrong_formula(void **state) {
    (void)state;
    assert_reports(ON_ONE_VECTOR("r=$(" RIGHT "); printf '%s\\n%s\\n' \"$r\" \"$r\""), 1,
                   "a line that nothing asked for");
}

static void a_hang_costs_one_function(void **state) {
    (void)state;
    const char *script =
        DECLARE("\"functions\": [{\"name\": \"stuck\", \"computes\": \"scale\"}, " MOVE "]")
            EACH_REQUEST("case $line in *stuck*) sleep 600;; esac; " RIGHT);
    const program_result result =
        RUN_FRUSTA("check", "library", "--timeout", "2", "--json", "--", "sh", "-c", script);
    assert_status(result, 1);
    assert_contains(result.out, "\"verdict\": \"hang\"");
    assert_contains(result.out, "\"summary\": {\"passed\": 1, \"failed\": 1, \"skipped\": 0}");
}

static void a_bad_declaration_is_bad_input(void **state) {
    (void)state;
    assert_reports("true", 2, "exited with status 0");
    assert_reports("echo hello", 2, "garbage");
    assert_reports("echo '{\"format\": 2}'", 2, "newer");
    assert_reports(DECLARE("\"functions\": [{\"name\": \"f\", \"computes\": \"frustrum\"}]"), 2,
                   "did you mean \"frustum\"");
    assert_reports(DECLARE("\"functions\": []"), 3, "0 passed");
    const program_result result = RUN_FRUSTA("check", "library", "--", "./absent");
    assert_status(result, 2);
    assert_contains(result.err, "./absent: cannot start it");
}

static void requests_follow_the_declared_convention(void **state) {
    (void)state;
    frusta_transform lens = transform_of("perspective fovy=50 aspect=1.5 near=2 far=9");
    const matrix_vector vector = {.name = "v", .steps = &lens, .step_count = 1};
    library_function function = {
        .name = "f", .kind = FRUSTA_PERSPECTIVE, .convention.reversed = true, .infinite = true};
    library_question question;
    assert_true(pose_question(&function, &vector, &question));
    assert_true(question.steps[0].convention.reversed && isinf(question.steps[0].z_far));
    json_t *request = question_to_request(&function, &question);
    char *line = json_dumps(request, JSON_COMPACT);
    assert_string_equal(line, "{\"function\":\"f\",\"vector\":\"v\",\"arguments\":[50,1.5,2]}");
    free(line);
    json_decref(request);
    function.horizontal = true;
    assert_false(pose_question(&function, &vector, &question));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_right_function_passes),
        cmocka_unit_test(wrong_formulas_are_told_from_lost_precision),
        cmocka_unit_test(breakdowns_are_reported_with_the_vector),
        cmocka_unit_test(a_second_answer_is_garbage_and_not_a_wrong_formula),
        cmocka_unit_test(a_hang_costs_one_function),
        cmocka_unit_test(a_bad_declaration_is_bad_input),
        cmocka_unit_test(requests_follow_the_declared_convention),
    };
    return cmocka_run_group_tests(tests, use_two_groups, NULL);
}
