/* Holding golden/ against the cases, for scenes and matrix vectors alike. */
#include "suite/golden_parts.h"

#include "base/text.h"

#include <stdlib.h>

bool golden_exists(const char *path, error *err) {
    return path_exists(path) || fail(err, "the golden %s is missing; " GOLDEN_REMEDY, path);
}

path_list find_orphans(const char *directory, const char *pattern, orphan_test *is_orphan,
                       const void *cases) {
    path_list list = find_files(directory, pattern);
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++) {
        if (is_orphan(cases, list.paths[i])) {
            list.paths[kept++] = list.paths[i];
        } else {
            free(list.paths[i]);
        }
    }
    list.count = kept;
    return list;
}

static const char *show(const json_t *value, char number[32]) {
    return json_is_number(value)   ? format_double(json_number_value(value), number)
           : json_is_string(value) ? json_string_value(value)
           : value                 ? "something else"
                                   : "nothing";
}

/* The message grows from its end, as each level puts its own part of the place in front. */
static bool fail_below(const char *key, size_t index, error *err) {
    const error inner = *err;
    return key ? fail(err, ".%s%s", key, inner.message)
               : fail(err, "[%zu]%s", index, inner.message);
}

static bool same_values(const json_t *stored, const json_t *computed, error *err) {
    if (json_is_array(stored) && json_is_array(computed)) {
        for (size_t i = 0; i < json_array_size(computed) || i < json_array_size(stored); i++) {
            if (!same_values(json_array_get(stored, i), json_array_get(computed, i), err)) {
                return fail_below(NULL, i, err);
            }
        }
        return true;
    }
    if (json_is_object(stored) && json_is_object(computed)) {
        const char *key;
        const json_t *member;
        json_object_foreach((json_t *)computed, key, member) {
            if (!same_values(json_object_get(stored, key), member, err)) {
                return fail_below(key, 0, err);
            }
        }
        return json_object_size(stored) == json_object_size(computed) ||
               fail(err, " has a key that no golden has");
    }
    if (json_is_number(stored) && json_is_number(computed)
            ? json_number_value(stored) == json_number_value(computed)
            : json_equal(stored, computed)) {
        return true;
    }
    char first[32], second[32];
    return fail(err, " is %.60s, but the reference gives %s", show(stored, first),
                show(computed, second));
}

bool golden_values_match(const json_t *stored, const json_t *computed, error *err) {
    if (same_values(stored, computed, err)) {
        return true;
    }
    const error found = *err;
    return found.message[0] == '.' ? fail(err, "%s", found.message + 1)
                                   : fail(err, "it%s", found.message);
}
