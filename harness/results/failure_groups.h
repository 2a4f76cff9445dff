/* Diagnosis across a run. One fault shows in many checks, and together they tell apart what one
 * cannot. Excused failures take no part, so they neither hide a new fault nor lend it a cause. */
#ifndef HARNESS_RESULTS_FAILURE_GROUPS_H
#define HARNESS_RESULTS_FAILURE_GROUPS_H

#include "results/fitted_values.h"
#include "results/records.h"
#include "suite/scene_traits.h"

/* Most scenes have these, so they say nothing of a fault. */
#define EVERYDAY_TRAITS (TRAIT(TRIANGLES) | TRAIT(SLOPED))

/* Failures with one cause, or else with the same things known. It borrows from the run. */
typedef struct failure_group {
    const char *cause;                       /* NULL if none is known */
    const char *consistent[MOST_CONSISTENT]; /* the causes that fit every check, `cause` first */
    size_t consistent_count;
    size_t naming;            /* checks that name `cause` by themselves */
    fitted_values values;     /* what those fitted */
    const char *second_cause; /* the mistake that most often goes with `cause`; or NULL */
    size_t second_count;
    /* For wrong values with no cause: that of a group that holds half of the failures, or NULL. */
    const char *suspect;
    bool may_be_chance; /* one case has the cause, among many that fail */
    unsigned features;  /* the traits that all have, but for those that most scenes have */

    const check_result **checks; /* in the run's order */
    size_t count, case_count;
    const check_result *clearest;
} failure_group;

typedef struct failure_groups {
    failure_group *groups; /* the largest first */
    size_t count;
    size_t leading;                /* so many of the first are large enough to be told in full */
    size_t failures, failed_cases; /* each failure is in exactly one group */
} failure_groups;

failure_groups group_failures(const run_record *run);
void failure_groups_free(failure_groups *all);

/* Whether a value was out of bounds. If not, as in a crash, there is only a message. */
bool is_wrong_result(const check_result *check);
/* Whether two failures would be told in the same words, if there were no others. */
bool fail_alike(const check_result *a, const check_result *b);

#endif
