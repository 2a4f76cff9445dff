/* Jansson prints 17 digits and one number a line. These files are read by people too. */
#include "formats/json_tidy.h"

#include "base/text.h"
#include "os/file.h"

#include <stdlib.h>
#include <string.h>

#define LINE_LENGTH 100

static void add_scalar(text *out, const json_t *value) {
    if (json_is_real(value)) {
        char number[32];
        format_double(json_real_value(value), number);
        /* A reader that takes "-0" for an integer would lose its sign. */
        text_add(out, "%s", strcmp(number, "-0") == 0 ? "-0.0" : number);
    } else {
        char *encoded = json_dumps(value, JSON_ENCODE_ANY);
        text_add(out, "%s", encoded ? encoded : "null");
        free(encoded);
    }
}

static void add_key(text *out, const char *key) {
    json_t *string = json_string(key);
    add_scalar(out, string);
    json_decref(string);
    text_add(out, ": ");
}

static bool is_container(const json_t *value) {
    return json_is_array(value) || json_is_object(value);
}

/* Gives up, leaving `out` longer than `limit`, once the line is too long. */
static void add_on_one_line(text *out, const json_t *value, size_t limit) {
    if (!is_container(value)) {
        add_scalar(out, value);
        return;
    }
    text_add(out, json_is_array(value) ? "[" : "{");
    for (size_t i = 0; i < json_array_size(value) && out->length <= limit; i++) {
        text_add(out, "%s", i > 0 ? ", " : "");
        add_on_one_line(out, json_array_get(value, i), limit);
    }
    const char *separator = "";
    const char *key;
    const json_t *member;
    json_object_foreach((json_t *)value, key, member) {
        if (out->length > limit) {
            break;
        }
        text_add(out, "%s", separator);
        add_key(out, key);
        add_on_one_line(out, member, limit);
        separator = ", ";
    }
    text_add(out, json_is_array(value) ? "]" : "}");
}

typedef struct printer {
    FILE *stream;
    text line;
} printer;

static void start_line(printer *out, int indent) {
    fprintf(out->stream, "%.*s\n", (int)out->line.length, out->line.data);
    out->line.length = 0;
    text_add(&out->line, "%*s", indent, "");
}

static bool is_short_list_of_scalars(const json_t *value) {
    return json_is_array(value) && json_array_size(value) <= 4 &&
           !is_container(json_array_get(value, 0));
}

static void print_value(printer *out, const json_t *value, int indent) {
    const size_t start = out->line.length;
    const bool keep_whole = !is_container(value) || is_short_list_of_scalars(value);
    add_on_one_line(&out->line, value, keep_whole ? (size_t)-1 : LINE_LENGTH);
    if (keep_whole || out->line.length < LINE_LENGTH) {
        return;
    }
    out->line.length = start;
    text_add(&out->line, json_is_array(value) ? "[" : "{");
    for (size_t i = 0; i < json_array_size(value); i++) {
        const json_t *item = json_array_get(value, i);
        text_add(&out->line, "%s", i > 0 ? "," : "");
        if (i > 0 && json_is_number(item) && out->line.length < LINE_LENGTH - 25) {
            text_add(&out->line, " ");
        } else {
            start_line(out, indent + 2);
        }
        print_value(out, item, indent + 2);
    }
    const char *separator = "";
    const char *key;
    const json_t *member;
    json_object_foreach((json_t *)value, key, member) {
        text_add(&out->line, "%s", separator);
        start_line(out, indent + 2);
        add_key(&out->line, key);
        print_value(out, member, indent + 2);
        separator = ",";
    }
    start_line(out, indent);
    text_add(&out->line, json_is_array(value) ? "]" : "}");
}

bool write_tidy_json(const char *path, const json_t *value, error *err) {
    output file;
    if (!output_open(&file, path, err)) {
        return false;
    }
    printer out = {.stream = file.stream};
    print_value(&out, value, 0);
    start_line(&out, 0);
    free(out.line.data);
    return output_commit(&file, err);
}
