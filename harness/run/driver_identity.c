#include "run/driver_identity.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

static bool starts_with_word(const char *string, const char *word, size_t length) {
    return strncasecmp(string, word, length) == 0 && !isalnum((unsigned char)string[length]);
}

static bool has_word(const char *string, const char *word, size_t length) {
    for (const char *at = string; *at; at++) {
        if ((at == string || !isalnum((unsigned char)at[-1])) &&
            starts_with_word(at, word, length)) {
            return true;
        }
    }
    return false;
}

bool driver_is(const char *kind, const char *renderer, const char *version) {
    static const char joint[] = " on ";
    bool is = true;
    for (const char *name = kind; is && name;) {
        const char *end = strstr(name, joint);
        const size_t length = end ? (size_t)(end - name) : strlen(name);
        if (name != kind) {
            is = has_word(renderer, name, length);
        } else if (starts_with_word(name, "mesa", strlen("mesa"))) {
            is = strstr(version, " Mesa ") && !strstr(version, "ANGLE");
        } else {
            is = starts_with_word(renderer, name, length);
        }
        name = end ? end + strlen(joint) : NULL;
    }
    return is;
}

/* Returns what follows the number; NULL if `at` does not start with at least two parts of one. */
static const char *read_release(const char *at, release *out) {
    *out = (release){0};
    size_t count = 0;
    while (count < COUNT_OF(out->part) && (count == 0 || *at == '.') &&
           isdigit((unsigned char)at[count > 0])) {
        char *end = NULL;
        out->part[count] = strtol(at + (count > 0), &end, 10);
        at = end;
        count++;
    }
    return count >= 2 ? at : NULL;
}

bool release_parse(const char *word, release *out) {
    const char *end = read_release(word, out);
    return end && !*end;
}

release release_of_driver(const char *version) {
    const char *maker = strstr(version, "ANGLE ");
    maker = maker ? maker : strstr(version, "Mesa ");
    const char *at = maker ? maker : version + strcspn(version, DIGITS);
    at += strspn(at, DIGITS ".");
    release found = {0};
    while (*(at += strcspn(at, DIGITS)) && !read_release(at, &found)) {
        at += strspn(at, DIGITS);
        found = (release){0};
    }
    return found;
}

int release_compare(release a, release b) {
    for (size_t i = 0; i < COUNT_OF(a.part); i++) {
        if (a.part[i] != b.part[i]) {
            return a.part[i] < b.part[i] ? -1 : 1;
        }
    }
    return 0;
}
