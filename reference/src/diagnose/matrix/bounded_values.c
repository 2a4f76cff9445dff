#include "diagnose/matrix/bounded_values.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

frusta_matrix_diagnosis compare_bounded(bounded_values expected, bounded_values observed) {
    frusta_matrix_diagnosis found = {.value = NAN};
    for (int i = 0; i < expected.count; i++) {
        const double allowed = expected.radius[i] + observed.radius[i];
        if (!(allowed < INFINITY)) {
            found.undecided |= 1U << i;
        } else if (!(fabs(observed.nominal[i] - expected.nominal[i]) <= allowed)) {
            found.wrong |= 1U << i;
        }
    }
    return found;
}

bool bounds_explain(bounded_values hypothesis, bounded_values observed) {
    const frusta_matrix_diagnosis found = compare_bounded(hypothesis, observed);
    return !found.wrong && !found.undecided;
}

frusta_model spec_precision(const frusta_model *precision) {
    frusta_model spec = precision ? *precision : (frusta_model){0};
    spec.precision = FRUSTA_PRECISION_SPEC;
    spec.api_version = 0; /* or a wrong formula past 2^32 would be taken for lost precision */
    return spec;
}

void add_matrix_cause(frusta_matrix_diagnosis *diagnosis, cause_id cause, const char *sentence) {
    APPEND(diagnosis, "%s%s", diagnosis->cause ? "; and " : "", sentence);
    if (!diagnosis->cause) {
        diagnosis->cause = cause_name_in_matrix(cause);
        return;
    }
    for (int i = 0; i < FRUSTA_MAX_FURTHER_CAUSES; i++) {
        if (!diagnosis->further_causes[i]) {
            diagnosis->further_causes[i] = cause_name_in_matrix(cause);
            return;
        }
    }
}

void add_consistent_cause(frusta_matrix_diagnosis *diagnosis, const char *cause) {
    const char **list = diagnosis->consistent;
    for (size_t i = 0; i < sizeof diagnosis->consistent / sizeof *list; i++) {
        if (!list[i] || strcmp(list[i], cause) == 0) {
            list[i] = cause;
            return;
        }
    }
}

void list_explanations(const frusta_matrix_diagnosis *found, int count,
                       frusta_matrix_diagnosis *diagnosis) {
    APPEND(diagnosis, count > 1 ? "the matrix cannot tell these apart:"
                                : "the error is too small to be sure, but it would pass if");
    for (const frusta_matrix_diagnosis *each = found; each < found + count; each++) {
        APPEND(diagnosis, "%s %s", each == found ? "" : "; or", each->text);
        add_consistent_cause(diagnosis, each->cause);
        if (each->further_causes[0]) {
            add_consistent_cause(diagnosis, each->further_causes[0]);
        }
    }
    if (!diagnosis->fails_spec) {
        add_consistent_cause(diagnosis, cause_name_in_matrix(CAUSE_LOSES_PRECISION));
    }
}

void describe_wrong_values(frusta_matrix_diagnosis *diagnosis, bounded_values expected,
                           bounded_values observed, const char *const *labels) {
    bool finite = true;
    for (int i = 0; i < observed.count; i++) {
        finite = finite && isfinite(observed.nominal[i]);
    }
    if (!diagnosis->fails_spec) {
        add_matrix_cause(diagnosis, CAUSE_LOSES_PRECISION,
                         "the formula is right to 1 part in 10^5 an operation, but loses more "
                         "than binary32 arithmetic does");
    } else if (!finite) {
        add_matrix_cause(diagnosis, CAUSE_NOT_FINITE,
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
            APPEND(diagnosis, "%s%s is %.*g, not %.*g", diagnosis->text[0] ? "; " : "", labels[i],
                   digits, seen, digits, wanted);
        }
    }
    if (count > MOST_LISTED) {
        APPEND(diagnosis, "; and %d more", count - MOST_LISTED);
    }
}

double round_to_digits(double value, int digits) {
    char buffer[32];
    snprintf(buffer, sizeof buffer, "%.*e", digits - 1, value);
    return strtod(buffer, NULL);
}
