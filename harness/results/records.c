#include "results/records.h"

#include "base/memory.h"

#include <stdlib.h>

const char *const check_status_names[] = {"skip", "pass", "fail", "crash", "timeout", NULL};
const char *const check_expectation_names[] = {"none",     "known_fault",     "fault_gone",
                                               "baseline", "unexpected_pass", NULL};

check_status check_status_of(const finding *found) {
    static const check_status statuses[] = {
        [FINDING_SKIP] = CHECK_SKIP, [FINDING_PASS] = CHECK_PASS, [FINDING_FAIL] = CHECK_FAIL};
    return found->crashed ? CHECK_CRASH : statuses[found->status];
}

check_verdict check_verdict_of(const check_result *check) {
    switch (check->expectation) {
    case EXPECTATION_KNOWN_FAULT:
    case EXPECTATION_BASELINE:
        return VERDICT_EXCUSED;
    case EXPECTATION_UNEXPECTED_PASS:
        return VERDICT_FAILED;
    default:
        break;
    }
    if (check->status == CHECK_SKIP) {
        return VERDICT_SKIPPED;
    }
    return check->status == CHECK_PASS ? VERDICT_PASSED : VERDICT_FAILED;
}

static void count_check(run_summary *summary, const check_result *check) {
    switch (check_verdict_of(check)) {
    case VERDICT_SKIPPED:
        summary->skipped++;
        break;
    case VERDICT_PASSED:
        summary->passed++;
        summary->faults_gone += check->expectation == EXPECTATION_FAULT_GONE;
        if (check->finding.has_image) {
            summary->touched_pixels += check->finding.image.touched;
            summary->decided_pixels += check->finding.image.decided;
        }
        break;
    case VERDICT_FAILED:
        summary->failed++;
        summary->crashed += check->status == CHECK_CRASH;
        summary->timed_out += check->status == CHECK_TIMEOUT;
        summary->unexpected_passes += check->expectation == EXPECTATION_UNEXPECTED_PASS;
        break;
    case VERDICT_EXCUSED:
        summary->excused++;
        summary->known_faults += check->expectation == EXPECTATION_KNOWN_FAULT;
        summary->in_baseline += check->expectation == EXPECTATION_BASELINE;
        break;
    }
}

run_summary run_summarise(const run_record *run) {
    run_summary summary = {0};
    for (size_t i = 0; i < run->check_count; i++) {
        count_check(&summary, &run->checks[i]);
    }
    summary.not_run = run->planned > run->check_count ? run->planned - run->check_count : 0;
    return summary;
}

uint32_t run_deviations(const run_record *run) {
    uint32_t all = 0;
    for (render_path path = 0; path < PATH_COUNT; path++) {
        all |= run->paths[path].deviations;
    }
    return all;
}

check_result *run_add_check(run_record *run) {
    run->checks = grow(run->checks, run->check_count, &run->check_capacity, sizeof *run->checks);
    check_result *check = &run->checks[run->check_count++];
    *check = (check_result){0};
    return check;
}

void run_add_plot(run_record *run, const char *title, const char *svg) {
    run->plots = grow(run->plots, run->plot_count, &run->plot_capacity, sizeof *run->plots);
    run->plots[run->plot_count++] = (plot_record){copy_string(title), copy_string(svg)};
}

void check_result_free(check_result *check) {
    free(check->name);
    free(check->area);
    free(check->subject);
    free(check->proves);
    free(check->clause);
    free(check->repeat);
    for (int kind = 0; kind < PICTURE_COUNT; kind++) {
        free(check->pictures[kind]);
    }
    free(check->fault);
    free(check->expectation_note);
}

void run_record_free(run_record *run) {
    free(run->command);
    free(run->driver);
    free(run->egl_library);
    free(run->baseline);
    for (int path = 0; path < PATH_COUNT; path++) {
        free(run->paths[path].vendor);
        free(run->paths[path].renderer);
        free(run->paths[path].version);
        free(run->paths[path].missing);
        free(run->paths[path].trouble);
    }
    for (size_t i = 0; i < run->check_count; i++) {
        check_result_free(&run->checks[i]);
    }
    free(run->checks);
    for (size_t i = 0; i < run->plot_count; i++) {
        free(run->plots[i].title);
        free(run->plots[i].svg);
    }
    free(run->plots);
    *run = (run_record){0};
}

size_t run_most_jobs(const run_record *run, size_t wanted) {
    for (render_path path = 0; path < PATH_COUNT; path++) {
        const size_t most = run->paths[path].most_jobs;
        wanted = most > 0 && most < wanted ? most : wanted;
    }
    return wanted;
}
