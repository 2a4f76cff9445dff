/* Nominal coverage and depth against exact rational ray casting. */
#include "base/random.h"
#include "support/ray_caster.h"
#include "support/rendered.h"
#include "support/unit.h"

#include <math.h>

enum {
    TRIANGLES = 3,
    SCENES = 40
};

static ray_camera random_camera(rng *source, bool orthographic) {
    ray_camera camera = {.orthographic = orthographic};
    camera.width = random_int(source, 9, 24);
    camera.height = random_int(source, 9, 24);
    camera.near = random_between(source, 0.3, 1.5);
    camera.far = random_between(source, 3, 7);
    camera.left = random_between(source, -2, -0.2);
    camera.right = random_between(source, 0.3, 2);
    camera.bottom = random_between(source, -2, -0.2);
    camera.top = random_between(source, 0.3, 2);
    return camera;
}

static frusta_image *render_each_as_a_draw(const ray_camera *camera, const float *positions,
                                           frusta_depth_format format) {
    const frusta_transform projection = {.kind =
                                             camera->orthographic ? FRUSTA_ORTHO : FRUSTA_FRUSTUM,
                                         .left = camera->left,
                                         .right = camera->right,
                                         .bottom = camera->bottom,
                                         .top = camera->top,
                                         .z_near = camera->near,
                                         .z_far = camera->far};
    frusta_draw draws[TRIANGLES];
    for (int i = 0; i < TRIANGLES; i++) {
        draws[i] = (frusta_draw){.positions = positions + 9 * i, .vertex_count = 3};
    }
    const frusta_scene scene = {.width = camera->width,
                                .height = camera->height,
                                .projection = {&projection, 1},
                                .draws = draws,
                                .draw_count = TRIANGLES};
    return rendered(&scene, (frusta_render_desc){.format = format});
}

/* Returns the number of pixels that are covered. */
static int check_scene(const ray_camera *camera, const float *positions,
                       frusta_depth_format format) {
    frusta_image *image = render_each_as_a_draw(camera, positions, format);
    const double scale = format == FRUSTA_D16 ? 65535 : 16777215;
    int covered = 0;
    for (int at = 0; at < camera->width * camera->height; at++) {
        const ray_hit hit =
            cast_ray(camera, positions, TRIANGLES, at % camera->width, at / camera->width);
        const uint32_t code = frusta_image_depth(image)[at];
        assert_false(hit.borderline);
        assert_int_equal(frusta_image_ids(image)[at], hit.count ? hit.triangle + 1 : 0);
        if (format == FRUSTA_D32F) {
            assert_true(frusta_depth_decode(format, code) == (hit.count ? (float)hit.depth : 1));
        } else {
            assert_int_equal(code, lround((hit.count ? hit.depth : 1) * scale));
        }
        covered += hit.count > 0;
    }
    frusta_image_destroy(image);
    return covered;
}

static void check_scenes(uint64_t seed, double reach, double nearest_z, double farthest_z) {
    rng source = {seed};
    int covered = 0;
    for (int n = 0; n < SCENES; n++) {
        const ray_camera camera = random_camera(&source, n % 4 == 3);
        float positions[9 * TRIANGLES];
        for (int i = 0; i < 9 * TRIANGLES; i++) {
            positions[i] = (float)(i % 3 < 2 ? random_between(&source, -reach, reach)
                                             : random_between(&source, farthest_z, nearest_z));
        }
        covered += check_scene(&camera, positions, (frusta_depth_format)(n % 3));
    }
    assert_true(covered > 10 * SCENES);
}

static void triangles_between_the_planes_match_to_the_code(void **state) {
    (void)state;
    check_scenes(1, 1.5, -1.6, -2.9);
}

static void triangles_through_every_plane_and_behind_the_eye_match(void **state) {
    (void)state;
    check_scenes(2, 6, 3, -10);
}

static void huge_triangles_match(void **state) {
    (void)state;
    check_scenes(3, 3000, 4, -12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(triangles_between_the_planes_match_to_the_code),
        cmocka_unit_test(triangles_through_every_plane_and_behind_the_eye_match),
        cmocka_unit_test(huge_triangles_match),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
