/* All reading and writing of users' files goes through here. Errors name the file. */
#ifndef HARNESS_OS_FILE_H
#define HARNESS_OS_FILE_H

#include "base/error.h"

#include <stddef.h>
#include <stdio.h>

/* data has a NUL after its `size` bytes; the caller frees it. */
typedef struct bytes {
    char *data;
    size_t size;
} bytes;

/* What a message calls the input: `path`, or "standard input" for "-". */
const char *input_name(const char *path);
/* "-" is standard input. A file of more than `limit` bytes is refused without being read. */
bool read_bytes(const char *path, size_t limit, bytes *out, error *err);
/* read_bytes, then decode_text. */
bool read_text(const char *path, size_t limit, bytes *out, error *err);
/* Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ends, into
 * UTF-8 with line feeds, replacing content->data. */
bool decode_text(bytes *content, error *err);

/* A file that appears whole or not at all: written beside its target, then renamed. Missing
 * directories are made. "-" is standard output. */
typedef struct output {
    FILE *stream;
    char *path, *temporary_path;
} output;

bool output_open(output *out, const char *path, error *err);
bool output_commit(output *out, error *err);
void output_discard(output *out);
bool write_bytes(const char *path, const void *data, size_t size, error *err);

/* The directory that holds cases/ and golden/: $FRUSTA_DATA, else the one installed beside the
 * program, else the source tree that it was built from. The caller frees it; NULL on failure. */
char *data_directory(error *err);

#endif
