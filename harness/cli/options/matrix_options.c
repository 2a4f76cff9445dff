#include "cli/options/matrix_options.h"

#include "formats/json_tidy.h"
#include "formats/matrix/system_name.h"
#include "formats/number.h"
#include "os/file.h"

#include <limits.h>

static bool read_matrix(const arguments *args, const char *path, bool takes_smaller,
                        printed_matrix *out, error *err) {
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
                                         .exact = option_given(args, "--exact"),
                                         .takes_smaller = takes_smaller};
    error refusal = {0}; /* the search for a 4x4 leaves one even if a smaller matrix is found */
    if (!matrix_from_file(path, &options, out, &refusal)) {
        *err = refusal;
        return false;
    }
    return true;
}

bool read_matrix_argument(const arguments *args, const char *path, printed_matrix *out,
                          error *err) {
    if (!read_matrix(args, path, false, out, err)) {
        return false;
    }
    read_as_system_prints(system_in_words(args->words, args->word_count), out);
    return true;
}

bool read_camera_matrix_argument(const arguments *args, const char *path, printed_matrix *out,
                                 error *err) {
    return read_matrix(args, path, true, out, err);
}

bool fail_in_matrix_file(const char *path, error *err) {
    return fail_within(err, "%s", input_name(path));
}

bool read_size_option(const arguments *args, double size[2], error *err) {
    const char *word = option_text(args, "--size");
    return !word || parse_size(word, size, err) || fail_within(err, "--size");
}

bool print_tidy_json(json_t *value, error *err) {
    const bool ok = write_tidy_json("-", value, err);
    json_decref(value);
    return ok;
}
