#include "support/transforms.h"

#include <frusta/diagnose_matrix.h>

#define LENS "perspective fovy=50 aspect=1.6 near=0.5 far=80"
#define SIDES "left=-0.3 right=0.7 bottom=-0.2 top=0.45"
#define FRUSTUM "frustum " SIDES " near=0.5 far=80"
#define CAMERA "look_at eye=0.4,1,3 target=0.3,-0.2,0.9 up=0,1,0"
#define TURN "rotate degrees=37 axis=1,2,3"

static frusta_matrix_diagnosis diagnose(const char *expected, frusta_mat4 matrix) {
    frusta_bounded_mat4 observed = {0};
    for (int i = 0; i < 16; i++) {
        observed.nominal.m[i] = (float)matrix.m[i];
    }
    const product steps = product_of(expected);
    frusta_matrix_diagnosis diagnosis;
    assert_int_equal(frusta_diagnose_matrix(STEPS_OF(steps), &observed, NULL, &diagnosis),
                     FRUSTA_OK);
    return diagnosis;
}

/* `causes` are joined by spaces. */
static void assert_causes(frusta_matrix_diagnosis diagnosis, const char *causes) {
    text found = {0};
    text_add(&found, "%s", diagnosis.cause ? diagnosis.cause : "");
    for (int i = 0; i < FRUSTA_MAX_FURTHER_CAUSES && diagnosis.further_causes[i]; i++) {
        text_add(&found, " %s", diagnosis.further_causes[i]);
    }
    if (!diagnosis.wrong || strcmp(found.data, causes) != 0) {
        fail_msg("expected \"%s\", not \"%s\": %s", causes, found.data, diagnosis.text);
    }
    free(found.data);
}

static void a_right_matrix_has_no_cause(void **state) {
    (void)state;
    const frusta_matrix_diagnosis diagnosis = diagnose(LENS " " CAMERA, matrix_of(LENS " " CAMERA));
    assert_int_equal(diagnosis.wrong | diagnosis.undecided, 0);
    assert_null(diagnosis.cause);
    assert_string_equal(diagnosis.text, "");
}

static void mistaken_parameters_are_named(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {LENS, LENS " hand=lh", "handedness"},
        {CAMERA " hand=lh", CAMERA, "handedness"},
        {LENS, LENS " depth=zero_to_one", "depth_convention"},
        {LENS, "perspective fovy=50 aspect=1.6 near=80 far=0.5", "reversed_depth"},
        {FRUSTUM, "frustum left=-0.3 right=0.7 bottom=0.45 top=-0.2 near=0.5 far=80", "flipped_y"},
        {LENS, LENS " depth=zero_to_one reversed=true flip_y=true",
         "depth_convention reversed_depth flipped_y"},
        {LENS, "perspective fovx=50 aspect=1.6 near=0.5 far=80", "other_axis_of_view"},
        {LENS, "perspective fovy=50 aspect=0.625 near=0.5 far=80", "inverted_aspect"},
        {LENS, "perspective fovy=50 aspect=0.625 near=0.5 far=80 hand=lh",
         "handedness inverted_aspect"},
        {LENS, "perspective fovy=0.87266462599716 aspect=1.6 near=0.5 far=80",
         "radians_as_degrees"},
        {LENS, "scale -1,-1,1 perspective fovy=15.2110243458839 aspect=1.6 near=0.5 far=80",
         "degrees_as_radians"},
        {LENS, "perspective fovy=100 aspect=1.6 near=0.5 far=80", "half_angle"},
        {LENS, "perspective fovy=50 aspect=1.79945505545 near=0.5 far=80", "angle_times_aspect"},
        {LENS, "perspective fovy=1.6 aspect=50 near=0.5 far=80", "swapped_arguments"},
        {LENS, "perspective fovy=1.6rad aspect=0.87266462599716 near=0.5 far=80",
         "swapped_arguments"},
        {FRUSTUM, "frustum left=-0.3 right=-0.2 bottom=0.7 top=0.45 near=0.5 far=80",
         "swapped_arguments"},
        {FRUSTUM, "frustum left=-0.7 right=0.3 bottom=-0.45 top=0.2 near=0.5 far=80",
         "off_centre_sign"},
        {CAMERA, "look_at eye=0.3,-0.2,0.9 target=0.4,1,3 up=0,1,0", "swapped_arguments"},
        {CAMERA " hand=lh", "scale -1,1,1 " CAMERA " hand=lh", "mirrored"},
        {CAMERA, "translate -0.4,-1,-3 look_at eye=0,0,0 target=-0.1,-1.2,-2.1 up=0,1,0",
         "translation_not_rotated"},
        {TURN, "rotate degrees=37rad axis=1,2,3", "degrees_as_radians"},
        {TURN, "rotate degrees=-37 axis=1,2,3", "transposed"},
        {TURN, "identity", "no_effect"},
        {"rotate degrees=90 axis=0,0,2", "matrix row_major=0,-2,0,0,2,0,0,0,0,0,4,0,0,0,0,1",
         "axis_not_normalised"},
        {"translate 1,2,3", "translate 1,3,2", "swapped_arguments"},
        {"translate 1,2,3", "translate -1,-2,-3", "inverted"},
        {"translate 4,2,3 " TURN, TURN " translate 4,2,3", "product_order"},
        {LENS " " CAMERA " " TURN, TURN " " CAMERA " " LENS, "product_order"},
        {LENS " " CAMERA " " TURN, CAMERA " " TURN " " LENS, "product_order"},
        {LENS " " CAMERA " " TURN, LENS " " TURN, "no_effect"},
        {LENS " " CAMERA, LENS " depth=zero_to_one " CAMERA, "depth_convention"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_causes(diagnose(cases[i][0], matrix_of(cases[i][1])), cases[i][2]);
    }
}

static void other_values_are_given(void **state) {
    (void)state;
    static const struct {
        const char *expected, *observed, *cause;
        double value;
    } cases[] = {
        {LENS, "perspective fovy=50 aspect=1.6 near=0.3 far=80", "other_near", 0.3},
        {LENS, "perspective fovy=50 aspect=1.6 near=0.5 far=1000", "other_far", 1000},
        {LENS, "perspective fovy=50 aspect=1.6 near=0.5 far=inf", "other_far", INFINITY},
        {"perspective fovy=50 aspect=1.6 near=0.5 far=inf", LENS, "other_far", 80},
        {LENS, "perspective fovy=50 aspect=1.6 near=2 far=700", "other_near_and_far", 2},
        {LENS, "perspective fovy=61.5 aspect=1.6 near=0.5 far=80", "other_angle", 61.5},
        {LENS, "perspective fovy=50 aspect=1 near=0.5 far=80", "other_aspect", 1},
        {FRUSTUM, "frustum " SIDES " near=0.05 far=80", "other_near", 0.05},
        {"ortho " SIDES " near=-1 far=1", "ortho " SIDES " near=0 far=1", "other_near", 0},
        {"ortho left=0 right=800 bottom=0 top=600 near=-1 far=1",
         "ortho left=0 right=799 bottom=0 top=600 near=-1 far=1", "other_side", 799},
        {"perspective fovy=50 aspect=1.6 near=3 far=4",
         "perspective fovy=50 aspect=1.6 near=3 far=2.3", "other_far", 2.3},
        {FRUSTUM, "scale 1.13,1.13,1 " FRUSTUM, "other_angle", 1.13},
        {FRUSTUM, "frustum left=-0.6 right=1.4 bottom=-0.4 top=0.9 near=1 far=80", "other_near", 1},
        {"translate 1,2,3", "translate 2.54,5.08,7.62", "other_position", 2.54},
        {TURN, "rotate degrees=-128 axis=1,2,3", "other_angle", -128},
        {TURN, "rotate degrees=52 axis=1,2,3", "other_angle", 52},
        {LENS " " CAMERA, "perspective fovy=50 aspect=1.6 near=0.25 far=80 " CAMERA, "other_near",
         0.25},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const frusta_matrix_diagnosis diagnosis =
            diagnose(cases[i].expected, matrix_of(cases[i].observed));
        assert_causes(diagnosis, cases[i].cause);
        assert_exactly(diagnosis.value, cases[i].value);
    }
}

static void what_is_not_certain_is_listed(void **state) {
    (void)state;
    frusta_matrix_diagnosis found =
        diagnose(CAMERA " translate 4,2,3", matrix_of(CAMERA " translate 4.37,2,3"));
    assert_causes(found, "");
    assert_string_equal(found.consistent[0], "camera_moved");
    assert_string_equal(found.consistent[1], "other_position");
    found = diagnose("perspective fovy=50 aspect=1.6 near=0.01 far=10000",
                     matrix_of("perspective fovy=50 aspect=1.6 near=0.01 far=7300"));
    assert_causes(found, "");
    assert_string_equal(found.consistent[0], "other_far");
    assert_string_equal(found.consistent[1], "loses_precision");
    found = diagnose("ortho " SIDES " near=-1 far=1", matrix_of("ortho " SIDES " near=1 far=-1"));
    assert_causes(found, "");
    assert_string_equal(found.consistent[0], "handedness");
    assert_string_equal(found.consistent[1], "reversed_depth");
}

/* Inverting it widens the bounds of the identity, and changes no entry. */
static void wide_bounds_are_no_evidence(void **state) {
    (void)state;
    frusta_mat4 matrix = frusta_mat4_identity();
    matrix.m[0] = matrix.m[15] = 1 + 3e-7;
    assert_causes(diagnose("identity", matrix), "");
}

static void mistaken_entries_are_named(void **state) {
    (void)state;
    frusta_mat4 matrix = matrix_of(LENS " hand=lh depth=zero_to_one");
    assert_causes(diagnose(LENS, frusta_mat4_transpose(&matrix)),
                  "handedness depth_convention transposed");
    matrix = matrix_of(CAMERA);
    assert_int_equal(frusta_mat4_inverse(&matrix, &matrix), FRUSTA_OK);
    assert_causes(diagnose(CAMERA, matrix), "inverted");
    matrix = matrix_of(FRUSTUM);
    matrix.m[14] *= -1;
    assert_causes(diagnose(FRUSTUM, matrix), "negated_entry");
    matrix.m[14] = NAN;
    assert_causes(diagnose(FRUSTUM, matrix), "not_finite");
}

static void lost_precision_is_told_from_a_wrong_formula(void **state) {
    (void)state;
    frusta_mat4 matrix = matrix_of(LENS);
    matrix.m[0] *= 1 + 1e-5;
    const frusta_matrix_diagnosis diagnosis = diagnose(LENS, matrix);
    assert_causes(diagnosis, "loses_precision");
    assert_false(diagnosis.fails_spec);
    assert_int_equal(diagnosis.wrong, 1);
}

static void a_camera_kept_as_a_quaternion_is_no_fault(void **state) {
    (void)state;
    frusta_mat4 matrix = matrix_of(CAMERA);
    matrix.m[4] = 2.2e-16;
    assert_int_equal(diagnose(CAMERA, matrix).wrong, 0);
    matrix.m[4] = 6e-8;
    assert_causes(diagnose(CAMERA, matrix), "loses_precision");
}

static void without_a_cause_entries_are_described(void **state) {
    (void)state;
    frusta_mat4 matrix = matrix_of(LENS);
    matrix.m[9] = 0.25;
    matrix.m[15] = 1;
    const frusta_matrix_diagnosis diagnosis = diagnose(LENS, matrix);
    assert_causes(diagnosis, "");
    assert_true(diagnosis.fails_spec);
    assert_string_equal(diagnosis.text,
                        "m[9] (row 1, column 2: the shift off centre in y) is 0.25, not 0; "
                        "m[15] (row 3, column 3: w, the divisor) is 1, not 0");
}

static void noise_gets_no_cause(void **state) {
    (void)state;
    const char *const lines[] = {LENS, FRUSTUM, CAMERA, TURN, LENS " " CAMERA};
    rng source = {31};
    for (size_t round = 0; round < 40; round++) {
        frusta_mat4 matrix = matrix_of(lines[round % COUNT_OF(lines)]);
        for (int i = 0; i < 16; i++) {
            matrix.m[i] *= random_between(&source, 0.98, 1.02);
        }
        assert_causes(diagnose(lines[round % COUNT_OF(lines)], matrix), "");
    }
}

static void a_wrong_inverse_is_named(void **state) {
    (void)state;
    const frusta_bounded_mat4 matrix = {.nominal = matrix_of(FRUSTUM)};
    frusta_bounded_mat4 observed = {0};
    frusta_matrix_diagnosis diagnosis;
    assert_int_equal(frusta_mat4_inverse(&matrix.nominal, &observed.nominal), FRUSTA_OK);
    assert_int_equal(frusta_diagnose_inverse(&matrix, &observed, NULL, &diagnosis), FRUSTA_OK);
    assert_int_equal(diagnosis.wrong, 0);
    observed.nominal = frusta_mat4_transpose(&observed.nominal);
    assert_int_equal(frusta_diagnose_inverse(&matrix, &observed, NULL, &diagnosis), FRUSTA_OK);
    assert_causes(diagnosis, "transposed");
    assert_int_equal(frusta_diagnose_inverse(&matrix, &matrix, NULL, &diagnosis), FRUSTA_OK);
    assert_causes(diagnosis, "no_effect");
}

static void wrong_points_are_named(void **state) {
    (void)state;
    /* (3, 1, -2) has the clip coordinates (1.5, 1, 1.5, 2), and so lands on (710, 470, 0.75). */
    const frusta_project_desc desc = {
        .modelview.nominal = frusta_mat4_identity(),
        .projection.nominal =
            matrix_of("perspective fovy=90 aspect=2 near=1 far=3 depth=zero_to_one"),
        .viewport = {10, 20, 800, 600},
        .depth = FRUSTA_ZERO_TO_ONE};
    static const struct {
        bool unproject;
        double observed[3];
        const char *causes;
    } cases[] = {
        {false, {1010, 620, 1.5}, "missing_divide"},
        {false, {710, 470, 0.875}, "depth_convention"},
        {false, {710, 170, 0.75}, "flipped_y"},
        {false, {709.5, 469.5, 0.75}, "half_pixel_shift"},
        {false, {700, 150, 0.75}, "ignored_viewport_origin flipped_y"},
        {false, {0.75, 0.5, 0.75}, "missing_viewport"},
        {false, {710, 471, 0.75}, ""},
        {true, {2.25, 0.75, -1.5}, "depth_convention"},
        {true, {1.5, 0.5, -1}, "missing_divide"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        frusta_bounded_point observed = {0};
        memcpy(observed.nominal, cases[i].observed, sizeof observed.nominal);
        frusta_matrix_diagnosis diagnosis;
        assert_int_equal(
            cases[i].unproject
                ? frusta_diagnose_unproject(&desc, (double[]){710, 470, 0.75}, &observed, NULL,
                                            &diagnosis)
                : frusta_diagnose_project(&desc, (double[]){3, 1, -2}, &observed, NULL, &diagnosis),
            FRUSTA_OK);
        assert_causes(diagnosis, cases[i].causes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_right_matrix_has_no_cause),
        cmocka_unit_test(mistaken_parameters_are_named),
        cmocka_unit_test(other_values_are_given),
        cmocka_unit_test(what_is_not_certain_is_listed),
        cmocka_unit_test(wide_bounds_are_no_evidence),
        cmocka_unit_test(mistaken_entries_are_named),
        cmocka_unit_test(lost_precision_is_told_from_a_wrong_formula),
        cmocka_unit_test(a_camera_kept_as_a_quaternion_is_no_fault),
        cmocka_unit_test(without_a_cause_entries_are_described),
        cmocka_unit_test(noise_gets_no_cause),
        cmocka_unit_test(a_wrong_inverse_is_named),
        cmocka_unit_test(wrong_points_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
