/* Common deviations, put into llvmpipe by the fault-injecting library. */
#include "support/unit.h"

#include "base/memory.h"
#include "support/runs.h"

#include <frusta/model.h>

static const struct {
    const char *fault, *size, *name, *checks, *depth;
    uint32_t flag;
} habits[] = {{"viewport_scissors", NULL, "viewport_scissor", "point", "d24",
               FRUSTA_DEVIATION_VIEWPORT_SCISSOR},
              {"float_offset_scaled", "2", "float_offset_doubled", "offset", "d32f",
               FRUSTA_DEVIATION_FLOAT_OFFSET_DOUBLED}};

static program_result run_with_habit(size_t i, const char *setting) {
    return run_with_fault(habits[i].fault, habits[i].size,
                          WORDS("run", habits[i].checks, "--path", "core", "--depth",
                                habits[i].depth, "--deviations", setting, "--json", "run.json"));
}

static void each_is_reported_once_and_fails_nothing(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        const program_result result = run_with_habit(i, "allow");
        assert_status(result, 0);
        assert_contains(result.out, " 0 failed");
        assert_int_equal(count_of_text(result.out, habits[i].name), 1);
        run_record run = load_report("run.json");
        assert_int_equal(run.paths[PATH_CORE].deviations, habits[i].flag);
        run_record_free(&run);
    }
}

static void an_option_makes_each_fail(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        const program_result result = run_with_habit(i, "fail");
        assert_status(result, 1);
        assert_contains(result.out, habits[i].name);
    }
}

static void info_lists_each(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        assert_contains(run_with_fault(habits[i].fault, habits[i].size, WORDS("info")).out,
                        habits[i].name);
        assert_lacks(RUN_FRUSTA("info").out, habits[i].name);
    }
}

static void only_a_doubled_unit_is_a_deviation(void **state) {
    (void)state;
    static const char *const sizes[] = {"0.5", "1.9", "2.1", "4"};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const program_result result = run_with_fault("float_offset_scaled", sizes[i],
                                                     WORDS("run", "offset.value_units_core_d32f"));
        assert_status(result, 1);
        assert_lacks(result.out, "float_offset_doubled");
    }
}

static void a_users_scene_is_judged_by_what_was_measured(void **state) {
    (void)state;
    save_text("mine.json",
              "{\"format\": 1, \"size\": [37, 23], \"draws\": [{\"points\": [[0.93, 0.1, 0.3]], "
              "\"state\": {\"viewport\": [3, 2, 20, 17], \"point_size\": 7}}]}");
    assert_status(run_with_fault("viewport_scissors", NULL, WORDS("run", "mine.json")), 0);
    assert_status(run_with_fault("viewport_scissors", NULL,
                                 WORDS("run", "mine.json", "--deviations", "fail")),
                  1);
    assert_status(RUN_FRUSTA("run", "mine.json", "--deviations", "fail"), 0);
}

/* A dump comes with no driver to measure, so either way of drawing it is tried. */
static void a_dump_may_have_a_deviation(void **state) {
    (void)state;
    save_text("dot.json", "{\"format\": 1, \"size\": [4, 1], \"draws\": [{\"points\": [[0, 0, 0]],"
                          " \"state\": {\"viewport\": [1, 0, 1, 1], \"point_size\": 3}}]}");
    const float cut[] = {1, 0.5F, 1, 1};
    save_bytes("cut.raw", cut, sizeof cut);
    program_result result = RUN_FRUSTA("check", "depth", "cut.raw", "dot.json");
    assert_status(result, 0);
    assert_contains(result.out, "viewport_scissor");
    result = RUN_FRUSTA("check", "depth", "cut.raw", "dot.json", "--deviations", "fail");
    assert_status(result, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_reported_once_and_fails_nothing),
        cmocka_unit_test(an_option_makes_each_fail),
        cmocka_unit_test(info_lists_each),
        cmocka_unit_test(only_a_doubled_unit_is_a_deviation),
        cmocka_unit_test(a_users_scene_is_judged_by_what_was_measured),
        cmocka_unit_test(a_dump_may_have_a_deviation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
