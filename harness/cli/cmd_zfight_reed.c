#include "cli/driver_options.h"
#include "formats/json_file.h"
#include "tools/zfight/reed.h"

#include <stdio.h>
#include <string.h>

enum {
    ROWS = REED_PROJECTIONS * REED_FORMATS
};

typedef struct reed_table {
    driver_choice driver;
    bool as_json, reciprocal;
    json_t *rows;
    size_t filled, broken; /* cells */
} reed_table;

static const char *const method_names[REED_METHODS] = {"separate", "composed"};

static void print_share(frusta_interval share) {
    char lo[16], hi[16], cell[40];
    snprintf(lo, sizeof lo, "%.*f", share.hi < 0.01 && share.hi > 0 ? 2 : 0, 100 * share.lo);
    snprintf(hi, sizeof hi, "%.*f", share.hi < 0.01 && share.hi > 0 ? 2 : 0, 100 * share.hi);
    const bool range = strcmp(lo, hi) != 0;
    snprintf(cell, sizeof cell, "%s%s%s%%", lo, range ? "-" : "", range ? hi : "");
    printf(" %11s", cell);
}

static json_t *shares_to_json(const reed_shares *shares) {
    return json_pack("{s:[f,f], s:[f,f], s:i}", "ties", shares->ties.lo, shares->ties.hi, "swaps",
                     shares->swaps.lo, shares->swaps.hi, "clipped", (int)shares->clipped);
}

static draw_result measure_row(void *context, backend *driver, size_t row, void *reply,
                               error *err) {
    const reed_table *table = context;
    reed_shares *shares = reply;
    draw_result result = DRAWN;
    for (reed_method method = 0; method < REED_METHODS && result == DRAWN; method++) {
        result = reed_measure(driver, table->driver.path, &reed_projections[row / REED_FORMATS],
                              reed_formats[row % REED_FORMATS], method, &shares[method], err);
    }
    return result;
}

static bool add_row(void *context, const driver_task *task) {
    reed_table *table = context;
    const char *name = reed_projections[task->number / REED_FORMATS].name;
    const char *format_name = frusta_depth_format_name(reed_formats[task->number % REED_FORMATS]);
    const reed_shares *shares = task->reply;
    json_t *row = json_pack("{s:s, s:s}", "projection", name, "depth_format", format_name);
    json_array_append_new(table->rows, row);
    for (int method = 0; shares && method < REED_METHODS; method++) {
        json_object_set_new(row, method_names[method], shares_to_json(&shares[method]));
    }
    if (!shares) {
        json_object_set_new(row, task->result == BROKEN ? "failed" : "skipped",
                            json_from_text(task->why.message));
    }
    table->filled += task->result == DRAWN;
    table->broken += task->result == BROKEN;
    if (table->as_json) {
        return true;
    }
    printf("%-23s %-5s", name, format_name);
    for (int method = 0; shares && method < REED_METHODS; method++) {
        print_share(shares[method].ties);
        print_share(shares[method].swaps);
    }
    if (!shares) {
        fputs(task->result == BROKEN ? " FAIL: " : " skipped: ", stdout);
        print_plain(stdout, task->why.message);
    }
    putchar('\n');
    return true;
}

static void simulate_rows(reed_table *table) {
    for (size_t row = 0; row < ROWS; row++) {
        reed_shares shares[REED_METHODS];
        for (reed_method method = 0; method < REED_METHODS; method++) {
            shares[method] =
                reed_simulate(&reed_projections[row / REED_FORMATS],
                              reed_formats[row % REED_FORMATS], method, table->reciprocal);
        }
        add_row(table, &(driver_task){.number = row, .reply = shares});
    }
}

static bool measure_rows(reed_table *table, error *err) {
    const driver_job job = {.backend = &table->driver.backend,
                            .timeout = table->driver.timeout,
                            .task_count = ROWS,
                            .reply_size = REED_METHODS * sizeof(reed_shares),
                            .context = table,
                            .perform = measure_row,
                            .receive = add_row};
    return driver_job_run(&job, err);
}

static void print_heading(const reed_table *table, const char *renderer) {
    printf("Neighbours that tie or swap, of %d evenly spaced depths from 0.1 to 10000.\n",
           REED_POINTS);
    if (renderer) {
        fputs("Measured on ", stdout);
        print_plain(stdout, renderer);
        printf(", %s path.\n", render_path_names[table->driver.path]);
    } else {
        printf("Simulated in binary32 with depth = %s. A range spans the orders of summation.\n",
               table->reciprocal ? "z * (1 / w)" : "z / w");
    }
    printf("\n%29s %23s %23s\n%-29s %11s %11s %11s %11s\n", "", "matrices separate",
           "matrices composed", "projection", "ties", "swaps", "ties", "swaps");
}

/* Without a renderer it simulates. */
static int fill_table(reed_table *table, const char *renderer, error *err) {
    table->rows = json_array();
    json_t *root = json_pack(
        "{s:i, s:o, s:s?, s:o}", "format", 1, "renderer", json_from_text(renderer), "path",
        renderer ? render_path_names[table->driver.path] : NULL, "rows", table->rows);
    if (!table->as_json) {
        print_heading(table, renderer);
    }
    if (!renderer) {
        simulate_rows(table);
    }
    const bool done = (!renderer || measure_rows(table, err)) &&
                      (!table->as_json || write_json("-", root, JSON_INDENT(2), err));
    json_decref(root);
    if (!done) {
        return STATUS_BAD_INPUT;
    }
    return table->broken ? STATUS_FAILED : table->filled ? STATUS_PASSED : STATUS_NOTHING_CHECKED;
}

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
    if (table.reciprocal && option_given(args, "--measure")) {
        return BAD_INPUT(err, "--reciprocal is for the simulation: a driver divides as it will");
    }
    const bool measuring = option_given(args, "--measure");
    if (!driver_options_need_measure(args, err)) {
        return STATUS_BAD_INPUT;
    }
    run_record found = {0};
    const int status = !measuring || driver_options_choose(&options, &table.driver, &found, err)
                           ? fill_table(&table, found.paths[table.driver.path].renderer, err)
                           : STATUS_NOTHING_CHECKED;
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
    .usage = "",
    .summary = "Repeat the experiment of Nathan Reed's \"Depth Precision Visualized\"",
    .description =
        "Takes 10,001 evenly spaced depths through a turned and moved camera in binary32, and\n"
        "counts the neighbours that tie or swap, for six projections and two depth formats.",
    .example = "frusta zfight reed --measure",
    .options = options,
    .run = run_reed,
};
