/* JSON for people to read as well as programs. */
#ifndef HARNESS_FORMATS_JSON_TIDY_H
#define HARNESS_FORMATS_JSON_TIDY_H

#include "base/json.h"

/* Indented, with whatever fits on one line kept there, and the shortest numbers that are exact.
 * Written whole or not at all; "-" is standard output. */
bool write_tidy_json(const char *path, const json_t *value, error *err);

#endif
