#include "tools/library/matrix_view.h"

#include "base/memory.h"

#include <frusta/system.h>

#include <stdlib.h>
#include <string.h>

frusta_matrix_shape shape_of_printed(const printed_matrix *printed) {
    return printed->rows != 3 ? FRUSTA_4X4 : printed->columns == 3 ? FRUSTA_3X3 : FRUSTA_3X4;
}

bool is_affine(const frusta_mat4 *matrix) {
    const double *m = matrix->m;
    return m[3] == 0 && m[7] == 0 && m[11] == 0 && m[15] == 1;
}

void add_matrix_rows(text *out, const double m[16], int digits, uint32_t marked) {
    add_shaped_rows(out, m, FRUSTA_4X4, digits, marked);
}

void add_shaped_rows(text *out, const double m[16], frusta_matrix_shape shape, int digits,
                     uint32_t marked) {
    const int columns = columns_of_shape(shape);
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
    for (int row = 0; row < rows_of_shape(shape); row++) {
        for (int column = 0; column < columns; column++) {
            const int i = 4 * column + row;
            text_add(out, "  %*s%s", widths[column], cells[i],
                     marked >> i & 1U       ? "*"
                     : column < columns - 1 ? " "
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

bool is_open_key(const char *key, size_t length, uint64_t open) {
    static const struct {
        const char *name;
        frusta_open_parameter parameter;
    } keys[] = {{"near", FRUSTA_OPEN_NEAR},
                {"far", FRUSTA_OPEN_FAR},
                {"width", FRUSTA_OPEN_SIZE},
                {"height", FRUSTA_OPEN_SIZE}};
    bool found = false;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        found = found || ((open & keys[i].parameter) && strlen(keys[i].name) == length &&
                          strncmp(key, keys[i].name, length) == 0);
    }
    return found;
}

void add_open_transforms(text *out, const frusta_transforms *steps, uint64_t open) {
    text all = {0};
    add_transforms(&all, steps);
    for (const char *word = all.data; word && *word;) {
        const size_t space = *word == ' ', length = space + strcspn(word + space, " ");
        if (!is_open_key(word + space, strcspn(word + space, "= "), open)) {
            text_add(out, "%.*s", (int)length, word);
        }
        word += length;
    }
    free(all.data);
}

void add_system_names(text *out, uint64_t systems, const char *prefix) {
    for (size_t i = 0; systems; i++, systems >>= 1) {
        if (systems & 1U) {
            const int left = __builtin_popcountll(systems) - 1;
            text_add(out, "%s%s%s", prefix, frusta_system_at(i)->name,
                     left > 1    ? ", "
                     : left == 1 ? " or "
                                 : "");
            prefix = "";
        }
    }
}

void add_how_read(text *out, const printed_matrix *printed) {
    const bool by_rows = printed->order == FRUSTA_ROW_MAJOR;
    const frusta_matrix_shape shape = shape_of_printed(printed);
    const int group = by_rows ? columns_of_shape(shape) : rows_of_shape(shape);
    text_add(out, "Read from line %d as %s: each %s is a %s, %s%s.\n", printed->line, printed->form,
             group == 3 ? "three" : "four", by_rows ? "row" : "column", printed->precision,
             printed->decimal_commas ? ", decimal commas" : "");
}

/* JSON */

json_t *how_read_to_json(const printed_matrix *printed) {
    return json_pack("{ss ss si ss sb sb si si}", "form", printed->form, "order",
                     printed->order == FRUSTA_ROW_MAJOR ? "row" : "column", "line", printed->line,
                     "precision", printed->precision, "decimal_commas", printed->decimal_commas,
                     "order_assumed", printed->order_assumed, "rows", printed->rows, "columns",
                     printed->columns);
}

json_t *system_names_to_json(uint64_t systems) {
    json_t *list = json_array();
    for (size_t i = 0; systems; i++, systems >>= 1) {
        if (systems & 1U) {
            json_array_append_new(list, json_string(frusta_system_at(i)->name));
        }
    }
    return list;
}

json_t *warnings_to_json(const char *warning) {
    return warning ? json_pack("[s]", warning) : json_array();
}

const char *heading_of_diagnosis(const frusta_matrix_diagnosis *diagnosis) {
    return diagnosis->cause           ? "Cause"
           : diagnosis->consistent[0] ? "The cause is not certain"
                                      : "No usual mistake explains it";
}

json_t *consistent_causes_to_json(const frusta_matrix_diagnosis *diagnosis) {
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(diagnosis->consistent) && diagnosis->consistent[i]; i++) {
        json_array_append_new(list, json_string(diagnosis->consistent[i]));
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
