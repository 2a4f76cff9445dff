/* What must hold of any scene, tried on random ones, the extreme included. */
#include "formats/mesh/mesh.h"
#include "support/rendered.h"
#include "support/unit.h"
#include "tools/stress/small_scene.h"

static small_scene small;

static const frusta_scene *scene_number(uint64_t seed, int number) {
    random_scene(seed, (uint64_t)number, 0, &small);
    return small_scene_view(&small);
}

static void the_nominal_image_is_within_its_own_bounds(void **state) {
    (void)state;
    int passed = 0;
    const int count = 600;
    for (int n = 0; n < count; n++) {
        frusta_image *image = rendered(
            scene_number(1, n), (frusta_render_desc){.format = (frusta_depth_format)(n % 3)});
        const frusta_comparison result = compare_nominal(image, image);
        if (result.verdict == FRUSTA_FAIL) {
            fail_msg("scene %d: fault %d at (%d, %d)", n, result.worst.fault, result.worst.x,
                     result.worst.y);
        }
        passed += result.verdict == FRUSTA_PASS && result.covered > 0;
        frusta_image_destroy(image);
    }
    assert_true(passed > count / 2);
}

static void the_nominal_image_does_not_depend_on_the_model(void **state) {
    (void)state;
    const frusta_model loose = {
        .precision = FRUSTA_PRECISION_SPEC, .api = FRUSTA_API_ES, .offset_unit = 2};
    for (int n = 0; n < 300; n++) {
        const frusta_scene *scene = scene_number(2, n);
        const frusta_depth_format format = (frusta_depth_format)(n % 3);
        frusta_image *strict = rendered(scene, (frusta_render_desc){.format = format});
        frusta_image *spec =
            rendered(scene, (frusta_render_desc){.format = format, .model = loose});
        if (!same_nominal(strict, spec)) {
            fail_msg("scene %d", n);
        }
        frusta_image_destroy(strict);
        frusta_image_destroy(spec);
    }
}

static void threads_and_instruction_sets_give_the_same_bits(void **state) {
    (void)state;
    for (int n = 0; n < 200; n++) {
        const frusta_scene *scene = scene_number(3, n);
        frusta_render_desc desc = {.format = (frusta_depth_format)(n % 3),
                                   .isa = FRUSTA_ISA_PORTABLE};
        frusta_image *portable = rendered(scene, desc);
        for (desc.isa = FRUSTA_ISA_PORTABLE; desc.isa <= FRUSTA_ISA_AVX512; desc.isa++) {
            desc.threads = 2 + (n + (int)desc.isa) % 3;
            frusta_image *other = rendered(scene, desc);
            if (!same_nominal(portable, other) || !same_outcomes(portable, other)) {
                fail_msg("scene %d, instruction set %d", n, desc.isa);
            }
            frusta_image_destroy(other);
        }
        frusta_image_destroy(portable);
    }
}

static void a_reused_image_keeps_nothing_of_the_last_scene(void **state) {
    (void)state;
    frusta_image *reused = frusta_image_create();
    for (int n = 0; n < 100; n++) {
        const frusta_scene *scene = scene_number(4, n);
        frusta_image *fresh = rendered(scene, (frusta_render_desc){0});
        assert_int_equal(frusta_render(scene, NULL, reused), FRUSTA_OK);
        assert_true(same_nominal(fresh, reused) && same_outcomes(fresh, reused));
        frusta_image_destroy(fresh);
    }
    frusta_image_destroy(reused);
}

/* The same torus in the same place, reached through a translation that costs much precision. */
static frusta_image *torus_from(double far_away, frusta_precision precision) {
    mesh torus = mesh_torus(&(torus_desc){{60, 30}, {0.6, 0.25}});
    const frusta_transform there = {.kind = FRUSTA_TRANSLATE, .xyz = {far_away, far_away, 0}};
    const frusta_transform back = {.kind = FRUSTA_TRANSLATE, .xyz = {-far_away, -far_away, 0}};
    frusta_draw draw = {.model = {&there, 1}};
    mesh_attach(&torus, &draw);
    const frusta_scene scene = {
        .width = 200, .height = 150, .view = {&back, 1}, .draws = &draw, .draw_count = 1};
    frusta_image *image = rendered(&scene, (frusta_render_desc){.model.precision = precision});
    mesh_free(&torus);
    return image;
}

static void a_mesh_lost_in_rounding_keeps_its_nominal_image_and_may_show_around_it(void **state) {
    (void)state;
    frusta_image *sharp = torus_from(0, FRUSTA_PRECISION_STRICT);
    for (frusta_precision precision = 0; precision <= FRUSTA_PRECISION_SPEC; precision++) {
        frusta_image *vague = torus_from(1 << 19, precision);
        const frusta_comparison result = compare_nominal(vague, sharp);
        assert_true(same_nominal(vague, sharp));
        assert_int_equal(result.verdict, FRUSTA_UNDECIDED);
        /* Binary32 steps by 1/16 there, which is 6 pixels: that is all round the rim. */
        frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
        assert_int_equal(frusta_image_outcomes(vague, 100 + 85 + 5, 75, outcomes), 2);
        assert_int_equal(frusta_image_outcomes(vague, 100 - 85 - 5, 75, outcomes), 2);
        frusta_image_destroy(vague);
    }
    frusta_image_destroy(sharp);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nominal_image_is_within_its_own_bounds),
        cmocka_unit_test(the_nominal_image_does_not_depend_on_the_model),
        cmocka_unit_test(threads_and_instruction_sets_give_the_same_bits),
        cmocka_unit_test(a_mesh_lost_in_rounding_keeps_its_nominal_image_and_may_show_around_it),
        cmocka_unit_test(a_reused_image_keeps_nothing_of_the_last_scene),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
