/* The matrix vectors, through the driver's own calls and GLU's. */
#include "formats/matrix/gl_calls.h"
#include "judge/driver_check_run.h"

#include <stdlib.h>

static bool is_point(const matrix_vector *vector) {
    return vector->operation == VECTOR_PROJECT || vector->operation == VECTOR_UNPROJECT;
}

matrix_stack vector_stack(const matrix_vector *vector) {
    const frusta_transform_kind kind = vector->steps[0].kind;
    return kind >= FRUSTA_ORTHO && kind <= FRUSTA_PICK ? STACK_PROJECTION : STACK_MODELVIEW;
}

bool vector_calls_glu(const matrix_vector *vector) {
    return is_point(vector) || gl_calls_glu((frusta_transforms){vector->steps, vector->step_count});
}

static draw_result observe(const matrix_vector *vector, backend *driver, frusta_mat4 *observed,
                           error *err) {
    const frusta_transform *steps = vector->steps;
    const matrix_calls *calls = backend_matrix_calls(driver);
    if (is_point(vector)) {
        return calls->map_point(&steps[0].matrix, &steps[1].matrix, vector->viewport,
                                vector->operation == VECTOR_UNPROJECT, vector->point, observed->m,
                                err);
    }
    return calls->build(driver, vector_stack(vector),
                        (frusta_transforms){steps, vector->step_count}, observed, err);
}

static void describe(const matrix_vector *vector, text *out) {
    if (is_point(vector)) {
        text_add(out, "the result of %s for (%.9g, %.9g, %.9g)",
                 vector->operation == VECTOR_PROJECT ? "gluProject" : "gluUnProject",
                 vector->point[0], vector->point[1], vector->point[2]);
        return;
    }
    text_add(out, "the matrix from ");
    for (size_t i = 0; i < vector->step_count; i++) {
        const char *call = gl_call_for(&vector->steps[i]);
        text_add(out, "%s%s", i > 0 ? ", " : "", call ? call : "glMultMatrix");
    }
    if (vector->operation == VECTOR_BUILD) {
        text_add(out, " (");
        transform_to_words(&vector->steps[0], out);
        text_add(out, ")");
    }
}

/* A diagnosis takes the range of binary32 for granted, which is more than a driver promises. */
static bool breaks_a_promise(const matrix_vector *vector, frusta_model precision_model,
                             const frusta_mat4 *observed) {
    precision_model.precision = FRUSTA_PRECISION_SPEC;
    const vector_result bounds = vector_expect(vector, &precision_model);
    return !finding_hold(&(finding){0}, "", &bounds, observed->m);
}

void vector_run(const matrix_vector *vector, backend *driver, const frusta_model *precision_model,
                finding *out) {
    frusta_mat4 observed = {0};
    error why;
    if (!finding_accept_result(out, observe(vector, driver, &observed, &why), FRUSTA_STAGE_MATRIX,
                               &why)) {
        return;
    }
    text subject = {0};
    describe(vector, &subject);
    const vector_result bounds = vector_expect(vector, precision_model);
    if (!finding_hold(out, subject.data, &bounds, observed.m)) {
        const frusta_matrix_diagnosis diagnosis = vector_judge(vector, observed.m, precision_model);
        finding_explain(out, &diagnosis);
        out->fails_spec = out->fails_spec && breaks_a_promise(vector, *precision_model, &observed);
    }
    free(subject.data);
}
