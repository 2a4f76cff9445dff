/* Causes of a wrong projected or unprojected point: one mistake, or any two together. */
#include "diagnose/matrix/bounded_values.h"
#include "diagnose/transform_mistakes.h"
#include "matrix/entries.h"

/* The question as a mistaken implementation understands it. */
typedef struct point_query {
    frusta_project_desc desc;
    bool unprojects, divides;
} point_query;

static void skip_divide(point_query *query) {
    query->divides = false;
}

static void other_clip_depth(point_query *query) {
    const bool zero_to_one = query->desc.depth == FRUSTA_ZERO_TO_ONE;
    query->desc.depth = zero_to_one ? FRUSTA_MINUS_ONE_TO_ONE : FRUSTA_ZERO_TO_ONE;
}

static void ignore_origin(point_query *query) {
    query->desc.viewport[0] = query->desc.viewport[1] = 0;
}

static void flip_y(point_query *query) {
    query->desc.viewport[1] += query->desc.viewport[3];
    query->desc.viewport[3] = -query->desc.viewport[3];
}

static void shift_up(point_query *query) {
    query->desc.viewport[0] += 0.5;
    query->desc.viewport[1] += 0.5;
}

static void shift_down(point_query *query) {
    query->desc.viewport[0] -= 0.5;
    query->desc.viewport[1] -= 0.5;
}

static void skip_viewport(point_query *query) {
    query->desc.viewport[0] = query->desc.viewport[1] = -1;
    query->desc.viewport[2] = query->desc.viewport[3] = 2;
    query->desc.depth = FRUSTA_ZERO_TO_ONE; /* under which window depth is NDC depth */
}

static void swap_matrices(point_query *query) {
    const frusta_bounded_mat4 modelview = query->desc.modelview;
    query->desc.modelview = query->desc.projection;
    query->desc.projection = modelview;
}

static void transpose_matrices(point_query *query) {
    query->desc.modelview = bounded_transpose(&query->desc.modelview);
    query->desc.projection = bounded_transpose(&query->desc.projection);
}

static const struct {
    cause_id cause;
    const char *sentence;
    void (*make)(point_query *query);
} MISTAKES[] = {
    {CAUSE_MISSING_DIVIDE, "the divide by w is missing", skip_divide},
    {CAUSE_DEPTH_CONVENTION, NULL, other_clip_depth},
    {CAUSE_VIEWPORT_CORNER, "the viewport's x and y are ignored", ignore_origin},
    {CAUSE_FLIPPED_Y, "window y grows downwards, not upwards", flip_y},
    {CAUSE_HALF_PIXEL_SHIFT, "window x and y are half a pixel too great", shift_up},
    {CAUSE_HALF_PIXEL_SHIFT, "window x and y are half a pixel too small", shift_down},
    {CAUSE_MISSING_VIEWPORT, "normalised device coordinates stand in for window ones",
     skip_viewport},
    {CAUSE_PRODUCT_ORDER, "the modelview and the projection are multiplied in the wrong order",
     swap_matrices},
    {CAUSE_TRANSPOSED, "the matrices are transposed", transpose_matrices},
};
enum {
    MISTAKE_COUNT = sizeof MISTAKES / sizeof *MISTAKES
};

/* Without the divide, an unprojected point is the true one over its own clip w. */
static void scale_by_clip_w(const frusta_project_desc *desc, frusta_bounded_point *point) {
    const frusta_mat4 both =
        frusta_mat4_product(&desc->projection.nominal, &desc->modelview.nominal);
    double w = both.m[entry_at(3, 3)], w_radius = 0;
    for (int i = 0; i < 3; i++) {
        w += both.m[entry_at(3, i)] * point->nominal[i];
        w_radius += fabs(both.m[entry_at(3, i)]) * point->radius[i];
    }
    for (int i = 0; i < 3; i++) {
        point->nominal[i] /= w;
        point->radius[i] = (point->radius[i] + fabs(point->nominal[i]) * w_radius) / fabs(w);
    }
}

static frusta_status answer(point_query query, const double given[3], const frusta_model *precision,
                            frusta_bounded_point *point) {
    if (query.unprojects) {
        const frusta_status status = frusta_unproject(&query.desc, given, precision, point);
        if (status == FRUSTA_OK && !query.divides) {
            scale_by_clip_w(&query.desc, point);
        }
        return status;
    }
    for (int column = 0; column < 4 && !query.divides; column++) { /* makes w = 1 */
        query.desc.projection.nominal.m[entry_at(3, column)] = column == 3;
    }
    return frusta_project(&query.desc, given, precision, point);
}

static void blame(const point_query *query, int mistake, frusta_matrix_diagnosis *diagnosis) {
    const char *depth = query->desc.depth == FRUSTA_ZERO_TO_ONE
                            ? "it assumes clip depths of -1..1, but they are 0..1"
                            : "it assumes clip depths of 0..1, but they are -1..1";
    add_matrix_cause(diagnosis, MISTAKES[mistake].cause,
                     MISTAKES[mistake].sentence ? MISTAKES[mistake].sentence : depth);
}

static bool find_cause(const point_query *query, const double given[3],
                       const frusta_bounded_point *observed, const frusta_model *precision,
                       frusta_matrix_diagnosis *diagnosis) {
    for (int first = -1; first < MISTAKE_COUNT; first++) { /* -1: `second` alone */
        for (int second = first + 1; second < MISTAKE_COUNT; second++) {
            point_query mistaken = *query;
            if (first >= 0) {
                MISTAKES[first].make(&mistaken);
            }
            MISTAKES[second].make(&mistaken);
            frusta_bounded_point point;
            if (answer(mistaken, given, precision, &point) == FRUSTA_OK &&
                bounds_explain(values_of_point(&point), values_of_point(observed))) {
                if (first >= 0) {
                    blame(query, first, diagnosis);
                }
                blame(query, second, diagnosis);
                return true;
            }
        }
    }
    return false;
}

static frusta_status diagnose(point_query query, const double given[3],
                              const frusta_bounded_point *observed, const frusta_model *precision,
                              frusta_matrix_diagnosis *diagnosis) {
    frusta_bounded_point bounds, loose;
    const frusta_status status = answer(query, given, precision, &bounds);
    if (status != FRUSTA_OK) {
        return status;
    }
    *diagnosis = compare_bounded(values_of_point(&bounds), values_of_point(observed));
    if (!diagnosis->wrong) {
        return FRUSTA_OK;
    }
    const frusta_model spec = spec_precision(precision);
    diagnosis->fails_spec =
        answer(query, given, &spec, &loose) != FRUSTA_OK ||
        compare_bounded(values_of_point(&loose), values_of_point(observed)).wrong;
    if (!find_cause(&query, given, observed, precision, diagnosis)) {
        static const char *const labels[2][3] = {{"window x", "window y", "window depth"},
                                                 {"object x", "object y", "object z"}};
        describe_wrong_values(diagnosis, values_of_point(&bounds), values_of_point(observed),
                              labels[query.unprojects]);
    }
    return FRUSTA_OK;
}

frusta_status frusta_diagnose_project(const frusta_project_desc *desc, const double object[3],
                                      const frusta_bounded_point *observed,
                                      const frusta_model *precision,
                                      frusta_matrix_diagnosis *diagnosis) {
    return diagnose((point_query){*desc, .unprojects = false, .divides = true}, object, observed,
                    precision, diagnosis);
}

frusta_status frusta_diagnose_unproject(const frusta_project_desc *desc, const double window[3],
                                        const frusta_bounded_point *observed,
                                        const frusta_model *precision,
                                        frusta_matrix_diagnosis *diagnosis) {
    return diagnose((point_query){*desc, .unprojects = true, .divides = true}, window, observed,
                    precision, diagnosis);
}
