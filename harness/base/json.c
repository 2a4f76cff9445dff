#include "base/json.h"

#include "base/text.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* What other languages allow and JSON does not. Jansson stops just after the token it refuses. */
static const char *likely_cause(const char *data, size_t size, const json_error_t *problem) {
    const size_t end = (size_t)problem->position;
    if (problem->position <= 0 || end > size) {
        return "";
    }
    size_t start = end;
    while (start > 0 && isalpha((unsigned char)data[start - 1])) {
        start--;
    }
    const char last = data[end - 1];
    start = last == '-' ? end : start;
    if (size - start >= 3 &&
        (strncasecmp(data + start, "nan", 3) == 0 || strncasecmp(data + start, "inf", 3) == 0)) {
        return "; numbers must be finite (an infinite far plane is \"inf\", in quotes)";
    }
    if (last == '/' || last == '#') {
        return "; JSON has no comments";
    }
    if (last == '\'') {
        return "; JSON strings take double quotes";
    }
    size_t before = end - 1;
    while (before > 0 && isspace((unsigned char)data[before - 1])) {
        before--;
    }
    const bool closes = last == ']' || last == '}';
    return closes && before > 0 && data[before - 1] == ',' ? "; remove the comma before it" : "";
}

json_t *parse_json(const char *name, const char *data, size_t size, error *err) {
    json_error_t problem;
    json_t *value = json_loadb(data, size, JSON_REJECT_DUPLICATES, &problem);
    /* JavaScript prints 1e20 as an integer, which does not fit one here. */
    if (!value && json_error_code(&problem) == json_error_numeric_overflow) {
        value = json_loadb(data, size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &problem);
    }
    if (!value) {
        fail(err, "%s:%d:%d: malformed JSON: %s%s", name, problem.line, problem.column,
             problem.text, likely_cause(data, size, &problem));
    }
    return value;
}

bool check_json_keys(const json_t *object, const char *const *keys, error *err) {
    if (!json_is_object(object)) {
        return fail(err, "expected an object");
    }
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)object, key, value) {
        const char *const *known = keys;
        while (*known && strcmp(*known, key) != 0) {
            known++;
        }
        if (!*known) {
            const int other_case = choose_word("key", key, keys, err);
            if (other_case >= 0) {
                fail(err, "unknown key \"%s\"; did you mean \"%s\"?", key, keys[other_case]);
            }
            return false;
        }
    }
    return true;
}

bool check_json_format(const json_t *object, int newest, error *err) {
    if (!json_is_object(object)) {
        return fail(err, "expected an object");
    }
    const json_t *member = json_object_get(object, "format");
    if (!member) {
        return fail(err, "\"format\" is missing; expected \"format\": %d", newest);
    }
    const double format = json_number_value(member);
    if (format < 1 || format != floor(format)) {
        return fail(err, "\"format\" must be a whole number, such as %d", newest);
    }
    if (format > newest) {
        return fail(err, "format %g is newer than this release reads (%d); update frusta", format,
                    newest);
    }
    return true;
}

json_t *json_from_text(const char *string) {
    if (!string) {
        return json_null();
    }
    json_t *value = json_string(string);
    if (value) {
        return value;
    }
    text repaired = {0};
    while (*string) {
        const size_t length = utf8_length(string);
        text_add(&repaired, "%.*s", length ? (int)length : 3, length ? string : "\xEF\xBF\xBD");
        string += length ? length : 1;
    }
    value = json_string(repaired.data);
    free(repaired.data);
    return value;
}

json_t *json_from_double(double value) {
    if (isnan(value)) {
        return json_string("nan");
    }
    return isinf(value) ? json_string(value < 0 ? "-inf" : "inf") : json_real(value);
}

json_t *json_from_doubles(const double *values, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, json_from_double(values[i]));
    }
    return list;
}

json_t *json_from_float(float value) {
    for (int digits = FLT_DIG; digits <= FLT_DECIMAL_DIG; digits++) {
        char decimal[32];
        snprintf(decimal, sizeof decimal, "%.*g", digits, (double)value);
        const double read_back = strtod(decimal, NULL);
        if (fabs(read_back) <= FLT_MAX && (float)read_back == value) {
            return json_real(read_back);
        }
    }
    return json_from_double(value);
}

void json_put_unless_empty(json_t *object, const char *key, json_t *value) {
    if (json_array_size(value) + json_object_size(value) > 0) {
        json_object_set(object, key, value);
    }
    json_decref(value);
}
