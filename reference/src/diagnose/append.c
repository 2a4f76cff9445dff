#include "diagnose/append.h"

#include <stdio.h>
#include <string.h>

void append_format_list(char *text, size_t size, const char *format, va_list arguments) {
    const size_t length = strlen(text);
    vsnprintf(text + length, size - length, format, arguments);
}

void append_format(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_format_list(text, size, format, arguments);
    va_end(arguments);
}
