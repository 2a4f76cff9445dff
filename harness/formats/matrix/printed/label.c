#include "formats/matrix/printed/label.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

static const char COMPONENTS[] = "xyzw";

static void push(label_path *path, label next) {
    *path = (label_path){.outer = path->inner, .inner = next, .direct = true};
}

/* Each function here returns the end of what it has read, or NULL. */

static const char *read_index(const char *at, int *index) {
    const size_t digits = strspn(at, "0123456789");
    if (digits == 0 || digits > 2 ||
        (at[digits] == '.' && isdigit((unsigned char)at[digits + 1]))) {
        return NULL;
    }
    *index = (int)strtol(at, NULL, 10);
    return at + digits;
}

static const char *after_blanks(const char *at) {
    return at + strspn(at, " \t");
}

/* What makes a name a label: a sign of assignment, a further label, or blanks and then a value. */
static const char *read_label_end(const char *at) {
    const char *next = after_blanks(at + is_one_of(*at, "\"'"));
    if (is_one_of(*next, "=>") || (*next == ':' && next[1] != ':')) {
        return next + 1;
    }
    if (*at == '.' && isalpha((unsigned char)at[1])) {
        return at + 1;
    }
    const bool index_follows = *at == '[' && isdigit((unsigned char)at[1]);
    return index_follows || (is_one_of(*at, " \t") && is_one_of(*next, "0123456789+-.([{")) ? at
                                                                                            : NULL;
}

/* [2], [2,1] and (2,1); and R's [2,] for a row and [,1] for a column. */
static const char *read_subscript(const char *at, label_path *path) {
    const char closer = *at == '[' ? ']' : ')';
    int first = 0, second = 0;
    const char *after_first = read_index(after_blanks(at + 1), &first);
    const char *end = after_first ? after_first : at + 1;
    const bool comma = *end == ',';
    const char *after_second = comma ? read_index(after_blanks(end + 1), &second) : NULL;
    end = after_second ? after_second : end + comma;
    if (*end++ != closer || (!after_first && !after_second)) {
        return NULL;
    }
    if (comma && !(after_first && after_second)) {
        push(path, after_first ? (label){.kind = LABEL_ROW, .index = first} : (label){0});
        return end;
    }
    /* (2, 1) is more often a value than a label. */
    if ((comma || closer == ')') && !is_one_of(*after_blanks(end), "=:")) {
        return NULL;
    }
    end = read_label_end(end);
    if (end) {
        push(path, (label){.kind = comma ? LABEL_ROW : LABEL_INDEX, .index = first});
    }
    if (end && comma) {
        push(path, (label){.kind = LABEL_INDEX, .index = second});
    }
    return end;
}

/* "3": and 3: but not the start of a time. */
static const char *read_key(const char *at, label_path *path) {
    int index = 0;
    const char *end = read_index(at, &index);
    const bool quoted = end && is_one_of(*end, "\"'");
    if (!end || end[quoted] != ':' || (!quoted && !isspace((unsigned char)end[1]))) {
        return NULL;
    }
    push(path, (label){.kind = LABEL_INDEX, .index = index});
    return end + quoted + 1;
}

/* MATLAB and Octave head each part of a wide matrix with "Columns 1 through 3". */
static const char *after_range(const char *at) {
    static const char *const joints[] = {" through ", " and ", " to "};
    for (size_t i = 0; i < COUNT_OF(joints); i++) {
        int last = 0;
        const char *end =
            starts_with(at, joints[i]) ? read_index(at + strlen(joints[i]), &last) : NULL;
        if (end) {
            return end;
        }
    }
    return at;
}

static const char *read_row_or_column(const char *at, label_path *path) {
    static const char *const words[] = {"rows", "row", "columns", "column", "cols", "col"};
    size_t word = 0;
    while (word < COUNT_OF(words) && strncasecmp(at, words[word], strlen(words[word])) != 0) {
        word++;
    }
    if (word == COUNT_OF(words)) {
        return NULL;
    }
    at += strlen(words[word]);
    at += *at == ' ';
    const bool bracket = is_one_of(*at, "[(");
    label found = {.kind = *words[word] == 'r' ? LABEL_ROW : LABEL_COLUMN};
    const char *end = read_index(at + is_one_of(*at, "[(_.#"), &found.index);
    if (!end || (bracket && !is_one_of(*end, "])")) || isalnum((unsigned char)*end)) {
        return NULL;
    }
    push(path, found);
    end = after_range(end + bracket);
    const char *after_sign = read_label_end(end);
    return after_sign ? after_sign : end;
}

static label label_named(const char *name, size_t length) {
    const char *component = strchr(COMPONENTS, tolower((unsigned char)*name));
    const int axis = component ? (int)(component - COMPONENTS) : 0;
    if (length == 1 && (component || *name == 'O')) { /* Godot's O is the origin */
        return (label){.kind = LABEL_COMPONENT, .index = component ? axis : 3, .letter = *name};
    }
    const char *noun = name + 1 + (name[1] == '_');
    const size_t noun_length = length - (size_t)(noun - name);
    if (component && ((noun_length == 4 && strncasecmp(noun, "axis", 4) == 0) ||
                      (noun_length == 5 && strncasecmp(noun, "plane", 5) == 0))) {
        return (label){.kind = LABEL_COLUMN, .index = axis};
    }
    size_t stem = length;
    while (isdigit((unsigned char)name[stem - 1])) {
        stem--;
    }
    label numbered = {.kind = LABEL_NUMBERED, .letter = name[stem - 1]};
    return stem < length && read_index(name + stem, &numbered.index) ? numbered : (label){0};
}

static const char *read_name(const char *at, label_path *path) {
    size_t length = 1;
    while (isalnum((unsigned char)at[length]) || at[length] == '_') {
        length++;
    }
    const label found = label_named(at, length);
    const char *end = found.kind == LABEL_NONE ? NULL : read_label_end(at + length);
    if (end) {
        push(path, found);
    }
    return end;
}

size_t read_label(const char *at, label_path *path) {
    const char *end = NULL;
    if (is_one_of(*at, "[(")) {
        end = read_subscript(at, path);
    } else if (isdigit((unsigned char)*at)) {
        end = read_key(at, path);
    } else if (isalpha((unsigned char)*at) || *at == '_') {
        end = read_row_or_column(at, path);
        end = end ? end : read_name(at, path);
    }
    return end ? (size_t)(end - at) : 0;
}
