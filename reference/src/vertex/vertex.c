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

window_point clip_to_window(const pipeline *pipe, const double clip[4],
                            const position_error *error) {
    window_point point;
    double ndc[3];
    point.w = clip[3];
    point.divisible = divide(pipe, clip, error, ndc, point.ndc_radius);
    point.in_front = point.divisible && point.w > 0;
    map_to_window(&pipe->viewport, ndc, point.ndc_radius, point.position, point.radius);
    return point;
}
