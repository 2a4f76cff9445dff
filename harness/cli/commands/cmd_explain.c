#include "cli/options/matrix_options.h"
#include "tools/library/explanation.h"

#include <stdlib.h>

static int run(const arguments *args, error *err) {
    static const char *const centers[] = {"0", "0.5", NULL};
    frusta_explain_desc desc = {0};
    printed_matrix printed;
    int center = 0;
    if (args->word_count != 1) {
        return BAD_INPUT(err, "give one file, or - for standard input");
    }
    if (!precision_option_read(args, &desc.model, err) || !read_size_option(args, desc.size, err) ||
        !option_choice(args, "--pixel-center", centers, &center, err) ||
        !read_camera_matrix_argument(args, args->words[0], &printed, err)) {
        return STATUS_BAD_INPUT;
    }
    desc.pixel_center = 0.5 * center;
    explanation *found = explain_printed(&printed, desc, err);
    if (!found) {
        fail_in_matrix_file(args->words[0], err);
        return STATUS_BAD_INPUT;
    }
    bool ok = true;
    if (option_given(args, "--json")) {
        ok = print_tidy_json(explanation_to_json(found), err);
    } else {
        text out = {0};
        explanation_to_text(found, &out);
        print_and_free(stdout, &out);
    }
    free(found);
    return ok ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const command cmd_explain = {
    .name = "explain",
    .usage = "FILE|-",
    .summary = "Say which transform a printed matrix is, and with which parameters",
    .description =
        "Reads a matrix as `check matrix` does, and gives its kind, its parameters, how uncertain\n"
        "they are, and the named conventions that fit. It knows projections, view matrices, their\n"
        "products, K, [R | t], K [R | t], and translate * rotate * scale. Where several readings\n"
        "fit, the roundest comes first.",
    .example = "frusta explain log.txt --size 1920x1080",
    .options =
        (const option[]){
            MATRIX_TEXT_OPTIONS,
            {"--size", "WxH", "the image's size in pixels, to get the intrinsics"},
            {"--pixel-center", "0|0.5",
             "where the first pixel's centre is (default: 0, as OpenCV)"},
            OPTION_PRECISION,
            {"--json", NULL, "print the readings as JSON"},
            {0},
        },
    .run = run,
};
