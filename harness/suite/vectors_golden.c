/* golden/matrices: each vector's inputs, nominal result and radii. */
#include "suite/vectors.h"

#include "base/memory.h"
#include "formats/json_file.h"
#include "formats/json_tidy.h"
#include "os/paths.h"
#include "suite/golden_parts.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char *variant_name(const matrix_vector *vector) {
    return strchr(vector->name, '/') + 1;
}

static char *golden_path(const vector_set *set, const char *group) {
    return format_string("%s/golden/matrices/%s.json", set->directory, group);
}

static json_t *vector_golden(const matrix_vector *vector, const frusta_model *precision_model) {
    const vector_result result = vector_expect(vector, precision_model);
    json_t *golden = vector_to_json(vector);
    json_object_set_new(golden, "nominal", numbers_to_json(result.nominal, result.count));
    json_object_set_new(golden, "radius", numbers_to_json(result.radius, result.count));
    return golden;
}

static json_t *group_heading(const vector_group *group, const frusta_model *precision_model) {
    const bool spec = precision_model && precision_model->precision == FRUSTA_PRECISION_SPEC;
    return json_pack("{si ss ss ss}", "format", 1, "proves", group->proves, "clause", group->clause,
                     "precision", spec ? "spec" : "strict");
}

static bool write_group(const vector_set *set, const vector_group *group,
                        const frusta_model *precision_model, const char *path, error *err) {
    json_t *root = group_heading(group, precision_model), *vectors = json_object();
    for (size_t i = group->first; i < group->first + group->count; i++) {
        json_object_set_new(vectors, variant_name(&set->vectors[i]),
                            vector_golden(&set->vectors[i], precision_model));
    }
    json_object_set_new(root, "vectors", vectors);
    const bool ok = write_tidy_json(path, root, err);
    json_decref(root);
    return ok;
}

/* Checking */

/* The first key of `wanted` that `stored` has another value for, or NULL. */
static const char *first_difference(json_t *wanted, const json_t *stored) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(wanted, key, value) {
        error difference;
        if (!golden_values_match(json_object_get(stored, key), value, &difference)) {
            return key;
        }
    }
    return NULL;
}

static json_t *read_golden(const char *path, error *err) {
    json_t *golden = read_json(path, JSON_FILE_LIMIT, err);
    if (!golden) {
        fail_within(err, "the golden is altered");
    } else if (!check_json_format(golden, 1, err)) {
        fail_within(err, "the golden is altered: %s", path);
        json_decref(golden);
        return NULL;
    }
    return golden;
}

static bool load_golden(const vector_set *set, vector_group *group, error *err) {
    if (!group->golden) {
        char *path = golden_path(set, group->name);
        group->golden = golden_exists(path, err) ? read_golden(path, err) : NULL;
        free(path);
    }
    return group->golden != NULL;
}

bool vector_golden_check(const vector_set *set, const matrix_vector *vector, error *err) {
    vector_group *group = &set->groups[vector->group];
    if (!load_golden(set, group, err)) {
        return false;
    }
    const json_t *stored =
        json_object_get(json_object_get(group->golden, "vectors"), variant_name(vector));
    if (!stored) {
        return fail(err, "the golden of %s is missing from golden/matrices/%s.json; " GOLDEN_REMEDY,
                    vector->name, group->name);
    }
    json_t *wanted = vector_golden(vector, NULL);
    const char *key = first_difference(wanted, stored);
    if (key && strcmp(key, VECTOR_OPERATIONS[vector->operation]) == 0) {
        fail(err,
             "the golden of %s in golden/matrices/%s.json is stale: it was made from other "
             "inputs; " GOLDEN_REMEDY,
             vector->name, group->name);
    } else if (key) {
        fail(err,
             "the golden of %s in golden/matrices/%s.json is altered: \"%s\" is not what the "
             "reference computes",
             vector->name, group->name, key);
    }
    json_decref(wanted);
    return !key;
}

bool vector_group_golden_check(vector_set *set, size_t group, error *err) {
    vector_group *checked = &set->groups[group];
    if (!load_golden(set, checked, err)) {
        return false;
    }
    for (size_t i = checked->first; i < checked->first + checked->count; i++) {
        if (!vector_golden_check(set, &set->vectors[i], err)) {
            return false;
        }
    }
    json_t *heading = group_heading(checked, NULL);
    const bool same =
        !first_difference(heading, checked->golden) &&
        json_object_size(json_object_get(checked->golden, "vectors")) == checked->count;
    json_decref(heading);
    return same || fail(err,
                        "the golden golden/matrices/%s.json is stale: its heading or its list "
                        "of vectors is not the case's; " GOLDEN_REMEDY,
                        checked->name);
}

static bool belongs_to_no_group(const void *cases, const char *path) {
    const vector_set *set = cases;
    char *name = copy_file_stem(path);
    bool owned = false;
    for (size_t group = 0; group < set->group_count; group++) {
        owned = owned || strcmp(set->groups[group].name, name) == 0;
    }
    free(name);
    return !owned;
}

static path_list list_orphans(const vector_set *set) {
    return find_orphans(set->directory, "golden/matrices/*.json", belongs_to_no_group, set);
}

size_t vectors_golden_verify(vector_set *set, text *problems) {
    size_t count = 0;
    for (size_t group = 0; group < set->group_count; group++) {
        error err;
        if (!vector_group_golden_check(set, group, &err)) {
            text_add(problems, "%s\n", err.message);
            count++;
        }
    }
    path_list orphans = list_orphans(set);
    for (size_t i = 0; i < orphans.count; i++, count++) {
        text_add(problems, "the golden %s is stale: it has no case\n", orphans.paths[i]);
    }
    path_list_free(&orphans);
    return count;
}

/* Writing */

bool vectors_golden_update(vector_set *set, size_t *changed, error *err) {
    bool ok = true;
    for (size_t i = 0; i < set->group_count && ok; i++) {
        vector_group *group = &set->groups[i];
        error difference;
        if (!vector_group_golden_check(set, i, &difference)) {
            char *path = golden_path(set, group->name);
            ok = write_group(set, group, NULL, path, err);
            *changed += ok;
            free(path);
            json_decref(group->golden);
            group->golden = NULL;
        }
    }
    path_list orphans = list_orphans(set);
    for (size_t i = 0; ok && i < orphans.count; i++) {
        const char *path = orphans.paths[i];
        ok = remove(path) == 0 || fail(err, "%s: cannot remove: %s", path, strerror(errno));
        *changed += ok;
    }
    path_list_free(&orphans);
    return ok;
}

bool vectors_golden_export(const vector_set *set, const char *directory,
                           const frusta_model *precision_model, error *err) {
    bool ok = true;
    for (size_t i = 0; i < set->group_count && ok; i++) {
        char *path = format_string("%s/matrices/%s.json", directory, set->groups[i].name);
        ok = write_group(set, &set->groups[i], precision_model, path, err);
        free(path);
    }
    return ok;
}
