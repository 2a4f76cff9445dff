/* Whole JSON files. */
#ifndef HARNESS_FORMATS_JSON_FILE_H
#define HARNESS_FORMATS_JSON_FILE_H

#include "base/json.h"

#define JSON_FILE_LIMIT ((size_t)64 << 20)

/* read_text, then parse_json. */
json_t *read_json(const char *path, size_t limit, error *err);

/* Writes the value and a line feed, whole or not at all; "-" is standard output. `flags` are
 * json_dumpf's, such as JSON_INDENT(2). */
bool write_json(const char *path, const json_t *value, size_t flags, error *err);

#endif
