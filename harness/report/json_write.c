#include "formats/json_file.h"
#include "report/group_wording.h"
#include "report/report.h"
#include "report/schema.h"
#include "report/wording.h"
#include "results/unlocks.h"
#include "suite/deviations.h"

#include <math.h>
#include <stdlib.h>

enum {
    DIGITS_WRITTEN = 12
};

static json_t *add_fields(json_t *object, const field *fields, const void *owner);

static json_t *flags_to_json(unsigned flags, const char *const *names) {
    json_t *list = json_array();
    for (unsigned bit = 0; names[bit]; bit++) {
        if (flags >> bit & 1U) {
            json_array_append_new(list, json_string(names[bit]));
        }
    }
    return list;
}

static json_t *names_to_json(const char *const *names, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, json_from_text(names[i]));
    }
    return list;
}

/* NULL for a member that is left out. */
static json_t *field_to_json(const field *member, const void *value) {
    switch (member->type) {
    case FIELD_STRING:
        return *(char *const *)value ? json_from_text(*(char *const *)value) : NULL;
    case FIELD_CHARS:
        return *(const char *)value ? json_from_text(value) : NULL;
    case FIELD_BOOL:
        return json_boolean(*(const bool *)value);
    case FIELD_INT:
        return json_integer(*(const int *)value);
    case FIELD_SIZE:
        return json_integer((json_int_t)((const size_t *)value)[0]);
    case FIELD_UINT16:
        return json_integer(*(const uint16_t *)value);
    case FIELD_UINT32:
        return json_integer(*(const uint32_t *)value);
    case FIELD_DOUBLE:
        return json_from_double(*(const double *)value);
    case FIELD_DEVIATIONS:
        return *(const uint32_t *)value ? deviation_names(*(const uint32_t *)value) : NULL;
    case FIELD_FLAGS:
        return *(const unsigned *)value ? flags_to_json(*(const unsigned *)value, member->names)
                                        : NULL;
    case FIELD_ENUM:
        return json_string(member->names[*(const int *)value]);
    case FIELD_OBJECT:
        return add_fields(json_object(), member->members, value);
    }
    return NULL;
}

static json_t *add_fields(json_t *object, const field *fields, const void *owner) {
    for (; fields->key; fields++) {
        json_t *value = field_to_json(fields, (const char *)owner + fields->offset);
        if (value) {
            json_object_set_new_nocheck(object, fields->key, value);
        }
    }
    return object;
}

static json_t *add_finding(json_t *object, const finding *found) {
    if (found->status == FINDING_FAIL) {
        add_fields(object, failure_fields, found);
        const char *causes[MOST_CONSISTENT];
        const size_t count = finding_causes(found, causes);
        json_put_unless_empty(object, "consistent", names_to_json(causes, count));
        if (found->settled_by_run) {
            json_object_set_new(object, "settled_by_run", json_true());
        }
        if (!isnan(finding_value(found))) {
            json_object_set_new(object, "cause_value", json_from_double(finding_value(found)));
        }
    }
    add_fields(object, finding_fields, found);
    if (found->has_image) {
        json_t *image = add_fields(json_object(), image_fields, &found->image);
        if (found->image.wrong) {
            add_fields(image, wrong_image_fields, &found->image);
        }
        json_object_set_new(object, "image", image);
    }
    return object;
}

json_t *finding_to_json(const finding *found) {
    return add_finding(json_pack("{ss}", "status", check_status_names[check_status_of(found)]),
                       found);
}

static json_t *check_to_json(const check_result *check) {
    json_t *object = add_fields(json_object(), check_fields, check);
    json_object_set_new(object, "verdict", json_string(check_verdict_name(check)));
    if (check->has_format) {
        add_fields(object, format_fields, check);
        json_object_set_new(object, "target", json_string(name_of_target(check->target).text));
    }
    add_finding(object, &check->finding);
    if (check->pictures[PICTURE_EXPECTED]) {
        json_t *pictures = json_object();
        for (int kind = 0; kind < PICTURE_COUNT; kind++) {
            json_object_set_new(pictures, picture_kind_names[kind],
                                json_from_text(check->pictures[kind]));
        }
        json_object_set_new(object, "pictures", pictures);
    }
    return object;
}

json_t *deviations_to_json(const run_record *run) {
    json_t *list = json_array();
    for (const deviation *each = deviations; each->name; each++) {
        if (!(run_deviations(run) & each->flag)) {
            continue;
        }
        json_t *paths = json_array();
        for (render_path path = 0; path < PATH_COUNT; path++) {
            if (run->paths[path].deviations & each->flag) {
                json_array_append_new(paths, json_string(render_path_names[path]));
            }
        }
        json_array_append_new(list, json_pack("{ss ss ss ss so}", "name", each->name, "summary",
                                              each->summary, "clause", each->clause, "scene",
                                              each->scene, "paths", paths));
    }
    return list;
}

static json_t *unlocks_to_json(const run_record *run) {
    unlock unlocks[MOST_UNLOCKS];
    const size_t count = run_unlocks(run, unlocks);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, json_pack("{ss sI sI}", "feature", unlocks[i].feature, "alone",
                                              (json_int_t)unlocks[i].alone, "in_all",
                                              (json_int_t)unlocks[i].in_all));
    }
    return list;
}

static json_t *group_to_json(const failure_group *group) {
    json_t *object = json_object(), *names = json_array();
    if (group->cause) {
        json_object_set_new(object, "cause", json_from_text(group->cause));
    }
    text words = {0};
    describe_group(&words, group);
    json_object_set_new(object, "text", json_from_text(words.data));
    free(words.data);
    json_put_unless_empty(object, "consistent",
                          names_to_json(group->consistent, group->consistent_count));
    if (group->values.count) {
        const double range[] = {group->values.least, group->values.most};
        json_object_set_new(object, "values", json_from_doubles(range, 2));
        json_object_set_new(object, "values_agree", json_boolean(values_agree(&group->values)));
    }
    json_object_set_new(object, "clearest", json_from_text(group->clearest->name));
    for (size_t i = 0; i < group->count; i++) {
        json_array_append_new(names, json_from_text(group->checks[i]->name));
    }
    json_object_set_new(object, "checks", names);
    return object;
}

static void add_groups(json_t *report, const run_record *run) {
    json_t *explained = json_array(), *unexplained = json_array();
    failure_groups all = group_failures(run);
    for (const failure_group *group = all.groups; group < all.groups + all.count; group++) {
        json_array_append_new(group->cause ? explained : unexplained, group_to_json(group));
    }
    failure_groups_free(&all);
    json_object_set_new(report, "common_causes", explained);
    json_object_set_new(report, "unexplained", unexplained);
}

json_t *run_to_json(const run_record *run) {
    const run_summary summary = run_summarise(run);
    char started[TIMESTAMP_SIZE];
    json_t *report = json_pack("{si ss ss so ss+}", "format", REPORT_FORMAT, "frusta",
                               frusta_version(), "verdict", run_verdict_of(run, &summary).name,
                               "summary", add_fields(json_object(), summary_fields, &summary),
                               "started", format_timestamp(run->started, started), "Z");
    add_fields(report, run_fields, run);

    json_t *paths = json_object();
    for (int path = 0; path < PATH_COUNT; path++) {
        if (run->paths[path].renderer || run->paths[path].missing) {
            json_object_set_new(paths, render_path_names[path],
                                add_fields(json_object(), path_fields, &run->paths[path]));
        }
    }
    json_object_set_new(report, "paths", paths);
    json_object_set_new(report, "deviations", deviations_to_json(run));
    json_put_unless_empty(report, "unlocks", unlocks_to_json(run));
    add_groups(report, run);

    json_t *checks = json_array();
    for (size_t i = 0; i < run->check_count; i++) {
        json_array_append_new(checks, check_to_json(&run->checks[i]));
    }
    json_object_set_new(report, "checks", checks);
    return report;
}

bool write_json_report(const char *path, const run_record *run, error *err) {
    json_t *report = run_to_json(run);
    const bool ok =
        write_json(path, report, JSON_INDENT(1) | JSON_REAL_PRECISION(DIGITS_WRITTEN), err);
    json_decref(report);
    return ok;
}
