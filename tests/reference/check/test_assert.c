#include "suite/suite.h"
#include "support/edited_scene.h"
#include "support/runs.h"
#include "support/unit.h"

#include <frusta/frusta.h>
#include <math.h>

static const frusta_transform frustum = {
    .kind = FRUSTA_FRUSTUM, .left = 0, .right = 2, .bottom = 0, .top = 2, .z_near = 1, .z_far = 3};

static void a_matrix_is_read_in_the_order_given(void **state) {
    (void)state;
    const float rows[16] = {1, 0, 1, 0, 0, 1, 1, 0, 0, 0, -2, -3, 0, 0, -1, 0};
    frusta_result result;
    assert_true(frusta_check_matrix(rows, &frustum, 1,
                                    &(frusta_check_desc){.order = FRUSTA_ROW_MAJOR}, NULL));
    assert_false(frusta_check_matrix(rows, &frustum, 1, NULL, &result));
    assert_int_equal(result.verdict, FRUSTA_FAIL);
    assert_string_equal(result.cause, "transposed");
    assert_contains(result.text, "matrix[2] (row 2, column 0, from 0) is 1, but must be 0");
}

static void a_matrix_that_is_not_a_number_fails(void **state) {
    (void)state;
    const double columns[16] = {NAN, 0, 0, 0, 0, 1, 0, 0, 1, 1, -2, -1, 0, 0, -3, 0};
    assert_false(frusta_check_matrix_double(columns, &frustum, 1, NULL, NULL));
}

static void an_entry_without_bounds_is_no_pass(void **state) {
    (void)state;
    const frusta_transform sliver = {.kind = FRUSTA_ORTHO,
                                     .left = 1,
                                     .right = 1.00000001,
                                     .bottom = -1,
                                     .top = 1,
                                     .z_near = 1,
                                     .z_far = -1};
    const float any_x_scale[16] = {[0] = -7, [5] = 1, [10] = 1, [15] = 1};
    frusta_result result;
    assert_false(frusta_check_matrix(any_x_scale, &sliver, 1, NULL, &result));
    assert_int_equal(result.verdict, FRUSTA_UNDECIDED);
    assert_contains(result.text, "2 of the 16 values have no bounds");
}

static void an_undefined_check_is_no_pass(void **state) {
    (void)state;
    frusta_transform undefined = frustum;
    undefined.z_near = 0;
    const float zeros[16] = {0};
    frusta_result result;
    assert_false(frusta_check_matrix(zeros, &undefined, 1, NULL, &result));
    assert_int_equal(result.status, FRUSTA_ERROR_INVALID);
    assert_contains(result.text, "near");

    assert_false(frusta_check_depth(zeros, &(frusta_scene){0}, NULL, &result));
    assert_contains(result.text, "nothing was checked: size");
}

static void a_point_without_the_divide_is_named(void **state) {
    (void)state;
    const frusta_transform lens = {
        .kind = FRUSTA_PERSPECTIVE, .fovy = 45, .aspect = 800.0 / 600, .z_near = 0.1, .z_far = 10};
    const frusta_transform back = {.kind = FRUSTA_TRANSLATE, .xyz = {0, 0, -10}};
    const frusta_camera camera = {
        .projection = {&lens, 1}, .modelview = {&back, 1}, .viewport = {0, 0, 800, 600}};
    const float point[3] = {5, 0, 0};
    frusta_result result;
    assert_true(frusta_check_point((float[]){762.13203F, 300, 1}, point, &camera, NULL, NULL));
    assert_false(
        frusta_check_point((float[]){4021.3203F, 300, 5.5F}, point, &camera, NULL, &result));
    assert_contains(result.text, "window x is 4021.32");
    assert_contains(result.text, "divide");
}

static void a_depth_buffer_is_checked_and_diagnosed(void **state) {
    (void)state;
    scene_file drawn = edited_scene(NULL, NULL);
    scene_file other = edited_scene(WORDS("'far': 9", "'far': 30"), NULL);
    frusta_image *image = frusta_image_create();
    assert_int_equal(frusta_render(&drawn.scene, NULL, image), FRUSTA_OK);
    float depth[96 * 64];
    for (size_t i = 0; i < sizeof depth / sizeof *depth; i++) {
        depth[i] = (float)frusta_image_depth(image)[i] / 16777215;
    }
    frusta_result result;
    assert_true(frusta_check_depth(depth, &drawn.scene, NULL, &result));
    assert_contains(result.text, "one legal outcome");

    assert_false(frusta_check_depth(depth, &other.scene, NULL, &result));
    assert_contains(result.text, "the far plane is at 9, not 30");

    assert_false(frusta_check_depth(depth, &drawn.scene,
                                    &(frusta_check_desc){.top_row_first = true}, &result));
    assert_string_equal(result.cause, "flipped_y");

    depth[5] = 7;
    assert_false(frusta_check_depth(depth, &drawn.scene, NULL, &result));
    assert_contains(result.text, "depth[5] is 7");
    frusta_image_destroy(image);
    scene_free(&drawn);
    scene_free(&other);
}

/* At 4 km this camera's depth is within a code of the clear value. */
static void a_blank_buffer_passes_neither_here_nor_in_the_program(void **state) {
    (void)state;
    const char *path = save_text(
        "far.json",
        "{\"format\": 1, \"size\": [8, 8], \"state\": {\"depth_func\": \"lequal\"}, \"projection\":"
        " [{\"perspective\": {\"fovy\": 50, \"aspect\": 1, \"near\": 0.01, \"far\": 1e5}}], "
        "\"draws\":"
        " [{\"triangles\": [[-1500, -1300, -4000], [1600, -1400, -4000], [0, 1500, -4000]]}]}");
    float blank[64];
    for (int i = 0; i < 64; i++) {
        blank[i] = 1;
    }
    save_bytes("blank.raw", blank, sizeof blank);
    assert_status(RUN_FRUSTA("check", "depth", "blank.raw", "far.json", "--depth", "d16"), 3);
    scene_file file;
    frusta_result result;
    error err;
    assert_true(scene_read(path, &file, &err));
    assert_false(frusta_check_depth(blank, &file.scene, &(frusta_check_desc){.format = FRUSTA_D16},
                                    &result));
    assert_int_equal(result.verdict, FRUSTA_UNDECIDED);
    scene_free(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matrix_is_read_in_the_order_given),
        cmocka_unit_test(a_matrix_that_is_not_a_number_fails),
        cmocka_unit_test(an_entry_without_bounds_is_no_pass),
        cmocka_unit_test(an_undefined_check_is_no_pass),
        cmocka_unit_test(a_point_without_the_divide_is_named),
        cmocka_unit_test(a_depth_buffer_is_checked_and_diagnosed),
        cmocka_unit_test(a_blank_buffer_passes_neither_here_nor_in_the_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
