#include "formats/matrix/printed/refusal.h"

#include <stdint.h>
#include <stdio.h>

/* How many numbers have a label of their own, and the line of the first. */
static size_t count_labelled(const matrix_search *s, int *line) {
    size_t count = 0;
    for (size_t at = s->scan.count; at-- > 0;) {
        if (s->scan.numbers[at].labels.direct) {
            *line = s->scan.numbers[at].line;
            count++;
        }
    }
    return count;
}

static bool labelled_groups(const matrix_search *s, int *line) {
    for (size_t at = 0; at < s->scan.count; at++) {
        const label_kind kind = s->scan.numbers[at].labels.inner.kind;
        if (kind == LABEL_ROW || kind == LABEL_COLUMN) {
            *line = s->scan.numbers[at].line;
            return true;
        }
    }
    return false;
}

bool refuse_no_matrix(const matrix_search *s, bool takes_smaller, error *err) {
    size_t longest = 0, longest_at = 0;
    bool bare_commas = false, dashes = false;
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
    int line = 0;
    const size_t labelled = count_labelled(s, &line);
    if (labelled > longest && labelled >= 6) {
        return fail(err,
                    "line %d: the labels of these %zu numbers do not name each entry of a 4x4 "
                    "matrix once%s",
                    line, labelled,
                    strstr(s->plain, "...")
                        ? "; the debugger has left some out (\"...\"), so expand the matrix"
                        : "");
    }
    if (longest == 4 && labelled_groups(s, &line)) {
        return fail(err,
                    "line %d: the rows or columns that are labelled here are not four of four "
                    "numbers, each named once",
                    line);
    }
    for (size_t i = longest_at; i < longest_at + longest; i++) {
        dashes = dashes || (s->scan.numbers[i].gap & GAP_DASH);
        bare_commas = bare_commas || (s->scan.numbers[i].gap & GAP_BARE_COMMA);
    }
    static const char separators[] = " \t\n,;|\"()[]{}";
    const char *next = s->plain + s->scan.numbers[longest_at + longest - 1].end;
    next += strspn(next, separators);
    char reason[128] = "; it is truncated, or an entry is missing or not a number";
    if (dashes && longest == 16) {
        snprintf(reason, sizeof reason, ", with a \"-\" that is set apart from its number");
    } else if (longest >= 16) {
        snprintf(reason, sizeof reason, "%s%s", longest == 16 ? ", in uneven rows" : "",
                 bare_commas ? "; if its commas are decimal ones, part the numbers with spaces, "
                               "tabs or semicolons"
                             : "");
    } else if (*next) {
        const size_t length = strcspn(next, separators);
        snprintf(reason, sizeof reason, ", then \"%.*s\", which is not a number",
                 length < 40 ? (int)length : 40, next);
    }
    return fail(
        err,
        "line %d: expected a 4x4 matrix, as 16 numbers or four rows of 4%s, but the longest "
        "list has %zu%s",
        s->scan.numbers[longest_at].line, takes_smaller ? " (or a 3x4 or a 3x3)" : "", longest,
        reason);
}
