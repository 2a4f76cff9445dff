#include "report/diff.h"

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "report/report.h"
#include "report/wording.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *key, *heading;
} kinds[CHANGE_KINDS] = {
    {"regressed", "Regressed"},
    {"fixed", "Fixed"},
    {"fails_differently", "Fails in another way"},
    {"now_skipped", "Now skipped"},
    {"now_passes", "No longer skipped, and passes"},
    {"drifted", "Drifted inside the bounds (depth codes from the nominal value)"},
    {"bounds_changed", "Passes under other bounds"},
    {"removed", "Only in the first run"},
    {"added", "Only in the second run"},
};

static bool went_wrong(const check_result *check) {
    return check->status != CHECK_PASS && check->status != CHECK_SKIP;
}

/* CHANGE_KINDS if nothing changed. */
static change_kind classify(const check_result *before, const check_result *after) {
    const frusta_comparison *was = &before->finding.image, *is = &after->finding.image;
    if (went_wrong(after)) {
        /* A stage that the run settled depends on which other checks it had. */
        const bool same_stage = before->finding.stage == after->finding.stage ||
                                before->finding.settled_by_run || after->finding.settled_by_run;
        const bool alike = before->status == after->status && same_stage && was->wrong == is->wrong;
        return !went_wrong(before) ? CHANGE_REGRESSED
                                   : (alike ? CHANGE_KINDS : CHANGE_FAILS_DIFFERENTLY);
    }
    if (after->status == CHECK_SKIP) {
        return before->status == CHECK_SKIP ? CHANGE_KINDS : CHANGE_NOW_SKIPPED;
    }
    if (before->status != CHECK_PASS) {
        return before->status == CHECK_SKIP ? CHANGE_NOW_PASSES : CHANGE_FIXED;
    }
    if (was->max_error != is->max_error || was->mean_error != is->mean_error) {
        return CHANGE_DRIFTED;
    }
    const bool same_bounds = was->decided == is->decided && was->median_width == is->median_width;
    return same_bounds ? CHANGE_KINDS : CHANGE_BOUNDS;
}

static const char *name_of(const change *each) {
    return (each->after ? each->after : each->before)->name;
}

/* A ratio, since a code means something else in each format and on each slope. */
static double drift_of(const change *each) {
    if (each->kind != CHANGE_DRIFTED) {
        return 0;
    }
    return fabs(log((each->after->finding.image.mean_error + 1) /
                    (each->before->finding.image.mean_error + 1)));
}

static int in_report_order(const void *left, const void *right) {
    const change *a = left, *b = right;
    if (a->kind != b->kind) {
        return a->kind < b->kind ? -1 : 1;
    }
    if (drift_of(a) != drift_of(b)) {
        return drift_of(a) > drift_of(b) ? -1 : 1;
    }
    return strcmp(name_of(a), name_of(b));
}

static int by_name(const void *left, const void *right) {
    return strcmp(name_of(left), name_of(right));
}

run_diff diff_runs(const run_record *before, const run_record *after) {
    const size_t total = before->check_count + after->check_count;
    run_diff diff = {.before = before, .after = after, .changes = allocate(total, sizeof(change))};
    for (size_t i = 0; i < before->check_count; i++) {
        diff.changes[i] = (change){CHANGE_REMOVED, .before = &before->checks[i]};
    }
    for (size_t i = 0; i < after->check_count; i++) {
        diff.changes[before->check_count + i] = (change){CHANGE_ADDED, .after = &after->checks[i]};
    }
    /* Sorting brings the two halves of a check together. */
    qsort(diff.changes, total, sizeof(change), by_name);
    for (size_t i = 0; i < total; i++) {
        change each = diff.changes[i];
        const change *next = &diff.changes[i + 1];
        if (i + 1 < total && next->kind != each.kind && by_name(&each, next) == 0) {
            each.before = each.before ? each.before : next->before;
            each.after = each.after ? each.after : next->after;
            each.kind = classify(each.before, each.after);
            diff.common++;
            i++;
        }
        if (each.kind == CHANGE_KINDS) {
            diff.unchanged++;
        } else {
            diff.counts[each.kind]++;
            diff.changes[diff.change_count++] = each;
        }
    }
    qsort(diff.changes, diff.change_count, sizeof(change), in_report_order);
    return diff;
}

void run_diff_free(run_diff *diff) {
    free(diff->changes);
    *diff = (run_diff){0};
}

static const path_record *first_path(const run_record *run) {
    static const path_record none = {0};
    for (int path = 0; path < PATH_COUNT; path++) {
        if (run->paths[path].renderer) {
            return &run->paths[path];
        }
    }
    return &none;
}

static void describe_run(text *out, const char *label, const run_record *run) {
    const path_record *driver = first_path(run);
    text_add(out, "%-8s%s; %s; %s precision; %zu checks%s\n", label,
             driver->renderer ? driver->renderer : "no driver",
             driver->version ? driver->version : "no version", precision_names[run->precision],
             run->check_count, run->planned > run->check_count ? ", stopped early" : "");
}

static void describe_status(text *out, const check_result *check) {
    text_add(out, "%s", check_status_names[check->status]);
    if (check->status == CHECK_FAIL && check->finding.stage != FRUSTA_STAGE_NONE) {
        text_add(out, " (%s)", frusta_stage_name(check->finding.stage));
    }
    if (check_verdict_of(check) == VERDICT_EXCUSED) {
        text_add(out, ", %s", check->fault ? "a known fault" : "in the baseline");
    }
}

static void describe_change(text *out, const change *each) {
    text_add(out, "  %s: ", name_of(each));
    if (!each->before || !each->after) {
        describe_status(out, each->after ? each->after : each->before);
        text_add(out, "\n");
        return;
    }
    const frusta_comparison *was = &each->before->finding.image, *is = &each->after->finding.image;
    if (each->kind == CHANGE_DRIFTED) {
        text_add(out, "worst %u -> %u, mean %.4g -> %.4g", was->max_error, is->max_error,
                 was->mean_error, is->mean_error);
    } else if (each->kind == CHANGE_BOUNDS) {
        text_add(out, "decided pixels %zu -> %zu, median width %u -> %u", was->decided, is->decided,
                 was->median_width, is->median_width);
    } else {
        describe_status(out, each->before);
        text_add(out, " -> ");
        describe_status(out, each->after);
    }
    const char *message = each->after->finding.message;
    if (each->after->status != CHECK_PASS && *message) {
        text_add(out, "\n      %.*s", (int)strcspn(message, "\n"), message);
    }
    text_add(out, "\n");
}

void print_diff(FILE *stream, const run_diff *diff, size_t most) {
    text words = {0};
    describe_run(&words, "First:", diff->before);
    describe_run(&words, "Second:", diff->after);
    const change *group = diff->changes;
    for (int kind = 0; kind < CHANGE_KINDS; group += diff->counts[kind++]) {
        const size_t count = diff->counts[kind];
        if (count > 0) {
            text_add(&words, "\n%s: %zu\n", kinds[kind].heading, count);
        }
        for (size_t i = 0; i < count && i < most; i++) {
            describe_change(&words, &group[i]);
        }
        if (count > most) {
            text_add(&words, "  and %zu more; --all gives them\n", count - most);
        }
    }
    const size_t *counts = diff->counts;
    const size_t others = diff->common - diff->unchanged - counts[CHANGE_REGRESSED] -
                          counts[CHANGE_FIXED] - counts[CHANGE_DRIFTED];
    text_add(&words, "\n%zu checks in both: %zu regressed, %zu fixed, %zu drifted, ", diff->common,
             counts[CHANGE_REGRESSED], counts[CHANGE_FIXED], counts[CHANGE_DRIFTED]);
    if (others > 0) {
        text_add(&words, "%zu changed otherwise, ", others);
    }
    text_add(&words, "%zu unchanged\n", diff->unchanged);
    print_and_free(stream, &words);
}

static json_t *side_to_json(const check_result *check) {
    if (!check) {
        return json_null();
    }
    json_t *side = finding_to_json(&check->finding);
    json_object_set_new(side, "status", json_string(check_status_names[check->status]));
    return side;
}

json_t *diff_to_json(const run_diff *diff) {
    json_t *summary = json_pack("{sIsI}", "common", (json_int_t)diff->common, "unchanged",
                                (json_int_t)diff->unchanged);
    for (int kind = 0; kind < CHANGE_KINDS; kind++) {
        json_object_set_new(summary, kinds[kind].key, json_integer((json_int_t)diff->counts[kind]));
    }
    json_t *changes = json_array();
    for (size_t i = 0; i < diff->change_count; i++) {
        const change *each = &diff->changes[i];
        json_array_append_new(changes,
                              json_pack("{sosssoso}", "name", json_from_text(name_of(each)), "kind",
                                        kinds[each->kind].key, "before", side_to_json(each->before),
                                        "after", side_to_json(each->after)));
    }
    return json_pack("{sisoso}", "format", 1, "summary", summary, "changes", changes);
}
