#include "cli/question.h"

static int run(const arguments *args, error *err) {
    return option_given(args, "--distance") != option_given(args, "--ray-length")
               ? run_question(args, FRUSTA_ASK_DEPTH, err)
               : BAD_INPUT(err, "give either --distance or --ray-length; to check a depth buffer, "
                                "see `frusta check depth`");
}

const command cmd_depth = {
    .name = "depth",
    .usage = "CAMERA --distance D [OPTION]...",
    .summary = "Turn a distance into a depth buffer's value",
    .description =
        "The depth is from 0 to 1. `frusta distance` goes the other way.\n\n" CAMERA_HELP,
    .example = "frusta depth perspective fovy=50 aspect=16/9 near=0.1 far=100 --distance 12.5",
    .options = (const option[]){DISTANCE_OPTIONS,
                                OPTION_PIXEL(", for --ray-length or an oblique near plane"),
                                ANSWER_OPTIONS("the depth"),
                                PIXEL_OPTIONS,
                                CAMERA_OPTIONS,
                                {0}},
    .run = run,
};
