#include "results/clearest_case.h"

#include <math.h>
#include <string.h>

enum {
    MERIT_COUNT = 10
};

/* What makes a case clear, the weightiest first. More is better. */
static void list_merits(const failure_group *group, const check_result *check,
                        double merits[MERIT_COUNT]) {
    const finding *found = &check->finding;
    const frusta_comparison *image = &found->image;
    const char *causes[MOST_CONSISTENT];
    const double in_order[MERIT_COUNT] = {
        !found->settled_by_run,
        group->cause && strcmp(found->cause, group->cause) == 0,
        !is_blank_failure(found), /* many mistakes draw nothing */
        /* Its sentence stands for the group, so it has two mistakes only if most do. */
        strcmp(found->second_cause,
               2 * group->second_count > group->naming ? group->second_cause : "") == 0,
        !is_unusual_value(&group->values, finding_value(found)),
        -(double)finding_causes(found, causes),
        found->fails_spec,
        check->target.samples == 0,
        fmin(fmin(image->wrong_region.width, image->wrong_region.height), 32), /* no sliver */
        /* The share of wrong pixels, such that a handful of them does not win. */
        (double)image->wrong / ((double)image->touched + (double)image->wrong + 1000),
    };
    memcpy(merits, in_order, sizeof in_order);
}

const check_result *clearest_case(const failure_group *group) {
    const check_result *clearest = NULL;
    double best[MERIT_COUNT] = {0};
    for (size_t i = 0; i < group->count; i++) {
        double merits[MERIT_COUNT];
        list_merits(group, group->checks[i], merits);
        size_t at = 0;
        while (at + 1 < MERIT_COUNT && merits[at] == best[at]) {
            at++;
        }
        if (!clearest || merits[at] > best[at]) {
            clearest = group->checks[i];
            memcpy(best, merits, sizeof best);
        }
    }
    return clearest;
}
