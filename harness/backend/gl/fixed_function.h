/* Transforms through the legacy matrix calls, so that the driver and GLU do the arithmetic. */
#ifndef HARNESS_BACKEND_GL_FIXED_FUNCTION_H
#define HARNESS_BACKEND_GL_FIXED_FUNCTION_H

#include "backend/backend.h"
#include "backend/gl/functions.h"

/* Multiplies the current matrix by each step. Fails only for want of GLU. */
bool fixed_function_multiply(const gl_functions *gl, frusta_transforms list, error *err);
/* The same from the identity, on the stack of `mode`. */
bool fixed_function_load(const gl_functions *gl, GLenum mode, frusta_transforms list, error *err);

#endif
