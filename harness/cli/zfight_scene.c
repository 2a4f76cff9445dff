/* `frusta zfight` on a scene or a model. */
#include "base/json.h"
#include "cli/options/scene_options.h"
#include "cli/options/zfight_invocation.h"
#include "formats/number.h"
#include "os/machine.h"
#include "tools/zfight/close_ups.h"
#include "tools/zfight/contests.h"
#include "tools/zfight/overlaps_output.h"
#include "tools/zfight/plot.h"
#include "tools/zfight/saved_figures.h"

#include <strings.h>

enum {
    MAX_WAYPOINTS = 64,
    MAX_FRAMES = 1000,
    DEFAULT_FRAMES = 9,
    MOST_CONTESTED_FRAGMENTS = 2000000
};

typedef struct scene_job {
    sweep_plan plan;
    overlap_list overlaps;
    double max_share;
    bool is_model; /* a glTF file, which is judged as a whole and not only by one image */
} scene_job;

static bool read_sweep(const arguments *args, double waypoints[MAX_WAYPOINTS][3], sweep_plan *plan,
                       error *err) {
    plan->waypoints = (const double(*)[3])waypoints;
    for (const char *word; (word = option_nth(args, "--sweep", plan->waypoint_count));) {
        if (plan->waypoint_count == MAX_WAYPOINTS) {
            return fail(err, "--sweep may be given at most %d times", MAX_WAYPOINTS);
        }
        if (!parse_number_list(word, 3, waypoints[plan->waypoint_count++], err)) {
            return fail_within(err, "--sweep");
        }
    }
    if (plan->waypoint_count == 0 && option_given(args, "--frames")) {
        return fail(err, "--frames needs --sweep");
    }
    long long frames = 1 + (DEFAULT_FRAMES - 1) * (long long)plan->waypoint_count;
    const bool good = option_integer(args, "--frames", 2, MAX_FRAMES, &frames, err);
    plan->frame_count = (size_t)frames;
    return good;
}

static size_t count_primitives(const frusta_scene *scene) {
    size_t count = 0;
    for (size_t i = 0; i < scene->draw_count; i++) {
        count += frusta_draw_primitive_count(&scene->draws[i]);
    }
    return count;
}

static void print_findings(const scene_job *job, const contest_sweep *found, const char *picture) {
    if (job->is_model) {
        print_search(stdout, &job->overlaps);
        print_overlaps(stdout, &job->overlaps);
        puts("\nIn the camera's image, which shows only one side:");
    }
    print_contests(stdout, found, job->plan.scene);
    if (!job->is_model) {
        print_overlaps(stdout, &job->overlaps);
    }
    print_picture_legend(stdout, found, picture);
    if (job->is_model) {
        print_close_up_legend(stdout, &job->overlaps);
    }
}

/* Prints the reason too. A model must not flicker, unless the user has set another limit. */
static bool is_over_limit(const invocation *run, const scene_job *job, const contest_sweep *found) {
    const bool has_limit = option_given(run->args, "--max-share") || run->saved ||
                           option_given(run->args, "--save-baseline");
    const bool pixels = 100 * found->most_contested > job->max_share;
    const char *camera = option_text_or(run->args, "--camera", "frame");
    const bool surface = job->is_model && strcasecmp(camera, "frame") == 0 &&
                         100 * overlap_share(&job->overlaps) > job->max_share;
    const bool flickers =
        job->is_model && !has_limit && count_overlaps(&job->overlaps, EXPECT_FLICKER) > 0;
    if (!run->as_json && (pixels || surface)) {
        printf("FAIL: more than %g%% of the %s contested.\n", job->max_share,
               pixels ? "drawn pixels are" : "model's surface is");
    } else if (!run->as_json && flickers) {
        puts("FAIL: faces of the model fight.");
    }
    return pixels || surface || flickers;
}

static int report_contests(invocation *run, scene_job *job, contest_sweep *found, error *err) {
    const char *picture = option_text_or(run->args, "--output", "frusta-zfight.png");
    correct_ties(found, &job->overlaps);
    if (job->is_model) {
        add_close_ups(&found->picture, &job->overlaps);
        add_figure(run->figures, overlap_share(&job->overlaps), "overlap_share");
    }
    if (!bitmap_write_png(picture, &found->picture, BITMAP_QUICK, err)) {
        return STATUS_BAD_INPUT;
    }
    run->report = contests_to_json(found, &job->overlaps);
    json_object_set_new(run->report, "overlaps", overlaps_to_json(&job->overlaps));
    json_object_set_new(run->report, "picture", json_from_text(picture));
    add_contest_figures(run->figures, found);
    if (found->observed) {
        zfight_report_driver(run, &found->precision_model);
    }
    if (!run->as_json) {
        print_findings(job, found, picture);
    }
    if (is_over_limit(run, job, found) || found->any_illegal) {
        return STATUS_FAILED;
    }
    const bool alone = count_primitives(job->plan.scene) == 1;
    if (alone && found->any_drawn && !run->driver_broke) {
        fail(err, "the scene has one primitive, so nothing can be contested");
    }
    const bool guarding = option_given(run->args, "--max-share") || run->saved;
    const bool checked = job->is_model ? is_well_searched(&job->overlaps) : found->any_drawn;
    if (job->is_model && !checked && !run->driver_broke) {
        fail(err, "%s: %s", run->args->words[0],
             job->overlaps.tree.faces.count > 0 ? "too much of the model could not be searched"
                                                : "the model has no triangles to search");
    }
    return !checked || (alone && guarding) ? STATUS_NOTHING_CHECKED : STATUS_PASSED;
}

/* Unless a driver was asked for, one that is missing or unable leaves the prediction. So does one
 * that breaks, but that fails the command. */
static int sweep_on_driver(invocation *run, scene_job *job, error *err) {
    sweep_plan *plan = &job->plan;
    const arguments *args = run->args;
    const bool required = option_given(args, "--measure") || option_given(args, "--target") ||
                          driver_option_given(args);
    const bool declined = option_given(args, "--no-driver");
    if (required && declined) {
        return BAD_INPUT(err, "--no-driver cannot be used with an option that asks for a driver");
    }
    contest_sweep found = {0};
    draw_result result = UNSUPPORTED;
    if (!declined && driver_options_choose(&run->options, &run->driver, &run->found, err)) {
        plan->driver = &run->driver;
        result = find_contests(plan, &found, err);
    }
    run->driver_broke = is_failure(result);
    if (run->driver_broke || (result == UNSUPPORTED && !required)) {
        if (!declined) {
            fail_within(err, "predicted only");
        }
        contest_sweep_free(&found);
        plan->driver = NULL;
        result = find_contests(plan, &found, err);
    }
    const int status =
        result == DRAWN ? report_contests(run, job, &found, err) : zfight_status_of_undrawn(result);
    contest_sweep_free(&found);
    return run->driver_broke ? STATUS_FAILED : status;
}

static bool plot_scene(const invocation *run, const frusta_scene *scene, error *err) {
    char *svg = zfight_scene_plot(scene, run->options.target);
    return svg ? zfight_save_plot(run->args, svg, err)
               : fail(err, "%s: cannot plot: depth is not a function of distance alone",
                      run->args->words[0]);
}

/* Bounds are slow to find where fragments contest a pixel, and a pile of copies has no end of them.
 * So an image whose size the user did not choose is made small enough. */
static void limit_contested_fragments(const arguments *args, const scene_job *job,
                                      frusta_scene *scene) {
    const double fragments = overlap_fill(&job->overlaps) * scene->height * scene->height;
    const double scale = sqrt(MOST_CONTESTED_FRAGMENTS / fmax(fragments, 1));
    if (job->is_model && !option_given(args, "--size") && scale < 0.5) {
        scene->width = (int)ceil(scene->width * scale);
        scene->height = (int)ceil(scene->height * scale);
        char note[96];
        snprintf(note, sizeof note, "so many faces overlap that the image is reduced to %dx%d\n",
                 scene->width, scene->height);
        print_scene_notes(args->words[0], note);
    }
}

int zfight_run_scene(invocation *run, error *err) {
    const arguments *args = run->args;
    double waypoints[MAX_WAYPOINTS][3];
    scene_file file;
    scene_job job = {.max_share = 100,
                     .plan = {.scene = &file.scene,
                              .overlaps = &job.overlaps,
                              .target = run->options.target,
                              .render = {.format = run->options.target.format,
                                         .model.precision = run->options.precision,
                                         .threads = processor_count()}}};
    sweep_plan *plan = &job.plan;
    if (!read_sweep(args, waypoints, plan, err) ||
        !zfight_read_percentage(args, "--max-share", &job.max_share, err) ||
        !scene_from_arguments(args, args->words[0], &file, err)) {
        return STATUS_BAD_INPUT;
    }
    job.is_model = plan->omits_crossings = names_gltf(args->words[0]);
    const bool ready = sweep_plan_check(plan, err) &&
                       (!option_given(args, "--plot") || plot_scene(run, &file.scene, err));
    int status = STATUS_BAD_INPUT;
    if (ready) {
        job.overlaps =
            find_overlaps(plan->scene, &plan->render, plan->waypoints, plan->waypoint_count);
        limit_contested_fragments(args, &job, &file.scene);
        status = sweep_on_driver(run, &job, err);
        overlap_list_free(&job.overlaps);
    }
    scene_free(&file);
    return status;
}
