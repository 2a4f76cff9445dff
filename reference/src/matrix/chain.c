/* An implementation may bracket A1 A2 ... An v in any way. Every bracketing has the same exact
 * value, so the bound for a run of factors is the largest, entry by entry, over the places where
 * the run can be split: the matrix-chain recurrence, with max in place of min. */
#include "matrix/chain.h"

#include "numeric/arithmetic.h"

#include <stdlib.h>
#include <string.h>

typedef struct run {
    double nominal[16];
    double radius[16];
    double outer[16]; /* the part of `radius` that is not the projection of an eye-space error */
} run;

static bool scales_exactly(double nominal, double radius) {
    int exponent;
    return radius == 0 && fabs(frexp(nominal, &exponent)) == 0.5;
}

/* A term is rounded by its multiply, and by at most every add. It is lost altogether if it, or
 * either factor, is a denormal. */
static double term_rounding(double a, double b, int roundings, const rounding *round) {
    const double term = a * b;
    if (a < round->flush || b < round->flush) {
        return term;
    }
    const bool may_underflow = term * round->unit < round->flush;
    return roundings * round->unit * term + (may_underflow ? min2(term, round->flush) : 0);
}

/* One entry of left * right. If `right` ends with the vertex, it stands for the vector right * v,
 * none of whose elements is known to be zero or a power of two. */
static void multiply_entry(const run *left, const run *right, bool right_is_vector, int row,
                           int column, const rounding *round, run *product) {
    double a[4];
    double b[4];
    int terms = 0;
    for (int k = 0; k < 4; k++) {
        a[k] = fabs(left->nominal[4 * k + row]) + left->radius[4 * k + row];
        b[k] = fabs(right->nominal[4 * column + k]) + right->radius[4 * column + k];
        terms += a[k] != 0 && (right_is_vector || b[k] != 0);
    }
    double nominal = 0;
    double radius = 0;
    double outer = 0;
    double magnitude = 0;
    for (int k = 0; k < 4; k++) {
        const int l = 4 * k + row;
        const int r = 4 * column + k;
        if (a[k] == 0 || b[k] == 0) {
            continue;
        }
        const bool exact =
            scales_exactly(left->nominal[l], left->radius[l]) ||
            (!right_is_vector && scales_exactly(right->nominal[r], right->radius[r]));
        const double rounded = term_rounding(a[k], b[k], terms - exact, round);
        nominal += left->nominal[l] * right->nominal[r];
        radius += a[k] * right->radius[r] + left->radius[l] * fabs(right->nominal[r]) + rounded;
        outer += a[k] * right->outer[r] + left->outer[l] * b[k] + rounded;
        magnitude += a[k] * b[k];
    }
    const bool overflows = !(magnitude <= round->largest);
    product->nominal[4 * column + row] = nominal;
    product->radius[4 * column + row] = overflows ? INFINITY : radius;
    product->outer[4 * column + row] = overflows ? INFINITY : outer;
}

static run multiply(const run *left, const run *right, bool right_is_vector,
                    const rounding *round) {
    run product;
    for (int entry = 0; entry < 16; entry++) {
        multiply_entry(left, right, right_is_vector, entry % 4, entry / 4, round, &product);
    }
    return product;
}

static run run_of(const frusta_bounded_mat4 *matrix) {
    run single;
    memcpy(single.nominal, matrix->nominal.m, sizeof single.nominal);
    memcpy(single.radius, matrix->radius, sizeof single.radius);
    memcpy(single.outer, matrix->radius, sizeof single.outer);
    return single;
}

static frusta_bounded_mat4 bounds_of(const run *product) {
    frusta_bounded_mat4 matrix;
    memcpy(matrix.nominal.m, product->nominal, sizeof matrix.nominal.m);
    memcpy(matrix.radius, product->radius, sizeof matrix.radius);
    return matrix;
}

/* table[first * size + last] bounds factors first to last, where the factor after the list's own
 * is the vertex, and size = count + 1. The caller frees it. */
static run *bound_every_run(const factors *list, size_t projection_count, const rounding *round) {
    const size_t size = list->count + 1;
    const frusta_bounded_mat4 vertex = {.nominal = frusta_mat4_identity()};
    run *table = malloc(size * size * sizeof *table);
    for (size_t first = size; table && first-- > 0;) {
        for (size_t last = first; last < size; last++) {
            run *whole = &table[first * size + last];
            if (last == first) {
                *whole = run_of(first < list->count ? &list->step[first] : &vertex);
            }
            for (size_t split = first; split < last; split++) {
                const run one =
                    multiply(&table[first * size + split], &table[(split + 1) * size + last],
                             last == size - 1, round);
                if (split == first) {
                    *whole = one;
                }
                for (int i = 0; i < 16; i++) {
                    whole->radius[i] = max2(whole->radius[i], one.radius[i]);
                    whole->outer[i] = max2(whole->outer[i], one.outer[i]);
                }
            }
            if (first >= projection_count) {
                memset(whole->outer, 0, sizeof whole->outer);
            }
        }
    }
    return table;
}

static void note_gain(const double m[16], vertex_chain *chain) {
    for (int row = 0; row < 4; row++) {
        double sum = 0;
        for (int column = 0; column < 4; column++) {
            const double entry = bound_or_infinity(fabs(m[4 * column + row]));
            chain->column_gain[column] = max2(chain->column_gain[column], entry);
            sum += entry;
        }
        chain->gain = max2(chain->gain, sum);
    }
}

frusta_status factors_append(factors *list, const frusta_transforms *transforms,
                             const frusta_model *precision) {
    if (transforms->count > FRUSTA_MAX_STEPS) {
        return FRUSTA_ERROR_LIMIT;
    }
    for (size_t i = 0; i < transforms->count; i++) {
        list->source[list->count] = &transforms->steps[i];
        const frusta_status status =
            frusta_transform_bounds(&transforms->steps[i], precision, &list->step[list->count++]);
        if (status != FRUSTA_OK) {
            return status;
        }
    }
    return FRUSTA_OK;
}

/* Replaces a look_at by its two factors: a rotation with no error but rounding, and a translation.
 * `aim` receives the error that the rotation had. */
static void split_look_at(factors *list, size_t at, const rounding *round, double aim[16]) {
    memmove(&list->step[at + 1], &list->step[at], (list->count++ - at) * sizeof list->step[0]);
    frusta_bounded_mat4 *rotation = &list->step[at];
    frusta_bounded_mat4 *translation = &list->step[at + 1];
    *translation = (frusta_bounded_mat4){.nominal = frusta_mat4_identity()};
    for (int row = 0; row < 3; row++) {
        const double eye = list->source[at]->eye[row];
        translation->nominal.m[12 + row] = -eye;
        translation->radius[12 + row] =
            eye == (float)eye ? 0 : round->unit * fabs(eye) + round->flush;
        rotation->nominal.m[12 + row] = rotation->radius[12 + row] = 0;
    }
    for (int i = 0; i < 16; i++) {
        aim[i] = rotation->radius[i];
        /* The error in aim is itself rounded, four times in each product. */
        const double rounded = fabs(rotation->nominal.m[i]) + 4 * (double)list->count * aim[i];
        rotation->radius[i] = aim[i] > 0 ? round->unit * rounded : 0;
    }
}

static void add_product(const double left[16], const double right[16], double sum[16]) {
    for (int i = 0; i < 64; i++) {
        const double a = fabs(left[i % 4 * 4 + i / 4 % 4]);
        const double b = fabs(right[i / 16 * 4 + i % 4]);
        sum[i / 4] += a != 0 && b != 0 ? a * b : 0;
    }
}

/* Far from the origin, rounding a look_at's eye and target turns it noticeably. Its translation is
 * made from the same turned axes, so the two errors cancel near the eye; entry by entry they would
 * not, and the bound would grow with the square of the distance. */
static frusta_status bound_with_aim(const factors *whole, size_t projection_count, size_t at,
                                    const rounding *round, vertex_chain *chain) {
    factors list = *whole;
    double aim[16];
    split_look_at(&list, at, round, aim);
    run *table = bound_every_run(&list, projection_count, round);
    if (!table) {
        return FRUSTA_ERROR_MEMORY;
    }
    const size_t size = list.count + 1;
    const run *after = &table[(at + 1) * size + size - 1];
    memcpy(chain->from_eye, after->nominal, sizeof chain->from_eye);
    memcpy(chain->eye_error, table[projection_count * size + size - 1].radius,
           sizeof chain->eye_error);
    memcpy(chain->clip_error, table[size - 1].outer, sizeof chain->clip_error);
    if (at > projection_count) {
        const run *before = &table[projection_count * size + at - 1];
        add_product(before->nominal, aim, chain->aim_error);
        add_product(before->radius, aim, chain->aim_error);
    } else {
        memcpy(chain->aim_error, aim, sizeof aim);
    }
    /* The error in aim also acts on the errors of the factors on either side. */
    add_product(chain->aim_error, after->radius, chain->eye_error);
    if (projection_count) {
        const run *projection = &table[projection_count - 1];
        double moved[16] = {0};
        double doubt[16];
        add_product(chain->aim_error, after->nominal, moved);
        for (int i = 0; i < 16; i++) {
            doubt[i] = projection->radius[i] +
                       4 * (double)size * round->unit * fabs(projection->nominal[i]);
        }
        add_product(doubt, moved, chain->clip_error);
    }
    free(table);
    return FRUSTA_OK;
}

frusta_status vertex_chain_build(const factors *list, size_t projection_count,
                                 const rounding *round, vertex_chain *chain) {
    run *table = bound_every_run(list, projection_count, round);
    if (!table) {
        return FRUSTA_ERROR_MEMORY;
    }
    const size_t size = list->count + 1;
    const run *to_clip = &table[size - 1];
    const run *to_eye = &table[projection_count * size + size - 1];
    *chain = (vertex_chain){.gain = 1};
    chain->projection =
        projection_count ? bounds_of(&table[projection_count - 1]).nominal : frusta_mat4_identity();
    chain->to_eye = bounds_of(to_eye).nominal;
    chain->to_clip = bounds_of(to_clip).nominal;
    memcpy(chain->eye_error, to_eye->radius, sizeof chain->eye_error);
    memcpy(chain->clip_error, to_clip->outer, sizeof chain->clip_error);
    for (size_t first = 0; first < size; first++) {
        for (size_t last = first; last < size; last++) {
            note_gain(table[first * size + last].nominal, chain);
        }
    }
    free(table);
    for (size_t at = projection_count; at < list->count; at++) {
        if (list->source[at]->kind == FRUSTA_LOOK_AT) {
            return bound_with_aim(list, projection_count, at, round, chain);
        }
    }
    return FRUSTA_OK;
}

frusta_bounded_mat4 frusta_bounded_product(const frusta_bounded_mat4 *left,
                                           const frusta_bounded_mat4 *right,
                                           const frusta_model *precision) {
    const rounding round = rounding_of(precision);
    const run a = run_of(left);
    const run b = run_of(right);
    run product = multiply(&a, &b, false, &round);
    if (frusta_model_problem(precision)) {
        for (int i = 0; i < 16; i++) {
            product.nominal[i] = product.radius[i] = NAN;
        }
    }
    return bounds_of(&product);
}

frusta_status frusta_chain_bounds(const frusta_transforms *lists, size_t list_count,
                                  const frusta_model *precision, frusta_bounded_mat4 *product) {
    if (list_count > 3) {
        return FRUSTA_ERROR_LIMIT;
    }
    if (frusta_model_problem(precision)) {
        return FRUSTA_ERROR_INVALID;
    }
    factors list;
    list.count = 0;
    for (size_t i = 0; i < list_count; i++) {
        const frusta_status status = factors_append(&list, &lists[i], precision);
        if (status != FRUSTA_OK) {
            return status;
        }
    }
    const rounding round = rounding_of(precision);
    run *table = bound_every_run(&list, 0, &round);
    if (!table) {
        return FRUSTA_ERROR_MEMORY;
    }
    /* With no factors, the first run is the vertex's own identity. */
    *product = bounds_of(&table[list.count ? list.count - 1 : 0]);
    free(table);
    return FRUSTA_OK;
}
