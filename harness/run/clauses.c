#include "run/clauses.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define ES(in_3_0, in_3_1, in_3_2)                                                                 \
    { "ES 3.0 " in_3_0, "ES 3.1 " in_3_1, "ES 3.2 " in_3_2 }
/* The shaders are written in this version, whatever the driver's. */
#define GLSL_ES(clause)                                                                            \
    { "GLSL ES 3.00 " clause, "GLSL ES 3.00 " clause, "GLSL ES 3.00 " clause }

static const struct {
    const char *desktop;
    const char *es[3]; /* NULL for what the es path does not use */
} counterparts[] = {
    {"GL 4.6 2.3.1", ES("2.5", "2.3.1", "2.3.1")},
    {"GL 4.6 2.3.4.1", ES("2.1.1", "2.3.3.1", "2.3.4.1")},
    {"GL 4.6 2.3.5.2", ES("2.1.6.2", "2.3.4.2", "2.3.5.2")},
    {"GL 4.6 10.1.2", ES("2.7.1", "10.1.2", "10.1.2")},
    {"GL 4.6 10.1.6", ES("2.7.1", "10.1.5", "10.1.5")},
    {"GL 4.6 10.1.7", ES("2.7.1", "10.1.6", "10.1.6")},
    {"GL 4.6 12.1.1", GLSL_ES("5.10")}, /* ES has no matrix calls: a shader multiplies */
    {"GL 4.6 13.7", ES("2.18", "12.4", "12.5")},
    {"GL 4.6 13.7.1", ES("2.18.1", "12.4.1", "12.5.1")},
    {"GL 4.6 13.8", ES("2.13", "12.5", "12.6")},
    {"GL 4.6 13.8.1", ES("2.13.1", "12.5.1", "12.6.1")},
    {"GL 4.6 14.4.1", ES("3.4.1", "13.3.1", "13.5.1")},
    {"GL 4.6 14.5.1", ES("3.5.1", "13.4.1", "13.6.1")},
    {"GL 4.6 14.5.2", ES("3.5.2", "13.4.2", "13.6.2")},
    {"GL 4.6 14.6.1", ES("3.6.1", "13.5.1", "13.7.1")},
    {"GL 4.6 14.6.5", ES("3.6.2", "13.5.2", "13.7.2")},
    {"GL 4.6 14.9.2", ES("4.1.2", "13.6.2", "13.8.2")},
    {"GL 4.6 15.2.2", ES("3.9.2.2", "14.2.2", "14.2.2")},
    {"GL 4.6 15.2.3", ES("3.9.2.3", "14.2.3", "14.2.3")},
    {"GL 4.6 17.3.4", ES("4.1.5", "15.1.3", "15.1.3")},
    {"GL 4.6 17.4.2", ES("4.2.2", "15.2.2", "15.2.2")},
    {"GL 4.6 17.4.3", ES("4.2.3", "15.2.3", "15.2.3")},
    {"GL 4.6 A.3", ES("A.3", "A.3", "A.3")},
    {"GLSL 4.60 4.8.1", GLSL_ES("4.6.1")},
    {"GLSL 4.60 8.5", {NULL}},
};

static const char *counterpart_of(const char *clause, int version) {
    const int edition = version >= 32 ? 2 : version == 31;
    for (size_t i = 0; i < COUNT_OF(counterparts); i++) {
        if (strcmp(counterparts[i].desktop, clause) == 0) {
            return counterparts[i].es[edition];
        }
    }
    return clause;
}

char *clauses_for(const char *clauses, render_path path, const char *version) {
    if (path != PATH_ES) {
        return copy_string(clauses);
    }
    const int number = api_version_in(version ? version : "");
    text cited = {0};
    char *list = copy_string(clauses);
    char *rest = NULL;
    for (char *clause = strtok_r(list, ";", &rest); clause; clause = strtok_r(NULL, ";", &rest)) {
        const char *counterpart = counterpart_of(clause + strspn(clause, " "), number);
        if (counterpart) {
            text_add(&cited, "%s%s", cited.length ? "; " : "", counterpart);
        }
    }
    free(list);
    return cited.data ? cited.data : copy_string(clauses);
}
