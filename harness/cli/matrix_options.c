#include "cli/matrix_options.h"

#include "formats/json_tidy.h"

#include <limits.h>
#include <stdlib.h>

bool read_model_option(const arguments *args, frusta_model *precision_model, error *err) {
    static const char *const precisions[] = {"strict", "spec", NULL};
    int precision = FRUSTA_PRECISION_STRICT;
    const bool ok = option_choice(args, "--precision", precisions, &precision, err);
    *precision_model = (frusta_model){.precision = (frusta_precision)precision};
    return ok;
}

bool read_matrix_argument(const arguments *args, const char *path, printed_matrix *out,
                          error *err) {
    static const char *const orders[] = {"column", "row", NULL};
    int order = 0;
    long long nth = 0;
    if (!option_choice(args, "--order", orders, &order, err) ||
        !option_integer(args, "--nth", 1, INT_MAX, &nth, err)) {
        return false;
    }
    const matrix_text_options options = {.order_given = option_given(args, "--order"),
                                         .order = (frusta_order)order,
                                         .nth = (size_t)nth,
                                         .exact = option_given(args, "--exact")};
    return matrix_from_file(path, &options, out, err);
}

bool print_and_release_json(json_t *value, error *err) {
    const bool ok = write_tidy_json("-", value, err);
    json_decref(value);
    return ok;
}

void print_and_release_text(text *content) {
    print_plain(stdout, content->data ? content->data : "");
    free(content->data);
    *content = (text){0};
}
