/* The programs of cases/state: reading them, and that a wrong expectation fails. */
#include "base/json.h"
#include "base/memory.h"
#include "judge/driver_check_run.h"
#include "suite/state_program.h"
#include "support/program.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static bool parse(const char *calls, state_program *program, error *err) {
    char *source =
        format_string("{'format': 1, 'proves': 'p', 'clause': 'c', 'calls': [%s]}", calls);
    for (char *quote = source; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    json_t *root = parse_json("test", source, strlen(source), err);
    assert_non_null(root);
    const bool read = state_program_from_json(root, program, err);
    json_decref(root);
    free(source);
    return read;
}

static finding run(backend *driver, const char *calls) {
    state_program program;
    error err;
    assert_true(parse(calls, &program, &err));
    finding found = {0};
    state_program_run(&program, driver, &(frusta_model){0}, &found);
    state_program_free(&program);
    return found;
}

static void bad_programs_name_the_place_and_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "at least one call"},
        {"{'call': 'glRotatd', 'with': [1, 2, 3, 4]}", "did you mean \"glRotate"},
        {"{'call': 'glPushMatrix'}, {'call': 'glScalef', 'with': [1, 2]}", "calls[1]: with"},
        {"{'call': 'glScalef'}", "with"},
        {"{'call': 'glPopMatrix', 'with': [1]}", "takes nothing"},
        {"{'call': 'glPopMatrix', 'eror': 'GL_STACK_UNDERFLOW'}", "did you mean \"error\""},
        {"{'call': 'glPopMatrix', 'until_full': true}", "only a glPushMatrix"},
        {"{'call': 'glFrustum', 'with': [0, 1, 0, 1, 0, 1]}", "no \"error\" is expected"},
        {"{'call': 'glMatrixMode', 'with': 'illegal'}", "no \"error\" is expected"},
        {"{'repeat': 4096, 'calls': [{'repeat': 4096, 'calls': [{'call': 'glLoadIdentity'}]}]}",
         "at most 4096 calls"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        state_program program;
        error err;
        assert_false(parse(cases[i][0], &program, &err));
        assert_contains(err.message, cases[i][1]);
    }
}

static void errors_must_be_the_expected_ones(void **state) {
    finding found = run(*state, "{'call': 'glPopMatrix'}");
    assert_int_equal(found.status, FINDING_FAIL);
    assert_contains(found.message, "expected GL_NO_ERROR\nobserved GL_STACK_UNDERFLOW");

    found =
        run(*state,
            "{'call': 'glLoadIdentity'}, {'call': 'glPushMatrix', 'error': 'GL_STACK_OVERFLOW'}");
    assert_int_equal(found.stage, FRUSTA_STAGE_MATRIX);
    assert_contains(found.message, "after call 2, glPushMatrix() in GL_MODELVIEW at depth 1");
}

static void a_program_leaves_nothing_behind(void **state) {
    const finding found = run(*state, "{'call': 'glMatrixMode', 'with': 'GL_TEXTURE'},"
                                      "{'call': 'glScaled', 'with': [2, 3, 4]},"
                                      "{'call': 'glPushMatrix', 'until_full': true}");
    assert_int_not_equal(found.status, FINDING_FAIL);
    assert_true(found.values_decided > 0);

    matrix_state after;
    error err;
    assert_true(backend_matrix_calls(*state)->call(
        *state, &(matrix_call){.function = CALL_LoadIdentity}, &after, &err));
    assert_int_equal(after.mode, STACK_MODELVIEW);
    assert_int_equal(after.depth[STACK_TEXTURE], 1);
    assert_true(after.top[STACK_TEXTURE].m[0] == 1);
}

static int open_driver(void **state) {
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    error err;
    *state = backend_open(&(backend_options){0}, &err);
    return *state == NULL;
}

static int close_driver(void **state) {
    backend_close(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bad_programs_name_the_place_and_the_cause),
                                       cmocka_unit_test(errors_must_be_the_expected_ones),
                                       cmocka_unit_test(a_program_leaves_nothing_behind)};
    return cmocka_run_group_tests(tests, open_driver, close_driver);
}
