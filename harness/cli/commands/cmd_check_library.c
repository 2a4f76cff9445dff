#include "base/memory.h"
#include "cli/options/matrix_options.h"
#include "os/paths.h"
#include "tools/library/library.h"

#include <stdlib.h>
#include <string.h>

static bool open_golden_vectors(vector_set *vectors, error *err) {
    char *directory = data_directory(err);
    bool ok = directory && vectors_open(directory, vectors, err);
    for (size_t group = 0; ok && group < vectors->group_count; group++) {
        ok = vector_group_golden_check(vectors, group, err);
    }
    free(directory);
    return ok;
}

static int print_report(const arguments *args, const library_report *report, error *err) {
    if (!option_given(args, "--json")) {
        text out = {0};
        library_report_to_text(report, &out);
        print_and_free(stdout, &out);
    } else if (!print_tidy_json(library_report_to_json(report), err)) {
        return STATUS_BAD_INPUT;
    }
    const library_verdict verdict = library_report_verdict(report);
    return exit_status_of(verdict > LIBRARY_PASS, verdict == LIBRARY_PASS);
}

static int run(const arguments *args, error *err) {
    library_options options = {.timeout = 10};
    if (!precision_option_read(args, &options.precision_model, err) ||
        !option_number(args, "--timeout", &options.timeout, err)) {
        return STATUS_BAD_INPUT;
    }
    if (args->word_count == 0 || !(options.timeout > 0)) {
        return BAD_INPUT(err, args->word_count ? "--timeout must be positive"
                                               : "give the adapter's command after --");
    }
    const char **words = allocate(args->word_count + 1, sizeof *words);
    options.command = memcpy(words, args->words, args->word_count * sizeof *words);
    vector_set vectors = {0};
    library_report report = {0};
    const int status =
        open_golden_vectors(&vectors, err) && check_library(&vectors, &options, &report, err)
            ? print_report(args, &report, err)
            : STATUS_BAD_INPUT;
    library_report_free(&report);
    vectors_close(&vectors);
    free(words);
    return status;
}

const command cmd_check_library = {
    .name = "check library",
    .usage = "-- COMMAND...",
    .summary = "Run the matrix vectors through a maths library",
    .description =
        "COMMAND is an adapter: a small program that speaks lines of JSON. It first writes\n"
        "  {\"format\": 1, \"library\": \"mine\", \"functions\": [{\"name\": \"f\", \"computes\": "
        "\"frustum\"}]}\n"
        "then answers each {\"function\": \"f\", \"arguments\": [...]} with {\"result\": [...]}.\n"
        "docs/libraries.md has the protocol, and examples/adapters has five adapters.",
    .example = "frusta check library -- node examples/adapters/gl-matrix.js",
    .options =
        (const option[]){
            OPTION_PRECISION,
            {"--timeout", "SECONDS", "how long to wait for each answer (default: 10)"},
            {"--json", NULL, "print the report as JSON, with every failure"},
            {0},
        },
    .run = run,
};
