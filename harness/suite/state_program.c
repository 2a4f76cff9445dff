#include "suite/state_program.h"

#include "base/memory.h"
#include "formats/json_fields.h"

#include <stdlib.h>
#include <string.h>

#define MAX_STEPS 4096

static const char *const function_names[] = {
#define NAME(name, ...) "gl" #name,
    MATRIX_FUNCTIONS(NAME) NULL
#undef NAME
};

static const struct signature {
    matrix_effect effect;
    frusta_transform_kind kind;
    size_t argument_count;
    bool binary32, row_major;
} signatures[] = {
#define SIGNATURE(name, effect, kind, count, binary32, row_major)                                  \
    {EFFECT_##effect, FRUSTA_##kind, count, binary32, row_major},
    MATRIX_FUNCTIONS(SIGNATURE)
#undef SIGNATURE
};

static const char *const error_names[] = {"GL_NO_ERROR",        "GL_INVALID_ENUM",
                                          "GL_INVALID_VALUE",   "GL_STACK_OVERFLOW",
                                          "GL_STACK_UNDERFLOW", NULL};

static frusta_transform transform_of(const struct signature *signature, const double *a) {
    frusta_transform transform = {.kind = signature->kind};
    if (transform.kind == FRUSTA_MATRIX) {
        transform.matrix =
            frusta_mat4_read(a, signature->row_major ? FRUSTA_ROW_MAJOR : FRUSTA_COLUMN_MAJOR);
    } else if (transform.kind == FRUSTA_ROTATE) {
        transform.degrees = a[0];
        memcpy(transform.axis, &a[1], sizeof transform.axis);
    } else if (transform.kind == FRUSTA_ORTHO || transform.kind == FRUSTA_FRUSTUM) {
        transform = (frusta_transform){.kind = signature->kind,
                                       .left = a[0],
                                       .right = a[1],
                                       .bottom = a[2],
                                       .top = a[3],
                                       .z_near = a[4],
                                       .z_far = a[5]};
    } else {
        memcpy(transform.xyz, a, sizeof transform.xyz);
    }
    return transform;
}

static bool read_arguments(const json_t *entry, state_step *step, error *err) {
    static const char *const modes[] = {"GL_MODELVIEW", "GL_PROJECTION", "GL_TEXTURE", "illegal",
                                        NULL};
    const struct signature *signature = &signatures[step->call.function];
    double *arguments = step->call.arguments;
    if (signature->argument_count == 0) {
        return !json_member(entry, "with") || fail(err, "%s takes nothing", step->function_name);
    }
    if (!json_require(entry, "with", err)) {
        return false;
    }
    if (step->effect == EFFECT_MODE) {
        int mode = 0;
        bool read = json_get_choice(entry, "with", modes, &mode, err);
        arguments[0] = mode;
        return read;
    }
    if (!json_get_numbers(entry, "with", signature->argument_count, arguments, err)) {
        return false;
    }
    for (size_t i = 0; signature->binary32 && i < signature->argument_count; i++) {
        arguments[i] = (float)arguments[i];
    }
    return true;
}

static bool read_step(const json_t *entry, state_step *step, error *err) {
    static const char *const keys[] = {"call", "with", "error", "until_full", NULL};
    int function = 0;
    int raised = 0;
    if (!check_json_keys(entry, keys, err) || !json_require(entry, "call", err) ||
        !json_get_choice(entry, "call", function_names, &function, err) ||
        !json_get_choice(entry, "error", error_names, &raised, err) ||
        !json_get_flag(entry, "until_full", &step->until_full, err)) {
        return false;
    }
    step->call.function = (matrix_function)function;
    step->function_name = function_names[function];
    step->argument_count = signatures[function].argument_count;
    step->effect = signatures[function].effect;
    step->error = error_names[raised];
    if (!read_arguments(entry, step, err)) {
        return false;
    }
    step->transform = transform_of(&signatures[function], step->call.arguments);
    if (step->until_full && (step->effect != EFFECT_PUSH || raised)) {
        return fail(err, "until_full: only a glPushMatrix without an error can fill a stack");
    }
    const char *problem = step->effect == EFFECT_MODE && step->call.arguments[0] == STACK_COUNT
                              ? "the mode is illegal"
                              : frusta_transform_problem(&step->transform);
    return raised || !problem || fail(err, "%s, yet no \"error\" is expected", problem);
}

static bool read_calls(const json_t *object, state_program *program, error *err);

static bool read_entry(const json_t *entry, state_program *program, error *err) {
    static const char *const block_keys[] = {"repeat", "calls", NULL};
    if (json_is_object(entry) && json_member(entry, "repeat")) {
        int times = 0;
        bool read = check_json_keys(entry, block_keys, err) &&
                    json_get_integer(entry, "repeat", 1, MAX_STEPS, &times, err);
        for (int i = 0; read && i < times; i++) {
            read = read_calls(entry, program, err);
        }
        return read;
    }
    if (program->count == MAX_STEPS) {
        return fail(err, "a program may make at most %d calls", MAX_STEPS);
    }
    program->steps = grow(program->steps, program->count, &program->capacity, sizeof(state_step));
    state_step *step = &program->steps[program->count++];
    *step = (state_step){0};
    return read_step(entry, step, err);
}

static bool read_calls(const json_t *object, state_program *program, error *err) {
    if (!json_require(object, "calls", err)) {
        return false;
    }
    const json_t *calls = json_member(object, "calls");
    if (json_array_size(calls) == 0) {
        json_unexpected(calls, "a list of at least one call", err);
        return fail_within(err, "calls");
    }
    for (size_t i = 0; i < json_array_size(calls); i++) {
        if (!read_entry(json_array_get(calls, i), program, err)) {
            return fail_within(err, "calls[%zu]", i);
        }
    }
    return true;
}

bool state_program_from_json(const json_t *root, state_program *out, error *err) {
    static const char *const keys[] = {"format", "proves", "clause", "calls", NULL};
    *out = (state_program){0};
    const char *proves = "";
    const char *clause = "";
    if (!check_json_format(root, 1, err) || !check_json_keys(root, keys, err) ||
        !json_require(root, "proves", err) || !json_get_string(root, "proves", &proves, err) ||
        !json_require(root, "clause", err) || !json_get_string(root, "clause", &clause, err) ||
        !read_calls(root, out, err)) {
        state_program_free(out);
        return false;
    }
    out->proves = copy_string(proves);
    out->clause = copy_string(clause);
    return true;
}

void state_program_free(state_program *program) {
    free(program->proves);
    free(program->clause);
    free(program->steps);
    *program = (state_program){0};
}

const int least_max_depth[STACK_COUNT] = {32, 2, 2};
