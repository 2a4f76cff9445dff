#include "base/memory.h"
#include "cli/options/driver_options.h"
#include "formats/depth/dump.h"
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

/* Those that any target has, as in path_record. */
static unsigned all_sample_counts(const path_record *path) {
    unsigned counts = 0;
    for (int depth = 0; depth < TARGET_DEPTH_COUNT; depth++) {
        for (target_kind kind = 0; kind < TARGET_KIND_COUNT; kind++) {
            counts |= path->sample_counts[depth][kind];
        }
    }
    return counts;
}

static json_t *samples_to_json(unsigned counts) {
    json_t *list = json_array();
    for (unsigned count = 1; count <= counts; count *= 2) {
        if (counts & count) {
            json_array_append_new(list, json_integer(count));
        }
    }
    return list;
}

/* By the names that end the names of checks. */
static json_t *targets_to_json(const path_record *path) {
    json_t *list = json_array();
    for (int i = 0; i < TARGET_DEPTH_COUNT * TARGET_KIND_COUNT; i++) {
        render_target target = target_of_depth(i % TARGET_DEPTH_COUNT);
        target.kind = (target_kind)(i / TARGET_DEPTH_COUNT);
        for (int count = 1; count <= FRUSTA_MAX_SAMPLES; count *= 2) {
            target.samples = count > 1 ? count : 0;
            if (path->sample_counts[depth_of_target(target)][target.kind] & (unsigned)count) {
                json_array_append_new(list, json_string(name_of_target(target).text));
            }
        }
    }
    return list;
}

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
    const unsigned counts = all_sample_counts(path);
    return json_pack("{sssosososisoso*so*so*}", "driver", driver->driver, "vendor",
                     json_from_text(path->vendor), "renderer", json_from_text(path->renderer),
                     "version", json_from_text(path->version), "subpixel_bits", path->subpixel_bits,
                     "offset_unit", units, "samples", counts ? samples_to_json(counts) : NULL,
                     "targets", counts ? targets_to_json(path) : NULL, "trouble",
                     path->trouble ? json_from_text(path->trouble) : NULL);
}

static json_t *dump_forms_to_json(void) {
    json_t *list = json_array();
    for (size_t i = 0; dump_form_name(i); i++) {
        json_array_append_new(list, json_string(dump_form_name(i)));
    }
    return list;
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
    return json_pack("{sisssososososo}", "format", 1, "frusta", frusta_version(), "data",
                     json_from_text(facts->data), "dumps", dump_forms_to_json(), "devices", devices,
                     "paths", described, "deviations", deviations_to_json(&facts->driver));
}

static void add_sample_counts(text *out, unsigned counts) {
    for (unsigned count = 1; count <= counts; count *= 2) {
        if (counts & count) {
            text_add(out, "%u%s", count, counts >= 2 * count ? ", " : "");
        }
    }
}

/* Adds a line for the depths of this kind that have just these sample counts, if there are any. */
static void add_targets(text *out, const path_record *path, target_kind kind, bool names_kind,
                        unsigned counts) {
    text depths = {0};
    for (int depth = 0; depth < TARGET_DEPTH_COUNT; depth++) {
        if (path->sample_counts[depth][kind] == counts) {
            text_add(&depths, "%s%s", depths.data ? ", " : "", target_depth_names[depth]);
        }
    }
    if (depths.data) {
        text_add(out, "%s%s%s%s (samples: ", out->data ? "\n" : "",
                 names_kind ? target_kind_names[kind] : "", names_kind ? ": " : "", depths.data);
        add_sample_counts(out, counts);
        text_add(out, ")");
    }
    free(depths.data);
}

static void print_targets(const path_record *path, bool has_kinds) {
    const unsigned all = all_sample_counts(path);
    text samples = {0}, targets = {0};
    add_sample_counts(&samples, all);
    for (target_kind kind = 0; kind < TARGET_KIND_COUNT; kind++) {
        for (unsigned counts = all; counts > 0; counts--) {
            add_targets(&targets, path, kind, has_kinds, counts);
        }
    }
    print_detail(stdout, "samples", samples.data);
    print_detail(stdout, "targets", targets.data);
    free(samples.data);
    free(targets.data);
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
        print_targets(path, is_gl_path(which));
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

static void print_dump_forms(void) {
    text names = {0};
    for (size_t i = 0; dump_form_name(i); i++) {
        text_add(&names, "%s%s", i ? ", " : "", dump_form_name(i));
    }
    print_detail(stdout, "dumps", names.data);
    free(names.data);
}

static void print_facts(const driver_facts *facts, const bool paths[PATH_COUNT]) {
    printf("frusta %s\n", frusta_version());
    print_detail(stdout, "data", facts->data);
    print_dump_forms();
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
                            .offset_units = true,
                            .targets = true};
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
    .summary = "Describe the driver that `run` would check: its targets and deviations",
    .example = "frusta info --device 0",
    .options = (const option[]){CHOOSING_OPTIONS,
                                OPTION_PATH,
                                OPTION_TIMEOUT,
                                {"--json", NULL, "print it as JSON"},
                                {0}},
    .adapter = ADAPTER_ALWAYS,
    .run = run,
};
