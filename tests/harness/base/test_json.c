#include "base/memory.h"
#include "formats/json_file.h"
#include "support/program.h"
#include "support/runs.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <math.h>
#include <string.h>

static json_t *read_saved(const char *content, error *err) {
    return read_json(save_text("file.json", content), 1000, err);
}

static void errors_give_the_place_and_the_cause(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"{\r\n  \"a\": 1,\r\n  \"a\": 2}", "file.json:3:5: malformed JSON: duplicate object key"},
        {"{\"a\": NaN}", "numbers must be finite"},
        {"[-Infinity]", "numbers must be finite"},
        {"[inf]", "\"inf\", in quotes"},
        {"[1e999]", "overflow"},
        {"// note\n{}", "JSON has no comments"},
        {"{'a': 1}", "double quotes"},
        {"[1, 2, ]", "remove the comma"},
        {"{\"a\": 1,\n}", "remove the comma"},
        {"{\"a\": [1", "file.json:1:8"},
        {" \n", "the file is empty"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        error err;
        assert_null(read_saved(cases[i][0], &err));
        assert_contains(err.message, cases[i][1]);
    }
}

static void huge_integers_are_numbers(void **state) {
    (void)state;
    error err;
    json_t *value = read_saved("\xEF\xBB\xBF[100000000000000000000]", &err);
    assert_true(json_number_value(json_array_get(value, 0)) == 1e20);
    json_decref(value);
}

static void keys_and_formats_are_checked(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"{\"format\": 2, \"size\": 0}", NULL},
        {"{\"format\": 1, \"sise\": 0}", "unknown key \"sise\"; did you mean \"size\"?"},
        {"{\"format\": 1, \"Size\": 0}", "unknown key \"Size\"; did you mean \"size\"?"},
        {"{\"format\": 3}", "format 3 is newer"},
        {"{\"format\": \"1\"}", "whole number"},
        {"{\"format\": 1.5}", "whole number"},
        {"{}", "\"format\" is missing"},
        {"[]", "expected an object"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        error err;
        json_t *value = read_saved(cases[i][0], &err);
        const bool ok = check_json_format(value, 2, &err) &&
                        check_json_keys(value, WORDS("format", "size"), &err);
        assert_int_equal(ok, cases[i][1] == NULL);
        if (!ok) {
            assert_contains(err.message, cases[i][1]);
        }
        json_decref(value);
    }
}

static void anything_can_be_written(void **state) {
    (void)state;
    json_t *value = json_pack("[oooo]", json_from_text("a\xFFz"), json_from_text(NULL),
                              json_from_double(-INFINITY), json_from_double(0.1));
    json_t *expected = json_pack("[snsf]", "a\xEF\xBF\xBDz", "-inf", 0.1);
    error err;
    assert_true(write_json(scratch_path("out.json"), value, 0, &err));
    json_t *again = read_json(scratch_path("out.json"), 1000, &err);
    assert_true(json_equal(again, expected));
    json_decref(value);
    json_decref(expected);
    json_decref(again);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_give_the_place_and_the_cause),
        cmocka_unit_test(huge_integers_are_numbers),
        cmocka_unit_test(keys_and_formats_are_checked),
        cmocka_unit_test(anything_can_be_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
