#include "cli/options/driver_options.h"
#include "cli/options/sampling_options.h"
#include "cli/options/scene_options.h"
#include "formats/depth/depth_file.h"
#include "formats/scene/scene.h"
#include "judge/judge.h"
#include "os/machine.h"

static const option options[] = {
    {"--output|-o", "FILE", "a 16-bit grey .png, or binary32 in .pfm or .npy"},
    {"--depth", "d16|d24|d32f", "the depth format to draw in (default: d24)"},
    OPTION_SAMPLES,
    {"--resolve", "NAME", "sample_zero (default), min, max or average"},
    {"--sample-positions", "WHERE", "bottom-up (default), top-down, or X,Y,X,Y,... from 0 to 1"},
    {"--view", NULL, "write a .png to look at: depth is stretched, and near is white"},
    SCENE_OPTIONS,
    {0},
};

static bool choose_kind(const arguments *args, const char *path, depth_file_kind *kind,
                        error *err) {
    if (!depth_file_kind_of(path, kind, err)) {
        return false;
    }
    if (option_given(args, "--view")) {
        if (*kind != DEPTH_FILE_PNG) {
            return fail(err, "%s: with --view, the name must end in .png", path);
        }
        *kind = DEPTH_FILE_VIEW;
    }
    return true;
}

/* Leaves `samples` zero without multisampling. */
static bool choose_samples(const arguments *args, int samples, frusta_multisample *out,
                           error *err) {
    frusta_sampling sampling;
    if (!sampling_options_read(args, samples, &sampling, err)) {
        return false;
    }
    if (sampling.resolve == FRUSTA_RESOLVE_ANY) {
        return fail(err, "--resolve any is no one image: give sample_zero, min, max or average");
    }
    sampling.has_resolve = samples > 0;
    frusta_multisample choices[2] = {0};
    frusta_sampling_choices(&sampling, choices);
    *out = choices[0];
    return true;
}

static int run(const arguments *args, error *err) {
    const char *path = option_text(args, "--output");
    if (args->word_count != 1 || !path) {
        return BAD_INPUT(
            err, "render takes one scene and a file to write: frusta render SCENE.json -o FILE");
    }
    driver_options common;
    depth_file_kind kind;
    frusta_multisample multisample = {0};
    scene_file file;
    if (!driver_options_read(args, &common, err) || !choose_kind(args, path, &kind, err) ||
        !choose_samples(args, common.target.samples, &multisample, err) ||
        !scene_from_arguments(args, args->words[0], &file, err)) {
        return STATUS_BAD_INPUT;
    }
    const frusta_render_desc desc = {.format = common.target.format,
                                     .threads = processor_count(),
                                     .multisample = multisample.samples ? &multisample : NULL};
    file.scene.probe = probe_on_target(file.scene.probe, common.target);
    reference_cache cache = {0};
    const frusta_image *image = reference_image(&cache, &file.scene, &desc, err);
    bool ok = image != NULL;
    if (ok) {
        const depth_view view = nominal_view(image);
        ok = write_depth_file(path, kind, &view, err);
    }
    reference_free(&cache);
    scene_free(&file);
    return ok ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const command cmd_render = {
    .name = "render",
    .usage = "SCENE.json|SCENE.glb -o FILE [OPTION]...",
    .summary = "Write a scene's nominal depth image",
    .description =
        "The reference draws it; no driver is used. PFM has the bottom row first, and PNG and\n"
        ".npy the top row. The scene may be a built-in one, whose golden is this image.",
    .example = "frusta render teapot/near_1_far_5 --view -o teapot.png",
    .options = options,
    .run = run,
};
