#include "base/memory.h"
#include "cli/options/scene_options.h"
#include "cli/question.h"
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
    static const char *const for_points[] = {"--answer", "--viewport", "--origin", "--pixel-center",
                                             "--order",  "--nth",      "--exact"};
    for (size_t i = 0; i < COUNT_OF(for_points); i++) {
        if (option_given(args, for_points[i])) {
            return fail(err, "%s needs a point, as in --point 1,2,-5", for_points[i]);
        }
    }
    return args->word_count == 1 ||
           fail(err,
                "expected one scene, as in: frusta project scene.json; or a camera and --point");
}

static int trace_scene(const arguments *args, error *err) {
    trace_options options;
    scene_file file;
    if (!read_options(args, &options, err) ||
        !scene_from_arguments(args, args->words[0], &file, err)) {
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

static int run(const arguments *args, error *err) {
    if (!option_given(args, "--point")) {
        return trace_scene(args, err);
    }
    return option_given(args, "--vertex") ? BAD_INPUT(err, "give --point or --vertex, not both")
                                          : run_question(args, FRUSTA_ASK_PROJECT, err);
}

const command cmd_project = {
    .name = "project",
    .usage = "CAMERA --point X,Y,Z [OPTION]... | SCENE [OPTION]...",
    .summary = "Give a point's pixel and depth, or every vertex of a scene at every stage",
    .description =
        "The stages are object, world, eye, clip, NDC and window coordinates. Beside "
        "each number is how\nfar a correct implementation may be from it.\n\n" CAMERA_HELP,
    .example = "frusta project perspective fovy=50 aspect=16/9 near=0.1 far=100 --size 1280x720 "
               "--point 1,2,-7\n"
               "frusta project teapot/near_1_far_5 --vertex 0",
    .options = (const option[]){{"--point", "X,Y,Z", "the point to project"},
                                {"--vertex", "N", "of a scene: only this vertex, counted from 0"},
                                ANSWER_OPTIONS("x and y, and perhaps the depth"),
                                PIXEL_OPTIONS,
                                CAMERA_OPTIONS,
                                {0}},
    .run = run,
};
