/* Reed's experiment for every projection and format, simulated or measured, as text or JSON. */
#include "tools/zfight/reed.h"

#include "report/print.h"

#include <stdio.h>
#include <string.h>

enum {
    ROWS = REED_PROJECTIONS * REED_FORMATS
};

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
        json_object_set_new(row, is_failure(task->result) ? "failed" : "skipped",
                            json_from_text(task->why.message));
    }
    table->filled += task->result == DRAWN;
    table->broken += is_failure(task->result);
    if (table->as_json) {
        return true;
    }
    printf("%-23s %-5s", name, format_name);
    for (int method = 0; shares && method < REED_METHODS; method++) {
        print_share(shares[method].ties);
        print_share(shares[method].swaps);
    }
    if (!shares) {
        print_formatted(stdout, " %s: %s", is_failure(task->result) ? "FAIL" : "skipped",
                        task->why.message);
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
        print_formatted(stdout, "Measured on %s, %s path.\n", renderer,
                        render_path_names[table->driver.path]);
    } else {
        printf("Simulated in binary32 with depth = %s. A range spans the orders of summation.\n",
               table->reciprocal ? "z * (1 / w)" : "z / w");
    }
    printf("\n%29s %23s %23s\n%-29s %11s %11s %11s %11s\n", "", "matrices separate",
           "matrices composed", "projection", "ties", "swaps", "ties", "swaps");
}

bool reed_table_print(reed_table *table, const char *renderer, error *err) {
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
                      (!table->as_json || print_json(json_incref(root), err));
    json_decref(root);
    return done;
}
