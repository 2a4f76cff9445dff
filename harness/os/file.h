/* All reading and writing of users' files goes through here. Errors name the file. */
#ifndef HARNESS_OS_FILE_H
#define HARNESS_OS_FILE_H

#include "base/encoding.h"

#include <stdio.h>

/* What a message calls the input: `path`, or "standard input" for "-". */
const char *input_name(const char *path);
/* "-" is standard input. A file of more than `limit` bytes is refused without being read. */
bool read_bytes(const char *path, size_t limit, bytes *out, error *err);
/* read_bytes, then decode_text. */
bool read_text(const char *path, size_t limit, bytes *out, error *err);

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

#endif
