#include "base/memory.h"
#include "cli/driver_options.h"
#include "os/paths.h"
#include "report/report.h"
#include "report/wording.h"
#include "run/driver_query.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const frusta_depth_format fixed_formats[] = {FRUSTA_D16, FRUSTA_D24};

typedef struct driver_facts {
    run_record driver;
    char *devices; /* a line for each */
    char *data;    /* NULL if the cases are not found */
} driver_facts;

static json_t *path_to_json(const run_record *driver, const path_record *path) {
    if (!path->renderer) {
        return json_pack("{so}", "missing",
                         json_from_text(path->missing ? path->missing : path->trouble));
    }
    json_t *units = json_object();
    for (size_t i = 0; path->measured && i < COUNT_OF(fixed_formats); i++) {
        const double unit = path->offset_unit[fixed_formats[i]];
        if (!isnan(unit)) {
            json_object_set_new(units, frusta_depth_format_name(fixed_formats[i]), json_real(unit));
        }
    }
    return json_pack("{sssosososisoso*}", "driver", driver->driver, "vendor",
                     json_from_text(path->vendor), "renderer", json_from_text(path->renderer),
                     "version", json_from_text(path->version), "subpixel_bits", path->subpixel_bits,
                     "offset_unit", units, "trouble",
                     path->trouble ? json_from_text(path->trouble) : NULL);
}

static json_t *facts_to_json(const driver_facts *facts, const bool paths[PATH_COUNT]) {
    json_t *described = json_object();
    for (render_path path = 0; path < PATH_COUNT; path++) {
        if (paths[path]) {
            json_object_set_new(described, render_path_names[path],
                                path_to_json(&facts->driver, &facts->driver.paths[path]));
        }
    }
    json_t *devices = json_array();
    char *lines = copy_string(facts->devices);
    char *rest = NULL;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        json_array_append_new(devices, json_from_text(line));
    }
    free(lines);
    return json_pack("{sisssosososo}", "format", 1, "frusta", frusta_version(), "data",
                     json_from_text(facts->data), "devices", devices, "paths", described,
                     "deviations", deviations_to_json(&facts->driver));
}

static void print_path(const run_record *driver, render_path which) {
    const path_record *path = &driver->paths[which];
    printf("\n%s\n", render_path_names[which]);
    print_detail(stdout, "missing", path->missing);
    if (path->renderer) {
        print_detail(stdout, "driver", driver->driver);
        print_detail(stdout, "vendor", path->vendor);
        print_detail(stdout, "renderer", path->renderer);
        print_detail(stdout, "version", path->version);
        printf("  subpixel   %d bits\n", path->subpixel_bits);
    }
    for (size_t i = 0; path->measured && i < COUNT_OF(fixed_formats); i++) {
        const double unit = path->offset_unit[fixed_formats[i]];
        if (!isnan(unit)) {
            printf("  measured   polygon offset's unit is %.4g in codes of %s\n", unit,
                   frusta_depth_format_name(fixed_formats[i]));
        }
    }
    print_detail(stdout, "trouble", path->trouble);
}

static void print_facts(const driver_facts *facts, const bool paths[PATH_COUNT]) {
    printf("frusta %s\n", frusta_version());
    print_detail(stdout, "data", facts->data);
    print_detail(stdout, "devices", facts->devices);
    bool measured = false;
    for (render_path path = 0; path < PATH_COUNT; path++) {
        if (paths[path]) {
            print_path(&facts->driver, path);
            measured |= facts->driver.paths[path].measured;
        }
    }
    text words = {0};
    describe_deviations(&words, &facts->driver);
    if (measured) {
        puts("\ncommon deviations");
        print_plain(stdout, words.data ? words.data : "  none\n");
    }
    free(words.data);
}

static int status_of(const run_record *driver, error *err) {
    for (render_path path = 0; path < PATH_COUNT; path++) {
        if (driver->paths[path].renderer && driver->paths[path].trouble) {
            fail(err, "the %s path: %s", render_path_names[path], driver->paths[path].trouble);
            return STATUS_FAILED;
        }
    }
    if (!driver->driver) {
        fail(err, "the driver has none of those paths");
    }
    return driver->driver ? STATUS_PASSED : STATUS_NOTHING_CHECKED;
}

static int run(const arguments *args, error *err) {
    driver_options options;
    if (!driver_options_read(args, &options, err)) {
        return STATUS_BAD_INPUT;
    }
    if (args->word_count > 0) {
        return BAD_INPUT(err, "info takes options only, not \"%s\"", args->words[0]);
    }
    driver_query request = {.backend = &options.backend,
                            .timeout = options.timeout,
                            .deviations = true,
                            .offset_units = true};
    memcpy(request.paths, options.paths, sizeof request.paths);
    driver_facts facts = {0};
    int status = STATUS_NOTHING_CHECKED;
    if (query_driver(&request, &facts.driver, err)) {
        error ignored; /* a driver can be described without the cases */
        facts.data = data_directory(&ignored);
        facts.devices = query_devices(&request);
        status = status_of(&facts.driver, err);
        if (!option_given(args, "--json")) {
            print_facts(&facts, options.paths);
        } else if (!print_json(facts_to_json(&facts, options.paths), err)) {
            status = STATUS_BAD_INPUT;
        }
    }
    run_record_free(&facts.driver);
    free(facts.devices);
    free(facts.data);
    return status;
}

const command cmd_info = {
    .name = "info",
    .usage = "[-- ADAPTER...]",
    .summary = "Describe the driver that `run` would check, and its common deviations",
    .example = "frusta info --device 0",
    .options = (const option[]){CHOOSING_OPTIONS,
                                OPTION_PATH,
                                OPTION_TIMEOUT,
                                {"--json", NULL, "print it as JSON"},
                                {0}},
    .adapter = ADAPTER_ALWAYS,
    .run = run,
};
