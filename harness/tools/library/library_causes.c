#include "tools/library/library_causes.h"

#include "base/memory.h"
#include "results/fitted_values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool same_cause(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

/* NULL past the last. */
static const char *named_cause(const library_failure *f, size_t index) {
    return index == 0                     ? f->diagnosis.cause
           : index < MOST_FUNCTION_CAUSES ? f->diagnosis.further_causes[index - 1]
                                          : NULL;
}

static bool is_among(const char *const *causes, size_t count, const char *cause) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found = found || same_cause(causes[i], cause);
    }
    return found;
}

/* A failure that cannot tell some causes apart counts for each, and the others settle it. */
static bool fits(const library_failure *f, const char *cause) {
    const frusta_matrix_diagnosis *d = &f->diagnosis;
    return same_cause(d->cause, cause) ||
           is_among(d->further_causes, COUNT_OF(d->further_causes), cause) ||
           is_among(d->consistent, COUNT_OF(d->consistent), cause);
}

/* With `gravest`, only among the failures that gave the function its verdict. */
static size_t count_fitting(const function_report *function, const char *cause, bool gravest) {
    size_t count = 0;
    for (size_t i = 0; i < function->failed; i++) {
        const library_failure *f = &function->failures[i];
        count += (!gravest || f->verdict == function->verdict) && (!cause || fits(f, cause));
    }
    return count;
}

static value_pattern find_pattern(const function_report *function, const char *cause,
                                  double *amount) {
    double *values = allocate(function->failed, sizeof *values);
    value_pattern pattern = VALUES_VARY;
    size_t fitted = 0, most = 0;
    for (value_pattern each = VALUES_SCALED; each < VALUES_VARY; each++) {
        fitted = 0;
        for (size_t i = 0; i < function->failed; i++) {
            const frusta_matrix_diagnosis *d = &function->failures[i].diagnosis;
            const double value = each == VALUES_SCALED   ? d->value / d->intended - 1
                                 : each == VALUES_OFFSET ? d->value - d->intended
                                                         : d->value;
            const bool counts = fits(&function->failures[i], cause) && !isnan(d->value);
            values[i] = counts && (isfinite(value) || each == VALUES_FIXED) ? value : NAN;
            fitted += counts;
        }
        const fitted_values found = survey_values(values, function->failed);
        if (found.usual_count > most && 4 * found.usual_count >= 3 * fitted) {
            most = found.usual_count;
            pattern = each;
            *amount = (found.usual_least + found.usual_most) / 2 + (each == VALUES_SCALED);
        }
    }
    free(values);
    return 2 * fitted > count_fitting(function, cause, false) ? pattern : VALUES_NONE;
}

/* Among hundreds of wrong answers, a few fit some mistake by chance, and many more do if each may
 * have a value of its own. Milder failures than the verdict's have other causes. */
static bool is_beyond_chance(const function_report *function, const char *cause) {
    const size_t fitting = count_fitting(function, cause, true);
    const size_t failures = count_fitting(function, NULL, true);
    double amount = 0;
    return fitting == failures ||
           (fitting > 1 && 3 * fitting >= failures &&
            (4 * fitting >= 3 * failures || find_pattern(function, cause, &amount) != VALUES_VARY));
}

/* The commonest that some failure names outright, apart from those that are found already. */
static const char *next_cause(const function_cause *found) {
    const function_report *function = found->function;
    const char *commonest = NULL;
    size_t most = 0;
    for (size_t i = 0; i < function->failed; i++) {
        for (size_t k = 0; named_cause(&function->failures[i], k); k++) {
            const char *cause = named_cause(&function->failures[i], k);
            const bool is_new = !same_cause(cause, commonest) &&
                                !is_among(found->causes, MOST_FUNCTION_CAUSES, cause);
            const size_t count = is_new ? count_fitting(function, cause, true) : 0;
            if (count > most) {
                commonest = cause;
                most = count;
            }
        }
    }
    return commonest && is_beyond_chance(function, commonest) ? commonest : NULL;
}

/* The clearest failure names the most of the function's causes, and the fewest others. */
static int clarity(const function_cause *found, const library_failure *f) {
    int score = f->diagnosis.consistent[0] ? -1 : 0;
    for (size_t k = 0; named_cause(f, k); k++) {
        score += is_among(found->causes, MOST_FUNCTION_CAUSES, named_cause(f, k)) ? 3 : -2;
    }
    return score;
}

/* Mistakes that are made together show together. One that is never seen beside the first is the
 * first under another guise, or is chance. */
static bool occur_together(const function_report *function, const char *a, const char *b) {
    bool together = false;
    for (const library_failure *f = function->failures;
         f < function->failures + function->failed && !together; f++) {
        together = f->diagnosis.cause && fits(f, a) && fits(f, b);
    }
    return together;
}

function_cause cause_of_function(const function_report *function) {
    function_cause found = {.function = function};
    for (size_t k = 0; k < MOST_FUNCTION_CAUSES; k++) {
        const char *cause = next_cause(&found);
        if (!cause || (k > 0 && !occur_together(function, found.causes[0], cause))) {
            break;
        }
        found.causes[k] = cause;
    }
    for (size_t i = 0; i < function->failed; i++) {
        const library_failure *f = &function->failures[i];
        if (f->verdict == function->verdict &&
            (!found.clearest || clarity(&found, f) > clarity(&found, found.clearest))) {
            found.clearest = f;
        }
    }
    if (found.causes[0]) {
        found.count = count_fitting(function, found.causes[0], false);
        found.pattern = find_pattern(function, found.causes[0], &found.amount);
    }
    return found;
}

static int larger_first(size_t a, size_t b) {
    return (a < b) - (a > b);
}

static int by_group(const void *left, const void *right) {
    const function_cause *a = left, *b = right;
    int order = larger_first(a->group_failures, b->group_failures);
    if (order == 0 && a->causes[0] && b->causes[0]) {
        order = strcmp(a->causes[0], b->causes[0]);
    }
    order = order ? order : larger_first(a->count, b->count);
    order = order ? order : larger_first(a->function->verdict, b->function->verdict);
    return order ? order : (a->function > b->function) - (a->function < b->function);
}

library_causes find_library_causes(const library_report *report) {
    library_causes all = {.functions = allocate(report->function_count + 1, sizeof *all.functions)};
    for (size_t i = 0; i < report->function_count; i++) {
        if (report->functions[i].failed > 0) {
            all.functions[all.count++] = cause_of_function(&report->functions[i]);
            all.failures += report->functions[i].failed;
        }
    }
    function_cause *end = all.functions + all.count;
    for (function_cause *each = all.functions; each < end; each++) {
        for (const function_cause *other = all.functions; other < end; other++) {
            each->group_failures +=
                same_cause(each->causes[0], other->causes[0]) ? other->count : 0;
        }
    }
    qsort(all.functions, all.count, sizeof *all.functions, by_group);
    for (function_cause *each = all.functions, *first = each; each < end; each++) {
        first = same_cause(first->causes[0], each->causes[0]) ? first : each;
        first->group_size++;
    }
    return all;
}
