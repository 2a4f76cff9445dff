/* Hypotheses are tried from the fewest mistakes to the most, and fitted parameters last, since a
 * free parameter explains much that has a simpler cause. */
#include "diagnose/matrix/matrix_search.h"
#include "diagnose/transform_mistakes.h"
#include "matrix/entries.h"

#include <stdio.h>

static const char *const KIND_NAMES[] = {"identity", "translate", "scale",   "rotate",
                                         "look_at",  "ortho",     "frustum", "perspective",
                                         "pick",     "matrix"};

/* An engine that keeps its camera as a quaternion, and inverts it to get the view, leaves a residue
 * where GLU's formula has an exact 0 or 1: 64 roundings cover that route. In binary64 it is no
 * error worth the name. In binary32 it is a loss of precision, which only FRUSTA_PRECISION_SPEC
 * allows. */
static frusta_status build_factor(const frusta_transform *t, const frusta_model *precision,
                                  frusta_bounded_mat4 *factor) {
    const frusta_status status = frusta_transform_bounds(t, precision, factor);
    const bool spec = precision && precision->precision == FRUSTA_PRECISION_SPEC;
    const double residue = 64 * (spec ? FLT_EPSILON : DBL_EPSILON) / 2;
    const double reach = fabs(t->eye[0]) + fabs(t->eye[1]) + fabs(t->eye[2]);
    for (int i = 0; i < 16 && status == FRUSTA_OK && t->kind == FRUSTA_LOOK_AT; i++) {
        const double size = i % 4 == 3 ? i == 15 : i / 4 < 3 ? 1 : reach;
        factor->radius[i] = fmax(factor->radius[i], residue * size);
    }
    return status;
}

static frusta_bounded_mat4 product_of(const matrix_search *search,
                                      const frusta_bounded_mat4 *const *factors, size_t count) {
    frusta_bounded_mat4 product = {.nominal = frusta_mat4_identity()};
    for (size_t i = 0; i < count; i++) {
        product = i ? frusta_bounded_product(&product, factors[i], search->precision) : *factors[0];
    }
    return product;
}

frusta_bounded_mat4 product_with(const matrix_search *search, size_t replaced,
                                 const frusta_bounded_mat4 *factor) {
    const frusta_bounded_mat4 *factors[FRUSTA_MAX_STEPS];
    for (size_t i = 0; i < search->count; i++) {
        factors[i] = i == replaced ? factor : &search->factors[i];
    }
    return product_of(search, factors, search->count);
}

static bool is_observed(const matrix_search *search, const frusta_bounded_mat4 *supposed) {
    return bounds_explain(values_of_matrix(supposed), values_of_matrix(&search->observed));
}

bool factor_explains(const matrix_search *search, size_t replaced,
                     const frusta_bounded_mat4 *factor) {
    const frusta_bounded_mat4 product = product_with(search, replaced, factor);
    return is_observed(search, &product);
}

void blame_step(const matrix_search *search, size_t step, cause_id cause, const char *sentence) {
    char placed[256];
    snprintf(placed, sizeof placed, "in step %zu (%s), %s", step + 1,
             KIND_NAMES[search->steps[step].kind], sentence);
    add_matrix_cause(search->diagnosis, cause, search->count > 1 ? placed : sentence);
}

frusta_status start_matrix_search(const frusta_transforms *expected, const frusta_model *precision,
                                  matrix_search *search, frusta_bounded_mat4 *bounds) {
    frusta_status status = frusta_chain_bounds(expected, 1, precision, bounds);
    *search =
        (matrix_search){.steps = expected->steps, .count = expected->count, .precision = precision};
    for (size_t i = 0; i < expected->count && status == FRUSTA_OK; i++) {
        status = build_factor(&expected->steps[i], precision, &search->factors[i]);
    }
    if (status == FRUSTA_OK) {
        const frusta_bounded_mat4 product = product_with(search, 0, &search->factors[0]);
        for (int i = 0; i < 16; i++) {
            bounds->radius[i] = fmax(bounds->radius[i], product.radius[i]);
        }
    }
    return status;
}

/* Mistakes in one step */

enum {
    MOST_TOGETHER = CONVENTION_MISTAKE_COUNT + 1
};

typedef struct mistake_set {
    const transform_mistake *mistakes[MOST_TOGETHER];
    int count;
    int variant; /* of the last */
} mistake_set;

/* A field of view past a half turn still has a tangent: a negative one, which mirrors x and y. */
static bool build_with_any_angle(frusta_transform t, const frusta_model *precision,
                                 frusta_bounded_mat4 *factor) {
    bool mirrors = false;
    if (t.kind == FRUSTA_PERSPECTIVE) {
        double *angle = angle_of_step(&t);
        const double wrapped = remainder(*angle, 360);
        mirrors = wrapped < 0;
        *angle = fabs(wrapped);
    }
    if (build_factor(&t, precision, factor) != FRUSTA_OK) {
        return false;
    }
    if (mirrors) {
        negate_row(factor, 0);
        negate_row(factor, 1);
    }
    return true;
}

static bool try_together(const matrix_search *search, size_t step, const mistake_set *set) {
    mistaken_step made[MOST_TOGETHER]; /* after each mistake, with its sentence */
    for (int i = 0; i < set->count; i++) {
        const transform_mistake *mistake = set->mistakes[i];
        made[i] = (mistaken_step){.transform = i ? made[i - 1].transform : search->steps[step],
                                  .precision = search->precision,
                                  .variant = set->variant};
        if (!(mistake->in_matrix.kinds >> made[i].transform.kind & 1U) ||
            (mistake->parameters && !mistake->parameters(&made[i]))) {
            return false;
        }
    }
    const int last = set->count - 1;
    frusta_bounded_mat4 factor;
    if (!build_with_any_angle(made[last].transform, search->precision, &factor) ||
        (set->mistakes[last]->matrix && !set->mistakes[last]->matrix(&made[last], &factor)) ||
        !factor_explains(search, step, &factor)) {
        return false;
    }
    for (int i = 0; i < set->count; i++) {
        blame_step(search, step, set->mistakes[i]->cause, made[i].text);
    }
    return true;
}

/* Tries every way of making exactly `count` mistakes in a step: all of them in conventions or, with
 * `formula`, all but that one. */
static bool try_conventions(const matrix_search *search, size_t step, int count,
                            const transform_mistake *formula) {
    const int variants = formula ? formula->in_matrix.variants : 1;
    for (unsigned chosen = 0; chosen < 1U << CONVENTION_MISTAKE_COUNT; chosen++) {
        mistake_set set = {0};
        for (int i = 0; i < CONVENTION_MISTAKE_COUNT; i++) {
            if (chosen >> i & 1U) {
                set.mistakes[set.count++] = &transform_mistakes[i];
            }
        }
        if (formula) {
            set.mistakes[set.count++] = formula;
        }
        for (; set.count == count && set.variant < variants; set.variant++) {
            if (try_together(search, step, &set)) {
                return true;
            }
        }
    }
    return false;
}

static bool try_steps(const matrix_search *search, int count) {
    for (size_t step = 0; step < search->count; step++) {
        if (try_conventions(search, step, count, NULL)) {
            return true;
        }
        for (size_t i = CONVENTION_MISTAKE_COUNT; i < transform_mistake_count; i++) {
            if (try_conventions(search, step, count, &transform_mistakes[i])) {
                return true;
            }
        }
    }
    return false;
}

/* Mistakes in the product */

static bool try_order(const matrix_search *search, const size_t *order) {
    const frusta_bounded_mat4 *factors[FRUSTA_MAX_STEPS];
    for (size_t i = 0; i < search->count; i++) {
        factors[i] = &search->factors[order[i]];
    }
    const frusta_bounded_mat4 product = product_of(search, factors, search->count);
    if (!is_observed(search, &product)) {
        return false;
    }
    add_matrix_cause(search->diagnosis, CAUSE_PRODUCT_ORDER, "the product is in the wrong order:");
    for (size_t i = 0; i < search->count; i++) {
        APPEND(search->diagnosis, "%s %s (step %zu)", i ? " *" : "",
               KIND_NAMES[search->steps[order[i]].kind], order[i] + 1);
    }
    return true;
}

/* Any run of steps reversed, or rotated so that its two parts change places. For three steps that
 * is every order. */
static bool try_orders(const matrix_search *search) {
    for (size_t length = search->count; length >= 2; length--) {
        for (size_t first = 0; first + length <= search->count; first++) {
            for (size_t shift = 0; shift < length; shift++) {
                size_t order[FRUSTA_MAX_STEPS] = {0};
                for (size_t i = 0; i < search->count; i++) {
                    const size_t at = i - first;
                    const bool within = i >= first && at < length;
                    order[i] =
                        !within ? i : first + (shift ? (at + shift) % length : length - 1 - at);
                }
                if (try_order(search, order)) {
                    return true;
                }
            }
        }
    }
    return false;
}

static bool try_omissions(const matrix_search *search) {
    const frusta_bounded_mat4 identity = {.nominal = frusta_mat4_identity()};
    for (size_t step = 0; step < search->count; step++) {
        if (factor_explains(search, step, &identity)) {
            blame_step(search, step, CAUSE_NO_EFFECT,
                       "it has no effect: the matrix is the identity");
            return true;
        }
    }
    return false;
}

static bool try_so_many(const matrix_search *search, int count) {
    if (count == 0) {
        return factor_explains(search, 0, &search->factors[0]);
    }
    return (count == 1 && (try_omissions(search) || try_orders(search))) ||
           try_steps(search, count);
}

/* Being transposed counts as one more mistake. */
static bool try_transposed(matrix_search *search, int count) {
    search->observed = bounded_transpose(&search->observed);
    const bool found = try_so_many(search, count - 1);
    search->observed = bounded_transpose(&search->observed);
    if (found) {
        const bool rotation = search->count == 1 && search->steps[0].kind == FRUSTA_ROTATE;
        add_matrix_cause(search->diagnosis, CAUSE_TRANSPOSED,
                         rotation ? "it is transposed, or turns clockwise, which is the same"
                                  : TRANSPOSED_TEXT);
    }
    return found;
}

bool find_matrix_cause(matrix_search *search) {
    /* A product's search grows with the square of its length, and gets the shorter list. */
    const int most = search->count == 1 ? 1 + FRUSTA_MAX_FURTHER_CAUSES : 2;
    for (int count = 1; count <= most; count++) {
        if (try_transposed(search, count) || try_so_many(search, count)) {
            return true;
        }
    }
    for (size_t step = 0; step < search->count; step++) {
        if (fit_step(search, step)) {
            return true;
        }
    }
    return false;
}
