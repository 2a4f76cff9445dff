#include "diagnose/matrix/fitted_steps.h"

#include "diagnose/matrix/least_squares.h"

#include <float.h>
#include <math.h>

typedef struct attempt {
    const matrix_search *search;
    fitted_steps fit;
} attempt;

static altered_step step_with_values(const attempt *a, size_t step) {
    altered_step altered = unaltered_step(&a->search->steps[step]);
    for (const fitted_member *m = a->fit.members; m < a->fit.members + a->fit.count; m++) {
        if (a->fit.parts[m->part].step == step) {
            *member_of(&altered, m->member) = m->value;
        }
    }
    return altered;
}

static bool evaluate(const void *context, frusta_bounded_mat4 *product) {
    const attempt *a = context;
    const frusta_bounded_mat4 *factors[FRUSTA_MAX_STEPS];
    frusta_bounded_mat4 built[2];
    for (size_t step = 0; step < a->search->count; step++) {
        const int part = step == a->fit.parts[0].step ? 0 : 1;
        factors[step] = &a->search->factors[step];
        if (a->fit.parts[part].quantity && a->fit.parts[part].step == step) {
            const altered_step altered = step_with_values(a, step);
            if (!build_altered_factor(a->search, step, &altered, &built[part])) {
                return false;
            }
            factors[step] = &built[part];
        }
    }
    *product = product_of_factors(a->search, factors);
    return true;
}

/* `moving` has a bit for each member. */
static matrix_equation equation_for(attempt *a, unsigned moving) {
    matrix_equation equation = {
        .evaluate = evaluate, .context = a, .observed = &a->search->observed};
    for (int i = 0; i < a->fit.count; i++) {
        if (moving >> i & 1U) {
            equation.unknowns[equation.count++] = &a->fit.members[i].value;
        }
    }
    return equation;
}

static bool solve(attempt *a, unsigned moving) {
    const matrix_equation equation = equation_for(a, moving);
    frusta_bounded_mat4 product;
    /* An error that is not clear is never halved. Its fit is listed, and is not the cause. */
    bool plausible =
        solve_equation(&equation) && (a->search->worst_excess < CLEAR_EXCESS ||
                                      (evaluate(a, &product) && is_observed(a->search, &product)));
    for (const step_quantity *part = a->fit.parts; part < a->fit.parts + 2 && plausible; part++) {
        if (part->quantity && part->quantity->is_plausible) {
            const altered_step given = unaltered_step(&a->search->steps[part->step]);
            const altered_step fitted = step_with_values(a, part->step);
            plausible = part->quantity->is_plausible(&given, &fitted);
        }
    }
    return plausible;
}

/* Gives a member a value, and solves for the others. Only if that works does `fit` change. */
static bool hold_member(const matrix_search *search, fitted_steps *fit, int held, double value,
                        unsigned moving) {
    attempt a = {search, *fit};
    a.fit.members[held].value = value;
    if (!solve(&a, moving & ~(1U << held))) {
        return false;
    }
    *fit = a.fit;
    return true;
}

/* False if two of the members are one number. */
static bool list_members(const matrix_search *search, fitted_steps *fit) {
    fit->count = 0;
    for (int part = 0; part < 2 && fit->parts[part].quantity; part++) {
        altered_step given = unaltered_step(&search->steps[fit->parts[part].step]);
        for (const member *m = fit->parts[part].quantity->members; m->name; m++) {
            for (const fitted_member *other = fit->members; other < fit->members + fit->count;
                 other++) {
                if (other->member->offset == m->offset &&
                    fit->parts[other->part].step == fit->parts[part].step) {
                    return false;
                }
            }
            const double value = *member_of(&given, m);
            fit->members[fit->count++] = (fitted_member){m, part, value, value, 0};
        }
    }
    return true;
}

/* Puts back each member that can be put back. False if one of the quantities is then unchanged. */
static bool put_back(const matrix_search *search, fitted_steps *fit, bool from_last) {
    unsigned moving = ~0U, changed_parts = 0;
    for (int k = 0; k < fit->count; k++) {
        const int i = from_last ? fit->count - 1 - k : k;
        if (hold_member(search, fit, i, fit->members[i].given, moving)) {
            moving &= ~(1U << i);
        } else {
            changed_parts |= 1U << fit->members[i].part;
        }
    }
    return changed_parts == (fit->parts[1].quantity ? 3U : 1U);
}

/* No series of small moves takes one plane through the other, so that needs a start of its own. */
static bool solve_with_planes_exchanged(attempt *a) {
    fitted_member *near = &a->fit.members[0], *far = &a->fit.members[1];
    if (near->member->cause != CAUSE_OTHER_NEAR || a->fit.count != 2 || a->search->beside.mistake) {
        return false;
    }
    const bool inverse = is_inverse_far(far->member);
    near->value = inverse ? 1 / far->given : far->given;
    far->value = inverse ? 1 / near->given : near->given;
    return solve(a, ~0U);
}

/* Where members can stand in for each other, as a zoom and four sides can, the order matters. */
bool fit_steps(const matrix_search *search, fitted_steps *fit) {
    attempt a = {search, *fit};
    if (!list_members(search, &a.fit) || !(solve(&a, ~0U) || solve_with_planes_exchanged(&a))) {
        return false;
    }
    *fit = a.fit;
    const bool fits = put_back(search, fit, false);
    if (fit->parts[1].quantity && put_back(search, &a.fit, true) &&
        (!fits || count_changed(&a.fit) < count_changed(fit))) {
        *fit = a.fit;
        return true;
    }
    return fits;
}

int count_changed(const fitted_steps *fit) {
    int count = 0;
    for (int i = 0; i < fit->count; i++) {
        count += fit->members[i].value != fit->members[i].given;
    }
    return count;
}

static double shortened(const fitted_member *m, int digits) {
    if (digits == 0) {
        return 0;
    }
    return is_inverse_far(m->member) ? 1 / round_to_digits(1 / fabs(m->value), digits)
                                     : round_to_digits(m->value, digits);
}

void round_fitted_values(const matrix_search *search, fitted_steps *fit) {
    unsigned moving = 0;
    for (int i = 0; i < fit->count; i++) {
        moving |= (unsigned)(fit->members[i].value != fit->members[i].given) << i;
    }
    const unsigned changed = moving;
    for (int i = 0; i < fit->count; i++) {
        for (int digits = 0; (moving >> i & 1U) && digits < DBL_DIG; digits++) {
            if (hold_member(search, fit, i, shortened(&fit->members[i], digits), moving)) {
                break;
            }
        }
        moving &= ~(1U << i);
    }
    attempt a = {search, *fit};
    const matrix_equation equation = equation_for(&a, changed);
    double within[MOST_UNKNOWNS];
    find_uncertainties(&equation, within);
    for (int i = 0, k = 0; i < fit->count; i++) {
        fit->members[i].within = changed >> i & 1U ? within[k++] : 0;
    }
}
