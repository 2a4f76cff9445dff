/* Adding to a string in an array of fixed size. What does not fit is cut off. */
#ifndef FRUSTA_DIAGNOSE_APPEND_H
#define FRUSTA_DIAGNOSE_APPEND_H

#include <stdarg.h>
#include <stddef.h>

/* Adds to the array `text` of a diagnosis, a result or the like, as printf would write. */
#define APPEND(owner, ...) append_format((owner)->text, sizeof(owner)->text, __VA_ARGS__)

void append_format(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void append_format_list(char *text, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

#endif
