/* Each mistake is made here by editing a scene's text, or its pixels, in ways that share nothing
 * with how the diagnosis models it. */
#include "examples.h"

#include "base/memory.h"
#include "support/edited_scene.h"
#include "support/program.h"
#include "support/unit.h"

#include <frusta/diagnose.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct picture {
    uint32_t *depth;
    uint16_t *ids;
    size_t width, count;
} picture;

static frusta_image *render(const frusta_scene *scene, frusta_depth_format format) {
    frusta_image *image = frusta_image_create();
    assert_int_equal(frusta_render(scene, &(frusta_render_desc){.format = format}, image),
                     FRUSTA_OK);
    return image;
}

static picture draw(const char *const *setup, const char *const *edits,
                    frusta_depth_format format) {
    scene_file file = edited_scene(setup, edits);
    frusta_image *image = render(&file.scene, format);
    picture out = {.width = (size_t)file.scene.width,
                   .count = (size_t)(file.scene.width * file.scene.height)};
    out.depth = allocate(out.count, sizeof *out.depth);
    out.ids = allocate(out.count, sizeof *out.ids);
    memcpy(out.depth, frusta_image_depth(image), out.count * sizeof *out.depth);
    memcpy(out.ids, frusta_image_ids(image), out.count * sizeof *out.ids);
    frusta_image_destroy(image);
    scene_free(&file);
    return out;
}

/* As from a driver, whose vertices were right and whose ids are known, or else as from a dump.
 * Frees the picture. */
static frusta_scene_diagnosis diagnose(const char *const *setup, picture seen, bool driver,
                                       frusta_depth_format format) {
    scene_file file = edited_scene(setup, NULL);
    frusta_image *reference = render(&file.scene, format);
    const frusta_diagnose_desc desc = {.first_suspect = driver ? FRUSTA_STAGE_CLIP : 0};
    const frusta_observation observed = {.depth = seen.depth, .ids = driver ? seen.ids : NULL};
    frusta_scene_diagnosis found;
    assert_int_equal(frusta_diagnose_image(&file.scene, &desc, reference, &observed, &found),
                     FRUSTA_OK);
    frusta_image_destroy(reference);
    scene_free(&file);
    free(seen.depth);
    free(seen.ids);
    return found;
}

static void assert_cause(frusta_scene_diagnosis found, const char *cause, const char *stage,
                         const char *words) {
    if (!found.cause != !cause || (cause && strcmp(found.cause, cause) != 0) ||
        strcmp(frusta_stage_name(found.stage), stage) != 0 || !strstr(found.text, words)) {
        fail_msg("expected %s at %s, with \"%s\", but got %s at %s: %s", cause ? cause : "no cause",
                 stage, words, found.cause ? found.cause : "no cause",
                 frusta_stage_name(found.stage), found.text);
    }
}

static void check_examples(const example *examples, size_t count, bool driver) {
    for (const example *made = examples; made < examples + count; made++) {
        const picture seen = draw(made->setup, made->edits, FRUSTA_D24);
        assert_cause(diagnose(made->setup, seen, driver, FRUSTA_D24), made->cause, made->stage,
                     made->words);
    }
}

static void an_engines_mistakes_are_named(void **state) {
    (void)state;
    check_examples(engine_mistakes, COUNT_OF(engine_mistakes), false);
}

static void a_drivers_mistakes_are_named(void **state) {
    (void)state;
    check_examples(driver_mistakes, COUNT_OF(driver_mistakes), true);
}

/* Past a size, single pixels are consulted before a hypothesis is drawn whole. */
static void large_scenes_get_the_same_answers(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(engine_mistakes) + COUNT_OF(driver_mistakes); i++) {
        const bool driver = i >= COUNT_OF(engine_mistakes);
        example made = driver ? driver_mistakes[i - COUNT_OF(engine_mistakes)] : engine_mistakes[i];
        size_t end = 0;
        while (made.setup[end]) {
            end++;
        }
        made.setup[end] = "[9, 5]";
        made.setup[end + 1] = "[48, 24]";
        check_examples(&made, 1, driver);
    }
}

static void minus_zero_does_not_hide_a_cause_in_a_large_scene(void **state) {
    (void)state;
    const char *const *large =
        WORDS(LENS, "'far': 9, 'reversed': true", STATE,
              "'state': {'depth_func': 'greater'}, 'clear_depth': 0", "[9, 5]", "[48, 24]");
    picture seen = draw(large, WORDS("'greater'", "'never'"), FRUSTA_D32F);
    for (size_t i = 0; i < seen.count; i++) {
        seen.depth[i] = 0x80000000U;
    }
    assert_cause(diagnose(large, seen, true, FRUSTA_D32F), NULL, "depth", "nothing was drawn");
}

static void a_right_image_blames_nothing(void **state) {
    (void)state;
    assert_cause(diagnose(NULL, draw(NULL, NULL, FRUSTA_D24), false, FRUSTA_D24), NULL, "none", "");
}

static void fewer_bits_are_counted(void **state) {
    (void)state;
    const char *const *square_on = WORDS("'near': 1", "'near': 0.001");
    picture seen = draw(square_on, NULL, FRUSTA_D16);
    for (size_t i = 0; i < seen.count; i++) {
        seen.depth[i] = (uint32_t)(seen.depth[i] / 65535.0 * 16777215 + 0.5);
    }
    assert_cause(diagnose(square_on, seen, false, FRUSTA_D24), "fewer_bits", "depth", "16 bits");

    seen = draw(square_on, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i++) {
        seen.depth[i] &= seen.ids[i] ? ~0x3FU : ~0U;
    }
    const frusta_scene_diagnosis found = diagnose(square_on, seen, true, FRUSTA_D24);
    assert_cause(found, "fewer_bits", "depth", "18 bits");
    assert_true(found.value == 18);
}

static void linear_depth_is_named(void **state) {
    (void)state;
    picture seen = draw(NULL, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i++) {
        const double distance = 9 / (9 - 8 * (seen.depth[i] / 16777215.0));
        seen.depth[i] = (uint32_t)(distance / 9 * 16777215 + 0.5);
    }
    assert_cause(diagnose(NULL, seen, false, FRUSTA_D24), "linear_depth", "depth",
                 "distance / far");
}

static void ortho_depth_linearised_as_perspective_is_named(void **state) {
    (void)state;
    const char *const *ortho = WORDS(FRUSTUM, "frustum", "ortho");
    picture seen = draw(ortho, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i++) {
        const double distance = 9 / (9 - 8 * (seen.depth[i] / 16777215.0));
        seen.depth[i] = (uint32_t)lround((distance - 1) / 8 * 16777215);
    }
    assert_cause(diagnose(ortho, seen, false, FRUSTA_D24), "ortho_as_perspective", "depth",
                 "linear already");
}

static void a_bias_is_measured(void **state) {
    (void)state;
    picture seen = draw(NULL, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i++) {
        seen.depth[i] -= seen.ids[i] ? 1234 : 0;
    }
    assert_cause(diagnose(NULL, seen, true, FRUSTA_D24), "depth_bias", "depth", "1234 codes");
}

static void a_bias_of_draws_is_not_confused_with_a_clear(void **state) {
    (void)state;
    const char *const *cleared = WORDS(CLEAR("0.97, " SCISSORED));
    const uint16_t clear_id = 2;
    picture seen = draw(cleared, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i++) {
        seen.depth[i] -= seen.ids[i] && seen.ids[i] != clear_id ? 1234 : 0;
    }
    assert_cause(diagnose(cleared, seen, true, FRUSTA_D24), "depth_bias", "depth", "1234 codes");

    seen = draw(cleared, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i++) {
        seen.depth[i] -= seen.ids[i] == clear_id ? (uint32_t)(i % 7) : 0;
    }
    assert_cause(diagnose(cleared, seen, true, FRUSTA_D24), NULL, "depth", "by the clear");
}

static void a_hole_is_a_crack_and_noise_has_no_cause(void **state) {
    (void)state;
    picture seen = draw(NULL, NULL, FRUSTA_D24);
    const size_t middle = 30 * seen.width + 40;
    assert_int_not_equal(seen.ids[middle], FRUSTA_BACKGROUND);
    seen.depth[middle] = 0xFFFFFF;
    seen.ids[middle] = FRUSTA_BACKGROUND;
    assert_cause(diagnose(NULL, seen, false, FRUSTA_D24), "cracks", "raster", "1 pixel");

    seen = draw(NULL, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i++) {
        seen.depth[i] -= seen.ids[i] ? (uint32_t)(i * 7919 % 90001) : 0;
    }
    assert_cause(diagnose(NULL, seen, true, FRUSTA_D24), NULL, "depth", "coverage is right");
}

static void pixels_lost_at_random_are_no_cracks(void **state) {
    (void)state;
    const picture seen = draw(NULL, NULL, FRUSTA_D24);
    for (size_t i = 0; i < seen.count; i += 17) {
        seen.depth[i] = seen.ids[i] == 2 ? 0xFFFFFF : seen.depth[i];
    }
    assert_cause(diagnose(NULL, seen, false, FRUSTA_D24), NULL, "raster", "in draw 1");
}

/* Nothing is drawn beside the viewport, where a shift of the projection would draw. */
static void a_viewport_that_has_moved_takes_its_edges_along(void **state) {
    (void)state;
    const char *const filled[] = {"'fovy': 50", "'fovy': 20", NULL};
    const char *const moved[] = {"'state': {}", "'state': {'viewport': [7, -3, 96, 64]}", NULL};
    const char *const shrunk[] = {"'state': {}", "'state': {'viewport': [0, 0, 89, 59]}", NULL};
    assert_cause(diagnose(filled, draw(filled, moved, FRUSTA_D24), false, FRUSTA_D24), "shift",
                 "viewport", "(+7, -3)");
    assert_cause(diagnose(filled, draw(filled, shrunk, FRUSTA_D24), false, FRUSTA_D24),
                 "viewport_size", "viewport", "89 by 59");
}

static void a_scene_with_an_inset_is_fitted_too(void **state) {
    (void)state;
    const char *const inset[] = {
        "[0, 1.5, -1]]}",
        "[0, 1.5, -1]]}, {'clear': 1, 'state': {'scissor': [60, 40, 30, 20]}},"
        " {'state': {'viewport': [60, 40, 30, 20]},"
        "  'triangles': [[-1, -1, 0], [1, -1, 1], [0, 1, 0]]}",
        NULL};
    const char *const zoomed[] = {"'fovy': 50", "'fovy': 47.3", NULL};
    const frusta_scene_diagnosis found =
        diagnose(inset, draw(inset, zoomed, FRUSTA_D24), false, FRUSTA_D24);
    assert_cause(found, "other_angle", "matrix", "to within");
    assert_true(fabs(found.value - 47.3) < 0.02);
}

static bool stands_under_spec(const char *const *edits) {
    scene_file file = edited_scene(NULL, NULL);
    frusta_image *reference = render(&file.scene, FRUSTA_D24);
    const picture seen = draw(NULL, edits, FRUSTA_D24);
    const frusta_observation observed = {.depth = seen.depth};
    const frusta_render_desc spec = {.model.precision = FRUSTA_PRECISION_SPEC};
    frusta_comparison strictly;
    assert_int_equal(frusta_compare(reference, &observed, &strictly, NULL), FRUSTA_OK);
    assert_int_equal(strictly.verdict, FRUSTA_FAIL);
    const bool stands = frusta_failure_stands(&file.scene, &spec, reference, &observed);
    frusta_image_destroy(reference);
    scene_free(&file);
    free(seen.depth);
    free(seen.ids);
    return stands;
}

/* Spec allows 1/16 pixel, and the second zoom moves no vertex by more than 1/50. */
static void a_few_pixels_show_that_a_failure_stands(void **state) {
    (void)state;
    assert_true(stands_under_spec((const char *const[]){"'fovy': 50", "'fovy': 47.3", NULL}));
    assert_false(stands_under_spec((const char *const[]){"'fovy': 50", "'fovy': 50.02", NULL}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_engines_mistakes_are_named),
        cmocka_unit_test(a_drivers_mistakes_are_named),
        cmocka_unit_test(large_scenes_get_the_same_answers),
        cmocka_unit_test(minus_zero_does_not_hide_a_cause_in_a_large_scene),
        cmocka_unit_test(a_right_image_blames_nothing),
        cmocka_unit_test(fewer_bits_are_counted),
        cmocka_unit_test(linear_depth_is_named),
        cmocka_unit_test(ortho_depth_linearised_as_perspective_is_named),
        cmocka_unit_test(a_bias_is_measured),
        cmocka_unit_test(a_bias_of_draws_is_not_confused_with_a_clear),
        cmocka_unit_test(a_hole_is_a_crack_and_noise_has_no_cause),
        cmocka_unit_test(pixels_lost_at_random_are_no_cracks),
        cmocka_unit_test(a_viewport_that_has_moved_takes_its_edges_along),
        cmocka_unit_test(a_scene_with_an_inset_is_fitted_too),
        cmocka_unit_test(a_few_pixels_show_that_a_failure_stands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
