/* Edges inside a surface: no gap, no double hit, and no doubt. */
#include "base/random.h"
#include "formats/mesh/mesh.h"
#include "support/rendered.h"
#include "support/unit.h"

#include <stdlib.h>

enum {
    WIDTH = 48,
    HEIGHT = 40
};

static frusta_transform scaling(double x, double y) {
    return (frusta_transform){.kind = FRUSTA_SCALE, .xyz = {x, y, 1}};
}

/* Draws each triangle by itself, and counts those whose nominal coverage has each pixel. */
static void count_nominal_hits(frusta_scene scene, int hits[WIDTH * HEIGHT]) {
    const frusta_draw whole = scene.draws[0];
    frusta_draw one = whole;
    one.index_count = 3;
    scene.draws = &one;
    frusta_image *image = frusta_image_create();
    for (size_t first = 0; first < whole.index_count; first += 3) {
        one.indices = whole.indices + first;
        assert_int_equal(frusta_render(&scene, NULL, image), FRUSTA_OK);
        for (int at = 0; at < WIDTH * HEIGHT; at++) {
            hits[at] += frusta_image_ids(image)[at] != FRUSTA_BACKGROUND;
        }
    }
    frusta_image_destroy(image);
}

static void assert_every_pixel_hit_once(const frusta_scene *scene) {
    int hits[WIDTH * HEIGHT] = {0};
    count_nominal_hits(*scene, hits);
    for (int at = 0; at < WIDTH * HEIGHT; at++) {
        assert_int_equal(hits[at], 1);
    }
}

static void vertices_and_edges_on_pixel_centres_are_hit_once(void **state) {
    (void)state;
    /* Cells of 6 by 6 pixels, moved by half a pixel; the thirds are not exact in binary. */
    mesh grid = mesh_grid(&(grid_desc){.cells = {16, 16}});
    const frusta_transform steps[] = {
        {.kind = FRUSTA_ORTHO, .right = WIDTH, .top = HEIGHT, .z_near = -1, .z_far = 1},
        {.kind = FRUSTA_TRANSLATE, .xyz = {24.5, 18.5, 0}},
        scaling(48, 48)};
    frusta_draw draw = {.model = {steps + 1, 2}};
    mesh_attach(&grid, &draw);
    frusta_scene scene = {.width = WIDTH,
                          .height = HEIGHT,
                          .projection = {steps, 1},
                          .draws = &draw,
                          .draw_count = 1};
    assert_every_pixel_hit_once(&scene);
    draw.state.upper_left = true;
    assert_every_pixel_hit_once(&scene);
    mesh_free(&grid);
}

static void a_mesh_clipped_by_the_sides_and_behind_the_eye_is_hit_once(void **state) {
    (void)state;
    rng source = {5};
    for (int n = 0; n < 6; n++) {
        mesh grid = mesh_grid(&(grid_desc){.cells = {9, 7}, .jitter = 0.2, .seed = n});
        const frusta_transform steps[] = {
            {.kind = FRUSTA_PERSPECTIVE, .fovy = 40, .aspect = 1.2, .z_near = 0.1, .z_far = 100},
            {.kind = FRUSTA_TRANSLATE, .xyz = {0.1, 0.2, -3}},
            {.kind = FRUSTA_ROTATE,
             .degrees = random_between(&source, 20, 45),
             .axis = {1, 0.3, 0.2}},
            scaling(12, 12)};
        frusta_draw draw = {.model = {steps + 1, 3}};
        mesh_attach(&grid, &draw);
        const frusta_scene scene = {.width = WIDTH,
                                    .height = HEIGHT,
                                    .projection = {steps, 1},
                                    .draws = &draw,
                                    .draw_count = 1};
        assert_every_pixel_hit_once(&scene);
        mesh_free(&grid);
    }
}

static frusta_comparison dense_grid_coverage(int cells, int bits, bool mixed_winding) {
    mesh grid = mesh_grid(&(grid_desc){.cells = {cells, cells}, .jitter = 0.2, .bumps = 0.01});
    for (size_t i = 0; mixed_winding && i < grid.index_count; i += 9) {
        const uint32_t first = grid.indices[i];
        grid.indices[i] = grid.indices[i + 1];
        grid.indices[i + 1] = first;
    }
    frusta_draw draw = {0};
    mesh_attach(&grid, &draw);
    const frusta_scene scene = {.width = WIDTH, .height = HEIGHT, .draws = &draw, .draw_count = 1};
    frusta_image *image = rendered(&scene, (frusta_render_desc){.model.subpixel_bits = bits});
    const frusta_comparison result = compare_nominal(image, image);
    frusta_image_destroy(image);
    mesh_free(&grid);
    return result;
}

static void a_mesh_finer_than_the_pixels_leaves_no_doubt(void **state) {
    (void)state;
    assert_int_equal(dense_grid_coverage(100, 8, false).covered, WIDTH * HEIGHT);
    assert_int_equal(dense_grid_coverage(100, 4, false).covered, WIDTH * HEIGHT);
    assert_int_equal(dense_grid_coverage(100, 4, true).covered, WIDTH * HEIGHT);
}

/* Two triangles whose common edge, or common fold, runs along the centres of column 24. */
static frusta_interval hits_on_the_edge(float other_x) {
    const float x = 1.0F / WIDTH;
    const float positions[] = {x, -0.9F, 0, x, 0.9F,  0, -0.8F,   0, 0,
                               x, 0.9F,  0, x, -0.9F, 0, other_x, 0, 0.5F};
    const frusta_draw draw = {.positions = positions, .vertex_count = 6};
    const frusta_scene scene = {.width = WIDTH,
                                .height = HEIGHT,
                                .draws = &draw,
                                .draw_count = 1,
                                .probe = FRUSTA_PROBE_HITS};
    frusta_image *image = rendered(&scene, (frusta_render_desc){0});
    frusta_interval hits[4];
    assert_int_equal(frusta_image_probe(image, 24, 20, hits), 1);
    frusta_image_destroy(image);
    return hits[0];
}

static void a_shared_edge_is_hit_once_but_a_fold_is_in_doubt(void **state) {
    (void)state;
    const frusta_interval shared = hits_on_the_edge(0.8F);
    assert_true(shared.lo == 1 && shared.hi == 1);
    const frusta_interval folded = hits_on_the_edge(-0.5F);
    assert_true(folded.lo == 0 && folded.hi == 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vertices_and_edges_on_pixel_centres_are_hit_once),
        cmocka_unit_test(a_mesh_clipped_by_the_sides_and_behind_the_eye_is_hit_once),
        cmocka_unit_test(a_mesh_finer_than_the_pixels_leaves_no_doubt),
        cmocka_unit_test(a_shared_edge_is_hit_once_but_a_fold_is_in_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
