/* The system's GLU, made to call whichever driver is under test. */
#ifndef HARNESS_BACKEND_GL_GLU_H
#define HARNESS_BACKEND_GL_GLU_H

#include "backend/gl/functions.h"
#include "backend/gl/platform.h"
#include "os/shared_library.h"

typedef GLint glu_mapping(double x, double y, double z, const double *modelview,
                          const double *projection, const GLint *viewport, double *out_x,
                          double *out_y, double *out_z);

typedef struct glu_functions {
    void (*Perspective)(double fovy, double aspect, double z_near, double z_far);
    void (*LookAt)(double eye_x, double eye_y, double eye_z, double target_x, double target_y,
                   double target_z, double up_x, double up_y, double up_z);
    void (*PickMatrix)(double x, double y, double width, double height, GLint *viewport);
    glu_mapping *Project, *UnProject;
} glu_functions;

/* NULL, with what to install, if there is no GLU. */
const glu_functions *glu_load(error *err);

/* Where GLU's calls into GL go from now on. */
void glu_direct_to(const gl_functions *gl);
/* Whether this is one of the program's own functions that catch those calls. */
bool glu_is_bridge(any_function function);

#endif
