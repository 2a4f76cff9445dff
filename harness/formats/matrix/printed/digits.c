#include "formats/matrix/printed/digits.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>

static double half_of_place(int place) {
    return 0.5 * pow(10, place);
}

enum {
    USUAL_DIGITS = 6 /* of %g and of C++ streams */
};

/* How a printer rounds: to so many significant digits, but to no finer a place than this. */
typedef struct print_style {
    int digits, place;
    bool fixed; /* it shows every decimal down to that place, even zeros */
} print_style;

/* A printer with a fixed number of decimals shows them all. One that drops trailing zeros writes
 * 1 for 1.00000, so the longest numbers tell how many digits, or decimals, the short ones had. */
static print_style style_of(const matrix_search *s, const matrix_candidate *c, bool whole) {
    bool pads = false; /* MATLAB writes 0.5000, and yet 0 */
    for (int i = 0; i < entry_count(c); i++) {
        const printed_number *n = number_of(s, c, i);
        pads = pads || (n->place <= -3 && !n->has_exponent && s->plain[n->end - 1] == '0');
    }
    print_style style = {.place = INT_MAX};
    int fraction_digits = 0, coarsest = INT_MIN, plain = 0;
    for (int i = 0; i < entry_count(c); i++) {
        const printed_number *n = number_of(s, c, i);
        if (n->exact || (pads && n->value == 0 && !n->has_point)) {
            continue;
        }
        if (n->value == 0 && n->place <= -3 && !n->has_exponent) {
            return (print_style){USUAL_DIGITS, n->place, true}; /* only padding writes 0.000 */
        }
        style.digits = n->digits > style.digits ? n->digits : style.digits;
        style.place = n->place < style.place ? n->place : style.place;
        fraction_digits = n->has_point && n->digits > fraction_digits ? n->digits : fraction_digits;
        coarsest = n->place > coarsest ? n->place : coarsest;
        plain += !n->has_exponent;
    }
    /* One that drops only zeros may still write 1 as 1.0. */
    style.fixed = plain > 0 && style.place == coarsest && coarsest < (whole ? -1 : 0);
    if (!style.fixed && plain > 0 && (whole || fraction_digits < 2 || style.place >= 0)) {
        /* Numbers like 2 and 0.5 tell nothing about the printer. */
        style.digits = style.digits > USUAL_DIGITS ? style.digits : USUAL_DIGITS;
        style.place = style.place < -USUAL_DIGITS ? style.place : -USUAL_DIGITS;
    }
    return style;
}

static double radius_of(const printed_number *n, print_style style) {
    if (n->exact || !isfinite(n->value) || (n->value == 0 && n->has_exponent)) {
        return 0;
    }
    if (n->value == 0 || (style.fixed && n->place == style.place)) {
        return half_of_place(style.place);
    }
    /* Among fixed decimals, cglm prints a few numbers with %g. */
    const int digits = n->digits > style.digits ? n->digits : style.digits;
    const int place = n->place + n->digits - digits;
    /* It may also be the shortest decimal that names a binary32. */
    const double to_binary32 = fabs(n->value) <= FLT_MAX ? fabs((float)n->value - n->value) : 0;
    return fmax(half_of_place(place > style.place ? place : style.place),
                fmin(to_binary32, half_of_place(n->place)));
}

void infer_radii(const matrix_search *s, const matrix_candidate *c, bool drops_only_zeros,
                 double radius[16], char name[48]) {
    const print_style style = style_of(s, c, drops_only_zeros);
    const int count = style.fixed ? -style.place : style.digits;
    if (style.place != INT_MAX) {
        snprintf(name, 48, "%d %s%s", count, style.fixed ? "decimal" : "significant digit",
                 count == 1 ? "" : "s");
    }
    for (int i = 0; i < entry_count(c); i++) {
        radius[i] = radius_of(number_of(s, c, i), style);
    }
}
