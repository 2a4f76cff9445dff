/* Shader programs, written for each combination of needs and kept. */
#ifndef HARNESS_BACKEND_GL_PROGRAMS_H
#define HARNESS_BACKEND_GL_PROGRAMS_H

#include "backend/gl/features.h"
#include "backend/gl/functions.h"

enum {
    POSITION_LOCATION,
    ATTRIBUTE_LOCATION
};

typedef struct gl_program {
    bool ready;
    GLuint name; /* 0 is fixed function */
    GLint model, view, projection, planes, point_size, colour, log_depth_far;
} gl_program;

typedef struct gl_programs {
    /* By clip planes, probe, logarithmic depth and second program. */
    gl_program for_draws[FRUSTA_MAX_CLIP_PLANES + 1][FRUSTA_PROBE_ATTRIBUTE + 1][2][2];
    GLuint depth_sampler;
} gl_programs;

/* The caller frees both. NULL leaves that stage to fixed function. */
typedef struct shader_sources {
    char *vertex, *fragment;
} shader_sources;

shader_sources shaders_for_draw(render_path path, const frusta_draw *draw, frusta_probe probe);

/* NULL, with the compiler's log, if the driver refuses it. */
const gl_program *program_for_draw(gl_context *context, const frusta_draw *draw, frusta_probe probe,
                                   error *err);

/* For ES: three vertices cover the viewport and write the bits of texture 0's depth as RGBA8, least
 * significant byte first. */
extern const char sampling_vertex_shader[], sampling_fragment_shader[];
/* 0 if the driver refuses them. */
GLuint program_for_sampling_depth(gl_context *context, error *err);

#endif
