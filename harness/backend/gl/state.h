/* A draw's GL state. Every piece is set for every draw, so none can leak from an earlier one. */
#ifndef HARNESS_BACKEND_GL_STATE_H
#define HARNESS_BACKEND_GL_STATE_H

#include "backend/gl/features.h"
#include "backend/gl/functions.h"

/* All but the matrices, the clip plane equations and the program. */
void state_apply(const gl_context *context, const frusta_state *state, frusta_rect viewport);

/* The legacy path's clip planes and matrices. */
bool state_load_fixed_function(const gl_functions *gl, const frusta_scene *scene,
                               const frusta_draw *draw, error *err);

/* All that one draw of the uploaded scene needs, with a program that writes `probe`. */
draw_result state_prepare_draw(gl_context *context, const frusta_scene *scene, size_t draw,
                               frusta_probe probe, error *err);

#endif
