#include "tools/library/window_fit.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_FAILURES = 8
};

typedef enum window_change {
    SHIFT,
    OTHER_SIZE,
    SCALE_FROM_CORNER,
    SCALE_FROM_MIDDLE,
    DEPTH_BIAS,
    CHANGE_COUNT
} window_change;

static const struct {
    const char *cause, *before, *after;
} CHANGES[] = {
    [SHIFT] = {"shift", "the window is shifted by", " pixels"},
    [OTHER_SIZE] = {"viewport_size", "the viewport's width and height are off by", " pixels"},
    [SCALE_FROM_CORNER] = {"viewport_size", "the viewport's width and height are off by",
                           " percent"},
    [SCALE_FROM_MIDDLE] = {"viewport_size", "the viewport is scaled about its middle by",
                           " percent"},
    [DEPTH_BIAS] = {"depth_bias", "window depth is off by", ""},
};

/* A mistake without a size, which may be made too. */
typedef enum window_slip {
    NO_SLIP,
    FLIPPED_Y,
    IGNORED_ORIGIN,
    OTHER_CLIP_DEPTH,
    SLIP_COUNT
} window_slip;

static const struct {
    const char *cause, *sentence;
} SLIPS[] = {
    [FLIPPED_Y] = {"flipped_y", "window y grows downwards, not upwards"},
    [IGNORED_ORIGIN] = {"ignored_viewport_origin", "the viewport's x and y are ignored"},
    [OTHER_CLIP_DEPTH] = {"depth_convention", "it assumes the other range of clip depths"},
};

typedef struct window_fit {
    const function_report *function;
    const frusta_model *precision_model;
    window_change change;
    window_slip slip;
    double amount[3]; /* in x, y and depth */
} window_fit;

static bool changes_axis(const window_fit *fit, int axis) {
    return (fit->change == DEPTH_BIAS) == (axis == 2);
}

static void change_viewport(const window_fit *fit, double viewport[4]) {
    for (int i = 0; i < 2; i++) {
        const bool scales = fit->change == SCALE_FROM_CORNER || fit->change == SCALE_FROM_MIDDLE;
        const double pixels = fit->amount[i] * (scales ? viewport[2 + i] / 100 : 1);
        viewport[i] = fit->slip == IGNORED_ORIGIN ? 0 : viewport[i];
        viewport[i] -= fit->change == SCALE_FROM_MIDDLE ? pixels / 2 : 0;
        viewport[fit->change == SHIFT ? i : 2 + i] += pixels;
    }
    if (fit->slip == FLIPPED_Y) {
        viewport[1] += viewport[3];
        viewport[3] *= -1;
    }
}

static vector_result mistaken_result(const window_fit *fit, matrix_vector vector) {
    const bool projects = vector.operation == VECTOR_PROJECT;
    change_viewport(fit, vector.viewport);
    if (fit->slip == OTHER_CLIP_DEPTH) {
        vector.depth =
            vector.depth == FRUSTA_ZERO_TO_ONE ? FRUSTA_MINUS_ONE_TO_ONE : FRUSTA_ZERO_TO_ONE;
    }
    vector.point[2] -= projects ? 0 : fit->amount[2];
    vector_result result = vector_expect(&vector, fit->precision_model);
    result.nominal[2] += projects ? fit->amount[2] : 0;
    return result;
}

/* The answer must be within the mistake's bounds, and far nearer to it than to the truth. */
static bool explains(const window_fit *fit, const library_failure *f) {
    if (!f->answered) {
        return false;
    }
    const vector_result result = mistaken_result(fit, *f->vector);
    bool within = true, predicts = false;
    for (int i = 0; i < 3; i++) {
        const double miss = fabs(f->observed[i] - result.nominal[i]);
        within = within && miss <= result.radius[i];
        predicts = predicts || ((f->diagnosis.wrong >> i & 1U) &&
                                4 * miss <= fabs(f->observed[i] - f->expected.nominal[i]));
    }
    return within && predicts;
}

/* Gives up, with 0, once it cannot reach `wanted`. */
static size_t count_explained(const window_fit *fit, size_t wanted) {
    size_t possible = fit->function->failed;
    for (size_t i = 0; i < fit->function->failed && possible >= wanted; i++) {
        possible -= !explains(fit, &fit->function->failures[i]);
    }
    return possible >= wanted ? possible : 0;
}

/* Each failure pairs an object point with a window point, whichever was given. The window point is
 * linear in the amount, so two projections solve for it. NaN where they cannot. */
static void amounts_of_failure(window_fit fit, const library_failure *f, double amounts[3]) {
    const bool projects = f->vector->operation == VECTOR_PROJECT;
    const double *window = projects ? f->observed : f->vector->point;
    matrix_vector forwards = *f->vector;
    forwards.operation = VECTOR_PROJECT;
    memcpy(forwards.point, projects ? f->vector->point : f->observed, sizeof forwards.point);
    const vector_result none = mistaken_result(&fit, forwards);
    for (int i = 0; i < 3; i++) {
        fit.amount[i] = changes_axis(&fit, i);
    }
    const vector_result one = mistaken_result(&fit, forwards);
    for (int i = 0; i < 3; i++) {
        const double step = one.nominal[i] - none.nominal[i];
        amounts[i] = f->answered && fabs(step) > 1e-3 ? (window[i] - none.nominal[i]) / step : NAN;
    }
}

static int ascending(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The median is robust against the vectors in which the answer is imprecise. */
static void estimate_amounts(window_fit *fit) {
    const size_t failed = fit->function->failed;
    double *lists = allocate(3 * failed, sizeof *lists);
    size_t counts[3] = {0};
    for (size_t i = 0; i < failed; i++) {
        double amounts[3];
        amounts_of_failure(*fit, &fit->function->failures[i], amounts);
        for (size_t axis = 0; axis < 3; axis++) {
            if (isfinite(amounts[axis])) {
                lists[axis * failed + counts[axis]++] = amounts[axis];
            }
        }
    }
    for (size_t axis = 0; axis < 3; axis++) {
        qsort(&lists[axis * failed], counts[axis], sizeof *lists, ascending);
        fit->amount[axis] = lists[axis * failed + counts[axis] / 2];
    }
    free(lists);
}

static bool holds_with(window_fit fit, int axis, double amount, size_t explained) {
    fit.amount[axis] = amount;
    return count_explained(&fit, explained) > 0;
}

/* Gives an amount its shortest decimal. Returns the least power of ten by which it cannot move. */
static double round_amount(window_fit *fit, int axis, size_t explained) {
    const double solved = fit->amount[axis];
    for (int decimals = 0; decimals < 10; decimals++) {
        const double rounded = round(solved * pow(10, decimals)) / pow(10, decimals) + 0.0;
        if (holds_with(*fit, axis, rounded, explained)) {
            fit->amount[axis] = rounded;
            break;
        }
    }
    const double amount = fit->amount[axis];
    int power = 1;
    while (power > -9 && !holds_with(*fit, axis, amount + pow(10, power - 1), explained) &&
           !holds_with(*fit, axis, amount - pow(10, power - 1), explained)) {
        power--;
    }
    return pow(10, power);
}

static void blame(window_fit *fit, size_t explained, function_report *function) {
    double within = 0;
    for (int axis = 0; axis < 3; axis++) {
        within = fmax(within, changes_axis(fit, axis) ? round_amount(fit, axis, explained) : 0);
    }
    const double *amount = fit->amount;
    const char *cause = CHANGES[fit->change].cause;
    frusta_matrix_diagnosis found = {.cause = fit->slip ? SLIPS[fit->slip].cause : cause,
                                     .further_causes = {fit->slip ? cause : NULL},
                                     .value = NAN};
    char amounts[64];
    if (fit->change == DEPTH_BIAS) {
        snprintf(amounts, sizeof amounts, "%.9g", amount[2]);
    } else {
        snprintf(amounts, sizeof amounts, "(%.9g, %.9g)", amount[0], amount[1]);
    }
    snprintf(found.text, sizeof found.text, "%s%s%s %s%s (to within %g)",
             fit->slip ? SLIPS[fit->slip].sentence : "", fit->slip ? "; and " : "",
             CHANGES[fit->change].before, amounts, CHANGES[fit->change].after, within);
    for (library_failure *f = function->failures; f < function->failures + function->failed; f++) {
        if (explains(fit, f)) {
            found.wrong = f->diagnosis.wrong;
            found.undecided = f->diagnosis.undecided;
            found.fails_spec = f->diagnosis.fails_spec;
            f->diagnosis = found;
        }
    }
}

static size_t count_with_a_cause(const function_report *function) {
    size_t count = 0;
    for (size_t i = 0; i < function->failed; i++) {
        const frusta_matrix_diagnosis *d = &function->failures[i].diagnosis;
        count += d->consistent[0] || (d->cause && strcmp(d->cause, "loses_precision") != 0);
    }
    return count;
}

void fit_window_mistake(function_report *function, const frusta_model *precision_model) {
    const size_t most = function->failed - function->failed / 4;
    const size_t named = count_with_a_cause(function);
    if (function->failed < FEWEST_FAILURES || named >= most ||
        vector_result_size(function->failures[0].vector) != 3) {
        return;
    }
    window_fit best = {0};
    size_t explained = 0;
    for (int i = 0; i < SLIP_COUNT * CHANGE_COUNT && explained < function->failed; i++) {
        window_fit fit = {.function = function,
                          .precision_model = precision_model,
                          .change = (window_change)(i % CHANGE_COUNT),
                          .slip = (window_slip)(i / CHANGE_COUNT)};
        estimate_amounts(&fit);
        const size_t count = count_explained(&fit, explained ? explained + 1 : most);
        if (count > 0) {
            best = fit;
            explained = count;
        }
    }
    if (explained > 0) {
        blame(&best, explained, function);
    }
}
