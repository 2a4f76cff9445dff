#include "formats/matrix/answer_text.h"

#include "base/text.h"
#include "formats/matrix/printed/numeral.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum {
    USUAL_DIGITS = 6 /* of %g and of C++ streams */
};

static double half_of_place(int place) {
    return 0.5 * pow(10, place);
}

/* A printer with a fixed number of decimals shows them all. One that drops zeros writes 0.5 for
 * 0.500000. A person rounds each number as they like, and that gives the loose radius. */
static void take_numbers(const printed_number *numbers, size_t count, typed_numbers *out) {
    int digits = USUAL_DIGITS, finest = 0;
    bool same_place = true;
    for (size_t i = 0; i < count; i++) {
        digits = numbers[i].digits > digits ? numbers[i].digits : digits;
        finest = numbers[i].place < finest ? numbers[i].place : finest;
        same_place = same_place && (numbers[i].exact || numbers[i].place == numbers[0].place);
    }
    const bool fixed = same_place && finest < -1;
    const int last_place = fixed || finest < -USUAL_DIGITS ? finest : -USUAL_DIGITS;
    out->count = count;
    for (size_t i = 0; i < count; i++) {
        const printed_number *n = &numbers[i];
        const int place = fixed || n->value == 0 ? last_place : n->place + n->digits - digits;
        const double radius = fmax(half_of_place(place > last_place ? place : last_place),
                                   fmin(half_of_place(n->place), FLT_EPSILON / 2 * fabs(n->value)));
        const bool may_be_rounded = n->digits > 1 || (same_place && finest < 0);
        const double loose = may_be_rounded ? half_of_place(n->place)
                             : finest < -1  ? half_of_place(finest)
                                            : 0;
        const bool exact = n->exact || !isfinite(n->value) || !isfinite(radius + loose);
        out->numbers[i] = (typed_number){n->value, exact ? 0 : radius,
                                         exact ? 0 : fmax(radius, loose), n->digits, n->place};
    }
}

/* 1,5 2,5 has two numbers with decimal commas, or four without. */
static bool check_commas(const char *plain, const number_scan *scan, error *err) {
    bool bare = false, spaced = false;
    for (size_t i = 0; i < scan->count; i++) {
        const printed_number *n = &scan->numbers[i];
        if (n->has_point) {
            return true;
        }
        bare = bare || (n->gap & GAP_BARE_COMMA);
        spaced = spaced || (i % 3 != 0 && (n->start != n[-1].end + 1 || plain[n[-1].end] != ','));
    }
    return !bare || !spaced ||
           fail(err, "ambiguous: its commas may be decimal ones; write decimals with a point");
}

/* A minus sign that stands apart, or a number that runs into a word, must not just be passed over.
 */
static bool check_nothing_is_lost(const char *plain, const number_scan *scan, error *err) {
    for (size_t i = 0; i < scan->count; i++) {
        size_t at = scan->numbers[i].start;
        while (at > 0 && plain[at - 1] == ' ') {
            at--;
        }
        if (at > 0 && plain[at - 1] == '-') {
            return fail(err, "line %d: ambiguous: a minus sign stands apart from %g",
                        scan->numbers[i].line, scan->numbers[i].value);
        }
    }
    const char *rest = scan->count ? plain + scan->numbers[scan->count - 1].end : "";
    rest += strspn(rest, " ,;");
    if (isdigit((unsigned char)rest[is_one_of(*rest, "+-.")])) {
        return fail(err, "\"%.*s\" is not a number", (int)fmin(40, (double)strcspn(rest, " \n")),
                    rest);
    }
    for (size_t i = 0; i < scan->bracket_count; i++) {
        if (!scan->brackets[i].closed && scan->brackets[i].count > 0) {
            return fail(err, "truncated: a bracket is not closed");
        }
    }
    return true;
}

/* Whether the text before number i, and after the one before it, holds `word` in any case. */
static bool gap_holds(const char *plain, const number_scan *scan, size_t i, const char *word) {
    for (size_t at = i ? scan->numbers[i - 1].end : 0; at < scan->numbers[i].start; at++) {
        if (strncasecmp(plain + at, word, strlen(word)) == 0) {
            return true;
        }
    }
    return false;
}

bool numbers_from_text(const char *content, typed_numbers *out, error *err) {
    bool had_box = false;
    char *plain = plain_number_text(content, &had_box);
    number_scan scan = scan_numbers(plain, '.');
    const bool ok = (scan.count > 0 || fail(err, "there are no numbers here")) &&
                    (scan.count <= MOST_ANSWER_NUMBERS ||
                     fail(err, "there are %zu numbers here, too many for an answer", scan.count)) &&
                    check_commas(plain, &scan, err) && check_nothing_is_lost(plain, &scan, err);
    if (ok) {
        take_numbers(scan.numbers, scan.count, out);
        out->origin_is_last = scan.count == 6 && gap_holds(plain, &scan, 3, "origin");
    }
    number_scan_free(&scan);
    free(plain);
    return ok;
}

/* Planes */

/* The last plane that is named in this text, as in "near:", "zFar" or "LEFT_PLANE"; or -1. */
static int last_name_between(const char *plain, size_t from, size_t to) {
    int found = -1;
    for (size_t at = from; at < to; at++) {
        const bool starts_word =
            at == 0 || !isalpha((unsigned char)plain[at - 1]) ||
            (isupper((unsigned char)plain[at]) && islower((unsigned char)plain[at - 1]));
        for (int name = 0; name < FRUSTA_PLANE_COUNT && starts_word; name++) {
            const char *word = frusta_plane_name_text((frusta_plane_name)name);
            const size_t length = strlen(word);
            if (strncasecmp(plain + at, word, length) == 0 &&
                !islower((unsigned char)plain[at + length])) {
                found = name;
            }
        }
    }
    return found;
}

/* Takes out the 0 to 5 of "plane 0 (a, b, c, d)". */
static void drop_indices(number_scan *scan) {
    bool indexed = scan->count == 5 * (size_t)FRUSTA_PLANE_COUNT;
    for (size_t i = 0; i < FRUSTA_PLANE_COUNT && indexed; i++) {
        indexed = !scan->numbers[5 * i].has_point && scan->numbers[5 * i].value == (double)i;
    }
    for (size_t i = 0; i < MOST_ANSWER_NUMBERS && indexed; i++) {
        scan->numbers[i] = scan->numbers[i + i / 4 + 1];
    }
    scan->count = indexed ? MOST_ANSWER_NUMBERS : scan->count;
}

static bool name_planes(const char *plain, const number_scan *scan,
                        const int order[FRUSTA_PLANE_COUNT], int names[FRUSTA_PLANE_COUNT],
                        error *err) {
    const size_t count = scan->count / 4;
    size_t named = 0, ordered = 0;
    for (size_t i = 0; i < count; i++) {
        names[i] = last_name_between(plain, i ? scan->numbers[4 * i - 1].end : 0,
                                     scan->numbers[4 * i].start);
        named += names[i] >= 0;
    }
    while (ordered < FRUSTA_PLANE_COUNT && order[ordered] >= 0) {
        ordered++;
    }
    if (named == 0 && count != ordered) {
        return fail(err,
                    "expected %zu planes, not %zu; put a name such as near: before each, or list "
                    "them with --planes",
                    ordered, count);
    }
    uint32_t seen = 0;
    for (size_t i = 0; i < count; i++) {
        const int line = scan->numbers[4 * i].line;
        names[i] = named ? names[i] : order[i];
        if (names[i] < 0) {
            return fail(err, "line %d: plane %zu has no name, though another has", line, i + 1);
        }
        if (seen >> names[i] & 1U) {
            return fail(err, "line %d: the %s plane is given twice", line,
                        frusta_plane_name_text((frusta_plane_name)names[i]));
        }
        seen |= 1U << names[i];
    }
    return true;
}

/* Keys in the order of the alphabet put "constant" or "distance" before "normal". */
static bool is_offset_first(const char *plain, const number_scan *scan, size_t first) {

    return gap_holds(plain, scan, first + 1, "normal") && !gap_holds(plain, scan, first, "normal");
}

bool planes_from_text(const char *content, const int order[FRUSTA_PLANE_COUNT], typed_numbers *out,
                      uint32_t *missing, error *err) {
    bool had_box = false;
    char *plain = plain_number_text(content, &had_box);
    number_scan scan = scan_numbers(plain, '.');
    int names[FRUSTA_PLANE_COUNT] = {0};
    drop_indices(&scan);
    const bool ok = ((scan.count > 0 && scan.count % 4 == 0 && scan.count <= MOST_ANSWER_NUMBERS) ||
                     fail(err, "expected 4 numbers for each of up to 6 planes, but there are %zu",
                          scan.count)) &&
                    check_nothing_is_lost(plain, &scan, err) &&
                    name_planes(plain, &scan, order, names, err);
    if (ok) {
        typed_numbers read;
        take_numbers(scan.numbers, scan.count, &read);
        *out = (typed_numbers){.count = MOST_ANSWER_NUMBERS};
        *missing = (1U << FRUSTA_PLANE_COUNT) - 1;
        for (size_t i = 0; i < read.count; i++) {

            const bool offset_first = is_offset_first(plain, &scan, i - i % 4);
            out->numbers[4 * (size_t)names[i / 4] + (i + (offset_first ? 3 : 0)) % 4] =
                read.numbers[i];
            *missing &= ~(1U << names[i / 4]);
        }
    }
    number_scan_free(&scan);
    free(plain);
    return ok;
}
