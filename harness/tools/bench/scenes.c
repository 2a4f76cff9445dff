#include "tools/bench/scenes.h"

#include "base/memory.h"
#include "base/random.h"

const char *const bench_scene_names[] = {"torus_5k", "torus_100k", "torus_1m",
                                         "overdraw", "clipping",   NULL};

enum {
    OVERDRAW = 3,
    LAYERS = 32,
    SHARDS = 2000
};

static mesh unindexed(size_t triangles) {
    return (mesh){.positions = allocate(9 * triangles, sizeof(float)),
                  .vertex_count = 3 * triangles};
}

/* Tilted quads that nearly fill the view, the farthest first, so that every fragment is written. */
static mesh layers(double aspect) {
    static const float corner[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    mesh quads = unindexed(2 * LAYERS);
    for (int i = 0; i < 6 * LAYERS; i++) {
        const int layer = i / 6;
        const float *at = corner[i % 6];
        const double distance = 9 - 0.2 * layer + 0.3 * at[0] + 0.2 * at[1];
        const double reach = distance * (0.44 + 0.0007 * layer);
        quads.positions[3 * i] = (float)(at[0] * reach * aspect);
        quads.positions[3 * i + 1] = (float)(at[1] * reach);
        quads.positions[3 * i + 2] = (float)-distance;
    }
    return quads;
}

/* Each has a corner behind the eye, and so is cut by the near plane and by a side; a third of them
 * reach past the far plane too. */
static mesh shards(void) {
    rng source = {1};
    mesh cut = unindexed(SHARDS);
    for (size_t i = 0; i < SHARDS; i++) {
        float *p = cut.positions + 9 * i;
        p[0] = (float)random_between(&source, -3, 3);
        p[1] = (float)random_between(&source, -2, 2);
        p[2] = (float)random_between(&source, 0.1, 1);
        p[5] = p[8] = (float)random_between(&source, -13.5, -3);
        for (int axis = 0; axis < 2; axis++) {
            p[3 + axis] = (float)random_between(&source, -0.5, 0.5) * p[5];
            p[6 + axis] = p[3 + axis] + (float)random_between(&source, -0.4, 0.4);
        }
    }
    return cut;
}

void bench_scene_build(int which, int width, int height, bench_scene *out) {
    static const int segments[][2] = {{72, 35}, {320, 157}, {1000, 500}};
    const double aspect = (double)width / height;
    *out = (bench_scene){
        .projection = {
            .kind = FRUSTA_PERSPECTIVE, .fovy = 50, .aspect = aspect, .z_near = 0.5, .z_far = 10}};
    out->scene = (frusta_scene){.width = width,
                                .height = height,
                                .projection = {&out->projection, 1},
                                .draws = &out->draw,
                                .draw_count = 1};
    if (which < OVERDRAW) {
        out->geometry =
            mesh_torus(&(torus_desc){{segments[which][0], segments[which][1]}, {1, 0.45}});
        out->view = (frusta_transform){.kind = FRUSTA_LOOK_AT,
                                       .eye = {0.2, 0.3, 2.9},
                                       .target = {0, -0.2, 0},
                                       .up = {0, 1, 0}};
        out->model =
            (frusta_transform){.kind = FRUSTA_ROTATE, .degrees = -45, .axis = {1, 0.1, 0.05}};
        out->scene.view = (frusta_transforms){&out->view, 1};
        out->draw.model = (frusta_transforms){&out->model, 1};
    } else {
        out->geometry = which == OVERDRAW ? layers(aspect) : shards();
    }
    mesh_attach(&out->geometry, &out->draw);
}
