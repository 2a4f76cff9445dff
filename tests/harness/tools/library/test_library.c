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

#define TWO_MOVES "\"functions\": [" MOVE ", {\"name\": \"shift\", \"computes\": \"translate\"}]"

static void functions_with_one_cause_are_told_together(void **state) {
    (void)state;
    const char *script = DECLARE("\"order\": \"row\", " TWO_MOVES) EACH_REQUEST(RIGHT);
    program_result result = check(script);
    assert_contains(result.out, "\n96 of the 96 failures, in 2 functions: transposed\nmove: ");
    assert_contains(result.out, "\n  shift, on translate/");
    assert_lacks(result.out, "shift: wrong formula");
    result = RUN_FRUSTA("check", "library", "--json", "--", "sh", "-c", script);
    assert_contains(result.out, "\"functions\": [\"move\", \"shift\"]");
}

static void a_cause_that_fits_few_failures_is_chance(void **state) {
    (void)state;
    const char *script = DECLARE_MOVE EACH_REQUEST("case $line in *whole_tiny_half*) " ANSWER(
        "1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1") ";; *) " ANSWER("7,-3,11,2,5,8,1,4,9,6,-2,3,13,-5,"
                                                           "12,10") ";; esac");
    assert_lacks(check(script).out, "Cause");
    const program_result result =
        RUN_FRUSTA("check", "library", "--json", "--", "sh", "-c", script);
    assert_contains(result.out, "\"causes\": [\"no_effect\"]");
    assert_contains(result.out, "\"cause\": null");
    assert_contains(result.out, "\"common_causes\": []");
}

static void a_fitted_value_is_followed_across_the_vectors(void **state) {
    (void)state;
    const char *script = DECLARE("\"order\": \"row\", \"functions\": [" MOVE "]")
        EACH_REQUEST(ANSWER("1,0,0,0,0,1,0,0,0,0,1,0,7.31,${a#*,},1"));
    const program_result result = check(script);
    assert_contains(result.out, "in 1 function: other_position, with transposed\n");
    assert_contains(result.out, "In most vectors the value is about 7.31.");
}

static void without_a_cause_what_is_known_is_said(void **state) {
    (void)state;
    assert_reports(DECLARE_MOVE EACH_REQUEST(ANSWER("7,-3,11,7,-3,11,7,-3,11,7,-3,11,7,-3,11,7")),
                   1, "this same answer in all 48 failures");
    assert_reports(DECLARE_MOVE EACH_REQUEST(ANSWER("1,0,0,0.3,0,1,0,0,0,0,1,0,$a,1")), 1,
                   "nothing is wrong but m[3].");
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

/* What a function with these members is sent for a vector: its arguments, "not asked", or why the
 * declaration is refused. */
static char *request_for(const char *members, const char *line) {
    char *content = format_string("{\"format\": 1, \"library\": \"toy\", \"functions\": "
                                  "[{\"name\": \"f\", \"computes\": %s}]}",
                                  members);
    for (char *quote = content; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    json_t *declaration = json_loads(content, 0, NULL);
    frusta_transform t = transform_of(line);
    const matrix_vector vector = {.name = "v", .steps = &t, .step_count = 1};
    library_function *function = NULL;
    library_question question;
    size_t count = 0;
    error err;
    char *answer = NULL;
    if (!read_declaration(declaration, &function, &count, &err)) {
        answer = copy_string(err.message);
    } else if (!pose_question(function, &vector, &question)) {
        answer = copy_string("not asked");
    } else {
        json_t *request = question_to_request(function, &question);
        text said = {0};
        char *arguments = json_dumps(json_object_get(request, "arguments"), JSON_COMPACT);
        text_add(&said, "%s for ", arguments);
        transform_to_words(&question.steps[0], &said);
        answer = said.data;
        free(arguments);
        json_decref(request);
    }
    free(function);
    json_decref(declaration);
    free(content);
    return answer;
}

#define LENS "perspective fovy=50 aspect=1.5 near=2 far=9"
#define JITTERED "perspective fovy=50 size=16x8 near=2 far=9 jitter=1,-2"
#define PINHOLE "pinhole fx=1 fy=2 cx=3 cy=4 size=5x6 near=7 far=8"
#define TURNED "pose position=1,2,3 angles=4,5,6 intrinsic=zxy"
#define PLACED "extrinsics row_major=0,0,1,4,1,0,0,5,0,1,0,6"

static void requests_follow_the_declaration(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"'perspective', 'reversed': true, 'far': 'infinite'", LENS,
         "[50,1.5,2] for perspective fovy=50 aspect=1.5 near=2 far=inf reversed=true"},
        {"'perspective', 'angle': 'fovx'", LENS, "not asked"},
        {"'perspective', 'arguments': ['far', 'near', 'fovy', 'aspect']", LENS, "[9,2,50,1.5]"},
        {"'perspective'", JITTERED, "not asked"},
        {"'perspective', 'arguments': ['fovy', 'size', 'near', 'far', 'jitter']", JITTERED,
         "[50,16,8,2,9,1,-2]"},
        {"'perspective', 'arguments': ['fovy', 'size', 'near', 'far']", LENS, "not asked"},
        {"'perspective', 'arguments': ['fovy', 'aspect', 'near', 'far', 'jitter_ndc']", JITTERED,
         "[50,2,2,9,0.125,-0.5]"},
        {"'perspective', 'arguments': ['fovy', 'aspect', 'near', 'far', 'near_plane']", LENS,
         "not asked"},
        {"'pinhole', 'pixel_center': 0.5, 'axes': 'RDF'", PINHOLE,
         "[1,2,3,4,5,6,7,8] for pinhole fx=1 fy=2 cx=3 cy=4 pixel_center=0.5"},
        {"'pinhole'", PINHOLE " skew=9", "not asked"},
        {"'pinhole'", PINHOLE " pixel_center=0.5", "not asked"},
        {"'pinhole', 'arguments': ['K', 'size', 'near', 'far']", PINHOLE " skew=9",
         "[1,9,3,0,2,4,0,0,1,5,6,7,8]"},
        {"'quaternion', 'arguments': ['wxyz']", "quaternion xyzw=1,2,3,4", "[4,1,2,3]"},
        {"'pose'", TURNED, "not asked"},
        {"'pose', 'intrinsic': 'ZXY', 'arguments': ['by_axis', 'position']", TURNED,
         "[5,6,4,1,2,3]"},
        {"'pose', 'extrinsic': 'zxy', 'arguments': ['angles', 'position']", TURNED, "not asked"},
        {"'extrinsics', 'arguments': ['column_major']", PLACED,
         "[0,1,0,0,0,0,1,0,1,0,0,0,4,5,6,1]"},
        {"'extrinsics', 'arguments': ['R', 't']", PLACED, "[0,0,1,1,0,0,0,1,0,4,5,6]"},
        {"'perspective', 'convention': 'vulkan'", LENS, "far=9 depth=zero_to_one flip_y=true"},
        {"'perspective', 'convention': 'vulkan', 'depth': 'minus_one_to_one'", LENS,
         "far=9 flip_y=true"},
        {"'perspective', 'convention': 'vulkan'", LENS " hand=lh", "not asked"},
        {"'look_at', 'convention': 'opencv'", "look_at eye=1,2,3 target=4,6,5 up=0,0,1",
         "[1,2,3,4,6,5,0,0,1] for look_at eye=1,2,3 target=4,6,5 up=0,0,1 axes=RDF"},
        {"'pose', 'convention': 'unity', 'intrinsic': 'zxy', 'arguments': ['angles', 'position']",
         TURNED, "[4,5,6,1,2,3]"},
        {"'euler', 'convention': 'unity'", LENS, "Euler angles need their order"},
        {"'perspective', 'convention': 'vulcan'", LENS, "functions[0]: convention: "},
        {"'euler'", LENS, "Euler angles need their order"},
        {"'lens', 'fit': 'wide'", LENS, "functions[0]: fit: unknown value"},
        {"'pinhole', 'fit': 'fill'", LENS, "pinhole has no fit"},
        {"'pinhole', 'arguments': ['K', 'near', 'far']", LENS, "arguments: width is missing"},
        {"'pinhole', 'arguments': ['hand']", LENS, "\"hand\" is not a key of pinhole"},
        {"'inverse', 'axes': 'RDF'", LENS, "inverse: unknown key \"axes\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *answer = request_for(cases[i][0], cases[i][1]);
        assert_contains(answer, cases[i][2]);
        free(answer);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_right_function_passes),
        cmocka_unit_test(wrong_formulas_are_told_from_lost_precision),
        cmocka_unit_test(functions_with_one_cause_are_told_together),
        cmocka_unit_test(a_cause_that_fits_few_failures_is_chance),
        cmocka_unit_test(a_fitted_value_is_followed_across_the_vectors),
        cmocka_unit_test(without_a_cause_what_is_known_is_said),
        cmocka_unit_test(breakdowns_are_reported_with_the_vector),
        cmocka_unit_test(a_second_answer_is_garbage_and_not_a_wrong_formula),
        cmocka_unit_test(a_hang_costs_one_function),
        cmocka_unit_test(a_bad_declaration_is_bad_input),
        cmocka_unit_test(requests_follow_the_declaration),
    };
    return cmocka_run_group_tests(tests, use_two_groups, NULL);
}
