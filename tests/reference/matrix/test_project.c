#include "support/transforms.h"

#include "formats/mesh/mesh.h"

#include <frusta/project.h>

#include <float.h>

static frusta_project_desc camera_of(const char *projection, const char *view) {
    return (frusta_project_desc){.modelview.nominal = matrix_of(view),
                                 .projection.nominal = matrix_of(projection),
                                 .viewport = {0, 0, 800, 600},
                                 .depth = transform_of(projection).convention.depth};
}

static void project_divides_by_w(void **state) {
    (void)state;
    const frusta_project_desc camera =
        camera_of("perspective fovy=45 aspect=800/600 near=0.1 far=10",
                  "look_at eye=0,0.1,10 target=0,0,0 up=0,1,0");
    frusta_bounded_point window;
    assert_int_equal(frusta_project(&camera, (double[]){5, 0, 0}, NULL, &window), FRUSTA_OK);
    assert_within(window.nominal[0], 762.114, 0.0005);
    assert_within(window.radius[0], 0, 0.001);
}

static void unproject_heeds_the_clip_depth(void **state) {
    (void)state;
    frusta_project_desc camera =
        camera_of("perspective fovy=90 aspect=2 near=1 far=3 depth=zero_to_one", "identity");
    frusta_bounded_point eye;
    assert_int_equal(frusta_unproject(&camera, (double[]){800, 300, 0}, NULL, &eye), FRUSTA_OK);
    assert_exactly(eye.nominal[0], 2);
    assert_exactly(eye.nominal[2], -1);
    camera.depth = FRUSTA_MINUS_ONE_TO_ONE;
    assert_int_equal(frusta_unproject(&camera, (double[]){800, 300, 0}, NULL, &eye), FRUSTA_OK);
    assert_exactly(eye.nominal[2], -0.6);
}

static void project_in_binary32(const frusta_project_desc *desc, const double object[3],
                                float window[3]) {
    float v[3][4] = {{(float)object[0], (float)object[1], (float)object[2], 1}};
    for (int i = 0; i < 32; i++) {
        const frusta_mat4 *matrix = i < 16 ? &desc->modelview.nominal : &desc->projection.nominal;
        v[1 + i / 16][i % 4] += (float)matrix->m[i % 16] * v[i / 16][i % 16 / 4];
    }
    for (int i = 0; i < 3; i++) {
        const float ndc = v[2][i] / v[2][3], unit = i == 2 && desc->depth ? ndc : ndc * 0.5F + 0.5F;
        window[i] = i == 2 ? unit : unit * (float)desc->viewport[2 + i] + (float)desc->viewport[i];
    }
}

static void unproject_undoes_project_and_both_bounds_hold(void **state) {
    (void)state;
    rng source = {21};
    for (int round = 0; round < 1500; round++) {
        const frusta_transform view = random_transform(&source, FRUSTA_LOOK_AT, 3);
        const frusta_transform lens =
            random_transform(&source, (frusta_transform_kind)(FRUSTA_ORTHO + round % 3), 3);
        const frusta_project_desc desc = {.modelview.nominal = bounds_of(&view).nominal,
                                          .projection.nominal = bounds_of(&lens).nominal,
                                          .viewport = {17, -9, 333, 511},
                                          .depth = lens.convention.depth};
        const double object[3] = {random_signed(&source, -2, 3), random_signed(&source, -2, 3),
                                  random_signed(&source, -2, 3)};
        frusta_bounded_point window, back;
        float rough[3];
        assert_int_equal(frusta_project(&desc, object, NULL, &window), FRUSTA_OK);
        assert_int_equal(frusta_unproject(&desc, window.nominal, NULL, &back), FRUSTA_OK);
        project_in_binary32(&desc, object, rough);
        for (int i = 0; i < 3; i++) {
            assert_within(rough[i], window.nominal[i], window.radius[i]);
            /* The only error is that of rounding the window position to binary64. */
            assert_within(back.nominal[i], object[i], back.radius[i] * DBL_EPSILON / FLT_EPSILON);
        }
    }
}

static void points_without_an_answer_are_refused(void **state) {
    (void)state;
    frusta_project_desc camera =
        camera_of("perspective fovy=50 aspect=2 near=1 far=inf", "scale 1,1,1");
    frusta_bounded_point point;
    assert_int_equal(frusta_project(&camera, (double[]){1, 2, 0}, NULL, &point),
                     FRUSTA_ERROR_SINGULAR);
    assert_int_equal(frusta_unproject(&camera, (double[]){1, 2, 1}, NULL, &point),
                     FRUSTA_ERROR_SINGULAR);
    assert_int_equal(frusta_project(&camera, (double[]){1, NAN, -2}, NULL, &point),
                     FRUSTA_ERROR_INVALID);
    camera.modelview.nominal = matrix_of("scale 1,0,1");
    assert_int_equal(frusta_unproject(&camera, (double[]){1, 2, 0.5}, NULL, &point),
                     FRUSTA_ERROR_SINGULAR);
    camera.viewport[2] = 0;
    assert_int_equal(frusta_project(&camera, (double[]){1, 2, -2}, NULL, &point),
                     FRUSTA_ERROR_INVALID);
}

static double distance_at(const char *projection, double depth) {
    const frusta_transform t = transform_of(projection);
    double distance = NAN;
    assert_int_equal(frusta_linear_depth(&t, depth, &distance), FRUSTA_OK);
    return distance;
}

static void ortho_depth_is_linear_and_perspective_depth_is_not(void **state) {
    (void)state;
    assert_exactly(distance_at("ortho left=0 right=1 bottom=0 top=1 near=1 far=3", 0.5), 2);
    assert_exactly(distance_at("perspective fovy=50 aspect=2 near=1 far=3", 0.5), 1.5);
    assert_exactly(distance_at("perspective fovy=50 aspect=2 near=1 far=inf reversed=true", 0),
                   INFINITY);
    const frusta_transform turn = transform_of("rotate degrees=3 axis=1,0,0");
    double distance = 0;
    assert_int_equal(frusta_linear_depth(&turn, 0.5, &distance), FRUSTA_ERROR_INVALID);
}

static void half_the_depth_range_goes_to_the_first_sixth(void **state) {
    (void)state;
    assert_exactly(distance_at("perspective fovy=50 aspect=2 near=1 far=5", 0.5),
                   (6 + (5.0 - 1)) / 6);
}

static void linear_depth_agrees_with_the_matrix_in_every_convention(void **state) {
    (void)state;
    rng source = {22};
    for (int round = 0; round < 600; round++) {
        const frusta_transform t =
            random_transform(&source, (frusta_transform_kind)(FRUSTA_ORTHO + round % 3), 4);
        const frusta_project_desc desc = {.modelview.nominal = frusta_mat4_identity(),
                                          .projection = bounds_of(&t),
                                          .viewport = {0, 0, 1, 1},
                                          .depth = t.convention.depth};
        const double depth = random_between(&source, 0, 1);
        double distance = 0, back = 0;
        frusta_bounded_point window;
        assert_int_equal(frusta_linear_depth(&t, depth, &distance), FRUSTA_OK);
        assert_int_equal(frusta_window_depth(&t, distance, &back), FRUSTA_OK);
        assert_int_equal(frusta_project(&desc,
                                        (double[]){0, 0, t.convention.hand ? distance : -distance},
                                        NULL, &window),
                         FRUSTA_OK);
        assert_within(window.nominal[2], depth, window.radius[2] * DBL_EPSILON / FLT_EPSILON);
        assert_within(back, depth, window.radius[2] * DBL_EPSILON / FLT_EPSILON);
    }
}

static void fovx_is_not_aspect_times_fovy(void **state) {
    (void)state;
    assert_within(frusta_fovx_from_fovy(90, 2), 2 * atan(2) * 180 / M_PI, 256 * DBL_EPSILON);
    assert_within(frusta_fovx_from_fovy(60, 16.0 / 9), 91.4928, 0.00005); /* not 106.67 */
    assert_within(frusta_fovy_from_fovx(frusta_fovx_from_fovy(37, 2.4), 2.4), 37, 64 * DBL_EPSILON);
    assert_exactly(frusta_fovx_from_fovy(50, 1), 50);
    assert_true(isnan(frusta_fovx_from_fovy(180, 1)) && isnan(frusta_fovy_from_fovx(50, 0)));
}

/* The second camera is built as a Direct3D engine would: row vectors, a horizontal angle, 0..1. */
static void teapot_lands_on_the_same_pixels_in_another_convention(void **state) {
    (void)state;
    mesh teapot;
    error err;
    if (!mesh_read(SOURCE_DIR "/cases/meshes/teapot.json", &teapot, &err)) {
        fail_msg("%s", err.message);
    }
    assert_int_equal(teapot.vertex_count, 792);
    const char *view = "look_at eye=0.4,1,3 target=0,0,0 up=0,1,0 scale 0.06";
    const frusta_project_desc gl = camera_of("perspective fovy=50 aspect=4/3 near=1 far=5", view);
    frusta_transform lens =
        transform_of("perspective fovx=1 aspect=4/3 near=1 far=5 depth=zero_to_one");
    lens.fovx = frusta_fovx_from_fovy(50, lens.aspect);
    const frusta_mat4 other = bounds_of(&lens).nominal,
                      both = frusta_mat4_product(&other, &gl.modelview.nominal);
    const frusta_mat4 for_rows = frusta_mat4_transpose(&both);
    double rows[4][4];
    frusta_mat4_write(&for_rows, FRUSTA_ROW_MAJOR, (double *)rows);
    for (const float *p = teapot.positions; p < teapot.positions + 3 * teapot.vertex_count;
         p += 3) {
        double clip[4];
        for (int i = 0; i < 4; i++) {
            clip[i] = p[0] * rows[0][i] + p[1] * rows[1][i] + p[2] * rows[2][i] + rows[3][i];
        }
        const double seen[3] = {400 * (1 + clip[0] / clip[3]), 300 * (1 + clip[1] / clip[3]),
                                clip[2] / clip[3]};
        frusta_bounded_point window;
        assert_int_equal(frusta_project(&gl, (double[]){p[0], p[1], p[2]}, NULL, &window),
                         FRUSTA_OK);
        for (int i = 0; i < 3; i++) {
            assert_within(seen[i], window.nominal[i], window.radius[i]);
            assert_exactly(floor(seen[i]), floor(window.nominal[i]));
        }
    }
    mesh_free(&teapot);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(project_divides_by_w),
        cmocka_unit_test(unproject_heeds_the_clip_depth),
        cmocka_unit_test(unproject_undoes_project_and_both_bounds_hold),
        cmocka_unit_test(points_without_an_answer_are_refused),
        cmocka_unit_test(ortho_depth_is_linear_and_perspective_depth_is_not),
        cmocka_unit_test(half_the_depth_range_goes_to_the_first_sixth),
        cmocka_unit_test(linear_depth_agrees_with_the_matrix_in_every_convention),
        cmocka_unit_test(fovx_is_not_aspect_times_fovy),
        cmocka_unit_test(teapot_lands_on_the_same_pixels_in_another_convention),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
