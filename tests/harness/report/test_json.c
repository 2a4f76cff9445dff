#include "base/memory.h"
#include "formats/json_file.h"
#include "os/file.h"
#include "report/report.h"
#include "report/schema.h"
#include "support/program.h"
#include "support/sample_run.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <string.h>

static json_t *written(const run_record *run) {
    error err;
    assert_true(write_json_report(scratch_path("report.json"), run, &err));
    json_t *report = read_json(scratch_path("report.json"), SIZE_MAX, &err);
    assert_non_null(report);
    return report;
}

static void the_documented_members_are_there(void **state) {
    (void)state;
    run_record run = sample_run(4);
    json_t *report = written(&run);
    int format, passed, failed, skipped, excused, observed, hi, wrong_depths;
    const char *verdict, *started, *name, *status, *stage, *depth, *picture;
    double share;
    assert_int_equal(json_unpack(report, "{si ss ss s{si si si si}}", "format", &format, "verdict",
                                 &verdict, "started", &started, "summary", "passed", &passed,
                                 "failed", &failed, "skipped", &skipped, "excused", &excused),
                     0);
    assert_true(format == 1 && passed == 5 && failed == 3 && skipped == 1 && excused == 2);
    assert_string_equal(verdict, "failed");
    assert_string_equal(started, "2024-02-29T12:34:56Z");
    assert_int_equal(json_unpack(json_object_get(report, "checks"),
                                 "[{ss ss ss ss s{ss} s{sf s{si} s{si s{si}}}}]", "name", &name,
                                 "status", &status, "stage", &stage, "depth", &depth, "pictures",
                                 "observed", &picture, "image", "decided_share", &share,
                                 "wrong_by_fault", "depth", &wrong_depths, "worst",
                                 "observed_depth", &observed, "nearest", "hi", &hi),
                     0);
    assert_string_equal(name, "user.ramp_legacy");
    assert_string_equal(status, "fail");
    assert_string_equal(stage, "viewport");
    assert_string_equal(depth, "d16");
    assert_string_equal(picture, "ramp.observed.png");
    assert_true(share == 0.75 && wrong_depths == 1 && observed == 1060 && hi == 1044);
    json_decref(report);
    run_record_free(&run);
}

static void a_report_reads_back_whole(void **state) {
    (void)state;
    run_record run = sample_run(4), again;
    json_t *first = written(&run);
    error err;
    assert_true(read_json_report(scratch_path("report.json"), &again, &err));
    assert_int_equal(again.started, run.started);
    assert_int_equal(again.checks[0].finding.image.verdict, FRUSTA_FAIL);
    json_t *second = written(&again);
    assert_true(json_equal(first, second));
    json_decref(first);
    json_decref(second);
    run_record_free(&run);
    run_record_free(&again);
}

static void assert_verdict(const run_record *run, const char *expected) {
    json_t *report = run_to_json(run);
    assert_string_equal(json_string_value(json_object_get(report, "verdict")), expected);
    json_decref(report);
}

static void only_a_finished_run_that_checked_something_passes(void **state) {
    (void)state;
    check_result check = {.name = "a.b", .area = "a", .subject = "a/b"};
    run_record run = {.checks = &check, .check_count = 1};
    assert_verdict(&run, "nothing_checked");
    check.status = CHECK_PASS;
    assert_verdict(&run, "passed");
    run.interrupted = true;
    assert_verdict(&run, "interrupted");
}

static void names_agree_with_the_library(void **state) {
    (void)state;
    for (int stage = FRUSTA_STAGE_NONE; stage <= FRUSTA_STAGE_DEPTH; stage++) {
        json_t *entry =
            finding_to_json(&(finding){.status = FINDING_FAIL, .stage = (frusta_stage)stage});
        assert_string_equal(json_string_value(json_object_get(entry, "stage")),
                            frusta_stage_name((frusta_stage)stage));
        json_decref(entry);
    }
    for (int format = FRUSTA_D24; format <= FRUSTA_D32F; format++) {
        assert_string_equal(format_fields[0].names[format],
                            frusta_depth_format_name((frusta_depth_format)format));
    }
}

static void a_rewritten_report_still_reads(void **state) {
    (void)state;
    const char content[] = "\xEF\xBB\xBF{\"format\": 1, \"added_later\": {}, \"checks\": [],\r\n"
                           "\"started\": \"1970-01-01T05:31:00+05:30\"}";
    run_record run;
    error err;
    assert_true(write_bytes(scratch_path("other.json"), content, strlen(content), &err));
    assert_true(read_json_report(scratch_path("other.json"), &run, &err));
    assert_int_equal(run.started, 60);
    run_record_free(&run);
}

static void other_files_are_refused(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"{\"format\": 2, \"checks\": []}", "other.json: format 2 is newer"},
        {"{\"format\": 1, \"draws\": []}", "expected a report from `frusta run --json`"},
        {"{\"format\": 1, \"checks\": [7]}", "checks[0]: expected an object"},
        {"{\"format\": 1, \"checks\": [{\"name\": \"a.b\"}]}", "checks[0]: \"status\" is missing"},
        {"{\"format\": 1, \"checks\": [{\"status\": \"pas\"}]}", "status: unknown value \"pas\""},
        {"{\"format\": 1, \"planned\": -1, \"checks\": []}", "planned: expected a whole number"},
        {"{\"format\": 1, \"started\": \"noon\", \"checks\": []}", "started: expected a time"},
    };
    const char *path = scratch_path("other.json");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        run_record run;
        error err;
        assert_true(write_bytes(path, cases[i][0], strlen(cases[i][0]), &err));
        assert_false(read_json_report(path, &run, &err));
        assert_contains(err.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_documented_members_are_there),
        cmocka_unit_test(a_report_reads_back_whole),
        cmocka_unit_test(only_a_finished_run_that_checked_something_passes),
        cmocka_unit_test(names_agree_with_the_library),
        cmocka_unit_test(a_rewritten_report_still_reads),
        cmocka_unit_test(other_files_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
