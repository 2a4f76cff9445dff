#include "cli/command.h"
#include "report/print.h"
#include "suite/golden_tree.h"

static int run(const arguments *args, error *err) {
    if (args->word_count > 0) {
        return BAD_INPUT(err, "unexpected \"%s\": every golden is verified", args->words[0]);
    }
    golden_tally tally = {0};
    const bool ok = golden_tree_verify(&tally, err);
    print_and_free(stdout, &tally.lines);
    if (!ok) {
        return STATUS_BAD_INPUT;
    }
    printf("%s: %zu scenes and %zu matrix vectors; goldens that are wrong: %zu\n",
           tally.affected > 0 ? "FAIL" : "PASS", tally.scenes, tally.vectors, tally.affected);
    return tally.affected > 0 ? STATUS_FAILED : STATUS_PASSED;
}

const command cmd_golden_verify = {
    .name = "golden verify",
    .usage = "",
    .summary = "Check that every golden holds what the reference computes",
    .description = "Compares values, not bytes. A golden that is missing, stale or altered fails.",
    .example = "frusta golden verify",
    .options = (const option[]){{0}},
    .run = run,
};
