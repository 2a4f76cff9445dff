/* The benchmark's scenes. */
#ifndef HARNESS_TOOLS_BENCH_SCENES_H
#define HARNESS_TOOLS_BENCH_SCENES_H

#include "formats/mesh/mesh.h"

enum {
    BENCH_SCENE_COUNT = 5
};

/* Their names, then NULL. */
extern const char *const bench_scene_names[];

/* `scene` points into the struct, which therefore must not move. */
typedef struct bench_scene {
    frusta_scene scene;
    frusta_transform projection, view, model;
    frusta_draw draw;
    mesh geometry;
} bench_scene;

/* The caller frees out->geometry. */
void bench_scene_build(int which, int width, int height, bench_scene *out);

#endif
