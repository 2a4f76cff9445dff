#include "formats/matrix/pasted.h"

#include "base/memory.h"
#include "formats/matrix/find.h"
#include "os/file.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Its form */

/* The gaps that all three boundaries between fours have, and that no gap within a four has. */
static unsigned group_marks(const matrix_search *s, const matrix_candidate *c) {
    unsigned marks = ~0U;
    for (int i = 1; i < 16; i++) {
        const printed_number *n = number_of(s, c, i);
        const unsigned gap = n->gap | (n->line != number_of(s, c, i - 1)->line ? GAP_LINE : 0);
        marks &= i % 4 ? ~gap : gap;
    }
    return marks;
}

/* Whether the last word before the numbers is `name`, leaving aside a count such as (16). */
static bool follows(const matrix_search *s, const matrix_candidate *c, const char *name) {
    size_t end = number_of(s, c, 0)->start;
    for (bool skipped = true; skipped;) {
        while (end > 0 && strchr(" \t\n|\"':=([{)", s->plain[end - 1])) {
            end--;
        }
        skipped = end >= 3 && strncmp(s->plain + end - 3, "(16", 3) == 0;
        end -= skipped ? 3 : 0;
    }
    const size_t length = strlen(name);
    return end >= length && strncmp(s->plain + end - length, name, length) == 0;
}

static bool names_its_order(const matrix_search *s, const matrix_candidate *c) {
    return follows(s, c, "column_major") || follows(s, c, "row_major");
}

typedef struct form {
    const char *name;
    frusta_order order;
} form;

static form form_of(const matrix_search *s, const matrix_candidate *c, bool had_box) {
    const frusta_order rows = FRUSTA_ROW_MAJOR, columns = FRUSTA_COLUMN_MAJOR;
    const unsigned marks = group_marks(s, c);
    bool all_signed = true;
    for (int i = 0; i < 16; i++) {
        all_signed = all_signed && number_of(s, c, i)->has_sign;
    }
    if (names_its_order(s, c) && c->enclosed) {
        return (form){"an array that names its order", follows(s, c, "row_major") ? rows : columns};
    }
    if (marks & GAP_AXIS) {
        return (form){"Godot's X, Y, Z and W", columns};
    }
    if (c->enclosed && (follows(s, c, "mat4x4") || follows(s, c, "vec4"))) {
        return (form){follows(s, c, "vec4") ? "a GLSL constructor" : "GLM's to_string", columns};
    }
    if ((marks & GAP_BAR) && (marks & GAP_LINE)) {
        return follows(s, c, "4x4") ? (form){"cglm's print", rows}
               : had_box            ? (form){"a box, as nalgebra's", rows}
               : all_signed         ? (form){"graphene's print", columns}
                                    : (form){"four lines", rows};
    }
    if ((marks & GAP_BRACKET) && c->enclosed) {
        return (form){"nested brackets", rows};
    }
    if ((marks & GAP_SEMICOLON) || (!c->enclosed && (marks & (GAP_LINE | GAP_BAR)))) {
        return (form){marks & GAP_LINE ? "four lines" : "four groups", rows};
    }
    return (form){"a flat list of 16", columns};
}

/* A cut can leave sixteen numbers, the last of them short of digits. */
static bool is_cut_short(const matrix_search *s, const matrix_candidate *c) {
    const printed_number *last = number_of(s, c, 15);
    const char *rest = s->plain + last->end;
    const char *closer = s->plain + number_of(s, c, 11)->end; /* of the third four */
    closer += strspn(closer, " ");
    const bool frame = *closer && strchr("|)]}\"", *closer);
    bool shorter = !last->exact;
    for (int i = 0; i < 15; i++) {
        const printed_number *n = number_of(s, c, i), *first = number_of(s, c, 0);
        shorter = shorter && n->has_point && n->has_exponent == first->has_exponent &&
                  (n->has_exponent ? !last->has_exponent
                                   : n->place == first->place && n->place < last->place);
    }
    return c->cut_short || (rest[strspn(rest, " \n")] == '\0' && frame) ||
           (*rest == '\0' && shorter);
}

/* Its precision */

static double half_of_place(int place) {
    return 0.5 * pow(10, place);
}

enum {
    USUAL_DIGITS = 6 /* of %g and of C++ streams */
};

/* How a printer rounds: to so many significant digits, but to no finer a place than this. */
typedef struct print_style {
    int digits, place;
    bool fixed; /* it shows every decimal down to that place, even zeros */
} print_style;

/* Godot and JavaScript print a number short only if the rest is zeros, and source code means what
 * it says. */
static bool drops_only_zeros(const matrix_search *s, const matrix_candidate *c) {
    static const char *const names[] = {"mat4", "vec4", "Float32Array", "Float64Array", "elements"};
    bool known = group_marks(s, c) & GAP_AXIS;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        known = known || (c->enclosed && follows(s, c, names[i]));
    }
    return known;
}

/* A printer with a fixed number of decimals shows them all. One that drops trailing zeros writes
 * 1 for 1.00000, so the longest numbers tell how many digits, or decimals, the short ones had. */
static print_style style_of(const matrix_search *s, const matrix_candidate *c) {
    print_style style = {.place = INT_MAX};
    int fraction_digits = 0, coarsest = INT_MIN, plain = 0;
    for (int i = 0; i < 16; i++) {
        const printed_number *n = number_of(s, c, i);
        if (n->exact) {
            continue;
        }
        if (n->value == 0 && n->place <= -3 && !n->has_exponent) {
            return (print_style){USUAL_DIGITS, n->place, true}; /* only padding writes 0.000 */
        }
        style.digits = n->digits > style.digits ? n->digits : style.digits;
        style.place = n->place < style.place ? n->place : style.place;
        fraction_digits = n->has_point && n->digits > fraction_digits ? n->digits : fraction_digits;
        coarsest = n->place > coarsest ? n->place : coarsest;
        plain += !n->has_exponent;
    }
    const bool whole = drops_only_zeros(s, c); /* though it may write 1 as 1.0 */
    style.fixed = plain > 0 && style.place == coarsest && coarsest < (whole ? -1 : 0);
    if (!style.fixed && plain > 0 && (whole || fraction_digits < 2 || style.place >= 0)) {
        /* Numbers like 2 and 0.5 tell nothing about the printer. */
        style.digits = style.digits > USUAL_DIGITS ? style.digits : USUAL_DIGITS;
        style.place = style.place < -USUAL_DIGITS ? style.place : -USUAL_DIGITS;
    }
    return style;
}

static double radius_of(const printed_number *n, print_style style) {
    if (n->exact || !isfinite(n->value) || (n->value == 0 && n->has_exponent)) {
        return 0;
    }
    if (n->value == 0 || (style.fixed && n->place == style.place)) {
        return half_of_place(style.place);
    }
    /* Among fixed decimals, cglm prints a few numbers with %g. */
    const int digits = n->digits > style.digits ? n->digits : style.digits;
    const int place = n->place + n->digits - digits;
    /* It may also be the shortest decimal that names a binary32. */
    const double to_binary32 = fabs(n->value) <= FLT_MAX ? fabs((float)n->value - n->value) : 0;
    return fmax(half_of_place(place > style.place ? place : style.place),
                fmin(to_binary32, half_of_place(n->place)));
}

static void infer_radii(const matrix_search *s, const matrix_candidate *c, double radius[16],
                        char name[48]) {
    const print_style style = style_of(s, c);
    const int count = style.fixed ? -style.place : style.digits;
    if (style.place != INT_MAX) {
        snprintf(name, 48, "%d %s%s", count, style.fixed ? "decimal" : "significant digit",
                 count == 1 ? "" : "s");
    }
    for (int i = 0; i < 16; i++) {
        radius[i] = radius_of(number_of(s, c, i), style);
    }
}

/* The whole */

static bool refuse_no_matrix(const matrix_search *s, error *err) {
    size_t longest = 0, longest_at = 0;
    bool bare_commas = false;
    for (size_t at = 0; at < s->scan.count;) {
        const size_t length = number_run_length(s, at, GAP_WORD, SIZE_MAX);
        if (length > longest) {
            longest = length;
            longest_at = at;
        }
        at += length ? length : 1;
    }
    if (longest == 0) {
        return fail(err, "there are no numbers here; expected the 16 of a 4x4 matrix");
    }
    for (size_t i = longest_at; i < longest_at + longest; i++) {
        bare_commas = bare_commas || (s->scan.numbers[i].gap & GAP_BARE_COMMA);
    }
    static const char separators[] = " \t\n,;|\"()[]{}";
    const char *next = s->plain + s->scan.numbers[longest_at + longest - 1].end;
    next += strspn(next, separators);
    char reason[128] = "; it is truncated, or an entry is missing or not a number";
    if (longest >= 16) {
        snprintf(reason, sizeof reason, "%s%s", longest == 16 ? ", in uneven rows" : "",
                 bare_commas ? "; if its commas are decimal ones, part the numbers with spaces, "
                               "tabs or semicolons"
                             : "");
    } else if (*next) {
        const size_t length = strcspn(next, separators);
        snprintf(reason, sizeof reason, ", then \"%.*s\", which is not a number",
                 length < 40 ? (int)length : 40, next);
    }
    return fail(err,
                "line %d: expected a 4x4 matrix, as 16 numbers or four rows of 4, but the longest "
                "list has %zu%s",
                s->scan.numbers[longest_at].line, longest, reason);
}

static const matrix_candidate *choose(const matrix_search *s, size_t nth, error *err) {
    if (s->count == 0) {
        refuse_no_matrix(s, err);
        return NULL;
    }
    if (nth > s->count) {
        fail(err, "--nth is %zu, but the number of matrices here is %zu", nth, s->count);
        return NULL;
    }
    if (nth > 0 || s->count == 1) {
        return &s->found[nth ? nth - 1 : 0];
    }
    /* `frusta matrix --bounds` writes the radii after the matrix. */
    if (s->count == 2 && follows(s, &s->found[1], "radius")) {
        return &s->found[0];
    }
    fail(err,
         "ambiguous: there are %zu matrices here, the first two on lines %d and %d; choose one "
         "with --nth",
         s->count, number_of(s, &s->found[0], 0)->line, number_of(s, &s->found[1], 0)->line);
    return NULL;
}

static bool read_candidate(const matrix_search *s, const matrix_candidate *c,
                           const matrix_text_options *options, bool had_box, printed_matrix *out,
                           error *err) {
    if (is_cut_short(s, c)) {
        return fail(err, "line %d: truncated: the text ends before the matrix does",
                    number_of(s, c, 15)->line);
    }
    const form found = form_of(s, c, had_box);
    out->form = found.name;
    out->order = options->order_given ? options->order : found.order;
    out->line = number_of(s, c, 0)->line;
    double values[16], radius[16] = {0};
    for (int i = 0; i < 16; i++) {
        values[i] = number_of(s, c, i)->value;
    }
    snprintf(out->precision, sizeof out->precision, "exact numbers");
    if (!options->exact) {
        infer_radii(s, c, radius, out->precision);
    }
    out->matrix.nominal = frusta_mat4_read(values, out->order);
    memcpy(out->matrix.radius, frusta_mat4_read(radius, out->order).m, sizeof radius);
    return true;
}

bool matrix_from_text(const char *content, const matrix_text_options *options, printed_matrix *out,
                      error *err) {
    const matrix_text_options chosen = options ? *options : (matrix_text_options){0};
    bool had_box = false;
    char *plain = plain_number_text(content, &had_box);
    matrix_search points = find_matrices(plain, '.'), commas = {0};
    if (points.count == 0) {
        commas = find_matrices(plain, ',');
    }
    *out = (printed_matrix){.decimal_commas = commas.count > 0};
    const matrix_search *s = out->decimal_commas ? &commas : &points;
    const matrix_candidate *c = choose(s, chosen.nth, err);
    const bool ok = c && read_candidate(s, c, &chosen, had_box, out, err);
    matrix_search_free(&points);
    matrix_search_free(&commas);
    free(plain);
    return ok;
}

bool matrix_from_file(const char *path, const matrix_text_options *options, printed_matrix *out,
                      error *err) {
    bytes content;
    if (!read_text(path, MATRIX_TEXT_LIMIT, &content, err)) {
        return false;
    }
    const bool ok = matrix_from_text(content.data, options, out, err) ||
                    fail_within(err, "%s", input_name(path));
    free(content.data);
    return ok;
}
