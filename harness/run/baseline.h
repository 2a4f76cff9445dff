/* Baselines and skip lists, in the forms that deqp-runner reads and writes. */
#ifndef HARNESS_RUN_BASELINE_H
#define HARNESS_RUN_BASELINE_H

#include "results/records.h"

#include <regex.h>

#define BASELINE_LIMIT ((size_t)64 << 20) /* bytes; of a skip list too */

typedef struct baseline_entry {
    char *name;
    unsigned accepted; /* a bit for each check_status that the entry expects */
    size_t line;
} baseline_entry;

/* Zero is empty. */
typedef struct baseline {
    baseline_entry *entries; /* sorted by name */
    size_t count, capacity;
} baseline;

/* Lines of `name,Status`; further fields, blank lines and # comments are ignored. */
bool baseline_read(const char *path, baseline *out, error *err);
void baseline_free(baseline *expected);
const baseline_entry *baseline_find(const baseline *expected, const char *name);
bool baseline_entry_accepts(const baseline_entry *entry, check_status status);

/* Sets the check's expectation and note, if the baseline lists it. Returns whether it does.
 * A baseline speaks of the driver, so it never excuses a bad golden. */
bool baseline_apply(const baseline *expected, check_result *check);

/* Whether baseline_write could bring the file up to date: it is a baseline, or is not there. */
bool baseline_can_be_updated(const char *path, error *err);

/* The baseline under which this run would pass. It keeps the comments of the file that it replaces,
 * and the entries of checks that did not run or were skipped: that file's, and those of the run's
 * own baseline. Refuses a run that stopped early, or that had a bad golden. */
bool baseline_write(const char *path, const run_record *run, error *err);

typedef struct skip_rule {
    regex_t *regex;
    char *place; /* FILE:LINE */
} skip_rule;

/* Zero is empty. */
typedef struct skip_list {
    skip_rule *rules;
    size_t count, capacity;
} skip_list;

/* Adds a file of regular expressions, one a line. */
bool skip_list_read(const char *path, skip_list *skips, error *err);
void skip_list_free(skip_list *skips);
/* The place of the first rule that matches anywhere in the name, or NULL. */
const char *skip_list_match(const skip_list *skips, const char *name);

#endif
