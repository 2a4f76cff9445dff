/* Causes of wrong frustum planes. A plane is the same at any positive scale. */
#include "diagnose/matrix/bounded_values.h"
#include "diagnose/transform_mistakes.h"
#include "matrix/questions/planes.h"
#include "numeric/known.h"

#include <frusta/chain.h>

enum {
    ALL_PLANES = (1 << FRUSTA_PLANE_COUNT) - 1,
    MOST_MISTAKES = 3
};

/* Whether some s > 0 has |s seen - plane| <= radius + s blur in every entry. Each entry gives two
 * inequalities that are linear in s. */
static bool is_same_plane(const double plane[4], const double radius[4], const double seen[4],
                          const double blur[4]) {
    double least = DBL_MIN, greatest = INFINITY;
    for (int k = 0; k < 8; k++) {
        const int i = k / 2, side = k % 2 ? 1 : -1;
        const double slope = side * seen[i] - blur[i], limit = side * plane[i] + radius[i];
        if (slope > 0) {
            greatest = fmin(greatest, limit / slope);
        } else if (slope < 0) {
            least = fmax(least, limit / slope);
        } else if (!(limit >= 0)) {
            return false;
        }
    }
    return are_finite(seen, 4) && least <= greatest;
}

static bool matches(const frusta_planes *expected, int name, const frusta_planes *observed,
                    int slot) {
    return is_same_plane(expected->nominal[name], expected->radius[name], observed->nominal[slot],
                         observed->radius[slot]);
}

static uint32_t wrong_planes(const frusta_planes *expected, const frusta_planes *observed) {
    uint32_t wrong = 0;
    for (int name = 0; name < FRUSTA_PLANE_COUNT; name++) {
        wrong |= matches(expected, name, observed, name) ? 0 : 1U << name;
    }
    return wrong & ~observed->missing;
}

/* Mistakes, a bit each, in the order that they are tried and told. */
enum {
    FROM_COLUMNS = 1,
    OTHER_DEPTH = 2,
    OUTWARD = 4,
    OFFSET_SIGN = 8,
    NO_MODELVIEW = 16,
    WRONG_PRODUCT = 32,
    OTHER_ORDER = 64,
    EVERY_MISTAKE = 127
};

static frusta_planes mistaken_planes(const frusta_question_camera *camera, unsigned mistakes,
                                     const frusta_model *precision) {
    const rounding r = rounding_of(precision);
    const frusta_question_camera received = camera_as_received(camera, &r);
    const frusta_bounded_mat4 *projection = &received.projection, *modelview = &received.modelview;
    frusta_bounded_mat4 matrix = mistakes & NO_MODELVIEW ? *projection
                                 : mistakes & WRONG_PRODUCT
                                     ? frusta_bounded_product(modelview, projection, precision)
                                     : frusta_bounded_product(projection, modelview, precision);
    matrix = mistakes & FROM_COLUMNS ? bounded_transpose(&matrix) : matrix;
    plane_rules rules = plane_rules_of(camera);
    if (mistakes & OTHER_DEPTH) {
        rules.depth =
            rules.depth == FRUSTA_ZERO_TO_ONE ? FRUSTA_MINUS_ONE_TO_ONE : FRUSTA_ZERO_TO_ONE;
    }
    frusta_planes planes = planes_of_matrix(&matrix, rules, &r);
    for (int name = 0; name < FRUSTA_PLANE_COUNT; name++) {
        for (int i = 0; i < 4; i++) {
            const bool negated = !(mistakes & OUTWARD) != !(i == 3 && (mistakes & OFFSET_SIGN));
            planes.nominal[name][i] *= negated ? -1 : 1;
        }
    }
    return planes;
}

/* Finds a different expected plane for each that is given, and prefers its own. */
static bool find_order(const frusta_planes *expected, const frusta_planes *observed,
                       int order[FRUSTA_PLANE_COUNT]) {
    uint32_t taken = 0;
    for (int slot = 0; slot < FRUSTA_PLANE_COUNT; slot++) {
        order[slot] = -1;
        if (observed->missing >> slot & 1U) {
            continue;
        }
        for (int k = 0; k < FRUSTA_PLANE_COUNT && order[slot] < 0; k++) {
            const int name = (slot + k) % FRUSTA_PLANE_COUNT;
            order[slot] =
                !(taken >> name & 1U) && matches(expected, name, observed, slot) ? name : -1;
        }
        if (order[slot] < 0) {
            return false;
        }
        taken |= 1U << order[slot];
    }
    return true;
}

static void blame(const frusta_question_camera *camera, unsigned mistakes,
                  const int order[FRUSTA_PLANE_COUNT], frusta_matrix_diagnosis *diagnosis) {
    const struct {
        cause_id cause;
        const char *sentence;
    } sentences[] = {
        {CAUSE_TRANSPOSED, "the planes are taken from the matrix's columns, not from its rows"},
        {CAUSE_DEPTH_CONVENTION, camera->depth == FRUSTA_ZERO_TO_ONE
                                     ? "one plane is w + z, as for clip depths of -1..1, but they "
                                       "are 0..1, so it is z alone"
                                     : "one plane is z alone, as for clip depths of 0..1, but they "
                                       "are -1..1, so it is w + z"},
        {CAUSE_NORMALS_OUTWARD, "every plane is negated, so that inside and outside are exchanged"},
        {CAUSE_PLANE_OFFSET_SIGN,
         "the fourth number has the other sign: normal . point = d is taken for normal . point + d "
         "= 0, or the reverse"},
        {CAUSE_NO_EFFECT, "the view matrix is left out, so the planes are in eye space"},
        {CAUSE_PRODUCT_ORDER, "the modelview and the projection are multiplied in the wrong order"},
        {CAUSE_PLANE_ORDER, "the planes are in another order"},
    };
    for (size_t i = 0; i < sizeof sentences / sizeof *sentences; i++) {
        if (mistakes >> i & 1U) {
            add_matrix_cause(diagnosis, sentences[i].cause, sentences[i].sentence);
        }
    }
    const char *separator = ": ";
    for (int slot = 0; slot < FRUSTA_PLANE_COUNT && (mistakes & OTHER_ORDER); slot++) {
        if (order[slot] >= 0 && order[slot] != slot) {
            APPEND(diagnosis, "%s%s holds %s", separator,
                   frusta_plane_name_text((frusta_plane_name)slot),
                   frusta_plane_name_text((frusta_plane_name)order[slot]));
            separator = ", ";
        }
    }
}

/* Numbers with hardly a digit fit many planes, and so are no evidence for any. */
static bool is_sharp(const frusta_planes *planes, uint32_t among) {
    for (int name = 0; name < FRUSTA_PLANE_COUNT; name++) {
        if ((among >> name & 1U) &&
            10 * length3(planes->radius[name]) < length3(planes->nominal[name])) {
            return true;
        }
    }
    return false;
}

static bool find_cause(const frusta_question_camera *camera, const frusta_planes *observed,
                       const frusta_model *precision, frusta_matrix_diagnosis *diagnosis) {
    const int given = __builtin_popcount(ALL_PLANES & ~observed->missing);
    for (int count = 1;
         count <= MOST_MISTAKES && count <= given && is_sharp(observed, ~observed->missing);
         count++) {
        for (unsigned mistakes = 1; mistakes <= EVERY_MISTAKE; mistakes++) {
            if (__builtin_popcount(mistakes) != count) {
                continue;
            }
            const frusta_planes planes = mistaken_planes(camera, mistakes, precision);
            int order[FRUSTA_PLANE_COUNT] = {0};
            const bool fits = mistakes & OTHER_ORDER ? find_order(&planes, observed, order)
                                                     : !wrong_planes(&planes, observed);
            if (fits && is_sharp(&planes, ~observed->missing)) {
                blame(camera, mistakes, order, diagnosis);
                return true;
            }
        }
    }
    return false;
}

static void describe_planes(const frusta_planes *expected, const frusta_planes *observed,
                            frusta_matrix_diagnosis *diagnosis) {
    for (int name = 0; name < FRUSTA_PLANE_COUNT; name++) {
        const double *seen = observed->nominal[name];
        if (!(diagnosis->wrong >> name & 1U)) {
            continue;
        }
        const bool negated = is_same_plane(expected->nominal[name], expected->radius[name],
                                           (double[]){-seen[0], -seen[1], -seen[2], -seen[3]},
                                           observed->radius[name]);
        APPEND(diagnosis, "%sthe %s plane %s", diagnosis->text[0] ? "; " : "",
               frusta_plane_name_text((frusta_plane_name)name),
               !are_finite(seen, 4) ? "holds NaN or infinity, as when a zero normal is normalised"
               : negated            ? "is negated"
                                    : "is wrong");
        if (!are_finite(seen, 4)) {
            diagnosis->cause = cause_name_in_matrix(CAUSE_NOT_FINITE);
        }
    }
}

/* A plane that may be zero in every entry fits anything. */
static uint32_t undecided_planes(const frusta_planes *planes) {
    uint32_t undecided = 0;
    for (int name = 0; name < FRUSTA_PLANE_COUNT; name++) {
        bool may_vanish = true;
        for (int i = 0; i < 4; i++) {
            may_vanish = may_vanish && fabs(planes->nominal[name][i]) <= planes->radius[name][i];
        }
        undecided |= may_vanish || !are_finite(planes->radius[name], 4) ? 1U << name : 0;
    }
    return undecided;
}

frusta_status frusta_diagnose_planes(const frusta_question_camera *camera,
                                     const frusta_planes *observed, const frusta_model *precision,
                                     frusta_matrix_diagnosis *diagnosis) {
    if (!camera_is_valid(camera, precision) || SETS_RESERVED(observed) ||
        observed->missing >= ALL_PLANES) {
        return FRUSTA_ERROR_INVALID;
    }
    const frusta_planes expected = mistaken_planes(camera, 0, precision);
    *diagnosis = (frusta_matrix_diagnosis){
        .wrong = wrong_planes(&expected, observed),
        .undecided =
            (undecided_planes(&expected) | undecided_planes(observed)) & ~observed->missing,
        .value = NAN};
    diagnosis->undecided &= ~diagnosis->wrong;
    if (diagnosis->wrong) {
        const frusta_model spec = spec_precision(precision);
        const frusta_planes loose = mistaken_planes(camera, 0, &spec);
        diagnosis->fails_spec = wrong_planes(&loose, observed) != 0;
        if (!find_cause(camera, observed, precision, diagnosis)) {
            describe_planes(&expected, observed, diagnosis);
        }
    }
    return FRUSTA_OK;
}
