/* Matrices that are printed as tables, with a line for each group. */
#include "formats/matrix/printed/find.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

static bool is_whole(const printed_number *n) {
    return !n->has_point && !n->has_exponent && !n->has_sign && !n->exact;
}

/* Where the only run of a group's length starts, among the numbers of one line; or SIZE_MAX. A
 * `numbered` row has its own number before it, as in a data frame. */
static size_t row_in_line(const matrix_search *s, size_t first, size_t end, bool numbered) {
    const unsigned always = GAP_WORD | GAP_LINE | GAP_BRACKET;
    const unsigned breaks[] = {always | GAP_BAR | GAP_QUOTE, always};
    for (size_t attempt = 0; attempt < COUNT_OF(breaks); attempt++) {
        size_t row = SIZE_MAX, rows = 0;
        for (size_t at = first; at < end;) {
            const size_t length = number_run_length(s, at, breaks[attempt], SIZE_MAX);
            if (length == (size_t)s->shape.length + numbered) {
                row = at + numbered;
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

/* Whether these whole numbers count up from 0 or from 1. */
static bool count_up(const matrix_search *s, const size_t *at, int count) {
    const double base = s->scan.numbers[at[0]].value;
    bool counts = base == 0 || base == 1;
    for (int i = 0; i < count; i++) {
        counts =
            counts && is_whole(&s->scan.numbers[at[i]]) && s->scan.numbers[at[i]].value == base + i;
    }
    return counts;
}

static bool is_table_head(const matrix_search *s, size_t row) {
    return count_up(s, (size_t[]){row, row + 1, row + 2, row + 3}, s->shape.length);
}

/* Whether the line next to three rows of four may be what is left of a fourth. `step` is 1 or -1,
 * from the number at its edge. */
static bool borders_damaged_row(const matrix_search *s, size_t edge, int step) {
    const printed_number *numbers = s->scan.numbers;
    for (size_t at = edge; step > 0 ? at + 1 < s->scan.count : at > 0;) {
        const unsigned gap = numbers[step > 0 ? at + 1 : at].gap;
        at = step > 0 ? at + 1 : at - 1;
        const int distance = abs(numbers[at].line - numbers[edge].line);
        if (distance > 1 || s->taken[at]) {
            break;
        }
        if (distance == 1 && !(gap & GAP_WORD)) {
            return true;
        }
    }
    return false;
}

static void accept_rows(matrix_search *s, const size_t *rows, size_t count, bool numbered) {
    const size_t groups = (size_t)s->shape.groups, length = (size_t)s->shape.length;
    if (count == groups + 1 && !numbered && is_table_head(s, rows[0])) {
        rows++;
        count--;
    }
    if (groups == 0 || count < groups || count % groups != 0) {
        return;
    }
    if ((groups * length < 16 && count != groups) ||
        (groups < length && (borders_damaged_row(s, rows[0], -1) ||
                             borders_damaged_row(s, rows[count - 1] + length - 1, 1)))) {
        return;
    }
    for (size_t first = 0; first < count; first += groups) {
        matrix_candidate c = {.shape = s->shape};
        size_t row_numbers[4] = {0};
        for (size_t i = 0; i < groups * length; i++) {
            c.at[i] = rows[first + i / length] + i % length;
            row_numbers[i / length] = rows[first + i / length] - numbered;
        }
        if (!numbered || count_up(s, row_numbers, s->shape.groups)) {
            accept_sequence(s, c);
        }
    }
}

/* Any text may come before and after a row, and one line without numbers between rows. A block
 * with a row too many or too few is not a matrix. */
static void find_blocks(matrix_search *s, bool numbered) {
    size_t *rows = allocate(s->scan.count / 3 + 1, sizeof *rows), count = 0;
    const printed_number *numbers = s->scan.numbers;
    for (size_t first = 0, end = 0; first < s->scan.count; first = end) {
        while (end < s->scan.count && numbers[end].line == numbers[first].line) {
            end++;
        }
        const size_t row = row_in_line(s, first, end, numbered);
        const int stride = count ? numbers[first].line - numbers[rows[count - 1]].line : 0;
        const int usual = count > 1 ? numbers[rows[1]].line - numbers[rows[0]].line : 2;
        if (row == SIZE_MAX || stride > usual) {
            accept_rows(s, rows, count, numbered);
            count = 0;
        }
        if (row != SIZE_MAX) {
            rows[count++] = row;
        }
    }
    accept_rows(s, rows, count, numbered);
    free(rows);
}

/* A line for each entry, with its index before it, as console.table prints an array. */
static void find_numbered_list(matrix_search *s) {
    for (size_t first = 0; first < s->scan.count;) {
        const size_t length = number_run_length(s, first, GAP_WORD | GAP_BRACKET, SIZE_MAX);
        matrix_candidate c = {.shape = s->shape, .layout = LAYOUT_ONE_INDEX};
        size_t indices[16];
        bool pairs = length == 2 * COUNT_OF(indices);
        for (size_t i = 0; pairs && i < COUNT_OF(indices); i++) {
            indices[i] = first + 2 * i;
            c.at[i] = indices[i] + 1;
            pairs = number_run_length(s, indices[i], GAP_LINE | GAP_WORD, 3) == 2;
        }
        if (pairs && count_up(s, indices, COUNT_OF(indices))) {
            add_candidate(s, c);
        }
        first += length ? length : 1;
    }
}

void find_lines(matrix_search *s) {
    find_blocks(s, false);
    if (s->shape.groups * s->shape.length == 16) { /* a numbered 3x3 would look like a 3x4 */
        find_blocks(s, true);
        find_numbered_list(s);
    }
}

/* Fills in the columns of the part that starts at `first`. Returns how many, or 0. */
static size_t read_column_part(const matrix_search *s, size_t first, size_t column,
                               matrix_candidate *c) {
    const size_t rows = (size_t)s->shape.groups, columns = (size_t)s->shape.length;
    const label head = s->scan.numbers[first].labels.inner;
    if (head.kind != LABEL_COLUMN || (size_t)head.index != column + 1) {
        return 0;
    }
    const size_t width = number_run_length(s, first, GAP_WORD | GAP_LINE, 17);
    if (width == 0 || column + width > columns ||
        number_run_length(s, first, GAP_WORD, 17) != rows * width) {
        return 0;
    }
    for (size_t i = 0; i < rows * width; i++) {
        if (i > 0 && ((s->scan.numbers[first + i].gap & GAP_LINE) != 0) != (i % width == 0)) {
            return 0;
        }
        c->at[i / width * columns + column + i % width] = first + i;
    }
    return width;
}

void find_column_parts(matrix_search *s) {
    for (size_t first = 0; first < s->scan.count; first++) {
        matrix_candidate c = {.shape = s->shape, .layout = LAYOUT_COLUMN_PARTS};
        size_t column = 0, at = first;
        for (size_t width = 1; width > 0 && at < s->scan.count; column += width) {
            width = read_column_part(s, at, column, &c);
            at += width * (size_t)s->shape.groups;
        }
        const label next = at < s->scan.count ? s->scan.numbers[at].labels.inner : (label){0};
        if (column == (size_t)s->shape.length && (next.kind != LABEL_COLUMN || next.index == 1)) {
            add_candidate(s, c);
        }
    }
}
