/* A cause must predict the error that was seen. The scenes here are given in window coordinates, so
 * that each mistake is made by plain arithmetic. */
#include "base/random.h"
#include "support/program.h"
#include "support/unit.h"

#include <frusta/diagnose.h>
#include <math.h>
#include <string.h>

enum {
    WIDTH = 64,
    HEIGHT = 32,
    PIXELS = WIDTH * HEIGHT,
    CORNERS = 9,
    SEEDS = 10
};

/* Three triangles, each a draw. */
typedef struct triangles {
    double window[CORNERS][3];
    frusta_state state;
    frusta_depth_format format;
} triangles;

typedef struct drawing {
    float positions[CORNERS][3];
    frusta_draw draws[CORNERS / 3];
    frusta_scene scene;
    frusta_image *image;
} drawing;

typedef struct picture {
    uint32_t depth[PIXELS];
    uint16_t ids[PIXELS];
} picture;

/* Each lies in its own third of the image. */
static triangles random_triangles(rng *source, double least_depth, double most_depth) {
    static const double corners[3][2] = {{1, 1}, {17, 4}, {7, 26}};
    triangles made = {0};
    for (int i = 0; i < CORNERS; i++) {
        const int third = i / 3;
        made.window[i][0] = 21 * third + corners[i % 3][0] + random_between(source, 0, 3);
        made.window[i][1] = corners[i % 3][1] + random_between(source, 0, 4);
        made.window[i][2] = random_between(source, least_depth, most_depth);
    }
    return made;
}

static void draw(const triangles *given, drawing *out) {
    *out = (drawing){.image = frusta_image_create()};
    for (size_t i = 0; i < CORNERS; i++) {
        out->positions[i][0] = (float)(2 * given->window[i][0] / WIDTH - 1);
        out->positions[i][1] = (float)(2 * given->window[i][1] / HEIGHT - 1);
        out->positions[i][2] = (float)given->window[i][2];
        frusta_draw *each = &out->draws[i / 3];
        *each = (frusta_draw){
            .positions = out->positions[i / 3 * 3], .vertex_count = 3, .state = given->state};
        each->state.clip_depth = FRUSTA_ZERO_TO_ONE;
    }
    out->draws[0].state.offset_factor = out->draws[0].state.offset_units = 0;
    out->scene = (frusta_scene){
        .width = WIDTH, .height = HEIGHT, .draws = out->draws, .draw_count = CORNERS / 3};
    assert_int_equal(
        frusta_render(&out->scene, &(frusta_render_desc){.format = given->format}, out->image),
        FRUSTA_OK);
}

static picture picture_of(const triangles *given) {
    drawing made;
    draw(given, &made);
    picture out;
    memcpy(out.depth, frusta_image_depth(made.image), sizeof out.depth);
    memcpy(out.ids, frusta_image_ids(made.image), sizeof out.ids);
    frusta_image_destroy(made.image);
    return out;
}

/* As for a driver, whose vertices were seen to be right. The picture must be wrong. */
static frusta_scene_diagnosis diagnose(const triangles *right, const picture *seen) {
    drawing made;
    draw(right, &made);
    const frusta_diagnose_desc desc = {.first_suspect = FRUSTA_STAGE_CLIP};
    const frusta_observation observed = {.depth = seen->depth, .ids = seen->ids};
    frusta_scene_diagnosis found;
    assert_int_equal(frusta_diagnose_image(&made.scene, &desc, made.image, &observed, &found),
                     FRUSTA_OK);
    frusta_image_destroy(made.image);
    assert_int_not_equal(found.stage, FRUSTA_STAGE_NONE);
    return found;
}

static frusta_scene_diagnosis diagnose_drawn(const triangles *right, const triangles *drawn) {
    const picture seen = picture_of(drawn);
    return diagnose(right, &seen);
}

static void assert_cause(frusta_scene_diagnosis found, const char *cause) {
    if (!found.cause != !cause || (cause && strcmp(found.cause, cause) != 0)) {
        fail_msg("expected %s, but got: %s", cause ? cause : "no cause", found.text);
    }
}

static void snapping_is_named_with_its_bits(void **state) {
    (void)state;
    rng source = {1};
    for (int seed = 0; seed < SEEDS; seed++) {
        const triangles right = random_triangles(&source, 0.1, 0.9);
        const double steps = (const double[]){16, 32, 1, 4}[seed % 4];
        triangles snapped = right;
        for (int i = 0; i < 2 * CORNERS; i++) {
            double *at = &snapped.window[i / 2][i % 2];
            *at = (seed % 3 ? round(*at * steps) : floor(*at * steps)) / steps;
        }
        const frusta_scene_diagnosis found = diagnose_drawn(&right, &snapped);
        assert_cause(found, "subpixel_bits");
        assert_true(found.value == log2(steps));
    }
}

static void add_noise(picture *seen, rng *source, frusta_depth_format format, double size) {
    for (size_t i = 0; i < PIXELS; i++) {
        const double depth = frusta_depth_decode(format, seen->depth[i]);
        const double noise = seen->ids[i] ? random_between(source, -size, size) : 0;
        seen->depth[i] = frusta_depth_encode(format, depth + noise);
    }
}

static void jitter_and_noise_are_not_snapping(void **state) {
    (void)state;
    rng source = {2};
    for (int seed = 0; seed < SEEDS; seed++) {
        const triangles right = random_triangles(&source, 0.1, 0.9);
        triangles jittered = right;
        for (int i = 0; i < 2 * CORNERS; i++) {
            jittered.window[i / 2][i % 2] += random_between(&source, -0.05, 0.05);
        }
        assert_cause(diagnose_drawn(&right, &jittered), NULL);
        picture seen = picture_of(&right);
        add_noise(&seen, &source, FRUSTA_D24, 3e-4);
        assert_cause(diagnose(&right, &seen), NULL);
    }
}

static double after_detour(double depth) {
    return (float)(2 * depth - 1) / 2.0 + 0.5;
}

static void a_detour_is_told_from_noise(void **state) {
    (void)state;
    rng source = {3};
    for (int seed = 0; seed < SEEDS; seed++) {
        triangles right = random_triangles(&source, 2e-6, 4e-6);
        right.format = FRUSTA_D32F;
        triangles rounded = right;
        for (int i = 0; i < CORNERS; i++) {
            rounded.window[i][2] = after_detour(right.window[i][2]);
        }
        assert_cause(diagnose_drawn(&right, &rounded), "depth_through_minus_one_to_one");

        picture seen = picture_of(&right);
        for (size_t i = 0; i < PIXELS; i++) {
            const double depth = frusta_depth_decode(FRUSTA_D32F, seen.depth[i]);
            seen.depth[i] = frusta_depth_encode(FRUSTA_D32F, after_detour(depth));
        }
        assert_cause(diagnose(&right, &seen), "depth_through_minus_one_to_one");

        seen = picture_of(&right);
        add_noise(&seen, &source, FRUSTA_D32F, 1.5e-8);
        assert_lacks(diagnose(&right, &seen).text, "-1..1");
    }
}

static void a_scaled_offset_is_measured(void **state) {
    (void)state;
    rng source = {4};
    for (int seed = 0; seed < SEEDS; seed++) {
        triangles right = random_triangles(&source, 0.5, 0.501);
        right.state = (frusta_state){.offset_factor = 1.5, .offset_units = 700};
        const double multiple = random_between(&source, 2.5, 9);
        triangles scaled = right;
        *(seed % 2 ? &scaled.state.offset_units : &scaled.state.offset_factor) *= multiple;
        const frusta_scene_diagnosis found = diagnose_drawn(&right, &scaled);
        assert_cause(found, seed % 2 ? "offset_unit" : "offset_factor");
        assert_true(fabs(found.value - multiple) < 0.02);
    }
}

/* A large factor has wide bounds, even on a flat surface. */
static void another_unit_is_no_swap(void **state) {
    (void)state;
    rng source = {5};
    triangles right = random_triangles(&source, 0.5, 0.5);
    right.state = (frusta_state){.offset_factor = 1, .offset_units = 100};
    static const double multiples[] = {0.25, 0.5, 2.5, 4};
    for (size_t i = 0; i < sizeof multiples / sizeof *multiples; i++) {
        triangles drawn = right;
        drawn.state.offset_units *= multiples[i];
        const frusta_scene_diagnosis found = diagnose_drawn(&right, &drawn);
        assert_cause(found, "offset_unit");
        assert_true(fabs(found.value - multiples[i]) < 0.06);
    }
}

/* The picture must be within bounds. Returns the bits of its grid, or 0. */
static double bits_found(const triangles *right, const picture *seen) {
    drawing made;
    draw(right, &made);
    const frusta_observation observed = {.depth = seen->depth};
    frusta_comparison comparison;
    assert_int_equal(frusta_compare(made.image, &observed, &comparison, NULL), FRUSTA_OK);
    assert_int_equal(comparison.verdict, FRUSTA_PASS);
    frusta_scene_diagnosis found;
    assert_int_equal(frusta_diagnose_depth_bits(&made.scene, NULL, made.image, &observed, &found),
                     FRUSTA_OK);
    frusta_image_destroy(made.image);
    return found.cause ? found.value : 0;
}

static void a_grid_is_found_inside_the_bounds(void **state) {
    (void)state;
    rng source = {6};
    for (int seed = 0; seed < SEEDS; seed++) {
        triangles right = random_triangles(&source, 0.1, 0.2);
        for (int i = 1; i < CORNERS; i += 3) {
            right.window[i][2] += 0.7;
        }
        const picture exact = picture_of(&right);
        picture narrower = exact, cleared = exact;
        for (size_t i = 0; i < PIXELS; i++) {
            const double code = round(exact.depth[i] / 16777215.0 * 65535);
            narrower.depth[i] = (uint32_t)round(code / 65535 * 16777215);
            cleared.depth[i] &= exact.ids[i] ? ~0x7FU : ~0U;
        }
        assert_true(bits_found(&right, &exact) == 0);
        assert_true(bits_found(&right, &narrower) == 16);
        assert_true(bits_found(&right, &cleared) == 17);
    }
}

/* Snapping puts these vertices on whole pixels, and with them every depth on a grid of 10 bits. */
static void a_ramp_may_lie_on_a_grid(void **state) {
    (void)state;
    rng source = {7};
    triangles ramp = random_triangles(&source, 0, 0);
    for (int i = 0; i < CORNERS; i++) {
        double *at = ramp.window[i];
        at[0] = round(at[0]) + 0.5;
        at[1] = round(at[1]) + 0.5;
        at[2] = (9 * at[0] + 13 * at[1]) / 1024;
    }
    const picture seen = picture_of(&ramp);
    assert_true(bits_found(&ramp, &seen) == 0);
    for (int i = 0; i < 2 * CORNERS; i++) {
        ramp.window[i / 2][i % 2] += random_between(&source, -0.0019, 0.0019);
    }
    assert_true(bits_found(&ramp, &seen) == 0);
}

static void an_error_without_a_cause_is_measured(void **state) {
    (void)state;
    rng source = {8};
    const triangles right = random_triangles(&source, 0.5, 0.501);
    picture noisy = picture_of(&right), bulging = noisy;
    for (size_t i = 0; i < PIXELS; i++) {
        const uint32_t x = i % WIDTH, y = (uint32_t)(i / WIDTH);
        noisy.depth[i] +=
            noisy.ids[i] == 2 ? 5000 * (random_between(&source, 0, 1) < 0.5 ? 1U : -1U) : 0;
        bulging.depth[i] += bulging.ids[i] & 1 ? 9000 + x * x + 7 * y * y : 0;
    }
    frusta_scene_diagnosis found = diagnose(&right, &noisy);
    assert_cause(found, NULL);
    assert_contains(found.text, "they are in draw 1, and none is in draws 0 and 2");
    assert_contains(found.text, "typically 5000 codes off, and at most 5000");
    assert_contains(found.text, "some too small, and the error jumps from pixel to pixel");

    found = diagnose(&right, &bulging);
    assert_cause(found, NULL);
    assert_contains(found.text, "they are in draws 0 and 2, and none is in draw 1");
    assert_contains(found.text, "all are too large, and the error is mostly smooth");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(snapping_is_named_with_its_bits),
        cmocka_unit_test(jitter_and_noise_are_not_snapping),
        cmocka_unit_test(a_detour_is_told_from_noise),
        cmocka_unit_test(a_scaled_offset_is_measured),
        cmocka_unit_test(another_unit_is_no_swap),
        cmocka_unit_test(a_grid_is_found_inside_the_bounds),
        cmocka_unit_test(a_ramp_may_lie_on_a_grid),
        cmocka_unit_test(an_error_without_a_cause_is_measured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
