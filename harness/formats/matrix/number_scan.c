#include "formats/matrix/number_scan.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

char *plain_number_text(const char *original, bool *had_box) {
    char *plain = allocate(strlen(original) + 1, 1), *out = plain;
    for (const char *in = original; *in;) {
        if (starts_with(in, "\x1b[")) {
            in += 2 + strspn(in + 2, "0123456789;?");
            in += isalpha((unsigned char)*in) != 0;
        } else if (starts_with(in, "\u2212") || starts_with(in, "\u202F")) {
            *out++ = starts_with(in, "\u2212") ? '-' : ' ';
            in += 3;
        } else if (starts_with(in, "\u00A0")) {
            *out++ = ' ';
            in += 2;
        } else if ((starts_with(in, "\xE2\x94") || starts_with(in, "\xE2\x95") ||
                    starts_with(in, "\xE2\x8E")) &&
                   in[2]) {
            *out++ = '|'; /* U+2500 to U+257F draw boxes, and U+2380 to U+23BF tall brackets */
            in += 3;
            *had_box = true;
        } else {
            *out++ = *in++;
        }
    }
    return plain;
}

static bool is_word_character(char c) {
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

/* Each of these returns the end of the number that starts at `at`, or NULL. */

static const char *scan_non_finite(const char *at, printed_number *number) {
    static const char *const spellings[] = {"infinity", "inf", "\u221E",  "1.#INF",
                                            "nan(ind)", "nan", "1.#QNAN", "1.#IND"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (strncasecmp(at, spellings[i], strlen(spellings[i])) == 0) {
            number->value = i < COUNT_OF(spellings) / 2 ? INFINITY : NAN;
            number->exact = true;
            at += strlen(spellings[i]);
            return at + strspn(at, "0");
        }
    }
    return NULL;
}

static const char *scan_hexadecimal(const char *at, printed_number *number) {
    char *end = NULL;
    if (strncasecmp(at, "0x", 2) != 0 ||
        tolower((unsigned char)at[2 + strspn(at + 2, "0123456789abcdefABCDEF.")]) != 'p') {
        return NULL; /* without the exponent it is an address, or the bits of a number */
    }
    number->value = strtod(at, &end);
    number->exact = true;
    return end;
}

static const char *scan_decimal(const char *at, char point, printed_number *number) {
    const size_t whole = strspn(at, DIGITS);
    const bool digit_follows = at[whole] && isdigit((unsigned char)at[whole + 1]);
    number->has_point = at[whole] == point && (point == '.' || (whole > 0 && digit_follows));
    const size_t decimals = number->has_point ? strspn(at + whole + 1, DIGITS) : 0;
    const char *end = at + whole + number->has_point + decimals;
    long exponent = 0;
    if (tolower((unsigned char)*end) == 'e' &&
        isdigit((unsigned char)end[1 + (end[1] == '+' || end[1] == '-')])) {
        char *after = NULL;
        exponent = strtol(end + 1, &after, 10);
        end = after;
        number->has_exponent = true;
    }
    char copy[400]; /* %f of the greatest binary64 fits */
    const size_t length = (size_t)(end - at);
    if (whole + decimals == 0 || length >= sizeof copy || exponent > 9999 || exponent < -9999) {
        return NULL;
    }
    memcpy(copy, at, length);
    copy[length] = '\0';
    if (number->has_point) {
        copy[whole] = '.';
    }
    number->value = strtod(copy, NULL);
    number->place = (int)exponent - (int)decimals;
    for (size_t i = strspn(copy, "0."); i < whole + number->has_point + decimals; i++) {
        number->digits += copy[i] != '.';
    }
    return end;
}

static const char *scan_number(const char *at, char point, printed_number *number) {
    const bool negative = *at == '-';
    number->has_sign = negative || *at == '+';
    at += number->has_sign;
    const char *end = scan_non_finite(at, number);
    end = end ? end : scan_hexadecimal(at, number);
    end = end ? end : scan_decimal(at, point, number);
    if (!end) {
        return NULL;
    }
    number->value *= negative ? -1 : 1;
    end += starts_with(end, "f32") || starts_with(end, "f64") ? 3 : *end && strchr("fFdL", *end);
    /* A narrow printf field lets one number's minus sign touch the number before it. */
    const bool runs_on = is_word_character(*end) || (*end && strchr(":/%", *end)) ||
                         (*end == '-' && !number->has_point) ||
                         ((*end == '.' || *end == point) && isdigit((unsigned char)end[1]));
    return runs_on ? NULL : end;
}

/* The length of a label that may stand inside a matrix, or 0. `index` counts the numbers so far in
 * the innermost bracket. */
static size_t label_length(const char *at, size_t index, unsigned *gap) {
    if (strchr("XYZW", *at) && at[1] == ':') {
        *gap |= GAP_AXIS;
        return 2;
    }
    if (starts_with(at, "vec4(") || starts_with(at, "dvec4(") || starts_with(at, "glm::vec4(") ||
        starts_with(at, "glm::dvec4(")) {
        return strcspn(at, "(");
    }
    if (index > 0 && starts_with(at, "//")) { /* a comment in source code */
        return strcspn(at, "\n");
    }
    if (index > 0 && starts_with(at, "/*")) {
        const size_t length = 2 + strcspn(at + 2, "*\n");
        return starts_with(at + length, "*/") ? length + 2 : 0;
    }
    /* JSON.stringify writes a typed array as an object with the keys "0", "1", ... */
    const size_t digits = *at == '"' ? strspn(at + 1, DIGITS) : 0;
    const bool key = digits > 0 && starts_with(at + 1 + digits, "\":");
    return key && strtoul(at + 1, NULL, 10) == index ? digits + 3 : 0;
}

typedef struct scanner {
    number_scan found;
    size_t number_capacity, bracket_capacity;
    size_t *open, depth, open_capacity; /* the brackets not yet closed */
} scanner;

static void note_bracket(scanner *s, char bracket, size_t at) {
    number_scan *found = &s->found;
    if (strchr("([{", bracket)) {
        found->brackets = grow(found->brackets, found->bracket_count, &s->bracket_capacity,
                               sizeof *found->brackets);
        s->open = grow(s->open, s->depth, &s->open_capacity, sizeof *s->open);
        s->open[s->depth++] = found->bracket_count;
        found->brackets[found->bracket_count++] =
            (number_bracket){.first = found->count, .start = at};
    } else if (s->depth > 0) {
        number_bracket *closed = &found->brackets[s->open[--s->depth]];
        closed->count = found->count - closed->first;
        closed->closed = true;
    }
}

static unsigned gap_of(char c) {
    return c == '\n'             ? GAP_LINE
           : c == '\t'           ? GAP_TAB
           : c == '|'            ? GAP_BAR
           : c == ';'            ? GAP_SEMICOLON
           : strchr("()[]{}", c) ? GAP_BRACKET
           : strchr("\"'", c)    ? GAP_QUOTE
           : strchr(" ,\f\v", c) ? 0
                                 : GAP_WORD;
}

/* Passes over what is not a number, up to where one could start. */
static const char *skip_word(const char *at) {
    if (!is_word_character(*at) && !strchr("+-.", *at)) {
        return at + 1;
    }
    for (bool named = false; is_word_character(*at) || (*at && strchr("+-.:/", *at)); at++) {
        if (*at == ':' && named) {
            return at + 1; /* "view:1.5", unlike "12:04:31" */
        }
        named = isalpha((unsigned char)*at);
    }
    return at;
}

number_scan scan_numbers(const char *plain, char point) {
    scanner s = {0};
    number_scan *found = &s.found;
    unsigned gap = GAP_WORD;
    int line = 1;
    for (const char *at = plain; *at;) {
        printed_number number = {.start = (size_t)(at - plain), .line = line, .gap = gap};
        const size_t index =
            found->count - (s.depth ? found->brackets[s.open[s.depth - 1]].first : 0);
        const size_t label = label_length(at, index, &gap);
        const char *end = label ? NULL : scan_number(at, point, &number);
        if (label) {
            at += label;
        } else if (end) {
            if (found->count > 0 && found->numbers[found->count - 1].end + 1 == number.start &&
                at[-1] == ',' && isdigit((unsigned char)*at)) {
                number.gap |= GAP_BARE_COMMA;
            }
            number.end = (size_t)(end - plain);
            found->numbers = grow(found->numbers, found->count, &s.number_capacity, sizeof number);
            found->numbers[found->count++] = number;
            at = end;
            gap = 0;
        } else {
            const unsigned kind = gap_of(*at);
            if (kind == GAP_BRACKET) {
                note_bracket(&s, *at, number.start);
            }
            line += kind == GAP_LINE;
            gap |= kind;
            at = skip_word(at);
        }
    }
    while (s.depth > 0) {
        number_bracket *open = &found->brackets[s.open[--s.depth]];
        open->count = found->count - open->first;
    }
    free(s.open);
    return s.found;
}

void number_scan_free(number_scan *scan) {
    free(scan->numbers);
    free(scan->brackets);
    *scan = (number_scan){0};
}
