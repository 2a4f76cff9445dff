#include "cli/options/run_settings.h"
#include "os/interrupt.h"
#include "os/machine.h"
#include "tools/stress/stress.h"

#include <limits.h>

enum {
    MOST_SCENES = 100000000
};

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

static bool read_plan(const arguments *args, const driver_options *driver, stress_plan *plan,
                      error *err) {
    long long seed = 1;
    long long first = 0;
    long long count = 1000;
    long long jobs = processor_count();
    if (!option_integer(args, "--seed", 0, LLONG_MAX, &seed, err) ||
        !option_integer(args, "--count", 1, MOST_SCENES, &count, err) ||
        !option_integer(args, "--first", 0, INT_MAX, &first, err) ||
        !option_integer(args, "--jobs", 1, 256, &jobs, err)) {
        return false;
    }
    *plan = (stress_plan){.backend = driver->backend,
                          .precision = driver->precision,
                          .wanted = driver->targets,
                          .seed = (uint64_t)seed,
                          .first = (uint64_t)first,
                          .count = (size_t)count,
                          .jobs = (size_t)jobs,
                          .timeout = driver->timeout,
                          .directory = option_text_or(args, "--failures", FAILURES_DIRECTORY)};
    return true;
}

static int run_scenes(const arguments *args, const driver_options *driver, stress_report *report,
                      error *err) {
    if (!stress_choose_paths(report, driver->paths, err)) {
        return STATUS_NOTHING_CHECKED;
    }
    add_command_head(&report->repeat_head, args);
    driver_options_to_words(driver, &report->repeat_tail);
    add_adapter_words(args, &report->repeat_tail);
    interrupts_defer();
    const bool done = stress_run_and_report(report, err);
    interrupts_resume();
    return done ? exit_status_of(report->failed > 0, report->passed > 0) : STATUS_BAD_INPUT;
}

static int run(const arguments *args, error *err) {
    if (args->word_count) {
        return BAD_INPUT(err, "stress takes no scene: unexpected \"%s\"", args->words[0]);
    }
    driver_options driver;
    stress_report report = {.json = option_text(args, "--json"), .most_failures = 20};
    const bool ready =
        driver_options_read(args, &driver, err) && read_plan(args, &driver, &report.plan, err) &&
        option_integer(args, "--max-failures", 1, INT_MAX, &report.most_failures, err) &&
        read_features(args, &report.plan.without, err) &&
        known_faults_from_options(args, &report.faults, err);
    const int status = ready ? run_scenes(args, &driver, &report, err) : STATUS_BAD_INPUT;
    stress_report_free(&report);
    return status;
}

const command cmd_stress = {
    .name = "stress",
    .usage = "[OPTIONS] [-- ADAPTER...]",
    .summary = "Check random scenes, and shrink any failure to a small scene file",
    .description =
        "Scenes take turns through the paths and depth formats, and a third of them are drawn\n"
        "into another target. A known fault excuses one only if it spoils a whole kind of scene.\n"
        "--without takes points, lines, extremes, viewport, scissor, depth_range, clip_control,\n"
        "depth_clamp, clip_planes, culling, offset, log_depth, depth_state, probes, line_loops,\n"
        "polygons, polygon_modes, clears, large_images, long_draws, many_draws, multisampling or\n"
        "targets.",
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
                         {"--known-faults", "FILE|none", "use other known faults, or none"},
                         {"--timeout", "SECONDS", "for a scene and its shrinking (default 120)"},
                         DRIVER_AND_TARGET_OPTIONS,
                         {0}},
    .adapter = ADAPTER_ALWAYS,
    .run = run,
};
