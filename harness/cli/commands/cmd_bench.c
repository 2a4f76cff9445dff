#include "cli/options/driver_options.h"
#include "formats/json_file.h"
#include "os/machine.h"
#include "report/print.h"
#include "report/report.h"
#include "tools/bench/bench.h"
#include "tools/bench/failures.h"

#include <math.h>

static const char *const isa_names[] = {"best", "portable", "avx2", "avx512", NULL};

static bool read_setup(const arguments *args, bench *setup, error *err) {
    long long width = 1920;
    long long height = 1080;
    long long frames = 9;
    long long threads = processor_count();
    int isa = FRUSTA_ISA_BEST;
    if (!option_integer(args, "--width", 1, FRUSTA_MAX_SIZE, &width, err) ||
        !option_integer(args, "--height", 1, FRUSTA_MAX_SIZE, &height, err) ||
        !option_integer(args, "--frames", 1, BENCH_MOST_FRAMES, &frames, err) ||
        !option_integer(args, "--threads", 1, 1024, &threads, err) ||
        !option_choice(args, "--isa", isa_names, &isa, err)) {
        return false;
    }
    *setup = (bench){.width = (int)width,
                     .height = (int)height,
                     .frames = (int)frames,
                     .desc = {.threads = (int)threads, .isa = (frusta_isa)isa}};
    return true;
}

static bool choose_scenes(const arguments *args, const char *const names[], bool chosen[],
                          error *err) {
    for (int scene = 0; names[scene]; scene++) {
        chosen[scene] = args->word_count == 0;
    }
    for (size_t i = 0; i < args->word_count; i++) {
        const int scene = choose_word("scene", args->words[i], names, err);
        if (scene < 0) {
            return false;
        }
        chosen[scene] = true;
    }
    return true;
}

static void print_heading(const bench *setup) {
    printf("%dx%d, %s, medians of %d frames; the reference on %d threads\n", setup->width,
           setup->height, name_of_target((render_target){.samples = setup->samples}).text,
           setup->frames, setup->desc.threads);
    for (int i = 0; i < MESA_DRIVER_COUNT; i++) {
        if (setup->drivers[i].process.pid) {
            print_formatted(stdout, "%s\n", setup->drivers[i].renderer);
        }
    }
    printf("\n%-11s %9s %8s %12s %12s %12s %6s %8s\n", "scene", "triangles", "covered", "reference",
           "llvmpipe", "softpipe", "ratio", "peak");
}

static void print_row(const bench *setup, int scene, const bench_result *result) {
    printf("%-11s %9zu %7.0f%% %9.1f ms", bench_scene_names[scene], result->triangles,
           100 * result->covered_share, result->reference);
    bool passed = true;
    for (int i = 0; i < MESA_DRIVER_COUNT; i++) {
        if (setup->drivers[i].process.pid) {
            printf(" %9.1f ms", result->driver[i]);
            passed &= result->driver_passed[i];
        } else {
            printf(" %12s", "-");
        }
    }
    printf(" %6.2f %5.0f MB%s\n", result->reference / result->driver[LLVMPIPE],
           result->peak_megabytes, passed ? "" : "  (a driver's image is outside the bounds)");
    fflush(stdout);
}

static json_t *row_to_json(const bench *setup, int scene, const bench_result *result) {
    json_t *row = json_pack("{s:s, s:I, s:f, s:f, s:f, s:b, s:f, s:f}", "name",
                            bench_scene_names[scene], "triangles", (json_int_t)result->triangles,
                            "ratio", result->reference / result->driver[LLVMPIPE], "reference_ms",
                            result->reference, "llvmpipe_ms", result->driver[LLVMPIPE],
                            "llvmpipe_passed", result->driver_passed[LLVMPIPE], "covered_share",
                            result->covered_share, "peak_mb", result->peak_megabytes);
    if (setup->drivers[SOFTPIPE].process.pid) {
        json_object_update_new(row, json_pack("{s:f, s:b}", "softpipe_ms", result->driver[SOFTPIPE],
                                              "softpipe_passed", result->driver_passed[SOFTPIPE]));
    }
    return row;
}

static bool measure_all(const bench *setup, const bool chosen[BENCH_SCENE_COUNT], bool as_json,
                        error *err) {
    json_t *rows = json_array();
    json_t *root =
        json_pack("{s:i, s:[i, i], s:i, s:i, s:o, s:o}", "format", 1, "size", setup->width,
                  setup->height, "frames", setup->frames, "threads", setup->desc.threads,
                  "renderer", json_from_text(setup->drivers[LLVMPIPE].renderer), "scenes", rows);
    json_object_set_new(root, "samples", json_integer(setup->samples ? setup->samples : 1));
    if (!as_json) {
        print_heading(setup);
    }
    bool done = true;
    for (int scene = 0; done && scene < BENCH_SCENE_COUNT; scene++) {
        bench_result result;
        if (!chosen[scene]) {
            continue;
        }
        done = bench_measure(setup, scene, &result, err);
        if (done && as_json) {
            json_array_append_new(rows, row_to_json(setup, scene, &result));
        } else if (done) {
            print_row(setup, scene, &result);
        }
    }
    done =
        done && (!as_json || write_json("-", root, JSON_INDENT(2) | JSON_REAL_PRECISION(5), err));
    json_decref(root);
    return done;
}

/* The target: ten times as long as a check that passes, or a second if that is more. */
static bool is_within_target(double seconds, double passing) {
    return seconds <= 1 || seconds <= 10 * passing;
}

static bool time_checks_of(const bench *setup, int scene, json_t *rows, error *err) {
    crowd built;
    crowd_build(scene, setup->width, setup->height, &built);
    double passing = 0;
    timed_check timed;
    bench_fault fault = BENCH_NO_FAULT;
    for (; fault < BENCH_FAULT_COUNT && bench_check(setup, &built, fault, &timed, err); fault++) {
        const finding *found = &timed.result.finding;
        const char *status = check_status_names[check_status_of(found)];
        passing = fault == BENCH_NO_FAULT ? timed.seconds : passing;
        const double ratio = timed.seconds / fmax(passing, 1e-6);
        const bool within = is_within_target(timed.seconds, passing);
        if (rows) {
            json_array_append_new(
                rows,
                json_pack("{ss sI sI ss ss ss? sf sf sb}", "name", crowd_names[scene], "triangles",
                          (json_int_t)built.triangles, "draws", (json_int_t)built.scene.draw_count,
                          "fault", bench_fault_names[fault], "status", status, "cause",
                          *found->cause ? found->cause : NULL, "seconds", timed.seconds, "ratio",
                          ratio, "within_target", within));
        } else {
            printf("%-13s %-17s %7.2f s %6.1f  %-7s %s %s\n", crowd_names[scene],
                   bench_fault_names[fault], timed.seconds, ratio, within ? "met" : "missed",
                   status, found->cause);
            fflush(stdout);
        }
    }
    crowd_free(&built);
    return fault == BENCH_FAULT_COUNT;
}

static int time_diagnosis(const arguments *args, const bench *setup, error *err) {
    bool chosen[CROWD_COUNT] = {false};
    if (!choose_scenes(args, crowd_names, chosen, err)) {
        return STATUS_BAD_INPUT;
    }
    json_t *rows = option_given(args, "--json") ? json_array() : NULL;
    if (!rows) {
        printf("%dx%d, %s, processor time of one check of a dump\n\n%-13s %-17s %9s %6s  %-7s %s\n",
               setup->width, setup->height,
               name_of_target((render_target){.samples = setup->samples}).text, "scene", "fault",
               "time", "ratio", "target", "result");
    }
    bool done = true;
    for (int scene = 0; done && scene < CROWD_COUNT; scene++) {
        done = !chosen[scene] || time_checks_of(setup, scene, rows, err);
    }
    if (rows) {
        json_t *root =
            json_pack("{s:i, s:[i, i], s:i, s:o}", "format", 1, "size", setup->width, setup->height,
                      "samples", setup->samples ? setup->samples : 1, "checks", rows);
        done = done && write_json("-", root, JSON_INDENT(2) | JSON_REAL_PRECISION(5), err);
        json_decref(root);
    }
    return done ? STATUS_PASSED : STATUS_NOTHING_CHECKED;
}

static int run(const arguments *args, error *err) {
    bench setup;
    bool chosen[BENCH_SCENE_COUNT] = {false};
    driver_options driver;
    if (!read_setup(args, &setup, err) || !driver_options_read(args, &driver, err)) {
        return STATUS_BAD_INPUT;
    }
    setup.samples = driver.target.samples;
    if (option_given(args, "--diagnosis")) {
        return time_diagnosis(args, &setup, err);
    }
    if (!choose_scenes(args, bench_scene_names, chosen, err)) {
        return STATUS_BAD_INPUT;
    }
    if (!is_gl_path(driver.path)) {
        return BAD_INPUT(err, "bench times OpenGL drivers only");
    }
    if (!mesa_process_start(&setup.drivers[LLVMPIPE], "llvmpipe", &driver.backend, setup.width,
                            setup.height, setup.samples, err)) {
        return STATUS_NOTHING_CHECKED;
    }
    error absent;
    if (!option_given(args, "--no-softpipe") && !setup.samples &&
        !mesa_process_start(&setup.drivers[SOFTPIPE], "softpipe", &driver.backend, setup.width,
                            setup.height, 0, &absent)) {
        print_formatted(stderr, "frusta bench: going on without %s\n", absent.message);
    }
    const bool done = measure_all(&setup, chosen, option_given(args, "--json"), err);
    for (int i = 0; i < MESA_DRIVER_COUNT; i++) {
        mesa_process_stop(&setup.drivers[i]);
    }
    return done ? STATUS_PASSED : STATUS_NOTHING_CHECKED;
}

const command cmd_bench = {
    .name = "bench",
    .usage = "[SCENE]... [OPTIONS]",
    .summary = "Time the reference against llvmpipe and softpipe",
    .description =
        "The scenes are torus_5k, torus_100k, torus_1m, overdraw and clipping. The ratio is the\n"
        "reference's time, bounds included, over llvmpipe's to clear, draw and read depth back.\n"
        "With --diagnosis they are triangles_5k, triangles_1m and draws_10k, and the ratio is a\n"
        "failing check's time over a passing one's.",
    .example = "frusta bench torus_100k --json",
    .options =
        (const option[]){
            {"--json", NULL, "print the results as JSON"},
            {"--diagnosis", NULL, "time failing checks of a dump instead, with no driver"},
            {"--frames", "N", "frames to take the median of (default 9)"},
            {"--width", "N", "pixels (default 1920)"},
            {"--height", "N", "pixels (default 1080)"},
            {"--samples", "1|2|4|8|16", "in each pixel (default 1); softpipe has only 1"},
            {"--threads", "N", "for the reference (default: every core)"},
            {"--isa", "best|portable|avx2|avx512", "the widest instructions that it may use"},
            {"--no-softpipe", NULL, "leave softpipe out; it takes most of the time"},
            {"--driver", "osmesa|egl", "how to reach OpenGL (default: EGL, then OSMesa)"},
            OPTION_EGL_LIBRARY,
            {0}},
    .run = run,
};
