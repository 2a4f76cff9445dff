/* Drawing a scene from start to finish. */
#include "backend/gl/context.h"
#include "backend/gl/replay.h"
#include "backend/gl/stages.h"
#include "backend/gl/state.h"
#include "base/memory.h"

#include <stdlib.h>

struct gl_replay {
    backend *driver;
    render_path path;
    const frusta_scene *scene;
    uint32_t *depth;
};

static size_t pixel_count(const frusta_scene *scene) {
    return (size_t)scene->width * (size_t)scene->height;
}

static draw_result prepare(gl_context *context, const frusta_scene *scene,
                           frusta_depth_format format, error *err) {
    if (!features_allow(context, scene, format, err)) {
        return UNSUPPORTED;
    }
    draw_result result = target_bind(context, scene, format, err);
    return result == DRAWN ? geometry_upload(context, scene, err) : result;
}

/* Hits are counted before the depth test, so they take a pass of their own, without it. */
static draw_result count_hits(gl_context *context, const frusta_scene *scene, error *err) {
    draw_result result = DRAWN;
    target_write(context, false, true);
    context->gl.Enable(GL_BLEND);
    for (size_t i = 0; i < scene->draw_count && result == DRAWN; i++) {
        result = state_prepare_draw(context, scene, i, FRUSTA_PROBE_HITS, err);
        if (result == DRAWN) {
            context->gl.Disable(GL_DEPTH_TEST);
            geometry_draw(context, scene, i);
        }
    }
    context->gl.Disable(GL_BLEND);
    return result;
}

/* `stages` may be NULL. */
static draw_result draw_scene(gl_context *context, const frusta_scene *scene,
                              draw_observation *stages, error *err) {
    bool hits = scene->probe == FRUSTA_PROBE_HITS;
    frusta_probe probe = hits ? FRUSTA_PROBE_NONE : scene->probe;
    draw_result result = DRAWN;
    target_clear(context, scene->has_clear_depth ? scene->clear_depth : 1);
    target_write(context, true, probe != FRUSTA_PROBE_NONE);
    for (size_t i = 0; i < scene->draw_count && result == DRAWN; i++) {
        result = state_prepare_draw(context, scene, i, probe, err);
        if (result == DRAWN && stages) {
            result = stages_observe(context, scene, i, &stages[i], err);
        }
        if (result == DRAWN) {
            geometry_draw(context, scene, i);
        }
    }
    return result == DRAWN && hits ? count_hits(context, scene, err) : result;
}

static draw_result read_image(gl_context *context, const frusta_scene *scene,
                              frusta_observation *image, error *err) {
    uint16_t *ids = allocate(pixel_count(scene), sizeof *ids);
    uint32_t *depth = allocate(pixel_count(scene), sizeof *depth);
    image->ids = ids;
    image->depth = depth;
    target_read_ids(context, ids);
    if (scene->probe != FRUSTA_PROBE_NONE) {
        float *probe = allocate(pixel_count(scene), 4 * sizeof *probe);
        image->probe = probe;
        target_read_probe(context, probe);
    }
    draw_result result = target_read_depth(context, depth, err);
    if (result == DRAWN) {
        image->depth_hi = target_decode_depth(context, depth);
    }
    return result;
}

draw_result gl_observe(backend *base, render_path path, const frusta_scene *scene,
                       frusta_depth_format format, observing wanted, observation *out, error *err) {
    gl_context *context = context_enter(base, path, err);
    draw_result result = context ? prepare(context, scene, format, err) : gl_enter(base, path, err);
    if (result != DRAWN) {
        return result;
    }
    if (wanted == OBSERVE_STAGES) {
        out->draws = allocate(scene->draw_count, sizeof *out->draws);
        out->draw_count = scene->draw_count;
    }
    result = draw_scene(context, scene, out->draws, err);
    if (result == DRAWN) {
        result = read_image(context, scene, &out->image, err);
    }
    if (result != DRAWN) {
        error ignored; /* the next scene must not inherit this one's GL errors */
        context_check(context, "giving up", &ignored);
    }
    return result;
}

gl_replay *gl_replay_start(backend *driver, render_path path, const frusta_scene *scene,
                           frusta_depth_format format, error *err) {
    gl_context *context = context_enter(driver, path, err);
    if (!context || prepare(context, scene, format, err) != DRAWN) {
        return NULL;
    }
    gl_replay *replay = allocate(1, sizeof *replay);
    *replay = (gl_replay){driver, path, scene, allocate(pixel_count(scene), sizeof(uint32_t))};
    return replay;
}

bool gl_replay_frame(gl_replay *replay, error *err) {
    gl_context *context = context_enter(replay->driver, replay->path, err);
    return context && draw_scene(context, replay->scene, NULL, err) == DRAWN &&
           target_read_depth(context, replay->depth, err) == DRAWN;
}

const uint32_t *gl_replay_depth(gl_replay *replay, error *err) {
    if (!gl_replay_frame(replay, err)) {
        return NULL;
    }
    free(target_decode_depth(context_enter(replay->driver, replay->path, err), replay->depth));
    return replay->depth;
}

void gl_replay_end(gl_replay *replay) {
    if (replay) {
        free(replay->depth);
        free(replay);
    }
}
