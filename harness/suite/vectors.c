#include "suite/vectors.h"

#include "base/memory.h"
#include "formats/json_fields.h"
#include "formats/json_file.h"
#include "os/paths.h"
#include "suite/sweep.h"

#include <frusta/chain.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

const char *const VECTOR_OPERATIONS[] = {"build",   "product",   "inverse",
                                         "project", "unproject", NULL};

/* Results */

static frusta_bounded_mat4 numbers_of_step(const matrix_vector *vector, size_t step) {
    return (frusta_bounded_mat4){.nominal = vector->steps[step].matrix};
}

static frusta_project_desc project_desc_of(const matrix_vector *vector) {
    frusta_project_desc desc = {.modelview = numbers_of_step(vector, 0),
                                .projection = numbers_of_step(vector, 1),
                                .depth = vector->depth};
    memcpy(desc.viewport, vector->viewport, sizeof desc.viewport);
    return desc;
}

size_t vector_result_size(const matrix_vector *vector) {
    return vector->operation == VECTOR_PROJECT || vector->operation == VECTOR_UNPROJECT ? 3 : 16;
}

static frusta_status compute(const matrix_vector *vector, const frusta_model *precision_model,
                             vector_result *result) {
    *result = (vector_result){.count = vector_result_size(vector)};
    if (result->count == 3) {
        const frusta_project_desc desc = project_desc_of(vector);
        frusta_bounded_point point = {0};
        const frusta_status status =
            (vector->operation == VECTOR_PROJECT ? frusta_project : frusta_unproject)(
                &desc, vector->point, precision_model, &point);
        memcpy(result->nominal, point.nominal, sizeof point.nominal);
        memcpy(result->radius, point.radius, sizeof point.radius);
        return status;
    }
    const frusta_transforms steps = {vector->steps, vector->step_count};
    frusta_bounded_mat4 matrix = numbers_of_step(vector, 0);
    const frusta_status status = vector->operation == VECTOR_INVERSE
                                     ? frusta_bounded_inverse(&matrix, precision_model, &matrix)
                                     : frusta_chain_bounds(&steps, 1, precision_model, &matrix);
    memcpy(result->nominal, matrix.nominal.m, sizeof result->nominal);
    memcpy(result->radius, matrix.radius, sizeof result->radius);
    return status;
}

vector_result vector_expect(const matrix_vector *vector, const frusta_model *precision_model) {
    vector_result result;
    compute(vector, precision_model, &result);
    return result;
}

frusta_matrix_diagnosis vector_judge(const matrix_vector *vector, const double *observed,
                                     const frusta_model *precision_model) {
    frusta_matrix_diagnosis diagnosis = {.wrong = UINT32_MAX, .text = "the vector has no result"};
    if (vector_result_size(vector) == 3) {
        const frusta_project_desc desc = project_desc_of(vector);
        const frusta_bounded_point point = {.nominal = {observed[0], observed[1], observed[2]}};
        (vector->operation == VECTOR_PROJECT ? frusta_diagnose_project : frusta_diagnose_unproject)(
            &desc, vector->point, &point, precision_model, &diagnosis);
        return diagnosis;
    }
    const frusta_bounded_mat4 matrix = {.nominal = frusta_mat4_read(observed, FRUSTA_COLUMN_MAJOR)};
    if (vector->operation == VECTOR_INVERSE) {
        const frusta_bounded_mat4 given = numbers_of_step(vector, 0);
        frusta_diagnose_inverse(&given, &matrix, precision_model, &diagnosis);
    } else {
        const frusta_transforms steps = {vector->steps, vector->step_count};
        frusta_diagnose_matrix(&steps, &matrix, precision_model, &diagnosis);
    }
    return diagnosis;
}

json_t *vector_to_json(const matrix_vector *vector) {
    json_t *inputs = NULL;
    if (vector->operation == VECTOR_BUILD) {
        inputs = transform_to_json(&vector->steps[0]);
    } else if (vector->operation == VECTOR_PRODUCT) {
        inputs = transform_list_to_json(&(frusta_transforms){vector->steps, vector->step_count});
    } else if (vector->operation == VECTOR_INVERSE) {
        inputs = numbers_to_json(vector->steps[0].matrix.m, 16);
    } else {
        inputs = json_pack(
            "{so so ss so so}", "modelview", numbers_to_json(vector->steps[0].matrix.m, 16),
            "projection", numbers_to_json(vector->steps[1].matrix.m, 16), "depth",
            CLIP_DEPTHS[vector->depth], "viewport", numbers_to_json(vector->viewport, 4), "point",
            numbers_to_json(vector->point, 3));
    }
    return json_pack("{so}", VECTOR_OPERATIONS[vector->operation], inputs);
}

/* Reading */

static frusta_transform *add_step(matrix_vector *vector) {
    vector->steps = reallocate(vector->steps, ++vector->step_count, sizeof *vector->steps);
    return memset(&vector->steps[vector->step_count - 1], 0, sizeof *vector->steps);
}

static bool read_steps(const json_t *list, matrix_vector *vector, error *err) {
    if (json_array_size(list) == 0 || json_array_size(list) > FRUSTA_MAX_STEPS) {
        return fail(err, "expected a list of 1 to %d transforms", FRUSTA_MAX_STEPS);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!transform_from_json(json_array_get(list, i), add_step(vector), err)) {
            return fail_within(err, "step %zu", i + 1);
        }
    }
    return true;
}

/* Adds the product of a list as one matrix of binary32 numbers, which everyone receives alike. */
static bool read_as_numbers(const json_t *list, matrix_vector *vector, error *err) {
    matrix_vector factors = {0};
    frusta_bounded_mat4 product;
    const bool ok = read_steps(list, &factors, err) &&
                    (frusta_chain_bounds(&(frusta_transforms){factors.steps, factors.step_count}, 1,
                                         NULL, &product) == FRUSTA_OK ||
                     fail(err, "the product is undefined"));
    free(factors.steps);
    frusta_transform *step = add_step(vector);
    step->kind = FRUSTA_MATRIX;
    for (int i = 0; i < 16 && ok; i++) {
        step->matrix.m[i] = (float)product.nominal.m[i] + 0.0;
    }
    return ok;
}

static bool read_point_query(const json_t *query, matrix_vector *vector, error *err) {
    static const char *const keys[] = {"modelview", "projection", "viewport",
                                       "point",     "depth",      NULL};
    int depth = 0, viewport[4] = {0};
    if (!check_json_keys(query, keys, err) || !json_require(query, "viewport", err) ||
        !json_require(query, "point", err) ||
        !json_get_integers(query, "viewport", 4, -65536, 65536, viewport, err) ||
        !json_get_numbers(query, "point", 3, vector->point, err) ||
        !json_get_choice(query, "depth", CLIP_DEPTHS, &depth, err)) {
        return false;
    }
    vector->depth = (frusta_clip_depth)depth;
    for (int i = 0; i < 4; i++) {
        vector->viewport[i] = viewport[i];
    }
    for (int i = 0; i < 2; i++) {
        if (!read_as_numbers(json_object_get(query, keys[i]), vector, err)) {
            return fail_within(err, "%s", keys[i]);
        }
    }
    return true;
}

static bool read_inputs(const json_t *inputs, matrix_vector *vector, error *err) {
    switch (vector->operation) {
    case VECTOR_BUILD:
        return transform_from_json(inputs, add_step(vector), err);
    case VECTOR_PRODUCT:
        return read_steps(inputs, vector, err);
    default:
        break;
    }
    if (!(vector->operation == VECTOR_INVERSE ? read_as_numbers : read_point_query)(inputs, vector,
                                                                                    err)) {
        return false;
    }
    vector_result result;
    const frusta_status status = compute(vector, NULL, &result);
    return status == FRUSTA_OK || fail(err, "there is no result: %s", frusta_status_text(status));
}

static bool read_vector(const json_t *json, matrix_vector *vector, error *err) {
    static const char *const keys[] = {"format",  "proves",  "clause",  "extreme",   "build",
                                       "product", "inverse", "project", "unproject", NULL};
    if (!check_json_keys(json, keys, err)) {
        return false;
    }
    int operations = 0;
    for (int i = 0; VECTOR_OPERATIONS[i]; i++) {
        if (json_member(json, VECTOR_OPERATIONS[i])) {
            vector->operation = (vector_operation)i;
            operations++;
        }
    }
    if (operations != 1) {
        return fail(err, "expected exactly one of build, product, inverse, project and unproject");
    }
    const char *operation = VECTOR_OPERATIONS[vector->operation];
    return read_inputs(json_member(json, operation), vector, err) ||
           fail_within(err, "%s", operation);
}

static bool read_heading(const json_t *root, vector_group *group, error *err) {
    const char *proves = "", *clause = "";
    const bool ok = check_json_format(root, 1, err) && json_require(root, "proves", err) &&
                    json_require(root, "clause", err) &&
                    json_get_string(root, "proves", &proves, err) &&
                    json_get_string(root, "clause", &clause, err) &&
                    json_get_flag(root, "extreme", &group->extreme, err);
    group->proves = copy_string(proves);
    group->clause = copy_string(clause);
    return ok &&
           (is_plain_name(group->name) || fail(err, "a group's name has only a-z, 0-9 and _"));
}

static bool read_variants(json_t *variants, vector_set *set, size_t group, error *err) {
    set->vectors =
        reallocate(set->vectors, set->count + json_object_size(variants), sizeof *set->vectors);
    const char *variant = NULL;
    json_t *json = NULL;
    json_object_foreach(variants, variant, json) {
        matrix_vector *vector = &set->vectors[set->count++];
        *vector = (matrix_vector){.group = group};
        vector->name = format_string("%s/%s", set->groups[group].name, *variant ? variant : "only");
        set->groups[group].count++;
        if (!read_vector(json, vector, err)) {
            return fail_within(err, "%s", vector->name);
        }
    }
    return true;
}

static bool read_group(vector_set *set, const char *path, error *err) {
    vector_group *group = &set->groups[set->group_count++];
    *group = (vector_group){.name = copy_file_stem(path), .first = set->count};
    json_t *root = read_json(path, JSON_FILE_LIMIT, err);
    json_t *variants = root && read_heading(root, group, err) ? sweep_expand(root, err) : NULL;
    const bool ok = variants && read_variants(variants, set, set->group_count - 1, err);
    if (!ok && root) {
        fail_within(err, "%s", path);
    }
    json_decref(variants);
    json_decref(root);
    return ok;
}

bool vectors_open(const char *directory, vector_set *out, error *err) {
    *out = (vector_set){.directory = copy_string(directory)};
    char *path = format_string("%s/cases/matrices", directory);
    bool ok = path_exists(path) || fail(err, "%s: %s", path, strerror(errno));
    path_list found = find_files(path, "*.json");
    out->groups = allocate(found.count, sizeof *out->groups);
    for (size_t i = 0; ok && i < found.count; i++) {
        ok = read_group(out, found.paths[i], err);
    }
    path_list_free(&found);
    free(path);
    if (!ok) {
        vectors_close(out);
    }
    return ok;
}

void vectors_close(vector_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        free(set->vectors[i].name);
        free(set->vectors[i].steps);
    }
    for (size_t i = 0; i < set->group_count; i++) {
        free(set->groups[i].name);
        free(set->groups[i].proves);
        free(set->groups[i].clause);
        json_decref(set->groups[i].golden);
    }
    free(set->vectors);
    free(set->groups);
    free(set->directory);
    *set = (vector_set){0};
}
