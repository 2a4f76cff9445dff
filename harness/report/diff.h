/* What changed between two runs: of two drivers, or of one driver at two commits. */
#ifndef HARNESS_REPORT_DIFF_H
#define HARNESS_REPORT_DIFF_H

#include "results/records.h"

#include <jansson.h>
#include <stdio.h>

/* Checks are compared by what happened, whatever a baseline or a known fault made of it. */
typedef enum change_kind {
    CHANGE_REGRESSED = 0, /* fails, crashes or times out, and did not before */
    CHANGE_FIXED,
    CHANGE_FAILS_DIFFERENTLY,
    CHANGE_NOW_SKIPPED,
    CHANGE_NOW_PASSES, /* was skipped */
    CHANGE_DRIFTED,    /* passes in both, at another distance from the nominal depths */
    CHANGE_BOUNDS,     /* passes in both, under bounds that decided more or less */
    CHANGE_REMOVED,
    CHANGE_ADDED,
    CHANGE_KINDS
} change_kind;

typedef struct change {
    change_kind kind;
    const check_result *before, *after; /* NULL if added, or removed */
} change;

/* Points into the two runs. */
typedef struct run_diff {
    const run_record *before, *after;
    change *changes; /* by kind, then the greatest drift first, then by name */
    size_t change_count;
    size_t counts[CHANGE_KINDS];
    size_t common, unchanged;
} run_diff;

run_diff diff_runs(const run_record *before, const run_record *after);
void run_diff_free(run_diff *diff);

/* Prints at most `most` changes of each kind. */
void print_diff(FILE *stream, const run_diff *diff, size_t most);
json_t *diff_to_json(const run_diff *diff);

#endif
