#include "base/memory.h"
#include "cli/options/matrix_options.h"
#include "formats/matrix/system_name.h"
#include "tools/library/matrix_check.h"

#include <frusta/chain.h>

#include <stdlib.h>
#include <strings.h>

typedef struct request {
    const arguments *args;
    char size_key[80];   /* from --size; empty without it */
    bool without_planes; /* the words have no near and far, which a K does not need */
    printed_matrix printed;
    frusta_model precision_model;
} request;

typedef struct statement {
    frusta_transform storage[FRUSTA_MAX_STEPS];
    frusta_transforms steps;
} statement;

/* Reads the transforms. `system` is NULL, or takes the place of any convention that they name. */
static bool read_statement(const request *r, const frusta_system *system, statement *out,
                           error *err) {
    static const char key[] = "convention=";
    char convention[64];
    snprintf(convention, sizeof convention, "%s%s", key, system ? system->name : "");
    const char *const added[] = {r->size_key[0] ? r->size_key : NULL, system ? convention : NULL,
                                 r->without_planes ? "near=1" : NULL,
                                 r->without_planes ? "far=inf" : NULL};
    const arguments *args = r->args;
    const char **words = (const char **)allocate(args->word_count + COUNT_OF(added), sizeof *words);
    size_t count = 0;
    words[count++] = args->words[1];
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        words[count] = added[i];
        count += added[i] != NULL;
    }
    for (size_t i = 2; i < args->word_count; i++) {
        words[count] = args->words[i];
        count += !system || strncasecmp(args->words[i], key, sizeof key - 1) != 0;
    }
    const bool ok =
        transforms_from_words(words, count, out->storage, FRUSTA_MAX_STEPS, &out->steps, err);
    free((void *)words);
    return ok;
}

static bool read_request(request *r, statement *stated, error *err) {
    double size[2] = {0};
    if (!precision_option_read(r->args, &r->precision_model, err) ||
        !read_size_option(r->args, size, err)) {
        return false;
    }
    if (size[0] > 0) {
        snprintf(r->size_key, sizeof r->size_key, "size=%.17g,%.17g", size[0], size[1]);
    }
    error as_given = {0}, ignored = {0};
    r->without_planes = !read_statement(r, NULL, stated, &as_given);
    const bool readable = !r->without_planes || read_statement(r, NULL, stated, &ignored);
    if (readable && !read_camera_matrix_argument(r->args, r->args->words[0], &r->printed, err)) {
        return false;
    }
    if (!readable ||
        (r->without_planes && shape_for_steps(&stated->steps, &r->printed) == FRUSTA_4X4)) {
        *err = as_given;
        return false;
    }
    return true;
}

/* A convention also gives meaning to words and to the order of the text, which the library's own
 * diagnosis cannot know. So each is tried on the command as it was typed. */
static uint64_t systems_that_pass(const request *r) {
    uint64_t systems = 0;
    for (size_t i = 0; i < MOST_SYSTEMS && frusta_system_at(i); i++) {
        printed_matrix printed = r->printed;
        statement stated;
        error ignored = {0};
        read_as_system_prints(frusta_system_at(i), &printed);
        if (read_statement(r, frusta_system_at(i), &stated, &ignored) &&
            matrix_passes(&stated.steps, &printed, &r->precision_model)) {
            systems |= (uint64_t)1 << i;
        }
    }
    return systems;
}

static int run(const arguments *args, error *err) {
    if (args->word_count < 2) {
        return BAD_INPUT(
            err, "give a file (or - for standard input), then the transform that it should hold");
    }
    request r = {.args = args};
    statement stated;
    if (!read_request(&r, &stated, err)) {
        return STATUS_BAD_INPUT;
    }
    printed_matrix printed = r.printed;
    read_as_system_prints(system_in_words(args->words, args->word_count), &printed);
    matrix_check check;
    if (!matrix_check_run(&stated.steps, &printed, &r.precision_model, &check, err)) {
        fail_in_matrix_file(args->words[0], err);
        return STATUS_BAD_INPUT;
    }
    if (check.diagnosis.wrong) {
        check.diagnosis.systems = systems_that_pass(&r);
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
        "flat list of 16 is column-major. The bounds widen to the digits printed.\n"
        "A camera may also be a 3x3 K, or a 3x4 [R | t] or K [R | t].\n\n" TRANSFORM_HELP,
    .example = "frusta check matrix log.txt perspective fovy=1rad aspect=1.5 near=0.1 far=100",
    .options =
        (const option[]){
            MATRIX_TEXT_OPTIONS,
            {"--size", "WxH", "the image's size, if the projection does not give it"},
            OPTION_PRECISION,
            {"--json", NULL, "print the result as JSON"},
            {0},
        },
    .run = run,
};
