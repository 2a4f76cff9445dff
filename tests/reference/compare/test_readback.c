#include "support/program.h"
#include "support/unit.h"

#include <frusta/frusta.h>
#include <math.h>

/* frusta_window_depth works from the parameters, and the map from the matrix. */
static void distances_map_to_depth_in_every_convention(void **state) {
    (void)state;
    for (int bits = 0; bits < 24; bits++) {
        const frusta_transform lens = {
            .kind = bits < 8 ? FRUSTA_ORTHO : FRUSTA_FRUSTUM,
            .convention = {.hand = bits & 1, .depth = bits >> 1 & 1, .reversed = bits & 4},
            .left = -1,
            .right = 2,
            .bottom = -3,
            .top = 1,
            .z_near = 0.5,
            .z_far = bits < 16 ? 70 : INFINITY};
        const frusta_draw draw = {.state = {.clip_depth = lens.convention.depth}};
        const frusta_scene scene = {.projection = {&lens, 1}, .draws = &draw, .draw_count = 1};
        frusta_distance_map map;
        assert_null(frusta_distance_map_of(&scene, &map));
        for (int distance = 1; distance < 70; distance += 17) {
            double depth;
            assert_int_equal(frusta_window_depth(&lens, distance, &depth), FRUSTA_OK);
            const frusta_interval found =
                frusta_depth_at_distance(&map, (frusta_interval){distance, distance});
            assert_true(found.lo <= depth && depth <= found.hi);
            assert_true(found.hi - found.lo < 64 * 0x1p-24);
        }
        const frusta_interval at_the_eye = frusta_depth_at_distance(&map, (frusta_interval){0, 0});
        assert_true(lens.convention.reversed ? at_the_eye.lo > 1 : at_the_eye.hi < 0);
    }
}

static void an_oblique_projection_has_no_map(void **state) {
    (void)state;
    frusta_transform oblique = {.kind = FRUSTA_MATRIX, .matrix = frusta_mat4_identity()};
    oblique.matrix.m[2] = 0.25;
    frusta_distance_map map;
    assert_contains(frusta_distance_map_of(&(frusta_scene){.projection = {&oblique, 1}}, &map),
                    "oblique");
}

static void a_depth_between_codes_stands_for_both(void **state) {
    (void)state;
    const frusta_code_range half = frusta_codes_within(FRUSTA_D16, (frusta_interval){0.5, 0.5});
    assert_int_equal(half.lo, 32767);
    assert_int_equal(half.hi, 32768);
    assert_int_equal(frusta_codes_read_as_float(FRUSTA_D24, (frusta_interval){1, 1}).lo, 0xFFFFFF);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_map_to_depth_in_every_convention),
        cmocka_unit_test(an_oblique_projection_has_no_map),
        cmocka_unit_test(a_depth_between_codes_stands_for_both),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
