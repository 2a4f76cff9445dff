#include "cli/matrix_conversion.h"
#include "cli/options/matrix_options.h"
#include "tools/library/matrix_view.h"

#include <frusta/chain.h>
#include <frusta/far_plane.h>

static bool print_matrix(const arguments *args, const frusta_bounded_mat4 *matrix, error *err) {
    const bool bounds = option_given(args, "--bounds");
    if (option_given(args, "--json")) {
        json_t *root = json_pack("{si so}", "format", 1, "column_major",
                                 numbers_to_json(matrix->nominal.m, 16));
        if (bounds) {
            json_object_set_new(root, "radius", numbers_to_json(matrix->radius, 16));
        }
        return print_tidy_json(root, err);
    }
    text out = {0};
    add_matrix_rows(&out, matrix->nominal.m, 0, 0);
    if (bounds) {
        text_add(&out, "Each entry may be off by this radius:\n");
        add_matrix_rows(&out, matrix->radius, 3, 0);
    }
    print_and_free(stdout, &out);
    return true;
}

static int run(const arguments *args, error *err) {
    if (!check_conversion_options(args, err)) {
        return STATUS_BAD_INPUT;
    }
    if (option_given(args, "--to")) {
        return print_conversion(args, err) ? STATUS_PASSED : STATUS_BAD_INPUT;
    }
    frusta_transform storage[FRUSTA_MAX_STEPS];
    frusta_transforms steps;
    frusta_model precision_model;
    if (!precision_option_read(args, &precision_model, err) ||
        !transforms_from_words(args->words, args->word_count, storage, FRUSTA_MAX_STEPS, &steps,
                               err)) {
        return STATUS_BAD_INPUT;
    }
    frusta_bounded_mat4 matrix;
    frusta_status status = frusta_chain_bounds(&steps, 1, &precision_model, &matrix);
    if (status == FRUSTA_OK && option_given(args, "--inverse")) {
        status = frusta_bounded_inverse(&matrix, &precision_model, &matrix);
    }
    if (status != FRUSTA_OK) {
        return BAD_INPUT(err, "%s",
                         status == FRUSTA_ERROR_SINGULAR
                             ? "the matrix is singular, so it has no inverse"
                             : frusta_status_text(status));
    }
    const char *warning = NULL;
    frusta_far_plane_lost_in_steps(&steps, &warning);
    if (warning) {
        print_formatted(stderr, "Warning: %s.\n", warning);
    }
    return print_matrix(args, &matrix, err) ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const command cmd_matrix = {
    .name = "matrix",
    .usage = "KIND KEY=VALUE...",
    .summary = "Print a transform's matrix, correctly rounded",
    .description =
        "Prints four rows, for column vectors.\n\n"
        "With --to it converts a camera to another convention, and prints it as that system\n"
        "takes it. The camera is a projection, a view or both; or a FILE (or -) with a\n"
        "printed matrix, in place of the kind:\n"
        "  frusta matrix pose position=1,2,3 angles=10,20,0 convention=unity --to opencv\n"
        "  frusta matrix view.txt --from opencv --to blender\n\n" TRANSFORM_HELP,
    .example = "frusta matrix perspective fovy=50 aspect=16/9 near=0.1 far=100",
    .options =
        (const option[]){
            {"--json", NULL, "print {\"column_major\": [16 numbers]}"},
            {"--inverse", NULL, "print the inverse"},
            {"--bounds", NULL,
             "also print how far each entry of a correct implementation may be off"},
            OPTION_PRECISION,
            CONVERSION_OPTIONS,
            MATRIX_TEXT_OPTIONS,
            {0},
        },
    .run = run,
};
