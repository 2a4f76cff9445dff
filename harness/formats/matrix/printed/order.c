#include "formats/matrix/printed/order.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/matrix/printed/names.h"

#include <ctype.h>
#include <stdlib.h>

static const frusta_order ROWS = FRUSTA_ROW_MAJOR, COLUMNS = FRUSTA_COLUMN_MAJOR;

static matrix_form settled(const char *name, frusta_order order) {
    return (matrix_form){.name = name, .order = order};
}

static matrix_form assumed(const char *name, frusta_order order) {
    return (matrix_form){.name = name, .order = order, .assumed = true};
}

/* What the layout says */

/* OpenGL's lists of 16 are columns. Lists of 9 and 12 come from calibration files, as rows. */
static matrix_form flat_form(const matrix_candidate *c) {
    matrix_form form =
        entry_count(c) == 16
            ? assumed("a flat list of 16", COLUMNS)
            : assumed(entry_count(c) == 9 ? "a flat list of 9" : "a flat list of 12", ROWS);
    form.flat = true;
    return form;
}

static bool all_have_signs(const matrix_search *s, const matrix_candidate *c) {
    bool all = true;
    for (int i = 0; i < entry_count(c); i++) {
        all = all && number_of(s, c, i)->has_sign;
    }
    return all;
}

static matrix_form form_of_sequence(const matrix_search *s, const matrix_candidate *c,
                                    const char *heading, bool had_box) {
    const unsigned marks = group_marks(s, c);
    const bool four = c->shape.groups == 4;
    const char *lines = four ? "four lines" : "three lines",
               *groups = four ? "four groups" : "three groups";
    if ((marks & GAP_BAR) && (marks & GAP_LINE)) {
        return after_word(heading, "float4x4") || after_word(heading, "float3x3")
                   ? settled("cglm's print", ROWS)
               : had_box              ? settled("a box, as nalgebra's", ROWS)
               : all_have_signs(s, c) ? settled("graphene's print", COLUMNS)
                                      : assumed(lines, ROWS);
    }
    if (((marks & GAP_BRACKET) && c->enclosed) || (marks & GAP_SUBLIST)) {
        return assumed(marks & GAP_SUBLIST ? "nested lists" : "nested brackets", ROWS);
    }
    if (marks & GAP_SEMICOLON) { /* in brackets it is MATLAB's notation, and OpenCV's */
        return (c->enclosed ? settled : assumed)(marks & GAP_LINE ? lines : groups, ROWS);
    }
    if (!c->enclosed && (marks & (GAP_LINE | GAP_BAR))) {
        return assumed(marks & GAP_LINE ? lines : groups, ROWS);
    }
    if ((marks & GAP_BRACKET) || c->group_label.kind != LABEL_NONE) { /* as Unreal's ToString */
        return assumed(groups, COLUMNS);
    }
    return flat_form(c);
}

/* What the labels say */

static matrix_form form_of_numbered_entries(const matrix_search *s, const matrix_candidate *c) {
    const label first = number_of(s, c, 0)->labels.inner;
    /* A structure is printed in the order of its memory, so m00, m10 is stored by columns. */
    const bool first_digit_runs = c->at[c->shape.length] < c->at[1];
    if ((first_digit_runs && first.letter == 'm') || !is_one_of(first.letter, "mM_")) {
        return settled("entries named by row and column", ROWS);
    }
    if (first.index == 11 && entry_count(c) != 9) { /* M41 is the translation in x */
        const bool sure = first.letter != 'm' && entry_count(c) == 16;
        return (sure ? settled : assumed)("entries 11 to 44, for row vectors", COLUMNS);
    }
    return assumed("entries with two indices", ROWS); /* Unity's m03 is JOML's m30 */
}

/* Whether a debugger shows groups as they lie in memory, where most libraries keep columns: gdb's
 * "$1 =", addresses before the lines, or a tree of indices. */
static bool shows_memory(const matrix_search *s, const matrix_candidate *c, const char *heading) {
    const char *history = after_word(heading, "$*");
    const label_path *second = &number_of(s, c, 1)->labels;
    if (c->layout == LAYOUT_TWO_INDICES) { /* a program's own loop gives both indices each time */
        return second->inner.kind == LABEL_INDEX && second->outer.kind == LABEL_NONE;
    }
    if (!(group_marks(s, c) & GAP_BRACKET)) {
        return starts_with(heading, "0x") && (group_marks(s, c) & GAP_LINE) && !c->enclosed;
    }
    return (history && isdigit((unsigned char)*history)) ||
           (c->group_label.kind == LABEL_INDEX && c->enclosed);
}

static matrix_form form_of_structure(const matrix_search *s, const matrix_candidate *c,
                                     const char *heading, bool had_box) {
    const label group = c->group_label, entry = number_of(s, c, 0)->labels.inner;
    if (c->layout == LAYOUT_COLUMN_PARTS) {
        return settled("a table in parts", ROWS);
    }
    if (group.kind == LABEL_ROW || (group.kind == LABEL_NUMBERED && group.letter == 'r')) {
        return settled("labelled rows", ROWS);
    }
    if (group.kind == LABEL_COLUMN || (group.kind == LABEL_NUMBERED && group.letter == 'c')) {
        return settled("labelled columns", COLUMNS);
    }
    if (c->layout == LAYOUT_ONE_INDEX) {
        return flat_form(c);
    }
    if (c->layout == LAYOUT_TWO_INDICES && entry.kind == LABEL_COMPONENT) {
        return after_word(heading, "value") ? settled("GLM's members, in a debugger", COLUMNS)
                                            : assumed("vectors with named components", COLUMNS);
    }
    if (shows_memory(s, c, heading)) {
        return assumed("an array in a debugger", COLUMNS);
    }
    if (c->layout == LAYOUT_TWO_INDICES) {
        return entry.kind == LABEL_NUMBERED && group.kind == LABEL_NONE
                   ? form_of_numbered_entries(s, c)
                   : assumed("entries with two indices", ROWS);
    }
    /* On a plain line, a small x more often heads the row that gives x. */
    const bool capitals = isupper((unsigned char)group.letter),
               bracketed = group_marks(s, c) & GAP_BRACKET;
    if (group.kind == LABEL_COMPONENT && (capitals || bracketed)) {
        matrix_form form = capitals && bracketed ? settled("axes X, Y and Z, as Godot's", COLUMNS)
                                                 : assumed("groups labelled x, y and z", COLUMNS);
        form.drops_only_zeros = !form.assumed;
        return form;
    }
    return form_of_sequence(s, c, heading, had_box);
}

/* What the heading says */

/* Whether it says "row-major" or "column-major", however that is spelt. The last one counts. */
static bool states_order(const char *heading, frusta_order *order) {
    static const char *const words[] = {"row", "col", "column"};
    char *lower = copy_in_lower_case(heading);
    bool stated = false;
    for (const char *at = lower; (at = strstr(at, "major")) != NULL; at++) {
        const size_t end = (size_t)(at - lower) - (at > lower && is_one_of(at[-1], " _-"));
        for (size_t i = 0; i < COUNT_OF(words); i++) {
            if (end >= strlen(words[i]) && starts_with(lower + end - strlen(words[i]), words[i])) {
                *order = i == 0 ? ROWS : COLUMNS;
                stated = true;
            }
        }
    }
    free(lower);
    return stated;
}

/* The flag of glUniformMatrix4fv, as a tracer prints it or as source code has it. */
static bool has_transpose_flag(const char *heading, bool *set) {
    const char *flag = after_word(heading, "transpose");
    const char *value = flag ? flag + strspn(flag, "\" :=") : NULL;
    if (!flag || strcspn(flag, ":=") >= (size_t)(value - flag)) {
        value = after_word(heading, "glUniformMatrix*");
        value = value ? value : after_word(heading, "glProgramUniformMatrix*");
        value = value ? value : after_word(heading, "uniformMatrix*");
    } else if (is_one_of(*value, "01") && !is_one_of(value[1], ".0123456789")) {
        *set = *value == '1';
        return true;
    }
    if (!value) {
        return false;
    }
    *set = after_word(value, "GL_TRUE") || after_word(value, "true") || after_word(value, "True");
    return *set || after_word(value, "GL_FALSE") || after_word(value, "false") ||
           after_word(value, "False");
}

static void apply_heading(const matrix_context *context, bool bare_lines, matrix_form *form) {
    bool transpose = false;
    frusta_order order = ROWS;
    /* A name above plain lines does not say how someone's loop has printed them. */
    const printer_name *name = bare_lines ? NULL : find_printer_name(context->heading, form->flat);
    form->drops_only_zeros =
        form->drops_only_zeros || (name && (name->traits & NAME_DROPS_ONLY_ZEROS));
    if (!form->assumed) {
        if (name && (name->traits & NAME_ROW_VECTORS) && form->order == ROWS) {
            form->name = name->form;
            form->order = COLUMNS;
        }
    } else if (has_transpose_flag(context->heading, &transpose)) {
        form->name = "a call with a transpose flag";
        form->order = transpose ? ROWS : COLUMNS;
        form->assumed = bare_lines;
    } else if (!(name && (name->traits & NAME_ADJACENT)) &&
               states_order(context->heading, &order)) {
        form->name = bare_lines ? "lines under a heading that names an order"
                                : "an array that names its order";
        form->order = order;
        form->assumed = bare_lines; /* it may tell how they are stored, and not how printed */
    } else if (form->flat && (context->stated_rows || context->stated_columns)) {
        form->name = "rows, cols and data, as OpenCV's";
        form->order = ROWS;
        form->assumed = false;
    } else if (name) {
        form->name = name->form ? name->form : form->name;
        form->order = name->order;
        form->assumed = name->traits & NAME_SHARED;
        form->origin_last = name->traits & NAME_ORIGIN_LAST;
    }
}

matrix_form form_of(const matrix_search *s, const matrix_candidate *c,
                    const matrix_context *context, bool had_box) {
    matrix_form form = form_of_structure(s, c, context->heading, had_box);
    const bool bare_lines = c->layout == LAYOUT_SEQUENCE && !c->enclosed && !form.flat &&
                            form.assumed && !(group_marks(s, c) & GAP_BRACKET);
    /* Twelve numbers make sense only as three rows of four. */
    if (form.assumed && !form.flat && c->shape.groups != c->shape.length) {
        form.order = c->shape.groups == 3 ? ROWS : COLUMNS;
    }
    apply_heading(context, bare_lines, &form);
    if (context->transposed) {
        form.order = form.order == ROWS ? COLUMNS : ROWS;
    }
    return form;
}
