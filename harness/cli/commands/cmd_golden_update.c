#include "cli/command.h"
#include "report/print.h"
#include "suite/golden_tree.h"

static int run(const arguments *args, error *err) {
    if (args->word_count > 0) {
        return BAD_INPUT(err, "unexpected \"%s\": whichever goldens differ are written",
                         args->words[0]);
    }
    golden_tally tally = {0};
    const bool ok = golden_tree_update(&tally, err);
    print_and_free(stdout, &tally.lines);
    if (ok) {
        printf("%zu scenes and %zu matrix vectors; goldens written or removed: %zu\n", tally.scenes,
               tally.vectors, tally.affected);
    }
    return ok ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const command cmd_golden_update = {
    .name = "golden update",
    .usage = "",
    .summary = "Write golden/ from cases/, with the reference alone",
    .description = "Writes the goldens whose values differ, and removes those that no case has.\n"
                   "It opens no driver.",
    .example = "frusta golden update",
    .options = (const option[]){{0}},
    .run = run,
};
