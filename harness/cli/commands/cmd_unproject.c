#include "cli/question.h"

static int run(const arguments *args, error *err) {
    const bool by_depth = option_given(args, "--depth");
    const int distances = option_given(args, "--distance") + option_given(args, "--ray-length");
    if (by_depth + distances > 1) {
        return BAD_INPUT(err, "give only one of --depth, --distance and --ray-length");
    }
    return run_question(args,
                        by_depth    ? FRUSTA_ASK_UNPROJECT
                        : distances ? FRUSTA_ASK_POINT_AT
                                    : FRUSTA_ASK_RAY,
                        err);
}

const command cmd_unproject = {
    .name = "unproject",
    .usage = "CAMERA --pixel X,Y [OPTION]...",
    .summary = "Give the point at a pixel and a depth or distance, or the pixel's ray",
    .description = "Without a depth or a distance it gives the ray. Beside each number is how far "
                   "a correct\nimplementation may be from it.\n\n" CAMERA_HELP,
    .example = "frusta unproject perspective fovy=50 aspect=16/9 near=0.1 far=100 --size 1280x720 "
               "--pixel 412.5,300.5 --depth 0.98",
    .options = (const option[]){OPTION_PIXEL(""),
                                OPTION_GIVEN_DEPTH,
                                DISTANCE_OPTIONS,
                                ANSWER_OPTIONS("a point, or a ray's [origin and] direction"),
                                PIXEL_OPTIONS,
                                CAMERA_OPTIONS,
                                {0}},
    .run = run,
};
