/* Mistakes that are fitted across a function's vectors, made by gluProject's formula. */
#include "tools/library/window_fit.h"

#include "base/memory.h"
#include "base/random.h"
#include "support/program.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct fault {
    double shift[2], scale, bias, noise; /* the scale is what is added to 1 */
    bool flips;
} fault;

static vector_set vectors;

static int open_vectors(void **state) {
    (void)state;
    error err;
    return !vectors_open(SOURCE_DIR, &vectors, &err);
}

static int close_vectors(void **state) {
    (void)state;
    vectors_close(&vectors);
    return 0;
}

static void project(const matrix_vector *v, const fault *made, rng *source, double window[3]) {
    double p[4] = {v->point[0], v->point[1], v->point[2], 1};
    for (int step = 0; step < 2; step++) {
        double next[4] = {0};
        for (int i = 0; i < 16; i++) {
            next[i % 4] += v->steps[step].matrix.m[i] * p[i / 4];
        }
        memcpy(p, next, sizeof p);
    }
    p[1] *= made->flips ? -1 : 1;
    for (int i = 0; i < 2; i++) {
        window[i] = v->viewport[i] + made->shift[i] + made->noise * random_between(source, -1, 1) +
                    v->viewport[2 + i] * (1 + made->scale) * (p[i] / p[3] + 1) / 2;
    }
    window[2] = made->bias + (v->depth == FRUSTA_ZERO_TO_ONE ? p[2] / p[3] : (p[2] / p[3] + 1) / 2);
}

/* An unproject with the fault gives a vector's point for the window point that `project` gives. */
static frusta_matrix_diagnosis diagnose(fault made, vector_operation operation) {
    matrix_vector *asked = allocate(vectors.count, sizeof *asked);
    function_report report = {.failures = allocate(vectors.count, sizeof *report.failures)};
    rng source = {5};
    for (size_t i = 0; i < vectors.count; i += 2) {
        if (vectors.vectors[i].operation != VECTOR_PROJECT) {
            continue;
        }
        library_failure *f = &report.failures[report.failed++];
        *f = (library_failure){.vector = &asked[i], .answered = true, .diagnosis.wrong = 7};
        asked[i] = vectors.vectors[i];
        asked[i].operation = operation;
        memcpy(f->observed, asked[i].point, sizeof asked[i].point);
        project(&vectors.vectors[i], &made, &source,
                operation == VECTOR_PROJECT ? f->observed : asked[i].point);
        f->expected = vector_expect(&asked[i], NULL);
    }
    fit_window_mistake(&report, NULL);
    const frusta_matrix_diagnosis found = report.failures[0].diagnosis;
    free(report.failures);
    free(asked);
    return found;
}

static void mistakes_are_measured(void **state) {
    (void)state;
    static const struct {
        fault made;
        const char *cause, *words;
    } cases[] = {
        {{.shift = {1.73, -3.1}}, "shift", "by (1.73, -3.1) pixels"},
        {{.scale = -0.0137}, "viewport_size", "by (-1.37, -1.37) percent"},
        {{.bias = 0.0023}, "depth_bias", "by 0.0023 "},
        {{.shift = {0, -1.25}, .flips = true}, "flipped_y", "by (0, -1.25) pixels"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const frusta_matrix_diagnosis found =
            diagnose(cases[i / 2].made, i % 2 ? VECTOR_UNPROJECT : VECTOR_PROJECT);
        assert_contains(found.text, cases[i / 2].words);
        assert_string_equal(found.cause, cases[i / 2].cause);
    }
}

static void noise_is_not(void **state) {
    (void)state;
    assert_null(diagnose((fault){.shift = {2, 2}, .noise = 0.3}, VECTOR_PROJECT).cause);
    assert_null(diagnose((fault){.noise = 0.3}, VECTOR_UNPROJECT).cause);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_are_measured),
        cmocka_unit_test(noise_is_not),
    };
    return cmocka_run_group_tests(tests, open_vectors, close_vectors);
}
