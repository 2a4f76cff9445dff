/* The checks of the legacy path's matrix calls, as programs. */
#include "backend/gl/fixed_function.h"
#include "base/memory.h"
#include "judge/driver_check_run.h"
#include "suite/state_program.h"
#include "tools/repro/source.h"
#include "tools/repro/transcript.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool write_vector_test(source *out, const repro_request *request, error *err) {
    const matrix_vector *vector = request->check->subject->driver_check->vector;
    if (vector->operation == VECTOR_PROJECT || vector->operation == VECTOR_UNPROJECT) {
        return fail(err, "this checks GLU's own arithmetic, and makes no call to a driver");
    }
    const matrix_stack stack = vector_stack(vector);
    const gl_context *context = transcript_start(&out->test, PATH_LEGACY, NULL);
    const bool ok =
        fixed_function_load(&context->gl, stack == STACK_PROJECTION ? GL_PROJECTION : GL_MODELVIEW,
                            (frusta_transforms){vector->steps, vector->step_count}, err);
    transcript_end();
    const vector_result expected = vector_expect(vector, &request->precision_model);
    frusta_bounded_mat4 bounds;
    memcpy(bounds.nominal.m, expected.nominal, sizeof bounds.nominal.m);
    memcpy(bounds.radius, expected.radius, sizeof bounds.radius);
    source_expect_matrix(out, "at the end", matrix_stack_names[stack], &bounds);
    if (vector_calls_glu(vector)) {
        text_add(&out->notes, "In place of a call to GLU it makes the calls that GLU made.\n");
    }
    return ok;
}

/* What GL prescribes for one stack. How deep a full one is, only the driver knows. */
typedef struct stack_model {
    frusta_bounded_mat4 *matrices;
    size_t count, capacity;
    bool was_filled;
    long depth; /* counted from the greatest, if it was filled */
} stack_model;

static void push(stack_model *stack, frusta_bounded_mat4 matrix) {
    stack->matrices = grow(stack->matrices, stack->count, &stack->capacity, sizeof matrix);
    stack->matrices[stack->count++] = matrix;
    stack->depth++;
}

static void pop(stack_model *stack) {
    stack->depth--;
    if (stack->count > 1) {
        stack->count--;
        return;
    }
    for (int i = 0; i < 16; i++) {
        stack->matrices[0].radius[i] = INFINITY; /* somewhere down a filled stack */
    }
}

static void take_effect(stack_model *stack, const state_step *step,
                        const frusta_model *precision_model) {
    frusta_bounded_mat4 *top = &stack->matrices[stack->count - 1];
    frusta_bounded_mat4 factor = {0};
    if (step->effect == EFFECT_PUSH) {
        push(stack, *top);
    } else if (step->effect == EFFECT_POP) {
        pop(stack);
    } else {
        frusta_transform_bounds(&step->transform, precision_model, &factor);
        *top = step->effect == EFFECT_LOAD ? factor
                                           : frusta_bounded_product(top, &factor, precision_model);
    }
    if (step->until_full) {
        stack->matrices[0] = stack->matrices[1] = stack->matrices[stack->count - 1];
        *stack = (stack_model){stack->matrices, 2, stack->capacity, .was_filled = true};
    }
}

static void write_step(text *out, const state_step *step, matrix_stack mode) {
    const char *stack = matrix_stack_names[mode] + strlen("GL_");
    if (step->until_full) {
        text_add(
            out,
            "    expect_number(\"whether the stack holds %d\", 1,\n"
            "                  integer(GL_MAX_%s_STACK_DEPTH) >= %d);\n"
            "    for (GLint i = integer(GL_%s_STACK_DEPTH); i < integer(GL_MAX_%s_STACK_DEPTH); "
            "i++)\n    ",
            least_max_depth[mode], stack, least_max_depth[mode], stack, stack);
    }
    text_add(out, "    %s(", step->function_name);
    if (step->effect == EFFECT_MODE) {
        const char *name = matrix_stack_names[(int)step->call.arguments[0]];
        text_add(out, "%s);\n", name ? name : "GL_MODELVIEW_MATRIX");
        return;
    }
    const bool is_array = step->argument_count == 16;
    if (is_array) {
        const bool binary32 = step->function_name[strlen(step->function_name) - 1] == 'f';
        text_add(out, "(const %s[]){", binary32 ? "GLfloat" : "GLdouble");
    }
    for (size_t i = 0; i < step->argument_count; i++) {
        text_add(out, "%s", i > 0 ? ", " : "");
        add_number(out, step->call.arguments[i]);
    }
    text_add(out, "%s);\n", is_array ? "}" : "");
}

static void expect_stack(source *out, const char *when, matrix_stack which,
                         const stack_model *stack) {
    const char *name = matrix_stack_names[which];
    text_add(&out->test, "    expect_number(\"%s, %s_STACK_DEPTH\", ", when, name);
    if (stack->was_filled) {
        text_add(&out->test, "integer(GL_MAX_%s_STACK_DEPTH) + ", name + strlen("GL_"));
    }
    text_add(&out->test, "%ld, integer(%s_STACK_DEPTH));\n", stack->depth, name);
    source_expect_matrix(out, when, name, &stack->matrices[stack->count - 1]);
}

void write_state_test(source *out, const repro_request *request) {
    const state_program *program = request->check->subject->driver_check->program;
    stack_model stacks[STACK_COUNT] = {0};
    matrix_stack mode = STACK_MODELVIEW;
    for (matrix_stack i = 0; i < STACK_COUNT; i++) {
        push(&stacks[i], (frusta_bounded_mat4){.nominal = frusta_mat4_identity()});
    }
    source_use(out, integer_inc);
    for (size_t i = 0; i < program->count; i++) {
        const state_step *step = &program->steps[i];
        const bool acts = strcmp(step->error, gl_error_name(GL_NO_ERROR)) == 0;
        char when[48];
        snprintf(when, sizeof when, "after call %zu", i + 1);
        write_step(&out->test, step, mode);
        if (acts && step->effect == EFFECT_MODE) {
            mode = (matrix_stack)step->call.arguments[0];
        } else if (acts) {
            take_effect(&stacks[mode], step, &request->precision_model);
        }
        text_add(&out->test,
                 "    expect_number(\"%s, glGetError\", %s, glGetError());\n"
                 "    expect_number(\"%s, GL_MATRIX_MODE\", %s, integer(GL_MATRIX_MODE));\n",
                 when, step->error, when, matrix_stack_names[mode]);
        expect_stack(out, when, mode, &stacks[mode]);
        text_add(&out->test, "\n");
    }
    for (matrix_stack i = 0; i < STACK_COUNT; i++) {
        expect_stack(out, "at the end", i, &stacks[i]);
        free(stacks[i].matrices);
    }
}
