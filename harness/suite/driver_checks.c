#include "suite/driver_checks.h"

#include "base/memory.h"
#include "judge/driver_checks.h"
#include "judge/judge.h"
#include "os/paths.h"
#include "suite/state_program.h"
#include "suite/suite.h"
#include "suite/sweep.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct driver_check_storage {
    vector_set vectors;
    size_t capacity;
};

static void add(driver_checks *list, driver_check check) {
    list->checks = grow(list->checks, list->count, &list->storage->capacity, sizeof check);
    list->checks[list->count++] = check;
}

static void add_vectors(driver_checks *list) {
    const vector_set *set = &list->storage->vectors;
    for (size_t i = 0; i < set->count; i++) {
        const matrix_vector *vector = &set->vectors[i];
        if (vector_suits_driver(vector)) {
            char *name = format_string("vector/%s", vector->name);
            *strrchr(name, '/') = '_';
            add(list, (driver_check){.name = name,
                                     .proves = set->groups[vector->group].proves,
                                     .clause = set->groups[vector->group].clause,
                                     .legacy_only = true,
                                     .vector = vector});
        }
    }
}

static bool add_program(driver_checks *list, const suite_entry *entry, error *err) {
    state_program read;
    if (!is_plain_name(entry->name)) {
        return fail(err, "%s: a built-in case's name may have only a-z, 0-9 and _", entry->path);
    }
    if (!state_program_from_json(entry->json, &read, err)) {
        return fail_within(err, "%s%s%s", entry->path, *entry->variant ? "#" : "", entry->variant);
    }
    state_program *program = allocate(1, sizeof *program);
    *program = read;
    add(list, (driver_check){.name = format_string("state/%s", entry->name),
                             .proves = program->proves,
                             .clause = program->clause,
                             .legacy_only = true,
                             .program = program});
    return true;
}

static bool add_programs(driver_checks *list, const char *directory, error *err) {
    path_list found = find_files(directory, "cases/state/*.json");
    bool ok = found.count > 0 || fail(err, "%s/cases/state: no programs are there", directory);
    for (size_t i = 0; ok && i < found.count; i++) {
        suite variants;
        ok = suite_open_file(found.paths[i], &variants, err);
        for (size_t j = 0; ok && j < variants.count; j++) {
            ok = add_program(list, &variants.entries[j], err);
        }
        suite_close(&variants);
    }
    path_list_free(&found);
    return ok;
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const driver_check *)a)->name, ((const driver_check *)b)->name);
}

static bool sort_by_unique_name(driver_checks *list, error *err) {
    qsort(list->checks, list->count, sizeof *list->checks, by_name);
    for (size_t i = 1; i < list->count; i++) {
        if (by_name(&list->checks[i - 1], &list->checks[i]) == 0) {
            return fail(err, "two cases are named %s", list->checks[i].name);
        }
    }
    return true;
}

bool driver_checks_open(const char *directory, driver_checks *out, error *err) {
    *out = (driver_checks){0};
    vector_set vectors;
    if (!vectors_open(directory, &vectors, err)) {
        return false;
    }
    out->storage = allocate(1, sizeof *out->storage);
    out->storage->vectors = vectors;
    add_vectors(out);
    add(out, (driver_check){.name = copy_string("offset/unit"),
                            .proves = "One unit of polygon offset separates coplanar surfaces at "
                                      "every depth, and is no larger than that needs.",
                            .clause = "GL 4.6 14.6.5",
                            .per_format = true});
    if (add_programs(out, directory, err) && sort_by_unique_name(out, err)) {
        return true;
    }
    driver_checks_close(out);
    return false;
}

void driver_checks_close(driver_checks *list) {
    for (size_t i = 0; i < list->count; i++) {
        state_program *program = (state_program *)list->checks[i].program;
        if (program) {
            state_program_free(program);
            free(program);
        }
        free(list->checks[i].name);
    }
    if (list->storage) {
        vectors_close(&list->storage->vectors);
    }
    free(list->storage);
    free(list->checks);
    *list = (driver_checks){0};
}

void driver_check_run(const driver_checks *list, const driver_check *check, gl_driver *driver,
                      gl_path path, frusta_depth_format format, frusta_precision precision,
                      finding *out) {
    error why;
    *out = (finding){0};
    if (check->vector && !vector_golden_check(&list->storage->vectors, check->vector, &why)) {
        finding_reject(out, FRUSTA_STAGE_NONE, "%s", why.message);
        out->fails_spec = false;
        out->bad_golden = true;
        return;
    }
    const frusta_model model = gl_model(driver, path, format, precision, NULL);
    if (check->program) {
        state_program_run(check->program, driver, &model, out);
    } else if (check->vector) {
        vector_run(check->vector, driver, &model, out);
    } else {
        offset_unit_run(driver, path, format, precision, out);
    }
    if (out->status == FINDING_FAIL && !(check->vector && vector_calls_glu(check->vector))) {
        name_standard(out, path, model.api_version);
    }
    if (out->status == FINDING_SKIP && !out->message[0]) {
        if (out->values_decided > 0) {
            out->status = FINDING_PASS;
        } else {
            snprintf(out->message, sizeof out->message, "undecided: no value has finite bounds");
        }
    }
}

void finding_reject(finding *out, frusta_stage stage, const char *format, ...) {
    out->status = FINDING_FAIL;
    out->stage = stage;
    out->fails_spec = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->message, sizeof out->message, format, arguments);
    va_end(arguments);
}

bool finding_accept_result(finding *out, gl_result result, frusta_stage stage, const error *why) {
    if (result == BROKEN) {
        finding_reject(out, stage, "%s", why->message);
    } else if (result == UNSUPPORTED) {
        snprintf(out->message, sizeof out->message, "%s", why->message);
    }
    return result == DRAWN;
}

bool finding_hold(finding *out, const char *subject, const vector_result *bounds,
                  const double *observed) {
    for (size_t i = 0; i < bounds->count; i++) {
        const double nominal = bounds->nominal[i], radius = bounds->radius[i];
        const bool decided = isfinite(nominal) && isfinite(radius);
        out->values_observed++;
        out->values_decided += decided;
        if (decided && !(fabs(observed[i] - nominal) <= radius)) {
            char place[64];
            if (bounds->count == 16) {
                snprintf(place, sizeof place, "row %zu, column %zu, counting from 0", i % 4, i / 4);
            } else {
                snprintf(place, sizeof place, "%c", "xyz"[i]);
            }
            finding_reject(
                out, FRUSTA_STAGE_MATRIX,
                "%s is wrong\nat %s:\nexpected %.9g\nbounds   %.9g to %.9g\nobserved %.9g", subject,
                place, nominal, nominal - radius, nominal + radius, observed[i]);
            return false;
        }
    }
    return true;
}

void finding_explain(finding *out, const frusta_matrix_diagnosis *diagnosis) {
    out->fails_spec = diagnosis->fails_spec;
    snprintf(out->cause, sizeof out->cause, "%s", diagnosis->cause ? diagnosis->cause : "");
    snprintf(out->diagnosis, sizeof out->diagnosis, "%s", diagnosis->text);
}
