#include "tools/library/library_function.h"

#include "base/memory.h"
#include "formats/json_fields.h"
#include "tools/library/matrix_view.h"

#include <frusta/chain.h>

#include <math.h>
#include <string.h>

/* The declaration */

/* The first ten follow frusta_transform_kind, and the rest vector_operation. */
static const char *const COMPUTES[] = {"identity", "translate", "scale",    "rotate",
                                       "look_at",  "ortho",     "frustum",  "perspective",
                                       "pick",     "transpose", "multiply", "inverse",
                                       "project",  "unproject", NULL};

static bool read_function(const json_t *json, library_function *f, error *err) {
    static const char *const keys[] = {"name",   "computes", "hand",  "depth", "reversed",
                                       "flip_y", "far",      "angle", NULL};
    int computes = 0, hand = 0, depth = 0, infinite = 0, horizontal = 0;
    if (!check_json_keys(json, keys, err) || !json_require(json, "name", err) ||
        !json_require(json, "computes", err) || !json_get_string(json, "name", &f->name, err) ||
        !json_get_choice(json, "computes", COMPUTES, &computes, err) ||
        !json_get_choice(json, "hand", (const char *const[]){"rh", "lh", NULL}, &hand, err) ||
        !json_get_choice(json, "depth", CLIP_DEPTHS, &depth, err) ||
        !json_get_flag(json, "reversed", &f->convention.reversed, err) ||
        !json_get_flag(json, "flip_y", &f->convention.flip_y, err) ||
        !json_get_choice(json, "far", (const char *const[]){"finite", "infinite", NULL}, &infinite,
                         err) ||
        !json_get_choice(json, "angle", (const char *const[]){"fovy", "fovx", NULL}, &horizontal,
                         err)) {
        return false;
    }
    f->computes = COMPUTES[computes];
    f->operation =
        computes > FRUSTA_MATRIX ? (vector_operation)(computes - FRUSTA_MATRIX) : VECTOR_BUILD;
    f->kind = computes > FRUSTA_MATRIX ? FRUSTA_MATRIX : (frusta_transform_kind)computes;
    f->convention.hand = (frusta_hand)hand;
    f->convention.depth = (frusta_clip_depth)depth;
    f->infinite = infinite;
    f->horizontal = horizontal;
    if (infinite && f->kind != FRUSTA_FRUSTUM && f->kind != FRUSTA_PERSPECTIVE) {
        return fail(err, "only a frustum or a perspective has an infinite far plane");
    }
    return !horizontal || f->kind == FRUSTA_PERSPECTIVE ||
           fail(err, "only a perspective has an angle");
}

bool read_declaration(const json_t *declaration, library_function **functions, size_t *count,
                      error *err) {
    static const char *const keys[] = {"format", "library", "version", "order", "functions", NULL};
    const json_t *list = json_object_get(declaration, "functions");
    const char *string = NULL;
    int order = 0;
    *count = json_array_size(list);
    *functions = allocate(*count + 1, sizeof **functions);
    if (!check_json_format(declaration, 1, err) || !check_json_keys(declaration, keys, err) ||
        !json_require(declaration, "library", err) ||
        !json_get_string(declaration, "library", &string, err) ||
        !json_get_string(declaration, "version", &string, err) ||
        !json_get_choice(declaration, "order", (const char *const[]){"column", "row", NULL}, &order,
                         err)) {
        return false;
    }
    if (!json_is_array(list)) {
        return fail(err, "\"functions\" must be a list");
    }
    for (size_t i = 0; i < *count; i++) {
        (*functions)[i].order = (frusta_order)order;
        if (!read_function(json_array_get(list, i), &(*functions)[i], err)) {
            return fail_within(err, "functions[%zu]", i);
        }
    }
    return true;
}

/* Questions */

static bool same_convention(frusta_convention a, frusta_convention b) {
    return a.hand == b.hand && a.depth == b.depth && a.reversed == b.reversed &&
           a.flip_y == b.flip_y;
}

/* A function is asked the vectors of its own convention. The many that are in OpenGL's are restated
 * in its convention too, so that each variant of a function meets every range of parameters. */
static bool pose_transform(const library_function *f, frusta_transform *t) {
    if (t->kind != f->kind || (t->fovx != 0) != f->horizontal) {
        return false;
    }
    if (!is_projection(t->kind)) {
        return t->kind != FRUSTA_LOOK_AT || t->convention.hand == f->convention.hand;
    }
    const bool infinite = isinf(t->z_far);
    const bool its_own = same_convention(t->convention, f->convention) && infinite == f->infinite;
    const bool opengls = same_convention(t->convention, (frusta_convention){0}) && !infinite;
    t->convention = f->convention;
    t->z_far = f->infinite ? INFINITY : t->z_far;
    return its_own || opengls;
}

static frusta_transform as_numbers(const frusta_transform *steps, size_t count) {
    frusta_bounded_mat4 product = {0};
    frusta_chain_bounds(&(frusta_transforms){steps, count}, 1, NULL, &product);
    frusta_transform numbers = {.kind = FRUSTA_MATRIX};
    for (int i = 0; i < 16; i++) {
        numbers.matrix.m[i] = (float)product.nominal.m[i];
    }
    return numbers;
}

bool pose_question(const library_function *function, const matrix_vector *vector,
                   library_question *out) {
    if (vector->operation != function->operation) {
        return false;
    }
    out->vector = *vector;
    out->vector.steps = out->steps;
    if (vector->operation == VECTOR_PRODUCT) {
        /* Two finished matrices, so that only the multiply is tested. */
        const size_t half = vector->step_count / 2;
        out->steps[0] = as_numbers(vector->steps, half);
        out->steps[1] = as_numbers(vector->steps + half, vector->step_count - half);
        out->vector.step_count = 2;
        return true;
    }
    memcpy(out->steps, vector->steps, vector->step_count * sizeof *out->steps);
    return vector->operation == VECTOR_BUILD     ? pose_transform(function, &out->steps[0])
           : vector->operation == VECTOR_INVERSE ? true
                                                 : vector->depth == function->convention.depth;
}

static void add_numbers(json_t *list, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, number_to_json(values[i]));
    }
}

static void add_parameters(json_t *list, const frusta_transform *t) {
    const size_t planes = isinf(t->z_far) ? 1 : 2;
    switch (t->kind) {
    case FRUSTA_TRANSLATE:
    case FRUSTA_SCALE:
        add_numbers(list, t->xyz, 3);
        break;
    case FRUSTA_ROTATE:
        add_numbers(list, &t->degrees, 1);
        add_numbers(list, t->axis, 3);
        break;
    case FRUSTA_LOOK_AT:
        add_numbers(list, t->eye, 3);
        add_numbers(list, t->target, 3);
        add_numbers(list, t->up, 3);
        break;
    case FRUSTA_ORTHO:
    case FRUSTA_FRUSTUM:
        add_numbers(list, (double[]){t->left, t->right, t->bottom, t->top, t->z_near, t->z_far},
                    4 + planes);
        break;
    case FRUSTA_PERSPECTIVE:
        add_numbers(list, (double[]){t->fovy + t->fovx, t->aspect, t->z_near, t->z_far},
                    2 + planes);
        break;
    case FRUSTA_PICK:
        add_numbers(list, t->center, 2);
        add_numbers(list, t->size, 2);
        add_numbers(list, t->viewport, 4);
        break;
    default:
        break;
    }
}

json_t *question_to_request(const library_function *function, const library_question *question) {
    const matrix_vector *vector = &question->vector;
    const bool of_point = vector_result_size(vector) == 3;
    json_t *arguments = json_array();
    add_numbers(arguments, vector->point, of_point ? 3 : 0);
    for (const frusta_transform *t = vector->steps; t < vector->steps + vector->step_count; t++) {
        if (t->kind != FRUSTA_MATRIX) {
            add_parameters(arguments, t);
            continue;
        }
        /* To transpose, it is given the transpose of the matrix that is expected back. */
        const frusta_mat4 given =
            vector->operation == VECTOR_BUILD ? frusta_mat4_transpose(&t->matrix) : t->matrix;
        double values[16];
        frusta_mat4_write(&given, function->order, values);
        add_numbers(arguments, values, 16);
    }
    add_numbers(arguments, vector->viewport, of_point ? 4 : 0);
    return json_pack("{ss ss so}", "function", function->name, "vector", vector->name, "arguments",
                     arguments);
}

bool read_result(const library_function *function, const library_question *question,
                 const json_t *answer, double result[16], error *err) {
    const size_t size = vector_result_size(&question->vector);
    const json_t *list = json_object_get(answer, "result");
    if (json_array_size(list) != size) {
        return fail(err, "expected a \"result\" of %zu numbers, or an \"error\"", size);
    }
    for (size_t i = 0; i < size; i++) {
        const json_t *item = json_array_get(list, i);
        if (!json_is_number(item) && !json_is_null(item)) {
            return fail(err, "result[%zu] is neither a number nor null", i);
        }
        result[i] = json_is_null(item) ? NAN : json_number_value(item);
    }
    if (size == 16) {
        const frusta_mat4 matrix = frusta_mat4_read(result, function->order);
        memcpy(result, matrix.m, sizeof matrix.m);
    }
    return true;
}
