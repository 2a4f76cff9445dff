#include "results/failure_groups.h"

#include "base/memory.h"
#include "results/clearest_case.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* If it takes more features to cover a stage's failures, the fault is in none of them. */
    MOST_FEATURES = 3,
    MANY_CASES = 10,
    MOST_LEADING = 5,
    /* A group that is so many times smaller than the largest is often a stray part of it. */
    DWARFED = 10
};

typedef struct check_list {
    const check_result **checks;
    size_t count;
} check_list;

typedef bool check_test(const check_result *check, const void *wanted);

/* Moves those that pass the test into a new list. Both lists keep their order. */
static check_list take(check_list *from, check_test *test, const void *wanted) {
    check_list taken = {allocate(from->count + 1, sizeof(check_result *)), 0};
    size_t kept = 0;
    for (size_t i = 0; i < from->count; i++) {
        if (test(from->checks[i], wanted)) {
            taken.checks[taken.count++] = from->checks[i];
        } else {
            from->checks[kept++] = from->checks[i];
        }
    }
    from->count = kept;
    taken.checks = reallocate(taken.checks, taken.count + 1, sizeof(check_result *));
    return taken;
}

static size_t count_passing(check_list list, check_test *test, const void *wanted) {
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++) {
        count += test(list.checks[i], wanted);
    }
    return count;
}

/* A run keeps the checks of a case together. */
static size_t count_cases(check_list list) {
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++) {
        count += i == 0 || strcmp(list.checks[i]->subject, list.checks[i - 1]->subject) != 0;
    }
    return count;
}

static bool names_cause(const check_result *check, const void *cause) {
    return !check->finding.settled_by_run && strcmp(check->finding.cause, cause) == 0;
}

static bool fits_cause(const check_result *check, const void *cause) {
    const char *causes[MOST_CONSISTENT];
    for (size_t i = finding_causes(&check->finding, causes); i-- > 0;) {
        if (strcmp(causes[i], cause) == 0) {
            return true;
        }
    }
    return false;
}

static bool has_traits(const check_result *check, const void *traits) {
    const unsigned wanted = *(const unsigned *)traits;
    return (check->finding.traits & wanted) == wanted;
}

bool is_wrong_result(const check_result *check) {
    return check->status == CHECK_FAIL && check->finding.stage != FRUSTA_STAGE_NONE;
}

bool fail_alike(const check_result *a, const check_result *b) {
    if (a->status != b->status || strcmp(a->finding.cause, b->finding.cause) != 0) {
        return false;
    }
    if (is_wrong_result(a) && is_wrong_result(b)) {
        return *a->finding.cause ||
               (a->finding.stage == b->finding.stage &&
                is_blank_failure(&a->finding) == is_blank_failure(&b->finding));
    }
    return a->status == CHECK_PASS || strcmp(a->finding.message, b->finding.message) == 0;
}

static bool fails_like(const check_result *check, const void *other) {
    return fail_alike(check, other);
}

static fitted_values values_of(check_list list, const char *cause) {
    double *values = allocate(list.count + 1, sizeof *values);
    for (size_t i = 0; i < list.count; i++) {
        const check_result *check = list.checks[i];
        values[i] = names_cause(check, cause) ? finding_value(&check->finding) : NAN;
    }
    const fitted_values found = survey_values(values, list.count);
    free(values);
    return found;
}

static void find_second_cause(failure_group *group, const char *cause) {
    for (size_t i = 0; i < group->count; i++) {
        const char *second = group->checks[i]->finding.second_cause;
        if (!*second || (group->second_cause && strcmp(second, group->second_cause) == 0)) {
            continue;
        }
        size_t count = 0;
        for (size_t k = i; k < group->count; k++) {
            count += names_cause(group->checks[k], cause) &&
                     strcmp(group->checks[k]->finding.second_cause, second) == 0;
        }
        if (count > group->second_count) {
            group->second_cause = second;
            group->second_count = count;
        }
    }
}

/* A cause that fits them all is theirs if one of them names it, or if it has no rival. */
static void settle_cause(failure_group *group, check_list members, const char *cause) {
    const char *causes[MOST_CONSISTENT];
    const size_t count = finding_causes(&members.checks[0]->finding, causes);
    group->consistent[group->consistent_count++] = cause;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(causes[i], cause) != 0 &&
            count_passing(members, fits_cause, causes[i]) == members.count) {
            group->consistent[group->consistent_count++] = causes[i];
        }
    }
    group->naming = count_passing(members, names_cause, cause);
    find_second_cause(group, cause);
    group->values = values_of(members, cause);
    group->cause = group->naming > 0 || group->consistent_count == 1 ? cause : NULL;
}

/* Keeps the list, which is not empty. `cause` fits all of it, or is NULL. */
static void add_group(failure_groups *all, check_list members, const char *cause) {
    failure_group group = {.features = ~EVERYDAY_TRAITS,
                           .checks = members.checks,
                           .count = members.count,
                           .case_count = count_cases(members)};
    for (size_t i = 0; i < members.count; i++) {
        group.features &= members.checks[i]->finding.traits;
    }
    if (cause) {
        settle_cause(&group, members, cause);
    }
    group.may_be_chance = group.cause && group.case_count == 1 && all->failed_cases >= MANY_CASES;
    group.clearest = clearest_case(&group);
    all->groups[all->count++] = group;
}

/* The cause that fits the most. Among equals, it is the one that most checks name with values that
 * agree. NULL if no cause fits any. */
static const char *widest_cause(check_list left) {
    const char **tried = allocate(left.count * MOST_CONSISTENT + 1, sizeof *tried);
    const char *widest = NULL;
    size_t tried_count = 0, most_fitting = 0, most_support = 0;
    for (size_t i = 0; i < left.count; i++) {
        const char *causes[MOST_CONSISTENT];
        const size_t count = finding_causes(&left.checks[i]->finding, causes);
        for (size_t k = 0; k < count; k++) {
            size_t at = 0;
            while (at < tried_count && strcmp(tried[at], causes[k]) != 0) {
                at++;
            }
            if (at == tried_count) {
                tried[tried_count++] = causes[k];
            }
        }
    }
    for (size_t i = 0; i < tried_count; i++) {
        const size_t fitting = count_passing(left, fits_cause, tried[i]);
        const fitted_values values = values_of(left, tried[i]);
        const size_t support =
            count_passing(left, names_cause, tried[i]) - (values.count - values.usual_count);
        if (fitting > most_fitting || (fitting == most_fitting && support > most_support)) {
            widest = tried[i];
            most_fitting = fitting;
            most_support = support;
        }
    }
    free(tried);
    return widest;
}

/* The trait that most have, of those that have none of `covered`; 0 if they have none. */
static unsigned widest_feature(check_list list, unsigned covered) {
    unsigned widest = 0;
    size_t most = 0;
    for (unsigned trait = 1; trait < 1U << TRAIT_COUNT; trait <<= 1) {
        size_t count = 0;
        for (size_t i = 0; i < list.count; i++) {
            const unsigned traits = list.checks[i]->finding.traits & ~EVERYDAY_TRAITS;
            count += (traits & trait) && !(traits & covered);
        }
        if (count > most) {
            widest = trait;
            most = count;
        }
    }
    return widest;
}

/* Splits them by feature if a few features cover them all. Keeps the list. */
static void add_unexplained(failure_groups *all, check_list alike) {
    unsigned features[MOST_FEATURES], covered = 0;
    for (size_t i = 0; i < MOST_FEATURES; i++) {
        features[i] = widest_feature(alike, covered);
        covered |= features[i];
    }
    bool splits = is_wrong_result(alike.checks[0]);
    for (size_t i = 0; i < alike.count; i++) {
        splits = splits && (alike.checks[i]->finding.traits & covered);
    }
    for (size_t i = 0; splits && i + 1 < MOST_FEATURES && features[i + 1]; i++) {
        add_group(all, take(&alike, has_traits, &features[i]), NULL);
    }
    add_group(all, alike, NULL);
}

static int larger_first(const void *left, const void *right) {
    const failure_group *a = left, *b = right;
    if (a->count != b->count) {
        return a->count > b->count ? -1 : 1;
    }
    if (!a->cause != !b->cause) {
        return a->cause ? -1 : 1;
    }
    return (a->checks[0] > b->checks[0]) - (a->checks[0] < b->checks[0]);
}

failure_groups group_failures(const run_record *run) {
    check_list left = {allocate(run->check_count + 1, sizeof(check_result *)), 0};
    for (size_t i = 0; i < run->check_count; i++) {
        if (check_verdict_of(&run->checks[i]) == VERDICT_FAILED) {
            left.checks[left.count++] = &run->checks[i];
        }
    }
    failure_groups all = {.groups = allocate(left.count + 1, sizeof *all.groups),
                          .failures = left.count,
                          .failed_cases = count_cases(left)};
    /* A greedy set cover. */
    for (const char *cause; (cause = widest_cause(left));) {
        add_group(&all, take(&left, fits_cause, cause), cause);
    }
    while (left.count > 0) {
        add_unexplained(&all, take(&left, fails_like, left.checks[0]));
    }
    free(left.checks);
    qsort(all.groups, all.count, sizeof *all.groups, larger_first);
    for (failure_group *group = all.groups; group < all.groups + all.count; group++) {
        if (!group->consistent_count && is_wrong_result(group->clearest) &&
            2 * all.groups[0].count >= all.failures) {
            group->suspect = all.groups[0].cause;
        }
    }
    while (all.leading < all.count && all.leading < MOST_LEADING &&
           all.groups[all.leading].count * DWARFED > all.groups[0].count) {
        all.leading++;
    }
    return all;
}

void failure_groups_free(failure_groups *all) {
    for (size_t i = 0; i < all->count; i++) {
        free(all->groups[i].checks);
    }
    free(all->groups);
    *all = (failure_groups){0};
}
