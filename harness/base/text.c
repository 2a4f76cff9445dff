#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_WORD = 64,
    MOST_CHOICES_LISTED = 40
};

void text_vadd(text *out, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    const int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    const size_t added = length > 0 ? (size_t)length : 0;
    out->data = grow(out->data, out->length + added, &out->capacity, 1);
    vsnprintf(out->data + out->length, added + 1, format, arguments);
    out->length += added;
    out->data[out->length] = '\0'; /* even if printing failed */
}

void text_add(text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vadd(out, format, arguments);
    va_end(arguments);
}

void text_add_shell_word(text *out, const char *word) {
    static const char safe[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                               "0123456789_-+=.,/:@%";
    if (*word && !word[strspn(word, safe)]) {
        text_add(out, "%s", word);
        return;
    }
    text_add(out, "'");
    for (; *word; word++) {
        if (*word == '\'') {
            text_add(out, "'\\''");
        } else {
            text_add(out, "%c", *word);
        }
    }
    text_add(out, "'");
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours cost one each. */
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, LONGEST_WORD), columns = strnlen(b, LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

const char *nearest_word(const char *word, const char *const *choices) {
    const size_t length = strlen(word + strspn(word, "-"));
    const char *nearest = NULL;
    size_t least = (length + 1) / 3 + 1;
    for (const char *const *choice = choices; *choice; choice++) {
        const size_t distance = edit_distance(word, *choice);
        if (distance < least) {
            least = distance;
            nearest = *choice;
        }
    }
    /* An abbreviation, or a longer form of the same word. */
    for (const char *const *choice = choices; *choice && !nearest; choice++) {
        const size_t shared = smaller(strlen(word), strlen(*choice));
        if (shared >= strspn(word, "-") + 3 && strncasecmp(word, *choice, shared) == 0) {
            nearest = *choice;
        }
    }
    return nearest;
}

int choose_word(const char *what, const char *word, const char *const *choices, error *err) {
    int count = 0;
    for (; choices[count]; count++) {
        if (strcasecmp(word, choices[count]) == 0) {
            return count;
        }
    }
    text message = {0};
    text_add(&message, "unknown %s \"%.200s\"", what, word);
    const char *nearest = nearest_word(word, choices);
    if (nearest) {
        text_add(&message, "; did you mean \"%s\"?", nearest);
    } else if (count <= MOST_CHOICES_LISTED) {
        for (int i = 0; i < count; i++) {
            const char *separator = i + 1 < count ? ", " : " or ";
            text_add(&message, "%s%s", i ? separator : "; expected ", choices[i]);
        }
    }
    fail(err, "%s", message.data);
    free(message.data);
    return -1;
}

size_t utf8_length(const char *string) {
    const unsigned char *byte = (const unsigned char *)string;
    if (byte[0] < 0x80) {
        return 1;
    }
    if (byte[0] < 0xC2 || byte[0] > 0xF4) {
        return 0;
    }
    const size_t length = 2U + (byte[0] >= 0xE0) + (byte[0] >= 0xF0);
    unsigned long code = byte[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((byte[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (byte[i] & 0x3FU);
    }
    static const unsigned long least[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

void print_plain(FILE *stream, const char *string) {
    while (*string) {
        const unsigned char *byte = (const unsigned char *)string;
        const size_t length = utf8_length(string);
        const bool control = (*byte < ' ' && *byte != '\n' && *byte != '\t') || *byte == 0x7F ||
                             (*byte == 0xC2 && byte[1] < 0xA0);
        if (length == 0 || control) {
            fprintf(stream, "\\x%02x", *byte);
            string++;
        } else {
            fwrite(string, 1, length, stream);
            string += length;
        }
    }
}

static void print_xml(FILE *stream, const char *string, const char *escaped) {
    while (*string) {
        const unsigned char *byte = (const unsigned char *)string;
        const size_t length = utf8_length(string);
        const bool control = *byte < ' ' && !strchr("\t\n\r", *byte);
        const bool non_character =
            length == 3 && byte[0] == 0xEF && byte[1] == 0xBF && byte[2] >= 0xBE;
        if (length == 0 || control || non_character) {
            fputs("\xEF\xBF\xBD", stream);
        } else if (strchr(escaped, *byte)) {
            fprintf(stream, "&#%d;", *byte);
        } else {
            fwrite(string, 1, length, stream);
        }
        string += length ? length : 1;
    }
}

void print_xml_text(FILE *stream, const char *string) {
    print_xml(stream, string, "<>&\r");
}

void print_xml_attribute(FILE *stream, const char *string) {
    print_xml(stream, string, "<>&\r\"'\t\n");
}

const char *format_double(double value, char buffer[32]) {
    /* %g drops trailing zeros, so 15 digits also find every shorter form of a normal number. */
    for (int digits = fabs(value) < DBL_MIN ? 1 : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(buffer, 32, "%.*g", digits, value);
        if (strtod(buffer, NULL) == value) {
            break;
        }
    }
    return buffer;
}

char *copy_in_lower_case(const char *string) {
    char *copy = copy_string(string);
    for (char *at = copy; *at; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    return copy;
}

char *copy_file_stem(const char *path) {
    const char *slash = strrchr(path, '/');
    char *stem = copy_string(slash ? slash + 1 : path);
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem) {
        *dot = '\0';
    }
    return stem;
}
