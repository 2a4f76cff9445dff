#include "base/memory.h"
#include "cli/options/driver_options.h"
#include "cli/options/dump_options.h"
#include "cli/options/sampling_options.h"
#include "cli/options/scene_options.h"
#include "judge/gltf_advice.h"
#include "os/file.h"
#include "os/machine.h"
#include "report/report.h"
#include "suite/suite.h"

#include <frusta/system.h>
#include <stdlib.h>
#include <string.h>

#define MANY_DRAWS 1000

static const option options[] = {
    {"--depth", "d16|d24|d32f", "the format of the engine's depth buffer (default: d24)"},
    {"--samples", "1|2|4|8|16", "the dump was resolved from this many samples a pixel"},
    {"--resolve", "NAME", "hold it to sample_zero, min, max, average or any"},
    OPTION_SAMPLE_POSITIONS,
    DUMP_OPTIONS,
    SCENE_OPTIONS,
    {"--subpixel-bits", "N", "the engine's GL_SUBPIXEL_BITS (default: 8)"},
    OPTION_API,
    OPTION_API_VERSION,
    OPTION_PRECISION,
    OPTION_DEVIATIONS,
    {"--verdict-only", NULL, "do not look for the cause of a failure"},
    {"--pictures", "DIRECTORY", "where pictures of a failure go (default: frusta-failures)"},
    {"--json", NULL, "print the result as JSON"},
    {0},
};

static bool read_model(const arguments *args, dump_options *reading, dump_judging *judging,
                       error *err) {
    driver_options common;
    long long bits = 8;
    if (!driver_options_read(args, &common, err) ||
        !option_integer(args, "--subpixel-bits", 1, 24, &bits, err)) {
        return false;
    }
    reading->format = common.target.format;
    *judging = (dump_judging){
        .precision_model = {.precision = common.precision, .subpixel_bits = (int)bits},
        .deviations_fail = common.backend.deviations_fail,
        .verdict_only = option_given(args, "--verdict-only"),
        .threads = processor_count()};
    return api_options_read(args, &judging->precision_model, err) &&
           sampling_options_read(args, common.target.samples, &judging->sampling, err);
}

/* What the options leave open, the scene's convention settles. */
static void follow_convention(const arguments *args, const frusta_system *system,
                              dump_options *reading, dump_judging *judging) {
    reading->raw_rows = system->top_row_first ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP;
    reading->raw_rows_reason = "as the scene's convention has it";
    if (!option_given(args, "--api") && !option_given(args, "--api-version")) {
        judging->precision_model.api = system->api;
    }
}

static char *pictures_prefix(const arguments *args, const char *dump) {
    const char *slash = strrchr(dump, '/');
    const char *name = strcmp(dump, "-") == 0 ? "dump" : slash ? slash + 1 : dump;
    return format_string("%s/%s", option_text_or(args, "--pictures", FAILURES_DIRECTORY), name);
}

static void print_fit(const dump_finding *result, const frusta_sampling *given) {
    const bool is_loose = result->fit.multisample.resolve == FRUSTA_RESOLVE_ANY;
    const bool failed = result->finding.status == FINDING_FAIL;
    char *line = format_string("%s%s%s", failed ? "the bounds are for " : "", result->fit.text,
                               is_loose && !failed && !given->has_resolve
                                   ? ": that is legal, but it follows none of the usual resolves"
                                   : "");
    print_detail(stdout, "resolve", line);
    free(line);
}

static json_t *fit_to_json(const frusta_sampling_fit *fit) {
    const bool is_one_sample = fit->multisample.resolve == FRUSTA_RESOLVE_SAMPLE_ZERO;
    return json_pack("{ss so* ss}", "resolve",
                     fit->sample ? "other_sample" : frusta_resolve_name(fit->multisample.resolve),
                     "sample", is_one_sample ? json_integer(fit->sample) : NULL, "sample_positions",
                     layout_names[fit->layout]);
}

static void print_notes(const char *notes) {
    for (const char *label = "scene"; notes && *notes; label = "note") {
        char *line = format_string("%.*s", (int)strcspn(notes, "\n"), notes);
        print_detail(stdout, label, line);
        notes += strlen(line) + 1;
        free(line);
    }
}

static json_t *notes_to_json(const char *notes) {
    json_t *lines = json_array();
    while (notes && *notes) {
        char *line = format_string("%.*s", (int)strcspn(notes, "\n"), notes);
        json_array_append_new(lines, json_from_text(line));
        notes += strlen(line) + 1;
        free(line);
    }
    return lines;
}

static void print_result(const arguments *args, const scene_file *file, const dump_finding *result,
                         const char *prefix, frusta_depth_format format,
                         const dump_judging *judging) {
    static const char *const labels[] = {"UNDECIDED", "PASS", "FAIL"};
    print_formatted(stdout, "%s %s against %s (%s, %d subpixel bits)\n",
                    labels[result->finding.status], input_name(args->words[0]), args->words[1],
                    frusta_depth_format_name(format), judging->precision_model.subpixel_bits);
    print_notes(file->notes);
    text line = {0};
    text_add(&line, "%s", result->reading);
    if (result->width > 0) {
        text_add(&line, "; a typical value stands for %u codes", result->width + 1);
    }
    print_detail(stdout, "read as", line.data);
    free(line.data);
    if (result->fit.multisample.samples) {
        print_fit(result, &judging->sampling);
    }
    print_finding(stdout, &result->finding);
    if (*result->advice) {
        print_detail(stdout, "advice", result->advice);
    }
    for (picture_kind kind = 0; result->finding.has_pictures && kind < PICTURE_VALUES; kind++) {
        char *path = picture_path(prefix, kind);
        print_detail(stdout, picture_kind_names[kind], path);
        free(path);
    }
}

static json_t *result_to_json(const arguments *args, const scene_file *file,
                              const dump_finding *result, const char *prefix,
                              frusta_depth_format format) {
    json_t *root = json_pack(
        "{si so so ss ss so sI}", "format", 1, "dump", json_from_text(args->words[0]), "scene",
        json_from_text(args->words[1]), "depth", frusta_depth_format_name(format), "status",
        check_status_names[check_status_of(&result->finding)], "read_as",
        json_from_text(result->reading), "dump_width", (json_int_t)result->width);
    json_put_unless_empty(root, "scene_notes", notes_to_json(file->notes));
    const int samples = result->fit.multisample.samples;
    json_object_set_new(root, "samples", json_integer(samples ? samples : 1));
    if (samples) {
        json_object_update_new(root, fit_to_json(&result->fit));
    }
    json_t *details = finding_to_json(&result->finding);
    json_object_update_missing(root, details);
    json_decref(details);
    if (*result->advice) {
        json_object_set_new(root, "advice", json_from_text(result->advice));
    }
    if (result->finding.has_pictures) {
        json_t *pictures = json_object();
        for (picture_kind kind = 0; kind < PICTURE_COUNT; kind++) {
            char *path = picture_path(prefix, kind);
            json_object_set_new(pictures, picture_kind_names[kind], json_from_text(path));
            free(path);
        }
        json_object_set_new(root, "pictures", pictures);
    }
    return root;
}

/* A glTF file has no size, so it takes the dump's. */
static bool take_size(const char *path, const bytes *dump, const dump_options *reading,
                      scene_options *chosen, error *err) {
    samples image;
    const bool ok = dump_decode(dump, path, &(frusta_scene){0}, reading, &image, err);
    chosen->width = image.width;
    chosen->height = image.height;
    free(image.owned);
    if (!ok && image.headerless) {
        const error cause = *err;
        fail(err, "%s, and nor does a glTF file: give --size WxH", cause.message);
    }
    return ok || fail_within(err, "%s", input_name(path));
}

/* The caller frees the dump and the scene, whatever the result. */
static bool read_inputs(const arguments *args, const dump_options *reading, scene_options *chosen,
                        bytes *dump, scene_file *file, error *err) {
    const char *path = args->words[0], *source = args->words[1];
    if (!names_gltf(source) || chosen->width > 0) {
        return scene_read_with(source, chosen, file, err) &&
               read_bytes(path, dump_size_limit(&file->scene), dump, err);
    }
    const frusta_scene largest = {.width = FRUSTA_MAX_SIZE, .height = FRUSTA_MAX_SIZE};
    return read_bytes(path, dump_size_limit(&largest), dump, err) &&
           take_size(path, dump, reading, chosen, err) &&
           scene_read_with(source, chosen, file, err);
}

/* A diagnosis draws the scene many times, so in a large one the verdict is told first. */
static bool check_with_warning(const char *path, const bytes *dump, const frusta_scene *scene,
                               const dump_options *reading, const dump_judging *judging,
                               dump_finding *out, error *err) {
    if (scene->draw_count >= MANY_DRAWS && !judging->verdict_only) {
        dump_judging quick = *judging;
        quick.verdict_only = true;
        quick.pictures = NULL;
        const bool ok = check_dump(path, dump, scene, reading, &quick, out, err);
        if (!ok || out->finding.status != FINDING_FAIL) {
            return ok;
        }
        print_formatted(stderr,
                        "frusta: note: the dump fails; with %zu draws, looking for the cause "
                        "may take minutes (--verdict-only skips that)\n",
                        scene->draw_count);
    }
    return check_dump(path, dump, scene, reading, judging, out, err);
}

static int run(const arguments *args, error *err) {
    static const int exit_statuses[] = {STATUS_NOTHING_CHECKED, STATUS_PASSED, STATUS_FAILED};
    dump_options reading = {0};
    dump_judging judging;
    scene_options chosen;
    if (args->word_count != 2) {
        return BAD_INPUT(
            err, "check depth takes a dump and a scene: frusta check depth FILE SCENE.json");
    }
    if (!dump_options_read(args, &reading, err) || !read_model(args, &reading, &judging, err) ||
        !scene_options_read(args, &chosen, err)) {
        return STATUS_BAD_INPUT;
    }
    char *prefix = pictures_prefix(args, args->words[0]);
    judging.pictures = prefix;
    bytes dump = {0};
    scene_file file = {0};
    dump_finding result;
    bool ok = read_inputs(args, &reading, &chosen, &dump, &file, err);
    if (ok && file.scene.system) {
        follow_convention(args, file.scene.system, &reading, &judging);
    }
    ok = ok &&
         check_with_warning(args->words[0], &dump, &file.scene, &reading, &judging, &result, err);
    if (ok && result.finding.status == FINDING_FAIL &&
        !starts_with(result.advice, "the dump passes") && !judging.verdict_only &&
        names_gltf(args->words[1])) {
        advise_on_gltf(
            &(gltf_dump_check){args->words[1], args->words[0], &chosen, &dump, &reading, &judging},
            &file.scene, &result);
    }
    if (ok && option_given(args, "--json")) {
        ok = print_json(result_to_json(args, &file, &result, prefix, reading.format), err);
    } else if (ok) {
        print_result(args, &file, &result, prefix, reading.format, &judging);
    }
    free(prefix);
    free(dump.data);
    scene_free(&file);
    return ok ? exit_statuses[result.finding.status] : STATUS_BAD_INPUT;
}

const command cmd_check_depth = {
    .name = "check depth",
    .usage = "FILE|- SCENE.json|SCENE.gltf|SCENE.glb [OPTION]...",
    .summary = "Check an engine's depth dump against a scene",
    .description = DUMP_HELP,
    .example = "frusta check depth depth.pfm scene.json --depth d24",
    .options = options,
    .run = run,
};
