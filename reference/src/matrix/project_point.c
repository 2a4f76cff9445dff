/* Points through a projection and back. GLU 1.3, chapter 4. */
#include "matrix/questions/question_camera.h"
#include "numeric/exact.h"
#include "numeric/known.h"

#include <frusta/chain.h>
#include <frusta/project.h>

static bool is_valid(const frusta_project_desc *desc, const double point[3],
                     const frusta_model *precision) {
    return are_finite(desc->modelview.nominal.m, 16) &&
           are_finite(desc->projection.nominal.m, 16) && are_finite(desc->viewport, 4) &&
           are_finite(point, 3) && desc->viewport[2] != 0 && desc->viewport[3] != 0 &&
           (unsigned)desc->depth <= FRUSTA_ZERO_TO_ONE && !SETS_RESERVED(desc) &&
           !frusta_model_problem(precision);
}

/* On one axis, window = origin + extent * (ndc + bias) / (1 + bias). */
typedef struct window_axis {
    double origin, extent, bias;
} window_axis;

static window_axis window_axis_of(const frusta_project_desc *desc, int axis) {
    return axis < 2 ? (window_axis){desc->viewport[axis], desc->viewport[2 + axis], 1}
                    : (window_axis){0, 1, desc->depth == FRUSTA_ZERO_TO_ONE ? 0 : 1};
}

/* Nominal values */

static void exact_apply(exact_pool *p, exact rows[4][4], exact v[4]) {
    const exact before[4] = {v[0], v[1], v[2], v[3]};
    for (int row = 0; row < 4; row++) {
        v[row] = exact_dot(p, rows[row], before, 4);
    }
}

static bool project_exactly(const frusta_project_desc *desc, const double object[3],
                            double window[3]) {
    exact_pool pool, *p = exact_open(&pool);
    exact v[4] = {exact_of(p, object[0]), exact_of(p, object[1]), exact_of(p, object[2]),
                  exact_of(p, 1)};
    exact rows[4][4];
    exact_rows(p, desc->modelview.nominal.m, rows);
    exact_apply(p, rows, v);
    exact_rows(p, desc->projection.nominal.m, rows);
    exact_apply(p, rows, v);
    const bool defined = !mpfr_zero_p(v[3]);
    for (int i = 0; i < 3 && defined; i++) {
        const window_axis axis = window_axis_of(desc, i);
        const exact divisor = exact_times(p, 1 + axis.bias, v[3]);
        const exact biased = exact_add(p, v[i], exact_times(p, axis.bias, v[3]));
        const exact sum =
            exact_add(p, exact_times(p, axis.origin, divisor), exact_times(p, axis.extent, biased));
        window[i] = exact_round_quotient(p, sum, divisor);
    }
    exact_close(p);
    return defined;
}

/* The adjugate serves as the inverse, since the divide by w removes any common factor. */
static bool exact_undo(exact_pool *p, const frusta_mat4 *matrix, exact v[4]) {
    exact adjugate[4][4];
    const exact determinant = exact_adjugate(p, matrix->m, adjugate);
    exact_apply(p, adjugate, v);
    return !mpfr_zero_p(determinant);
}

static bool unproject_exactly(const frusta_project_desc *desc, const double window[3],
                              double object[3]) {
    exact_pool pool, *p = exact_open(&pool);
    /* Homogeneous NDC with w = width * height, which leaves nothing to divide by. */
    const exact width = exact_of(p, desc->viewport[2]), height = exact_of(p, desc->viewport[3]);
    const exact w = exact_mul(p, width, height), w_over_extent[3] = {height, width, w};
    exact v[4] = {[3] = w};
    for (int i = 0; i < 3; i++) {
        const window_axis axis = window_axis_of(desc, i);
        const exact inset = exact_sub(p, exact_of(p, window[i]), exact_of(p, axis.origin));
        const exact share = exact_mul(p, inset, w_over_extent[i]);
        v[i] = exact_sub(p, exact_times(p, 1 + axis.bias, share), exact_times(p, axis.bias, w));
    }
    const bool defined = exact_undo(p, &desc->projection.nominal, v) &&
                         exact_undo(p, &desc->modelview.nominal, v) && !mpfr_zero_p(v[3]);
    for (int i = 0; i < 3 && defined; i++) {
        object[i] = exact_round_quotient(p, v[i], v[3]);
    }
    exact_close(p);
    return defined;
}

/* Bounds. The two matrices may be composed first or applied one by one. */

frusta_bounded_mat4 matrix_as_received(const rounding *r, const frusta_bounded_mat4 *matrix) {
    frusta_bounded_mat4 received = *matrix;
    for (int i = 0; i < 16; i++) {
        received.radius[i] = fmax(matrix->radius[i], estimate_of(r, matrix->nominal.m[i]).error);
    }
    return received;
}

static void apply(const rounding *r, const frusta_bounded_mat4 *matrix, const estimate v[4],
                  estimate out[4]) {
    for (int row = 0; row < 4; row++) {
        estimate entries[4];
        for (int column = 0; column < 4; column++) {
            entries[column] = entry_estimate(matrix, row, column);
        }
        out[row] = estimate_dot(r, entries, v, 4);
    }
}

static void apply_either_way(const rounding *r, const frusta_bounded_mat4 *first,
                             const frusta_bounded_mat4 *second, const frusta_bounded_mat4 *both,
                             const estimate v[4], estimate divided[3]) {
    estimate between[4], one_by_one[4], composed[4];
    apply(r, first, v, between);
    apply(r, second, between, one_by_one);
    apply(r, both, v, composed);
    for (int i = 0; i < 3; i++) {
        divided[i] = estimate_either(estimate_div(r, one_by_one[i], one_by_one[3]),
                                     estimate_div(r, composed[i], composed[3]));
    }
}

frusta_status frusta_project(const frusta_project_desc *desc, const double object[3],
                             const frusta_model *precision, frusta_bounded_point *window) {
    if (!is_valid(desc, object, precision)) {
        return FRUSTA_ERROR_INVALID;
    }
    const rounding rules = rounding_of(precision), *r = &rules;
    const estimate v[4] = {estimate_of(r, object[0]), estimate_of(r, object[1]),
                           estimate_of(r, object[2]), estimate_exactly(1)};
    if (!project_exactly(desc, object, window->nominal)) {
        return FRUSTA_ERROR_SINGULAR;
    }
    const frusta_bounded_mat4 modelview = matrix_as_received(r, &desc->modelview);
    const frusta_bounded_mat4 projection = matrix_as_received(r, &desc->projection);
    const frusta_bounded_mat4 both = frusta_bounded_product(&projection, &modelview, precision);
    estimate ndc[3];
    apply_either_way(r, &modelview, &projection, &both, v, ndc);
    for (int i = 0; i < 3; i++) {
        /* As three terms in any order, which covers (ndc / 2 + 1 / 2) * extent + origin too. */
        const window_axis axis = window_axis_of(desc, i);
        const estimate scale = estimate_of(r, axis.extent / (1 + axis.bias));
        const estimate terms[3] = {ndc[i], estimate_exactly(axis.bias), estimate_exactly(1)};
        const estimate weights[3] = {scale, scale, estimate_of(r, axis.origin)};
        const estimate biased = estimate_mul(r, estimate_add(r, terms[0], terms[1]), scale);
        window->radius[i] = fmax(estimate_dot(r, terms, weights, 3).error,
                                 estimate_add(r, biased, weights[2]).error);
    }
    return FRUSTA_OK;
}

frusta_status frusta_unproject(const frusta_project_desc *desc, const double window[3],
                               const frusta_model *precision, frusta_bounded_point *object) {
    if (!is_valid(desc, window, precision)) {
        return FRUSTA_ERROR_INVALID;
    }
    const rounding rules = rounding_of(precision), *r = &rules;
    estimate ndc[4] = {[3] = {1, 0}}, point[3];
    for (int i = 0; i < 3; i++) {
        const window_axis axis = window_axis_of(desc, i);
        const estimate inset = estimate_difference(r, window[i], axis.origin);
        const estimate share = i < 2 ? estimate_div(r, inset, estimate_of(r, axis.extent)) : inset;
        ndc[i] = estimate_sub(r, estimate_mul(r, share, estimate_exactly(1 + axis.bias)),
                              estimate_exactly(axis.bias));
    }
    if (!unproject_exactly(desc, window, object->nominal)) {
        return FRUSTA_ERROR_SINGULAR;
    }
    frusta_bounded_mat4 undo[3] = {matrix_as_received(r, &desc->projection),
                                   matrix_as_received(r, &desc->modelview)};
    undo[2] = frusta_bounded_product(&undo[0], &undo[1], precision);
    bool bounded = true;
    for (int i = 0; i < 3; i++) {
        bounded = bounded && frusta_bounded_inverse(&undo[i], precision, &undo[i]) == FRUSTA_OK;
    }
    apply_either_way(r, &undo[0], &undo[1], &undo[2], ndc, point);
    for (int i = 0; i < 3; i++) {
        object->radius[i] = bounded ? point[i].error : INFINITY;
    }
    return FRUSTA_OK;
}
