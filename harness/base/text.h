/* Small helpers for words and messages. */
#ifndef HARNESS_BASE_TEXT_H
#define HARNESS_BASE_TEXT_H

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

/* A growing string. Zero is empty, with data NULL; the owner frees data. */
typedef struct text {
    char *data;
    size_t length, capacity;
} text;

void text_add(text *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vadd(text *out, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* Adds one word so that a POSIX shell reads it back unchanged. */
void text_add_shell_word(text *out, const char *word);

static inline bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

/* The caller frees these. The stem of "a/b.json" is "b". */
char *copy_in_lower_case(const char *string);
char *copy_file_stem(const char *path);

/* The index of `word` in the NULL-terminated `choices`, ignoring case. If it is not there, fails
 * with: unknown WHAT "word"; did you mean "nearest"? (or the list of choices), and returns -1. */
int choose_word(const char *what, const char *word, const char *const *choices, error *err);

/* The choice that `word` is most likely a misspelling of, or NULL if none is close. */
const char *nearest_word(const char *word, const char *const *choices);

/* The length in bytes of the UTF-8 character that starts a string, or 0 if it is malformed. */
size_t utf8_length(const char *string);
/* Prints users' text with control characters and malformed bytes as \xNN, so that it cannot drive
 * a terminal. Line feeds and tabs pass. */
void print_plain(FILE *stream, const char *string);
/* The same for XML and SVG: markup is escaped, and what XML cannot hold becomes U+FFFD. */
void print_xml_text(FILE *stream, const char *string);
void print_xml_attribute(FILE *stream, const char *string);

/* The shortest decimal that reads back as exactly `value`. Returns `buffer`. */
const char *format_double(double value, char buffer[32]);

#endif
