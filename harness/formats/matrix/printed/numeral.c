#include "formats/matrix/printed/numeral.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

/* Minus signs and dashes, spaces, and the punctuation of Chinese and Japanese text. */
static const struct {
    const char *sign;
    char plain;
} TYPOGRAPHY[] = {{"\u2212", '-'}, {"\u2013", '-'}, {"\u2010", '-'}, {"\u2011", '-'},
                  {"\uFF0D", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '},
                  {"\u2002", ' '}, {"\u2003", ' '}, {"\u2007", ' '}, {"\u3000", ' '},
                  {"\u200B", ' '}, {"\u201C", '"'}, {"\u201D", '"'}, {"\uFF0C", ','},
                  {"\uFF1A", ':'}, {"\uFF08", '('}, {"\uFF09", ')'}};

char *plain_number_text(const char *original, bool *had_box) {
    char *plain = allocate(strlen(original) + 1, 1), *out = plain;
    for (const char *in = original; *in;) {
        size_t sign = (unsigned char)*in < 0x80 ? COUNT_OF(TYPOGRAPHY) : 0;
        while (sign < COUNT_OF(TYPOGRAPHY) && !starts_with(in, TYPOGRAPHY[sign].sign)) {
            sign++;
        }
        if (sign < COUNT_OF(TYPOGRAPHY)) {
            *out++ = TYPOGRAPHY[sign].plain;
            in += strlen(TYPOGRAPHY[sign].sign);
        } else if (starts_with(in, "\x1b[")) {
            in += 2 + strspn(in + 2, "0123456789;?");
            in += isalpha((unsigned char)*in) != 0;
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

bool is_word_character(char c) {
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

/* Each of these returns the end of the number that starts at `at`, or NULL. */

static const char *scan_non_finite(const char *at, printed_number *number) {
    static const char *const spellings[] = {"infinity", "inf", "\u221E",  "1.#INF",
                                            "nan(ind)", "nan", "1.#QNAN", "1.#IND"};
    at += *at == '.' && isalpha((unsigned char)at[1]); /* YAML's .inf and .nan */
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

static const char *scan_signed(const char *at, char point, printed_number *number) {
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

const char *scan_numeral(const char *at, char point, printed_number *number) {
    /* NumPy 2 prints each number of a list as np.float64(0.5). */
    const size_t wrapper = starts_with(at, "np.float32(") || starts_with(at, "np.float64(")
                               ? strlen("np.float32(")
                               : 0;
    const char *end = scan_signed(at + wrapper, point, number);
    if (end && wrapper) {
        return *end == ')' ? end + 1 : NULL;
    }
    return end;
}
