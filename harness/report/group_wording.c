#include "report/group_wording.h"

#include "base/memory.h"
#include "suite/scene_traits.h"

#include <stdlib.h>
#include <string.h>

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void describe_first_line(text *out, const char *lines) {
    text_add(out, "%.*s", (int)strcspn(lines, "\n"), lines);
}

void describe_gist(text *out, const check_result *check) {
    const finding *found = &check->finding;
    const char *causes[MOST_CONSISTENT];
    if (check->expectation == EXPECTATION_UNEXPECTED_PASS) {
        text_add(out, "passed, though the baseline expects a failure");
    } else {
        describe_first_line(out, finding_causes(found, causes) ? found->diagnosis : found->message);
    }
}

static void describe_candidates(text *out, const failure_group *group) {
    for (size_t i = 0; i < group->consistent_count; i++) {
        const char *joint = i + 1 == group->consistent_count ? " or " : ", ";
        text_add(out, "%s%s", i ? joint : "", group->consistent[i]);
    }
}

static void describe_features(text *out, unsigned features) {
    for (unsigned trait = 0; trait < TRAIT_COUNT; trait++) {
        if (features >> trait & 1U) {
            text_add(out, "%s%s", features & ((1U << trait) - 1) ? ", " : "",
                     scene_trait_names[trait]);
        }
    }
}

void describe_group_name(text *out, const failure_group *group) {
    const check_result *check = group->clearest;
    if (group->cause) {
        text_add(out, "%s", group->cause);
    } else if (group->consistent_count) {
        text_add(out, "perhaps ");
        describe_candidates(out, group);
    } else if (is_wrong_result(check)) {
        if (is_blank_failure(&check->finding)) {
            text_add(out, "no known cause, nothing drawn");
        } else {
            text_add(out, "no known cause, %s stage", frusta_stage_name(check->finding.stage));
        }
        text_add(out, "%s", group->features ? ", with " : "");
        describe_features(out, group->features);
    } else {
        char *label = copy_in_lower_case(check_label(check));
        text_add(out, "%s", check->status == CHECK_FAIL ? "no result" : label);
        free(label);
    }
}

void describe_group_heading(text *out, const failure_groups *all, const failure_group *group) {
    if (group->count < all->failures) {
        text_add(out, "%zu of the %zu failures", group->count, all->failures);
    } else {
        text_add(out, "%s%zu failure%s", all->failures > 2 ? "All " : "", all->failures,
                 plural(all->failures));
    }
    text_add(out, ", in %zu case%s: ", group->case_count, plural(group->case_count));
    describe_group_name(out, group);
}

void describe_group(text *out, const failure_group *group) {
    const check_result *check = group->clearest;
    if (group->cause && group->naming == 0) {
        text_add(out, "no check shows it alone, but %s is the only cause that fits them all",
                 group->cause);
    } else if (group->cause && !values_agree(&group->values)) {
        text_add(out,
                 "%s fits each check, but with values from %.4g to %.4g: the fault depends on the "
                 "case, or is another that looks like this. In the clearest, ",
                 group->cause, group->values.least, group->values.most);
        describe_gist(out, check);
    } else if (!group->cause && group->consistent_count) {
        text_add(out, "not settled: ");
        describe_candidates(out, group);
        text_add(out, " would fit, and these checks cannot tell them apart");
    } else if (!group->cause && is_blank_failure(&check->finding)) {
        text_add(out, "nothing was drawn, and a blank image does not show why");
    } else if (!group->cause && is_wrong_result(check)) {
        text_add(out, "no known mistake explains it; the first wrong stage is %s",
                 frusta_stage_name(check->finding.stage));
    } else {
        describe_gist(out, check);
    }
    if (group->may_be_chance) {
        text_add(out, "; only one of many failing cases shows this, so it may fit by chance");
    }
}

bool has_explanation(const failure_group *group) {
    return group->cause || !is_wrong_result(group->clearest);
}

void describe_leading_groups(text *out, const failure_groups *all) {
    size_t left = all->failures;
    for (const failure_group *group = all->groups; group < all->groups + all->leading; group++) {
        text_add(out, "%6zu  ", group->count);
        describe_group_name(out, group);
        text_add(out, "; see %s\n", group->clearest->name);
        if (has_explanation(group)) {
            text_add(out, "        ");
            describe_group(out, group);
            text_add(out, "\n");
        }
        left -= group->count;
    }
    if (left > 0) {
        text_add(out, "%6zu  more, in %zu smaller group%s\n", left, all->count - all->leading,
                 plural(all->count - all->leading));
    }
}

bool speaks_for(const failure_group *group, const check_result *check) {
    if (!group->cause) {
        return group->consistent_count > 0 || !is_wrong_result(check);
    }
    return check->finding.settled_by_run || strcmp(check->finding.cause, group->cause) != 0 ||
           (values_agree(&group->values) &&
            strcmp(check->finding.second_cause, group->clearest->finding.second_cause) == 0 &&
            !is_unusual_value(&group->values, finding_value(&check->finding)));
}

static void add_evidence(details *list, const failure_group *group) {
    const fitted_values *values = &group->values;
    text words = {0};
    if (group->naming > 0 && group->naming < group->count) {
        text_add(&words,
                 "it is the diagnosis of %zu of these checks, and also fits the other %zu\n",
                 group->naming, group->count - group->naming);
    }
    if (values_agree(values) && values->usual_count < values->count) {
        text_add(&words, "%zu of the %zu fitted values agree; in all they go from %.4g to %.4g\n",
                 values->usual_count, values->count, values->least, values->most);
    } else if (values_agree(values) && values->least != values->most) {
        text_add(&words, "the fitted values go from %.6g to %.6g\n", values->least, values->most);
    }
    if (group->second_cause) {
        text_add(&words, "in %zu of these checks it takes a second mistake, %s\n",
                 group->second_count, group->second_cause);
    }
    if (words.length) {
        words.data[--words.length] = 0;
    }
    move_to_detail(list, "evidence", &words);
}

/* Something that a check has, in words; NULL if it does not apply. */
typedef const char *check_setting(const check_result *check);

static const char *path_of(const check_result *check) {
    return render_path_names[check->path];
}

static const char *depth_of(const check_result *check) {
    return check->has_format ? target_depth_names[depth_of_target(check->target)] : NULL;
}

static const char *target_of(const check_result *check) {
    return check->has_format && check->target.kind ? target_kind_names[check->target.kind] : "";
}

static const char *samples_of(const check_result *check) {
    return check->target.samples ? "multisampling" : "";
}

static bool same_setting(check_setting *of, const check_result *a, const check_result *b) {
    return of(a) && of(b) && strcmp(of(a), of(b)) == 0;
}

/* Whether all its checks have one setting, and one of its cases passes with another. */
static bool is_confined(const run_record *run, const failure_group *group, check_setting *of) {
    const check_result *first = group->checks[0], *end = run->checks + run->check_count;
    bool passes_otherwise = false;
    for (size_t i = 0; i < group->count; i++) {
        const check_result *failure = group->checks[i], *sibling = failure;
        if (!same_setting(of, first, failure)) {
            return false;
        }
        while (sibling > run->checks && strcmp(sibling[-1].subject, failure->subject) == 0) {
            sibling--;
        }
        for (; sibling < end && strcmp(sibling->subject, failure->subject) == 0; sibling++) {
            passes_otherwise |= sibling->status == CHECK_PASS && !same_setting(of, first, sibling);
        }
    }
    return passes_otherwise && *of(first);
}

static void add_confinement(details *list, const run_record *run, const failure_group *group) {
    static const struct {
        const char *prefix;
        check_setting *of;
    } settings[] = {
        {"--path ", path_of}, {"--depth ", depth_of}, {"--target ", target_of}, {"", samples_of}};
    text words = {0};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (group->count > 1 && is_confined(run, group, settings[i].of)) {
            text_add(&words, "%s%s%s", words.length ? ", " : "", settings[i].prefix,
                     settings[i].of(group->checks[0]));
        }
    }
    move_to_detail(list, "only with", &words);
}

details group_details(const run_record *run, const failure_group *group) {
    details list = {0};
    text words = {0};
    if (has_explanation(group) || group->consistent_count) {
        describe_group(&words, group);
    }
    move_to_detail(&list, group->consistent_count ? "cause" : "found", &words);
    add_evidence(&list, group);
    if (group->suspect) {
        text_add(&words, "mend %s first: these checks may show that fault too, less clearly",
                 group->suspect);
        move_to_detail(&list, "advice", &words);
    }
    add_confinement(&list, run, group);
    if (group->consistent_count && group->case_count > 1) { /* others have them in their name */
        describe_features(&words, group->features);
        move_to_detail(&list, "all have", &words);
    }
    return list;
}
