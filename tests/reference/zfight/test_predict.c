/* The analytic answers, against textbook formulas and against each other. */
#include "base/random.h"
#include "support/unit.h"

#include <frusta/zfight.h>

#include <math.h>
#include <string.h>

static const frusta_zfight_setup usual = {.z_near = 0.1, .z_far = 10000};

static frusta_zfight_prediction predict(frusta_zfight_setup setup, double at) {
    frusta_zfight_prediction prediction;
    assert_int_equal(frusta_zfight_predict(&setup, at, &prediction), FRUSTA_OK);
    return prediction;
}

static frusta_zfight_setup reversed_float(frusta_clip_depth clipping) {
    frusta_zfight_setup setup = usual;
    setup.format = FRUSTA_D32F;
    setup.convention = (frusta_convention){.depth = clipping, .reversed = true};
    return setup;
}

/* The formulas are derivatives, and a step is a difference across one code. */
static void assert_within_a_percent(double value, double expected) {
    if (!(fabs(value / expected - 1) < 0.01)) {
        fail_msg("%g is not within 1%% of %g", value, expected);
    }
}

static void steps_follow_the_textbook_formulas(void **state) {
    (void)state;
    const double n = 0.1, f = 10000, codes = 16777215;
    frusta_zfight_setup setup = usual;
    assert_within_a_percent(predict(setup, 100).step, 100 * 100 * (f - n) / (f * n * codes));
    assert_within_a_percent(predict(setup, 100).depth, f * (100 - n) / (100 * (f - n)));
    setup.format = FRUSTA_D32F; /* floats just under 1 are 2^-24 apart */
    assert_within_a_percent(predict(setup, 100).step, 100 * 100 / n * 0x1p-24);
    setup.format = FRUSTA_D16;
    assert_within_a_percent(predict(setup, 3).step, 3 * 3 / (n * 65535));

    /* A depth of 0.00099 lies between 2^-10 and 2^-9. */
    assert_within_a_percent(predict(reversed_float(FRUSTA_ZERO_TO_ONE), 100).step,
                            100 * 100 / n * 0x1p-33);
    setup = (frusta_zfight_setup){.z_near = 2, .z_far = INFINITY};
    assert_within_a_percent(predict(setup, 700).step, 700 * 700 / (2 * codes));
    setup = (frusta_zfight_setup){.z_near = -300, .z_far = 500, .orthographic = true};
    assert_within_a_percent(predict(setup, -20).step, 800 / codes);
    setup = usual;
    setup.log_depth_far = f;
    assert_within_a_percent(predict(setup, 100).step, 101 * log(1 + f) / codes);
    setup = usual;
    setup.has_depth_range = true;
    setup.depth_range[0] = 0.75;
    setup.depth_range[1] = 0.5;
    assert_within_a_percent(predict(setup, 100).step, 4 * predict(usual, 100).step);
}

/* Code 65534 is at 3959 and code 65535 is the far plane; the derivative would say 12,360. */
static void a_long_step_is_the_true_distance_between_two_codes(void **state) {
    (void)state;
    frusta_zfight_setup setup = usual;
    setup.format = FRUSTA_D16;
    assert_within_a_percent(predict(setup, 9000).step, 10000 - 3959);
    assert_int_equal(predict(setup, 9000).obstacle, FRUSTA_ZFIGHT_FAR_PLANE);
}

static double most_steps(frusta_depth_format format, frusta_convention convention) {
    rng source = {1};
    double most = 0;
    for (int i = 0; i < 200; i++) {
        frusta_zfight_setup setup = {.z_near = random_magnitude(&source, -7, 3),
                                     .format = format,
                                     .convention = convention,
                                     .fovy = random_between(&source, 30, 100)};
        setup.z_far = setup.z_near * random_magnitude(&source, 8, 20);
        const frusta_zfight_prediction found =
            predict(setup, setup.z_near * random_magnitude(&source, 2, 7));
        assert_true(found.safe_gap > found.step);
        most = fmax(most, found.safe_gap / found.step);
    }
    return most;
}

static void an_ordinary_camera_is_safe_within_64_steps(void **state) {
    (void)state;
    for (int format = 0; format < 3; format++) {
        assert_true(most_steps((frusta_depth_format)format, (frusta_convention){0}) <= 64);
    }
    const frusta_zfight_prediction shallow =
        predict((frusta_zfight_setup){.z_near = 1, .z_far = 5}, 2);
    assert_true(shallow.safe_gap <= 64 * shallow.step);
}

/* The figures of docs/zfight.md. Nothing halves the errors under 0..1 clipping, and the steps of
 * reversed float depth are so fine that the same arithmetic spans more of them. */
static void other_conventions_need_the_documented_steps(void **state) {
    (void)state;
    frusta_convention convention = {.depth = FRUSTA_ZERO_TO_ONE};
    assert_true(most_steps(FRUSTA_D24, convention) <= 65);
    convention.reversed = true;
    assert_true(most_steps(FRUSTA_D24, convention) <= 21);
    assert_true(most_steps(FRUSTA_D32F, convention) <= 93);
}

static void tilt_origin_and_a_coarser_model_widen_the_safe_gap(void **state) {
    (void)state;
    frusta_zfight_setup setup = usual;
    double before = predict(setup, 5).safe_gap;
    for (int change = 0; change < 4; change++) {
        setup.tilt = 70;
        setup.model.subpixel_bits = change >= 1 ? 4 : 8;
        setup.origin = change >= 2 ? 300 : 0;
        setup.model.precision = change >= 3 ? FRUSTA_PRECISION_SPEC : FRUSTA_PRECISION_STRICT;
        const frusta_zfight_prediction found = predict(setup, 5);
        assert_true(found.safe_gap > 1.05 * before);
        assert_true(found.step == predict(usual, 5).step);
        before = found.safe_gap;
    }
    setup.origin = 1e9;
    assert_true(isinf(predict(setup, 5).safe_gap));
}

static void the_near_plane_matters_and_the_far_plane_hardly_does(void **state) {
    (void)state;
    const double step = predict(usual, 100).step;
    assert_within_a_percent(predict((frusta_zfight_setup){.z_near = 1, .z_far = 10000}, 100).step,
                            step / 10);
    assert_within_a_percent(predict((frusta_zfight_setup){.z_near = 0.1, .z_far = 200}, 100).step,
                            step);
}

/* A shader that turns 0..1 into -1..1 leaves the driver the same as a -1..1 matrix does. */
static void reversed_float_depth_loses_its_advantage_under_minus_one_to_one(void **state) {
    (void)state;
    const double standard = predict(usual, 100).safe_gap;
    assert_true(predict(reversed_float(FRUSTA_ZERO_TO_ONE), 100).safe_gap < standard / 500);
    assert_true(predict(reversed_float(FRUSTA_MINUS_ONE_TO_ONE), 100).safe_gap > standard / 2);
    assert_true(predict(reversed_float(FRUSTA_MINUS_ONE_TO_ONE), 100).step >
                predict(usual, 100).step / 3);
}

static void a_far_plane_lost_in_binary32_leaves_no_safe_gap(void **state) {
    (void)state;
    const frusta_transform projection = {
        .kind = FRUSTA_PERSPECTIVE, .fovy = 60, .aspect = 1, .z_near = 1, .z_far = 1e8};
    frusta_mat4 matrix;
    assert_int_equal(frusta_transform_matrix(&projection, &matrix), FRUSTA_OK);
    assert_true(matrix.m[10] != -1 && (float)matrix.m[10] == -1);

    frusta_zfight_setup setup = {.z_near = 1, .z_far = 1e8, .format = FRUSTA_D32F};
    assert_int_equal(predict(setup, 5e7).obstacle, FRUSTA_ZFIGHT_FAR_PLANE);
    assert_true(isinf(predict(setup, 5e7).safe_gap));
    setup.convention = reversed_float(FRUSTA_ZERO_TO_ONE).convention;
    assert_true(predict(setup, 5e7).safe_gap < 1000);
}

static void a_bias_of_5e_6_separates_in_d24_but_not_in_d16(void **state) {
    (void)state;
    frusta_zfight_setup setup = usual;
    setup.offset_units = -5e-6 * 16777215;
    assert_true(predict(setup, 10).safe_gap == 0);
    setup.format = FRUSTA_D16;
    setup.offset_units = -5e-6 * 65535;
    assert_true(predict(setup, 10).safe_gap > predict(setup, 10).step);
}

static void a_polygon_offset_must_change_sign_under_reversed_depth(void **state) {
    (void)state;
    for (int reversed = 0; reversed < 2; reversed++) {
        frusta_zfight_setup setup = usual;
        setup.convention.reversed = reversed;
        setup.tilt = 50;
        const double without = predict(setup, 20).safe_gap;
        assert_int_equal(
            frusta_zfight_offset_needed(&setup, 20, 0, &setup.offset_factor, &setup.offset_units),
            FRUSTA_OK);
        assert_true(reversed ? setup.offset_units > 0 : setup.offset_units < 0);
        assert_true(predict(setup, 20).safe_gap == 0);
        setup.offset_factor *= -1;
        setup.offset_units *= -1;
        assert_true(predict(setup, 20).safe_gap > without);
    }
}

static void inverse_answers_are_safe_and_only_just(void **state) {
    (void)state;
    rng source = {2};
    for (int i = 0; i < 40; i++) {
        frusta_zfight_setup setup = usual;
        setup.format = (frusta_depth_format)(i % 3);
        setup.tilt = i % 2 ? 0 : random_between(&source, 0, 50);
        const double at = random_between(&source, 40, 200);
        const double gap = predict(setup, at).safe_gap * random_between(&source, 0.1, 0.9);
        frusta_interval reach;
        double z_near = 0, factor = 0, units = 0;
        assert_int_equal(frusta_zfight_reach(&setup, at, gap, &reach), FRUSTA_OK);
        assert_true(reach.lo == setup.z_near);
        assert_true(predict(setup, reach.hi).safe_gap <= gap);
        assert_true(predict(setup, reach.hi * 1.001).safe_gap > gap);

        assert_int_equal(frusta_zfight_offset_needed(&setup, at, gap, &factor, &units), FRUSTA_OK);
        frusta_zfight_setup offset = setup;
        offset.offset_factor = factor;
        offset.offset_units = units;
        assert_true(predict(offset, at).safe_gap <= gap);
        offset.offset_units++;
        assert_true(units == -1 || predict(offset, at).safe_gap > gap);

        assert_int_equal(frusta_zfight_near_needed(&setup, at, gap, &z_near), FRUSTA_OK);
        setup.z_near = z_near;
        assert_true(predict(setup, at).safe_gap <= gap);
        setup.z_near = z_near * 0.99;
        assert_true(predict(setup, at).safe_gap > gap);
    }
    double none = 0;
    assert_int_equal(frusta_zfight_near_needed(&usual, 100, 1e-7, &none), FRUSTA_OK);
    assert_true(isnan(none));
    frusta_interval nowhere;
    assert_int_equal(frusta_zfight_reach(&usual, 100, 0, &nowhere), FRUSTA_OK);
    assert_true(isnan(nowhere.lo) && isnan(nowhere.hi));
}

/* The safe gap of this box is least at the camera, which no even stride from a plane comes upon. */
static void a_gap_may_be_safe_in_a_band_alone(void **state) {
    (void)state;
    const frusta_zfight_setup box = {
        .orthographic = true, .z_near = -300, .z_far = 1000, .view_height = 1};
    const double gap = predict(box, 1).safe_gap;
    frusta_interval reach;
    assert_int_equal(frusta_zfight_reach(&box, 0, gap, &reach), FRUSTA_OK);
    assert_true(reach.lo <= 0 && reach.hi >= 0);
    assert_true(predict(box, reach.lo).safe_gap <= gap && predict(box, reach.hi).safe_gap <= gap);
    assert_true(predict(box, reach.lo - 1).safe_gap > gap &&
                predict(box, reach.hi + 1).safe_gap > gap);
}

static frusta_status setup_of(frusta_transform projection, frusta_clip_depth clipping,
                              frusta_zfight_setup *setup) {
    const frusta_draw draw = {.state.clip_depth = clipping};
    const frusta_transform view = {.kind = FRUSTA_TRANSLATE, .xyz = {3, 0, -4}};
    const frusta_scene scene = {
        .projection = {&projection, 1}, .view = {&view, 1}, .draws = &draw, .draw_count = 1};
    return frusta_zfight_setup_of_draw(&scene, 0, FRUSTA_D24, setup);
}

static void a_scene_gives_back_its_camera(void **state) {
    (void)state;
    frusta_transform projection = {
        .left = -1, .right = 2, .bottom = -3, .top = 1, .z_near = 2, .z_far = 70};
    frusta_zfight_setup setup;
    for (int i = 0; i < 16; i++) {
        projection.kind = i & 1 ? FRUSTA_ORTHO : FRUSTA_FRUSTUM;
        projection.convention = (frusta_convention){(frusta_hand)(i >> 1 & 1),
                                                    (frusta_clip_depth)(i >> 2 & 1), i >> 3, false};
        assert_int_equal(setup_of(projection, projection.convention.depth, &setup), FRUSTA_OK);
        assert_within_a_percent(setup.z_near, 2);
        assert_within_a_percent(setup.z_far, 70);
        assert_within_a_percent(setup.origin, 5);
        assert_int_equal(setup.orthographic, i & 1);
        assert_int_equal(setup.convention.reversed, i >> 3);
    }
    projection = (frusta_transform){.kind = FRUSTA_MATRIX,
                                    .matrix.m = {1, 0, 0.3, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -2}};
    assert_int_equal(setup_of(projection, FRUSTA_MINUS_ONE_TO_ONE, &setup), FRUSTA_ERROR_INVALID);
}

static void a_zero_to_one_matrix_under_gl_clipping_doubles_the_step(void **state) {
    (void)state;
    const frusta_transform projection = {.kind = FRUSTA_PERSPECTIVE,
                                         .convention.depth = FRUSTA_ZERO_TO_ONE,
                                         .fovy = 50,
                                         .aspect = 2,
                                         .z_near = 0.1,
                                         .z_far = 10000};
    frusta_zfight_setup setup;
    assert_int_equal(setup_of(projection, FRUSTA_MINUS_ONE_TO_ONE, &setup), FRUSTA_OK);
    assert_within_a_percent(predict(setup, 100).step, 2 * predict(usual, 100).step);
}

static void impossible_questions_name_their_cause(void **state) {
    (void)state;
    const struct {
        frusta_zfight_setup setup;
        double at;
        const char *cause;
    } cases[] = {
        {{.z_near = 0, .z_far = 9}, 5, "near"},
        {{.z_near = 9, .z_far = 1}, 5, "near"},
        {{.z_near = 1, .z_far = 9}, 10, "at "},
        {{.z_near = 1, .z_far = 9}, NAN, "at "},
        {{.z_near = 1, .z_far = 1e300}, 5, "binary32"},
        {{.z_near = 1, .z_far = 9, .tilt = 90}, 5, "tilt"},
        {{.z_near = 1, .z_far = 9, .tilt = 89.9}, 5, "horizon"},
        {{.z_near = 1, .z_far = 9, .origin = -1}, 5, "origin"},
        {{.z_near = 1, .z_far = 9, .surface = 600}, 5, "surface"},
        {{.z_near = 1, .z_far = 9, .has_depth_range = true}, 5, "depth range"},
        {{.z_near = 1, .z_far = 9, .orthographic = true, .log_depth_far = 9}, 5, "logarithmic"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        frusta_zfight_prediction unused;
        const char *problem = frusta_zfight_problem(&cases[i].setup, cases[i].at);
        assert_true(problem && strstr(problem, cases[i].cause));
        assert_int_equal(frusta_zfight_predict(&cases[i].setup, cases[i].at, &unused),
                         FRUSTA_ERROR_INVALID);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_follow_the_textbook_formulas),
        cmocka_unit_test(a_long_step_is_the_true_distance_between_two_codes),
        cmocka_unit_test(an_ordinary_camera_is_safe_within_64_steps),
        cmocka_unit_test(other_conventions_need_the_documented_steps),
        cmocka_unit_test(tilt_origin_and_a_coarser_model_widen_the_safe_gap),
        cmocka_unit_test(the_near_plane_matters_and_the_far_plane_hardly_does),
        cmocka_unit_test(reversed_float_depth_loses_its_advantage_under_minus_one_to_one),
        cmocka_unit_test(a_far_plane_lost_in_binary32_leaves_no_safe_gap),
        cmocka_unit_test(a_bias_of_5e_6_separates_in_d24_but_not_in_d16),
        cmocka_unit_test(a_polygon_offset_must_change_sign_under_reversed_depth),
        cmocka_unit_test(inverse_answers_are_safe_and_only_just),
        cmocka_unit_test(a_gap_may_be_safe_in_a_band_alone),
        cmocka_unit_test(a_scene_gives_back_its_camera),
        cmocka_unit_test(a_zero_to_one_matrix_under_gl_clipping_doubles_the_step),
        cmocka_unit_test(impossible_questions_name_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
