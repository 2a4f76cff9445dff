/* The search for other values: one quantity, one beside a mistake of the catalogue, or two. The
 * explanation that supposes the least wins. */
#include "diagnose/matrix/fitted_steps.h"
#include "matrix/entries.h"

/* A free number explains more by chance than a fixed mistake does, but less than two. */
enum {
    COST_OF_NUMBER = 3,
    COST_OF_MISTAKE = 2,
    COST_OF_SECOND_QUANTITY = 1,
    /* A perspective has only four numbers. Two mistakes in one step must leave one as a check. */
    MOST_NUMBERS_OF_TWO = 3,
    MOST_MEMBERS_OF_ONE_OF_TWO = 4,
    MOST_STEPS_FOR_TWO_QUANTITIES = 4,
    MOST_RIVALS = 3
};

/* The cheapest explanations so far. Each blames other steps than the rest. */
typedef struct rivals {
    int cost, count;
    uint64_t steps[MOST_RIVALS];
    double distances[MOST_RIVALS]; /* that were left to the fit */
    frusta_matrix_diagnosis found[MOST_RIVALS];
} rivals;

/* Where lost precision is an explanation too, a value that looks the same is no better one. */
static bool is_more_than_rounding(const fitted_steps *fit) {
    bool more = false;
    for (const fitted_member *m = fit->members; m < fit->members + fit->count; m++) {
        const bool from_zero = m->given == 0 && !is_inverse_far(m->member);
        more = more || (!from_zero && fabs(m->value - m->given) > 0.01 * fabs(m->given));
    }
    return more;
}

/* Noise that happens to spare an entry or two leaves the others barely wrong. */
static bool both_are_clear(const fitted_steps *fit) {
    unsigned clear = 0;
    for (const fitted_member *m = fit->members; m < fit->members + fit->count; m++) {
        clear |= (unsigned)(fabs(m->value - m->given) > CLEAR_EXCESS * m->within) << m->part;
    }
    return clear == 3;
}

static double distance_left(const matrix_search *search) {
    const frusta_bounded_mat4 supposed = product_with(search, 0, &search->factors[0]);
    double sum = 0;
    for (int i = 0; i < 16; i++) {
        sum += fabs(supposed.nominal.m[i] - search->observed.nominal.m[i]);
    }
    return sum;
}

/* Of two that blame the same steps, the first stays, unless the second has far less to fit. */
static void keep_rival(const matrix_search *search, const fitted_steps *fit, int cost,
                       rivals *best) {
    uint64_t steps = 1ULL << fit->parts[0].step;
    steps |= fit->parts[1].quantity ? 1ULL << fit->parts[1].step : 0;
    const double distance = distance_left(search);
    best->count = cost < best->cost ? 0 : best->count;
    best->cost = cost;
    int place = 0;
    while (place < best->count && best->steps[place] != steps) {
        place++;
    }
    if (place == MOST_RIVALS || (place < best->count && distance >= best->distances[place] / 2)) {
        return;
    }
    matrix_search aside = *search;
    aside.diagnosis = &best->found[place];
    *aside.diagnosis = *search->diagnosis;
    blame_fitted_values(&aside, fit);
    best->steps[place] = steps;
    best->distances[place] = distance;
    best->count += place == best->count;
}

static void try_fit(const matrix_search *search, step_quantity first, step_quantity second,
                    rivals *best) {
    const bool beside = search->beside.mistake || search->transposed || search->backwards;
    const int base = beside ? COST_OF_MISTAKE : second.quantity ? COST_OF_SECOND_QUANTITY : 0;
    if (base + COST_OF_NUMBER * (second.quantity ? 2 : 1) > best->cost) {
        return;
    }
    const int entries = first.quantity->entries + (second.quantity ? second.quantity->entries : 0);
    const bool out_of_reach = search->count == 1 && !is_oblique(&search->steps[0]) &&
                              __builtin_popcount(unexplained_entries(search)) > entries;
    fitted_steps fit = {.parts = {first, second}};
    if (out_of_reach || !fit_steps(search, &fit)) {
        return;
    }
    const int numbers = count_changed(&fit), cost = base + COST_OF_NUMBER * numbers;
    const bool in_one_step = beside || (second.quantity && second.step == first.step);
    /* With a number for each wrong entry, nothing is left to show a fixed mistake. */
    const bool unproven = beside && numbers >= __builtin_popcount(search->diagnosis->wrong);
    if (cost > best->cost || unproven || (in_one_step && numbers > MOST_NUMBERS_OF_TWO) ||
        !(search->diagnosis->fails_spec || is_more_than_rounding(&fit))) {
        return;
    }
    round_fitted_values(search, &fit);
    if (!second.quantity || both_are_clear(&fit)) {
        keep_rival(search, &fit, cost, best);
    }
}

/* The quantities of all the steps, by number. Its `quantity` is NULL if the step has no such one.
 */
static step_quantity quantity_at(const matrix_search *search, size_t number) {
    const quantity *q = &quantities[number % quantity_count];
    const size_t step = number / quantity_count;
    bool has = kind_is_in(search->steps[step].kind, q->kinds);
    if (has && q->is_plausible) {
        const altered_step given = unaltered_step(&search->steps[step]);
        has = q->is_plausible(&given, &given);
    }
    return (step_quantity){has ? q : NULL, step};
}

static bool is_small(step_quantity q) {
    return q.quantity && !q.quantity->members[MOST_MEMBERS_OF_ONE_OF_TWO].name;
}

/* Returns false, so that the search goes on. */
static bool try_each_quantity(const matrix_search *search, void *best) {
    for (size_t i = 0; i < search->count * quantity_count; i++) {
        const step_quantity each = quantity_at(search, i);
        if (search->beside.mistake ? is_small(each) : each.quantity != NULL) {
            try_fit(search, each, (step_quantity){0}, best);
        }
    }
    return false;
}

static void try_each_pair(const matrix_search *search, rivals *best) {
    const size_t count = search->count * quantity_count;
    for (size_t i = 0; i < count && search->count <= MOST_STEPS_FOR_TWO_QUANTITIES; i++) {
        const step_quantity first = quantity_at(search, i);
        for (size_t j = i + 1; j < count && is_small(first); j++) {
            const step_quantity second = quantity_at(search, j);
            if (is_small(second)) {
                try_fit(search, first, second, best);
            }
        }
    }
}

static bool conclude(const matrix_search *search, const rivals *best) {
    if (best->count == 1 && search->worst_excess >= CLEAR_EXCESS) {
        *search->diagnosis = best->found[0];
        return true;
    }
    if (best->count > 0) {
        list_explanations(best->found, best->count, search->diagnosis);
    }
    return best->count > 0;
}

bool try_one_value(const matrix_search *search) {
    rivals best = {.cost = COST_OF_NUMBER};
    try_each_quantity(search, &best);
    return conclude(search, &best);
}

bool try_other_values(const matrix_search *search) {
    rivals best = {.cost = COST_OF_NUMBER * 2 * MOST_MEMBERS};
    matrix_search transposed = *search, backwards = *search;
    transposed.transposed = backwards.backwards = true;
    try_each_quantity(search, &best);
    if (search->shape != FRUSTA_3X4) {
        try_each_quantity(&transposed, &best);
    }
    if (search->count > 1) {
        try_each_quantity(&backwards, &best);
    }
    beside_each_mistake(search, try_each_quantity, &best);
    try_each_pair(search, &best);
    return conclude(search, &best);
}
