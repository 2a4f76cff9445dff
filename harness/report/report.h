/* Reports of a run. docs/reports.md describes each of them. */
#ifndef HARNESS_REPORT_REPORT_H
#define HARNESS_REPORT_REPORT_H

#include "base/json.h"
#include "report/print.h"
#include "results/records.h"

#include <stdio.h>

enum {
    MOST_EARLY_NOTES = 12
};

/* The report that is printed as a run goes. The caller sets the first three members. */
typedef struct terminal_report {
    FILE *stream;
    size_t planned; /* checks */
    bool verbose;   /* every check in full: as it finishes, or at the end if it has wrong values */

    size_t done, failed;
    progress_line progress;
    const check_result *noted[MOST_EARLY_NOTES]; /* the first failure of each kind */
    size_t noted_count;
} terminal_report;

/* Call once a check has finished and has its expectation; it must stay in place until the last has.
 * Notes each new kind of failure on standard error, and keeps a line of progress there if that is a
 * terminal. */
void terminal_check(terminal_report *report, const check_result *check);
/* The failures by cause; then known faults, skips, the driver, how much was decided, and the
 * verdict. */
void terminal_summary(terminal_report *report, const run_record *run);

/* The indented lines under a verdict: stage, message, diagnosis, and how much was decided. */
void print_finding(FILE *stream, const finding *found);
/* One more line in that layout. */
void print_detail(FILE *stream, const char *label, const char *value);

/* GoogleTest's lines. */
void gtest_print_start(FILE *stream, size_t planned);
/* The protocol has no expected failure, so an excused check is SKIPPED: it is no pass. */
void gtest_print_check(FILE *stream, const check_result *check);
void gtest_print_summary(FILE *stream, const run_record *run);

/* A path of "-" is standard output. A file is written whole or not at all. */
bool write_json_report(const char *path, const run_record *run, error *err);
bool write_junit_report(const char *path, const run_record *run, error *err);
bool write_html_report(const char *path, const run_record *run, error *err);

/* Reads back everything that write_json_report wrote; plots are not part of that. On success the
 * caller frees *run with run_record_free. */
bool read_json_report(const char *path, run_record *run, error *err);

/* New references to the whole report, and to the members that a finding gives a check's entry. */
json_t *run_to_json(const run_record *run);
json_t *finding_to_json(const finding *found);
/* A list, with an entry for each common deviation that was measured. */
json_t *deviations_to_json(const run_record *run);

#endif
