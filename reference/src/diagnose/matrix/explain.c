/* A matrix is decomposed as each known form in turn, and built again. A form fits if that gives the
 * matrix back. Moving each entry to the ends of its range shows how uncertain the parameters are.
 */
#include "diagnose/matrix/bounded_values.h"
#include "diagnose/transform_mistakes.h"
#include "matrix/decompose.h"
#include "matrix/entries.h"

#include <frusta/chain.h>
#include <frusta/explain.h>

#include <string.h>

/* The simplest come first. A form is passed over once one of a lower rank fits. */
static const struct {
    int rank;
    matrix_form form;
} FORMS[] = {
    {0, {1, {FRUSTA_IDENTITY}, false}},
    {1, {1, {FRUSTA_TRANSLATE}, false}},
    {2, {1, {FRUSTA_ROTATE}, false}},
    {3, {1, {FRUSTA_PERSPECTIVE}, false}},
    {4, {1, {FRUSTA_FRUSTUM}, false}},
    {5, {1, {FRUSTA_LOOK_AT}, true}},
    {5, {1, {FRUSTA_LOOK_AT}, false}},
    {5, {2, {FRUSTA_TRANSLATE, FRUSTA_ROTATE}, false}},
    {6, {1, {FRUSTA_SCALE}, false}},
    {6, {2, {FRUSTA_TRANSLATE, FRUSTA_SCALE}, false}},
    {6, {1, {FRUSTA_ORTHO}, false}},
    {7, {2, {FRUSTA_ROTATE, FRUSTA_SCALE}, false}},
    {8, {3, {FRUSTA_TRANSLATE, FRUSTA_ROTATE, FRUSTA_SCALE}, false}},
    {9, {2, {FRUSTA_PERSPECTIVE, FRUSTA_LOOK_AT}, true}},
    {10, {2, {FRUSTA_PERSPECTIVE, FRUSTA_LOOK_AT}, false}},
    {11, {2, {FRUSTA_FRUSTUM, FRUSTA_LOOK_AT}, false}},
};

/* The parameters of a list of steps, by number. In a transform they run from xyz to aspect. */
enum {
    PER_STEP =
        (offsetof(frusta_transform, center) - offsetof(frusta_transform, xyz)) / sizeof(double)
};

static double *parameter(frusta_transform *steps, size_t number) {
    char *step = (char *)&steps[number / PER_STEP];
    return (double *)(step + offsetof(frusta_transform, xyz) + number % PER_STEP * sizeof(double));
}

typedef struct attempt {
    const frusta_bounded_mat4 *observed;
    const frusta_model *precision;
    const matrix_form *form;
    frusta_convention supposed;
    double
        refitted[16]; /* how far the rebuilt matrix can move, for the noise in the observed one */
} attempt;

static bool rebuild(const attempt *a, const frusta_transform *steps, frusta_bounded_mat4 *matrix) {
    const frusta_transforms list = {steps, a->form->count};
    return frusta_chain_bounds(&list, 1, a->precision, matrix) == FRUSTA_OK;
}

/* `closely` is the test that a check of the matrix against these steps would apply. */
static bool fits(const attempt *a, const frusta_transform *steps, bool closely) {
    frusta_bounded_mat4 matrix;
    if (!rebuild(a, steps, &matrix)) {
        return false;
    }
    for (int i = 0; i < 16 && !closely; i++) {
        matrix.radius[i] += a->refitted[i];
    }
    return bounds_explain(values_of_matrix(&matrix), values_of_matrix(a->observed));
}

/* A rotation has several spellings. Takes the one nearest to `base`. */
static void align_rotation(const frusta_transform *base, frusta_transform *t) {
    const double *u = base->axis, *v = t->axis;
    const double sign = u[0] * v[0] + u[1] * v[1] + u[2] * v[2] < 0 ? -1 : 1;
    for (int i = 0; i < 3; i++) {
        t->axis[i] *= sign;
    }
    t->degrees = base->degrees + remainder(sign * t->degrees - base->degrees, 360);
}

/* Adds what moving one entry by `change` does to the parameters and to the rebuilt matrix. */
static void add_sensitivity(attempt *a, frusta_reading *reading, const frusta_mat4 *rebuilt,
                            int entry, double change, double moved[16]) {
    frusta_mat4 matrix = a->observed->nominal;
    matrix.m[entry] += change;
    frusta_transform steps[FRUSTA_MAX_READING_STEPS];
    decompose(&matrix, a->form, a->supposed, steps);
    for (size_t i = 0; i < reading->count; i++) {
        align_rotation(&reading->steps[i], &steps[i]);
    }
    for (size_t i = 0; i < reading->count * PER_STEP; i++) {
        const double base = *parameter(reading->steps, i), value = *parameter(steps, i);
        double *end = parameter(value < base ? reading->least : reading->greatest, i);
        if (isinf(base)) {
            *end = value < base ? fmin(*end, value) : *end;
        } else if (!isnan(value)) {
            *end += value - base;
        }
    }
    frusta_bounded_mat4 other;
    if (rebuild(a, steps, &other)) {
        for (int i = 0; i < 16; i++) {
            moved[i] = fmax(moved[i], fabs(other.nominal.m[i] - rebuilt->m[i]));
        }
    }
}

/* The shortest decimal in a range that holds `value`, and its number of digits. */
static double shortest_within(double value, double least, double greatest, int *digits) {
    *digits = 0;
    if (isinf(greatest) || (least <= 0 && greatest >= 0)) {
        return isinf(greatest) ? greatest : 0;
    }
    while (++*digits < DBL_DECIMAL_DIG) {
        const double rounded = round_to_digits(value, *digits);
        if (rounded >= least && rounded <= greatest) {
            return rounded;
        }
    }
    return value;
}

/* Rounds the parameters, and returns how many digits they still need. */
static int simplify(const attempt *a, frusta_reading *reading) {
    frusta_transform shortest[FRUSTA_MAX_READING_STEPS];
    memcpy(shortest, reading->steps, sizeof shortest);
    int total = 0;
    for (size_t i = 0; i < reading->count * PER_STEP; i++) {
        int digits = 0;
        *parameter(shortest, i) =
            shortest_within(*parameter(shortest, i), *parameter(reading->least, i),
                            *parameter(reading->greatest, i), &digits);
        total += digits;
    }
    if (fits(a, shortest, true)) {
        memcpy(reading->steps, shortest, sizeof shortest);
        return total;
    }
    /* Each fits its range, but not all of them together: round one at a time. */
    const bool closely = fits(a, reading->steps, true);
    for (size_t i = 0; i < reading->count * PER_STEP; i++) {
        double *value = parameter(reading->steps, i);
        const double fitted = *value;
        *value = *parameter(shortest, i);
        for (int digits = 1; *value != fitted && !fits(a, reading->steps, closely); digits++) {
            *value = round_to_digits(fitted, digits);
        }
    }
    return total;
}

/* Near beyond far is the same matrix as reversed depth, which is listed in its place. */
static bool is_usual(const frusta_transform *t) {
    return !kind_is_projection(t->kind) || (t->z_near < t->z_far && t->z_far > 0);
}

static bool try_form(attempt *a, frusta_reading *reading, int *complexity) {
    *reading = (frusta_reading){.count = a->form->count};
    decompose(&a->observed->nominal, a->form, a->supposed, reading->steps);
    frusta_bounded_mat4 rebuilt;
    if (!is_usual(&reading->steps[0]) || !rebuild(a, reading->steps, &rebuilt)) {
        return false;
    }
    memcpy(reading->least, reading->steps, sizeof reading->steps);
    memcpy(reading->greatest, reading->steps, sizeof reading->steps);
    for (int entry = 0; entry < 16; entry++) {
        const double noise = a->observed->radius[entry] + rebuilt.radius[entry];
        double moved[16] = {0};
        for (int side = -1; side <= 1 && noise > 0; side += 2) {
            add_sensitivity(a, reading, &rebuilt.nominal, entry, side * noise, moved);
        }
        for (int i = 0; i < 16; i++) {
            a->refitted[i] += moved[i];
        }
    }
    if (!fits(a, reading->steps, false)) {
        return false;
    }
    const frusta_convention c = a->supposed;
    *complexity =
        simplify(a, reading) + (int)reading->count + (int)c.hand + (int)c.depth + c.reversed;
    return true;
}

typedef struct shortlist {
    frusta_reading readings[FRUSTA_MAX_READINGS];
    int complexities[FRUSTA_MAX_READINGS];
    size_t count;
} shortlist;

static void add_in_order(shortlist *list, const frusta_reading *reading, int complexity) {
    size_t at = list->count++;
    for (; at > 0 && list->complexities[at - 1] > complexity; at--) {
        list->readings[at] = list->readings[at - 1];
        list->complexities[at] = list->complexities[at - 1];
    }
    list->readings[at] = *reading;
    list->complexities[at] = complexity;
}

static void list_readings(const frusta_bounded_mat4 *observed, const frusta_model *precision,
                          shortlist *list) {
    size_t fitted = 0; /* the last form that did */
    for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++) {
        const matrix_form *form = &FORMS[i].form;
        if (list->count > 0 && FORMS[i].rank > FORMS[fitted].rank) {
            return;
        }
        /* A form that ends as the one before it does only adds freedom, which was not needed. */
        const matrix_form *before = &FORMS[fitted].form;
        if (list->count > 0 && form->kinds[form->count - 1] == before->kinds[before->count - 1]) {
            continue;
        }
        const unsigned conventions = form->kinds[0] == FRUSTA_ORTHO       ? 8
                                     : kind_is_projection(form->kinds[0]) ? 4
                                                                          : 1;
        for (unsigned c = 0; c < conventions && list->count < FRUSTA_MAX_READINGS; c++) {
            attempt a = {.observed = observed, .precision = precision, .form = form};
            a.supposed =
                (frusta_convention){.depth = c & 1U, .reversed = c >> 1 & 1U, .hand = c >> 2};
            frusta_reading reading;
            int complexity = 0;
            if (try_form(&a, &reading, &complexity)) {
                add_in_order(list, &reading, complexity);
                fitted = i;
            }
        }
    }
}

size_t frusta_explain_matrix(const frusta_bounded_mat4 *observed, const frusta_model *precision,
                             frusta_reading *readings, size_t capacity) {
    if (frusta_model_problem(precision)) {
        return 0;
    }
    shortlist list = {0};
    list_readings(observed, precision, &list);
    const bool transposed = list.count == 0;
    if (transposed) {
        const frusta_bounded_mat4 other = bounded_transpose(observed);
        list_readings(&other, precision, &list);
    }
    const size_t count = list.count < capacity ? list.count : capacity;
    for (size_t i = 0; i < count; i++) {
        readings[i] = list.readings[i];
        readings[i].transposed = transposed;
    }
    return count;
}
