/* The programs of matrix calls under cases/state. docs/drivers.md gives the format. */
#ifndef HARNESS_SUITE_STATE_PROGRAM_H
#define HARNESS_SUITE_STATE_PROGRAM_H

#include "base/error.h"
#include "formats/matrix/gl_calls.h"

#include <jansson.h>

/* How deep GL requires each stack to go. */
extern const int least_max_depth[STACK_COUNT];

typedef struct state_step {
    matrix_call call;
    const char *function_name;
    size_t argument_count;
    matrix_effect effect;
    frusta_transform transform; /* what it loads or multiplies by */
    const char *error;          /* that it must raise, changing nothing; else "GL_NO_ERROR" */
    bool until_full;            /* a push, repeated up to the driver's own greatest depth */
} state_step;

typedef struct state_program {
    char *proves, *clause;
    state_step *steps;
    size_t count, capacity;
} state_program;

/* One variant of a file's sweep. The message gives the place within it. */
bool state_program_from_json(const json_t *root, state_program *out, error *err);
void state_program_free(state_program *program);

#endif
