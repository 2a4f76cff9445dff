#include "support/transforms.h"

#include "os/file.h"
#include "suite/vectors.h"
#include "support/program.h"
#include "support/runs.h"
#include "support/scratch.h"

#include <unistd.h>

static vector_set open_set(const char *directory) {
    vector_set set;
    error err;
    if (!vectors_open(directory, &set, &err)) {
        fail_msg("%s", err.message);
    }
    return set;
}

static void built_in_vectors_are_many_distinct_and_golden(void **state) {
    (void)state;
    vector_set set = open_set(SOURCE_DIR);
    json_t *inputs = json_object(), *names = json_object();
    for (const matrix_vector *v = set.vectors; v < set.vectors + set.count; v++) {
        assert_int_equal(strspn(v->name, "abcdefghijklmnopqrstuvwxyz0123456789_/"),
                         strlen(v->name));
        json_t *json = vector_to_json(v);
        char *key = json_dumps(json, 0);
        json_object_set_new(inputs, key, json);
        json_object_set_new(names, v->name, json_null());
        free(key);
    }
    assert_int_equal(json_object_size(names), set.count);
    assert_in_range(json_object_size(inputs), 2000, set.count);
    text problems = {0};
    if (vectors_golden_verify(&set, &problems)) {
        fail_msg("%s", problems.data);
    }
    json_decref(inputs);
    json_decref(names);
    vectors_close(&set);
}

static void every_vector_can_pass_and_can_fail(void **state) {
    (void)state;
    vector_set set = open_set(SOURCE_DIR);
    for (size_t i = 0; i < set.count; i++) {
        const vector_result result = vector_expect(&set.vectors[i], NULL);
        double observed[16];
        for (size_t k = 0; k < result.count; k++) {
            assert_true(isfinite(result.radius[k]));
            observed[k] = (float)result.nominal[k];
        }
        assert_int_equal(vector_judge(&set.vectors[i], observed, NULL).wrong, 0);
        if (i % 23 == 0) { /* a failure is diagnosed, which takes longer */
            const size_t k = result.count == 3 ? i % 3 : i % 16;
            observed[k] = result.nominal[k] + 2 * result.radius[k] + 0x1p-20;
            assert_int_equal(vector_judge(&set.vectors[i], observed, NULL).wrong, 1U << k);
        }
    }
    vectors_close(&set);
}

static void put_case(const char *offset) {
    char *content = format_string("{\"format\": 1, \"proves\": \"p\", \"clause\": \"c\", "
                                  "\"build\": {\"translate\": [\"$x\", 2, 3]},"
                                  "\"sweep\": [{\"a\": {\"$x\": 0.1}, \"b\": {\"$x\": %s}}]}",
                                  offset);
    save_text("tree/cases/matrices/moves.json", content);
    free(content);
}

/* Verifying finds just this, and updating mends it. */
static void assert_problem(const char *words) {
    vector_set set = open_set(scratch_path("tree"));
    text problems = {0};
    size_t changed = 0;
    error err;
    assert_int_equal(vectors_golden_verify(&set, &problems), 1);
    assert_contains(problems.data, words);
    for (int i = 0; i < 2; i++) {
        assert_true(vectors_golden_update(&set, &changed, &err));
        assert_int_equal(changed, 1);
    }
    assert_int_equal(vectors_golden_verify(&set, &problems), 0);
    free(problems.data);
    vectors_close(&set);
}

static void missing_stale_and_altered_goldens_are_told_apart(void **state) {
    (void)state;
    const char *golden = "tree/golden/matrices/moves.json";
    put_case("7");
    assert_problem("is missing");
    put_case("8");
    assert_problem("moves/b in golden/matrices/moves.json is stale");

    bytes content;
    error err;
    assert_true(read_text(scratch_path(golden), 1 << 20, &content, &err));
    strstr(content.data, "\"nominal\": [1")[strlen("\"nominal\": [")] = '2';
    save_text(golden, content.data);
    assert_problem("moves/a in golden/matrices/moves.json is altered: \"nominal\"");
    content.data[content.size / 2] = '\0';
    save_text(golden, content.data);
    assert_problem("altered");
    free(content.data);

    save_text("tree/golden/matrices/gone.json", "{}");
    assert_problem("gone.json is stale: it has no case");

    vector_set set = open_set(scratch_path("tree"));
    assert_true(vectors_golden_export(&set, scratch_path("export"), NULL, &err));
    assert_int_equal(access(scratch_path("export/matrices/moves.json"), R_OK), 0);
    vectors_close(&set);
}

static void a_bad_case_names_its_file_and_vector(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"\"build\": {\"rotate\": {\"degrees\": 1, \"axis\": [0, 0, 0]}}",
         "bad.json: bad/only: build: rotate: axis is zero"},
        {"\"inverse\": [{\"scale\": [1, 0, 1]}]", "there is no result"},
        {"\"extreme\": true", "exactly one of"},
        {"\"biuld\": 1", "did you mean \"build\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *content =
            format_string("{\"format\": 1, \"proves\": \"p\", \"clause\": \"c\", %s}", cases[i][0]);
        save_text("bad/cases/matrices/bad.json", content);
        free(content);
        vector_set set;
        error err;
        assert_false(vectors_open(scratch_path("bad"), &set, &err));
        assert_contains(err.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_in_vectors_are_many_distinct_and_golden),
        cmocka_unit_test(every_vector_can_pass_and_can_fail),
        cmocka_unit_test(missing_stale_and_altered_goldens_are_told_apart),
        cmocka_unit_test(a_bad_case_names_its_file_and_vector),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
