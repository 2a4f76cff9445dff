#include "tools/library/matrix_view.h"

#include <math.h>
#include <string.h>

void add_matrix_rows(text *out, const double m[16], int digits, uint32_t marked) {
    char cells[16][32];
    int widths[4] = {0};
    for (int i = 0; i < 16; i++) {
        if (digits) {
            snprintf(cells[i], sizeof cells[i], "%.*g", digits, m[i]);
        } else {
            format_double(m[i], cells[i]);
        }
        const int width = (int)strlen(cells[i]);
        widths[i / 4] = width > widths[i / 4] ? width : widths[i / 4];
    }
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            const int i = 4 * column + row;
            text_add(out, "  %*s%s", widths[column], cells[i],
                     marked >> i & 1U ? "*"
                     : column < 3     ? " "
                                      : "");
        }
        text_add(out, "\n");
    }
}

void add_transforms(text *out, const frusta_transforms *steps) {
    for (size_t i = 0; i < steps->count; i++) {
        text_add(out, "%s", i ? " " : "");
        transform_to_words(&steps->steps[i], out);
    }
}

void add_how_read(text *out, const printed_matrix *printed) {
    text_add(out, "Read from line %d as %s: %s, %s%s.\n", printed->line, printed->form,
             printed->order == FRUSTA_ROW_MAJOR ? "each four is a row" : "each four is a column",
             printed->precision, printed->decimal_commas ? ", decimal commas" : "");
}

/* Readings */

static void add_convention(text *out, const frusta_transform *t) {
    const frusta_convention c = t->convention;
    if (is_projection(t->kind) || t->kind == FRUSTA_LOOK_AT) {
        text_add(out, ": %s-handed", c.hand == FRUSTA_LEFT_HANDED ? "left" : "right");
    }
    if (is_projection(t->kind)) {
        text_add(out, ", depth %s%s%s%s", c.depth == FRUSTA_ZERO_TO_ONE ? "0..1" : "-1..1",
                 c.reversed ? ", reversed" : "", isinf(t->z_far) ? ", infinite far plane" : "",
                 c.flip_y ? ", y flipped" : "");
    }
}

static double number_in(const json_t *value) {
    double number = json_number_value(value);
    error ignored;
    return json_is_string(value) && !parse_number(json_string_value(value), &number, &ignored)
               ? NAN
               : number;
}

static void add_range(text *out, const char *name, const json_t *value, const json_t *least,
                      const json_t *greatest) {
    const double v = number_in(value), lo = number_in(least), hi = number_in(greatest);
    const double reach = fmax(v - lo, hi - v);
    text_add(out, "  %-9s %-14.9g ", name, v);
    if (lo == hi) {
        text_add(out, "exactly\n");
    } else if (isinf(hi)) {
        text_add(out, "or anything from %.3g up\n", lo);
    } else if (v != 0 && reach > fabs(v) / 100) { /* a wide range is lopsided */
        text_add(out, "anything from %.4g to %.4g\n", lo, hi);
    } else {
        text_add(out, "to within %.2g\n", reach);
    }
}

/* Walks a step's JSON beside that of its two limits. */
static void add_ranges(text *out, const char *name, json_t *value, const json_t *least,
                       const json_t *greatest) {
    const char *key = NULL;
    json_t *item = NULL;
    size_t i = 0;
    json_object_foreach(value, key, item) {
        add_ranges(out, key, item, json_object_get(least, key), json_object_get(greatest, key));
    }
    json_array_foreach(value, i, item) {
        char component[32];
        snprintf(component, sizeof component, "%s %c", name, "xyz"[i % 3]);
        add_range(out, component, item, json_array_get(least, i), json_array_get(greatest, i));
    }
    if (json_is_number(value) || (json_is_string(value) && isinf(number_in(value)))) {
        add_range(out, name, value, least, greatest);
    }
}

void add_readings(text *out, const frusta_reading *readings, size_t count) {
    const frusta_reading *first = &readings[0];
    text_add(out, "%s\n  ",
             first->transposed ? "It is the TRANSPOSE of this, so it is meant for row "
                                 "vectors or was read in the wrong order (--order):"
                               : "It is:");
    add_transforms(out, &(frusta_transforms){first->steps, first->count});
    text_add(out, "\n");
    for (size_t i = 0; i < first->count && first->steps[i].kind != FRUSTA_IDENTITY; i++) {
        text_add(out, "\n%s", TRANSFORM_KINDS[first->steps[i].kind]);
        add_convention(out, &first->steps[i]);
        text_add(out, "\n");
        json_t *value = transform_to_json(&first->steps[i]),
               *least = transform_to_json(&first->least[i]);
        json_t *greatest = transform_to_json(&first->greatest[i]);
        add_ranges(out, "", value, least, greatest);
        json_decref(value);
        json_decref(least);
        json_decref(greatest);
        if (first->steps[i].kind == FRUSTA_LOOK_AT) {
            text_add(out, "  (any target further along the line of sight gives the same matrix)\n");
        }
    }
    text_add(out, "%s", count > 1 ? "\nThe numbers alone cannot tell that from:\n" : "");
    for (size_t i = 1; i < count; i++) {
        text_add(out, "  ");
        add_transforms(out, &(frusta_transforms){readings[i].steps, readings[i].count});
        text_add(out, "\n");
    }
}

const char *describe_unexplained(const frusta_mat4 *matrix) {
    frusta_mat4 inverse;
    const frusta_status status = frusta_mat4_inverse(matrix, &inverse);
    const double *m = matrix->m;
    if (status == FRUSTA_ERROR_INVALID) {
        return "It holds NaN or infinity, as after a look_at along its up vector or an empty "
               "frustum.";
    }
    if (status == FRUSTA_ERROR_SINGULAR) {
        return "It is singular: it flattens space, as a shadow matrix does.";
    }
    return m[3] == 0 && m[7] == 0 && m[11] == 0 && m[15] == 1
               ? "It is affine, but not translate * rotate * scale: it shears, or scales after it "
                 "rotates, as ortho * look_at does."
               : "It is projective, but not a projection, with or without a rigid camera.";
}

/* JSON */

json_t *how_read_to_json(const printed_matrix *printed) {
    return json_pack("{ss ss si ss sb}", "form", printed->form, "order",
                     printed->order == FRUSTA_ROW_MAJOR ? "row" : "column", "line", printed->line,
                     "precision", printed->precision, "decimal_commas", printed->decimal_commas);
}

json_t *readings_to_json(const frusta_reading *readings, size_t count) {
    json_t *list = json_array();
    for (const frusta_reading *r = readings; r < readings + count; r++) {
        json_array_append_new(
            list,
            json_pack("{so so so sb}", "steps",
                      transform_list_to_json(&(frusta_transforms){r->steps, r->count}), "least",
                      transform_list_to_json(&(frusta_transforms){r->least, r->count}), "greatest",
                      transform_list_to_json(&(frusta_transforms){r->greatest, r->count}),
                      "transposed", r->transposed));
    }
    return list;
}

json_t *causes_to_json(const frusta_matrix_diagnosis *diagnosis) {
    json_t *list = json_array();
    for (int i = -1; i < FRUSTA_MAX_FURTHER_CAUSES; i++) {
        const char *cause = i < 0 ? diagnosis->cause : diagnosis->further_causes[i];
        if (cause) {
            json_array_append_new(list, json_string(cause));
        }
    }
    return list;
}
