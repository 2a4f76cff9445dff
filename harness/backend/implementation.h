/* What a back end provides. Only the files of backend/ include this. */
#ifndef HARNESS_BACKEND_IMPLEMENTATION_H
#define HARNESS_BACKEND_IMPLEMENTATION_H

#include "backend/backend.h"

/* Each does what backend_NAME() is said to do. */
typedef struct backend_functions {
    draw_result (*enter)(backend *self, render_path path, error *err);
    const backend_info *(*describe)(backend *self, render_path path, error *err);
    draw_result (*observe)(backend *self, render_path path, const frusta_scene *scene,
                           frusta_depth_format format, bool stages, observation *out, error *err);
    void (*list_extensions)(backend *self, render_path path, const frusta_scene *scene, text *out);
    void (*close)(backend *self);
    const matrix_calls *matrices; /* NULL without the legacy path */
} backend_functions;

typedef struct measurement {
    double value, error; /* the error is 0 until it is measured */
} measurement;

typedef struct path_measurements {
    measurement offset_unit[DEPTH_FORMAT_COUNT];
    bool knows_deviations;
    uint32_t deviations;
} path_measurements;

/* The first member of each back end's own struct. A back end sets `functions` and zeroes the rest.
 */
struct backend {
    const backend_functions *functions;
    bool deviations_fail;
    path_measurements measured[PATH_COUNT];
};

/* The back ends, among which backend_open() chooses. */
backend *gl_open(const backend_options *options, error *err);
void gl_list_devices(const backend_options *options, text *out);

#endif
