#include "support/unit.h"

#include "base/memory.h"
#include "report/diff.h"
#include "support/runs.h"

static check_result *add(run_record *run, const char *name, check_status status) {
    check_result *check = run_add_check(run);
    check->name = copy_string(name);
    check->status = status;
    return check;
}

static void each_change_is_sorted_into_its_kind(void **state) {
    (void)state;
    run_record before = {0}, after = {0};
    add(&before, "x.same", CHECK_PASS);
    add(&before, "x.removed", CHECK_PASS);
    add(&before, "x.regressed", CHECK_PASS);
    add(&before, "x.regressed_from_skip", CHECK_SKIP);
    add(&before, "x.fixed", CHECK_CRASH);
    add(&before, "x.stage", CHECK_FAIL)->finding.stage = FRUSTA_STAGE_CLIP;
    add(&before, "x.excused", CHECK_FAIL);
    add(&before, "x.skipped", CHECK_FAIL);
    add(&before, "x.supported", CHECK_SKIP);
    add(&before, "x.drift_a", CHECK_PASS)->finding.image.mean_error = 100;
    add(&before, "x.drift_b", CHECK_PASS)->finding.image.mean_error = 1;
    add(&before, "x.bounds", CHECK_PASS)->finding.image.median_width = 4;

    add(&after, "x.bounds", CHECK_PASS)->finding.image.median_width = 64;
    add(&after, "x.drift_b", CHECK_PASS)->finding.image.mean_error = 9;
    add(&after, "x.drift_a", CHECK_PASS)->finding.image.mean_error = 120;
    add(&after, "x.supported", CHECK_PASS);
    add(&after, "x.skipped", CHECK_SKIP);
    add(&after, "x.excused", CHECK_FAIL)->expectation = EXPECTATION_BASELINE;
    add(&after, "x.stage", CHECK_FAIL)->finding.stage = FRUSTA_STAGE_DEPTH;
    add(&after, "x.fixed", CHECK_PASS);
    add(&after, "x.regressed_from_skip", CHECK_FAIL);
    add(&after, "x.regressed", CHECK_TIMEOUT);
    add(&after, "x.added", CHECK_FAIL);
    add(&after, "x.same", CHECK_PASS);

    static const struct {
        change_kind kind;
        const char *name;
    } expected[] = {{CHANGE_REGRESSED, "x.regressed"}, {CHANGE_REGRESSED, "x.regressed_from_skip"},
                    {CHANGE_FIXED, "x.fixed"},         {CHANGE_FAILS_DIFFERENTLY, "x.stage"},
                    {CHANGE_NOW_SKIPPED, "x.skipped"}, {CHANGE_NOW_PASSES, "x.supported"},
                    {CHANGE_DRIFTED, "x.drift_b"},     {CHANGE_DRIFTED, "x.drift_a"},
                    {CHANGE_BOUNDS, "x.bounds"},       {CHANGE_REMOVED, "x.removed"},
                    {CHANGE_ADDED, "x.added"}};
    run_diff diff = diff_runs(&before, &after);
    assert_int_equal(diff.change_count, COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const change *each = &diff.changes[i];
        assert_string_equal((each->after ? each->after : each->before)->name, expected[i].name);
        assert_int_equal(each->kind, expected[i].kind);
    }
    assert_int_equal(diff.common, 11);
    assert_int_equal(diff.unchanged, 2);
    char printed[4096] = "";
    FILE *stream = fmemopen(printed, sizeof printed - 1, "w");
    print_diff(stream, &diff, 10);
    fclose(stream);
    assert_contains(printed, "11 checks in both: 2 regressed, 1 fixed, 2 drifted, 4 changed "
                             "otherwise, 2 unchanged");
    run_diff_free(&diff);
    run_record_free(&before);
    run_record_free(&after);
}

#define ONE_CHECK "run", "scene.json", "--path", "core", "--depth", "d24", "--json"

static void real_runs_show_drift_inside_the_bounds_and_regressions(void **state) {
    (void)state;
    save_triangle_scene("scene.json", 40);
    assert_status(RUN_FRUSTA(ONE_CHECK, "right.json", "--precision", "spec"), 0);
    assert_status(
        run_with_fault("depth_bias", "100", WORDS(ONE_CHECK, "drift.json", "--precision", "spec")),
        0);
    assert_status(run_with_fault("depth_bias", "100", WORDS(ONE_CHECK, "wrong.json")), 1);

    program_result result = RUN_FRUSTA("diff", "right.json", "right.json");
    assert_status(result, 0);
    assert_contains(result.out, "0 regressed, 0 fixed, 0 drifted, 1 unchanged");
    result = RUN_FRUSTA("diff", "right.json", "drift.json");
    assert_status(result, 0);
    assert_contains(result.out, "Drifted inside the bounds");
    result = RUN_FRUSTA("diff", "right.json", "wrong.json");
    assert_status(result, 1);
    assert_contains(result.out, "user.scene_core_d24: pass -> fail (depth)");
    result = RUN_FRUSTA("diff", "wrong.json", "right.json", "--json");
    assert_status(result, 0);
    assert_contains(result.out, "\"kind\": \"fixed\"");
}

static void what_cannot_be_compared_is_refused(void **state) {
    (void)state;
    save_triangle_scene("other.json", 40);
    assert_status(RUN_FRUSTA("run", "other.json", "--path", "core", "--json", "apart.json"), 0);
    assert_status(RUN_FRUSTA("diff", "right.json", "apart.json"), 3);
    assert_status(RUN_FRUSTA("diff", "right.json"), 2);
    const program_result result = RUN_FRUSTA("diff", "right.json", "scene.json");
    assert_status(result, 2);
    assert_contains(result.err, "scene.json");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_change_is_sorted_into_its_kind),
        cmocka_unit_test(real_runs_show_drift_inside_the_bounds_and_regressions),
        cmocka_unit_test(what_cannot_be_compared_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
