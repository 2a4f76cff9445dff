/* The lines that GoogleTest prints, which runners such as CTest and deqp-runner read. */
#include "report/report.h"
#include "report/wording.h"

static const char *tests(size_t count) {
    return count == 1 ? "test" : "tests";
}

void gtest_print_start(FILE *stream, size_t planned) {
    fprintf(stream, "[==========] Running %zu %s.\n", planned, tests(planned));
}

void gtest_print_check(FILE *stream, const check_result *check) {
    static const char *const labels[] = {[VERDICT_SKIPPED] = "  SKIPPED ",
                                         [VERDICT_PASSED] = "       OK ",
                                         [VERDICT_FAILED] = "  FAILED  ",
                                         [VERDICT_EXCUSED] = "  SKIPPED "};
    fprintf(stream, "[ RUN      ] %s\n", check->name);
    text details = {0};
    describe_check(&details, check);
    /* Runners take any word in square brackets, such as the 2 of "draws[2] ", for the status. */
    for (size_t i = 0; i < details.length; i++) {
        if (details.data[i] == '[' || details.data[i] == ']') {
            details.data[i] = details.data[i] == '[' ? '(' : ')';
        }
    }
    print_and_free(stream, &details);
    fprintf(stream, "[%s] %s (%.0f ms)\n", labels[check_verdict_of(check)], check->name,
            check->seconds * 1e3);
    fflush(stream);
}

void gtest_print_summary(FILE *stream, const run_record *run) {
    const run_summary summary = run_summarise(run);
    const size_t skipped = summary.skipped + summary.excused;
    fprintf(stream, "[==========] %zu %s ran. (%.0f ms total)\n", run->check_count,
            tests(run->check_count), run->seconds * 1e3);
    fprintf(stream, "[  PASSED  ] %zu %s.\n", summary.passed, tests(summary.passed));
    if (skipped > 0) {
        fprintf(stream, "[  SKIPPED ] %zu %s.\n", skipped, tests(skipped));
    }
    if (summary.failed > 0) {
        fprintf(stream, "[  FAILED  ] %zu %s, listed below:\n", summary.failed,
                tests(summary.failed));
    }
    for (size_t i = 0; i < run->check_count; i++) {
        if (check_verdict_of(&run->checks[i]) == VERDICT_FAILED) {
            fprintf(stream, "[  FAILED  ] %s\n", run->checks[i].name);
        }
    }
}
