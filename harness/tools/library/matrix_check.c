#include "tools/library/matrix_check.h"

#include "base/memory.h"

#include <frusta/chain.h>

#include <float.h>
#include <math.h>
#include <string.h>

/* What a pass hides */

/* Whether the matrix would pass too if one step were `other`. */
static bool also_passes(const matrix_check *check, size_t step, const frusta_transform *other,
                        const frusta_model *precision_model) {
    frusta_transform steps[FRUSTA_MAX_STEPS];
    memcpy(steps, check->steps.steps, check->steps.count * sizeof *steps);
    steps[step] = *other;
    frusta_bounded_mat4 bounds;
    bool passes = frusta_chain_bounds(&(frusta_transforms){steps, check->steps.count}, 1,
                                      precision_model, &bounds) == FRUSTA_OK;
    const frusta_bounded_mat4 *seen = &check->printed.matrix;
    for (int i = 0; i < 16 && passes; i++) {
        passes =
            fabs(seen->nominal.m[i] - bounds.nominal.m[i]) <= seen->radius[i] + bounds.radius[i];
    }
    return passes;
}

static void note_far_plane(matrix_check *check, size_t step, const frusta_model *precision_model) {
    frusta_transform other = check->steps.steps[step];
    const double far = other.z_far;
    if (isinf(far)) {
        int power = FLT_MAX_10_EXP;
        do {
            other.z_far = pow(10, --power);
        } while (other.z_far > other.z_near && also_passes(check, step, &other, precision_model));
        json_array_append_new(
            check->notes,
            json_sprintf("at %s, a finite far plane from about %g up looks like this infinite one",
                         check->printed.precision, pow(10, power + 1)));
        return;
    }
    const double others[] = {INFINITY, 2 * far, 1.1 * far};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        other.z_far = others[i];
        if (also_passes(check, step, &other, precision_model)) {
            json_array_append_new(
                check->notes,
                i == 0 ? json_sprintf("at %s, far=%g cannot be told from an infinite far plane",
                                      check->printed.precision, far)
                       : json_sprintf("at %s, far=%g cannot be told from far=%g",
                                      check->printed.precision, far, others[i]));
            return;
        }
    }
}

static void note_projection(matrix_check *check, size_t step, const frusta_model *precision_model) {
    frusta_transform other = check->steps.steps[step];
    note_far_plane(check, step, precision_model);
    other.convention.depth =
        other.convention.depth == FRUSTA_ZERO_TO_ONE ? FRUSTA_MINUS_ONE_TO_ONE : FRUSTA_ZERO_TO_ONE;
    if (also_passes(check, step, &other, precision_model)) {
        json_array_append_new(
            check->notes,
            json_sprintf("at %s, 0..1 depth cannot be told from -1..1", check->printed.precision));
    }
}

/* Names the entry that the digits blur most, if they blur it more than OpenGL's 1 part in 10^5. */
static void note_coarsest_entry(matrix_check *check) {
    int coarsest = -1;
    double worst = 1e-5;
    for (int i = 0; i < 16; i++) {
        const double size = fabs(check->expected.nominal.m[i]),
                     blur = check->printed.matrix.radius[i];
        if (size > check->expected.radius[i] && blur > check->expected.radius[i] &&
            blur > worst * size) {
            coarsest = i;
            worst = blur / size;
        }
    }
    if (coarsest >= 0) {
        json_array_append_new(check->notes,
                              json_sprintf("at %s, m[%d] = %.6g could be off by %.3g%% unseen; 9 "
                                           "significant digits would hide nothing",
                                           check->printed.precision, coarsest,
                                           check->expected.nominal.m[coarsest],
                                           fmin(100, 100 * worst)));
    }
}

bool matrix_check_run(const frusta_transforms *steps, const printed_matrix *printed,
                      const frusta_model *precision_model, matrix_check *out, error *err) {
    *out = (matrix_check){.steps = *steps, .printed = *printed};
    frusta_status status = frusta_chain_bounds(steps, 1, precision_model, &out->expected);
    if (status == FRUSTA_OK) {
        status = frusta_diagnose_matrix(steps, &printed->matrix, precision_model, &out->diagnosis);
    }
    if (status != FRUSTA_OK) {
        return fail(err, "%s", frusta_status_text(status));
    }
    out->notes = json_array();
    if (!out->diagnosis.wrong && !out->diagnosis.undecided) {
        for (size_t i = 0; i < steps->count; i++) {
            if (is_projection(steps->steps[i].kind)) {
                note_projection(out, i, precision_model);
            }
        }
        note_coarsest_entry(out);
    }
    return true;
}

void matrix_check_free(matrix_check *check) {
    json_decref(check->notes);
    check->notes = NULL;
}

/* Showing it */

static void add_failure(const matrix_check *check, text *out) {
    const frusta_matrix_diagnosis *d = &check->diagnosis;
    const frusta_bounded_mat4 *seen = &check->printed.matrix;
    text_add(out, "%s: %s.\n", d->cause ? "Cause" : "No usual mistake explains it", d->text);
    if (d->cause && strcmp(d->cause, "transposed") == 0) {
        text_add(out, "If the text was read in the wrong order, add --order %s.\n",
                 check->printed.order == FRUSTA_ROW_MAJOR ? "column" : "row");
    }
    text_add(out, "\nExpected:\n");
    add_matrix_rows(out, check->expected.nominal.m, 9, d->wrong);
    text_add(out, "Observed:\n");
    add_matrix_rows(out, seen->nominal.m, 9, d->wrong);
    text_add(out, "\n");
    for (int i = 0; i < 16; i++) {
        if (d->wrong >> i & 1U) {
            text_add(out, "* m[%d] (row %d, column %d) is off by %.3g, and may be by %.3g\n", i,
                     i % 4, i / 4, fabs(seen->nominal.m[i] - check->expected.nominal.m[i]),
                     check->expected.radius[i] + seen->radius[i]);
        }
    }
    text_add(out, "%s\n",
             d->fails_spec ? "It is outside OpenGL's own 1 part in 10^5 too."
                           : "It is within OpenGL's own 1 part in 10^5 (--precision spec).");
}

void matrix_check_to_text(const matrix_check *check, text *out) {
    const frusta_matrix_diagnosis *d = &check->diagnosis;
    text_add(out, "%s ", d->wrong ? "FAIL" : d->undecided ? "UNDECIDED" : "PASS");
    add_transforms(out, &check->steps);
    text_add(out, "\n");
    add_how_read(out, &check->printed);
    if (d->wrong) {
        add_failure(check, out);
    } else if (d->undecided) {
        text_add(out,
                 "With these parameters binary32 may overflow or cancel completely, so %d of "
                 "the 16 entries have no bounds. The rest are within theirs.\n",
                 __builtin_popcount(d->undecided));
    } else {
        text_add(out, "All 16 entries are within bounds.\n");
    }
    for (size_t i = 0; i < json_array_size(check->notes); i++) {
        text_add(out, "Note: %s.\n", json_string_value(json_array_get(check->notes, i)));
    }
}

static json_t *entries_to_json(uint32_t entries) {
    json_t *list = json_array();
    for (int i = 0; i < 16; i++) {
        if (entries >> i & 1U) {
            json_array_append_new(list, json_integer(i));
        }
    }
    return list;
}

json_t *matrix_check_to_json(const matrix_check *check) {
    const frusta_matrix_diagnosis *d = &check->diagnosis;
    double allowed[16];
    for (int i = 0; i < 16; i++) {
        allowed[i] = check->expected.radius[i] + check->printed.matrix.radius[i];
    }
    return json_pack(
        "{si ss so so so so so so so sb so ss so sO}", "format", 1, "status",
        d->wrong       ? "fail"
        : d->undecided ? "undecided"
                       : "pass",
        "steps", transform_list_to_json(&check->steps), "read", how_read_to_json(&check->printed),
        "expected", numbers_to_json(check->expected.nominal.m, 16), "observed",
        numbers_to_json(check->printed.matrix.nominal.m, 16), "radius",
        numbers_to_json(allowed, 16), "wrong", entries_to_json(d->wrong), "undecided",
        entries_to_json(d->undecided), "fails_spec", d->fails_spec, "causes", causes_to_json(d),
        "diagnosis", d->text, "value", isnan(d->value) ? json_null() : number_to_json(d->value),
        "notes", check->notes);
}
