/* The framebuffer object that scenes are drawn into, and reading it back. */
#ifndef HARNESS_BACKEND_GL_TARGET_H
#define HARNESS_BACKEND_GL_TARGET_H

#include "backend/gl/features.h"
#include "backend/gl/functions.h"

typedef struct gl_target {
    GLuint framebuffer;
    GLuint ids, probe; /* renderbuffers */
    GLuint depth;      /* a renderbuffer; a texture where depth must be sampled */
    frusta_depth_format format;
    int width, height; /* 0 until it has storage */
    bool has_probe;
} gl_target;

typedef struct gl_targets {
    gl_target by_format[DEPTH_FORMAT_COUNT];
    const gl_target *bound;
    GLuint sampling_framebuffer, trial_texture;
} gl_targets;

/* Binds a framebuffer for the scene. UNSUPPORTED if the driver substitutes another depth format. */
draw_result target_bind(gl_context *context, const frusta_scene *scene, frusta_depth_format format,
                        error *err);

/* Chooses which colour buffers are written. */
void target_write(const gl_context *context, bool ids, bool probe);
void target_clear(const gl_context *context, double depth);

/* Each fills an array with an element for each pixel, or four for the probe. */
void target_read_ids(const gl_context *context, uint16_t *ids);
void target_read_probe(const gl_context *context, float *probe);
/* Depth as the driver hands it over. This may overwrite the ids, so read those first. */
draw_result target_read_depth(gl_context *context, uint32_t *words, error *err);
/* Turns what target_read_depth gave into the stored codes. Where a reading may stand for several
 * codes, it leaves the lowest and returns the highest, which the caller frees; else NULL. */
uint32_t *target_decode_depth(gl_context *context, uint32_t *words);

#endif
