#include "backend/implementation.h"

#include <frusta/vertex.h>

static void round_to_binary32(const double *values, size_t count, float *out) {
    for (size_t i = 0; i < count; i++) {
        out[i] = (float)values[i];
    }
}

bool finished_matrix(const frusta_transforms *list, float out[16], error *err) {
    frusta_bounded_mat4 product;
    if (frusta_chain_bounds(list, 1, &(frusta_model){0}, &product) != FRUSTA_OK) {
        return fail(err, "the scene has a matrix that is not defined");
    }
    round_to_binary32(product.nominal.m, 16, out);
    return true;
}

bool finished_planes(const frusta_state *state, float out[FRUSTA_MAX_CLIP_PLANES][4], error *err) {
    for (size_t plane = 0; plane < state->clip_plane_count; plane++) {
        double equation[4];
        if (frusta_clip_plane_in_eye_space(&state->clip_planes[plane], equation) != FRUSTA_OK) {
            return fail(err, "the scene has a clip plane that is not defined");
        }
        round_to_binary32(equation, 4, out[plane]);
    }
    return true;
}
