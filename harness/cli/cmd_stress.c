#include "cli/run_settings.h"
#include "formats/json_file.h"
#include "os/interrupt.h"
#include "os/machine.h"
#include "report/report.h"
#include "report/wording.h"
#include "run/driver_query.h"
#include "tools/stress/stress.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SCENES = 100000000
};

typedef struct stress_report {
    driver_options driver;
    stress_plan plan;
    const char *json; /* where it goes, or NULL */
    bool quiet;       /* the JSON has standard output */
    long long most_failures;

    known_faults faults;
    run_record found; /* what is known of the driver */
    const char *renderer;
    long long passed, failed, skipped;
    double touched, decided;
    json_t *failures;
    double progress_time;
} stress_report;

static bool read_features(const arguments *args, unsigned *without, error *err) {
    for (size_t n = 0; option_nth(args, "--without", n); n++) {
        const int feature =
            choose_word("feature", option_nth(args, "--without", n), stress_feature_names, err);
        if (feature < 0) {
            return fail_within(err, "--without");
        }
        *without |= 1U << feature;
    }
    return true;
}

static bool read_plan(const arguments *args, stress_report *report, error *err) {
    long long seed = 1;
    long long first = 0;
    long long count = 1000;
    long long jobs = processor_count();
    const char *directory = option_text(args, "--failures");
    *report = (stress_report){.json = option_text(args, "--json"), .most_failures = 20};
    report->quiet = report->json && strcmp(report->json, "-") == 0;
    if (args->word_count) {
        return fail(err, "stress takes no scene: unexpected \"%s\"", args->words[0]);
    }
    if (!driver_options_read(args, &report->driver, err) ||
        !option_integer(args, "--seed", 0, LLONG_MAX, &seed, err) ||
        !option_integer(args, "--count", 1, MOST_SCENES, &count, err) ||
        !option_integer(args, "--first", 0, INT_MAX, &first, err) ||
        !option_integer(args, "--jobs", 1, 256, &jobs, err) ||
        !option_integer(args, "--max-failures", 1, INT_MAX, &report->most_failures, err)) {
        return false;
    }
    stress_plan *plan = &report->plan;
    *plan = (stress_plan){.backend = report->driver.backend,
                          .precision = report->driver.precision,
                          .seed = (uint64_t)seed,
                          .first = (uint64_t)first,
                          .count = (size_t)count,
                          .jobs = (size_t)jobs,
                          .directory = directory ? directory : "frusta-failures"};
    for (frusta_depth_format format = 0; format < DEPTH_FORMAT_COUNT; format++) {
        if (report->driver.formats[format]) {
            plan->formats[plan->format_count++] = format;
        }
    }
    return read_features(args, &plan->without, err) &&
           known_faults_from_options(args, &report->faults, err);
}

/* Gives the plan those of the chosen paths that the driver has. */
static bool choose_paths(stress_report *report, error *err) {
    driver_query request = {.backend = &report->plan.backend, .deviations = true};
    memcpy(request.paths, report->driver.paths, sizeof request.paths);
    if (!query_driver(&request, &report->found, err)) {
        return false;
    }
    const char *why = NULL;
    for (render_path path = 0; path < PATH_COUNT; path++) {
        const path_record *record = &report->found.paths[path];
        if (record->renderer) {
            report->plan.paths[report->plan.path_count++] = path;
            report->renderer = record->renderer;
        } else if (request.paths[path]) {
            why = record->missing ? record->missing : record->trouble;
        }
    }
    return report->renderer || fail(err, "%s", why);
}

static void clear_progress(void) {
    fputs(is_terminal(stderr) ? "\r\033[K" : "", stderr);
}

static void report_failure(stress_report *report, const stress_result *result) {
    text needs = {0};
    json_t *features = json_array();
    for (int feature = 0; feature < FEATURE_COUNT; feature++) {
        if (result->features >> feature & 1) {
            text_add(&needs, "%s%s", needs.length ? ", " : "", stress_feature_names[feature]);
            json_array_append_new(features, json_string(stress_feature_names[feature]));
        }
    }
    char *file = stress_scene_path(&report->plan, result->number);
    const char *path = render_path_names[result->path];
    const char *depth = frusta_depth_format_name(result->format);
    text repeat = {0};
    text_add(&repeat, "frusta run ");
    text_add_shell_word(&repeat, file);
    text_add(&repeat, " --path %s --depth %s", path, depth);
    driver_options_to_words(&report->driver, &repeat);
    check_result check = {.path = result->path,
                          .has_format = true,
                          .format = result->format,
                          .status = result->crashed ? CHECK_CRASH : CHECK_FAIL,
                          .finding = result->found};
    known_faults_suggest(&report->faults, &report->found.paths[result->path], &check);
    if (!report->quiet) {
        clear_progress();
        printf("FAIL scene %llu\n", (unsigned long long)result->number);
        print_finding(stdout, &result->found);
        print_detail(stdout, result->shrunk ? "needs" : "uses",
                     needs.length ? needs.data : "only plain triangles");
        print_detail(stdout, "note", check.expectation_note);
        print_detail(stdout, "repeat", repeat.data);
        putchar('\n');
        fflush(stdout);
    }
    json_t *entry = finding_to_json(&result->found);
    json_object_update_new(entry,
                           json_pack("{s:I, s:o, s:b, s:s, s:s, s:o, s:o}", "number",
                                     (json_int_t)result->number, "scene", json_from_text(file),
                                     "shrunk", result->shrunk, "path", path, "depth", depth,
                                     "needs", features, "repeat", json_from_text(repeat.data)));
    json_object_update_new(entry, json_pack("{s:s*, s:s*}", "fault", check.fault,
                                            "expectation_note", check.expectation_note));
    json_array_append_new(report->failures, entry);
    check_result_free(&check);
    free(file);
    free(needs.data);
    free(repeat.data);
}

static bool receive(void *context, const stress_result *result) {
    stress_report *report = context;
    if (result->found.status == FINDING_FAIL) {
        report->failed++;
        report_failure(report, result);
    } else {
        *(result->found.status == FINDING_PASS ? &report->passed : &report->skipped) += 1;
        report->touched += (double)result->found.image.touched;
        report->decided += (double)result->found.image.decided;
    }
    if (clock_seconds() > report->progress_time + 0.2 && is_terminal(stderr)) {
        report->progress_time = clock_seconds();
        fprintf(stderr, "\r%lld of %zu scenes, %lld failed",
                report->passed + report->failed + report->skipped, report->plan.count,
                report->failed);
    }
    return report->failed < report->most_failures;
}

static bool report_totals(const stress_report *report, error *err) {
    const double share = report->touched > 0 ? report->decided / report->touched : 0;
    clear_progress();
    if (!report->quiet) {
        if (report->failed >= report->most_failures) {
            printf("Stopped at %lld failures; --max-failures raises that.\n", report->failed);
        }
        text words = {0};
        describe_common_deviations(&words, &report->found);
        text_add(&words, "%s", report->renderer);
        print_plain(stdout, words.data);
        free(words.data);
        printf(": %.1f%% of the drawn pixels had one legal outcome\n", 100 * share);
        printf("%lld passed, %lld failed, %lld skipped\n", report->passed, report->failed,
               report->skipped);
    }
    json_t *root =
        json_pack("{s:i, s:I, s:o, s:{s:I, s:I, s:I}, s:f, s:o, s:O}", "format", 1, "seed",
                  (json_int_t)report->plan.seed, "renderer", json_from_text(report->renderer),
                  "summary", "passed", report->passed, "failed", report->failed, "skipped",
                  report->skipped, "decided_share", share, "deviations",
                  deviations_to_json(&report->found), "failures", report->failures);
    const bool written = !report->json || write_json(report->json, root, JSON_INDENT(2), err);
    json_decref(root);
    return written;
}

static int run_scenes(stress_report *report, error *err) {
    report->failures = json_array();
    report->plan.receive = receive;
    report->plan.context = report;
    report->found.deviations_fail = report->plan.backend.deviations_fail;
    interrupts_defer();
    const bool done = stress_run(&report->plan, err) && report_totals(report, err);
    interrupts_resume();
    json_decref(report->failures);
    if (!done) {
        return STATUS_BAD_INPUT;
    }
    return report->failed ? STATUS_FAILED : report->passed ? STATUS_PASSED : STATUS_NOTHING_CHECKED;
}

static int run(const arguments *args, error *err) {
    stress_report report;
    int status = STATUS_BAD_INPUT;
    if (read_plan(args, &report, err)) {
        status = choose_paths(&report, err) ? run_scenes(&report, err) : STATUS_NOTHING_CHECKED;
    }
    known_faults_free(&report.faults);
    run_record_free(&report.found);
    return status;
}

const command cmd_stress = {
    .name = "stress",
    .usage = "[OPTIONS]",
    .summary = "Check random scenes, and shrink any failure to a small scene file",
    .description =
        "Scenes take turns through the paths and depth formats. Known faults excuse none of them:\n"
        "leave out a feature that a driver is known to get wrong with --without, which takes "
        "points,\n"
        "lines, extremes, viewport, scissor, depth_range, clip_control, depth_clamp, clip_planes,\n"
        "culling, offset, log_depth, depth_state or probes.",
    .example = "frusta stress --seed 7 --count 2000",
    .options =
        (const option[]){{"--seed", "S", "which series of scenes (default 1)"},
                         {"--count", "N", "how many of them (default 1000)"},
                         {"--first", "K", "start at scene K of the series (default 0)"},
                         {"--without", "FEATURE", "leave a feature out; may be repeated"},
                         {"--max-failures", "N", "stop after this many (default 20)"},
                         {"--jobs", "N", "worker processes (default: one a core)"},
                         {"--failures", "DIR", "where shrunk scenes go (default frusta-failures)"},
                         {"--json", "FILE", "write the results as JSON; - is standard output"},
                         {"--known-faults", "FILE|none", "other known faults to name, or none"},
                         DRIVER_OPTIONS,
                         {0}},
    .run = run,
};
