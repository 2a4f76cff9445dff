/* The result of `check matrix`, for people and as JSON. */
#include "tools/library/matrix_check.h"

#include <math.h>
#include <string.h>

static uint64_t open_in_shape(frusta_matrix_shape shape) {
    return shape == FRUSTA_4X4 ? 0 : FRUSTA_OPEN_NEAR | FRUSTA_OPEN_FAR;
}

static bool is_transposed(const frusta_matrix_diagnosis *d) {
    return d->cause && strcmp(d->cause, "transposed") == 0;
}

static void add_order_advice(const matrix_check *check, text *out) {
    const printed_matrix *printed = &check->printed;
    const char *other = printed->order == FRUSTA_ROW_MAJOR ? "column" : "row";
    if (printed->order_assumed) {
        text_add(out,
                 "The order was assumed: nothing in the text says which numbers make a row. If "
                 "they were printed %s by %s, the matrix is right: add --order %s.\n",
                 other, other, other);
    } else {
        text_add(out, "If the text was read in the wrong order, add --order %s.\n", other);
    }
}

static void add_failure(const matrix_check *check, text *out) {
    const frusta_matrix_diagnosis *d = &check->diagnosis;
    const frusta_bounded_mat4 *seen = &check->printed.matrix;
    text_add(out, "%s: %s.\n", heading_of_diagnosis(d), d->text);
    if (is_transposed(d)) {
        add_order_advice(check, out);
    }
    if (d->systems) {
        text_add(out, "It passes with ");
        add_system_names(out, d->systems, "convention=");
        text_add(out, ".\n");
    }
    text_add(out, "\nExpected:\n");
    add_shaped_rows(out, check->expected.nominal.m, check->shape, 9, d->wrong);
    text_add(out, "Observed:\n");
    add_shaped_rows(out, seen->nominal.m, check->shape, 9, d->wrong);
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
    const int entries = rows_of_shape(check->shape) * columns_of_shape(check->shape);
    text_add(out, "%s ", d->wrong ? "FAIL" : d->undecided ? "UNDECIDED" : "PASS");
    add_open_transforms(out, &check->steps, open_in_shape(check->shape));
    text_add(out, "\n");
    add_how_read(out, &check->printed);
    if (d->wrong) {
        add_failure(check, out);
    } else if (d->undecided) {
        text_add(out,
                 "With these parameters binary32 may overflow or cancel completely, so %d of "
                 "the %d entries have no bounds. The rest are within theirs.\n",
                 __builtin_popcount(d->undecided), entries);
    } else {
        text_add(out, "All %d entries are within bounds.\n", entries);
    }
    if (check->warning) {
        text_add(out, "Warning: %s.\n", check->warning);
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
        "{si ss so so so so so so so sb so so ss so sO so so}", "format", 1, "status",
        d->wrong       ? "fail"
        : d->undecided ? "undecided"
                       : "pass",
        "steps", transform_list_to_json(&check->steps), "read", how_read_to_json(&check->printed),
        "expected", numbers_to_json(check->expected.nominal.m, 16), "observed",
        numbers_to_json(check->printed.matrix.nominal.m, 16), "radius",
        numbers_to_json(allowed, 16), "wrong", entries_to_json(d->wrong), "undecided",
        entries_to_json(d->undecided), "fails_spec", d->fails_spec, "causes", causes_to_json(d),
        "consistent", consistent_causes_to_json(d), "diagnosis", d->text, "value",
        isnan(d->value) ? json_null() : number_to_json(d->value), "notes", check->notes, "warnings",
        warnings_to_json(check->warning), "conventions", system_names_to_json(d->systems));
}
