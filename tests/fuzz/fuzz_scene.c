/* The scene reader, with sweeps. Whatever it accepts must be written and read back the same. */
#include "fuzz.h"

#include "base/json.h"
#include "formats/scene/scene.h"
#include "suite/sweep.h"

#include <stdlib.h>

#define MOST_CELLS 64 /* each way; more is legal, and only slow */

/* Mesh files are fuzz_mesh's business, and this target opens none. */
static bool is_small_and_self_contained(const json_t *scene) {
    const json_t *draws = json_object_get(scene, "draws");
    bool suits = true;
    for (size_t i = 0; i < json_array_size(draws); i++) {
        const json_t *draw = json_array_get(draws, i);
        const json_t *cells = json_object_get(json_object_get(draw, "grid"), "cells");
        const json_t *segments = json_object_get(json_object_get(draw, "torus"), "segments");
        suits = suits && !json_object_get(draw, "mesh");
        for (size_t k = 0; k < 2; k++) {
            suits = suits && json_number_value(json_array_get(cells, k)) <= MOST_CELLS &&
                    json_number_value(json_array_get(segments, k)) <= MOST_CELLS;
        }
    }
    return suits;
}

static void read_and_round_trip(const json_t *scene) {
    scene_file first, second;
    error err;
    if (!is_small_and_self_contained(scene) || !scene_from_json(scene, "input", &first, &err)) {
        return;
    }
    json_t *written = scene_to_json(&first.scene);
    if (!scene_from_json(written, "written", &second, &err)) {
        abort();
    }
    json_t *rewritten = scene_to_json(&second.scene);
    if (!json_equal(written, rewritten)) {
        abort();
    }
    json_decref(written);
    json_decref(rewritten);
    scene_free(&first);
    scene_free(&second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    error err;
    json_t *root = parse_json("input", (const char *)data, size, &err);
    json_t *scenes = json_is_object(root) ? sweep_expand(root, &err) : NULL;
    int budget = 4;
    const char *name;
    const json_t *scene;
    json_object_foreach(scenes, name, scene) {
        if (budget-- > 0) {
            read_and_round_trip(scene);
        }
    }
    json_decref(scenes);
    json_decref(root);
    return 0;
}
