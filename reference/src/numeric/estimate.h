/* Running error analysis: a formula is evaluated once, and each step carries the most by which an
 * implementation's result can differ from the true one. See docs/matrices.md. */
#ifndef FRUSTA_NUMERIC_ESTIMATE_H
#define FRUSTA_NUMERIC_ESTIMATE_H

#include "numeric/rounding.h"

typedef struct estimate {
    double value;
    double error; /* infinite if an implementation may overflow or divide by zero */
} estimate;

static inline estimate estimate_exactly(double value) {
    return (estimate){value, 0};
}

static inline bool estimate_is_zero(estimate a) {
    return a.value == 0 && a.error == 0;
}

static inline bool estimate_is_power_of_two(estimate a) {
    int exponent = 0;
    return a.error == 0 && fabs(frexp(a.value, &exponent)) == 0.5;
}

/* The result of a step that inherits `error` from its operands and rounds by `relative`. */
static inline estimate estimate_rounded(const rounding *r, double value, double error,
                                        double relative) {
    if (value == 0 && error == 0) {
        return estimate_exactly(0);
    }
    error += relative * (fabs(value) + error);
    if (!(fabs(value) + error <= r->largest)) {
        return (estimate){isfinite(value) ? value : 0, INFINITY};
    }
    return (estimate){value, fabs(value) - error < FLT_MIN ? error + r->flush : error};
}

/* A parameter, converted to binary32. */
static inline estimate estimate_of(const rounding *r, double value) {
    const bool representable = fabs(value) <= FLT_MAX && (double)(float)value == value;
    return estimate_rounded(r, value, 0, representable ? 0 : r->unit);
}

static inline estimate estimate_negated(estimate a) {
    return (estimate){-a.value, a.error};
}

static inline estimate estimate_add(const rounding *r, estimate a, estimate b) {
    if (estimate_is_zero(a) || estimate_is_zero(b)) {
        return estimate_is_zero(a) ? b : a;
    }
    return estimate_rounded(r, a.value + b.value, a.error + b.error, r->unit);
}

static inline estimate estimate_sub(const rounding *r, estimate a, estimate b) {
    return estimate_add(r, a, estimate_negated(b));
}

/* a - b for two parameters. Equal ones round alike, and so still cancel. */
static inline estimate estimate_difference(const rounding *r, double a, double b) {
    return a == b ? estimate_exactly(0) : estimate_sub(r, estimate_of(r, a), estimate_of(r, b));
}

static inline estimate estimate_mul(const rounding *r, estimate a, estimate b) {
    /* An unbounded operand makes this NaN or infinite, even against zero, as it would in GL. */
    const double error = fabs(a.value) * b.error + fabs(b.value) * a.error + a.error * b.error;
    const bool shift = estimate_is_power_of_two(a) || estimate_is_power_of_two(b);
    return estimate_rounded(r, a.value * b.value, error, shift ? 0 : r->unit);
}

/* As a * (1 / b), which errs by more than dividing does. */
static inline estimate estimate_div(const rounding *r, estimate a, estimate b) {
    const double least = fabs(b.value) - b.error;
    const double error = least > 0 ? b.error / (least * fabs(b.value)) : INFINITY;
    return estimate_mul(r, a, estimate_rounded(r, 1 / b.value, error, r->divide));
}

/* The sum of `count` products in any order: each may pass through every addition. */
static inline estimate estimate_dot(const rounding *r, const estimate *a, const estimate *b,
                                    int count) {
    double value = 0, error = 0, size = 0;
    int terms = 0;
    for (int i = 0; i < count; i++) {
        const estimate term = estimate_mul(r, a[i], b[i]);
        value += term.value;
        error += term.error;
        size += fabs(term.value) + term.error;
        terms += !estimate_is_zero(term);
    }
    error += terms > 1 ? (terms - 1) * r->unit * size : 0;
    return estimate_rounded(r, value, size <= r->largest ? error : INFINITY, 0);
}

/* Covers two formulas for the same value. */
static inline estimate estimate_either(estimate a, estimate b) {
    return (estimate){a.value, fmax(a.error, b.error)};
}

#endif
