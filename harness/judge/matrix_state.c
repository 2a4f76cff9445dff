/* GL's matrix state machine, run beside the driver's. A product is judged against the matrix that
 * the driver really had before the call, so errors do not add up and the bounds stay those of one
 * call; and whatever a call must leave alone, or a pop must restore, is held to the last bit. */
#include "base/memory.h"
#include "judge/driver_check_run.h"
#include "suite/state_program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEEPEST_FILL 65536 /* a driver that claims more is not pushed to its limit */

typedef struct machine {
    backend *driver;
    const frusta_model *precision_model;
    finding *found;
    matrix_state state;              /* what glGet must give */
    frusta_mat4 *below[STACK_COUNT]; /* the matrices under each top */
    size_t capacity[STACK_COUNT];
    char call[256]; /* the last one, in words */
} machine;

static void describe_call(machine *self, size_t number, const state_step *step) {
    text words = {0};
    text_add(&words, "call %zu, %s(", number, step->function_name);
    if (step->effect == EFFECT_MODE) {
        const char *mode = matrix_stack_names[(int)step->call.arguments[0]];
        text_add(&words, "%s)", mode ? mode : "GL_MODELVIEW_MATRIX");
    } else {
        for (size_t i = 0; i < step->argument_count; i++) {
            text_add(&words, "%s%g", i > 0 ? ", " : "", step->call.arguments[i]);
        }
        text_add(&words, ") in %s at depth %d", matrix_stack_names[self->state.mode],
                 self->state.depth[self->state.mode]);
    }
    snprintf(self->call, sizeof self->call, "%s", words.data);
    free(words.data);
}

static bool hold_word(machine *self, const char *what, const char *expected, const char *observed) {
    self->found->values_observed++;
    self->found->values_decided++;
    if (strcmp(expected, observed) != 0) {
        finding_fail(self->found, FRUSTA_STAGE_MATRIX,
                     "after %s, the %s is wrong\nexpected %s\nobserved %s", self->call, what,
                     expected, observed);
    }
    return self->found->status != FINDING_FAIL;
}

static bool hold_depth(machine *self, matrix_stack stack, int observed) {
    char what[48], numbers[2][16];
    snprintf(what, sizeof what, "%s stack's depth", matrix_stack_names[stack]);
    snprintf(numbers[0], sizeof numbers[0], "%d", self->state.depth[stack]);
    snprintf(numbers[1], sizeof numbers[1], "%d", observed);
    return hold_word(self, what, numbers[0], numbers[1]);
}

static bool hold_matrix(machine *self, matrix_stack stack, const frusta_bounded_mat4 *bounds,
                        const frusta_mat4 *observed) {
    char subject[320];
    snprintf(subject, sizeof subject, "after %s, the %s matrix", self->call,
             matrix_stack_names[stack]);
    vector_result result = {.count = 16};
    memcpy(result.nominal, bounds->nominal.m, sizeof result.nominal);
    memcpy(result.radius, bounds->radius, sizeof result.radius);
    return finding_hold(self->found, subject, &result, observed->m);
}

static bool hold_state(machine *self, const char *error_name, const matrix_state *seen) {
    const char *mode = matrix_stack_names[seen->mode];
    bool right = hold_word(self, "error", error_name, gl_error_name(seen->error)) &&
                 hold_word(self, "matrix mode", matrix_stack_names[self->state.mode],
                           mode ? mode : "another");
    for (matrix_stack stack = 0; right && stack < STACK_COUNT; stack++) {
        const frusta_bounded_mat4 exact = {.nominal = self->state.top[stack]};
        right = hold_depth(self, stack, seen->depth[stack]) &&
                hold_matrix(self, stack, &exact, &seen->top[stack]);
    }
    return right;
}

/* Judges a load or a product, and takes the driver's result as the new top. */
static bool accept_new_top(machine *self, const state_step *step, const frusta_mat4 *observed) {
    frusta_mat4 *top = &self->state.top[self->state.mode];
    const bool multiplies = step->effect == EFFECT_MULTIPLY;
    frusta_bounded_mat4 bounds = {0};
    frusta_transform_bounds(&step->transform, self->precision_model, &bounds);
    if (multiplies) {
        bounds = frusta_bounded_product(&(frusta_bounded_mat4){.nominal = *top}, &bounds,
                                        self->precision_model);
    }
    if (hold_matrix(self, self->state.mode, &bounds, observed)) {
        *top = *observed;
        return true;
    }
    const frusta_transform factors[] = {{.kind = FRUSTA_MATRIX, .matrix = *top}, step->transform};
    const frusta_transforms product = {multiplies ? factors : &factors[1], multiplies ? 2 : 1};
    frusta_matrix_diagnosis diagnosis;
    if (frusta_diagnose_matrix(&product, &(frusta_bounded_mat4){.nominal = *observed},
                               self->precision_model, &diagnosis) == FRUSTA_OK) {
        finding_explain(self->found, &diagnosis);
    }
    return false;
}

static bool take_effect(machine *self, const state_step *step, const matrix_state *seen) {
    matrix_state *state = &self->state;
    const matrix_stack stack = state->mode;
    const size_t under = (size_t)state->depth[stack] - 1;
    switch (step->effect) {
    case EFFECT_MODE:
        state->mode = (matrix_stack)step->call.arguments[0];
        return true;
    case EFFECT_PUSH:
        self->below[stack] =
            grow(self->below[stack], under, &self->capacity[stack], sizeof(frusta_mat4));
        self->below[stack][under] = state->top[stack];
        state->depth[stack]++;
        return true;
    case EFFECT_POP:
        if (under == 0) {
            finding_fail(self->found, FRUSTA_STAGE_MATRIX, "%s raised no GL_STACK_UNDERFLOW",
                         self->call);
            return false;
        }
        state->top[stack] = self->below[stack][under - 1];
        state->depth[stack]--;
        return true;
    default:
        return accept_new_top(self, step, &seen->top[stack]);
    }
}

static bool perform(machine *self, size_t number, const state_step *step) {
    matrix_state seen;
    error why;
    describe_call(self, number, step);
    if (!backend_matrix_calls(self->driver)->call(self->driver, &step->call, &seen, &why)) {
        return finding_accept_result(self->found, BROKEN, FRUSTA_STAGE_NONE, &why);
    }
    const bool succeeded = seen.error == 0 && strcmp(step->error, gl_error_name(0)) == 0;
    return (!succeeded || take_effect(self, step, &seen)) && hold_state(self, step->error, &seen);
}

static bool fill(machine *self, size_t number, const state_step *step) {
    const matrix_stack stack = self->state.mode;
    const int full = self->state.max_depth[stack];
    if (full < least_max_depth[stack]) {
        finding_fail(self->found, FRUSTA_STAGE_MATRIX,
                     "the %s stack is too shallow\nexpected a greatest depth of %d or more\n"
                     "observed %d",
                     matrix_stack_names[stack], least_max_depth[stack], full);
        return false;
    }
    if (full > DEEPEST_FILL) {
        snprintf(self->found->message, sizeof self->found->message,
                 "the %s stack holds %d matrices, too many to fill", matrix_stack_names[stack],
                 full);
        return false;
    }
    bool right = true;
    while (right && self->state.depth[stack] < full) {
        right = perform(self, number, step);
    }
    return right;
}

void state_program_run(const state_program *program, backend *driver,
                       const frusta_model *precision_model, finding *out) {
    machine self = {.driver = driver,
                    .precision_model = precision_model,
                    .found = out,
                    .call = "popping every stack and loading the identity"};
    matrix_state seen;
    error why;
    if (!backend_matrix_calls(driver)->reset(driver, &seen, &why)) {
        finding_accept_result(out, UNSUPPORTED, FRUSTA_STAGE_NONE, &why);
        return;
    }
    for (matrix_stack stack = 0; stack < STACK_COUNT; stack++) {
        self.state.top[stack] = frusta_mat4_identity();
        self.state.depth[stack] = 1;
        self.state.max_depth[stack] = seen.max_depth[stack];
    }
    bool right = hold_state(&self, gl_error_name(0), &seen);
    for (size_t i = 0; right && i < program->count; i++) {
        right = (program->steps[i].until_full ? fill : perform)(&self, i + 1, &program->steps[i]);
    }
    backend_matrix_calls(driver)->reset(driver, &seen, &why);
    for (matrix_stack stack = 0; stack < STACK_COUNT; stack++) {
        free(self.below[stack]);
    }
}
