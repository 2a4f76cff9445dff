#include "formats/matrix/printed/context.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/matrix/printed/numeral.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum {
    HEADING_LINES = 6,
    FACTOR_REACH = 240 /* characters before the first entry */
};

const char *after_word(const char *heading, const char *word) {
    const size_t length = strcspn(word, "*");
    const char *last = NULL;
    for (const char *at = heading; (at = strchr(at, *word)) != NULL; at++) {
        if (strncmp(at, word, length) == 0 && (at == heading || !is_word_character(at[-1])) &&
            (word[length] == '*' || !is_word_character(word[length - 1]) ||
             !is_word_character(at[length]))) {
            last = at + length;
        }
    }
    return last;
}

/* The heading */

/* Where the text that can be about this matrix starts: after the last list of numbers before it. */
static size_t earliest_start(const matrix_search *s, const matrix_candidate *c, size_t room) {
    const size_t start = s->scan.numbers[c->first].start,
                 earliest = start > room ? start - room : 0;
    for (size_t at = c->first; at-- > 0 && s->scan.numbers[at].end > earliest;) {
        if (s->taken[at] || (at > 1 && !((s->scan.numbers[at].gap | s->scan.numbers[at - 1].gap) &
                                         (GAP_WORD | GAP_BRACKET)))) {
            return s->scan.numbers[at].end;
        }
    }
    return earliest;
}

static size_t line_start(const char *plain, size_t at, size_t earliest) {
    while (at > earliest && plain[at - 1] != '\n') {
        at--;
    }
    return at;
}

/* Whether a line leads into the next: it opens something, or is a comment, a key or a parent in a
 * tree. */
static bool introduces(const char *line, const char *next) {
    int opened = 0;
    char last = '\0';
    for (const char *at = line; at < next - 1; at++) {
        opened += is_one_of(*at, "([{") - (opened > 0 && is_one_of(*at, ")]}"));
        if (!is_one_of(*at, " \t")) {
            last = *at;
        }
    }
    const size_t indent = strspn(line, " \t"), next_indent = strspn(next, " \t");
    const bool opens = opened > 0 || is_one_of(last, ":=>") || next[next_indent] == '{';
    const bool is_parent = starts_with(line, "-\t") || indent < next_indent;
    const bool is_key = indent > 0 && line[strcspn(line, ":(\n")] != '\n';
    return last != '\0' && (opens || is_parent || is_key || is_one_of(*line, "#/%"));
}

static void copy_heading(const matrix_search *s, const matrix_candidate *c, char *heading,
                         size_t size) {
    const size_t end = s->scan.numbers[c->first].start, earliest = earliest_start(s, c, size - 1);
    size_t start = line_start(s->plain, end, earliest);
    for (int lines = 0; lines < HEADING_LINES && start > earliest; lines++) {
        const size_t above = line_start(s->plain, start - 1, earliest);
        if (!introduces(s->plain + above, s->plain + start)) {
            break;
        }
        start = above;
    }
    snprintf(heading, size, "%.*s", (int)(end - start), s->plain + start);
}

static int stated_size(const char *nearby, const char *key) {
    for (const char *at = nearby; (at = strstr(at, key)) != NULL; at++) {
        const char *value = at + strlen(key);
        const size_t sign = strspn(value, "\":=> ");
        if (strcspn(value, ":=>") < sign && isdigit((unsigned char)value[sign]) &&
            strspn(value + sign, "0123456789") < 6) {
            return (int)strtol(value + sign, NULL, 10);
        }
    }
    return 0;
}

/* OpenCV's and ROS's files give rows, cols and then data. */
static void read_stated_shape(const matrix_search *s, const matrix_candidate *c,
                              matrix_context *out) {
    char nearby[128];
    const size_t start = earliest_start(s, c, sizeof nearby - 1);
    snprintf(nearby, sizeof nearby, "%.*s", (int)(s->scan.numbers[c->first].start - start),
             s->plain + start);
    if (after_word(out->heading, "data")) {
        out->stated_rows = stated_size(nearby, "rows");
        out->stated_columns = stated_size(nearby, "cols");
    }
}

void name_of_matrix(const matrix_search *s, const matrix_candidate *c, char name[32]) {
    static const char *const inner_keys[] = {"data",    "rows",  "cols",    "dt",
                                             "type_id", "value", "elements"};
    char heading[256];
    copy_heading(s, c, heading, sizeof heading);
    name[0] = '\0';
    for (const char *at = heading; *at;) {
        size_t length = 0;
        while (isalnum((unsigned char)at[length]) || at[length] == '_') {
            length++;
        }
        const char *sign = at + length + strspn(at + length, "\" ");
        char word[32];
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        bool is_name = isalpha((unsigned char)*at) && is_one_of(*sign, ":=") && sign[1] != ':';
        for (size_t i = 0; i < COUNT_OF(inner_keys); i++) {
            is_name = is_name && strcmp(word, inner_keys[i]) != 0;
        }
        label_path ignored = {0};
        if (is_name && !(c->group_label.kind != LABEL_NONE && read_label(at, &ignored)) &&
            c->layout == LAYOUT_SEQUENCE) {
            memcpy(name, word, sizeof word);
        }
        at += length ? length : 1;
    }
}

/* Arithmetic on the whole matrix */

/* Whether the sign of multiplication that ends at `after` applies to the matrix. "1.0e+03 *" ends
 * a line above it in MATLAB, Octave and LibTorch. In source code it comes straight before. */
static bool multiplies_matrix(const char *after, const char *first_entry) {
    const char *rest = after + strspn(after, " \t");
    if (*rest == '\n') {
        return true;
    }
    while (is_word_character(*rest) || is_one_of(*rest, ".:")) {
        rest++;
    }
    return is_one_of(*rest, "([{") && rest + strspn(rest, "([{ \n") == first_entry;
}

/* The number that ends at `end`, if it is the whole of a factor: not as in 10^3 or 1/2. */
static const printed_number *factor_ending_at(const matrix_search *s, size_t before, size_t end) {
    while (before > 0 && s->scan.numbers[before].end > end) {
        before--;
    }
    const printed_number *n = &s->scan.numbers[before];
    size_t start = n->start;
    while (start > 0 && s->plain[start - 1] == ' ') {
        start--;
    }
    return n->end == end && (start == 0 || !is_one_of(s->plain[start - 1], "^/*")) ? n : NULL;
}

static bool read_factor(const matrix_search *s, const matrix_candidate *c, double *factor,
                        error *err) {
    const printed_number *first = &s->scan.numbers[c->first];
    const size_t earliest = earliest_start(s, c, FACTOR_REACH);
    *factor = 1;
    for (size_t at = first->start; at-- > earliest;) {
        /* MATLAB's live editor writes a power of ten and a cross, and a copy flattens the power. */
        const bool cross = starts_with(s->plain + at, "\u00D7");
        size_t end = at;
        while ((cross || s->plain[at] == '*') && end > earliest && s->plain[end - 1] == ' ') {
            end--;
        }
        if ((!cross && s->plain[at] != '*') || end == earliest ||
            !is_one_of(s->plain[end - 1], "0123456789.") ||
            !multiplies_matrix(s->plain + at + (cross ? 2 : 1), s->plain + first->start)) {
            continue;
        }
        const printed_number *n = factor_ending_at(s, c->first, end);
        /* In "frame 3 *" the star may be an ornament. */
        const bool ornament = n && !n->has_point && !n->has_exponent && n->line != first->line &&
                              n->start > 1 && s->plain[n->start - 1] == ' ' &&
                              isalpha((unsigned char)s->plain[n->start - 2]);
        if (cross || !n || ornament || !isfinite(n->value) || n->value == 0) {
            return fail(err,
                        "line %d: the factor before this matrix is not clear; write it as in "
                        "\"1.0e+03 *\", or remove it if it is none",
                        first->line);
        }
        *factor = n->value;
        break;
    }
    return true;
}

static bool is_transposed(const matrix_context *context, const char *after_brackets) {
    static const char *const suffixes[] = {".T", ".t()", ".transpose()", ".transposed()",
                                           ".Transpose()"};
    bool after = false;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        after = after || (starts_with(after_brackets, suffixes[i]) &&
                          !is_word_character(after_brackets[strlen(suffixes[i])]));
    }
    if (after_brackets[-1] == ']' &&
        *after_brackets == '\'') { /* MATLAB's, unless it ends a string */
        after = !strchr(context->heading, '\'');
    }
    const char *argument = after_word(context->heading, "transpose(");
    const bool before = argument && !strchr(argument, ')');
    return before != after;
}

/* Truncation */

static bool is_in_open_bracket(const matrix_search *s, const matrix_candidate *c) {
    for (size_t i = 0; i < s->scan.bracket_count; i++) {
        const number_bracket *bracket = &s->scan.brackets[i];
        if (!bracket->closed && bracket->first >= c->first && bracket->first <= c->last) {
            return true;
        }
    }
    return false;
}

/* Whether the last number has fewer digits than a printer that pads has given all the others. */
static bool lacks_digits(const matrix_search *s, const matrix_candidate *c) {
    const printed_number *first = &s->scan.numbers[c->first], *last = &s->scan.numbers[c->last];
    bool shorter = !last->exact;
    for (int i = 0; i < entry_count(c); i++) {
        const printed_number *n = number_of(s, c, i);
        shorter =
            shorter &&
            (n == last || (n->has_point && n->has_exponent == first->has_exponent &&
                           (n->has_exponent ? !last->has_exponent
                                            : n->place == first->place && n->place < last->place)));
    }
    return shorter;
}

/* A cut can leave all of the numbers, the last of them short of digits; or a smaller matrix. */
static bool is_cut_short(const matrix_search *s, const matrix_candidate *c) {
    const char *rest = s->plain + s->scan.numbers[c->last].end;
    const bool at_end = rest[strspn(rest, " \n")] == '\0';
    const char *closer = s->plain + number_of(s, c, entry_count(c) - c->shape.length - 1)->end;
    const bool framed = is_one_of(closer[strspn(closer, " ")], "|)]}\"");
    const bool list_goes_on = rest[strspn(rest, " \n,")] == '\0' || entry_count(c) < 16;
    return (list_goes_on && is_in_open_bracket(s, c)) || (at_end && framed) ||
           (*rest == '\0' && lacks_digits(s, c));
}

bool read_context(const matrix_search *s, const matrix_candidate *c, matrix_context *out,
                  error *err) {
    *out = (matrix_context){0};
    const printed_number *last = &s->scan.numbers[c->last];
    if (is_cut_short(s, c)) {
        return fail(err, "line %d: truncated: the text ends before the matrix does", last->line);
    }
    if (!read_factor(s, c, &out->factor, err)) {
        return false;
    }
    copy_heading(s, c, out->heading, sizeof out->heading);
    read_stated_shape(s, c, out);
    const char *rest = s->plain + last->end;
    for (const char *at = rest; is_one_of(*at, " \n,)]}"); at++) {
        rest = is_one_of(*at, ")]}") ? at + 1 : rest;
    }
    out->transposed = is_transposed(out, rest);
    const char *sign = rest + strspn(rest, " ");
    if (c->enclosed && is_one_of(*sign, "*/") &&
        is_one_of(sign[1 + strspn(sign + 1, " ")], "0123456789.-")) {
        return fail(
            err, "line %d: the matrix is followed by \"%c\" and a number; give the result of that",
            last->line, *sign);
    }
    return true;
}
