#include "cli/matrix_options.h"
#include "tools/library/matrix_check.h"

#include <frusta/chain.h>

static int run(const arguments *args, error *err) {
    if (args->word_count < 2) {
        return BAD_INPUT(
            err, "give a file (or - for standard input), then the transform that it should hold");
    }
    frusta_transform storage[FRUSTA_MAX_STEPS];
    frusta_transforms steps;
    frusta_model precision_model;
    printed_matrix printed;
    matrix_check check;
    if (!precision_option_read(args, &precision_model, err) ||
        !transforms_from_words(args->words + 1, args->word_count - 1, storage, FRUSTA_MAX_STEPS,
                               &steps, err) ||
        !read_matrix_argument(args, args->words[0], &printed, err) ||
        !matrix_check_run(&steps, &printed, &precision_model, &check, err)) {
        return STATUS_BAD_INPUT;
    }
    int status = exit_status_of(check.diagnosis.wrong, !check.diagnosis.undecided);
    if (!option_given(args, "--json")) {
        text out = {0};
        matrix_check_to_text(&check, &out);
        print_and_free(stdout, &out);
    } else if (!print_tidy_json(matrix_check_to_json(&check), err)) {
        status = STATUS_BAD_INPUT;
    }
    matrix_check_free(&check);
    return status;
}

const command cmd_check_matrix = {
    .name = "check matrix",
    .usage = "FILE|- KIND KEY=VALUE...",
    .summary = "Check a printed matrix, and name the cause if it is wrong",
    .description =
        "The file holds the matrix as any library prints it, with or without log text around it.\n"
        "A printer that is recognised decides the order. Otherwise four lines are rows, and a\n"
        "flat list of 16 is column-major. The bounds widen to the digits "
        "printed.\n\n" TRANSFORM_HELP,
    .example = "frusta check matrix log.txt perspective fovy=1rad aspect=1.5 near=0.1 far=100",
    .options =
        (const option[]){
            MATRIX_TEXT_OPTIONS,
            OPTION_PRECISION,
            {"--json", NULL, "print the result as JSON"},
            {0},
        },
    .run = run,
};
