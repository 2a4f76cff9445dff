#include "diagnose/causes.h"

#define CAUSE_ROW(id, ...) [id] = {.name = __VA_ARGS__},

static const struct { const char *name, *in_scene; } NAMES[CAUSE_COUNT] = {CAUSES(CAUSE_ROW)};

const char *cause_name_in_matrix(cause_id cause) {
    return NAMES[cause].name;
}

const char *cause_name_in_scene(cause_id cause) {
    return NAMES[cause].in_scene ? NAMES[cause].in_scene : NAMES[cause].name;
}
