/* What an implementation answers, once it has made the mistakes of its query. */
#include "diagnose/matrix/point_mistakes.h"
#include "diagnose/transform_mistakes.h"
#include "matrix/questions/question_camera.h"

#include <string.h>

static frusta_status ask(const point_query *query, const frusta_question *question,
                         const frusta_model *precision, frusta_answer *answer) {
    if (!query->as_glu) {
        return frusta_ask(question, precision, answer);
    }
    const frusta_project_desc desc = camera_project_desc(&question->camera);
    frusta_bounded_point point = {0};
    const frusta_status status =
        (question->kind == FRUSTA_ASK_PROJECT ? frusta_project : frusta_unproject)(
            &desc, question->given, precision, &point);
    *answer = (frusta_answer){.count = 3};
    memcpy(answer->nominal, point.nominal, sizeof point.nominal);
    memcpy(answer->radius, point.radius, sizeof point.radius);
    return status;
}

static estimate first_of(const frusta_answer *answer) {
    return (estimate){answer->nominal[0], answer->radius[0]};
}

static void set_first(frusta_answer *answer, estimate value) {
    answer->count = 1;
    answer->nominal[0] = value.value;
    answer->radius[0] = value.error;
}

/* The distances of depths 0 and 1, which a formula has as parameters. */
static bool find_ends(const frusta_question *question, const frusta_model *precision,
                      estimate ends[2]) {
    const rounding r = rounding_of(precision);
    for (int i = 0; i < 2; i++) {
        const frusta_question end = {.kind = FRUSTA_ASK_DISTANCE,
                                     .camera = question->camera,
                                     .given = {question->given[0], question->given[1], i}};
        frusta_answer answer;
        if (frusta_ask(&end, precision, &answer) != FRUSTA_OK || isinf(answer.nominal[0])) {
            return false;
        }
        ends[i] = estimate_rounded(&r, answer.nominal[0], 0, r.unit);
    }
    return true;
}

/* Depth is linear in the distance, or in its reciprocal. */
static estimate on_curve(const rounding *r, depth_curve curve, estimate distance) {
    return curve == CURVE_LINEAR ? distance : estimate_div(r, estimate_exactly(1), distance);
}

static estimate share_between(const rounding *r, estimate value, estimate from, estimate to) {
    return estimate_div(r, estimate_sub(r, value, from), estimate_sub(r, to, from));
}

static frusta_status ask_on_other_curve(const point_query *query, frusta_question question,
                                        const frusta_model *precision, frusta_answer *answer) {
    const rounding rules = rounding_of(precision), *r = &rules;
    estimate ends[2];
    if (!find_ends(&question, precision, ends)) {
        return FRUSTA_ERROR_SINGULAR;
    }
    const estimate from = on_curve(r, query->curve, ends[0]);
    const estimate to = on_curve(r, query->curve, ends[1]);
    const estimate given =
        estimate_rounded(r, question.given[2], question.given_radius[2], r->unit);
    *answer = (frusta_answer){0};
    if (question.kind == FRUSTA_ASK_DEPTH) {
        set_first(answer, share_between(r, on_curve(r, query->curve, given), from, to));
        return FRUSTA_OK;
    }
    const estimate distance = on_curve(
        r, query->curve, estimate_add(r, from, estimate_mul(r, given, estimate_sub(r, to, from))));
    if (question.kind == FRUSTA_ASK_DISTANCE) {
        set_first(answer, distance);
        return FRUSTA_OK;
    }
    question.kind = FRUSTA_ASK_POINT_AT;
    question.along_ray = false;
    question.given[2] = distance.value;
    question.given_radius[2] = distance.error;
    return frusta_ask(&question, precision, answer);
}

static bool change_form(const point_query *query, const frusta_model *precision,
                        frusta_answer *answer) {
    const rounding r = rounding_of(precision);
    estimate ends[2];
    if (query->form == DISTANCE_NEGATED) {
        for (size_t i = 0; i < answer->count && i < 3; i++) {
            answer->nominal[i] = -answer->nominal[i];
        }
        return true;
    }
    if (!find_ends(&query->question, precision, ends)) {
        return false;
    }
    const int far = ends[1].value > ends[0].value;
    const estimate start = query->form == DISTANCE_OVER_FAR ? estimate_exactly(0) : ends[!far];
    set_first(answer, share_between(&r, first_of(answer), start, ends[far]));
    return true;
}

/* Without the divide, an unprojected point is the true one over its own clip w. */
static void scale_by_clip_w(const frusta_question_camera *camera, frusta_answer *point) {
    const frusta_mat4 both =
        frusta_mat4_product(&camera->projection.nominal, &camera->modelview.nominal);
    double w = both.m[entry_at(3, 3)], w_radius = 0;
    for (int i = 0; i < 3; i++) {
        w += both.m[entry_at(3, i)] * point->nominal[i];
        w_radius += fabs(both.m[entry_at(3, i)]) * point->radius[i];
    }
    for (int i = 0; i < 3; i++) {
        point->nominal[i] /= w;
        point->radius[i] = (point->radius[i] + fabs(point->nominal[i]) * w_radius) / fabs(w);
        point->along[i] = 0;
    }
}

/* The z row at the point of that distance, with no divide. */
static frusta_status ask_undivided_depth(const frusta_question *question,
                                         const frusta_model *precision, frusta_answer *answer) {
    const rounding r = rounding_of(precision);
    const frusta_status status = frusta_ask(question, precision, answer);
    const double *m = question->camera.projection.nominal.m;
    const double w_per_distance =
        length3((double[]){m[entry_at(3, 0)], m[entry_at(3, 1)], m[entry_at(3, 2)]});
    if (status == FRUSTA_OK) {
        const estimate w = estimate_of(&r, w_per_distance * question->given[2]);
        const estimate middle =
            estimate_exactly(question->camera.depth == FRUSTA_ZERO_TO_ONE ? 0 : 0.5);
        const estimate scaled = estimate_mul(&r, estimate_sub(&r, first_of(answer), middle), w);
        set_first(answer, estimate_add(&r, scaled, middle));
    }
    return status;
}

static frusta_status ask_point_for_direction(frusta_question question,
                                             const frusta_model *precision, frusta_answer *answer) {
    frusta_answer point;
    frusta_status status = frusta_ask(&question, precision, answer);
    question.kind = FRUSTA_ASK_UNPROJECT;
    status = status == FRUSTA_OK ? frusta_ask(&question, precision, &point) : status;
    for (int i = 0; i < 3 && status == FRUSTA_OK; i++) {
        const double length = length3(point.nominal);
        answer->nominal[i] = point.nominal[i] / length;
        answer->radius[i] = 2 * length3(point.radius) / length;
    }
    return status;
}

static void put_distance_third(const frusta_question *question, const frusta_model *precision,
                               frusta_answer *answer) {
    const rounding r = rounding_of(precision);
    const frusta_question_camera camera = camera_as_received(&question->camera, &r);
    double plane[4];
    camera_eye_plane(&camera, plane);
    estimate point[4], eye[4], normal[4];
    for (int i = 0; i < 4; i++) {
        point[i] = estimate_of(&r, i < 3 ? question->given[i] : 1);
        normal[i] = estimate_of(&r, plane[i]);
    }
    for (int row = 0; row < 4; row++) {
        estimate entries[4];
        for (int column = 0; column < 4; column++) {
            entries[column] = entry_estimate(&camera.modelview, row, column);
        }
        eye[row] = estimate_dot(&r, entries, point, 4);
    }
    const estimate distance = estimate_dot(&r, normal, eye, 4);
    answer->nominal[2] = distance.value;
    answer->radius[2] = distance.error;
}

static void make_w_one(frusta_bounded_mat4 *projection) {
    for (int column = 0; column < 4; column++) {
        set_entry(projection, 3, column, estimate_exactly(column == 3));
    }
}

frusta_status answer_query(const point_query *query, const frusta_model *precision,
                           frusta_answer *answer) {
    frusta_question question = query->question;
    const frusta_question_kind kind = question.kind;
    const bool gives_distance = kind == FRUSTA_ASK_POINT_AT || kind == FRUSTA_ASK_DEPTH;
    if (gives_distance && query->form == DISTANCE_NEGATED) {
        question.given[2] = -question.given[2];
    }
    if (query->divides_by_size) {
        if (ask(query, &question, precision, answer) != FRUSTA_OK || !answer->behind) {
            return FRUSTA_ERROR_SINGULAR;
        }
        negate_row(&question.camera.projection, 3);
    }
    if (query->skips_divide && kind == FRUSTA_ASK_PROJECT) {
        make_w_one(&question.camera.projection);
    }
    const frusta_status status =
        query->curve != CURVE_OF_MATRIX ? ask_on_other_curve(query, question, precision, answer)
        : query->points_from_origin     ? ask_point_for_direction(question, precision, answer)
        : query->skips_divide && kind == FRUSTA_ASK_DEPTH
            ? ask_undivided_depth(&question, precision, answer)
            : ask(query, &question, precision, answer);
    if (status != FRUSTA_OK) {
        return status;
    }
    if (query->distance_for_depth) {
        put_distance_third(&query->question, precision, answer);
    }
    if (query->skips_divide && kind == FRUSTA_ASK_UNPROJECT) {
        scale_by_clip_w(&question.camera, answer);
    }
    return gives_distance || query->form == DISTANCE_ITSELF || change_form(query, precision, answer)
               ? FRUSTA_OK
               : FRUSTA_ERROR_SINGULAR;
}
