#include "cli/question.h"

static int run(const arguments *args, error *err) {
    return option_given(args, "--depth") ? run_question(args, FRUSTA_ASK_DISTANCE, err)
                                         : BAD_INPUT(err, "give a depth, as in --depth 0.98");
}

const command cmd_distance = {
    .name = "distance",
    .usage = "CAMERA --depth D [OPTION]...",
    .summary = "Turn a depth buffer's value into a distance",
    .description =
        "The distance is measured along the camera's axis. `frusta depth` goes the other "
        "way.\n\n" CAMERA_HELP,
    .example = "frusta distance perspective fovy=50 aspect=16/9 near=0.1 far=100 --depth 0.98",
    .options = (const option[]){OPTION_GIVEN_DEPTH,
                                {"--along-ray", NULL, "give the length of the pixel's ray instead"},
                                OPTION_PIXEL(", for --along-ray or an oblique near plane"),
                                ANSWER_OPTIONS("the distance"),
                                PIXEL_OPTIONS,
                                CAMERA_OPTIONS,
                                {0}},
    .run = run,
};
