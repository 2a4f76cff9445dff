#include "results/settle_causes.h"

#include "base/memory.h"
#include "base/text.h"
#include "results/failure_groups.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* A value can be fitted to fewer cases by chance, whatever features they share. */
    ENOUGH_CASES = 3,
    /* So many do not fit by chance. Their values may be in each scene's own terms, as an aspect is.
     */
    MANY_CASES = 10,
    MANY_BLANKS = 10
};

/* A failure that has wrong values. */
typedef struct failure {
    check_result *check;
    const failure_group *group;
    bool doubted; /* the run does not bear out its cause, or its second one */
} failure;

typedef struct failure_list {
    failure *items; /* in the run's order within each group */
    size_t count;
} failure_list;

static failure_list list_failures(run_record *run, const failure_groups *all) {
    failure_list list = {allocate(all->failures + 1, sizeof(failure)), 0};
    for (const failure_group *group = all->groups; group < all->groups + all->count; group++) {
        for (size_t i = 0; i < group->count; i++) {
            if (is_wrong_result(group->checks[i])) {
                list.items[list.count++] =
                    (failure){&run->checks[group->checks[i] - run->checks], group, false};
            }
        }
    }
    return list;
}

/* ---- Whether the run bears a cause out ---- */

static bool supports(const failure *each, const char *cause) {
    return (each->group->consistent_count && strcmp(each->group->consistent[0], cause) == 0) ||
           strcmp(each->check->finding.second_cause, cause) == 0;
}

/* Where a cause has shown. Paths, depths and kinds of target are sets, with a bit for each. */
typedef struct reach {
    unsigned all_have, some_have; /* traits */
    unsigned paths, depths, kinds;
    bool sampling[2]; /* without and with several samples */
} reach;

static reach reach_of(failure_list list, const char *cause) {
    reach found = {.all_have = ~EVERYDAY_TRAITS, .some_have = EVERYDAY_TRAITS};
    const char *last_case = "";
    size_t cases = 0;
    bool is_fixed_mistake = false;
    for (const failure *each = list.items; each < list.items + list.count; each++) {
        const check_result *check = each->check;
        if (!supports(each, cause)) {
            continue;
        }
        found.all_have &= check->finding.traits;
        found.some_have |= check->finding.traits;
        found.paths |= 1U << check->path;
        found.depths |= 1U << depth_of_target(check->target);
        found.kinds |= 1U << check->target.kind;
        found.sampling[check->target.samples > 0] = true;
        cases += strcmp(check->subject, last_case) != 0;
        last_case = check->subject;
        is_fixed_mistake |=
            strcmp(check->finding.cause, cause) == 0 && isnan(finding_value(&check->finding));
    }
    found.all_have = cases >= ENOUGH_CASES || is_fixed_mistake ? found.all_have : 0;
    return found;
}

static bool is_within(const reach *limits, const check_result *check) {
    const unsigned traits = check->finding.traits;
    return (traits & limits->all_have) == limits->all_have && !(traits & ~limits->some_have) &&
           (limits->paths >> check->path & 1U) &&
           (limits->depths >> depth_of_target(check->target) & 1U) &&
           (limits->kinds >> check->target.kind & 1U) &&
           limits->sampling[check->target.samples > 0];
}

/* It must explain more than a third of the failures, or two thirds if it needs another value for
 * each. Failures of another kind of scene may have another fault, so they do not count. */
static bool is_borne_out(failure_list list, const char *cause, bool values_scatter) {
    const reach limits = reach_of(list, cause);
    size_t explained = 0, alike = 0;
    for (const failure *each = list.items; each < list.items + list.count; each++) {
        const bool fits = supports(each, cause);
        explained += fits;
        alike +=
            fits || (each->check->finding.only_image_is_wrong && is_within(&limits, each->check));
    }
    return 3 * explained > (values_scatter ? 2 : 1) * alike;
}

static void find_doubts(failure_list list) {
    bool group_is_doubted = false;
    for (failure *each = list.items; each < list.items + list.count; each++) {
        const failure_group *group = each->group;
        if (each == list.items || group != each[-1].group) {
            const bool values_scatter =
                group->case_count < MANY_CASES && !values_agree(&group->values);
            group_is_doubted = group->consistent_count &&
                               !is_borne_out(list, group->consistent[0], values_scatter);
        }
        const finding *found = &each->check->finding;
        each->doubted = found->only_image_is_wrong &&
                        (group_is_doubted ||
                         (*found->second_cause && !is_borne_out(list, found->second_cause, false)));
    }
}

/* Any cause that fits a blank image fits them all, and so do many that no list holds. */
static bool is_mostly_blank(const run_record *run) {
    size_t blank = 0, drawn = 0;
    for (const check_result *check = run->checks; check < run->checks + run->check_count; check++) {
        blank += is_blank_failure(&check->finding);
        drawn += check->finding.image.covered > 0;
    }
    return blank >= MANY_BLANKS && 4 * blank > 3 * drawn;
}

/* ---- The new diagnoses ---- */

static void describe_own_causes(text *out, const finding *found) {
    const char *causes[MOST_CONSISTENT];
    const size_t count = finding_causes(found, causes);
    for (size_t i = 0; i < count; i++) {
        text_add(out, "%s%s", i == 0 ? "" : i + 1 == count ? " or " : ", ", causes[i]);
    }
    text_add(out, "%s%s", *found->second_cause ? " with " : "", found->second_cause);
}

/* The stage goes with the cause, unless it is `sure`. */
static void withdraw(finding *found, frusta_stage sure, const char *before, const char *after) {
    text words = {0};
    text_add(&words, "%s", before);
    describe_own_causes(&words, found);
    text_add(&words, "%s", after);
    finding_set_diagnosis(found, NULL, words.data);
    free(words.data);
    found->stage = found->stage == sure ? sure : stage_of_wrong_pixels(&found->image);
    found->settled_by_run = true;
}

static void withdraw_from_blanks(run_record *run) {
    const char *causes[MOST_CONSISTENT];
    for (check_result *check = run->checks; check < run->checks + run->check_count; check++) {
        finding *found = &check->finding;
        if (check_verdict_of(check) == VERDICT_FAILED && found->only_image_is_wrong &&
            is_blank_failure(found) && finding_causes(found, causes) > 0) {
            withdraw(found, FRUSTA_STAGE_NONE,
                     "nothing was drawn, here or in most other checks, and a blank image cannot "
                     "show why: it could be ",
                     ", a read of the wrong buffer, or much else");
        }
    }
}

static void withdraw_doubted(failure_list list) {
    find_doubts(list);
    frusta_stage leading_stage = FRUSTA_STAGE_NONE;
    for (size_t i = 0; i < list.count && leading_stage == FRUSTA_STAGE_NONE; i++) {
        const finding *found = &list.items[i].check->finding;
        leading_stage = *found->cause && !list.items[i].doubted ? found->stage : FRUSTA_STAGE_NONE;
    }
    for (failure *each = list.items; each < list.items + list.count; each++) {
        if (each->doubted) {
            withdraw(&each->check->finding, leading_stage,
                     "no cause is known: by itself this check looks like ",
                     ", but that explains too few of the failures that are like it");
        }
    }
}

/* The cause is one of those that fit the check. `witness` names it by itself, or is NULL. */
static void adopt(finding *found, const char *cause, const check_result *witness) {
    text words = {0};
    text_add(&words, "%s, as the other checks show; by itself this one could be ", cause);
    describe_own_causes(&words, found);
    if (witness) {
        text_add(&words, ". In %s, %s", witness->name, witness->finding.diagnosis);
        found->stage = found->only_image_is_wrong ? witness->finding.stage : found->stage;
    }
    snprintf(found->diagnosis, sizeof found->diagnosis, "%s", words.data);
    free(words.data);
    finding_prefer_cause(found, cause);
    found->settled_by_run = true;
}

static void adopt_causes_of_groups(failure_list list) {
    char cause[CAUSE_SIZE] = ""; /* the group's own lies in a finding that may change */
    for (failure *each = list.items; each < list.items + list.count; each++) {
        const failure_group *group = each->group;
        if (each == list.items || group != each[-1].group) {
            snprintf(cause, sizeof cause, "%s", group->cause ? group->cause : "");
        }
        if (*cause && strcmp(each->check->finding.cause, cause) != 0) {
            adopt(&each->check->finding, cause, group->naming > 0 ? group->clearest : NULL);
        }
    }
}

static void revise(run_record *run, void (*step)(failure_list list)) {
    failure_groups all = group_failures(run);
    const failure_list list = list_failures(run, &all);
    step(list);
    free(list.items);
    failure_groups_free(&all);
}

void settle_causes(run_record *run) {
    if (is_mostly_blank(run)) {
        withdraw_from_blanks(run);
    }
    revise(run, withdraw_doubted);
    revise(run, adopt_causes_of_groups);
}
