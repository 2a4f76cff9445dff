#include "tools/zfight/saved_figures.h"

#include "formats/json_file.h"
#include "report/print.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum {
    NEWEST_FORMAT = 1,
    SIZE_LIMIT = 16 << 20
};

static const char kind[] = "zfight baseline";

void add_figure(json_t *figures, double value, const char *name, ...) {
    char key[160];
    va_list values;
    va_start(values, name);
    vsnprintf(key, sizeof key, name, values);
    va_end(values);
    json_object_set_new(figures, key, json_from_double(value));
}

static bool is_text(const json_t *value, const char *expected) {
    return json_is_string(value) && strcmp(json_string_value(value), expected) == 0;
}

/* NAN for anything but a figure. */
static double figure_value(const json_t *value) {
    return json_is_number(value)   ? json_number_value(value)
           : is_text(value, "inf") ? INFINITY
                                   : NAN;
}

bool saved_figures_write(const char *path, json_t *figures, const char *driver, error *err) {
    json_t *root = json_pack("{s:i, s:s, s:o, s:O}", "format", NEWEST_FORMAT, "kind", kind,
                             "driver", json_from_text(driver), "figures", figures);
    const bool written = write_json(path, root, JSON_INDENT(2), err);
    json_decref(root);
    return written;
}

static bool check_file(const json_t *root, error *err) {
    static const char *const keys[] = {"format", "kind", "driver", "figures", NULL};
    if (!is_text(json_object_get(root, "kind"), kind)) {
        return fail(err, "not a z-fighting baseline: `frusta zfight --save-baseline` makes one");
    }
    if (!check_json_format(root, NEWEST_FORMAT, err) || !check_json_keys(root, keys, err)) {
        return false;
    }
    json_t *figures = json_object_get(root, "figures");
    if (json_object_size(figures) == 0) {
        return fail(err, "figures: must be an object with at least one figure");
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(figures, name, value) {
        if (!(figure_value(value) >= 0)) {
            return fail(err, "figures: \"%s\": must be a number, 0 or more, or \"inf\"", name);
        }
    }
    return true;
}

json_t *saved_figures_read(const char *path, error *err) {
    json_t *root = read_json(path, SIZE_LIMIT, err);
    json_t *figures = NULL;
    if (root && (check_file(root, err) || fail_within(err, "%s", path))) {
        figures = json_incref(json_object_get(root, "figures"));
    }
    json_decref(root);
    return figures;
}

json_t *compare_figures(json_t *saved, const json_t *figures, double margin) {
    json_t *worse = json_array();
    int compared = 0;
    const char *name = NULL;
    json_t *before = NULL;
    json_object_foreach(saved, name, before) {
        json_t *now = json_object_get(figures, name);
        compared += now != NULL;
        if (!now || figure_value(now) > figure_value(before) * (1 + margin / 100)) {
            json_array_append_new(
                worse, json_pack("{s:s, s:O, s:O?}", "name", name, "baseline", before, "now", now));
        }
    }
    return json_pack("{s:f, s:i, s:o}", "margin", margin, "compared", compared, "worse", worse);
}

void print_figure_comparison(FILE *stream, const json_t *comparison) {
    const json_t *worse = json_object_get(comparison, "worse");
    const double margin = json_number_value(json_object_get(comparison, "margin"));
    if (json_array_size(worse) == 0) {
        fprintf(stream, "\nBaseline: %.0f compared, and none is worse by more than %g%%.\n",
                json_number_value(json_object_get(comparison, "compared")), margin);
        return;
    }
    fprintf(stream, "\nFAIL: worse than the baseline by more than %g%%:\n", margin);
    for (size_t i = 0; i < json_array_size(worse); i++) {
        const json_t *item = json_array_get(worse, i);
        const double now = figure_value(json_object_get(item, "now"));
        print_formatted(stream, "  %s: was %.4g, ",
                        json_string_value(json_object_get(item, "name")),
                        figure_value(json_object_get(item, "baseline")));
        if (isnan(now)) {
            fputs("and this run did not measure it\n", stream);
        } else {
            fprintf(stream, "now %.4g\n", now);
        }
    }
}
