#include "vertex/vertex.h"

#include "scene/primitives.h"

clip_vertex vertex_to_clip(const pipeline *pipe, size_t vertex) {
    double object[4];
    object_position(pipe->draw, vertex, object);
    return object_to_clip(pipe, object);
}

double form_error(const pipeline *pipe, const double form[4], const position_error *error) {
    double sum = 0;
    for (int k = 0; k < 4; k++) {
        sum += fabs(dot4(form, &pipe->chain.projection.m[4 * k])) * error->eye[k] +
               fabs(form[k]) * error->clip[k];
    }
    return bound_or_infinity(sum);
}

bool clip_to_window(const pipeline *pipe, const double clip[4], const position_error *error,
                    double ndc_radius[3], double window[3], double window_radius[3]) {
    double ndc[3];
    const bool divisible = divide(pipe, clip, error, ndc, ndc_radius);
    map_to_window(&pipe->viewport, ndc, ndc_radius, window, window_radius);
    return divisible;
}
