#include "base/memory.h"
#include "cli/options/run_settings.h"
#include "cli/options/selection.h"
#include "formats/json_file.h"
#include "os/file.h"
#include "os/interrupt.h"
#include "os/paths.h"
#include "report/report.h"
#include "run/gtest_options.h"
#include "tools/zfight/scene_plots.h"

#include <stdlib.h>
#include <string.h>

static const option options[] = {
    DRIVER_AND_TARGET_OPTIONS,
    OPTION_ALL_TARGETS,
    SCENE_OPTIONS,
    {"--jobs|-j", "N", "worker processes (default: one for each processor)"},
    OPTION_SHARD,
    {"--fail-fast", NULL, "stop at the first failure"},
    {"--timeout", "SECONDS", "for each check (default: 30, or 300 for your own scene)"},
    {"--shuffle", "SEED", "run the cases in a random order"},
    {"--verbose|-v", NULL, "print every check, with how much it decided"},
    {"--json", "FILE", "write the report as JSON; - is standard output"},
    {"--junit", "FILE", "write it as JUnit XML"},
    {"--html", "FILE", "write it as one HTML page"},
    {"--pictures", "DIRECTORY", "where pictures of failures go (default: frusta-failures)"},
    {"--baseline", "FILE", "expected failures, as lines of name,Status"},
    {"--write-baseline", "FILE", "write or update the baseline, so that this run would pass"},
    {"--skips", "FILE", "skip checks that match any line, a regular expression; may be repeated"},
    {"--known-faults", "FILE|none", "use other known faults, or let them fail the run"},
    {"--gtest_list_tests", NULL, "GoogleTest's protocol: list the checks"},
    {"--gtest_filter", "FILTER", "GoogleTest's protocol: run these checks"},
    {"--gtest_output", "xml[:PATH]", "GoogleTest's protocol: write JUnit XML"},
    {"--gtest_color", "WHEN", "accepted, and ignored"},
    {"--gtest_also_run_disabled_tests", NULL, "accepted: no check is disabled"},
    {0}};

typedef bool report_writer(const char *path, const run_record *run, error *err);

static const struct {
    const char *option;
    report_writer *write;
} reports[] = {{"--json", write_json_report},
               {"--junit", write_junit_report},
               {"--html", write_html_report},
               {"--write-baseline", baseline_write},
               {"--gtest_output", write_junit_report}};

/* Where a run's results go. */
typedef struct destinations {
    char *paths[COUNT_OF(reports)];
    terminal_report terminal;
    bool as_gtest;
} destinations;

static bool speaks_gtest(const arguments *args) {
    for (const option *each = options; each->name; each++) {
        if (strncmp(each->name, "--gtest_", strlen("--gtest_")) == 0 &&
            option_given(args, each->name)) {
            return true;
        }
    }
    return false;
}

/* Other commands take --json as a flag, so `run --json scene.json` is an easy slip. */
static bool holds_scene(const char *path) {
    size_t size = 0;
    if (path_kind_of(path, &size) != REGULAR_FILE) {
        return false;
    }
    if (names_gltf(path)) {
        return true;
    }
    error ignored;
    json_t *root = read_json(path, size, &ignored);
    const bool is_scene = json_object_get(root, "draws") || json_object_get(root, "sweep");
    json_decref(root);
    return is_scene;
}

/* A report that cannot be written is refused now, and not after the run. */
static bool choose_destinations(const arguments *args, destinations *out, error *err) {
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        const char *given = option_text(args, reports[i].option);
        if (!given) {
            continue;
        }
        if (holds_scene(given)) {
            return fail(err, "%s would write its report over the scene %s", reports[i].option,
                        given);
        }
        const bool is_gtest = strcmp(reports[i].option, "--gtest_output") == 0;
        out->paths[i] = is_gtest ? gtest_output_path(given, err) : copy_string(given);
        output trial;
        if (!out->paths[i] || !output_open(&trial, out->paths[i], err)) {
            return false;
        }
        output_discard(&trial);
        if (reports[i].write == baseline_write && !baseline_can_be_updated(given, err)) {
            return false;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (out->paths[earlier] && strcmp(out->paths[earlier], out->paths[i]) == 0) {
                return fail(err, "%s and %s both write to %s", reports[earlier].option,
                            reports[i].option, out->paths[i]);
            }
        }
        if (strcmp(out->paths[i], "-") == 0) {
            out->terminal.stream = stderr;
        }
    }
    return true;
}

static void print_check(void *listener, const check_result *check) {
    destinations *to = listener;
    if (to->as_gtest) {
        gtest_print_check(to->terminal.stream, check);
    } else {
        terminal_check(&to->terminal, check);
    }
}

static bool write_reports(const destinations *to, const run_record *record, error *err) {
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        ok = (!to->paths[i] || reports[i].write(to->paths[i], record, err)) && ok;
    }
    return ok;
}

static void print_summary(destinations *to, const run_record *record) {
    if (to->as_gtest) {
        gtest_print_summary(to->terminal.stream, record);
    } else {
        terminal_summary(&to->terminal, record);
    }
}

/* A blank image is a fair thing to demand, but in a user's scene it is more often a slip. */
static void note_blank_scenes(const run_record *record) {
    const char *noted = "";
    for (size_t i = 0; i < record->check_count; i++) {
        const check_result *check = &record->checks[i];
        if (check->status == CHECK_PASS && strcmp(check->area, "user") == 0 &&
            check->finding.image.touched == 0 && strcmp(check->subject, noted) != 0) {
            noted = check->subject;
            print_formatted(stderr,
                            "frusta: note: %s draws no pixel; `frusta project` shows where its "
                            "vertices land\n",
                            noted);
        }
    }
}

static int status_of(const run_record *record, bool as_gtest) {
    const run_summary summary = run_summarise(record);
    /* GoogleTest's runners read skips from the output, and take any other status for a crash. */
    return exit_status_of(summary.failed > 0, summary.passed + summary.excused > 0 || as_gtest);
}

static int run_and_report(const arguments *args, const plan_request *request, const plan *chosen,
                          const run_settings *settings, destinations *to, error *err) {
    const char *baseline_path = option_text(args, "--baseline");
    run_record record = {.command = run_command_line(args, options),
                         .shard = request->shard,
                         .shard_count = request->shard_count,
                         .baseline = baseline_path ? copy_string(baseline_path) : NULL};
    if (to->as_gtest) {
        gtest_print_start(to->terminal.stream, chosen->check_count);
    }
    interrupts_defer();
    const run_result result = run_plan(chosen, settings, &record, err);
    int status = result == RUN_NO_DRIVER ? STATUS_NOTHING_CHECKED : STATUS_BAD_INPUT;
    if (result == RUN_ENDED) {
        status = status_of(&record, to->as_gtest);
    }
    if (option_given(args, "--html")) {
        run_add_scene_plots(chosen, &record);
    }
    if (result == RUN_ENDED || record.check_count > 0) {
        status = write_reports(to, &record, err) ? status : STATUS_BAD_INPUT;
        print_summary(to, &record);
    } else if (result == RUN_NO_DRIVER) {
        /* Or an earlier run's reports would be taken for these. The driver stays the error. */
        write_reports(to, &record, &(error){0});
    }
    note_blank_scenes(&record);
    run_record_free(&record);
    interrupts_resume();
    return status;
}

static int run_chosen(const arguments *args, const driver_options *driver,
                      const plan_request *request, const plan *chosen, error *err) {
    destinations to = {.terminal = {.stream = stdout,
                                    .planned = chosen->check_count,
                                    .verbose = option_given(args, "--verbose")},
                       .as_gtest = speaks_gtest(args)};
    run_settings settings;
    int status = STATUS_BAD_INPUT;
    if (run_settings_read(args, driver, &settings, err) && choose_destinations(args, &to, err)) {
        settings.on_check = print_check;
        settings.listener = &to;
        if (to.as_gtest && settings.jobs == 0) {
            settings.jobs = 1; /* the runner starts as many programs as it has processors */
        }
        status = run_and_report(args, request, chosen, &settings, &to, err);
    }
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        free(to.paths[i]);
    }
    run_settings_free(&settings);
    return status;
}

static int run(const arguments *args, error *err) {
    driver_options driver;
    plan_request request;
    if (!selection_read(args, &driver, &request, err)) {
        return STATUS_BAD_INPUT;
    }
    const bool only_list = option_given(args, "--gtest_list_tests");
    request.gtest_filter = option_text(args, "--gtest_filter");
    if (speaks_gtest(args) && !only_list && request.shard_count == 0 &&
        !gtest_read_shard(&request.shard, &request.shard_count, err)) {
        return STATUS_BAD_INPUT;
    }
    plan chosen;
    int status = selection_plan(&request, &chosen, err);
    if (status != STATUS_PASSED && args->after_dashes && !args->adapter) {
        fail_within(err, "\"%s\" is no program on PATH, so it is not taken for an adapter",
                    args->after_dashes[0]);
    } else if (status == STATUS_PASSED && only_list) {
        gtest_print_list(stdout, &chosen);
    } else if (status == STATUS_PASSED) {
        status = run_chosen(args, &driver, &request, &chosen, err);
    }
    plan_free(&chosen);
    return status;
}

const command cmd_run = {
    .name = "run",
    .usage = "[PATTERN | SCENE.json | SCENE.glb]... [-- ADAPTER...]",
    .summary = "Check a driver or any renderer on the built-in cases, or on your own scenes",
    .description =
        "Holds the driver's matrices, vertices, coverage and depth to the reference's\n"
        "bounds. With no argument it runs the whole suite on OpenGL. ADAPTER is the command of\n"
        "a program that draws scenes with another renderer: see renderers.md in the "
        "manual.\n" PATTERN_HELP,
    .example = "frusta run teapot --path core --html report.html",
    .options = options,
    .adapter = ADAPTER_OR_WORDS,
    .run = run,
};
