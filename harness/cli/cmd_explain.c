#include "cli/matrix_options.h"
#include "tools/library/matrix_view.h"

static int run(const arguments *args, error *err) {
    frusta_model precision_model;
    printed_matrix printed;
    if (args->word_count != 1) {
        return BAD_INPUT(err, "give one file, or - for standard input");
    }
    if (!precision_option_read(args, &precision_model, err) ||
        !read_matrix_argument(args, args->words[0], &printed, err)) {
        return STATUS_BAD_INPUT;
    }
    frusta_reading readings[FRUSTA_MAX_READINGS];
    const size_t count =
        frusta_explain_matrix(&printed.matrix, &precision_model, readings, FRUSTA_MAX_READINGS);
    const char *otherwise = count ? NULL : describe_unexplained(&printed.matrix.nominal);
    if (option_given(args, "--json")) {
        json_t *root =
            json_pack("{si so so so ss?}", "format", 1, "read", how_read_to_json(&printed),
                      "column_major", numbers_to_json(printed.matrix.nominal.m, 16), "readings",
                      readings_to_json(readings, count), "otherwise", otherwise);
        return print_tidy_json(root, err) ? STATUS_PASSED : STATUS_BAD_INPUT;
    }
    text out = {0};
    add_how_read(&out, &printed);
    add_matrix_rows(&out, printed.matrix.nominal.m, 9, 0);
    if (otherwise) {
        text_add(&out, "%s\n", otherwise);
    } else {
        add_readings(&out, readings, count);
    }
    print_and_free(stdout, &out);
    return STATUS_PASSED;
}

const command cmd_explain = {
    .name = "explain",
    .usage = "FILE|-",
    .summary = "Say which transform a printed matrix is, and with which parameters",
    .description =
        "Reads a matrix as `check matrix` does, and gives its kind, its convention, its "
        "parameters\n"
        "and how uncertain they are. It knows projections, cameras, projection * camera, and\n"
        "translate * rotate * scale. Where several readings fit, the roundest comes first.",
    .example = "frusta explain log.txt",
    .options =
        (const option[]){
            MATRIX_TEXT_OPTIONS,
            OPTION_PRECISION,
            {"--json", NULL, "print the readings as JSON"},
            {0},
        },
    .run = run,
};
