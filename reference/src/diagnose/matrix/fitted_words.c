/* Fitted values, in the terms in which the transform was given. */
#include "diagnose/matrix/fitted_steps.h"

#include <math.h>

typedef struct sentence {
    char text[400];
} sentence;

static double in_users_terms(const fitted_member *m, double value) {
    return is_inverse_far(m->member) ? 1 / fabs(value) : value;
}

/* Rounded up to one digit. */
static double roughly(double within) {
    const double unit = pow(10, floor(log10(within)));
    return within > 0 && isfinite(within) ? unit * ceil(within / unit) : within;
}

static void add_uncertainty(sentence *s, const fitted_member *m) {
    const double value = fabs(m->value);
    if (!is_inverse_far(m->member)) {
        APPEND(s, "measured to within %g", roughly(m->within));
    } else if (m->within < value / 2) {
        APPEND(s, "measured to within %g", roughly(1 / (value - m->within) - 1 / value));
    } else {
        APPEND(s, "it could be anything above %.2g", 0.95 / (value + m->within));
    }
}

static void add_parameter(sentence *s, const fitted_member *m) {
    const double value = in_users_terms(m, m->value), given = in_users_terms(m, m->given);
    APPEND(s, "%s %s=%.9g, not %.9g (", s->text[0] ? ", and" : "it has", m->member->name, value,
           given);
    if (m->member->unit[0]) {
        APPEND(s, "%+.3g%s; ", value - given, m->member->unit);
    }
    add_uncertainty(s, m);
    APPEND(s, ")");
}

/* The members from `first` that share its phrase. Returns the one after them. */
static const fitted_member *add_change(sentence *s, const fitted_member *first,
                                       const fitted_member *end) {
    const fitted_member *after = first;
    double within = 0;
    bool changed = false;
    for (; after < end && after->member->phrase == first->member->phrase; after++) {
        within = fmax(within, after->within);
        changed = changed || after->value != after->given;
    }
    if (changed) {
        const bool several = after - first > 1;
        APPEND(s, "%s%s %s", s->text[0] ? ", and " : "", first->member->phrase, several ? "(" : "");
        for (const fitted_member *m = first; m < after; m++) {
            APPEND(s, "%s%.9g", m == first ? "" : ", ", m->value);
        }
        APPEND(s, "%s%s (to within %g)", several ? ")" : "", first->member->unit, roughly(within));
    }
    return after;
}

/* The members of one quantity, which has one cause unless it is the two planes. */
static void blame_part(const matrix_search *search, size_t step, const fitted_member *first,
                       const fitted_member *end) {
    frusta_matrix_diagnosis *diagnosis = search->diagnosis;
    cause_id cause = CAUSE_COUNT;
    for (const fitted_member *m = first; m < end; m++) {
        if (m->value == m->given) {
            continue;
        }
        cause = cause == CAUSE_OTHER_NEAR ? CAUSE_OTHER_NEAR_AND_FAR : m->member->cause;
        if (isnan(diagnosis->value)) {
            diagnosis->value = round_to_digits(in_users_terms(m, m->value), 15);
            diagnosis->intended = round_to_digits(in_users_terms(m, m->given), 15);
        }
    }
    sentence s = {0};
    for (const fitted_member *m = first; m < end;) {
        if (m->member->phrase) {
            m = add_change(&s, m, end);
            continue;
        }
        if (m->value != m->given) {
            add_parameter(&s, m);
        }
        m++;
    }
    if (cause != CAUSE_COUNT) {
        blame_step(search, step, cause, s.text);
    }
}

void blame_fitted_values(const matrix_search *search, const fitted_steps *fit) {
    const fitted_member *const end = fit->members + fit->count;
    blame_beside(search);
    for (const fitted_member *first = fit->members, *after = first; first < end; first = after) {
        while (after < end && after->part == first->part) {
            after++;
        }
        blame_part(search, fit->parts[first->part].step, first, after);
    }
    blame_transposition(search);
}
