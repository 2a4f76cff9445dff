#include "cli/options/driver_options.h"
#include "tools/zfight/reed.h"

static int run_reed(const arguments *args, error *err) {
    reed_table table = {.as_json = option_given(args, "--json"),
                        .reciprocal = option_given(args, "--reciprocal")};
    driver_options options;
    if (!driver_options_read(args, &options, err)) {
        return STATUS_BAD_INPUT;
    }
    if (args->word_count > 0) {
        return BAD_INPUT(err, "unexpected \"%s\": the experiment has no parameters",
                         args->words[0]);
    }
    const bool measuring = option_given(args, "--measure");
    if (table.reciprocal && measuring) {
        return BAD_INPUT(err, "--reciprocal is for the simulation: a driver divides as it will");
    }
    if (!driver_options_need_measure(args, err)) {
        return STATUS_BAD_INPUT;
    }
    run_record found = {0};
    int status = STATUS_NOTHING_CHECKED;
    if (!measuring || driver_options_choose(&options, &table.driver, &found, err)) {
        status = reed_table_print(&table, found.paths[table.driver.path].renderer, err)
                     ? exit_status_of(table.broken > 0, table.filled > 0)
                     : STATUS_BAD_INPUT;
    }
    run_record_free(&found);
    return status;
}

static const option options[] = {
    {"--measure", NULL, "draw the points on the driver, in place of simulating"},
    {"--reciprocal", NULL, "simulate z / w as drivers compute it: z times 1 / w"},
    {"--json", NULL, "print JSON"},
    CHOOSING_OPTIONS,
    OPTION_PATH,
    OPTION_TIMEOUT,
    {0},
};

const command cmd_zfight_reed = {
    .name = "zfight reed",
    .usage = "[-- ADAPTER...]",
    .summary = "Repeat the experiment of Nathan Reed's \"Depth Precision Visualized\"",
    .description =
        "Takes 10,001 evenly spaced depths through a turned and moved camera in binary32, and\n"
        "counts the neighbours that tie or swap, for six projections and two depth formats.",
    .example = "frusta zfight reed --measure",
    .options = options,
    .adapter = ADAPTER_ALWAYS,
    .run = run_reed,
};
