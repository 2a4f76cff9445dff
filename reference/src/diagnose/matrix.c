/* Hypotheses are tried from the fewest mistakes to the most, and fitted parameters last, since a
 * free parameter explains much that has a simpler cause. */
#include "diagnose/matrix_inquiry.h"
#include "diagnose/matrix_mistakes.h"
#include "matrix/entries.h"

#include <stdio.h>

static const char *const KIND_NAMES[] = {"identity", "translate", "scale",   "rotate",
                                         "look_at",  "ortho",     "frustum", "perspective",
                                         "pick",     "matrix"};

static const char TRANSPOSED[] = "it is transposed: row-major was taken for column-major, or it is "
                                 "meant for row vectors";

/* An engine that keeps its camera as a quaternion, and inverts it to get the view, leaves a residue
 * where GLU's formula has an exact 0 or 1: 64 roundings cover that route. In binary64 it is no
 * error worth the name. In binary32 it is a loss of precision, which only the spec model allows. */
static frusta_status build_factor(const frusta_transform *t, const frusta_model *model,
                                  frusta_bounded_mat4 *factor) {
    const frusta_status status = frusta_transform_bounds(t, model, factor);
    const bool spec = model && model->precision == FRUSTA_PRECISION_SPEC;
    const double residue = 64 * (spec ? FLT_EPSILON : DBL_EPSILON) / 2;
    const double reach = fabs(t->eye[0]) + fabs(t->eye[1]) + fabs(t->eye[2]);
    for (int i = 0; i < 16 && status == FRUSTA_OK && t->kind == FRUSTA_LOOK_AT; i++) {
        const double size = i % 4 == 3 ? i == 15 : i / 4 < 3 ? 1 : reach;
        factor->radius[i] = fmax(factor->radius[i], residue * size);
    }
    return status;
}

static frusta_bounded_mat4 product_of(const matrix_inquiry *inquiry,
                                      const frusta_bounded_mat4 *const *factors, size_t count) {
    frusta_bounded_mat4 product = {.nominal = frusta_mat4_identity()};
    for (size_t i = 0; i < count; i++) {
        product = i ? frusta_bounded_product(&product, factors[i], inquiry->model) : *factors[0];
    }
    return product;
}

frusta_bounded_mat4 inquiry_product(const matrix_inquiry *inquiry, size_t replaced,
                                    const frusta_bounded_mat4 *factor) {
    const frusta_bounded_mat4 *factors[FRUSTA_MAX_STEPS];
    for (size_t i = 0; i < inquiry->count; i++) {
        factors[i] = i == replaced ? factor : &inquiry->factors[i];
    }
    return product_of(inquiry, factors, inquiry->count);
}

static bool is_observed(const matrix_inquiry *inquiry, const frusta_bounded_mat4 *hypothesis) {
    return verdict_explains(values_of_matrix(hypothesis), values_of_matrix(&inquiry->observed));
}

bool inquiry_explained_by(const matrix_inquiry *inquiry, size_t replaced,
                          const frusta_bounded_mat4 *factor) {
    const frusta_bounded_mat4 product = inquiry_product(inquiry, replaced, factor);
    return is_observed(inquiry, &product);
}

void inquiry_blame(const matrix_inquiry *inquiry, size_t step, const char *cause,
                   const char *sentence) {
    char placed[256];
    snprintf(placed, sizeof placed, "in step %zu (%s), %s", step + 1,
             KIND_NAMES[inquiry->steps[step].kind], sentence);
    verdict_add_cause(inquiry->diagnosis, cause, inquiry->count > 1 ? placed : sentence);
}

/* Mistakes in one step */

typedef struct hypothesis {
    const matrix_mistake *mistakes[CONVENTION_MISTAKE_COUNT + 1];
    int count;
    int variant; /* of the last */
} hypothesis;

/* Builds the step with these mistakes. With `record`, also names them in the diagnosis. */
static bool build_mistaken(const matrix_inquiry *inquiry, size_t step, const hypothesis *h,
                           bool record, frusta_bounded_mat4 *factor) {
    mistaken_step built = {inquiry->steps[step], inquiry->model, h->variant, 0, ""};
    for (int i = 0; i < h->count; i++) {
        if (!(h->mistakes[i]->kinds >> built.transform.kind & 1U) ||
            !h->mistakes[i]->before(&built)) {
            return false;
        }
        if (record) {
            inquiry_blame(inquiry, step, h->mistakes[i]->cause, built.sentence);
        }
    }
    if (build_factor(&built.transform, inquiry->model, factor) != FRUSTA_OK) {
        return false;
    }
    for (int i = 0; i < 16; i++) {
        factor->nominal.m[i] *= built.negated >> i & 1U ? -1 : 1;
    }
    const matrix_mistake *last = h->mistakes[h->count - 1];
    return !last->after || last->after(&built, factor);
}

static bool try_hypothesis(const matrix_inquiry *inquiry, size_t step, const hypothesis *h) {
    frusta_bounded_mat4 factor;
    return build_mistaken(inquiry, step, h, false, &factor) &&
           inquiry_explained_by(inquiry, step, &factor) &&
           build_mistaken(inquiry, step, h, true, &factor);
}

/* Tries every way of making exactly `count` mistakes in a step: all of them in conventions or, with
 * `formula`, all but that one. */
static bool try_conventions(const matrix_inquiry *inquiry, size_t step, int count,
                            const matrix_mistake *formula) {
    for (unsigned set = 0; set < 1U << CONVENTION_MISTAKE_COUNT; set++) {
        hypothesis h = {0};
        for (int i = 0; i < CONVENTION_MISTAKE_COUNT; i++) {
            if (set >> i & 1U) {
                h.mistakes[h.count++] = &convention_mistakes[i];
            }
        }
        if (formula) {
            h.mistakes[h.count++] = formula;
        }
        for (; h.count == count && h.variant < (formula ? formula->variants : 1); h.variant++) {
            if (try_hypothesis(inquiry, step, &h)) {
                return true;
            }
        }
    }
    return false;
}

static bool try_steps(const matrix_inquiry *inquiry, int count) {
    for (size_t step = 0; step < inquiry->count; step++) {
        if (try_conventions(inquiry, step, count, NULL)) {
            return true;
        }
        for (const matrix_mistake *formula = formula_mistakes; formula->cause; formula++) {
            if (try_conventions(inquiry, step, count, formula)) {
                return true;
            }
        }
    }
    return false;
}

/* Mistakes in the product */

static bool try_order(const matrix_inquiry *inquiry, const size_t *order) {
    const frusta_bounded_mat4 *factors[FRUSTA_MAX_STEPS];
    for (size_t i = 0; i < inquiry->count; i++) {
        factors[i] = &inquiry->factors[order[i]];
    }
    const frusta_bounded_mat4 product = product_of(inquiry, factors, inquiry->count);
    if (!is_observed(inquiry, &product)) {
        return false;
    }
    verdict_add_cause(inquiry->diagnosis, "product_order", "the product is in the wrong order:");
    for (size_t i = 0; i < inquiry->count; i++) {
        verdict_add_text(inquiry->diagnosis, "%s %s (step %zu)", i ? " *" : "",
                         KIND_NAMES[inquiry->steps[order[i]].kind], order[i] + 1);
    }
    return true;
}

/* Any run of steps reversed, or rotated so that its two parts change places. For three steps that
 * is every order. */
static bool try_orders(const matrix_inquiry *inquiry) {
    for (size_t length = inquiry->count; length >= 2; length--) {
        for (size_t first = 0; first + length <= inquiry->count; first++) {
            for (size_t shift = 0; shift < length; shift++) {
                size_t order[FRUSTA_MAX_STEPS] = {0};
                for (size_t i = 0; i < inquiry->count; i++) {
                    const size_t at = i - first;
                    const bool within = i >= first && at < length;
                    order[i] =
                        !within ? i : first + (shift ? (at + shift) % length : length - 1 - at);
                }
                if (try_order(inquiry, order)) {
                    return true;
                }
            }
        }
    }
    return false;
}

static bool try_omissions(const matrix_inquiry *inquiry) {
    const frusta_bounded_mat4 identity = {.nominal = frusta_mat4_identity()};
    for (size_t step = 0; step < inquiry->count; step++) {
        if (inquiry_explained_by(inquiry, step, &identity)) {
            inquiry_blame(inquiry, step, "no_effect",
                          "it has no effect: the matrix is the identity");
            return true;
        }
    }
    return false;
}

static bool try_mistakes(const matrix_inquiry *inquiry, int count) {
    if (count == 0) {
        return inquiry_explained_by(inquiry, 0, &inquiry->factors[0]);
    }
    return (count == 1 && (try_omissions(inquiry) || try_orders(inquiry))) ||
           try_steps(inquiry, count);
}

/* Being transposed counts as one more mistake. */
static bool try_transposed(matrix_inquiry *inquiry, int count) {
    inquiry->observed = bounded_transpose(&inquiry->observed);
    const bool found = try_mistakes(inquiry, count - 1);
    inquiry->observed = bounded_transpose(&inquiry->observed);
    if (found) {
        const bool rotation = inquiry->count == 1 && inquiry->steps[0].kind == FRUSTA_ROTATE;
        verdict_add_cause(inquiry->diagnosis, "transposed",
                          rotation ? "it is transposed, or turns clockwise, which is the same"
                                   : TRANSPOSED);
    }
    return found;
}

static bool find_cause(matrix_inquiry *inquiry) {
    /* A product's search grows with the square of its length, and gets the shorter list. */
    const int most = inquiry->count == 1 ? 1 + FRUSTA_MAX_FURTHER_CAUSES : 2;
    for (int count = 1; count <= most; count++) {
        if (try_transposed(inquiry, count) || try_mistakes(inquiry, count)) {
            return true;
        }
    }
    for (size_t step = 0; step < inquiry->count; step++) {
        if (inquiry_fit(inquiry, step)) {
            return true;
        }
    }
    return false;
}

/* Without a cause */

static const char *what_entry_governs(frusta_transform_kind kind, int row, int column) {
    static const char *const scales[] = {"the x scale", "the y scale", "the z scale"};
    if (row == 3) {
        return "w, the divisor";
    }
    if (!kind_is_projection(kind)) {
        return column == 3                                       ? "the translation"
               : kind == FRUSTA_ROTATE || kind == FRUSTA_LOOK_AT ? "the orientation"
               : row == column                                   ? scales[row]
                                                                 : "rotation or shear";
    }
    if (row == 2) {
        return column == 2   ? "the depth scale"
               : column == 3 ? "the depth offset"
                             : "a tilt of the near plane";
    }
    if (column == row) {
        return row == 0 ? "the width of the view" : "the height of the view";
    }
    return column < 2 ? "roll or shear"
           : row == 0 ? "the shift off centre in x"
                      : "the shift off centre in y";
}

static void describe_entries(frusta_transform_kind kind, const frusta_bounded_mat4 *expected,
                             const frusta_bounded_mat4 *observed,
                             frusta_matrix_diagnosis *diagnosis) {
    char buffers[16][80];
    const char *labels[16];
    for (int i = 0; i < 16; i++) {
        snprintf(buffers[i], sizeof buffers[i], "m[%d] (row %d, column %d: %s)", i, i % 4, i / 4,
                 what_entry_governs(kind, i % 4, i / 4));
        labels[i] = buffers[i];
    }
    verdict_describe(diagnosis, values_of_matrix(expected), values_of_matrix(observed), labels);
}

static bool is_outside(const frusta_bounded_mat4 *expected, const frusta_bounded_mat4 *observed) {
    return verdict_of(values_of_matrix(expected), values_of_matrix(observed)).wrong != 0;
}

static frusta_status open_inquiry(const frusta_transforms *expected, const frusta_model *model,
                                  matrix_inquiry *inquiry, frusta_bounded_mat4 *bounds) {
    frusta_status status = frusta_chain_bounds(expected, 1, model, bounds);
    *inquiry = (matrix_inquiry){.steps = expected->steps, .count = expected->count, .model = model};
    for (size_t i = 0; i < expected->count && status == FRUSTA_OK; i++) {
        status = build_factor(&expected->steps[i], model, &inquiry->factors[i]);
    }
    if (status == FRUSTA_OK) {
        const frusta_bounded_mat4 product = inquiry_product(inquiry, 0, &inquiry->factors[0]);
        for (int i = 0; i < 16; i++) {
            bounds->radius[i] = fmax(bounds->radius[i], product.radius[i]);
        }
    }
    return status;
}

frusta_status frusta_diagnose_matrix(const frusta_transforms *expected,
                                     const frusta_bounded_mat4 *observed, const frusta_model *model,
                                     frusta_matrix_diagnosis *diagnosis) {
    matrix_inquiry inquiry, lenient;
    frusta_bounded_mat4 bounds, loose;
    frusta_status status = frusta_model_problem(model)
                               ? FRUSTA_ERROR_INVALID
                               : open_inquiry(expected, model, &inquiry, &bounds);
    if (status != FRUSTA_OK) {
        return status;
    }
    *diagnosis = verdict_of(values_of_matrix(&bounds), values_of_matrix(observed));
    if (!diagnosis->wrong) {
        return FRUSTA_OK;
    }
    const frusta_model spec = verdict_spec_model(model);
    status = open_inquiry(expected, &spec, &lenient, &loose);
    if (status != FRUSTA_OK) {
        return status;
    }
    diagnosis->fails_spec = is_outside(&loose, observed);
    inquiry.observed = *observed;
    inquiry.diagnosis = diagnosis;
    if (expected->count == 0 || !find_cause(&inquiry)) {
        describe_entries(expected->count == 1 ? expected->steps[0].kind : FRUSTA_MATRIX, &bounds,
                         observed, diagnosis);
    } else if (!diagnosis->fails_spec) {
        verdict_add_text(diagnosis, " (rounding coarser than binary32's could also do this)");
    }
    return FRUSTA_OK;
}

frusta_status frusta_diagnose_inverse(const frusta_bounded_mat4 *matrix,
                                      const frusta_bounded_mat4 *observed,
                                      const frusta_model *model,
                                      frusta_matrix_diagnosis *diagnosis) {
    const frusta_model spec = verdict_spec_model(model);
    frusta_bounded_mat4 bounds, loose;
    frusta_status status = frusta_bounded_inverse(matrix, model, &bounds);
    status = status == FRUSTA_OK ? frusta_bounded_inverse(matrix, &spec, &loose) : status;
    if (status != FRUSTA_OK) {
        return status;
    }
    *diagnosis = verdict_of(values_of_matrix(&bounds), values_of_matrix(observed));
    if (!diagnosis->wrong) {
        return FRUSTA_OK;
    }
    diagnosis->fails_spec = is_outside(&loose, observed);
    const frusta_bounded_mat4 transposed = bounded_transpose(&bounds);
    const frusta_bounded_mat4 identity = {.nominal = frusta_mat4_identity()};
    if (verdict_explains(values_of_matrix(&transposed), values_of_matrix(observed))) {
        verdict_add_cause(diagnosis, "transposed", TRANSPOSED);
    } else if (!is_outside(matrix, observed) || !is_outside(&identity, observed)) {
        verdict_add_cause(diagnosis, "no_effect",
                          "nothing was inverted, as when a small determinant is taken for zero");
    } else {
        describe_entries(FRUSTA_MATRIX, &bounds, observed, diagnosis);
    }
    return FRUSTA_OK;
}
