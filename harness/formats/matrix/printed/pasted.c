#include "formats/matrix/printed/pasted.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/matrix/printed/digits.h"
#include "formats/matrix/printed/numeral.h"
#include "formats/matrix/printed/order.h"
#include "formats/matrix/printed/refusal.h"
#include "os/file.h"

#include <math.h>
#include <stdlib.h>

/* Reading one */

static bool names_a_4x4(const char *heading) {
    static const char *const names[] = {"4x4",     "4X4",  "mat4", "Mat4",
                                        "Matrix4", "[16]", "(16)", "[4][4]"};
    bool named = false;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *at = strstr(heading, names[i]);
        named = named || (at && !is_one_of(at[strlen(names[i])], "xX"));
    }
    return named;
}

static bool settle_shape(const matrix_candidate *c, const matrix_context *context, bool flat,
                         printed_matrix *out, error *err) {
    const bool by_rows = out->order == FRUSTA_ROW_MAJOR;
    out->rows = flat ? (entry_count(c) == 16 ? 4 : 3) : by_rows ? c->shape.groups : c->shape.length;
    out->columns = entry_count(c) / out->rows;
    if (entry_count(c) < 16 && names_a_4x4(context->heading)) {
        return fail(err, "line %d: the text names a 4x4 matrix, but has only %d of its numbers",
                    out->line, entry_count(c));
    }
    if ((context->stated_rows && context->stated_rows != out->rows) ||
        (context->stated_columns && context->stated_columns != out->columns)) {
        return fail(
            err,
            "line %d: its rows and cols are not those of a %dx%d matrix, though it has %d numbers",
            out->line, out->rows, out->columns, entry_count(c));
    }
    if (out->rows > out->columns) {
        return fail(err,
                    "line %d: this has 4 rows of 3, and not 4 of 4 or 3 of 4; if it is transposed, "
                    "add --order %s",
                    out->line, by_rows ? "column" : "row");
    }
    return true;
}

/* Where in a column-major 4x4 the entry belongs that is printed `i`th. */
static int place_of_entry(const printed_matrix *printed, bool origin_last, int i) {
    if (origin_last && i >= 9) {
        return 12 + i - 9;
    }
    const int columns = origin_last ? 3 : printed->columns;
    return printed->order == FRUSTA_ROW_MAJOR ? i % columns * 4 + i / columns
                                              : i / printed->rows * 4 + i % printed->rows;
}

static bool read_candidate(const matrix_search *s, const matrix_candidate *c,
                           const matrix_text_options *options, bool had_box, printed_matrix *out,
                           error *err) {
    matrix_context context;
    if (!read_context(s, c, &context, err)) {
        return false;
    }
    const matrix_form form = form_of(s, c, &context, had_box);
    out->form = form.name;
    out->order = options->order_given ? options->order : form.order;
    out->order_assumed = form.assumed && !options->order_given;
    out->line = s->scan.numbers[c->first].line;
    if (!settle_shape(c, &context, form.flat, out, err)) {
        return false;
    }
    double radius[16] = {0};
    snprintf(out->precision, sizeof out->precision, "exact numbers");
    if (!options->exact) {
        infer_radii(s, c, form.drops_only_zeros, radius, out->precision);
    }
    if (context.factor != 1) {
        const size_t used = strlen(out->precision);
        snprintf(out->precision + used, sizeof out->precision - used, " times %g", context.factor);
    }
    for (int i = 0; i < 4; i++) {
        out->matrix.nominal.m[5 * i] = 1;
    }
    for (int i = 0; i < entry_count(c); i++) {
        const int at = place_of_entry(out, form.origin_last && entry_count(c) == 12, i);
        out->matrix.nominal.m[at] = number_of(s, c, i)->value * context.factor;
        out->matrix.radius[at] = radius[i] * fabs(context.factor);
    }
    return true;
}

/* Choosing among several */

static bool refuse_several(const matrix_search *s, error *err) {
    enum {
        MOST_LISTED = 6
    };
    text names = {0};
    for (size_t i = 0; i < s->count && i < MOST_LISTED; i++) {
        char name[32];
        name_of_matrix(s, &s->found[i], name);
        if (*name) {
            text_add(&names, "%s%zu is %s", names.data ? ", " : " (", i + 1, name);
        }
    }
    fail(err,
         "ambiguous: there are %zu matrices here, the first two on lines %d and %d; choose one "
         "with --nth%s%s",
         s->count, s->scan.numbers[s->found[0].first].line, s->scan.numbers[s->found[1].first].line,
         names.data ? names.data : "", names.data ? ")" : "");
    free(names.data);
    return false;
}

static bool same_entries(const double *a, const double *b) {
    bool same = true;
    for (int i = 0; i < 16; i++) {
        same = same && a[i] == b[i];
    }
    return same;
}

/* A debugger shows one matrix several times: once for each member of a union, or by rows and by
 * columns. Those agree, but for an order that was only assumed. */
static bool read_views_of_one(const matrix_search *s, const matrix_text_options *options,
                              bool had_box, printed_matrix *out) {
    printed_matrix views[4];
    size_t best = 0;
    error ignored;
    if (s->count > COUNT_OF(views)) {
        return false;
    }
    for (size_t i = 0; i < s->count; i++) {
        views[i] = *out;
        if (entry_count(&s->found[i]) != entry_count(&s->found[0]) ||
            !read_candidate(s, &s->found[i], options, had_box, &views[i], &ignored)) {
            return false;
        }
        best = views[best].order_assumed && !views[i].order_assumed ? i : best;
    }
    bool differently_shown = false;
    for (size_t i = 0; i < s->count; i++) {
        const double *own = views[i].matrix.nominal.m, *chosen = views[best].matrix.nominal.m;
        const bool listed_alike = views[i].order != views[best].order &&
                                  same_entries(frusta_mat4_read(own, FRUSTA_ROW_MAJOR).m, chosen);
        const bool by_labels =
            s->found[i].layout != LAYOUT_SEQUENCE || s->found[best].layout != LAYOUT_SEQUENCE;
        if (!same_entries(own, chosen) && !(listed_alike && views[i].order_assumed && by_labels)) {
            return false;
        }
        differently_shown = differently_shown || strcmp(views[i].form, views[best].form) != 0;
    }
    *out = views[best];
    return differently_shown;
}

static bool read_chosen(const matrix_search *s, const matrix_text_options *options, bool had_box,
                        printed_matrix *out, error *err) {
    if (options->nth > s->count) {
        return fail(err, "--nth is %zu, but the number of matrices here is %zu", options->nth,
                    s->count);
    }
    char second[32] = ""; /* `frusta matrix --bounds` writes the radii after the matrix */
    if (s->count == 2) {
        name_of_matrix(s, &s->found[1], second);
    }
    if (options->nth > 0 || s->count == 1 || strcmp(second, "radius") == 0) {
        return read_candidate(s, &s->found[options->nth ? options->nth - 1 : 0], options, had_box,
                              out, err);
    }
    return read_views_of_one(s, options, had_box, out) || refuse_several(s, err);
}

bool matrix_from_text(const char *content, const matrix_text_options *options, printed_matrix *out,
                      error *err) {
    static const struct {
        char point;
        bool smaller;
    } attempts[] = {{'.', false}, {',', false}, {'.', true}, {',', true}};
    const matrix_text_options chosen = options ? *options : (matrix_text_options){0};
    bool had_box = false, ok = false, found = false;
    char *plain = plain_number_text(content, &had_box);
    for (size_t i = 0;
         i < COUNT_OF(attempts) && !found && (chosen.takes_smaller || !attempts[i].smaller); i++) {
        matrix_search s = find_matrices(plain, attempts[i].point, attempts[i].smaller);
        *out = (printed_matrix){.decimal_commas = attempts[i].point == ','};
        found = s.count > 0;
        if (found) {
            ok = read_chosen(&s, &chosen, had_box, out, err);
        } else if (i == 0) {
            refuse_no_matrix(&s, chosen.takes_smaller, err);
        }
        matrix_search_free(&s);
    }
    free(plain);
    return ok;
}

bool matrix_from_file(const char *path, const matrix_text_options *options, printed_matrix *out,
                      error *err) {
    bytes content;
    if (!read_bytes(path, MATRIX_TEXT_LIMIT, &content, err)) {
        return false;
    }
    const bool ok = (decode_text_around_numbers(&content, err) &&
                     matrix_from_text(content.data, options, out, err)) ||
                    fail_within(err, "%s", input_name(path));
    free(content.data);
    return ok;
}
