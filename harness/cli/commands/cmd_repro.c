#include "cli/options/selection.h"
#include "report/print.h"
#include "tools/repro/repro.h"

#include <string.h>

static void print_outcome(const repro_request *request) {
    text words = {0};
    text_add(&words, "Wrote %s: %s, which %s on %s.\n  cc ", request->file, request->check->name,
             request->status == CHECK_PASS   ? "passes"
             : request->status == CHECK_SKIP ? "is skipped"
                                             : "fails",
             request->driver->renderer);
    text_add_shell_word(&words, request->file);
    text_add(&words, " -lEGL -lOpenGL -lm && ./a.out\n");
    print_and_free(stdout, &words);
}

static int try_and_write(const repro_search *search, const char *file, error *err) {
    run_record driver = {0};
    repro_request request;
    const run_result result = repro_find(search, &driver, &request, err);
    int status = result == RUN_NO_DRIVER ? STATUS_NOTHING_CHECKED : STATUS_BAD_INPUT;
    request.file = file;
    if (result == RUN_ENDED && repro_write(&request, search->scene, err)) {
        status = STATUS_PASSED;
        if (strcmp(file, "-") != 0) {
            print_outcome(&request);
        }
    }
    run_record_free(&driver);
    return status;
}

static int reproduce(const plan *chosen, const driver_options *options, const char *file,
                     error *err) {
    const subject *of = chosen->checks[0].subject;
    const subject *last = chosen->checks[chosen->check_count - 1].subject;
    if (last != of) {
        return BAD_INPUT(err, "that is more than one case, from %s to %s: name one", of->name,
                         last->name);
    }
    scene_file storage = {0};
    const repro_search search = {.chosen = chosen,
                                 .scene = of->entry ? subject_scene(of, &storage, err) : NULL,
                                 .backend = &options->backend,
                                 .precision = options->precision,
                                 .timeout = options->timeout};
    const int status =
        !of->entry || search.scene ? try_and_write(&search, file, err) : STATUS_BAD_INPUT;
    scene_free(&storage);
    return status;
}

static int run(const arguments *args, error *err) {
    const char *file = option_text(args, "--output");
    const char *extension = file ? strrchr(file, '.') : NULL;
    driver_options options;
    plan_request request;
    if (args->word_count != 1 || !file) {
        return BAD_INPUT(
            err, "repro takes one check or scene, and a file: frusta repro CHECK -o FILE.c");
    }
    /* Or a slip could write over the scene. */
    if (strcmp(file, "-") != 0 && !(extension && strcmp(extension, ".c") == 0)) {
        return BAD_INPUT(err, "--output: the name of a C file ends in .c, unlike \"%s\"", file);
    }
    if (!selection_read(args, &options, &request, err)) {
        return STATUS_BAD_INPUT;
    }
    if (!is_gl_path(options.path)) {
        return BAD_INPUT(err, "repro writes OpenGL programs only; for another renderer, `frusta "
                              "golden export` gives the scene and its bounds");
    }
    plan chosen;
    int status = selection_plan(&request, &chosen, err);
    if (status == STATUS_PASSED) {
        status = reproduce(&chosen, &options, file, err);
    }
    plan_free(&chosen);
    return status;
}

const command cmd_repro = {
    .name = "repro",
    .usage = "CHECK | SCENE.json | SCENE.glb -o FILE.c",
    .summary = "Write a failing check as a self-contained C program",
    .description =
        "The program draws, reads back, prints expected and observed, and exits 1 on the fault.\n"
        "Build it with `cc FILE.c -lEGL -lOpenGL -lm`. Given a case or a scene, repro takes\n"
        "the first path and target in which it fails on the driver.",
    .example = "frusta repro minimal.point_past_scissor_core_d24 -o scissor.c",
    .options =
        (const option[]){{"--output|-o", "FILE.c", "where to write it; - is standard output"},
                         DRIVER_AND_TARGET_OPTIONS,
                         OPTION_TIMEOUT,
                         SCENE_OPTIONS,
                         {0}},
    .run = run,
};
