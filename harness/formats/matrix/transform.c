#include "formats/matrix/transform.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef enum key_type {
    KEY_NUMBERS,
    KEY_ANGLE,
    KEY_ROWS, /* 16 numbers, row-major */
    KEY_HAND,
    KEY_DEPTH,
    KEY_FLAG
} key_type;

typedef struct key {
    const char *name;
    unsigned kinds; /* a bit for each kind that takes it */
    key_type type;
    size_t offset; /* in frusta_transform */
    size_t count;  /* of numbers; 0 for a convention, which is optional */
} key;

#define KIND(name) (1U << FRUSTA_##name)
#define BOXES (KIND(ORTHO) | KIND(FRUSTUM))
#define PROJECTIONS (BOXES | KIND(PERSPECTIVE))
#define VECTORS (KIND(TRANSLATE) | KIND(SCALE))
#define MEMBER(name) offsetof(frusta_transform, name)

/* Keys that set the same member are alternatives, and the first is the one that is written. */
static const key KEYS[] = {
    {"xyz", VECTORS, KEY_NUMBERS, MEMBER(xyz), 3},
    {"x", VECTORS, KEY_NUMBERS, MEMBER(xyz[0]), 1},
    {"y", VECTORS, KEY_NUMBERS, MEMBER(xyz[1]), 1},
    {"z", VECTORS, KEY_NUMBERS, MEMBER(xyz[2]), 1},
    {"degrees", KIND(ROTATE), KEY_ANGLE, MEMBER(degrees), 1},
    {"axis", KIND(ROTATE), KEY_NUMBERS, MEMBER(axis), 3},
    {"eye", KIND(LOOK_AT), KEY_NUMBERS, MEMBER(eye), 3},
    {"target", KIND(LOOK_AT), KEY_NUMBERS, MEMBER(target), 3},
    {"up", KIND(LOOK_AT), KEY_NUMBERS, MEMBER(up), 3},
    {"left", BOXES, KEY_NUMBERS, MEMBER(left), 1},
    {"right", BOXES, KEY_NUMBERS, MEMBER(right), 1},
    {"bottom", BOXES, KEY_NUMBERS, MEMBER(bottom), 1},
    {"top", BOXES, KEY_NUMBERS, MEMBER(top), 1},
    {"fovy", KIND(PERSPECTIVE), KEY_ANGLE, MEMBER(fovy), 1},
    {"fovx", KIND(PERSPECTIVE), KEY_ANGLE, MEMBER(fovx), 1},
    {"aspect", KIND(PERSPECTIVE), KEY_NUMBERS, MEMBER(aspect), 1},
    {"near", PROJECTIONS, KEY_NUMBERS, MEMBER(z_near), 1},
    {"far", PROJECTIONS, KEY_NUMBERS, MEMBER(z_far), 1},
    {"center", KIND(PICK), KEY_NUMBERS, MEMBER(center), 2},
    {"size", KIND(PICK), KEY_NUMBERS, MEMBER(size), 2},
    {"viewport", KIND(PICK), KEY_NUMBERS, MEMBER(viewport), 4},
    {"column_major", KIND(MATRIX), KEY_NUMBERS, MEMBER(matrix), 16},
    {"row_major", KIND(MATRIX), KEY_ROWS, MEMBER(matrix), 16},
    {"hand", PROJECTIONS | KIND(LOOK_AT), KEY_HAND, MEMBER(convention.hand), 0},
    {"depth", PROJECTIONS, KEY_DEPTH, MEMBER(convention.depth), 0},
    {"reversed", PROJECTIONS, KEY_FLAG, MEMBER(convention.reversed), 0},
    {"flip_y", PROJECTIONS, KEY_FLAG, MEMBER(convention.flip_y), 0},
};

const char *const TRANSFORM_KINDS[] = {"identity", "translate", "scale",   "rotate",
                                       "look_at",  "ortho",     "frustum", "perspective",
                                       "pick",     "matrix",    NULL};
static const char *const HANDS[] = {"rh", "lh", NULL};
const char *const CLIP_DEPTHS[] = {"minus_one_to_one", "zero_to_one", NULL};
static const char *const FLAGS[] = {"false", "true", NULL};

static bool takes(frusta_transform_kind kind, const key *k) {
    return k->kinds >> kind & 1U;
}

static bool overlap(const key *a, const key *b) {
    return a == b || (a->offset < b->offset + b->count * sizeof(double) &&
                      b->offset < a->offset + a->count * sizeof(double));
}

/* The key of a kind that is just a list of numbers, which may go unnamed; otherwise NULL. */
static const key *sole_key(frusta_transform_kind kind) {
    for (const key *k = KEYS; k < KEYS + COUNT_OF(KEYS); k++) {
        if (takes(kind, k) && (k->kinds & (VECTORS | KIND(MATRIX)))) {
            return k;
        }
    }
    return NULL;
}

static const char *const *choices_of(const key *k) {
    return k->type == KEY_HAND ? HANDS : k->type == KEY_DEPTH ? CLIP_DEPTHS : FLAGS;
}

/* Reading */

typedef struct reader {
    frusta_transform transform;
    bool given[COUNT_OF(KEYS)];
} reader;

static bool start_reading(reader *in, const char *kind_name, error *err) {
    const int kind = choose_word("transform", kind_name, TRANSFORM_KINDS, err);
    if (kind < 0) {
        return false;
    }
    *in = (reader){.transform.kind = (frusta_transform_kind)kind};
    for (int i = 0; i < 3 && kind == FRUSTA_SCALE; i++) {
        in->transform.xyz[i] = 1;
    }
    return true;
}

static const key *find_key(frusta_transform_kind kind, const char *name, error *err) {
    const char *names[COUNT_OF(KEYS) + 1] = {0};
    const key *keys[COUNT_OF(KEYS)];
    size_t count = 0;
    for (const key *k = KEYS; k < KEYS + COUNT_OF(KEYS); k++) {
        if (takes(kind, k)) {
            names[count] = k->name;
            keys[count++] = k;
        }
    }
    if (count == 0) {
        fail(err, "takes no keys, but \"%.60s\" is given", name);
        return NULL;
    }
    const int index = choose_word("key", name, names, err);
    return index < 0 ? NULL : keys[index];
}

static bool read_choice(frusta_transform *t, const key *k, const json_t *value, error *err) {
    const char *word =
        json_is_boolean(value) ? FLAGS[json_is_true(value)] : json_string_value(value);
    if (!word) {
        return fail(err, "must be %s or %s", choices_of(k)[0], choices_of(k)[1]);
    }
    const int choice = choose_word("value", word, choices_of(k), err);
    if (choice < 0) {
        return false;
    }
    if (k->type == KEY_HAND) {
        t->convention.hand = (frusta_hand)choice;
    } else if (k->type == KEY_DEPTH) {
        t->convention.depth = (frusta_clip_depth)choice;
    } else {
        *(bool *)((char *)t + k->offset) = choice;
    }
    return true;
}

static bool read_numbers(frusta_transform *t, const key *k, const json_t *value, error *err) {
    const size_t given = json_is_array(value) ? json_array_size(value) : 1;
    const bool uniform = t->kind == FRUSTA_SCALE && given == 1;
    if (given != k->count && !uniform) {
        return fail(err, "needs %zu number%s, not %zu", k->count, k->count == 1 ? "" : "s", given);
    }
    double numbers[16] = {0};
    for (size_t i = 0; i < k->count; i++) {
        const json_t *item = json_is_array(value) ? json_array_get(value, uniform ? 0 : i) : value;
        const char *word = json_string_value(item);
        if (json_is_number(item)) {
            numbers[i] = json_number_value(item);
        } else if (!word) {
            return fail(err, k->count == 1 ? "must be a number" : "must hold only numbers");
        } else if (!(k->type == KEY_ANGLE ? parse_angle : parse_number)(word, &numbers[i], err)) {
            return false;
        }
    }
    if (k->type == KEY_ROWS) {
        t->matrix = frusta_mat4_read(numbers, FRUSTA_ROW_MAJOR);
    } else {
        memcpy((char *)t + k->offset, numbers, k->count * sizeof(double));
    }
    return true;
}

static bool read_key(reader *in, const key *k, const json_t *value, error *err) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        if (in->given[i] && overlap(k, &KEYS[i])) {
            return k == &KEYS[i] ? fail(err, "%s is given twice", k->name)
                                 : fail(err, "give %s or %s, not both", KEYS[i].name, k->name);
        }
    }
    in->given[k - KEYS] = true;
    return (k->count ? read_numbers : read_choice)(&in->transform, k, value, err) ||
           fail_within(err, "%s", k->name);
}

static bool is_field_of_view(const key *k) {
    return k->offset == MEMBER(fovy) || k->offset == MEMBER(fovx);
}

static bool finish_reading(const reader *in, frusta_transform *out, error *err) {
    const key *sole = sole_key(in->transform.kind);
    text missing = {0};
    for (const key *k = KEYS; k < KEYS + COUNT_OF(KEYS); k++) {
        bool needed = takes(in->transform.kind, k) && k->count > 0 && (!sole || k == sole) &&
                      k->offset != MEMBER(fovx);
        for (size_t i = 0; i < COUNT_OF(KEYS) && needed; i++) {
            needed = !in->given[i] ||
                     !(overlap(k, &KEYS[i]) || (is_field_of_view(k) && is_field_of_view(&KEYS[i])));
        }
        if (needed) {
            text_add(&missing, "%s%s%s", missing.data ? ", " : "", k->name,
                     is_field_of_view(k) ? " (or fovx)" : "");
        }
    }
    if (missing.data) {
        fail(err, "missing %s", missing.data);
        free(missing.data);
        return false;
    }
    const char *problem = frusta_transform_problem(&in->transform);
    if (problem) {
        return fail(err, "%s", problem);
    }
    *out = in->transform;
    return true;
}

/* "1,2,3" as the list of strings that JSON could have held; a word without commas as itself. */
static json_t *value_of_word(const char *word) {
    if (!strchr(word, ',')) {
        return json_string_nocheck(word);
    }
    json_t *list = json_array();
    do {
        const size_t length = strcspn(word, ",");
        json_array_append_new(list, json_stringn_nocheck(word, length));
        word += length;
    } while (*word++ == ',');
    return list;
}

static bool read_word(reader *in, const char *word, error *err) {
    const char *equals = strchr(word, '=');
    const key *k = sole_key(in->transform.kind);
    if (equals) {
        char *name = format_string("%.*s", (int)(equals - word), word);
        k = find_key(in->transform.kind, name, err);
        free(name);
    } else if (!k) {
        fail(err, "\"%.60s\" is not KEY=VALUE", word);
    }
    json_t *value = value_of_word(equals ? equals + 1 : word);
    const bool ok = k && read_key(in, k, value, err);
    json_decref(value);
    return ok;
}

bool transform_from_words(const char *const *words, size_t count, frusta_transform *out,
                          error *err) {
    reader in;
    if (count == 0) {
        return fail(err,
                    "name a transform, such as: perspective fovy=60 aspect=16/9 near=1 far=50");
    }
    if (!start_reading(&in, words[0], err)) {
        return false;
    }
    bool ok = true;
    for (size_t i = 1; i < count && ok; i++) {
        ok = read_word(&in, words[i], err);
    }
    return (ok && finish_reading(&in, out, err)) ||
           fail_within(err, "%s", TRANSFORM_KINDS[in.transform.kind]);
}

static bool names_a_kind(const char *word) {
    return isalpha((unsigned char)word[0]) && !strpbrk(word, "=,") &&
           nearest_word(word, TRANSFORM_KINDS);
}

bool transforms_from_words(const char *const *words, size_t count, frusta_transform *steps,
                           size_t capacity, frusta_transforms *out, error *err) {
    *out = (frusta_transforms){steps, 0};
    size_t first = 0;
    do {
        size_t end = first + (count > 0);
        while (end < count && !names_a_kind(words[end])) {
            end++;
        }
        if (out->count == capacity) {
            return fail(err, "a product has at most %zu steps", capacity);
        }
        if (!transform_from_words(words + first, end - first, &steps[out->count++], err)) {
            return false;
        }
        first = end;
    } while (first < count);
    return true;
}

static bool read_parameters(reader *in, json_t *parameters, error *err) {
    if (!json_is_object(parameters)) {
        const key *k = sole_key(in->transform.kind);
        if (!k) {
            return fail(err, "must be an object of parameters");
        }
        in->given[k - KEYS] = true;
        return read_numbers(&in->transform, k, parameters, err);
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(parameters, name, value) {
        const key *k = find_key(in->transform.kind, name, err);
        if (!k || !read_key(in, k, value, err)) {
            return false;
        }
    }
    return true;
}

bool transform_from_json(const json_t *step, frusta_transform *out, error *err) {
    if (json_object_size(step) != 1) {
        return fail(err,
                    "a transform is an object with one key, such as {\"translate\": [1, 2, 3]}");
    }
    void *only = json_object_iter((json_t *)step);
    reader in;
    if (!start_reading(&in, json_object_iter_key(only), err)) {
        return false;
    }
    return (read_parameters(&in, json_object_iter_value(only), err) &&
            finish_reading(&in, out, err)) ||
           fail_within(err, "%s", TRANSFORM_KINDS[in.transform.kind]);
}

/* Writing */

static int choice_of(const frusta_transform *t, const key *k) {
    return k->type == KEY_HAND    ? (int)t->convention.hand
           : k->type == KEY_DEPTH ? (int)t->convention.depth
                                  : *(const bool *)((const char *)t + k->offset);
}

static const double *numbers_of(const frusta_transform *t, const key *k) {
    return (const double *)((const char *)t + k->offset);
}

/* Defaults and alternative spellings are left out. */
static bool is_written(const frusta_transform *t, const key *k) {
    if (!takes(t->kind, k) || (sole_key(t->kind) && k != sole_key(t->kind))) {
        return false;
    }
    if (is_field_of_view(k)) {
        return (k->offset == MEMBER(fovx)) == (t->fovx != 0);
    }
    return k->count > 0 || choice_of(t, k) != 0;
}

void transform_to_words(const frusta_transform *transform, text *out) {
    text_add(out, "%s", TRANSFORM_KINDS[transform->kind]);
    for (const key *k = KEYS; k < KEYS + COUNT_OF(KEYS); k++) {
        if (!is_written(transform, k)) {
            continue;
        }
        text_add(out, " %s=%s", k->name, k->count ? "" : choices_of(k)[choice_of(transform, k)]);
        for (size_t i = 0; i < k->count; i++) {
            char buffer[32];
            text_add(out, "%s%s", i ? "," : "", format_double(numbers_of(transform, k)[i], buffer));
        }
    }
}

static json_t *value_to_json(const frusta_transform *t, const key *k) {
    if (k->count == 0) {
        return k->type == KEY_FLAG ? json_boolean(choice_of(t, k))
                                   : json_string(choices_of(k)[choice_of(t, k)]);
    }
    return k->count == 1 ? number_to_json(*numbers_of(t, k))
                         : numbers_to_json(numbers_of(t, k), k->count);
}

json_t *transform_to_json(const frusta_transform *transform) {
    const key *sole = sole_key(transform->kind);
    json_t *parameters = sole ? value_to_json(transform, sole) : json_object();
    for (const key *k = KEYS; k < KEYS + COUNT_OF(KEYS) && !sole; k++) {
        if (is_written(transform, k)) {
            json_object_set_new(parameters, k->name, value_to_json(transform, k));
        }
    }
    return json_pack("{so}", TRANSFORM_KINDS[transform->kind], parameters);
}

json_t *transform_list_to_json(const frusta_transforms *list) {
    json_t *steps = json_array();
    for (size_t i = 0; i < list->count; i++) {
        json_array_append_new(steps, transform_to_json(&list->steps[i]));
    }
    return steps;
}
