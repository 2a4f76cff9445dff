#include "cli/matrix_conversion.h"

#include "base/memory.h"
#include "cli/options/matrix_options.h"
#include "formats/matrix/system_name.h"
#include "os/paths.h"
#include "tools/convert/conversion.h"
#include "tools/library/matrix_view.h"

#include <frusta/chain.h>
#include <stdlib.h>
#include <strings.h>

enum {
    MOST_TARGET_WORDS = 8
};

bool check_conversion_options(const arguments *args, error *err) {
    static const char *const needing[] = {"--from",  "--as",  "--world", "--size",
                                          "--order", "--nth", "--exact"};
    static const char *const excluding[] = {"--inverse", "--bounds"};
    const bool converts = option_given(args, "--to");
    for (size_t i = 0; !converts && i < COUNT_OF(needing); i++) {
        if (option_given(args, needing[i])) {
            return fail(err, "%s needs --to, and the convention to convert to", needing[i]);
        }
    }
    for (size_t i = 0; converts && i < COUNT_OF(excluding); i++) {
        if (option_given(args, excluding[i])) {
            return fail(err, "%s cannot be used with --to", excluding[i]);
        }
    }
    return true;
}

static const frusta_system *source_system(const arguments *args, error *err) {
    const frusta_system *found = NULL;
    const char *option = option_text(args, "--from");
    for (size_t i = 0; i <= args->word_count; i++) {
        const char *name = i < args->word_count ? convention_in_word(args->words[i]) : option;
        const frusta_system *system = name ? system_from_word(name, err) : found;
        if (name && !system) {
            return NULL;
        }
        if (found && system != found) {
            fail(err, "the camera must be in one convention, not %s and %s", found->name,
                 system->name);
            return NULL;
        }
        found = system;
    }
    return found ? found : frusta_system_at(0);
}

static bool names_a_file(const char *word) {
    for (const char *const *kind = TRANSFORM_KINDS; *kind; kind++) {
        if (strcasecmp(word, *kind) == 0) {
            return false;
        }
    }
    return strcmp(word, "-") == 0 || strpbrk(word, "./") || path_exists(word);
}

/* With --as, or if it starts with a bare matrix, a product is taken as one matrix. */
static bool read_stepped_camera(const char *const *words, size_t count, camera_terms *terms,
                                matrix_role *role, camera *out, error *err) {
    frusta_transform storage[FRUSTA_MAX_STEPS];
    frusta_transforms steps;
    if (!transforms_from_words_under(&(transform_defaults){.system = terms->system}, words, count,
                                     storage, FRUSTA_MAX_STEPS, &steps, err)) {
        return false;
    }
    const frusta_transform_kind first = steps.steps[0].kind;
    if (frusta_kind_is_projection(first) || frusta_kind_is_view(first)) {
        return *role == ROLE_UNKNOWN ? camera_from_steps(terms->system, &steps, out, err)
                                     : fail(err, "--as is for a bare matrix; %s says what it is",
                                            TRANSFORM_KINDS[first]);
    }
    if (first != FRUSTA_MATRIX && *role == ROLE_UNKNOWN) {
        return fail(err, "say what this product is, with --as view or --as pose");
    }
    frusta_bounded_mat4 product;
    const frusta_status status = frusta_chain_bounds(&steps, 1, NULL, &product);
    return (status == FRUSTA_OK || fail(err, "%s", frusta_status_text(status))) &&
           frame_from_words(terms->system, NULL, 0, &terms->projection, &terms->pose, err) &&
           camera_from_matrix(terms, &product.nominal, role, out, err);
}

/* A 3x3 is the K of a pinhole, whose other keys follow the file's name. */
static bool read_intrinsics(const arguments *args, const frusta_mat4 *K, camera_terms *terms,
                            matrix_role *role, camera *out, error *err) {
    text numbers = {0}, size = {0};
    for (int i = 0; i < 9; i++) {
        char buffer[32];
        text_add(&numbers, "%s%s",
                 i ? "," : "K=", format_double(entry_of(K, i / 3, i % 3), buffer));
    }
    const char **words = allocate(args->word_count + 2, sizeof *words);
    size_t count = args->word_count;
    memcpy(words, args->words, count * sizeof *words);
    words[0] = "pinhole";
    words[count++] = numbers.data;
    if (option_given(args, "--size")) {
        text_add(&size, "size=%s", option_text(args, "--size"));
        words[count++] = size.data;
    }
    const bool ok = read_stepped_camera(words, count, terms, role, out, err);
    free(words);
    free(numbers.data);
    free(size.data);
    return ok || fail_within(err, "a 3x3 is taken as intrinsics");
}

static bool read_file_camera(const arguments *args, camera_terms *terms, matrix_role *role,
                             camera *out, text *reading, error *err) {
    printed_matrix printed;
    if (!read_camera_matrix_argument(args, args->words[0], &printed, err)) {
        return false;
    }
    read_as_system_prints(terms->system, &printed);
    add_how_read(reading, &printed);
    const frusta_mat4 *matrix = &printed.matrix.nominal;
    if (shape_of_printed(&printed) == FRUSTA_3X3) {
        return read_intrinsics(args, matrix, terms, role, out, err) ||
               fail_in_matrix_file(args->words[0], err);
    }
    return frame_from_words(terms->system, args->words + 1, args->word_count - 1,
                            &terms->projection, &terms->pose, err) &&
           (camera_from_matrix(terms, matrix, role, out, err) ||
            fail_in_matrix_file(args->words[0], err));
}

/* `reading` gets the lines that say how the camera was read. */
static bool read_camera(const arguments *args, camera *out, text *reading, error *err) {
    camera_terms terms = {.system = source_system(args, err)};
    int choice = ROLE_UNKNOWN;
    if (!terms.system || !option_choice(args, "--as", matrix_role_names, &choice, err)) {
        return false;
    }
    matrix_role role = (matrix_role)choice;
    if (args->word_count > 0 && names_a_file(args->words[0])
            ? !read_file_camera(args, &terms, &role, out, reading, err)
            : !read_stepped_camera(args->words, args->word_count, &terms, &role, out, err)) {
        return false;
    }
    if (choice == ROLE_UNKNOWN && role != ROLE_UNKNOWN) {
        text_add(reading, "Taken as a %s matrix%s.\n", matrix_role_names[role],
                 role == ROLE_VIEW
                     ? ", from the world to the camera; for the inverse, give --as pose"
                     : "");
    }
    return read_size_option(args, out->size, err);
}

/* "vulkan,reversed=true". The words point into `list`. */
static bool read_target(char *list, const char **words, size_t *count, camera_terms *out,
                        error *err) {
    char *rest = NULL;
    const char *name = strtok_r(list, ",", &rest);
    out->system = system_from_word(name ? name : "", err);
    for (const char *word = NULL; out->system && (word = strtok_r(NULL, ", ", &rest));) {
        if (*count == MOST_TARGET_WORDS || convention_in_word(word)) {
            return fail(err, "give one convention, and each key once");
        }
        words[(*count)++] = word;
    }
    return out->system &&
           frame_from_words(out->system, words, *count, &out->projection, &out->pose, err);
}

static bool convert_and_print(const arguments *args, const camera_terms *to, conversion *made,
                              text *out, error *err) {
    camera given = {0};
    if (!read_camera(args, &given, out, err)) {
        return false;
    }
    const char *world = option_text(args, "--world");
    made->from = given.terms.system;
    made->world = usual_world_change(&given.terms, to);
    if (world && !world_change_from_word(world, &given.terms, to, &made->world, err)) {
        return fail_within(err, "--world");
    }
    made->result = camera_converted(&given, to, &made->world);
    if (option_given(args, "--json")) {
        return print_tidy_json(conversion_to_json(made), err);
    }
    conversion_to_text(made, add_matrix_rows, out);
    print_plain(stdout, out->data);
    return true;
}

bool print_conversion(const arguments *args, error *err) {
    char *list = copy_string(option_text(args, "--to"));
    const char *words[MOST_TARGET_WORDS];
    camera_terms to = {0};
    conversion made = {.overrides = words};
    text out = {0};
    const bool ok =
        (read_target(list, words, &made.override_count, &to, err) || fail_within(err, "--to")) &&
        convert_and_print(args, &to, &made, &out, err);
    free(out.data);
    free(list);
    return ok;
}
