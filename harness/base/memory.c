#include "base/memory.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *or_exit(void *block) {
    if (!block) {
        fputs("frusta: out of memory\n", stderr);
        exit(2);
    }
    return block;
}

void *allocate(size_t count, size_t size) {
    return or_exit(calloc(count ? count : 1, size ? size : 1));
}

void *reallocate(void *block, size_t count, size_t size) {
    if (size && count > SIZE_MAX / size) {
        return or_exit(NULL);
    }
    const size_t total = count * size;
    return or_exit(realloc(block, total ? total : 1));
}

void *grow(void *array, size_t count, size_t *capacity, size_t size) {
    if (array && count < *capacity) {
        return array;
    }
    *capacity = count + count / 2 + 8;
    return reallocate(array, *capacity, size);
}

char *copy_string(const char *string) {
    return or_exit(strdup(string));
}

char *format_string(const char *format, ...) {
    text string = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vadd(&string, format, arguments);
    va_end(arguments);
    return string.data;
}
