/* Members that this release does not know are passed over: later ones may add to a format. */
#include "base/memory.h"
#include "base/text.h"
#include "formats/json_file.h"
#include "os/file.h"
#include "report/report.h"
#include "report/schema.h"
#include "suite/deviations.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const size_t largest_report = (size_t)1 << 29;

static bool read_fields(const json_t *object, const field *fields, void *owner, error *err);

static bool read_string(const json_t *value, const field *member, void *target, error *err) {
    const char *string = json_string_value(value);
    if (!string) {
        return fail(err, "expected a string");
    }
    if (member->type == FIELD_STRING) {
        *(char **)target = copy_string(string);
    } else if (member->type == FIELD_CHARS) {
        snprintf(target, member->size, "%s", string);
    } else {
        const int index = choose_word("value", string, member->names, err);
        if (index < 0) {
            return false;
        }
        *(int *)target = index;
    }
    return true;
}

static bool read_integer(const json_t *value, field_type type, void *target, error *err) {
    static const json_int_t largest[] = {[FIELD_INT] = INT_MAX,
                                         [FIELD_SIZE] = LONG_MAX,
                                         [FIELD_UINT16] = UINT16_MAX,
                                         [FIELD_UINT32] = UINT32_MAX};
    const json_int_t number = json_integer_value(value);
    if (!json_is_integer(value) || number < 0 || number > largest[type]) {
        return fail(err, "expected a whole number from 0 to %" JSON_INTEGER_FORMAT, largest[type]);
    }
    if (type == FIELD_INT) {
        *(int *)target = (int)number;
    } else if (type == FIELD_SIZE) {
        *(size_t *)target = (size_t)number;
    } else if (type == FIELD_UINT16) {
        *(uint16_t *)target = (uint16_t)number;
    } else {
        *(uint32_t *)target = (uint32_t)number;
    }
    return true;
}

/* One that this release does not know is passed over. */
static void add_deviation(const json_t *name, uint32_t *set) {
    if (json_is_string(name)) {
        deviation_add(json_string_value(name), set, &(error){0});
    }
}

/* Likewise. */
static void add_flag(const json_t *name, const char *const *names, unsigned *flags) {
    for (unsigned bit = 0; json_is_string(name) && names[bit]; bit++) {
        *flags |= strcmp(json_string_value(name), names[bit]) == 0 ? 1U << bit : 0;
    }
}

static bool read_field(const json_t *value, const field *member, void *target, error *err) {
    switch (member->type) {
    case FIELD_STRING:
    case FIELD_CHARS:
    case FIELD_ENUM:
        return read_string(value, member, target, err);
    case FIELD_BOOL:
        *(bool *)target = json_is_true(value);
        return json_is_boolean(value) || fail(err, "expected true or false");
    case FIELD_DOUBLE:
        *(double *)target = json_number_value(value);
        return json_is_number(value) || fail(err, "expected a number");
    case FIELD_DEVIATIONS:
        for (size_t i = 0; i < json_array_size(value); i++) {
            add_deviation(json_array_get(value, i), target);
        }
        return json_is_array(value) || fail(err, "expected a list");
    case FIELD_FLAGS:
        for (size_t i = 0; i < json_array_size(value); i++) {
            add_flag(json_array_get(value, i), member->names, target);
        }
        return json_is_array(value) || fail(err, "expected a list");
    case FIELD_OBJECT:
        return read_fields(value, member->members, target, err);
    default:
        return read_integer(value, member->type, target, err);
    }
}

static bool read_fields(const json_t *object, const field *fields, void *owner, error *err) {
    if (!json_is_object(object)) {
        return fail(err, "expected an object");
    }
    for (; fields->key; fields++) {
        const json_t *value = json_object_get(object, fields->key);
        if (value && !json_is_null(value) &&
            !read_field(value, fields, (char *)owner + fields->offset, err)) {
            return fail_within(err, "%s", fields->key);
        }
    }
    return true;
}

static bool read_causes(const json_t *object, finding *found, error *err) {
    const json_t *list = json_object_get(object, "consistent");
    if (list && !json_is_array(list) && !json_is_null(list)) {
        return fail(err, "consistent: expected a list");
    }
    for (size_t i = 0; i < json_array_size(list) && i < MOST_CONSISTENT; i++) {
        const char *name = json_string_value(json_array_get(list, i));
        if (!name) {
            return fail(err, "consistent[%zu]: expected a string", i);
        }
        snprintf(found->consistent[i], CAUSE_SIZE, "%s", name);
    }
    found->settled_by_run = json_is_true(json_object_get(object, "settled_by_run"));
    const json_t *value = json_object_get(object, "cause_value");
    const char *word = json_string_value(value);
    found->cause_value = json_is_number(value) ? json_number_value(value) : NAN;
    if (word && (strcmp(word, "inf") == 0 || strcmp(word, "-inf") == 0)) {
        found->cause_value = strtod(word, NULL);
    } else if (value && !json_is_number(value) && !json_is_null(value)) {
        return fail(err, "cause_value: expected a number");
    }
    return true;
}

static bool read_finding(const json_t *object, check_status status, finding *found, error *err) {
    found->status = status == CHECK_PASS ? FINDING_PASS : FINDING_FAIL;
    found->image.verdict = FRUSTA_PASS;
    if (status == CHECK_SKIP) {
        found->status = FINDING_SKIP;
        found->image.verdict = FRUSTA_UNDECIDED;
    }
    const json_t *image = json_object_get(object, "image");
    found->has_image = image != NULL;
    if (image && !(read_fields(image, image_fields, &found->image, err) &&
                   read_fields(image, wrong_image_fields, &found->image, err))) {
        return fail_within(err, "image");
    }
    if (found->image.wrong) {
        found->image.verdict = FRUSTA_FAIL;
    }
    return read_fields(object, finding_fields, found, err) &&
           read_fields(object, failure_fields, found, err) && read_causes(object, found, err);
}

static bool read_check(const json_t *object, check_result *check, error *err) {
    if (!read_fields(object, check_fields, check, err) ||
        !read_fields(object, format_fields, check, err)) {
        return false;
    }
    static const char *const required[] = {"name", "status", "area", "subject"};
    for (size_t i = 0; i < COUNT_OF(required); i++) {
        if (!json_is_string(json_object_get(object, required[i]))) {
            return fail(err, "\"%s\" is missing", required[i]);
        }
    }
    check->has_format = json_is_string(json_object_get(object, "depth"));
    const char *target = json_string_value(json_object_get(object, "target"));
    if (target) { /* one that this release does not know counts as its plain format */
        target_from_name(target, &check->target);
    }
    const json_t *pictures = json_object_get(object, "pictures");
    for (int kind = 0; kind < PICTURE_COUNT; kind++) {
        const char *file = json_string_value(json_object_get(pictures, picture_kind_names[kind]));
        check->pictures[kind] = file ? copy_string(file) : NULL;
    }
    check->finding.has_pictures = check->pictures[PICTURE_EXPECTED] != NULL;
    return read_finding(object, check->status, &check->finding, err);
}

/* In minutes ahead of UTC. A tool that has rewritten the report may have used its own zone. */
static bool read_zone(const char *zone, int *offset) {
    if (*zone != '+' && *zone != '-') {
        return strcmp(zone, "Z") == 0;
    }
    struct tm parts = {0};
    const char *end = strptime(zone + 1, strchr(zone, ':') ? "%H:%M" : "%H%M", &parts);
    *offset = (*zone == '-' ? -1 : 1) * (parts.tm_hour * 60 + parts.tm_min);
    return end && !*end;
}

static bool read_timestamp(const json_t *value, int64_t *seconds, error *err) {
    struct tm parts = {0};
    const char *string = json_string_value(value);
    const char *zone = string ? strptime(string, "%Y-%m-%dT%H:%M:%S", &parts) : NULL;
    int offset = 0;
    if (!zone || !read_zone(zone, &offset)) {
        return fail(err, "started: expected a time such as \"2025-01-31T12:00:00Z\"");
    }
    /* POSIX's formula for seconds since the Epoch. */
    const int64_t year = parts.tm_year;
    const int64_t days =
        parts.tm_yday + (year - 70) * 365 + (year - 69) / 4 - (year - 1) / 100 + (year + 299) / 400;
    *seconds = ((days * 24 + parts.tm_hour) * 60 + parts.tm_min - offset) * 60 + parts.tm_sec;
    return true;
}

static bool read_deviations(const json_t *list, run_record *run, error *err) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *entry = json_array_get(list, i);
        const json_t *paths = json_object_get(entry, "paths");
        for (size_t k = 0; k < json_array_size(paths); k++) {
            const char *name = json_string_value(json_array_get(paths, k));
            const int path = choose_word("path", name ? name : "", render_path_names, err);
            if (path < 0) {
                return fail_within(err, "deviations[%zu]", i);
            }
            add_deviation(json_object_get(entry, "name"), &run->paths[path].deviations);
        }
    }
    return true;
}

static bool read_run(const json_t *report, run_record *run, error *err) {
    if (!check_json_format(report, REPORT_FORMAT, err)) {
        return false;
    }
    const json_t *checks = json_object_get(report, "checks");
    if (!json_is_array(checks)) {
        return fail(err, "no list of \"checks\"; expected a report from `frusta run --json`");
    }
    const json_t *started = json_object_get(report, "started");
    if (!read_fields(report, run_fields, run, err) ||
        (started && !read_timestamp(started, &run->started, err))) {
        return false;
    }
    for (int path = 0; path < PATH_COUNT; path++) {
        const json_t *record =
            json_object_get(json_object_get(report, "paths"), render_path_names[path]);
        if (record && !read_fields(record, path_fields, &run->paths[path], err)) {
            return fail_within(err, "paths: %s", render_path_names[path]);
        }
    }
    for (size_t i = 0; i < json_array_size(checks); i++) {
        if (!read_check(json_array_get(checks, i), run_add_check(run), err)) {
            return fail_within(err, "checks[%zu]", i);
        }
    }
    return read_deviations(json_object_get(report, "deviations"), run, err);
}

bool read_json_report(const char *path, run_record *run, error *err) {
    *run = (run_record){0};
    json_t *report = read_json(path, largest_report, err);
    if (!report) {
        return false;
    }
    const bool ok = read_run(report, run, err);
    json_decref(report);
    if (!ok) {
        run_record_free(run);
        fail_within(err, "%s", input_name(path));
    }
    return ok;
}
