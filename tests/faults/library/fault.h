/* An EGL library that passes everything on to the system's, but for one fault. */
#ifndef TESTS_FAULTS_LIBRARY_FAULT_H
#define TESTS_FAULTS_LIBRARY_FAULT_H

#include "backend/gl/functions.h"
#include "faults/chosen.h"

#include <stdbool.h>

/* The driver's own functions: those that the harness uses, and a few more. */
#define FURTHER_FUNCTIONS(X) X(IsEnabled) X(Uniform1i) X(ViewportIndexedf)
extern gl_functions real;
extern struct further_functions {
#define DECLARE(name) __typeof__(gl##name) *(name);
    FURTHER_FUNCTIONS(DECLARE)
#undef DECLARE
} further;

GLint real_integer(GLenum name);
/* A list of extensions, less those of FRUSTA_FAULT_HIDE. Valid until the next call. */
const char *without_hidden(const char *extensions);

/* The conditional has the compiler check the stand-in's type. */
#define HOOK(name)                                                                                 \
    { "gl" #name, (void (*)(void))(1 ? faulty_##name : gl##name) }

/* Each list ends with a NULL name. */
extern const hook matrix_hooks[], state_hooks[], shader_hooks[], draw_hooks[];

/* The error that the next glGetError returns, ahead of the driver's. */
extern GLenum pending_error;
extern bool has_drawn;

/* Tells the current program's injected code whether to act. */
void shader_arm(bool armed);

#endif
