#include "cli/command.h"
#include "cli/driver_options.h"
#include "formats/scene/scene.h"
#include "suite/suite.h"
#include "suite/trace.h"

static bool read_options(const arguments *args, trace_options *out, error *err) {
    frusta_model precision_model;
    long long draw = 0, vertex = 0;
    if (!precision_option_read(args, &precision_model, err) ||
        !option_integer(args, "--draw", 0, FRUSTA_MAX_DRAWS, &draw, err) ||
        !option_integer(args, "--vertex", 0, FRUSTA_MAX_VERTICES, &vertex, err)) {
        return false;
    }
    *out = (trace_options){.precision_model = precision_model,
                           .one_draw = option_given(args, "--draw"),
                           .one_vertex = option_given(args, "--vertex"),
                           .draw = (size_t)draw,
                           .vertex = (size_t)vertex};
    return args->word_count == 1 ||
           fail(err, "expected one scene, as in: frusta project scene.json");
}

static int run(const arguments *args, error *err) {
    trace_options options;
    scene_file file;
    if (!read_options(args, &options, err) || !scene_read(args->words[0], &file, err)) {
        return STATUS_BAD_INPUT;
    }
    const bool ok = option_given(args, "--json")
                        ? write_trace_json(stdout, &file.scene, &options, err)
                        : write_trace_text(stdout, &file.scene, &options, err);
    scene_free(&file);
    if (!ok) {
        fail_within(err, "%s", args->words[0]);
    }
    return ok ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const command cmd_project = {
    .name = "project",
    .usage = "SCENE.json [OPTION]...",
    .summary = "Print every vertex of a scene at every stage",
    .description = "The stages are object, world, eye, clip, NDC and window coordinates. Beside "
                   "each is how far a correct implementation may be from it.",
    .example = "frusta project teapot/near_1_far_5 --vertex 0",
    .options = (const option[]){{"--draw", "N", "only this draw, counted from 0"},
                                {"--vertex", "N", "only this vertex, counted from 0"},
                                OPTION_PRECISION,
                                {"--json", NULL, "print JSON, with every digit"},
                                {0}},
    .run = run,
};
