/* The report is read by xmllint, which refuses anything that is not well formed. */
#include "report/report.h"
#include "support/program.h"
#include "support/sample_run.h"
#include "support/scratch.h"
#include "support/unit.h"

static const char *query(const char *expression) {
    const program_result result = run_program((program_call){
        .program = "xmllint", .arguments = WORDS("--xpath", expression, "junit.xml")});
    assert_status(result, 0);
    return result.out;
}

static void write_and_check_totals(run_record *run) {
    error err;
    assert_true(write_junit_report(scratch_path("junit.xml"), run, &err));
    run_record_free(run);
    assert_contains(query("//testsuite/@tests = count(//testcase) and "
                          "//testsuite/@failures = count(//failure) and "
                          "//testsuite/@errors = count(//error) and "
                          "//testsuite/@skipped = count(//skipped)"),
                    "true");
}

static void each_outcome_has_its_element(void **state) {
    (void)state;
    run_record run = sample_run(2);
    write_and_check_totals(&run);
    assert_contains(query("concat(count(//failure), count(//error), count(//skipped), "
                          "count(//testcase[not(*)]))"),
                    "2133");
    assert_contains(query("string(//error/../@name)"), "clip.huge_core");
    assert_contains(query("string(//failure/@message)"), "the far plane is 6, not 5");
    const char *body = query("string(//failure)");
    assert_contains(body, "frusta run user.ramp_legacy");
    assert_contains(body, "</script><b id=\"bold\">a&b</b> ]]>");
    assert_contains(query("string(//system-out)"), "[[ATTACHMENT|ramp.difference.png]]");
    assert_contains(query("string(//property[@name='core.renderer']/@value)"), "<b id=\"bold\">");
}

static void an_interrupted_run_is_not_green(void **state) {
    (void)state;
    run_record run = {.planned = 5, .interrupted = true};
    write_and_check_totals(&run);
    assert_contains(query("string(//error/@message)"), "5 checks were not run");
}

static void a_run_without_a_driver_is_not_green(void **state) {
    (void)state;
    assert_status(
        RUN_FRUSTA("run", "teapot", "--egl-library", "./absent.so", "--junit", "junit.xml"), 3);
    assert_contains(query("concat(//testsuite/@tests, //testsuite/@errors, count(//error))"),
                    "111");
    assert_contains(query("string(//error/@message)"), "absent.so");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_outcome_has_its_element),
        cmocka_unit_test(an_interrupted_run_is_not_green),
        cmocka_unit_test(a_run_without_a_driver_is_not_green),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
