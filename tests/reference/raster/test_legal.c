/* What the specifications allow, by version: each behaviour is drawn here without the reference,
 * and must be inside the bounds of just the models that allow it. */
#include "base/memory.h"
#include "support/rendered.h"
#include "support/unit.h"

#include <frusta/vertex.h>

#include <math.h>

enum {
    SIDE = 8,
    PIXELS = SIDE * SIDE
};

typedef struct picture {
    uint32_t depth[PIXELS];
    uint16_t ids[PIXELS];
} picture;

static const float cover[] = {-1, -1, 0, 3, -1, 0, -1, 3, 0};

static frusta_model gl(int version) {
    return (frusta_model){.api_version = version};
}

static frusta_model es(int version) {
    return (frusta_model){.api = FRUSTA_API_ES, .api_version = version};
}

static frusta_model spec(frusta_model model) {
    model.precision = FRUSTA_PRECISION_SPEC;
    return model;
}

static picture filled(frusta_depth_format format, double depth, uint16_t id) {
    picture made;
    for (int i = 0; i < PIXELS; i++) {
        made.depth[i] = frusta_depth_encode(format, depth);
        made.ids[i] = id;
    }
    return made;
}

static bool is_legal(const picture *seen, const frusta_draw *draws, size_t count,
                     frusta_depth_format format, frusta_model model) {
    const frusta_scene scene = {.width = SIDE, .height = SIDE, .draws = draws, .draw_count = count};
    frusta_image *image = rendered(&scene, (frusta_render_desc){.format = format, .model = model});
    frusta_comparison result;
    const frusta_observation observed = {.depth = seen->depth, .ids = seen->ids};
    assert_int_equal(frusta_compare(image, &observed, &result, NULL), FRUSTA_OK);
    frusta_image_destroy(image);
    return result.wrong == 0;
}

static void a_point_outside_a_side_may_be_drawn_since_gl_4_6(void **state) {
    (void)state;
    static const float centre[] = {1.25F, 0, 0}; /* at (9, 4), so it reaches into one column */
    const frusta_draw draw = {
        .primitive = FRUSTA_POINTS, .positions = centre, .vertex_count = 1, .state.point_size = 4};
    const picture discarded = filled(FRUSTA_D24, 1, FRUSTA_BACKGROUND);
    picture kept = discarded;
    for (int y = 2; y < 6; y++) {
        kept.depth[y * SIDE + 7] = frusta_depth_encode(FRUSTA_D24, 0.5);
        kept.ids[y * SIDE + 7] = 1;
    }
    assert_true(is_legal(&discarded, &draw, 1, FRUSTA_D24, gl(46)));
    assert_true(is_legal(&kept, &draw, 1, FRUSTA_D24, gl(46)));
    assert_true(is_legal(&kept, &draw, 1, FRUSTA_D24, gl(0)));
    assert_true(is_legal(&kept, &draw, 1, FRUSTA_D24, es(30)));
    assert_false(is_legal(&kept, &draw, 1, FRUSTA_D24, gl(45)));
    assert_false(is_legal(&kept, &draw, 1, FRUSTA_D24, spec(gl(45))));
}

static void a_point_beyond_the_far_plane_never_may(void **state) {
    (void)state;
    static const float centre[] = {1.25F, 0, 1.1F};
    const frusta_draw draw = {.primitive = FRUSTA_POINTS, .positions = centre, .vertex_count = 1};
    const frusta_scene scene = {.width = SIDE, .height = SIDE, .draws = &draw, .draw_count = 1};
    const frusta_model models[] = {gl(45), gl(46)};
    frusta_vertex traced[2];
    for (int i = 0; i < 2; i++) {
        assert_int_equal(frusta_trace_vertices(&scene, 0, &models[i], 0, 1, &traced[i]), FRUSTA_OK);
    }
    assert_int_equal(traced[0].discards_point, 1 << FRUSTA_PLANE_RIGHT | 1 << FRUSTA_PLANE_FAR);
    assert_int_equal(traced[1].discards_point, 1 << FRUSTA_PLANE_FAR);
}

static void a_24_bit_buffer_may_test_finer_than_it_reads_back(void **state) {
    (void)state;
    /* Both are at the code 1000 of d24, and the second is nearer by a fifth of a code. */
    frusta_draw draws[2];
    for (int i = 0; i < 2; i++) {
        const double depth = (1000.1 - 0.2 * i) / 16777215;
        draws[i] = (frusta_draw){.positions = cover,
                                 .vertex_count = 3,
                                 .state = {.has_depth_range = true, .depth_range = {depth, depth}}};
    }
    picture seen = filled(FRUSTA_D24, 1001.0 / 16777215, 2);
    assert_false(is_legal(&seen, draws, 2, FRUSTA_D24, gl(46)));
    seen = filled(FRUSTA_D24, 1000.0 / 16777215, 2);
    assert_true(is_legal(&seen, draws, 2, FRUSTA_D24, gl(46)));
    seen = filled(FRUSTA_D24, 1000.0 / 16777215, 1);
    assert_true(is_legal(&seen, draws, 2, FRUSTA_D24, gl(46)));
}

static void offset_may_be_clamped_at_the_vertices_until_gl_4_1(void **state) {
    (void)state;
    /* Window depth runs from 0.9 at the left edge to 0.1 at the right; the offset adds 0.3. */
    static const float quad[] = {-1, -1, 0.8F, 1, -1, -0.8F, -1, 1, 0.8F, 1, 1, -0.8F};
    const frusta_draw draw = {.primitive = FRUSTA_TRIANGLE_STRIP,
                              .positions = quad,
                              .vertex_count = 4,
                              .state = {.offset_factor = 3, .depth_func = FRUSTA_ALWAYS}};
    picture at_vertices = filled(FRUSTA_D16, 1, 1);
    picture at_fragments = at_vertices;
    for (int i = 0; i < PIXELS; i++) {
        const double along = (i % SIDE + 0.5) / SIDE;
        at_vertices.depth[i] = frusta_depth_encode(FRUSTA_D16, 1 - 0.6 * along);
        at_fragments.depth[i] = frusta_depth_encode(FRUSTA_D16, 1.2 - 0.8 * along);
    }
    const frusta_model models[] = {gl(21), gl(33), gl(41), gl(42), gl(46), es(30)};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        assert_true(is_legal(&at_fragments, &draw, 1, FRUSTA_D16, models[i]));
        assert_int_equal(is_legal(&at_vertices, &draw, 1, FRUSTA_D16, models[i]), i < 3);
    }
}

static void spec_allows_window_depth_of_16_bits(void **state) {
    (void)state;
    const frusta_draw draw = {.positions = cover,
                              .vertex_count = 3,
                              .state = {.has_depth_range = true, .depth_range = {0, 0.002746}}};
    const double cut = floor(0.001373 * 65535) / 65535; /* by 0.98 of a step */
    const picture fixed = filled(FRUSTA_D24, cut, 1);
    const picture floating = filled(FRUSTA_D32F, cut, 1);
    assert_true(is_legal(&fixed, &draw, 1, FRUSTA_D24, spec(gl(46))));
    assert_false(is_legal(&fixed, &draw, 1, FRUSTA_D24, gl(46)));
    assert_false(is_legal(&fixed, &draw, 1, FRUSTA_D24, spec(gl(21))));
    assert_false(is_legal(&floating, &draw, 1, FRUSTA_D32F, spec(gl(46))));
}

static float toward_zero(double exact) {
    const float nearest = (float)exact;
    return fabsf(nearest) > fabs(exact) ? nextafterf(nearest, 0) : nearest;
}

/* Every rounding errs the same way here, since every term is positive. */
static void spec_allows_rounding_toward_zero(void **state) {
    (void)state;
    frusta_transform steps[24];
    float position[] = {0.731F, 0.377F, 0.593F};
    float x = position[0];
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const float factor = 1.0137F + 0.0071F * (float)i;
        steps[i] = (frusta_transform){.kind = FRUSTA_SCALE, .xyz = {factor, 1, 1}};
        x = toward_zero((double)x * factor);
    }
    const frusta_draw draw = {.primitive = FRUSTA_POINTS,
                              .positions = position,
                              .vertex_count = 1,
                              .model = {steps, COUNT_OF(steps)}};
    const frusta_scene scene = {.width = SIDE, .height = SIDE, .draws = &draw, .draw_count = 1};
    const frusta_model model = spec(gl(46));
    frusta_vertex traced;
    assert_int_equal(frusta_trace_vertices(&scene, 0, &model, 0, 1, &traced), FRUSTA_OK);
    assert_true(x < traced.clip[0]);
    assert_true(traced.clip[0] - x <= traced.clip_radius[0]);
}

static void spec_promises_nothing_past_2_to_the_32(void **state) {
    (void)state;
    const picture dropped = filled(FRUSTA_D24, 1, FRUSTA_BACKGROUND);
    for (int exponent = 24; exponent <= 40; exponent += 16) {
        const float w = ldexpf(1, exponent);
        const float scaled[] = {-w, -w, 0, w, 3 * w, -w, 0, w, -w, 3 * w, 0, w};
        const frusta_draw draw = {.positions = scaled, .vertex_count = 3, .has_w = true};
        assert_false(is_legal(&dropped, &draw, 1, FRUSTA_D24, gl(46)));
        assert_int_equal(is_legal(&dropped, &draw, 1, FRUSTA_D24, spec(gl(46))), exponent > 32);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_point_outside_a_side_may_be_drawn_since_gl_4_6),
        cmocka_unit_test(a_point_beyond_the_far_plane_never_may),
        cmocka_unit_test(a_24_bit_buffer_may_test_finer_than_it_reads_back),
        cmocka_unit_test(offset_may_be_clamped_at_the_vertices_until_gl_4_1),
        cmocka_unit_test(spec_allows_window_depth_of_16_bits),
        cmocka_unit_test(spec_allows_rounding_toward_zero),
        cmocka_unit_test(spec_promises_nothing_past_2_to_the_32),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
