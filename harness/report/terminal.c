#include "base/memory.h"
#include "os/machine.h"
#include "report/report.h"
#include "report/wording.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SKIP_REASONS = 8,
    MOST_FAILURES_NAMED = 20,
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

void terminal_check(terminal_report *report, const check_result *check) {
    const check_verdict verdict = check_verdict_of(check);
    report->done++;
    report->failed += verdict == VERDICT_FAILED;
    if (verdict == VERDICT_FAILED || report->verbose) {
        progress_clear(&report->progress);
        print_label(report->stream, check_label(check), verdict);
        text words = {0};
        text_add(&words, " %s\n", check->name);
        if (verdict == VERDICT_FAILED || verdict == VERDICT_EXCUSED) {
            describe_check(&words, check);
            text_add(&words, "\n");
        } else {
            describe_finding(&words, &check->finding);
        }
        print_and_free(report->stream, &words);
        fflush(report->stream);
    }
    show_progress(report);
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
static void describe_failures(text *out, const run_record *run, size_t failed) {
    size_t named = 0;
    for (size_t i = 0; i < run->check_count && named < MOST_FAILURES_NAMED; i++) {
        if (check_verdict_of(&run->checks[i]) == VERDICT_FAILED) {
            text_add(out, "%s  %s\n", named++ ? "" : "Failed:\n", run->checks[i].name);
        }
    }
    if (failed > named) {
        text_add(out, "  and %zu more\n", failed - named);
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
    text words = {0};
    describe_groups(&words, run, "Skipped:\n", skip_key, MOST_SKIP_REASONS);
    describe_groups(&words, run, "Known faults of this driver, which do not fail the run:\n",
                    known_fault_key, SIZE_MAX);
    describe_groups(&words, run, "Known faults that have gone:\n", fault_gone_key, SIZE_MAX);
    describe_common_deviations(&words, run);
    if (summary.failed > 1) {
        describe_failures(&words, run, summary.failed);
        describe_groups(&words, run, "First wrong stage:\n", stage_key, SIZE_MAX);
    }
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
