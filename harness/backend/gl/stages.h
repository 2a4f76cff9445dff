/* Observing a draw's matrices and vertices, before anything is rasterised. */
#ifndef HARNESS_BACKEND_GL_STAGES_H
#define HARNESS_BACKEND_GL_STAGES_H

#include "backend/gl/features.h"

/* The draw's state must be in force. */
draw_result stages_observe(gl_context *context, const frusta_scene *scene, size_t draw,
                           draw_observation *out, error *err);

#endif
