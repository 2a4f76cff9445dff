/* Wrong answers, made by geometry, on random cameras. FRUSTA_TRIALS=N runs N times as many, and
 * prints what became of each mistake. */
#include "support/questions.h"

#include <stdio.h>

static long trials(void) {
    const char *given = getenv("FRUSTA_TRIALS");
    return given ? strtol(given, NULL, 10) : 1;
}

/* As printf("%g") leaves them, or with every digit of a binary32. */
static frusta_answer printed(const long double *values, size_t count, bool six_digits) {
    frusta_answer answer = {.count = count};
    for (size_t i = 0; i < count; i++) {
        const double unit = pow(10, floor(log10(fabs((double)values[i]) + 1e-30)) - 5);
        answer.nominal[i] = six_digits ? unit * round((double)values[i] / unit) : (float)values[i];
        answer.radius[i] = six_digits ? unit / 2 : 0;
    }
    return answer;
}

static frusta_matrix_diagnosis judged(const frusta_question *question,
                                      const frusta_answer *answer) {
    frusta_matrix_diagnosis diagnosis;
    assert_int_equal(frusta_diagnose_answer(question, answer, NULL, &diagnosis), FRUSTA_OK);
    return diagnosis;
}

typedef enum slip {
    NO_SLIP,
    OTHER_END,
    OTHER_END_BY_ONE,
    HALF_PIXEL,
    NOT_REMAPPED,
    REMAPPED_AGAIN,
    REVERSED,
    OTHER_MEASURE,
    LINEAR,
    EYE_Z
} slip;

static long double distance_by_hand(const sighting *s, long double depth) {
    const long double n = s->lens.z_near, f = s->lens.z_far;
    const long double share = s->lens.convention.reversed ? 1 - depth : depth;
    return s->lens.kind == FRUSTA_ORTHO ? n + share * (f - n) : 1 / ((1 - share) / n + share / f);
}

static void slip_in_pixel(const sighting *s, slip made, bool projects, long double pixel[2]) {
    const double *viewport = s->camera.viewport;
    if (made == OTHER_END || made == OTHER_END_BY_ONE) {
        const bool less_one = s->camera.whole_centers == (made == OTHER_END);
        pixel[1] = 2 * viewport[1] + viewport[3] - less_one - pixel[1];
    }
    for (int i = 0; i < 2 && made == HALF_PIXEL; i++) {
        pixel[i] += projects ? -0.5 : 0.5;
    }
}

/* The distance that is found for a depth, or is used in place of the right one. */
static long double slip_in_distance(const sighting *s, slip made, long double depth, bool given) {
    const long double n = s->lens.z_near, f = s->lens.z_far, right = distance_by_hand(s, depth);
    const long double slant = spots_apart(spot_at_pixel(s, s->pixel[0], s->pixel[1], 0),
                                          spot_at_pixel(s, s->pixel[0], s->pixel[1], 1));
    switch (made) {
    case NOT_REMAPPED:
        return distance_by_hand(s, (depth + 1) / 2);
    case REMAPPED_AGAIN:
        return distance_by_hand(s, 2 * depth - 1);
    case REVERSED:
        return distance_by_hand(s, 1 - depth);
    case LINEAR:
        return n + (s->lens.convention.reversed ? 1 - depth : depth) * (f - n);
    case OTHER_MEASURE:
        return given ? s->distance / slant : right * slant;
    case EYE_Z:
        return given ? -s->distance : -right;
    default:
        return given ? s->distance : right;
    }
}

static size_t answer_by_hand(const sighting *s, slip made, frusta_question *question,
                             long double values[3]) {
    const frusta_question_kind kind = question->kind;
    const long double depth = (float)depth_by_hand(s, s->distance);
    long double pixel[2] = {s->pixel[0], s->pixel[1]};
    slip_in_pixel(s, made, kind == FRUSTA_ASK_PROJECT, pixel);
    const bool given = kind == FRUSTA_ASK_POINT_AT || kind == FRUSTA_ASK_DEPTH;
    const long double distance = slip_in_distance(s, made, depth, given);
    question->given[2] = given ? s->distance : (double)depth;
    if (kind == FRUSTA_ASK_DISTANCE || kind == FRUSTA_ASK_DEPTH) {
        values[0] = given ? depth_by_hand(s, distance) : distance;
        return 1;
    }
    const spot point = spot_at_pixel(s, (double)pixel[0], (double)pixel[1], distance);
    const spot origin = spot_at_pixel(s, (double)pixel[0], (double)pixel[1], 0);
    const spot right = spot_at_pixel(s, s->pixel[0], s->pixel[1], s->distance);
    for (int i = 0; i < 3; i++) {
        values[i] = point.at[i] - (kind == FRUSTA_ASK_RAY ? origin.at[i] : 0);
        if (kind == FRUSTA_ASK_PROJECT) {
            question->given[i] = (double)right.at[i];
            values[i] = i < 2 ? pixel[i] : made == NOT_REMAPPED ? 2 * depth - 1 : depth;
        }
    }
    return 3;
}

/* `cause` is for a camera of -1..1 depth, and `if_zero_to_one` for the other kind. */
static const struct {
    frusta_question_kind kind;
    slip made;
    const char *cause, *if_zero_to_one;
} SLIPS[] = {
    {FRUSTA_ASK_PROJECT, OTHER_END, "flipped_y", NULL},
    {FRUSTA_ASK_PROJECT, OTHER_END_BY_ONE, "flipped_y", NULL},
    {FRUSTA_ASK_PROJECT, HALF_PIXEL, "half_pixel_shift", NULL},
    {FRUSTA_ASK_PROJECT, NOT_REMAPPED, "depth_convention", "depth_formula"},
    {FRUSTA_ASK_UNPROJECT, OTHER_END, "flipped_y", NULL},
    {FRUSTA_ASK_UNPROJECT, HALF_PIXEL, "half_pixel_shift", NULL},
    {FRUSTA_ASK_UNPROJECT, NOT_REMAPPED, "depth_convention", "depth_formula"},
    {FRUSTA_ASK_UNPROJECT, REMAPPED_AGAIN, "depth_formula", "depth_convention"},
    {FRUSTA_ASK_UNPROJECT, LINEAR, "linear_depth", NULL},
    {FRUSTA_ASK_POINT_AT, OTHER_END_BY_ONE, "flipped_y", NULL},
    {FRUSTA_ASK_POINT_AT, HALF_PIXEL, "half_pixel_shift", NULL},
    {FRUSTA_ASK_POINT_AT, OTHER_MEASURE, "ray_length", NULL},
    {FRUSTA_ASK_POINT_AT, EYE_Z, "distance_sign", NULL},
    {FRUSTA_ASK_RAY, OTHER_END, "flipped_y", NULL},
    {FRUSTA_ASK_RAY, HALF_PIXEL, "half_pixel_shift", NULL},
    {FRUSTA_ASK_DISTANCE, NOT_REMAPPED, "depth_convention", "depth_formula"},
    {FRUSTA_ASK_DISTANCE, REMAPPED_AGAIN, "depth_formula", "depth_convention"},
    {FRUSTA_ASK_DISTANCE, REVERSED, "reversed_depth", NULL},
    {FRUSTA_ASK_DISTANCE, OTHER_MEASURE, "ray_length", NULL},
    {FRUSTA_ASK_DISTANCE, LINEAR, "linear_depth", NULL},
    {FRUSTA_ASK_DISTANCE, EYE_Z, "distance_sign", NULL},
    {FRUSTA_ASK_DEPTH, OTHER_MEASURE, "ray_length", NULL},
};

static sighting random_perspective(rng *source) {
    sighting s;
    do {
        s = random_sighting(source, 9);
    } while (s.lens.kind == FRUSTA_ORTHO || isinf(s.lens.z_far));
    return s;
}

static void a_mistake_gets_its_own_cause_or_none(void **state) {
    (void)state;
    rng source = {61};
    long all_named = 0;
    const long rounds = 6 * trials();
    for (size_t i = 0; i < COUNT_OF(SLIPS); i++) {
        long named = 0, unnamed = 0, undecided = 0, passed = 0;
        for (long round = 0; round < rounds; round++) {
            const sighting s = random_perspective(&source);
            frusta_question question = question_of(&s, SLIPS[i].kind, 0);
            long double values[3];
            const size_t count = answer_by_hand(&s, SLIPS[i].made, &question, values);
            const frusta_answer answer = printed(values, count, round % 2);
            const frusta_matrix_diagnosis found = judged(&question, &answer);
            const bool other = s.camera.depth == FRUSTA_ZERO_TO_ONE && SLIPS[i].if_zero_to_one;
            const char *cause = other ? SLIPS[i].if_zero_to_one : SLIPS[i].cause;
            if (found.cause && (strcmp(found.cause, cause) != 0 || found.further_causes[0])) {
                fail_msg("mistake %zu, %s, is called: %s", i, cause, found.text);
            }
            *(found.cause       ? &named
              : found.wrong     ? &unnamed
              : found.undecided ? &undecided
                                : &passed) += 1;
        }
        if (trials() > 1) {
            printf("%2zu %-17s named %ld, no cause %ld, undecided %ld, passed %ld\n", i,
                   SLIPS[i].cause, named, unnamed, undecided, passed);
        }
        assert_true(named > 0);
        all_named += named;
    }
    assert_true(10 * all_named > 9 * rounds * (long)COUNT_OF(SLIPS));
}

static void right_answers_pass_and_arbitrary_ones_get_no_cause(void **state) {
    (void)state;
    rng source = {62};
    long blamed = 0;
    for (long round = 0; round < 24 * trials(); round++) {
        const sighting s = random_sighting(&source, 9);
        frusta_question question = question_of(&s, (frusta_question_kind)(round % 6), 0);
        long double values[3];
        const size_t count = answer_by_hand(&s, NO_SLIP, &question, values);
        const frusta_answer right = printed(values, count, round / 6 % 2);
        const frusta_matrix_diagnosis found = judged(&question, &right);
        assert_int_equal(found.wrong | found.undecided, 0);
        for (size_t i = 0; i < count; i++) {
            values[i] = round / 12 % 2 ? values[i] * (1 + random_signed(&source, -4, 0))
                                       : random_int(&source, -20, 20) + 0.3;
        }
        const frusta_answer arbitrary = printed(values, count, true);
        blamed += judged(&question, &arbitrary).cause != NULL;
    }
    if (trials() > 1) {
        printf("%ld of %ld arbitrary answers got a cause\n", blamed, 24 * trials());
    }
    assert_true(blamed <= trials() / 10);
}

/* The bounds of a missing divide are wide enough here to hold nearly anything. */
static void wide_bounds_are_no_evidence(void **state) {
    (void)state;
    const frusta_project_desc desc = {
        .modelview.nominal = matrix_of("look_at eye=43,21,97 target=2,4,-10 up=0,1,0"),
        .projection.nominal = matrix_of("perspective fovy=50 aspect=1.6 near=0.1 far=1000"),
        .viewport = {0, 0, 1280, 800}};
    int failures = 0;
    for (int i = 0; i < 12; i++) {
        frusta_matrix_diagnosis found;
        assert_int_equal(frusta_diagnose_unproject(
                             &desc, (double[]){812.5, 200.5, 1 - ldexp(1, -i)},
                             &(frusta_bounded_point){.nominal = {7, -3, 11}}, NULL, &found),
                         FRUSTA_OK);
        failures += found.wrong != 0;
        assert_null(found.cause);
    }
    assert_true(failures > 0);
}

/* Some mistakes put the point so far away that it has no bounds. */
static void infinite_bounds_are_no_evidence(void **state) {
    (void)state;
    const frusta_project_desc desc = {
        .modelview.nominal = matrix_of("look_at eye=4,2,9 target=2,4,-10 up=0,1,0"),
        .projection.nominal = matrix_of("perspective fovy=50 aspect=1.6 near=0.1 far=1000"),
        .viewport = {0, 0, 1280, 800}};
    for (int i = 0; i < 4; i++) {
        frusta_matrix_diagnosis found;
        assert_int_equal(frusta_diagnose_unproject(
                             &desc, (double[]){812.5, 200.5, i / 3.1},
                             &(frusta_bounded_point){.nominal = {NAN, NAN, NAN}}, NULL, &found),
                         FRUSTA_OK);
        assert_string_equal(found.cause ? found.cause : found.text, "not_finite");
    }
}

static void planes_are_judged_at_any_positive_scale(void **state) {
    (void)state;
    rng source = {63};
    for (int round = 0; round < 40; round++) {
        const sighting s = random_perspective(&source);
        frusta_planes planes, observed = {0};
        assert_int_equal(frusta_frustum_planes(&s.camera, NULL, &planes), FRUSTA_OK);
        const int name = round % 5, made = round / 10;
        for (int i = 0; i < FRUSTA_PLANE_COUNT; i++) {
            const double scale = random_magnitude(&source, -20, 20) * (made == 1 ? -1 : 1);
            for (int k = 0; k < 4; k++) {
                observed.nominal[i][k] = (float)(scale * planes.nominal[made == 2 ? i ^ 1 : i][k]);
            }
        }
        const double *normal = observed.nominal[name];
        observed.nominal[name][3] +=
            made == 3 ? s.lens.z_near / 50 * hypot(hypot(normal[0], normal[1]), normal[2]) : 0;
        frusta_matrix_diagnosis found;
        assert_int_equal(frusta_diagnose_planes(&s.camera, &observed, NULL, &found), FRUSTA_OK);
        assert_int_equal(found.wrong, made == 0 ? 0 : made == 3 ? 1U << name : 0x3FU);
        assert_string_equal(found.cause ? found.cause : "",
                            ((const char *[]){"", "normals_outward", "plane_order", ""})[made]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mistake_gets_its_own_cause_or_none),
        cmocka_unit_test(right_answers_pass_and_arbitrary_ones_get_no_cause),
        cmocka_unit_test(wide_bounds_are_no_evidence),
        cmocka_unit_test(infinite_bounds_are_no_evidence),
        cmocka_unit_test(planes_are_judged_at_any_positive_scale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
