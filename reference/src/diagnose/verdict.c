#include "diagnose/verdict.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

frusta_matrix_diagnosis verdict_of(bounded_values expected, bounded_values observed) {
    frusta_matrix_diagnosis verdict = {.value = NAN};
    for (int i = 0; i < expected.count; i++) {
        const double allowed = expected.radius[i] + observed.radius[i];
        if (!(allowed < INFINITY)) {
            verdict.undecided |= 1U << i;
        } else if (!(fabs(observed.nominal[i] - expected.nominal[i]) <= allowed)) {
            verdict.wrong |= 1U << i;
        }
    }
    return verdict;
}

bool verdict_explains(bounded_values hypothesis, bounded_values observed) {
    const frusta_matrix_diagnosis verdict = verdict_of(hypothesis, observed);
    return !verdict.wrong && !verdict.undecided;
}

frusta_model verdict_spec_model(const frusta_model *model) {
    frusta_model spec = model ? *model : (frusta_model){0};
    spec.precision = FRUSTA_PRECISION_SPEC;
    spec.api_version = 0; /* or a wrong formula past 2^32 would be taken for lost precision */
    return spec;
}

void verdict_add_text(frusta_matrix_diagnosis *diagnosis, const char *format, ...) {
    const size_t used = strlen(diagnosis->text);
    va_list values;
    va_start(values, format);
    vsnprintf(diagnosis->text + used, sizeof diagnosis->text - used, format, values);
    va_end(values);
}

void verdict_add_cause(frusta_matrix_diagnosis *diagnosis, const char *cause,
                       const char *sentence) {
    verdict_add_text(diagnosis, "%s%s", diagnosis->cause ? "; and " : "", sentence);
    if (!diagnosis->cause) {
        diagnosis->cause = cause;
        return;
    }
    for (int i = 0; i < FRUSTA_MAX_FURTHER_CAUSES; i++) {
        if (!diagnosis->further_causes[i]) {
            diagnosis->further_causes[i] = cause;
            return;
        }
    }
}

void verdict_describe(frusta_matrix_diagnosis *diagnosis, bounded_values expected,
                      bounded_values observed, const char *const *labels) {
    bool finite = true;
    for (int i = 0; i < observed.count; i++) {
        finite = finite && isfinite(observed.nominal[i]);
    }
    if (!diagnosis->fails_spec) {
        verdict_add_cause(diagnosis, "loses_precision",
                          "the formula is right to 1 part in 10^5 an operation, but loses more "
                          "than binary32 arithmetic does");
    } else if (!finite) {
        verdict_add_cause(diagnosis, "not_finite",
                          "it holds NaN or infinity, as after an overflow or a divide by zero");
    }
    enum {
        MOST_LISTED = 3
    };
    int count = 0;
    for (int i = 0; i < observed.count; i++) {
        if ((diagnosis->wrong >> i & 1U) && ++count <= MOST_LISTED) {
            const double seen = observed.nominal[i], wanted = expected.nominal[i];
            const int digits = round_to_digits(seen, 9) == round_to_digits(wanted, 9) ? 17 : 9;
            verdict_add_text(diagnosis, "%s%s is %.*g, not %.*g", diagnosis->text[0] ? "; " : "",
                             labels[i], digits, seen, digits, wanted);
        }
    }
    if (count > MOST_LISTED) {
        verdict_add_text(diagnosis, "; and %d more", count - MOST_LISTED);
    }
}

double round_to_digits(double value, int digits) {
    char buffer[32];
    snprintf(buffer, sizeof buffer, "%.*e", digits - 1, value);
    return strtod(buffer, NULL);
}
