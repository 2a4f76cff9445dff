/* JSON values, through Jansson. */
#ifndef HARNESS_BASE_JSON_H
#define HARNESS_BASE_JSON_H

#include "base/error.h"

#include <jansson.h>

/* Errors start with NAME:LINE:COLUMN, and a duplicate key is one. If any integer is past 64 bits,
 * all are read as reals, so take numbers with json_number_value. The caller releases the value with
 * json_decref; NULL on failure. */
json_t *parse_json(const char *name, const char *data, size_t size, error *err);

/* These two leave it to the caller to name the file and the place, with fail_within. */

/* Fails unless `object` is an object whose every key is in the NULL-terminated `keys`, letter case
 * included, and suggests the nearest. */
bool check_json_keys(const json_t *object, const char *const *keys, error *err);
/* Fails unless `object` is an object with a "format" from 1 to `newest`. */
bool check_json_format(const json_t *object, int newest, error *err);

/* Jansson's constructors return NULL for what JSON cannot hold; these do not. */

/* A string with U+FFFD for each byte that is not UTF-8; JSON's null for NULL. */
json_t *json_from_text(const char *string);
/* A number, or the string "inf", "-inf" or "nan". */
json_t *json_from_double(double value);
json_t *json_from_doubles(const double *values, size_t count);
/* The shortest decimal that rounds to the same binary32. */
json_t *json_from_float(float value);

/* Takes `value`, and drops it if it is an empty list or object. */
void json_put_unless_empty(json_t *object, const char *key, json_t *value);

#endif
