/* A right observation, made from the reference, is spoiled at one stage at a time. */
#include "support/unit.h"

#include "base/memory.h"
#include "formats/depth/png.h"
#include "judge/judge.h"
#include "support/program.h"
#include "support/scratch.h"

#include <frusta/vertex.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    WIDTH = 48,
    HEIGHT = 40,
    PIXELS = WIDTH * HEIGHT,
    VERTICES = 4,
    CENTRE = HEIGHT / 2 * WIDTH + WIDTH / 2,
    BEYOND_FAR = 3 /* a vertex that no triangle uses */
};

static const frusta_model strict = {0};
static const frusta_transform projection = {
    .kind = FRUSTA_PERSPECTIVE, .fovy = 50, .aspect = 1.2, .z_near = 1, .z_far = 5};
static const frusta_transform view = {.kind = FRUSTA_TRANSLATE, .xyz = {0.1, -0.05, -3}};
static const float positions[] = {-1, -0.9F, 0.1F, 1.1F, -1, 0, 0, 1, -0.1F, 0.2F, 0.1F, -9};
static const uint32_t indices[] = {0, 1, 2};
static const frusta_draw draws[] = {
    {.name = "front",
     .positions = positions,
     .vertex_count = 4,
     .indices = indices,
     .index_count = 3},
    {.name = "hidden",
     .model = {&(const frusta_transform){.kind = FRUSTA_TRANSLATE, .xyz = {0, 0, -1}}, 1},
     .positions = positions,
     .vertex_count = 3}};
static const frusta_scene scene = {.width = WIDTH,
                                   .height = HEIGHT,
                                   .projection = {&projection, 1},
                                   .view = {&view, 1},
                                   .draws = draws,
                                   .draw_count = 2};

typedef struct sample {
    uint32_t depth[PIXELS];
    uint16_t ids[PIXELS];
    float clip[4 * VERTICES], window[3 * VERTICES];
    bool survived[VERTICES];
    draw_observation draws[2];
    observation observation;
} sample;

static void observe_image(const frusta_scene *of, sample *right) {
    frusta_image *image = frusta_image_create();
    assert_int_equal(frusta_render(of, NULL, image), FRUSTA_OK);
    memcpy(right->depth, frusta_image_depth(image), sizeof right->depth);
    memcpy(right->ids, frusta_image_ids(image), sizeof right->ids);
    frusta_image_destroy(image);
}

static int make_sample(void **state) {
    sample *right = allocate(1, sizeof *right);
    observe_image(&scene, right);
    frusta_vertex vertices[VERTICES];
    assert_int_equal(frusta_trace_vertices(&scene, 0, &strict, 0, VERTICES, vertices), FRUSTA_OK);
    for (size_t i = 0; i < VERTICES; i++) {
        for (size_t axis = 0; axis < 4; axis++) {
            right->clip[4 * i + axis] = (float)vertices[i].clip[axis];
        }
        for (size_t axis = 0; axis < 3; axis++) {
            right->window[3 * i + axis] = (float)vertices[i].window[axis];
        }
        right->survived[i] = i != BEYOND_FAR;
    }
    right->draws[0] = (draw_observation){.has_matrices = true,
                                         .clip = right->clip,
                                         .window = right->window,
                                         .survived = right->survived};
    frusta_transform_matrix(&projection, &right->draws[0].projection);
    frusta_transform_matrix(&view, &right->draws[0].modelview);
    right->observation = (observation){.image = {.depth = right->depth, .ids = right->ids},
                                       .draws = right->draws,
                                       .draw_count = 2};
    *state = right;
    return 0;
}

static int free_sample(void **state) {
    free(*state);
    return 0;
}

static finding judge_with(const sample *seen, const judge_options *options) {
    finding found;
    error err;
    if (!judge_observation(&scene, FRUSTA_D24, &strict, &seen->observation, options, &found,
                           &err)) {
        fail_msg("%s", err.message);
    }
    return found;
}

static finding expect_failure(const sample *seen, frusta_stage stage, const char *words) {
    const finding plain = judge_with(seen, NULL);
    assert_int_equal(plain.status, FINDING_FAIL);
    assert_string_equal(plain.diagnosis, "");
    const finding found = judge_with(seen, &(judge_options){.diagnose = true});
    assert_int_equal(found.status, FINDING_FAIL);
    if (found.stage != stage) {
        fail_msg("blamed on %s: %s", frusta_stage_name(found.stage), found.diagnosis);
    }
    assert_contains(found.message, words);
    assert_contains(found.message, "expected");
    assert_contains(found.message, "observed");
    assert_string_not_equal(found.diagnosis, "");
    return found;
}

static void a_right_observation_passes_and_says_what_it_decided(void **state) {
    const finding found = judge_with(*state, NULL);
    assert_int_equal(found.status, FINDING_PASS);
    assert_int_equal(found.values_observed, 2 * 16 + 4 * 4 + 4 + 3 * 3);
    assert_int_equal(found.values_decided, found.values_observed);
    assert_true(found.has_image && found.image.decided > 300);
}

static void every_wrong_matrix_entry_is_rejected(void **state) {
    sample *seen = *state;
    frusta_mat4 *matrices[] = {&seen->draws[0].projection, &seen->draws[0].modelview};
    for (size_t i = 0; i < 32; i++) {
        double *entry = &matrices[i / 16]->m[i % 16];
        const double right = *entry;
        *entry = right == 0 ? 1e-5 : right * (1 + 1e-5);
        expect_failure(seen, FRUSTA_STAGE_MATRIX, i < 16 ? "projection" : "modelview");
        *entry = NAN;
        assert_int_equal(judge_with(seen, NULL).stage, FRUSTA_STAGE_MATRIX);
        *entry = right;
    }
}

static void a_transposed_matrix_is_named(void **state) {
    sample *seen = *state;
    seen->draws[0].projection = frusta_mat4_transpose(&seen->draws[0].projection);
    const finding found = expect_failure(seen, FRUSTA_STAGE_MATRIX, "2 wrong entries");
    assert_string_equal(found.cause, "transposed");
    assert_true(found.fails_spec);
}

static void every_wrong_clip_coordinate_is_rejected(void **state) {
    sample *seen = *state;
    for (size_t i = 0; i < COUNT_OF(seen->clip); i++) {
        const float right = seen->clip[i];
        seen->clip[i] += 1e-4F;
        expect_failure(seen, FRUSTA_STAGE_VERTEX, "1 wrong vertex among the 4 of draw 0 \"front\"");
        seen->clip[i] = NAN;
        assert_int_equal(judge_with(seen, NULL).stage, FRUSTA_STAGE_VERTEX);
        seen->clip[i] = right;
    }
}

static void wrong_clipping_is_rejected(void **state) {
    sample *seen = *state;
    seen->survived[BEYOND_FAR] = true;
    expect_failure(seen, FRUSTA_STAGE_CLIP, "clipped by the far plane");
    seen->survived[BEYOND_FAR] = seen->survived[1] = false;
    expect_failure(seen, FRUSTA_STAGE_CLIP, "expected it to be kept");
}

static void a_wrong_window_position_is_rejected(void **state) {
    sample *seen = *state;
    seen->window[3 * 2 + 1] += 0.01F;
    expect_failure(seen, FRUSTA_STAGE_VIEWPORT, "at vertex 2 (0, 1, -0.100000001), window y");
}

static void wrong_coverage_is_rejected(void **state) {
    sample *seen = *state;
    const uint32_t drawn = seen->depth[CENTRE];
    seen->depth[CENTRE] = seen->depth[0];
    seen->ids[CENTRE] = FRUSTA_BACKGROUND;
    expect_failure(seen, FRUSTA_STAGE_RASTER, "1 missing");
    seen->depth[0] = seen->depth[CENTRE] = drawn;
    seen->ids[0] = seen->ids[CENTRE] = 1;
    expect_failure(seen, FRUSTA_STAGE_RASTER, "1 extra\nat (0, 0)");
}

static void the_wrong_winner_is_rejected(void **state) {
    sample *seen = *state;
    seen->ids[CENTRE] = 2;
    expect_failure(seen, FRUSTA_STAGE_DEPTH, "observed draw 1 \"hidden\"");
}

static void a_wrong_depth_says_whether_spec_fails_too(void **state) {
    sample *seen = *state;
    seen->depth[CENTRE] += 200;
    const finding slight = judge_with(seen, &(judge_options){.diagnose = true});
    assert_contains(slight.message, "above the bounds");
    assert_false(slight.fails_spec);
    seen->depth[CENTRE] -= 100000;
    assert_true(expect_failure(seen, FRUSTA_STAGE_DEPTH, "below the bounds").fails_spec);
}

static void the_first_wrong_stage_is_blamed(void **state) {
    sample *seen = *state;
    seen->depth[CENTRE] += 100000;
    seen->clip[0] += 1;
    expect_failure(seen, FRUSTA_STAGE_VERTEX, "clip x");
    seen->draws[0].modelview.m[12] += 1;
    expect_failure(seen, FRUSTA_STAGE_MATRIX, "row 0, column 3");
}

static void undecided_is_a_skip(void **state) {
    /* Its long edge runs through pixel centres, and it is too thin to be sure of any. */
    static const float sliver[] = {-0.5F, 0.025F, 0, 0.5F, 0.025F, 0, 0, 0.02501F, 0};
    const frusta_draw draw = {.positions = sliver, .vertex_count = 3};
    const frusta_scene doubtful = {
        .width = WIDTH, .height = HEIGHT, .draws = &draw, .draw_count = 1};
    sample *seen = *state;
    observe_image(&doubtful, seen);
    finding found;
    error err;
    assert_true(
        judge_image(&doubtful, FRUSTA_D24, &strict, &seen->observation.image, NULL, &found, &err));
    assert_int_equal(found.status, FINDING_SKIP);
    assert_contains(found.message, "undecided");
}

static uint32_t value_at(const bitmap *values, int x, int y, int first_byte, int size) {
    const uint8_t *samples = values->samples;
    uint32_t value = 0;
    for (int byte = first_byte; byte < first_byte + size; byte++) {
        const int row = byte / 3 * HEIGHT + HEIGHT - 1 - y;
        value = value << 8 | samples[3 * (row * WIDTH + x) + byte % 3];
    }
    return value;
}

static void only_a_wrong_image_leaves_pictures_with_their_values(void **state) {
    sample *seen = *state;
    const judge_options options = {.pictures = scratch_path("pictures/case")};
    assert_false(judge_with(seen, &options).has_pictures);
    assert_int_not_equal(access(scratch_path("pictures"), F_OK), 0);

    const int x = WIDTH / 2 + 1, y = HEIGHT / 2 - 3;
    const uint32_t nominal = seen->depth[y * WIDTH + x];
    seen->depth[y * WIDTH + x] += 70000;
    const finding found = judge_with(seen, &options);
    assert_true(found.has_pictures);
    assert_int_equal(access(scratch_path("pictures/case.difference.png"), R_OK), 0);
    bitmap values;
    error err;
    assert_true(bitmap_read_png(scratch_path("pictures/case.values.png"), &values, &err));
    assert_int_equal(value_at(&values, x, y, 0, 4), nominal);
    assert_int_equal(value_at(&values, x, y, 4, 4), found.image.worst.nearest.lo);
    assert_int_equal(value_at(&values, x, y, 8, 4), found.image.worst.nearest.hi);
    assert_int_equal(value_at(&values, x, y, 12, 4), nominal + 70000);
    assert_int_equal(value_at(&values, x, y, 16, 4), 0x00010001);
    assert_int_equal(value_at(&values, x, y, 20, 1), FRUSTA_PIXEL_DEPTH);
    bitmap_free(&values);
}

static void the_cache_follows_the_format_and_the_model(void **state) {
    (void)state;
    reference_cache cache = {0};
    error err;
    frusta_outcome fine[FRUSTA_MAX_OUTCOMES], coarse[FRUSTA_MAX_OUTCOMES];
    frusta_render_desc desc = {0};
    frusta_image_outcomes(reference_image(&cache, &scene, &desc, &err), 24, 20, fine);
    desc.model.subpixel_bits = 4;
    frusta_image_outcomes(reference_image(&cache, &scene, &desc, &err), 24, 20, coarse);
    assert_true(coarse[0].hi - coarse[0].lo > fine[0].hi - fine[0].lo);
    desc.format = FRUSTA_D16;
    assert_int_equal(frusta_image_format(reference_image(&cache, &scene, &desc, &err)), FRUSTA_D16);
    reference_free(&cache);
}

#define WITH_SAMPLE(test) cmocka_unit_test_setup_teardown(test, make_sample, free_sample)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_SAMPLE(a_right_observation_passes_and_says_what_it_decided),
        WITH_SAMPLE(every_wrong_matrix_entry_is_rejected),
        WITH_SAMPLE(a_transposed_matrix_is_named),
        WITH_SAMPLE(every_wrong_clip_coordinate_is_rejected),
        WITH_SAMPLE(wrong_clipping_is_rejected),
        WITH_SAMPLE(a_wrong_window_position_is_rejected),
        WITH_SAMPLE(wrong_coverage_is_rejected),
        WITH_SAMPLE(the_wrong_winner_is_rejected),
        WITH_SAMPLE(a_wrong_depth_says_whether_spec_fails_too),
        WITH_SAMPLE(the_first_wrong_stage_is_blamed),
        WITH_SAMPLE(undecided_is_a_skip),
        WITH_SAMPLE(only_a_wrong_image_leaves_pictures_with_their_values),
        cmocka_unit_test(the_cache_follows_the_format_and_the_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
