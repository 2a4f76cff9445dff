#include "base/memory.h"
#include "os/machine.h"
#include "report/group_wording.h"
#include "report/report.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SKIP_REASONS = 8,
    PROGRESS_BAR_WIDTH = 24
};

static void print_label(FILE *stream, const char *label, check_verdict verdict) {
    static const char *const colours[] = {[VERDICT_SKIPPED] = "1",
                                          [VERDICT_PASSED] = "1;32",
                                          [VERDICT_FAILED] = "1;31",
                                          [VERDICT_EXCUSED] = "1;33"};
    const char *no_colour = getenv("NO_COLOR");
    if (is_terminal(stream) && !(no_colour && *no_colour)) {
        fprintf(stream, "\033[%sm%s\033[0m", colours[verdict], label);
    } else {
        fputs(label, stream);
    }
}

void print_detail(FILE *stream, const char *label, const char *value) {
    text words = {0};
    describe_detail(&words, label, value);
    print_and_free(stream, &words);
}

void print_finding(FILE *stream, const finding *found) {
    text words = {0};
    describe_finding(&words, found);
    print_and_free(stream, &words);
}

static void show_progress(terminal_report *report) {
    if (report->done < report->planned) {
        char bar[PROGRESS_BAR_WIDTH + 1] = {0};
        memset(bar, '#', PROGRESS_BAR_WIDTH * report->done / report->planned);
        progress_show(&report->progress, "[%-*s] %zu of %zu checks, %zu failed", PROGRESS_BAR_WIDTH,
                      bar, report->done, report->planned, report->failed);
    }
}

/* Scripts read this line, so each failure has it once, with nothing after the name. */
static void print_verdict_line(FILE *stream, const check_result *check) {
    print_label(stream, check_label(check), check_verdict_of(check));
    print_formatted(stream, " %s\n", check->name);
}

static void print_in_full(FILE *stream, const check_result *check) {
    const check_verdict verdict = check_verdict_of(check);
    print_verdict_line(stream, check);
    text words = {0};
    if (verdict == VERDICT_FAILED || verdict == VERDICT_EXCUSED) {
        describe_check(&words, check);
        text_add(&words, "\n");
    } else {
        describe_finding(&words, &check->finding);
    }
    print_and_free(stream, &words);
}

/* Causes are settled only at the end, but nobody should wait that long to learn of a failure. */
static void note_if_new(terminal_report *report, const check_result *check) {
    bool is_new = report->noted_count < MOST_EARLY_NOTES;
    for (size_t i = 0; is_new && i < report->noted_count; i++) {
        is_new = !fail_alike(report->noted[i], check);
    }
    if (is_new) {
        report->noted[report->noted_count++] = check;
        text words = {0};
        text_add(&words, "frusta: [%zu/%zu] first of its kind: %s: %s", report->done,
                 report->planned, check->name,
                 *check->finding.consistent[0] ? "by itself it suggests: " : "");
        describe_gist(&words, check);
        text_add(&words, "\n");
        progress_clear(&report->progress);
        print_and_free(stderr, &words);
    }
}

/* The run may yet settle its cause. */
static bool waits_for_the_end(const check_result *check) {
    return check_verdict_of(check) == VERDICT_FAILED && is_wrong_result(check);
}

void terminal_check(terminal_report *report, const check_result *check) {
    const bool failed = check_verdict_of(check) == VERDICT_FAILED;
    report->done++;
    report->failed += failed;
    if (report->verbose && !waits_for_the_end(check)) {
        progress_clear(&report->progress);
        print_in_full(report->stream, check);
        fflush(report->stream);
    } else if (failed && report->done < report->planned) {
        note_if_new(report, check);
    }
    show_progress(report);
}

static void print_leading_group(FILE *stream, const run_record *run, const failure_groups *all,
                                const failure_group *leading) {
    if (all->failures > 1) {
        text words = {0};
        describe_group_heading(&words, all, leading);
        text_add(&words, "\n");
        describe_and_free(&words, group_details(run, leading));
        text_add(&words, "%s", leading->count > 1 ? "The clearest of them:\n" : "");
        print_and_free(stream, &words);
    }
    print_in_full(stream, leading->clearest);
}

/* A line for each check but `shown`, and one more for a case that has its own thing to say. */
static void print_in_brief(FILE *stream, const failure_group *rest, const check_result *shown) {
    text words = {0};
    text_add(&words, "%zu %swith ", rest->count - (shown != NULL), shown ? "more " : "");
    describe_group_name(&words, rest);
    if (!shown && has_explanation(rest)) {
        text_add(&words, ": ");
        describe_group(&words, rest);
    }
    text_add(&words, "%s\n", shown ? ":" : "");
    print_and_free(stream, &words);
    const char *told = "";
    for (size_t i = 0; i < rest->count; i++) {
        const check_result *check = rest->checks[i];
        if (check == shown) {
            continue;
        }
        print_verdict_line(stream, check);
        if (!speaks_for(rest, check) && strcmp(check->subject, told) != 0 &&
            !(shown && strcmp(check->subject, shown->subject) == 0)) {
            told = check->subject;
            text_add(&words, "  ");
            describe_gist(&words, check);
            text_add(&words, "\n");
            print_and_free(stream, &words);
        }
    }
    fputc('\n', stream);
}

static void print_failures(FILE *stream, const run_record *run, const failure_groups *all) {
    for (size_t i = 0; i < all->leading; i++) {
        print_leading_group(stream, run, all, &all->groups[i]);
    }
    for (size_t i = 0; i < all->count; i++) {
        const failure_group *each = &all->groups[i];
        if (i >= all->leading || each->count > 1) {
            print_in_brief(stream, each, i < all->leading ? each->clearest : NULL);
        }
    }
}

/* Checks that have the same thing to say. */
typedef struct group {
    const char *key;
    const check_result *first;
    size_t count;
} group;

typedef const char *group_key(const check_result *check);

static const char *known_fault_key(const check_result *check) {
    return check->expectation == EXPECTATION_KNOWN_FAULT ? check->fault : NULL;
}

static const char *fault_gone_key(const check_result *check) {
    return check->expectation == EXPECTATION_FAULT_GONE ? check->fault : NULL;
}

static const char *skip_key(const check_result *check) {
    return check_verdict_of(check) == VERDICT_SKIPPED ? check->finding.message : NULL;
}

static const char *stage_key(const check_result *check) {
    const bool blamed =
        check_verdict_of(check) == VERDICT_FAILED && check->finding.stage != FRUSTA_STAGE_NONE;
    return blamed ? frusta_stage_name(check->finding.stage) : NULL;
}

static int larger_group_first(const void *left, const void *right) {
    const group *a = left, *b = right;
    return a->count == b->count ? strcmp(a->key, b->key) : (a->count < b->count ? 1 : -1);
}

static void describe_groups(text *out, const run_record *run, const char *heading,
                            group_key *key_of, size_t most) {
    group *groups = allocate(run->check_count, sizeof *groups);
    size_t count = 0;
    for (size_t i = 0; i < run->check_count; i++) {
        const char *key = key_of(&run->checks[i]);
        if (!key) {
            continue;
        }
        size_t at = 0;
        while (at < count && strcmp(groups[at].key, key) != 0) {
            at++;
        }
        if (at == count) {
            groups[count++] = (group){.key = key, .first = &run->checks[i]};
        }
        groups[at].count++;
    }
    qsort(groups, count, sizeof *groups, larger_group_first);
    for (size_t i = 0; i < count && i < most; i++) {
        text_add(out, "%s%6zu  %s\n", i ? "" : heading, groups[i].count, groups[i].key);
        if (groups[i].key == groups[i].first->fault && groups[i].first->expectation_note) {
            text_add(out, "        %s\n", groups[i].first->expectation_note);
        }
    }
    if (count > most) {
        text_add(out, "        and %zu more; --verbose gives them all\n", count - most);
    }
    text_add(out, "%s", count ? "\n" : "");
    free(groups);
}

/* The details may have scrolled away. */
static void describe_failures(text *out, const run_record *run, const failure_groups *all,
                              bool verbose) {
    text_add(out, "Failures by cause:\n");
    describe_leading_groups(out, all);
    if (!verbose && all->leading < all->failures) {
        text_add(out, "--verbose gives every failure in full.\n");
    }
    if (is_gl_path(run->checks[0].path)) {
        text_add(out,
                 "For a bug report, `frusta repro CHECK -o FILE.c` writes a small C program.\n");
    }
    text_add(out, "\n");
}

static void describe_setting(text *out, const run_record *run, const run_summary *summary) {
    details list = run_details(run, summary);
    for (size_t i = 0; i < list.count; i++) {
        text_add(out, "%-9s%s\n", list.labels[i], list.values[i]);
    }
    details_free(&list);
}

void terminal_summary(terminal_report *report, const run_record *run) {
    progress_clear(&report->progress);
    const run_summary summary = run_summarise(run);
    failure_groups failures = group_failures(run);
    if (!report->verbose) {
        print_failures(report->stream, run, &failures);
    }
    for (size_t i = 0; report->verbose && i < run->check_count; i++) {
        if (waits_for_the_end(&run->checks[i])) {
            print_in_full(report->stream, &run->checks[i]);
        }
    }
    text words = {0};
    describe_groups(&words, run, "Skipped:\n", skip_key, MOST_SKIP_REASONS);
    describe_groups(&words, run, "Known faults of this driver, which do not fail the run:\n",
                    known_fault_key, SIZE_MAX);
    describe_groups(&words, run, "Known faults that have gone:\n", fault_gone_key, SIZE_MAX);
    describe_common_deviations(&words, run);
    if (summary.failed > 1) {
        describe_failures(&words, run, &failures, report->verbose);
        describe_groups(&words, run, "First wrong stage:\n", stage_key, SIZE_MAX);
    }
    failure_groups_free(&failures);
    describe_setting(&words, run, &summary);
    print_and_free(report->stream, &words);

    const run_verdict verdict = run_verdict_of(run, &summary);
    print_label(report->stream, verdict.label, verdict.colour);
    text_add(&words, ": ");
    describe_counts(&words, &summary);
    if (run->shard_count) {
        text_add(&words, " (shard %d/%d)", run->shard, run->shard_count);
    }
    text_add(&words, ", in %.1f s\n", run->seconds);
    print_and_free(report->stream, &words);
    fflush(report->stream);
}
