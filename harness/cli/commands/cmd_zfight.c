#include "cli/options/scene_options.h"
#include "cli/options/zfight_invocation.h"
#include "report/print.h"
#include "suite/suite.h"
#include "tools/zfight/answer.h"
#include "tools/zfight/measure.h"
#include "tools/zfight/plot.h"
#include "tools/zfight/saved_figures.h"

#include <string.h>

static bool refuse_options(const arguments *args, const char *const *names, const char *why,
                           error *err) {
    for (; *names; names++) {
        if (option_given(args, *names)) {
            return fail(err, "%s %s", *names, why);
        }
    }
    return true;
}

static int report_measurement(invocation *run, const question *asked, const measurement *measured) {
    fputs(run->as_json ? "" : "\n", stdout);
    zfight_report_driver(run, &asked->setup.model);
    json_object_set_new(run->report, "measured", measurement_to_json(measured));
    add_measured_figures(run->figures, measured);
    if (!run->as_json) {
        print_measurement(stdout, measured);
    }
    return exit_status_of(measured->failed > 0, measured->judged > 0);
}

static int run_question(invocation *run, error *err) {
    static const char *const for_scenes[] = {"--output",    "--sweep",     "--frames",
                                             "--max-share", "--no-driver", NULL};
    const arguments *args = run->args;
    const bool measuring = option_given(args, "--measure");
    question asked;
    if (!question_from_words(args->words, args->word_count, run->options.target,
                             run->options.precision, &asked, err) ||
        !refuse_options(args, for_scenes, "needs a scene file", err) ||
        !scene_options_read(args, &(scene_options){0}, err) ||
        !driver_options_need_measure(args, err)) {
        return STATUS_BAD_INPUT;
    }
    if (!measuring && option_given(args, "--target")) {
        return BAD_INPUT(err, "--target needs --measure");
    }
    if (measuring && !driver_options_choose(&run->options, &run->driver, &run->found, err)) {
        return STATUS_NOTHING_CHECKED;
    }
    measurement measured;
    const draw_result result =
        measuring ? measure_pairs(&run->driver, &asked, &measured, err) : DRAWN;
    if (option_given(args, "--plot") &&
        !zfight_save_plot(args, zfight_plot(&asked.setup, asked.at, asked.gap), err)) {
        return STATUS_BAD_INPUT;
    }
    const answer found = answer_question(&asked);
    run->report = answer_to_json(&found);
    add_figure(run->figures, found.prediction.safe_gap, "safe_gap at=%g", asked.at);
    if (!run->as_json) {
        print_answer(stdout, &found);
    }
    const int status = result != DRAWN ? zfight_status_of_undrawn(result)
                       : measuring     ? report_measurement(run, &asked, &measured)
                                       : STATUS_PASSED;
    return found.unsafe ? STATUS_FAILED : status;
}

/* A run that is worse than the saved figures does not replace them. */
static int compare_and_save_figures(const invocation *run, int status, error *err) {
    if (run->saved) {
        json_t *comparison = compare_figures(run->saved, run->figures, run->margin);
        json_object_set_new(run->report, "baseline", comparison);
        if (json_integer_value(json_object_get(comparison, "compared")) == 0) {
            return BAD_INPUT(err,
                             "%s: shares no figure with this run: repeat the command that saved it",
                             option_text(run->args, "--baseline"));
        }
        if (!run->as_json) {
            print_figure_comparison(stdout, comparison);
        }
        if (json_array_size(json_object_get(comparison, "worse")) > 0) {
            return STATUS_FAILED;
        }
    }
    const char *path = option_text(run->args, "--save-baseline");
    return !path || saved_figures_write(path, run->figures, zfight_renderer(run), err)
               ? status
               : STATUS_BAD_INPUT;
}

static bool names_a_scene(const arguments *args) {
    return args->word_count == 1 && (!strchr(args->words[0], '=') || names_a_file(args->words[0]));
}

static int run_zfight(const arguments *args, error *err) {
    invocation run = {.args = args, .as_json = option_given(args, "--json"), .margin = 10};
    const char *saved_path = option_text(args, "--baseline");
    if (!driver_options_read(args, &run.options, err) ||
        !zfight_read_percentage(args, "--margin", &run.margin, err)) {
        return STATUS_BAD_INPUT;
    }
    if (!saved_path && option_given(args, "--margin")) {
        return BAD_INPUT(err, "--margin needs --baseline");
    }
    run.saved = saved_path ? saved_figures_read(saved_path, err) : NULL;
    if (saved_path && !run.saved) {
        return STATUS_BAD_INPUT;
    }
    run.figures = json_object();
    int status = names_a_scene(args) ? zfight_run_scene(&run, err) : run_question(&run, err);
    const bool measured = !option_given(args, "--measure") || json_object_get(run.report, "driver");
    if (run.report && measured && !run.driver_broke) {
        status = compare_and_save_figures(&run, status, err);
    }
    if (run.report && run.as_json && !print_json(json_incref(run.report), err)) {
        status = STATUS_BAD_INPUT;
    }
    json_decref(run.report);
    json_decref(run.figures);
    json_decref(run.saved);
    run_record_free(&run.found);
    return status;
}

static const option options[] = {
    {"--json", NULL, "print JSON"},
    {"--plot", "FILE.svg", "draw resolution against distance"},
    {"--measure", NULL, "also draw pairs of surfaces on the driver; with a scene, insist on one"},
    {"--output|-o", "FILE.png", "a scene's picture (default: frusta-zfight.png)"},
    {"--sweep", "X,Y,Z", "move a scene's camera by this much; repeat it for a path"},
    {"--frames", "N", "positions along the path (default: 8 for each leg, and the start)"},
    {"--max-share", "PERCENT", "fail if more of a scene's drawn pixels are contested"},
    {"--no-driver", NULL, "only predict a scene"},
    {"--save-baseline", "FILE", "save this run's figures"},
    {"--baseline", "FILE", "fail if a figure is worse than the saved one"},
    {"--margin", "PERCENT", "by more than this much of it (default: 10)"},
    SCENE_OPTIONS,
    DRIVER_AND_TARGET_OPTIONS,
    OPTION_TIMEOUT,
    {0},
};

const command cmd_zfight = {
    .name = "zfight",
    .usage = "near=N far=F at=DISTANCE [KEY=VALUE]... | SCENE.json | MODEL.glb [-- ADAPTER...]",
    .summary = "Predict and measure z-fighting, for a camera, a scene or a model",
    .description =
        "For a camera: the distance between stored depths, the smallest gap between two surfaces\n"
        "whose order is guaranteed, and the remedies. With gap=G, exits 1 if G is not safe.\n"
        "For a scene: the faces that lie on each other, within one draw too; whether they flicker\n"
        "or tie; the pixels that they contest; and how the driver settled those.\n"
        "For a glTF model: the same on every side, with close-ups. Exits 1 if any faces flicker.\n"
        "\n"
        "Keys, with their defaults:\n"
        "  gap=G                   the distance between the surfaces, along the view axis\n"
        "  tilt=0                  their angle from facing the camera: 60, 60deg or 1.05rad\n"
        "  origin=0                the camera's distance from the world origin\n"
        "  projection=perspective  with fovy=60; or projection=ortho, with height=100\n"
        "  depth=minus_one_to_one  or zero_to_one; also reversed=true, far=inf, hand, flip_y\n"
        "  log=false               logarithmic depth\n"
        "  offset=0,0              polygon offset of the nearer surface: factor, units\n"
        "  size=1920x1080          the image; surface=64 is the surfaces' side, in pixels\n"
        "  subpixel_bits=8         GL_SUBPIXEL_BITS",
    .example = "frusta zfight near=0.1 far=10000 at=100 gap=0.01 --depth d24",
    .options = options,
    .adapter = ADAPTER_OR_WORDS,
    .run = run_zfight,
};
