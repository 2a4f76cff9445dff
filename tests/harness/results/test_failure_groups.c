/* Diagnosis across a run, and how the reports tell it. */
#include "base/memory.h"
#include "report/group_wording.h"
#include "report/report.h"
#include "results/settle_causes.h"
#include "suite/scene_traits.h"
#include "support/runs.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>

static run_record run;
static failure_groups all;

static int forget(void **state) {
    (void)state;
    failure_groups_free(&all);
    run_record_free(&run);
    return 0;
}

/* Adds failures, each in a case of its own, and returns the last. */
static check_result *add(size_t count, frusta_scene_diagnosis diagnosis) {
    check_result *check = NULL;
    snprintf(diagnosis.text, sizeof diagnosis.text, "it is %s",
             diagnosis.cause ? diagnosis.cause : "unclear");
    while (count--) {
        check = run_add_check(&run);
        check->name = format_string("a.c%zu", run.check_count);
        check->subject = copy_string(check->name);
        check->area = copy_string("a");
        check->status = CHECK_FAIL;
        finding_fail(&check->finding, FRUSTA_STAGE_RASTER, "wrong pixels");
        finding_set_scene_diagnosis(&check->finding, &diagnosis);
        check->finding.only_image_is_wrong = true;
    }
    return check;
}

#define NAMES(first, ...)                                                                          \
    (frusta_scene_diagnosis) {                                                                     \
        .cause = (first), .consistent = {(first), __VA_ARGS__}, .value = NAN                       \
    }
#define CANNOT_TELL(...)                                                                           \
    (frusta_scene_diagnosis) {                                                                     \
        .consistent = { __VA_ARGS__ }                                                              \
    }
#define FITS(name, fitted)                                                                         \
    (frusta_scene_diagnosis) {                                                                     \
        .cause = (name), .consistent = {(name)}, .value = (fitted)                                 \
    }

/* "COUNT NAME; ..." for each group. */
static void assert_groups(const char *expected) {
    failure_groups_free(&all);
    all = group_failures(&run);
    text words = {0};
    for (size_t i = 0; i < all.count; i++) {
        text_add(&words, "%s%zu ", i ? "; " : "", all.groups[i].count);
        describe_group_name(&words, &all.groups[i]);
    }
    assert_string_equal(words.data ? words.data : "", expected);
    free(words.data);
}

static void assert_says(size_t group, const char *expected) {
    text words = {0};
    describe_and_free(&words, group_details(&run, &all.groups[group]));
    assert_contains(words.data, expected);
    free(words.data);
}

static void clear_checks_settle_ambiguous_ones(void **state) {
    (void)state;
    assert_groups("");
    add(5, CANNOT_TELL("depth_bias", "shift"));
    assert_groups("5 perhaps depth_bias or shift");
    assert_null(all.groups[0].cause);
    add(2, NAMES("depth_bias", "shift"));
    add(2, NAMES("winding", NULL));
    add(1, NAMES("shift", NULL));
    assert_groups("8 shift; 2 winding");
    assert_string_equal(all.groups[0].clearest->name, "a.c10");
    assert_says(0, "it is shift");
    assert_says(0, "diagnosis of 1 of these checks, and also fits the other 7");
}

static void two_ambiguous_checks_can_leave_one_cause(void **state) {
    (void)state;
    add(1, CANNOT_TELL("depth_bias", "shift"));
    add(1, CANNOT_TELL("other_angle", "shift"));
    assert_groups("2 shift");
    assert_says(0, "no check shows it alone");
}

static void scattered_values_are_not_told_as_one(void **state) {
    (void)state;
    add(1, FITS("other_far", INFINITY));
    add(2, FITS("other_far", 45.85));
    add(1, FITS("other_far", 7.3));
    assert_groups("4 other_far");
    assert_says(0, "values from 7.3 to inf");
    assert_false(speaks_for(&all.groups[0], &run.checks[1]));
    add(6, FITS("other_far", 46.1));
    assert_groups("10 other_far");
    assert_says(0, "it is other_far");
    assert_says(0, "8 of the 10 fitted values agree");
    assert_string_equal(all.groups[0].clearest->name, "a.c2");
    assert_true(speaks_for(&all.groups[0], &run.checks[1]));
    assert_false(speaks_for(&all.groups[0], &run.checks[3]));
}

static void agreeing_values_break_a_tie(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        add(1, NAMES("depth_bias", "shift"))->finding.cause_value = pow(10, i);
    }
    add(1, NAMES("shift", "depth_bias"))->finding.cause_value = 1.25;
    add(1, NAMES("shift", "depth_bias"))->finding.cause_value = 1.26;
    assert_groups("5 shift");
}

static void a_second_mistake_is_told(void **state) {
    (void)state;
    frusta_scene_diagnosis pair = NAMES("shift", NULL);
    pair.second_cause = "flipped_y";
    add(1, pair);
    add(2, NAMES("shift", NULL));
    assert_groups("3 shift");
    assert_string_equal(all.groups[0].clearest->name, "a.c2");
    assert_false(speaks_for(&all.groups[0], &run.checks[0]));
    add(2, pair);
    assert_groups("5 shift");
    assert_string_equal(all.groups[0].clearest->name, "a.c1");
    assert_says(0, "in 3 of these checks it takes a second mistake, flipped_y");
}

static void a_failure_without_a_cause_is_given_none(void **state) {
    (void)state;
    const frusta_scene_diagnosis none = {0};
    for (int i = 0; i < 12; i++) {
        add(1, none)->finding.traits = TRAIT(SLOPED) | (i % 3 ? TRAIT(LINES) : TRAIT(SCISSOR));
    }
    add(1, NAMES("cracks", NULL));
    add(1, none)->status = CHECK_CRASH;
    assert_groups("8 no known cause, raster stage, with lines; "
                  "4 no known cause, raster stage, with scissor; 1 cracks; 1 crash");
    assert_says(2, "may fit by chance");
    add(1, none)->finding.traits = TRAIT(TRIANGLES);
    assert_groups("13 no known cause, raster stage; 1 cracks; 1 crash");
    assert_int_equal(all.leading, 1);
}

static void excused_failures_take_no_part(void **state) {
    (void)state;
    add(1, NAMES("shift", NULL))->expectation = EXPECTATION_KNOWN_FAULT;
    add(1, NAMES("shift", NULL))->expectation = EXPECTATION_BASELINE;
    add(1, CANNOT_TELL("depth_bias", "shift"));
    assert_groups("1 perhaps depth_bias or shift");
}

static void an_overruled_cause_leaves_nothing_behind(void **state) {
    (void)state;
    finding *found = &add(1, FITS("shift", 2))->finding;
    snprintf(found->cause, sizeof found->cause, "other_encoding");
    assert_groups("1 other_encoding");
    assert_int_equal(all.groups[0].values.count, 0);
}

static void the_run_overrules_what_it_does_not_bear_out(void **state) {
    (void)state;
    frusta_scene_diagnosis pair = FITS("shift", 0.37);
    pair.second_cause = "draw_moved";
    add(1, CANNOT_TELL("depth_bias", "shift"));
    add(1, pair);
    add(1, FITS("depth_bias", 3e-4))->finding.traits = TRAIT(SCISSOR);
    add(2, CANNOT_TELL("camera_moved", "other_near"));
    add(7, FITS("shift", 0.37));
    settle_causes(&run);
    assert_groups("8 shift; 4 no known cause, raster stage");
    assert_says(0, "diagnosis of 7 of these checks, and also fits the other 1");
    assert_says(1, "mend shift first");
    for (size_t i = 0; i < run.check_count; i++) {
        assert_string_equal(run.checks[i].finding.cause, i == 0 || i > 4 ? "shift" : "");
        assert_int_equal(run.checks[i].finding.settled_by_run, i <= 4);
    }
    assert_contains(run.checks[0].finding.diagnosis, "In a.c6, it is shift");
    assert_contains(run.checks[1].finding.diagnosis, "looks like shift with draw_moved, but");
}

static void scattered_values_need_more_support(void **state) {
    (void)state;
    add(2, (frusta_scene_diagnosis){0});
    add(1, FITS("depth_bias", 3e-4));
    check_result *last = add(1, FITS("depth_bias", 3.1e-4));
    settle_causes(&run);
    assert_groups("2 depth_bias; 2 no known cause, raster stage");
    last->finding.cause_value = 2e-5;
    settle_causes(&run);
    assert_groups("4 no known cause, raster stage");
}

static void a_second_fault_stands_where_it_is_confined(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        add(1, FITS("half_pixel_shift", 0.5))->finding.traits = TRAIT(POINTS);
    }
    add(1, NAMES("scissor_box", NULL))->finding.traits = TRAIT(SCISSOR);
    add(1, FITS("depth_bias", 3e-4))->path = PATH_ES;
    add(1, FITS("other_far", 7.3))->finding.only_image_is_wrong = false;
    add(20, FITS("fewer_bits", 16));
    settle_causes(&run);
    assert_groups("20 fewer_bits; 3 half_pixel_shift; 1 scissor_box; 1 depth_bias; 1 other_far");
}

static void the_json_report_has_the_groups_and_reads_back(void **state) {
    (void)state;
    add(1, FITS("other_far", INFINITY))->finding.only_image_is_wrong = false;
    add(1, CANNOT_TELL("depth_bias", "shift"));
    add(1, FITS("shift", 0.75));
    for (int i = 0; i < 3; i++) {
        add(1, (frusta_scene_diagnosis){0})->finding.traits = TRAIT(LINES);
    }
    settle_causes(&run);
    error err;
    assert_true(write_json_report(scratch_path("report.json"), &run, &err));
    run_record again = load_report("report.json");
    json_t *report = run_to_json(&run), *second = run_to_json(&again);
    assert_true(json_equal(report, second));
    const char *largest, *words, *first, *last, *next;
    assert_int_equal(json_unpack(report, "{s[{ss ss s[ss!]} {ss}!] s[{}!]}", "common_causes",
                                 "cause", &largest, "text", &words, "checks", &first, &last,
                                 "cause", &next, "unexplained"),
                     0);
    assert_string_equal(largest, "shift");
    assert_string_equal(words, "it is shift");
    assert_string_equal(first, "a.c2");
    assert_string_equal(last, "a.c3");
    assert_string_equal(next, "other_far");
    json_decref(report);
    json_decref(second);
    run_record_free(&again);
}

#define SLOPE                                                                                      \
    "run", "depth/slope_slight", "--path", "legacy", "--path", "core", "--depth", "d24",           \
        "--depth", "d32f"

static void one_fault_is_explained_once(void **state) {
    (void)state;
    program_result result = run_with_fault("d24_has_16_bits", NULL, WORDS(SLOPE, "--jobs", "1"));
    assert_status(result, 1);
    assert_true(starts_with(result.out, "2 failures, in 1 case: fewer_bits\n"));
    assert_contains(result.out, "only with  --depth d24\n");
    assert_int_equal(count_of_text(result.out, "\nFAIL depth.slope_slight_"), 2);
    assert_contains(result.out, "\nFAIL depth.slope_slight_core_d24\n");
    assert_int_equal(count_of_text(result.out, "\n  repeat "), 1);
    assert_int_equal(count_of_text(result.err, "first of its kind"), 1);

    result = run_with_fault("d24_has_16_bits", NULL, WORDS(SLOPE, "--verbose"));
    assert_int_equal(count_of_text(result.out, "FAIL depth.slope_slight_"), 2);
    assert_int_equal(count_of_text(result.out, "\n  repeat "), 2);
    assert_contains(result.out, "Failures by cause:\n     2  fewer_bits");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(clear_checks_settle_ambiguous_ones, forget),
        cmocka_unit_test_teardown(two_ambiguous_checks_can_leave_one_cause, forget),
        cmocka_unit_test_teardown(scattered_values_are_not_told_as_one, forget),
        cmocka_unit_test_teardown(agreeing_values_break_a_tie, forget),
        cmocka_unit_test_teardown(a_second_mistake_is_told, forget),
        cmocka_unit_test_teardown(a_failure_without_a_cause_is_given_none, forget),
        cmocka_unit_test_teardown(excused_failures_take_no_part, forget),
        cmocka_unit_test_teardown(an_overruled_cause_leaves_nothing_behind, forget),
        cmocka_unit_test_teardown(the_run_overrules_what_it_does_not_bear_out, forget),
        cmocka_unit_test_teardown(scattered_values_need_more_support, forget),
        cmocka_unit_test_teardown(a_second_fault_stands_where_it_is_confined, forget),
        cmocka_unit_test_teardown(the_json_report_has_the_groups_and_reads_back, forget),
        cmocka_unit_test(one_fault_is_explained_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
