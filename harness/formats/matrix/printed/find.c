#include "formats/matrix/printed/find.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdint.h>
#include <stdlib.h>

static size_t wanted_count(const matrix_search *s) {
    return (size_t)s->shape.groups * (size_t)s->shape.length;
}

size_t number_run_length(const matrix_search *s, size_t first, unsigned breaks, size_t most) {
    size_t length = 0;
    while (length < most && first + length < s->scan.count && !s->taken[first + length] &&
           (length == 0 || !(s->scan.numbers[first + length].gap & breaks))) {
        length++;
    }
    return length;
}

unsigned group_marks(const matrix_search *s, const matrix_candidate *c) {
    unsigned marks = ~0U;
    for (int i = 1; i < entry_count(c); i++) {
        const printed_number *n = number_of(s, c, i);
        const unsigned gap = n->gap | (n->line != number_of(s, c, i - 1)->line ? GAP_LINE : 0);
        marks &= i % c->shape.length ? ~gap : gap;
    }
    return marks;
}

void add_candidate(matrix_search *s, matrix_candidate c) {
    c.first = c.last = c.at[0];
    for (int i = 1; i < entry_count(&c); i++) {
        c.first = c.at[i] < c.first ? c.at[i] : c.first;
        c.last = c.at[i] > c.last ? c.at[i] : c.last;
    }
    for (size_t i = c.first; i <= c.last; i++) {
        s->taken[i] = true;
    }
    s->found = grow(s->found, s->count, &s->capacity, sizeof c);
    s->found[s->count++] = c;
}

/* Entries without labels of their own */

/* Whether these are more likely fewer numbers with decimal commas, as in "1,5 0,25". */
static bool splits_decimal_commas(const matrix_search *s, const matrix_candidate *c) {
    bool bare = false, spaced = false;
    for (int i = 0; i < entry_count(c); i++) {
        const printed_number *n = number_of(s, c, i);
        if (n->has_point) {
            return false;
        }
        if (i % c->shape.length != 0) {
            bare = bare || (n->gap & GAP_BARE_COMMA);
            spaced = spaced || s->plain[n->start - 1] != ',';
        }
    }
    const bool rows_of_eight = number_of(s, c, 7)->line == number_of(s, c, 0)->line &&
                               (number_of(s, c, 8)->gap & GAP_LINE);
    return bare && (spaced || (rows_of_eight && !c->enclosed));
}

/* A dash before every line marks a list. Before only some, it may be a minus sign. */
static bool has_stray_dash(const matrix_search *s, const matrix_candidate *c) {
    bool with = false, without = false;
    for (int i = 0; i < entry_count(c); i++) {
        const printed_number *n = number_of(s, c, i);
        const bool dash = n->gap & GAP_DASH;
        with = with || dash;
        without = without || (!dash && (i == 0 || n->line != number_of(s, c, i - 1)->line));
    }
    return with && without;
}

/* Puts labelled groups in the order of their labels. Fails if rows or columns are named, but not
 * each once. Other labels that do not count the groups belong to the text around them. */
static bool sort_groups(const matrix_search *s, matrix_candidate *c) {
    const int length = c->shape.length;
    label labels[4] = {0};
    unsigned seen = 0;
    for (int group = 0; group < c->shape.groups; group++) {
        labels[group] = number_of(s, c, group * length)->labels.inner;
        if (labels[group].kind == LABEL_NONE || labels[group].kind != labels[0].kind) {
            return true;
        }
        seen |= 1U << (labels[group].index < 8 ? labels[group].index : 8);
    }
    const int base = !(seen & 1);
    if (seen >> base != (1U << c->shape.groups) - 1) {
        return labels[0].kind != LABEL_ROW && labels[0].kind != LABEL_COLUMN;
    }
    const matrix_candidate listed = *c;
    for (int i = 0; i < entry_count(c); i++) {
        c->at[(labels[i / length].index - base) * length + i % length] = listed.at[i];
    }
    c->group_label = labels[0];
    return true;
}

void accept_sequence(matrix_search *s, matrix_candidate c) {
    if (!splits_decimal_commas(s, &c) && !has_stray_dash(s, &c) && sort_groups(s, &c)) {
        add_candidate(s, c);
    }
}

static matrix_candidate in_sequence(const matrix_search *s, size_t first, bool enclosed) {
    matrix_candidate c = {.shape = s->shape, .enclosed = enclosed};
    for (size_t i = 0; i < wanted_count(s); i++) {
        c.at[i] = first + i;
    }
    return c;
}

/* Whether a bracket or a label starts a group here. A type's name may come with it. */
static bool starts_group(const printed_number *n) {
    return (n->gap & (GAP_BRACKET | GAP_SUBLIST)) || n->labels.inner.kind != LABEL_NONE;
}

/* Whether the numbers from `first` on are free, and are one list or lists of a group each. */
static bool groups_evenly(const matrix_search *s, size_t first) {
    int starts = 0, semicolons = 0, inner_semicolons = 0;
    for (size_t i = 1; i < wanted_count(s); i++) {
        const printed_number *n = &s->scan.numbers[first + i];
        const bool boundary = i % (size_t)s->shape.length == 0;
        if (starts_group(n) ? !boundary : (n->gap & GAP_WORD) != 0) {
            return false;
        }
        starts += starts_group(n);
        semicolons += (n->gap & GAP_SEMICOLON) != 0;
        inner_semicolons += (n->gap & GAP_SEMICOLON) && !boundary;
    }
    return (starts == 0 || starts == s->shape.groups - 1) &&
           (inner_semicolons == 0 || semicolons >= s->shape.groups * (s->shape.length - 1)) &&
           number_run_length(s, first, 0, wanted_count(s)) == wanted_count(s);
}

static bool is_in_tags(const matrix_search *s, size_t first, size_t last) {
    size_t before = s->scan.numbers[first].start;
    while (before > 0 && is_one_of(s->plain[before - 1], " \t\n")) {
        before--;
    }
    const char *after = s->plain + s->scan.numbers[last].end;
    return before > 0 && s->plain[before - 1] == '>' &&
           starts_with(after + strspn(after, " \t\n"), "</");
}

static void find_enclosed(matrix_search *s) {
    for (size_t i = s->scan.bracket_count; i-- > 0;) { /* so the innermost first */
        const number_bracket *bracket = &s->scan.brackets[i];
        if (bracket->count == wanted_count(s) && groups_evenly(s, bracket->first)) {
            accept_sequence(s, in_sequence(s, bracket->first, true));
        }
    }
    for (size_t at = 0; at < s->scan.count;) {
        const size_t length = number_run_length(s, at, GAP_WORD, SIZE_MAX);
        if (length == wanted_count(s) && is_in_tags(s, at, at + length - 1) &&
            groups_evenly(s, at)) {
            accept_sequence(s, in_sequence(s, at, true));
        }
        at += length ? length : 1;
    }
}

/* Lists that are each a group, and follow each other with no bracket around them all. */
static void find_groups(matrix_search *s) {
    const printed_number *numbers = s->scan.numbers;
    const size_t length = (size_t)s->shape.length;
    for (size_t first = 0; first < s->scan.count;) {
        size_t end = first, run = 0;
        while ((run = number_run_length(s, end, GAP_WORD | GAP_BRACKET, SIZE_MAX)) == length &&
               (end == first ||
                (starts_group(&numbers[end]) && numbers[end].line - numbers[end - 1].line <= 3))) {
            end += length;
        }
        if (end - first == wanted_count(s)) {
            accept_sequence(s, in_sequence(s, first, false));
        }
        first = end > first ? end : first + (run ? run : 1);
    }
}

/* Lines that hold 3, 5, 4 and 4 numbers are a damaged matrix, not a wrapped list. */
static bool wraps_evenly(const matrix_search *s, size_t first) {
    size_t width = 0;
    for (size_t i = 1; i < wanted_count(s); i++) {
        const bool new_line = s->scan.numbers[first + i].gap & GAP_LINE;
        width = new_line && !width ? i : width;
        if (width && new_line != (i % width == 0)) {
            return false;
        }
    }
    const printed_number *n = &s->scan.numbers[first];
    if (width == 2 && n[2].value == n[0].value + 1 && n[4].value == n[0].value + 2) {
        return false; /* half of a numbered list */
    }
    /* Lines of a small matrix that find_lines() has left are those of a damaged one. */
    return width <= 1 || (wanted_count(s) == 16 && 16 % width == 0);
}

/* Whether more of a list follows or comes before, beyond one entry that is not a number. */
static bool may_be_part_of_list(const matrix_search *s, size_t first, size_t end) {
    const printed_number *numbers = s->scan.numbers;
    const bool after = end < s->scan.count && numbers[end].line == numbers[end - 1].line;
    if (after || first == 0 || numbers[first].line != numbers[first - 1].line) {
        return after;
    }
    bool introduced = false;
    for (size_t at = numbers[first - 1].end; at < numbers[first].start; at++) {
        introduced = introduced || is_one_of(s->plain[at], ":=[(");
    }
    return !introduced;
}

static void find_runs(matrix_search *s, unsigned breaks) {
    for (size_t at = 0; at < s->scan.count;) {
        const size_t length = number_run_length(s, at, breaks, SIZE_MAX);
        if (length == wanted_count(s) && groups_evenly(s, at) && wraps_evenly(s, at) &&
            (length == 16 || !may_be_part_of_list(s, at, at + length))) {
            accept_sequence(s, in_sequence(s, at, false));
        }
        at += length ? length : 1;
    }
}

/* The whole */

static void find_shape(matrix_search *s, matrix_shape shape) {
    s->shape = shape;
    find_labelled_entries(s);
    find_column_parts(s);
    find_enclosed(s);
    find_lines(s);
    find_groups(s);
}

static int compare_candidates(const void *a, const void *b) {
    const size_t first = ((const matrix_candidate *)a)->first,
                 second = ((const matrix_candidate *)b)->first;
    return (first > second) - (first < second);
}

matrix_search find_matrices(const char *plain, char point, bool smaller) {
    static const matrix_shape small_shapes[] = {{3, 4}, {4, 3}, {3, 3}};
    matrix_search s = {.plain = plain, .scan = scan_numbers(plain, point)};
    s.taken = allocate(s.scan.count + 1, sizeof *s.taken);
    if (!smaller) {
        find_shape(&s, (matrix_shape){4, 4});
        find_runs(&s, GAP_WORD | GAP_LINE | GAP_BRACKET);
        find_runs(&s, GAP_WORD);
    }
    for (size_t i = 0; smaller && i < COUNT_OF(small_shapes); i++) {
        find_shape(&s, small_shapes[i]);
        find_runs(&s, GAP_WORD);
    }
    if (s.count > 1) {
        qsort(s.found, s.count, sizeof *s.found, compare_candidates);
    }
    return s;
}

void matrix_search_free(matrix_search *s) {
    number_scan_free(&s->scan);
    free(s->taken);
    free(s->found);
}
