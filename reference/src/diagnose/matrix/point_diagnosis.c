/* Causes of a wrong point, ray, depth or distance: one mistake, or any two together. */
#include "diagnose/matrix/answer_fit.h"
#include "diagnose/matrix/bounded_values.h"
#include "diagnose/matrix/point_mistakes.h"
#include "matrix/questions/question_camera.h"
#include "numeric/known.h"

#include <string.h>

/* A mistake is named only if an accident would come as near to it less often than this. There are
 * about fifteen mistakes to try, and 100 pairs. To doubt an answer that is within bounds takes
 * more.
 */
#define CHANCE_FOR_ONE 0.01
#define CHANCE_FOR_TWO 1e-4
#define CHANCE_WITHIN_BOUNDS 1e-5

typedef struct inquiry {
    point_query query;
    frusta_answer observed;
    const frusta_model *precision;
    answer_fit truth;
} inquiry;

static const char *make_mistake(const point_mistake *mistake, point_query *query) {
    return mistake->kinds >> query->question.kind & 1U ? mistake->make(query) : NULL;
}

static bool predicts(const inquiry *in, const point_query *mistaken, double greatest_chance) {
    frusta_answer answer;
    if (answer_query(mistaken, in->precision, &answer) != FRUSTA_OK) {
        return false;
    }
    const answer_fit fit = fit_answer(mistaken->question.kind, &answer, &in->observed);
    return !fit.wrong && !fit.undecided && chance_of_fit(&fit, &in->truth) <= greatest_chance;
}

/* The other clip depth is the other formula for depth, seen from the buffer's end. */
static bool are_one_mistake(cause_id a, cause_id b) {
    return causes_are_related(a, b) || (a == CAUSE_DEPTH_CONVENTION && b == CAUSE_DEPTH_FORMULA);
}

/* If an unrelated mistake gives the same, both are listed and neither is the cause. */
static bool find_one_mistake(const inquiry *in, double greatest_chance,
                             frusta_matrix_diagnosis *diagnosis) {
    const point_mistake *found = NULL;
    for (const point_mistake *each = point_mistakes; each < point_mistakes + point_mistake_count;
         each++) {
        point_query mistaken = in->query;
        const char *sentence = make_mistake(each, &mistaken);
        if (!sentence || (found && are_one_mistake(found->cause, each->cause)) ||
            !predicts(in, &mistaken, greatest_chance)) {
            continue;
        }
        if (found) {
            APPEND(diagnosis, "; or else, which gives the same, %s", sentence);
            add_consistent_cause(diagnosis, cause_name_in_matrix(found->cause));
            add_consistent_cause(diagnosis, cause_name_in_matrix(each->cause));
            diagnosis->cause = NULL;
        } else {
            add_matrix_cause(diagnosis, each->cause, sentence);
            found = each;
        }
    }
    return found != NULL;
}

static bool find_two_mistakes(const inquiry *in, frusta_matrix_diagnosis *diagnosis) {
    const point_mistake *const end = point_mistakes + point_mistake_count;
    for (const point_mistake *first = point_mistakes; first < end; first++) {
        point_query once = in->query;
        const char *first_sentence = make_mistake(first, &once);
        for (const point_mistake *second = first + 1; first_sentence && second < end; second++) {
            point_query twice = once;
            const char *sentence =
                first->cause == second->cause ? NULL : make_mistake(second, &twice);
            if (sentence && predicts(in, &twice, CHANCE_FOR_TWO)) {
                add_matrix_cause(diagnosis, first->cause, first_sentence);
                add_matrix_cause(diagnosis, second->cause, sentence);
                return true;
            }
        }
    }
    return false;
}

/* The wider bounds of `spec` may admit nearly anything, so the miss must be small as well. */
static bool only_loses_precision(const inquiry *in, const answer_fit *loosely) {
    bool small = !loosely->wrong && !loosely->undecided;
    for (int i = 0; i < in->truth.count; i++) {
        const fit_term *term = &in->truth.terms[i];
        small = small && term->miss <= term->allowed + 10 * ACCURACY_PROMISED * term->size;
    }
    return small;
}

static void describe(const inquiry *in, const frusta_answer *expected, bool loses_precision,
                     frusta_matrix_diagnosis *diagnosis) {
    static const char *const labels[][FRUSTA_MAX_ANSWER] = {
        [FRUSTA_ASK_PROJECT] = {"window x", "window y", "window depth"},
        [FRUSTA_ASK_UNPROJECT] = {"object x", "object y", "object z"},
        [FRUSTA_ASK_POINT_AT] = {"object x", "object y", "object z"},
        [FRUSTA_ASK_RAY] = {"direction x", "direction y", "direction z", "origin x", "origin y",
                            "origin z"},
        [FRUSTA_ASK_DISTANCE] = {"the distance"},
        [FRUSTA_ASK_DEPTH] = {"the depth"}};
    const int count = (int)in->observed.count;
    const bool fails_spec = diagnosis->fails_spec;
    diagnosis->fails_spec = !loses_precision; /* which is what decides the cause there */
    describe_wrong_values(diagnosis, (bounded_values){expected->nominal, expected->radius, count},
                          (bounded_values){in->observed.nominal, in->observed.radius, count},
                          labels[in->query.question.kind]);
    diagnosis->fails_spec = fails_spec;
}

static void explain_failure(const inquiry *in, const frusta_answer *expected,
                            frusta_matrix_diagnosis *diagnosis) {
    const frusta_model spec = spec_precision(in->precision);
    frusta_answer loose;
    const answer_fit loosely = answer_query(&in->query, &spec, &loose) == FRUSTA_OK
                                   ? fit_answer(in->query.question.kind, &loose, &in->observed)
                                   : in->truth;
    diagnosis->fails_spec = loosely.wrong;
    if (!find_one_mistake(in, CHANCE_FOR_ONE, diagnosis) && !find_two_mistakes(in, diagnosis)) {
        describe(in, expected, only_loses_precision(in, &loosely), diagnosis);
    }
}

static void doubt_pass(const inquiry *in, frusta_matrix_diagnosis *diagnosis) {
    frusta_matrix_diagnosis suspected = {0};
    if (find_one_mistake(in, CHANCE_WITHIN_BOUNDS, &suspected)) {
        diagnosis->undecided = (1U << in->observed.count) - 1;
        APPEND(diagnosis,
               "binary32 could err by as much, but the answer is just what one gets if %s",
               suspected.text);
    }
}

static frusta_status diagnose(const point_query *query, const frusta_answer *observed,
                              const frusta_model *precision, frusta_matrix_diagnosis *diagnosis) {
    const frusta_question_kind kind = query->question.kind;
    frusta_answer expected;
    const frusta_status status = answer_query(query, precision, &expected);
    if (status != FRUSTA_OK) {
        return status;
    }
    const size_t fewest = kind == FRUSTA_ASK_PROJECT ? 2 : kind == FRUSTA_ASK_RAY ? 3 : 0;
    if (observed->count == 0 || (observed->count != expected.count && observed->count != fewest)) {
        return FRUSTA_ERROR_INVALID;
    }
    inquiry in = {.query = *query,
                  .observed = kind == FRUSTA_ASK_RAY ? with_unit_direction(observed) : *observed,
                  .precision = precision};
    in.truth = fit_answer(kind, &expected, &in.observed);
    *diagnosis = (frusta_matrix_diagnosis){
        .wrong = in.truth.wrong, .undecided = in.truth.undecided, .value = NAN};
    if (diagnosis->wrong) {
        explain_failure(&in, &expected, diagnosis);
    } else if (kind == FRUSTA_ASK_PROJECT && expected.behind && !diagnosis->undecided) {
        diagnosis->wrong = (1U << observed->count) - 1;
        diagnosis->fails_spec = true;
        add_matrix_cause(diagnosis, CAUSE_BEHIND_CAMERA,
                         "the point is behind the camera, so it has no pixel: this is the mirror "
                         "image that dividing by its negative w gives. Test w > 0 first");
    } else if (!query->as_glu) {
        doubt_pass(&in, diagnosis);
    }
    return FRUSTA_OK;
}

frusta_status frusta_diagnose_answer(const frusta_question *question, const frusta_answer *observed,
                                     const frusta_model *precision,
                                     frusta_matrix_diagnosis *diagnosis) {
    return SETS_RESERVED(observed)
               ? FRUSTA_ERROR_INVALID
               : diagnose(&(point_query){.question = *question}, observed, precision, diagnosis);
}

static frusta_status diagnose_as_glu(frusta_question_kind kind, const frusta_project_desc *desc,
                                     const double given[3], const frusta_bounded_point *point,
                                     const frusta_model *precision,
                                     frusta_matrix_diagnosis *diagnosis) {
    point_query query = {.question = {.kind = kind,
                                      .camera = {.modelview = desc->modelview,
                                                 .projection = desc->projection,
                                                 .depth = desc->depth}},
                         .as_glu = true};
    frusta_answer observed = {.count = 3};
    memcpy(query.question.camera.viewport, desc->viewport, sizeof desc->viewport);
    memcpy(query.question.given, given, sizeof query.question.given);
    memcpy(observed.nominal, point->nominal, sizeof point->nominal);
    memcpy(observed.radius, point->radius, sizeof point->radius);
    return SETS_RESERVED(desc) ? FRUSTA_ERROR_INVALID
                               : diagnose(&query, &observed, precision, diagnosis);
}

frusta_status frusta_diagnose_project(const frusta_project_desc *desc, const double object[3],
                                      const frusta_bounded_point *observed,
                                      const frusta_model *precision,
                                      frusta_matrix_diagnosis *diagnosis) {
    return diagnose_as_glu(FRUSTA_ASK_PROJECT, desc, object, observed, precision, diagnosis);
}

frusta_status frusta_diagnose_unproject(const frusta_project_desc *desc, const double window[3],
                                        const frusta_bounded_point *observed,
                                        const frusta_model *precision,
                                        frusta_matrix_diagnosis *diagnosis) {
    return diagnose_as_glu(FRUSTA_ASK_UNPROJECT, desc, window, observed, precision, diagnosis);
}
