/* Values checked as they are taken out of JSON. */
#ifndef HARNESS_FORMATS_JSON_FIELDS_H
#define HARNESS_FORMATS_JSON_FIELDS_H

#include "base/json.h"

/* Fails with: expected WANTED, not (what the value is). */
bool json_unexpected(const json_t *value, const char *wanted, error *err);
bool json_require(const json_t *object, const char *key, error *err);
/* Fails unless the key is absent or null, or a list of at most `most` items, such as "draws". */
bool json_check_list(const json_t *object, const char *key, const char *items, size_t most,
                     error *err);

bool json_to_number(const json_t *number, double *value, error *err);
bool json_to_whole_number(const json_t *number, double *value, error *err);
bool json_to_numbers(const json_t *list, size_t count, double *values, error *err);
bool json_to_integer(const json_t *number, int min, int max, int *value, error *err);

/* These leave *value alone if the key is absent or null, and name the key if they fail. */
bool json_get_flag(const json_t *object, const char *key, bool *value, error *err);
bool json_get_number(const json_t *object, const char *key, double *value, error *err);
bool json_get_numbers(const json_t *object, const char *key, size_t count, double *values,
                      error *err);
bool json_get_integer(const json_t *object, const char *key, int min, int max, int *value,
                      error *err);
bool json_get_integers(const json_t *object, const char *key, size_t count, int min, int max,
                       int *values, error *err);
bool json_get_string(const json_t *object, const char *key, const char **value, error *err);
bool json_get_choice(const json_t *object, const char *key, const char *const *choices, int *value,
                     error *err);
/* NULL if the key is absent or null. */
const json_t *json_member(const json_t *object, const char *key);

#endif
