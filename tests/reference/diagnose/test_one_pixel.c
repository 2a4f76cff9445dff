/* A hypothesis is refuted at one pixel, so that pixel must allow all that the whole image does. */
#include "base/random.h"
#include "compare/legal_pixel.h"
#include "diagnose/image/screening/beam.h"
#include "scene/primitives.h"
#include "suite/suite.h"
#include "support/rendered.h"
#include "support/unit.h"

enum {
    PIXELS_TRIED = 12
};

typedef struct tally {
    size_t pixels, as_tight;
} tally;

static bool is_among(frusta_outcome wanted, const frusta_outcome *outcomes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const bool same_draw = outcomes[i].id == wanted.id || outcomes[i].id == FRUSTA_ANY_ID;
        if (same_draw && outcomes[i].lo <= wanted.lo && outcomes[i].hi >= wanted.hi) {
            return true;
        }
    }
    return false;
}

/* Pixels in doubt are the likeliest to differ, so most of those that are tried are such. */
static void choose_pixel(const frusta_image *whole, rng *source, int *x, int *y) {
    frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
    for (int tries = random_chance(source, 0.3) ? 1 : 200; tries > 0; tries--) {
        *x = random_int(source, 0, frusta_image_width(whole) - 1);
        *y = random_int(source, 0, frusta_image_height(whole) - 1);
        if (frusta_image_outcomes(whole, *x, *y, outcomes) > 1) {
            return;
        }
    }
}

/* The whole image is looser than it need be where it shares slack between pixels: across a quad, a
 * polygon or an outline, and round what rounding may move by whole pixels. */
static bool has_local_bounds(const frusta_scene *scene, const frusta_render_desc *desc) {
    bool local = desc->model.precision == FRUSTA_PRECISION_STRICT;
    for (size_t i = 0; i < scene->draw_count; i++) {
        local &= !is_many_sided(scene->draws[i].primitive) &&
                 scene->draws[i].state.polygon_mode == FRUSTA_MODE_FILL;
    }
    return local;
}

static void hold_pixels(const char *name, const frusta_scene *scene, frusta_render_desc desc,
                        rng *source, tally *sum) {
    frusta_image *whole = rendered(scene, desc), *one = frusta_image_create();
    scene_extents *extents = measure_extents(scene, &desc.model);
    const hypothesis supposed = {.scene = *scene, .precision = desc.model};
    assert_true(extents && aim_at(extents, &supposed));
    const bool is_local = has_local_bounds(scene, &desc);
    for (int i = 0; i < PIXELS_TRIED; i++) {
        int x = 0, y = 0;
        choose_pixel(whole, source, &x, &y);
        sum->pixels++;
        excerpt *part = take_excerpt(extents, x, y, SIZE_MAX);
        if (!part || render_one_pixel(part, &desc, one) != FRUSTA_OK) {
            continue;
        }
        frusta_outcome wanted[FRUSTA_MAX_OUTCOMES], found[FRUSTA_MAX_OUTCOMES];
        const size_t wanted_count = frusta_image_outcomes(whole, x, y, wanted);
        const size_t found_count = frusta_image_outcomes(one, 0, 0, found);
        const size_t at = (size_t)y * (size_t)scene->width + (size_t)x;
        const frusta_observation nominal = {.depth = frusta_image_depth(whole),
                                            .ids =
                                                desc.multisample ? NULL : frusta_image_ids(whole)};
        bool allows = is_legal_pixel(one, 0, 0, &nominal, at);
        for (size_t k = 0; is_local && k < wanted_count; k++) {
            const bool gave_up = wanted[k].lo == 0;
            allows &= gave_up || is_among(wanted[k], found, found_count);
        }
        if (!allows) {
            fail_msg("%s: pixel (%d, %d) allows less when it is drawn alone", name, x, y);
        }
        sum->as_tight += found_count == wanted_count;
    }
    free_extents(extents);
    frusta_image_destroy(one);
    frusta_image_destroy(whole);
}

static void a_pixel_alone_allows_what_it_does_in_the_whole_image(void **state) {
    (void)state;
    suite cases;
    error err;
    assert_true(suite_open(SOURCE_DIR, &cases, &err));
    rng source = {1};
    tally sum = {0};
    frusta_multisample four;
    frusta_multisample_standard(4, false, &four);
    for (size_t i = 0; i < cases.count; i++) {
        scene_file file;
        assert_true(suite_load(&cases.entries[i], &file, &err));
        file.scene.probe = FRUSTA_PROBE_NONE;
        four.resolve = (frusta_resolve)random_int(&source, 0, FRUSTA_RESOLVE_ANY);
        const frusta_render_desc desc = {.format = (frusta_depth_format)random_int(&source, 0, 2),
                                         .model.precision = random_chance(&source, 0.2)
                                                                ? FRUSTA_PRECISION_SPEC
                                                                : FRUSTA_PRECISION_STRICT,
                                         .multisample = random_chance(&source, 0.2) ? &four : NULL};
        hold_pixels(cases.entries[i].name, &file.scene, desc, &source, &sum);
        scene_free(&file);
    }
    suite_close(&cases);
    /* A pixel that allowed everything would refute nothing. */
    assert_true(10 * sum.as_tight > 9 * sum.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pixel_alone_allows_what_it_does_in_the_whole_image),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
