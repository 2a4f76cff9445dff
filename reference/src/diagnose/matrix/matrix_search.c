/* Hypotheses are tried from the fewest mistakes to the most. A fitted value comes after the common
 * pairs, since a free parameter explains much that has a simpler cause. */
#include "diagnose/matrix/matrix_search.h"
#include "matrix/entries.h"

/* Mistakes in one step */

enum {
    MOST_TOGETHER = CONVENTION_MISTAKE_COUNT + 1
};

typedef struct mistake_set {
    const transform_mistake *mistakes[MOST_TOGETHER];
    int count;
    int variant; /* of the last */
    /* The variants of a mistake in the matrix all start from the same one. */
    frusta_bounded_mat4 built;
    bool is_built;
} mistake_set;

static bool try_together(const matrix_search *search, size_t step, mistake_set *set) {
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
    if (!(set->is_built && set->mistakes[last]->matrix)) {
        set->is_built = build_factor(search, step, &made[last].transform, &set->built);
    }
    frusta_bounded_mat4 factor = set->built;
    if (!set->is_built ||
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
    if (formula && !kind_is_in(search->steps[step].kind, formula->in_matrix.kinds)) {
        return false;
    }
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

static bool try_steps(const matrix_search *search, int count, const transform_mistake *formula) {
    for (size_t step = 0; step < search->count; step++) {
        if (try_conventions(search, step, count, formula)) {
            return true;
        }
    }
    return false;
}

/* Axes have many variants, and so are tried here with one convention at most. */
static bool try_catalogue(const matrix_search *search, int count) {
    bool found = try_steps(search, count, NULL);
    for (size_t i = CONVENTION_MISTAKE_COUNT; !found && matrix_mistake_at(i); i++) {
        const transform_mistake *formula = matrix_mistake_at(i);
        const bool of_axes =
            formula->cause == CAUSE_CAMERA_AXES || formula->cause == CAUSE_WORLD_AXES;
        found = (!of_axes || (count <= 2 && !search->beside.mistake)) &&
                try_steps(search, count, formula);
    }
    return found;
}

/* If an ortho's near is minus its far, the other hand is the same as reversed depth. */
static bool list_alike_conventions(const matrix_search *search) {
    frusta_matrix_diagnosis found[CONVENTION_MISTAKE_COUNT];
    int count = 0;
    for (int i = 0; i < CONVENTION_MISTAKE_COUNT; i++) {
        matrix_search aside = *search;
        aside.diagnosis = &found[count];
        found[count] = *search->diagnosis;
        bool fits = false;
        for (size_t step = 0; step < search->count && !fits; step++) {
            mistake_set set = {.mistakes = {&transform_mistakes[i]}, .count = 1};
            fits = try_together(&aside, step, &set);
        }
        count += fits;
    }
    if (count > 1) {
        list_explanations(found, count, search->diagnosis);
    }
    return count > 1;
}

/* Mistakes in the product */

static bool try_order(const matrix_search *search, const size_t *order) {
    const frusta_bounded_mat4 *factors[FRUSTA_MAX_STEPS];
    for (size_t i = 0; i < search->count; i++) {
        factors[i] = &search->factors[order[i]];
    }
    const frusta_bounded_mat4 product = product_of_factors(search, factors);
    if (!is_observed(search, &product)) {
        return false;
    }
    blame_order(search, order);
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
           try_catalogue(search, count);
}

/* Being transposed counts as one more mistake. */
static bool try_transposed(const matrix_search *search, int count) {
    matrix_search other = *search;
    other.transposed = true;
    if (search->shape == FRUSTA_3X4 || !try_so_many(&other, count - 1)) {
        return false;
    }
    blame_transposition(&other);
    return true;
}

/* A named convention is one mistake, however much it changes. Where it comes down to the four
 * conventions of one step, those say more. */
static bool try_whole_convention(const matrix_search *search) {
    for (int count = 2; count <= CONVENTION_MISTAKE_COUNT && search->diagnosis->systems; count++) {
        if (try_steps(search, count, NULL)) {
            return true;
        }
    }
    return try_other_system(search);
}

static int most_mistakes(const matrix_search *search) {
    /* A product's search grows with the square of its length, and gets the shorter list. */
    return search->count == 1 ? 1 + FRUSTA_MAX_FURTHER_CAUSES : 2;
}

/* Most formulas in use count pixels from the image's corner, whatever else is wrong with them. */
static bool try_beside_pixel_centre(const matrix_search *search) {
    if (search->count != 1 || search->steps[0].kind != FRUSTA_PINHOLE || search->in_pixels) {
        return false;
    }
    mistaken_step made = {.transform = search->steps[0]};
    matrix_search other = *search;
    other.steps = &made.transform;
    if (!other_pixel_centre(&made) || !build_factor(&other, 0, other.steps, &other.factors[0])) {
        return false;
    }
    for (int count = 1; count < most_mistakes(search) - 1; count++) {
        if (try_transposed(&other, count) || try_so_many(&other, count)) {
            blame_step(search, 0, CAUSE_PIXEL_CENTRE, made.text);
            return true;
        }
    }
    return false;
}

static bool try_one_more(const matrix_search *supposing, void *context) {
    (void)context;
    if (!try_so_many(supposing, 1)) {
        return false;
    }
    blame_beside(supposing);
    return true;
}

static int count_of_size(const frusta_bounded_mat4 *matrix, double size) {
    int count = 0;
    for (int i = 0; i < 16; i++) {
        count += fabs(fabs(matrix->nominal.m[i]) - size) <= matrix->radius[i] + 1e-4;
    }
    return count;
}

/* Every kind but a bare matrix has three zeros and a one, whatever mistakes are made in it. */
static bool is_hopeless(const matrix_search *search) {
    const frusta_bounded_mat4 *seen = &search->observed;
    return !are_finite(seen->nominal.m, 16) ||
           (search->count == 1 && search->steps[0].kind != FRUSTA_MATRIX &&
            (count_of_size(seen, 0) < 3 || count_of_size(seen, 1) < 1));
}

bool find_matrix_cause(const matrix_search *search) {
    if (is_hopeless(search)) {
        return false;
    }
    if (try_other_pixel_terms(search) || list_alike_conventions(search)) {
        return true;
    }
    for (int count = 1; count <= most_mistakes(search); count++) {
        if (try_transposed(search, count) || try_so_many(search, count) ||
            (count == 1 && try_whole_convention(search)) || (count == 2 && try_one_value(search))) {
            return true;
        }
    }
    /* Where lost precision is an explanation too, a far-fetched one is no better. */
    return search->diagnosis->fails_spec &&
           (try_beside_pixel_centre(search) || beside_each_mistake(search, try_one_more, NULL) ||
            try_other_values(search));
}
