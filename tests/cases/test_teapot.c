/* Textbook facts, read from `frusta project` and held against formulae that share no code with it.
 */
#include "support/program.h"
#include "support/rendered.h"
#include "support/unit.h"

#include "base/json.h"
#include "formats/scene/scene.h"
#include "suite/suite.h"

#include <float.h>
#include <math.h>

/* What some dozens of binary64 operations on values up to `scale` can lose. */
#define ROUNDING(scale) (64 * DBL_EPSILON * (scale))

static json_t *project(const char *scene) {
    const program_result result = RUN_FRUSTA("project", scene, "--json");
    assert_status(result, 0);
    error err;
    json_t *root = parse_json(scene, result.out, result.out_size, &err);
    assert_non_null(root);
    json_t *draw = json_array_get(json_object_get(root, "draws"), 0);
    json_t *vertices = json_incref(json_object_get(draw, "vertices"));
    json_decref(root);
    assert_int_equal(json_array_size(vertices), 792);
    return vertices;
}

static double at(const json_t *vertices, size_t vertex, const char *stage, size_t axis) {
    const json_t *number =
        json_array_get(json_object_get(json_array_get(vertices, vertex), stage), axis);
    assert_true(json_is_number(number));
    return json_number_value(number);
}

static void assert_near(double value, double expected, double scale) {
    if (!(fabs(value - expected) <= ROUNDING(scale))) {
        fail_msg("%.17g is not %.17g", value, expected);
    }
}

static void w_is_distance_and_half_the_depth_range_is_the_first_sixth(void **state) {
    (void)state;
    json_t *vertices = project("teapot/near_1_far_5");
    const double tangent = tan(25 * M_PI / 180);
    for (size_t i = 0; i < json_array_size(vertices); i++) {
        const double distance = -at(vertices, i, "eye", 2);
        assert_near(at(vertices, i, "clip", 3), distance, 5);
        assert_near(at(vertices, i, "ndc", 0),
                    at(vertices, i, "eye", 0) / (distance * tangent * 1.3333), 1);
        assert_near(at(vertices, i, "window", 1),
                    96 + 96 * at(vertices, i, "eye", 1) / (distance * tangent), 192);
        /* This is 1/2 at a distance of 5/3, a sixth of the way from near to far. */
        assert_near(at(vertices, i, "window", 2), 1.25 * (1 - 1 / distance), 1);
    }
    json_decref(vertices);
}

static void other_depth_conventions_keep_the_pixels(void **state) {
    (void)state;
    json_t *gl = project("teapot/near_1_far_5"), *distant = project("teapot/near_1_far_1000");
    json_t *row_vector = project("teapot/row_vector_matrix");
    for (size_t i = 0; i < json_array_size(gl); i++) {
        for (size_t axis = 0; axis < 2; axis++) {
            assert_near(at(distant, i, "window", axis), at(gl, i, "window", axis), 256);
            assert_near(at(row_vector, i, "window", axis), at(gl, i, "window", axis), 256);
        }
        assert_near(at(row_vector, i, "window", 2), (1 + at(gl, i, "window", 2)) / 2, 1);
    }
    json_decref(gl);
    json_decref(distant);
    json_decref(row_vector);
}

static void project_prints_every_stage_and_says_what_is_undefined(void **state) {
    (void)state;
    program_result result = RUN_FRUSTA("project", "clip/w_zero_one");
    assert_status(result, 0);
    const char *const parts[] = {"object",
                                 "world",
                                 "eye",
                                 "clip",
                                 "ndc",
                                 "window",
                                 "+/-",
                                 "undefined: w is zero",
                                 "vertex 2; outside: right, top, far"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        assert_contains(result.out, parts[i]);
    }

    result = RUN_FRUSTA("project", "clip/w_zero_one", "--vertex", "2", "--json");
    assert_contains(result.out, "\"ndc\": [\"nan\", \"nan\", \"nan\"]");
    assert_lacks(result.out, "\"vertex\": 1");

    result = RUN_FRUSTA("project", "clip/w_zero_one", "--draw", "1");
    assert_status(result, 2);
    assert_contains(result.err, "there is no draw 1");
    result = RUN_FRUSTA("project", "clip/w_zero_onf");
    assert_status(result, 2);
    assert_contains(result.err, "did you mean \"clip/w_zero_one\"?");
}

static void nearly_all_of_the_large_teapot_is_certainly_covered(void **state) {
    (void)state;
    scene_file teapot;
    error err;
    assert_true(scene_read(SOURCE_DIR "/cases/scenes/teapot/large.json", &teapot, &err));
    assert_true(teapot.scene.width == 512 && teapot.scene.height == 512);
    frusta_image *image = rendered(&teapot.scene, (frusta_render_desc){.model.subpixel_bits = 8});
    const frusta_comparison result = compare_nominal(image, image);
    assert_true(result.touched > 512 * 512 / 4);
    assert_true(100 * result.covered >= 99 * result.touched);
    frusta_image_destroy(image);
    scene_free(&teapot);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(w_is_distance_and_half_the_depth_range_is_the_first_sixth),
        cmocka_unit_test(other_depth_conventions_keep_the_pixels),
        cmocka_unit_test(project_prints_every_stage_and_says_what_is_undefined),
        cmocka_unit_test(nearly_all_of_the_large_teapot_is_certainly_covered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
