/* A scene that holds all its own arrays, so that it can be copied and changed freely. */
#ifndef HARNESS_TOOLS_STRESS_SMALL_SCENE_H
#define HARNESS_TOOLS_STRESS_SMALL_SCENE_H

#include <frusta/scene.h>

enum {
    SMALL_DRAWS = 4,
    SMALL_STEPS = 3,
    SMALL_PLANES = 2,
    SMALL_VERTICES = 216
};

typedef struct small_steps {
    frusta_transform step[SMALL_STEPS];
    size_t count;
} small_steps;

typedef struct small_draw {
    /* Never indexed, and always with w. Its pointers are set by small_scene_view(). */
    frusta_draw draw;
    small_steps model;
    float position[SMALL_VERTICES][4];
    float attribute[SMALL_VERTICES];
    double plane[SMALL_PLANES][4];
    bool planes_in_world_space;
} small_draw;

typedef struct small_scene {
    frusta_scene scene;
    small_steps projection, view;
    small_draw part[SMALL_DRAWS];
    frusta_draw draws[SMALL_DRAWS];
    frusta_clip_plane planes[SMALL_DRAWS][SMALL_PLANES];
} small_scene;

/* The scene as the reference takes it: valid until `small` is changed, moved or copied. */
const frusta_scene *small_scene_view(small_scene *small);

/* What a random scene may contain beyond plain triangles. */
typedef enum stress_feature {
    WITH_POINTS,
    WITH_LINES,
    WITH_EXTREMES,
    WITH_VIEWPORT,
    WITH_SCISSOR,
    WITH_DEPTH_RANGE,
    WITH_CLIP_CONTROL,
    WITH_DEPTH_CLAMP,
    WITH_CLIP_PLANES,
    WITH_CULLING,
    WITH_OFFSET,
    WITH_LOG_DEPTH,
    WITH_DEPTH_STATE,
    WITH_PROBES,
    FEATURE_COUNT
} stress_feature;

/* "points", "lines", ..., NULL. */
extern const char *const stress_feature_names[];

/* The set of features that a scene uses. Extremes cannot be told from it, and are left out. */
unsigned small_scene_features(const small_scene *small);

/* Takes one feature out. Points and lines stay. */
void small_scene_drop(small_scene *small, stress_feature feature);

/* Scene `number` of this seed: valid, and the same on every platform. `without` is a set of
 * features. */
void random_scene(uint64_t seed, uint64_t number, unsigned without, small_scene *out);

/* Simplifies the scene for as long as `still_fails` says that it does. */
typedef bool scene_test(const frusta_scene *scene, void *context);
void shrink_scene(small_scene *small, scene_test *still_fails, void *context);

#endif
