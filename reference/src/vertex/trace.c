/* The vertex stages, laid open for the caller. */
#include "numeric/arithmetic.h"
#include "scene/known.h"
#include "vertex/clip.h"

static void forget_bounds(frusta_vertex *out) {
    for (int k = 0; k < 4; k++) {
        out->eye_radius[k] = out->clip_radius[k] = INFINITY;
    }
    for (int axis = 0; axis < 3; axis++) {
        out->ndc_radius[axis] = out->window_radius[axis] = INFINITY;
    }
}

static void trace(const pipeline *pipe, const frusta_mat4 *to_world, size_t vertex,
                  frusta_vertex *out) {
    const clip_vertex v = vertex_to_clip(pipe, vertex);
    *out = (frusta_vertex){0};
    apply4(to_world->m, v.object, out->world);
    apply4(pipe->chain.to_eye.m, v.object, out->eye);
    for (int k = 0; k < 4; k++) {
        double coordinate[4] = {0};
        coordinate[k] = 1;
        out->object[k] = v.object[k];
        out->clip[k] = v.clip[k];
        out->eye_radius[k] = bound_or_infinity(v.error.eye[k]);
        out->clip_radius[k] = form_error(pipe, coordinate, &v.error);
    }
    const window_point point = clip_to_window(pipe, v.clip, &v.error);
    for (int axis = 0; axis < 3; axis++) {
        out->ndc_radius[axis] = point.ndc_radius[axis];
        out->window_radius[axis] = point.radius[axis];
        if (point.w == 0) {
            out->ndc[axis] = out->window[axis] = NAN;
            continue;
        }
        out->ndc[axis] = v.clip[axis] / point.w;
        out->window[axis] = point.position[axis];
        out->ndc_radius[axis] +=
            quotient_rounding(&pipe->round) * (fabs(out->ndc[axis]) + point.ndc_radius[axis]);
    }
    const plane_sides sides = classify_vertex(pipe, &v);
    out->outside = sides.outside;
    out->doubtful = sides.maybe_outside & ~sides.surely_outside;
    out->discards_point = planes_that_discard_point(pipe, sides);
    if (v.overflows) {
        forget_bounds(out);
    }
}

frusta_status frusta_trace_vertices(const frusta_scene *scene, size_t draw,
                                    const frusta_model *precision, size_t first, size_t count,
                                    frusta_vertex *vertices) {
    if (!is_known_draw(scene, draw) || frusta_model_problem(precision) ||
        first > scene->draws[draw].vertex_count ||
        count > scene->draws[draw].vertex_count - first) {
        return FRUSTA_ERROR_INVALID;
    }
    camera shared;
    pipeline pipe;
    frusta_bounded_mat4 to_world;
    /* The buffer is not known, so window depth may be as coarse as in any. */
    frusta_status status = camera_prepare(&shared, scene, precision, FRUSTA_D16);
    status = status ? status : pipeline_prepare(&pipe, &shared, draw);
    status =
        status ? status : frusta_chain_bounds(&scene->draws[draw].model, 1, precision, &to_world);
    for (size_t i = 0; status == FRUSTA_OK && i < count; i++) {
        trace(&pipe, &to_world.nominal, first + i, &vertices[i]);
    }
    return status;
}
