#include "cli/command.h"
#include "cli/options/driver_options.h"
#include "cli/options/scene_options.h"
#include "report/print.h"
#include "suite/deviations.h"
#include "suite/golden_tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_options(const arguments *args, export_options *out, error *err) {
    driver_options common;
    long long bits = 8;
    double unit = 0;
    if (!driver_options_read(args, &common, err) ||
        !option_integer(args, "--subpixel-bits", 4, 16, &bits, err) ||
        !option_number(args, "--offset-unit", &unit, err)) {
        return false;
    }
    if (option_given(args, "--offset-unit") && !(unit > 0 && isfinite(unit))) {
        return fail(err, "--offset-unit must be positive and finite");
    }
    *out = (export_options){.directory = option_text_or(args, "--output", "frusta-export"),
                            .precision_model = {.precision = common.precision,
                                                .subpixel_bits = (int)bits,
                                                .offset_unit = unit}};
    const target_list targets = requested_targets(&common.targets, false);
    for (size_t i = 0; i < targets.count; i++) {
        out->formats[targets.target[i].format] = true;
    }
    for (size_t n = 0; option_nth(args, "--deviation", n); n++) {
        if (!deviation_add(option_nth(args, "--deviation", n), &out->precision_model.deviations,
                           err)) {
            return fail_within(err, "--deviation");
        }
    }
    if (!api_options_read(args, &out->precision_model, err)) {
        return false;
    }
    return out->directory[0] != '\0' || fail(err, "--output needs the name of a directory");
}

static int run(const arguments *args, error *err) {
    export_options options = {0};
    golden_tally tally = {0};
    scene_options scenes;
    const bool ok =
        read_options(args, &options, err) && scene_options_read(args, &scenes, err) &&
        golden_tree_export(args->words, args->word_count, &options, &scenes, &tally, err);
    print_scene_notes(args->word_count == 1 ? args->words[0] : "glTF", tally.lines.data);
    free(tally.lines.data);
    if (!ok) {
        return tally.no_match ? STATUS_NOTHING_CHECKED : STATUS_BAD_INPUT;
    }
    print_formatted(stdout, "%s: scenes: %zu; matrix vectors: %zu\n", options.directory,
                    tally.scenes, tally.vectors);
    return STATUS_PASSED;
}

const command cmd_golden_export = {
    .name = "golden export",
    .usage = "[PATTERN | SCENE.json | SCENE.glb]... [OPTION]...",
    .summary = "Write scenes with their bounds, for an engine to check itself",
    .description = "Writes each scene, its vertices, and every legal outcome of each pixel.\n"
                   "A PATTERN is an area, a scene's name, a wildcard or any part of a name.\n"
                   "With no scene named, writes all of them and the matrix vectors.",
    .example = "frusta golden export teapot --depth d24 -o exported",
    .options =
        (const option[]){
            {"--output|-o", "DIRECTORY", "where to write (default: frusta-export)"},
            OPTION_DEPTH,
            OPTION_PRECISION,
            {"--subpixel-bits", "N", "the engine's GL_SUBPIXEL_BITS (default: 8)"},
            OPTION_API,
            OPTION_API_VERSION,
            {"--deviation", "NAME", "a common deviation that the driver has; may be repeated"},
            {"--offset-unit", "CODES", "polygon offset's unit (default: from one code to two)"},
            SCENE_OPTIONS,
            {0}},
    .run = run,
};
