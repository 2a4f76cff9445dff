#include "cli/command.h"
#include "report/diff.h"
#include "report/report.h"

enum {
    MOST_OF_A_KIND = 10
};

static int report_diff(const arguments *args, const run_diff *diff, error *err) {
    if (!option_given(args, "--json")) {
        print_diff(stdout, diff, option_given(args, "--all") ? SIZE_MAX : MOST_OF_A_KIND);
    } else if (!print_json(diff_to_json(diff), err)) {
        return STATUS_BAD_INPUT;
    }
    if (diff->common == 0) {
        fail(err, "%s and %s have no check in common", args->words[0], args->words[1]);
        return STATUS_NOTHING_CHECKED;
    }
    return diff->counts[CHANGE_REGRESSED] > 0 ? STATUS_FAILED : STATUS_PASSED;
}

static int run(const arguments *args, error *err) {
    if (args->word_count != 2) {
        return BAD_INPUT(err, "diff takes two reports, as written by `frusta run --json FILE`");
    }
    run_record before, after;
    int status = STATUS_BAD_INPUT;
    if (!read_json_report(args->words[0], &before, err)) {
        return status;
    }
    if (read_json_report(args->words[1], &after, err)) {
        run_diff diff = diff_runs(&before, &after);
        status = report_diff(args, &diff, err);
        run_diff_free(&diff);
        run_record_free(&after);
    }
    run_record_free(&before);
    return status;
}

const command cmd_diff = {
    .name = "diff",
    .usage = "A.json B.json",
    .summary = "Show what changed between two runs",
    .description = "Compares two reports of `frusta run --json`, from two drivers or two commits:\n"
                   "regressions, fixes, skips, and depths that drifted inside their bounds.\n"
                   "Exits 1 if a check fails in B that did not in A.",
    .example = "frusta diff before.json after.json",
    .options = (const option[]){{"--all", NULL, "list every change, not ten of each kind"},
                                {"--json", NULL, "print every change as JSON"},
                                {0}},
    .run = run,
};
