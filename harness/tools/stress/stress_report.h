/* A run of random scenes, reported on the terminal as it goes and as JSON at the end. */
#ifndef HARNESS_TOOLS_STRESS_STRESS_REPORT_H
#define HARNESS_TOOLS_STRESS_STRESS_REPORT_H

#include "report/print.h"
#include "run/known_faults.h"
#include "tools/stress/stress.h"

/* The caller sets the first five members, and zeroes the rest. */
typedef struct stress_report {
    stress_plan plan; /* but for its paths and its `receive` */
    const char *json; /* where it goes, or NULL */
    long long most_failures;
    known_faults faults;
    text repeat_tail; /* as in run_settings */

    run_record found; /* what is known of the driver */
    const char *renderer;
    long long passed, failed, skipped;
    double touched, decided;
    json_t *failures;
    progress_line progress;
} stress_report;

/* Gives the plan those of the wanted paths that the driver has, and fails if there is none. */
bool stress_choose_paths(stress_report *report, const bool wanted[PATH_COUNT], error *err);
/* Fails as stress_run() does, or if the JSON cannot be written. */
bool stress_run_and_report(stress_report *report, error *err);
void stress_report_free(stress_report *report);

#endif
