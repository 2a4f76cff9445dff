#include "tools/stress/small_scene.h"
#include "suite/scene_traits.h"

#include <string.h>

const char *const stress_feature_names[] = {
    "points",      "lines",        "extremes",    "viewport",    "scissor",
    "depth_range", "clip_control", "depth_clamp", "clip_planes", "culling",
    "offset",      "log_depth",    "depth_state", "probes",      NULL};

static frusta_transforms view_of(const small_steps *steps) {
    return (frusta_transforms){steps->step, steps->count};
}

const frusta_scene *small_scene_view(small_scene *small) {
    frusta_scene *scene = &small->scene;
    scene->projection = view_of(&small->projection);
    scene->view = view_of(&small->view);
    scene->draws = small->draws;
    for (size_t i = 0; i < scene->draw_count; i++) {
        const small_draw *part = &small->part[i];
        frusta_draw *draw = &small->draws[i];
        *draw = part->draw;
        draw->model = view_of(&part->model);
        draw->positions = (const float *)part->position;
        draw->has_w = true;
        draw->attribute = scene->probe == FRUSTA_PROBE_ATTRIBUTE ? part->attribute : NULL;
        draw->state.clip_planes = small->planes[i];
        for (size_t k = 0; k < draw->state.clip_plane_count; k++) {
            frusta_clip_plane *plane = &small->planes[i][k];
            memcpy(plane->equation, part->plane[k], sizeof plane->equation);
            plane->modelview = part->planes_in_world_space ? scene->view : (frusta_transforms){0};
        }
    }
    return scene;
}

unsigned small_scene_features(const small_scene *small) {
    unsigned features = 0;
    for (size_t i = 0; i < small->scene.draw_count; i++) {
        const frusta_draw *draw = &small->part[i].draw;
        const frusta_state *state = &draw->state;
        const bool used[FEATURE_COUNT] = {
            [WITH_POINTS] = draw->primitive == FRUSTA_POINTS,
            [WITH_LINES] = draw->primitive > FRUSTA_POINTS,
            [WITH_VIEWPORT] = state->has_viewport,
            [WITH_SCISSOR] = state->has_scissor,
            [WITH_DEPTH_RANGE] = state->has_depth_range,
            [WITH_CLIP_CONTROL] = state->upper_left || state->clip_depth,
            [WITH_DEPTH_CLAMP] = state->depth_clamp,
            [WITH_CLIP_PLANES] = state->clip_plane_count,
            [WITH_CULLING] = state->cull,
            [WITH_OFFSET] = has_polygon_offset(state),
            [WITH_LOG_DEPTH] = state->log_depth_far > 0,
            [WITH_DEPTH_STATE] = state->depth_func || state->no_depth_test ||
                                 state->no_depth_write || small->scene.has_clear_depth,
            [WITH_PROBES] = small->scene.probe};
        for (int feature = 0; feature < FEATURE_COUNT; feature++) {
            features |= used[feature] ? 1U << feature : 0;
        }
    }
    return features;
}

static void drop_from_state(frusta_state *state, stress_feature feature) {
    switch (feature) {
    case WITH_VIEWPORT:
        state->has_viewport = false;
        break;
    case WITH_SCISSOR:
        state->has_scissor = false;
        break;
    case WITH_DEPTH_RANGE:
        state->has_depth_range = false;
        break;
    case WITH_CLIP_CONTROL:
        state->upper_left = false;
        state->clip_depth = FRUSTA_MINUS_ONE_TO_ONE;
        break;
    case WITH_DEPTH_CLAMP:
        state->depth_clamp = false;
        break;
    case WITH_CLIP_PLANES:
        state->clip_plane_count = 0;
        break;
    case WITH_CULLING:
        state->cull = FRUSTA_CULL_NONE;
        state->front_is_clockwise = false;
        break;
    case WITH_OFFSET:
        state->offset_factor = state->offset_units = state->offset_clamp = 0;
        break;
    case WITH_LOG_DEPTH:
        state->log_depth_far = 0;
        break;
    case WITH_DEPTH_STATE:
        state->depth_func = FRUSTA_LESS;
        state->no_depth_test = state->no_depth_write = false;
        break;
    default:
        break;
    }
}

void small_scene_drop(small_scene *small, stress_feature feature) {
    for (size_t i = 0; i < small->scene.draw_count; i++) {
        drop_from_state(&small->part[i].draw.state, feature);
    }
    if (feature == WITH_DEPTH_STATE) {
        small->scene.has_clear_depth = false;
    } else if (feature == WITH_PROBES) {
        small->scene.probe = FRUSTA_PROBE_NONE;
    }
}
