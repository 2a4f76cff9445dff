#include "formats/matrix/find.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

/* Whether these are more likely fewer numbers with decimal commas, as in "1,5 0,25". */
static bool splits_decimal_commas(const matrix_search *s, const matrix_candidate *c) {
    bool bare = false, spaced = false;
    for (int i = 0; i < 16; i++) {
        const printed_number *n = number_of(s, c, i);
        if (n->has_point) {
            return false;
        }
        if (i % 4 != 0) {
            bare = bare || (n->gap & GAP_BARE_COMMA);
            spaced = spaced || s->plain[n->start - 1] != ',';
        }
    }
    const bool rows_of_eight = number_of(s, c, 7)->line == number_of(s, c, 0)->line &&
                               (number_of(s, c, 8)->gap & GAP_LINE);
    return bare && (spaced || (rows_of_eight && !c->enclosed));
}

static void accept(matrix_search *s, const matrix_candidate *c) {
    if (splits_decimal_commas(s, c)) {
        return;
    }
    for (int i = 0; i < 16; i++) {
        s->taken[c->at[i]] = true;
    }
    s->found = grow(s->found, s->count, &s->capacity, sizeof *c);
    s->found[s->count++] = *c;
}

static matrix_candidate in_sequence(size_t first) {
    matrix_candidate c = {0};
    for (size_t i = 0; i < 16; i++) {
        c.at[i] = first + i;
    }
    return c;
}

size_t number_run_length(const matrix_search *s, size_t first, unsigned breaks, size_t most) {
    size_t length = 0;
    while (length < most && first + length < s->scan.count && !s->taken[first + length] &&
           (length == 0 || !(s->scan.numbers[first + length].gap & breaks))) {
        length++;
    }
    return length;
}

/* Brackets inside a matrix must part it into fours. */
static bool groups_evenly(const matrix_search *s, size_t first) {
    int between_fours = 0;
    for (size_t i = 1; i < 16; i++) {
        const bool bracket = s->scan.numbers[first + i].gap & GAP_BRACKET;
        if (bracket && i % 4 != 0) {
            return false;
        }
        between_fours += bracket;
    }
    return between_fours == 0 || between_fours == 3;
}

static void find_enclosed(matrix_search *s) {
    for (size_t i = s->scan.bracket_count; i-- > 0;) { /* so the innermost first */
        const number_bracket *bracket = &s->scan.brackets[i];
        if (bracket->count == 16 && number_run_length(s, bracket->first, GAP_WORD, 16) == 16 &&
            groups_evenly(s, bracket->first)) {
            matrix_candidate c = in_sequence(bracket->first);
            c.enclosed = true;
            c.cut_short = !bracket->closed;
            accept(s, &c);
        }
    }
}

/* The first of the only four numbers in a row, among those of one line; SIZE_MAX if it has none. */
static size_t row_in_line(const matrix_search *s, size_t first, size_t end) {
    const unsigned always = GAP_WORD | GAP_LINE | GAP_BRACKET;
    const unsigned breaks[] = {always | GAP_BAR | GAP_QUOTE, always};
    for (size_t attempt = 0; attempt < COUNT_OF(breaks); attempt++) {
        size_t row = SIZE_MAX, rows = 0;
        for (size_t at = first; at < end;) {
            const size_t length = number_run_length(s, at, breaks[attempt], SIZE_MAX);
            if (length == 4) {
                row = at;
                rows++;
            }
            at += length ? length : 1;
        }
        if (rows > 0) {
            return rows == 1 ? row : SIZE_MAX;
        }
    }
    return SIZE_MAX;
}

static void accept_rows(matrix_search *s, const size_t *rows, size_t count) {
    for (size_t first = 0; first < count && count % 4 == 0; first += 4) {
        matrix_candidate c = {0};
        for (size_t i = 0; i < 16; i++) {
            c.at[i] = rows[first + i / 4] + i % 4;
        }
        accept(s, &c);
    }
}

/* Blocks of lines with a row each. Any text may come before and after a row, and one line without
 * numbers between rows. A block of five or of three rows is not a matrix. */
static void find_lines(matrix_search *s) {
    size_t *rows = allocate(s->scan.count / 4 + 1, sizeof *rows), count = 0;
    const printed_number *numbers = s->scan.numbers;
    for (size_t first = 0, end = 0; first < s->scan.count; first = end) {
        while (end < s->scan.count && numbers[end].line == numbers[first].line) {
            end++;
        }
        const size_t row = row_in_line(s, first, end);
        const int stride = count ? numbers[first].line - numbers[rows[count - 1]].line : 0;
        const int usual = count > 1 ? numbers[rows[1]].line - numbers[rows[0]].line : 2;
        if (row == SIZE_MAX || stride > usual) {
            accept_rows(s, rows, count);
            count = 0;
        }
        if (row != SIZE_MAX) {
            rows[count++] = row;
        }
    }
    accept_rows(s, rows, count);
    free(rows);
}

/* Lines that hold 3, 5, 4 and 4 numbers are a damaged matrix, not a wrapped list. */
static bool wraps_evenly(const matrix_search *s, size_t first) {
    size_t width = 0;
    for (size_t i = 1; i < 16; i++) {
        const bool new_line = s->scan.numbers[first + i].gap & GAP_LINE;
        width = new_line && !width ? i : width;
        if (width && new_line != (i % width == 0)) {
            return false;
        }
    }
    return width == 0 || 16 % width == 0;
}

static void find_runs(matrix_search *s, unsigned breaks) {
    for (size_t at = 0; at < s->scan.count;) {
        const size_t length = number_run_length(s, at, breaks, SIZE_MAX);
        if (length == 16 && groups_evenly(s, at) && wraps_evenly(s, at)) {
            const matrix_candidate c = in_sequence(at);
            accept(s, &c);
        }
        at += length ? length : 1;
    }
}

static int compare_candidates(const void *a, const void *b) {
    const size_t first = ((const matrix_candidate *)a)->at[0],
                 second = ((const matrix_candidate *)b)->at[0];
    return (first > second) - (first < second);
}

matrix_search find_matrices(const char *plain, char point) {
    matrix_search s = {.plain = plain, .scan = scan_numbers(plain, point)};
    s.taken = allocate(s.scan.count + 1, sizeof *s.taken);
    find_enclosed(&s);
    find_lines(&s);
    find_runs(&s, GAP_WORD | GAP_LINE | GAP_BRACKET);
    find_runs(&s, GAP_WORD);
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
