/* The product that is expected, in the shape that was observed, with one factor changed at will. */
#include "diagnose/matrix/matrix_search.h"
#include "matrix/axes.h"
#include "matrix/entries.h"

#include <stdio.h>

static const char *name_of_step(const matrix_search *search, size_t step) {
    static const char *const names[] = {
        "identity", "translate",   "scale",      "rotate", "look_at", "ortho",
        "frustum",  "perspective", "pick",       "matrix", "pinhole", "lens",
        "tangents", "angles",      "quaternion", "euler",  "pose",    "extrinsics"};
    return names[search->steps[step].kind];
}

/* An engine that keeps its camera as a quaternion, and inverts it to get the view, leaves a residue
 * where GLU's formula has an exact 0 or 1: 64 roundings cover that route. In binary64 it is no
 * error worth the name. In binary32 it is a loss of precision, which only FRUSTA_PRECISION_SPEC
 * allows. */
static void allow_for_quaternion(const frusta_transform *look_at, const frusta_model *precision,
                                 frusta_bounded_mat4 *factor) {
    const bool spec = precision && precision->precision == FRUSTA_PRECISION_SPEC;
    const double residue = 64 * (spec ? FLT_EPSILON : DBL_EPSILON) / 2;
    const double reach = fabs(look_at->eye[0]) + fabs(look_at->eye[1]) + fabs(look_at->eye[2]);
    for (int i = 0; i < 16; i++) {
        const double size = i % 4 == 3 ? i == 15 : i / 4 < 3 ? 1 : reach;
        factor->radius[i] = fmax(factor->radius[i], residue * size);
    }
}

/* A mistake may take a field of view past a half turn. It still has a tangent: a negative one,
 * which mirrors x and y. */
static bool build_with_any_angle(const matrix_search *search, frusta_transform t,
                                 frusta_bounded_mat4 *matrix) {
    bool mirrors = false;
    if (t.kind == FRUSTA_PERSPECTIVE) {
        double *angle = angle_of_step(&t);
        const double wrapped = remainder(*angle, 360);
        mirrors = wrapped < 0;
        *angle = fabs(wrapped);
    }
    if (frusta_transform_bounds(&t, search->precision, matrix) != FRUSTA_OK) {
        return false;
    }
    if (mirrors) {
        negate_row(matrix, 0);
        negate_row(matrix, 1);
    }
    if (t.kind == FRUSTA_LOOK_AT) {
        allow_for_quaternion(&t, search->precision, matrix);
    }
    return true;
}

static mistaken_step step_beside(const matrix_search *search, const frusta_transform *t) {
    return (mistaken_step){
        .transform = *t, .precision = search->precision, .variant = search->beside.variant};
}

bool build_changed_factor(const matrix_search *search, size_t step, const frusta_transform *t,
                          void (*change)(const void *context, frusta_bounded_mat4 *matrix),
                          const void *context, frusta_bounded_mat4 *factor) {
    const transform_mistake *mistake = search->beside.step == step ? search->beside.mistake : NULL;
    mistaken_step made = step_beside(search, t);
    if ((mistake && mistake->parameters && !mistake->parameters(&made)) ||
        !build_with_any_angle(search, made.transform, factor)) {
        return false;
    }
    if (change) {
        change(context, factor);
    }
    if (step == 0 && search->in_pixels) {
        *factor = clip_to_pixels(factor, &search->frame, search->precision);
        if (search->count == 1) { /* in a product the next factor gives the projection's own axes */
            change_eye_columns(factor, frusta_transform_axes(&made.transform), K_AXES);
        }
    }
    return !mistake || !mistake->matrix || mistake->matrix(&made, factor);
}

bool build_factor(const matrix_search *search, size_t step, const frusta_transform *t,
                  frusta_bounded_mat4 *factor) {
    return build_changed_factor(search, step, t, NULL, NULL, factor);
}

frusta_bounded_mat4 product_of_factors(const matrix_search *search,
                                       const frusta_bounded_mat4 *const *factors) {
    frusta_bounded_mat4 product = {.nominal = frusta_mat4_identity()};
    for (size_t i = 0; i < search->count; i++) {
        const frusta_bounded_mat4 *next = factors[search->backwards ? search->count - 1 - i : i];
        product = i ? frusta_bounded_product(&product, next, search->precision) : *next;
    }
    crop_to_shape(&product, search->shape);
    return search->transposed ? bounded_transpose(&product) : product;
}

frusta_bounded_mat4 product_with(const matrix_search *search, size_t replaced,
                                 const frusta_bounded_mat4 *factor) {
    const frusta_bounded_mat4 *factors[FRUSTA_MAX_STEPS];
    for (size_t i = 0; i < search->count; i++) {
        factors[i] = i == replaced ? factor : &search->factors[i];
    }
    return product_of_factors(search, factors);
}

uint32_t unexplained_entries(const matrix_search *search) {
    const frusta_bounded_mat4 product = product_with(search, 0, &search->factors[0]);
    return compare_bounded(values_of_matrix(&product), values_of_matrix(&search->observed)).wrong;
}

/* A hypothesis must halve the worst error, and not merely have bounds that are wide enough. */
bool is_observed(const matrix_search *search, const frusta_bounded_mat4 *supposed) {
    const frusta_bounded_mat4 *seen = &search->observed;
    const int worst = search->worst_entry;
    const double miss = fabs(seen->nominal.m[worst] - supposed->nominal.m[worst]);
    return bounds_explain(values_of_matrix(supposed), values_of_matrix(seen)) &&
           fmax(miss - seen->radius[worst], supposed->radius[worst]) <= search->worst_miss / 2;
}

bool factor_explains(const matrix_search *search, size_t replaced,
                     const frusta_bounded_mat4 *factor) {
    const frusta_bounded_mat4 product = product_with(search, replaced, factor);
    return is_observed(search, &product);
}

bool step_explains(const matrix_search *search, size_t replaced, const frusta_transform *t) {
    frusta_bounded_mat4 factor;
    return build_factor(search, replaced, t, &factor) && factor_explains(search, replaced, &factor);
}

void blame_step(const matrix_search *search, size_t step, cause_id cause, const char *sentence) {
    char placed[sizeof search->diagnosis->text];
    snprintf(placed, sizeof placed, "in step %zu (%s), %s", step + 1, name_of_step(search, step),
             sentence);
    add_matrix_cause(search->diagnosis, cause, search->count > 1 ? placed : sentence);
}

void blame_order(const matrix_search *search, const size_t *order) {
    add_matrix_cause(search->diagnosis, CAUSE_PRODUCT_ORDER, "the product is in the wrong order:");
    for (size_t i = 0; i < search->count; i++) {
        APPEND(search->diagnosis, "%s %s (step %zu)", i ? " *" : "", name_of_step(search, order[i]),
               order[i] + 1);
    }
}

void blame_beside(const matrix_search *search) {
    if (search->backwards) {
        size_t order[FRUSTA_MAX_STEPS] = {0};
        for (size_t i = 0; i < search->count; i++) {
            order[i] = search->count - 1 - i;
        }
        blame_order(search, order);
    }
    const step_mistake *beside = &search->beside;
    if (!beside->mistake) {
        return;
    }
    mistaken_step made = step_beside(search, &search->steps[beside->step]);
    frusta_bounded_mat4 matrix = search->factors[beside->step];
    if (beside->mistake->parameters) { /* made again, for its sentence */
        beside->mistake->parameters(&made);
    } else {
        beside->mistake->matrix(&made, &matrix);
    }
    blame_step(search, beside->step, beside->mistake->cause, made.text);
}

void blame_transposition(const matrix_search *search) {
    const bool rotation = search->count == 1 && kind_is_in(search->steps[0].kind, ROTATIONS);
    if (search->transposed) {
        add_matrix_cause(search->diagnosis, CAUSE_TRANSPOSED,
                         rotation ? "it is transposed, or turns clockwise, which is the same"
                                  : TRANSPOSED_TEXT);
    }
}

frusta_status start_matrix_search(const frusta_transforms *expected, frusta_matrix_shape shape,
                                  const frusta_model *precision, matrix_search *search,
                                  frusta_bounded_mat4 *bounds) {
    const frusta_status status = frusta_chain_bounds(expected, 1, precision, bounds);
    if (status != FRUSTA_OK || frusta_model_problem(precision) ||
        frusta_shape_problem(expected, shape)) {
        return status != FRUSTA_OK ? status : FRUSTA_ERROR_INVALID;
    }
    *search = (matrix_search){
        .steps = expected->steps, .count = expected->count, .shape = shape, .precision = precision};
    if (shape != FRUSTA_4X4 && expected->count > 0 && kind_is_projection(expected->steps[0].kind)) {
        search->in_pixels = true;
        search->frame = pixel_frame_of(&expected->steps[0]);
        *bounds = clip_to_pixels(bounds, &search->frame, precision);
        if (expected->count == 1) {
            change_eye_columns(bounds, frusta_transform_axes(&expected->steps[0]), K_AXES);
        }
    }
    for (size_t i = 0; i < expected->count; i++) {
        if (!build_factor(search, i, &expected->steps[i], &search->factors[i])) {
            return FRUSTA_ERROR_INVALID;
        }
    }
    const frusta_bounded_mat4 product = product_with(search, 0, &search->factors[0]);
    for (int i = 0; i < 16; i++) {
        bounds->radius[i] = fmax(bounds->radius[i], product.radius[i]);
        bounds->nominal.m[i] += 0.0; /* turns -0 into 0 */
    }
    crop_to_shape(bounds, shape);
    return FRUSTA_OK;
}

frusta_status frusta_shaped_bounds(const frusta_transforms *product, frusta_matrix_shape shape,
                                   const frusta_model *precision, frusta_bounded_mat4 *bounds) {
    matrix_search search;
    return start_matrix_search(product, shape, precision, &search, bounds);
}
