/* A vertex on its way from object space to the window. */
#ifndef FRUSTA_VERTEX_VERTEX_H
#define FRUSTA_VERTEX_VERTEX_H

#include "numeric/arithmetic.h"
#include "vertex/pipeline.h"

/* The error of a clip-space position: projection * d + e, for |d| <= eye and |e| <= clip. */
typedef struct position_error {
    double eye[4], clip[4];
} position_error;

typedef struct clip_vertex {
    double object[4], clip[4];
    position_error error;
    bool overflows; /* some step may overflow, so nothing is known */
} clip_vertex;

/* Two more members of a window vertex's `maybe_outside`, beside the planes. */
enum {
    NO_WINDOW_POSITION = 1 << PLANE_COUNT, /* w is not surely positive */
    BEHIND_THE_EYE = 2 << PLANE_COUNT      /* nor even nominally */
};

/* What the rasteriser keeps of each vertex. */
typedef struct window_vertex {
    double position[3];
    float radius[3];
    uint16_t maybe_outside, surely_outside; /* sets of planes */
    /* Of the writable pixels: the first whose centre may be past it, and the last before it. */
    int16_t first[2], last[2];
} window_vertex;

clip_vertex vertex_to_clip(const pipeline *pipe, size_t vertex);

/* The most that `error` can change form . clip. */
double form_error(const pipeline *pipe, const double form[4], const position_error *error);

static inline double w_error_of(const pipeline *pipe, const position_error *error) {
    return form_error(pipe, (const double[]){0, 0, 0, 1}, error);
}

/* A clip-space position, after the divide and the viewport. */
typedef struct window_point {
    double position[3], radius[3];
    double ndc_radius[3]; /* leaves out the rounding of the divide, which `radius` includes */
    double w;
    bool divisible; /* w is surely not zero; otherwise the radii are infinite */
    bool in_front;  /* w is surely positive */
} window_point;

window_point clip_to_window(const pipeline *pipe, const double clip[4],
                            const position_error *error);

/* The arithmetic is inline, so that the vector kernels can do it for many vertices at once. */

/* Each of a dot product's four multiplies and four adds may flush a denormal, and the rest of the
 * chain then magnifies the loss. */
static inline double underflow_loss(const pipeline *pipe) {
    return (4 + 4) * pipe->round.flush * pipe->chain.gain;
}

/* A value that is exact and not tiny stays exact. | and & keep it free of branches. */
static inline double with_underflow(double error, double value, double lost) {
    const bool tiny = (value != 0) & (fabs(value) < lost);
    return error + (((error > 0) | tiny) ? lost : 0);
}

/* For a vertex whose coordinates have these magnitudes. The clipper subtracts one distance from
 * another, each a sum of two coordinates, so it needs room for four. */
static inline bool may_overflow(const pipeline *pipe, const double size[4]) {
    return !(4 * dot4(size, pipe->chain.column_gain) < pipe->round.largest);
}

static inline clip_vertex object_to_clip(const pipeline *pipe, const double object[4]) {
    const vertex_chain *chain = &pipe->chain;
    clip_vertex v;
    double size[4];
    for (int k = 0; k < 4; k++) {
        v.object[k] = object[k];
        size[k] = fabs(object[k]);
    }
    apply4(chain->to_clip.m, v.object, v.clip);
    apply4(chain->eye_error, size, v.error.eye);
    apply4(chain->clip_error, size, v.error.clip);
    /* A look_at's error in aim acts on the offset from the eye: see chain.h. */
    double offset[4], turned[4];
    apply4(chain->from_eye, v.object, offset);
    for (int k = 0; k < 4; k++) {
        offset[k] = fabs(offset[k]);
    }
    apply4(chain->aim_error, offset, turned);
    const double lost = underflow_loss(pipe);
    for (int k = 0; k < 4; k++) {
        v.error.eye[k] += turned[k];
        v.error.clip[k] = with_underflow(v.error.clip[k], v.clip[k], lost);
    }
    v.overflows = may_overflow(pipe, size);
    return v;
}

/* (c + dc) / (w + dw) - c / w = (dc - ndc dw) / (w + dw), with no approximation. */
static inline bool divide(const pipeline *pipe, const double clip[4], const position_error *error,
                          double ndc[3], double ndc_radius[3]) {
    const double *projection = pipe->chain.projection.m;
    double least_w = fabs(clip[3]) - error->clip[3];
    for (int k = 0; k < 4; k++) {
        least_w -= fabs(projection[4 * k + 3]) * error->eye[k];
    }
    const double most_inverse_w = 1 / least_w;
    for (int axis = 0; axis < 3; axis++) {
        ndc[axis] = clip[axis] / clip[3];
        double moved = error->clip[axis] + fabs(ndc[axis]) * error->clip[3];
        for (int k = 0; k < 4; k++) {
            moved +=
                fabs(projection[4 * k + axis] - ndc[axis] * projection[4 * k + 3]) * error->eye[k];
        }
        ndc_radius[axis] = bound_or_infinity(least_w > 0 ? moved * most_inverse_w : INFINITY);
    }
    return least_w > 0;
}

static inline void map_to_window(const viewport_map *map, const double ndc[3],
                                 const double ndc_radius[3], double window[3], double radius[3]) {
    for (int axis = 0; axis < 3; axis++) {
        window[axis] = viewport_apply(map, axis, ndc[axis]);
        radius[axis] =
            bound_or_infinity(fabs(map->scale[axis]) * ndc_radius[axis] +
                              viewport_error(map, axis, fabs(ndc[axis]) + ndc_radius[axis]));
    }
}

#endif
