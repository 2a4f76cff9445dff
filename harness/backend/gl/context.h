/* One path's context and all that is kept in it between scenes. For the files of gl/ only. */
#ifndef HARNESS_BACKEND_GL_CONTEXT_H
#define HARNESS_BACKEND_GL_CONTEXT_H

#include "backend/gl/features.h"
#include "backend/gl/functions.h"
#include "backend/gl/geometry.h"
#include "backend/gl/platform.h"
#include "backend/gl/programs.h"
#include "backend/gl/target.h"

typedef struct gl_measurement {
    double value, error;
} gl_measurement;

struct gl_context {
    platform *platform;
    void *handle;
    gl_path path;
    gl_functions gl;
    gl_info info;
    gl_features features;
    gl_programs programs;
    gl_targets targets;
    gl_geometry geometry;
    gl_measurement offset_unit[DEPTH_FORMAT_COUNT]; /* error is 0 until it is measured */
};

struct gl_driver {
    platform *platform;
    gl_context *contexts[PATH_COUNT];
    gl_result started[PATH_COUNT]; /* anything but DRAWN is not tried again */
    error why_not[PATH_COUNT];
    bool deviations_fail;
    bool knows_deviations[PATH_COUNT];
    uint32_t deviations[PATH_COUNT];
};

/* The context that gl_enter() made current, or NULL if that failed. */
gl_context *context_enter(gl_driver *driver, gl_path path, error *err);

/* Takes GL's pending errors: DRAWN if there is none, else BROKEN. `during` completes
 * "GL_INVALID_VALUE while ...". */
gl_result context_check(gl_context *context, const char *during, error *err);

void context_enable(const gl_context *context, GLenum capability, bool on);

#endif
