#include "suite/sweep.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/json_fields.h"

#include <stdlib.h>
#include <string.h>

#define MAX_AXES 16
#define MAX_NESTING 16 /* of variables inside variables */
/* Variables and sweeps can multiply a small file's size. This caps the work: a unit for each value
 * looked at, and COPY_COST for each value or character made. */
#define MAX_EXPANSION 200000000
#define COPY_COST 100

bool is_plain_name(const char *name) {
    return name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] == '\0';
}

typedef struct scope {
    const json_t *variables; /* the scene: its keys that start with "$" */
    size_t *expansion;
    int nesting;
} scope;

static json_t *substitute(const json_t *value, scope within, error *err);

static bool charge(scope within, size_t amount, error *err) {
    *within.expansion += amount * COPY_COST;
    return *within.expansion <= MAX_EXPANSION ||
           fail(err, "the sweep and the variables expand past the limit of %d values",
                MAX_EXPANSION / COPY_COST);
}

static void fail_unknown_variable(const char *name, const json_t *variables, error *err) {
    const char **names = allocate(json_object_size(variables) + 1, sizeof *names);
    size_t count = 0;
    const char *key;
    const json_t *value;
    json_object_foreach((json_t *)variables, key, value) {
        if (key[0] == '$') {
            names[count++] = key;
        }
    }
    if (count == 0 || choose_word("variable", name, names, err) >= 0) {
        fail(err, "unknown variable \"%s\"", name);
    }
    free(names);
}

static json_t *look_up(const char *name, scope within, error *err) {
    const json_t *value = json_object_get(within.variables, name);
    if (!value) {
        fail_unknown_variable(name, within.variables, err);
        return NULL;
    }
    if (++within.nesting > MAX_NESTING) {
        fail(err, "\"%s\" uses itself, or variables are nested more than %d deep", name,
             MAX_NESTING);
        return NULL;
    }
    return substitute(value, within, err);
}

static bool add_variable_text(text *out, const char *name, scope within, error *err) {
    json_t *value = look_up(name, within, err);
    bool ok = value != NULL;
    if (json_is_string(value)) {
        text_add(out, "%s", json_string_value(value));
        ok = charge(within, json_string_length(value), err);
    } else if (json_is_number(value)) {
        char number[32];
        text_add(out, "%s", format_double(json_number_value(value), number));
    } else if (value) {
        ok = json_unexpected(value, "a string or a number", err) || fail_within(err, "%s", name);
    }
    json_decref(value);
    return ok;
}

static json_t *substitute_in_string(const char *string, scope within, error *err) {
    if (string[0] == '$' && string[1] != '{') {
        return look_up(string, within, err);
    }
    text out = {0};
    bool ok = true;
    for (const char *open; ok && (open = strstr(string, "${")) && strchr(open, '}');) {
        const char *close = strchr(open, '}');
        char *name = format_string("$%.*s", (int)(close - open - 2), open + 2);
        text_add(&out, "%.*s", (int)(open - string), string);
        ok = add_variable_text(&out, name, within, err);
        free(name);
        string = close + 1;
    }
    text_add(&out, "%s", string);
    json_t *result = ok ? json_string(out.data) : NULL;
    free(out.data);
    return result;
}

static bool uses_variables(const json_t *value, size_t *expansion) {
    *expansion += 1 + json_string_length(value) / 64;
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (uses_variables(json_array_get(value, i), expansion)) {
            return true;
        }
    }
    const char *key;
    const json_t *member;
    json_object_foreach((json_t *)value, key, member) {
        if (uses_variables(member, expansion)) {
            return true;
        }
    }
    return json_is_string(value) && strchr(json_string_value(value), '$');
}

/* Returns a new reference. What uses no variable is shared, not copied. */
static json_t *substitute(const json_t *value, scope within, error *err) {
    if (!uses_variables(value, within.expansion)) {
        return charge(within, 0, err) ? json_incref((json_t *)value) : NULL;
    }
    if (!charge(within, 1 + json_array_size(value) + json_object_size(value), err)) {
        return NULL;
    }
    if (json_is_string(value)) {
        return substitute_in_string(json_string_value(value), within, err);
    }
    json_t *result = json_is_array(value) ? json_array() : json_object();
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(value); i++) {
        ok = json_array_append_new(result, substitute(json_array_get(value, i), within, err)) == 0;
    }
    const char *key;
    const json_t *member;
    json_object_foreach((json_t *)value, key, member) {
        ok = ok && (json_object_set_new(result, key, substitute(member, within, err)) == 0 ||
                    fail_within(err, "%s", key));
    }
    if (!ok) {
        json_decref(result);
    }
    return ok ? result : NULL;
}

typedef struct expander {
    const json_t *axes;
    json_t *scenes;
    size_t expansion;
} expander;

static bool add_scene(expander *work, const json_t *scene, const char *name, error *err) {
    if (json_object_get(work->scenes, name)) {
        return fail(err, "sweep: two scenes are named \"%s\"", name);
    }
    json_t *body = json_object();
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)scene, key, value) {
        if (key[0] != '$') {
            json_object_set(body, key, value);
        }
    }
    json_t *plain = substitute(body, (scope){scene, &work->expansion, 0}, err);
    json_decref(body);
    if (!plain) {
        return name[0] != '\0' && fail_within(err, "variant \"%s\"", name);
    }
    json_object_set_new(work->scenes, name, plain);
    return true;
}

static json_t *apply_variant(const json_t *scene, const json_t *variant) {
    json_t *result = json_copy((json_t *)scene);
    json_object_update(result, (json_t *)variant);
    json_t *inherited = json_object_get(scene, "state"), *own = json_object_get(variant, "state");
    if (json_is_object(inherited) && json_is_object(own)) {
        json_t *state = json_copy(inherited);
        json_object_update(state, own);
        json_object_set_new(result, "state", state);
    }
    return result;
}

static bool expand_from(expander *work, size_t axis, const json_t *scene, const char *name,
                        error *err) {
    if (axis == json_array_size(work->axes)) {
        return add_scene(work, scene, name, err);
    }
    const char *key;
    const json_t *variant;
    json_object_foreach(json_array_get(work->axes, axis), key, variant) {
        json_t *varied = apply_variant(scene, variant);
        char *longer = format_string("%s%s%s", name, name[0] && key[0] ? "_" : "", key);
        const bool ok = expand_from(work, axis + 1, varied, longer, err);
        free(longer);
        json_decref(varied);
        if (!ok) {
            return false;
        }
    }
    return true;
}

static bool check_axis(const json_t *axis, error *err) {
    if (json_object_size(axis) == 0) {
        return fail(err, "an axis must be an object of named variants, with at least one");
    }
    const char *name;
    const json_t *variant;
    json_object_foreach((json_t *)axis, name, variant) {
        if (!is_plain_name(name)) {
            return fail(err, "\"%s\": a variant's name may have only a-z, 0-9 and _", name);
        }
        if (!json_is_object(variant)) {
            return json_unexpected(variant, "an object", err) || fail_within(err, "%s", name);
        }
    }
    return true;
}

static bool check_axes(const json_t *axes, error *err) {
    size_t scenes = 1;
    for (size_t i = 0; i < json_array_size(axes); i++) {
        if (!check_axis(json_array_get(axes, i), err)) {
            return fail_within(err, "sweep[%zu]", i);
        }
        scenes *= json_object_size(json_array_get(axes, i));
        if (scenes > SWEEP_MAX_SCENES) {
            return fail(err, "sweep: it is past the limit of %d scenes", SWEEP_MAX_SCENES);
        }
    }
    return true;
}

json_t *sweep_expand(const json_t *root, error *err) {
    expander work = {.axes = json_member(root, "sweep")};
    if (!json_check_list(root, "sweep", "axes", MAX_AXES, err) || !check_axes(work.axes, err)) {
        return NULL;
    }
    work.scenes = json_object();
    json_t *scene = json_copy((json_t *)root);
    json_object_del(scene, "sweep");
    const bool ok = expand_from(&work, 0, scene, "", err);
    json_decref(scene);
    if (!ok) {
        json_decref(work.scenes);
    }
    return ok ? work.scenes : NULL;
}
