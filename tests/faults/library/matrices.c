/* Faults in the legacy matrix calls. A wrong matrix is made by having the driver build the right
 * one and changing that, so the fault is the only difference. */
#include "faults/library/fault.h"

#include <math.h>
#include <string.h>

GLenum pending_error;

static GLenum faulty_GetError(void) {
    GLenum error = pending_error != GL_NO_ERROR ? pending_error : real.GetError();
    pending_error = GL_NO_ERROR;
    return error;
}

static bool in_modelview(void) {
    return real_integer(GL_MATRIX_MODE) == GL_MODELVIEW;
}

static void get_current(double m[16]) {
    real.GetDoublev(in_modelview() ? GL_MODELVIEW_MATRIX : GL_PROJECTION_MATRIX, m);
}

/* Between these two, a call builds its matrix alone; then that is scaled and multiplied in. */
static double set_aside[16];

static void begin_alone(void) {
    get_current(set_aside);
    real.LoadIdentity();
}

static void end_alone(int entry, double factor) {
    double m[16];
    get_current(m);
    for (int i = 0; i < 16; i++) {
        m[i] *= entry < 0 || entry == i ? factor : 1;
    }
    real.LoadMatrixd(set_aside);
    real.MultMatrixd(m);
}

#define WITH_ENTRY_FAULT(which, call)                                                              \
    do {                                                                                           \
        if (FAULT_IS(which)) {                                                                     \
            begin_alone();                                                                         \
            call;                                                                                  \
            end_alone(fault.entry, 1 + fault.size);                                                \
        } else {                                                                                   \
            call;                                                                                  \
        }                                                                                          \
    } while (0)

static void faulty_Frustum(double l, double r, double b, double t, double n, double f) {
    if (FAULT_IS(frustum_off_centre_sign)) {
        real.Frustum(-r, -l, -t, -b, n, f);
    } else if (FAULT_IS(frustum_upside_down)) {
        real.Frustum(l, r, t, b, n, f);
    } else if (FAULT_IS(frustum_offset_negated)) {
        begin_alone();
        real.Frustum(l, r, b, t, n, f);
        end_alone(14, -1);
    } else if (FAULT_IS(frustum_zero_to_one)) {
        real.Translated(0, 0, 0.5);
        real.Scaled(1, 1, 0.5);
        real.Frustum(l, r, b, t, n, f);
    } else if (FAULT_IS(frustum_far_lost) && f > fault.size * n) {
        real.Frustum(l, r, b, t, n, 1e12 * n);
    } else if (FAULT_IS(frustum_accepts_zero_near) && n == 0) {
        real.Frustum(l, r, b, t, 1e-30, f);
    } else {
        WITH_ENTRY_FAULT(frustum_entry, real.Frustum(l, r, b, t, n, f));
    }
}

static void faulty_Ortho(double l, double r, double b, double t, double n, double f) {
    WITH_ENTRY_FAULT(ortho_entry, real.Ortho(l, r, b, t, n, f));
    if (FAULT_IS(ortho_left_handed)) {
        real.Scaled(1, 1, -1);
    } else if (FAULT_IS(ortho_error_resets) && (l == r || b == t || n == f)) {
        real.LoadIdentity();
    }
}

static void rotate_about_unnormalised(double radians, const double axis[3]) {
    double m[16] = {[15] = 1};
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        double even = axis[i] * axis[j] * (1 - cos(radians));
        double odd = axis[(i + 2) % 3] * sin(radians);
        m[5 * i] = axis[i] * axis[i] * (1 - cos(radians)) + cos(radians);
        m[4 * i + j] = even + odd;
        m[4 * j + i] = even - odd;
    }
    real.MultMatrixd(m);
}

static void faulty_Rotated(double angle, double x, double y, double z) {
    if (FAULT_IS(rotate_axis_unnormalised)) {
        rotate_about_unnormalised(angle * M_PI / 180, (double[]){x, y, z});
        return;
    }
    if (FAULT_IS(short_axis_mended)) {
        const double length = sqrt(x * x + y * y + z * z);
        real.Rotated(angle, x / length, y / length, z / length);
        return;
    }
    angle *= FAULT_IS(rotate_radians)     ? 180 / M_PI
             : FAULT_IS(rotate_clockwise) ? -1
             : FAULT_IS(rotate_angle)     ? 1 + fault.size
                                          : 1;
    WITH_ENTRY_FAULT(rotate_entry, real.Rotated(angle, x, y, z));
}

static void faulty_Translated(double x, double y, double z) {
    if (FAULT_IS(translation_not_rotated)) {
        begin_alone();
        real.Translated(x, y, z);
        real.MultMatrixd(set_aside);
    } else {
        WITH_ENTRY_FAULT(translate_entry, real.Translated(x, y, z));
    }
}

static void faulty_Scaled(double x, double y, double z) {
    WITH_ENTRY_FAULT(scale_entry, real.Scaled(x, y, z));
}

static void faulty_MultMatrixd(const double *m) {
    if (FAULT_IS(mult_on_the_left)) {
        begin_alone();
        real.MultMatrixd(m);
        real.MultMatrixd(set_aside);
    } else if (FAULT_IS(mult_assumes_affine) && in_modelview()) {
        double affine[16];
        memcpy(affine, m, sizeof affine);
        affine[3] = affine[7] = affine[11] = 0;
        affine[15] = 1;
        real.MultMatrixd(affine);
    } else {
        WITH_ENTRY_FAULT(mult_entry, real.MultMatrixd(m));
    }
}

static void faulty_MultMatrixf(const GLfloat *m) {
    WITH_ENTRY_FAULT(mult_entry, real.MultMatrixf(m));
}

static void faulty_MultTransposeMatrixf(const GLfloat *m) {
    (FAULT_IS(mult_transpose_ignored) ? real.MultMatrixf : real.MultTransposeMatrixf)(m);
}

static void faulty_LoadTransposeMatrixd(const double *m) {
    (FAULT_IS(load_transpose_ignored) ? real.LoadMatrixd : real.LoadTransposeMatrixd)(m);
}

static void faulty_LoadMatrixf(const GLfloat *m) {
    (FAULT_IS(load_multiplies) ? real.MultMatrixf : real.LoadMatrixf)(m);
}

static GLint stack_depth(void) {
    return real_integer(in_modelview() ? GL_MODELVIEW_STACK_DEPTH : GL_PROJECTION_STACK_DEPTH);
}

static void faulty_PushMatrix(void) {
    if (FAULT_IS(stack_too_shallow) && stack_depth() >= fault.size) {
        pending_error = GL_STACK_OVERFLOW;
        return;
    }
    real.PushMatrix();
    if (FAULT_IS(push_loads_identity)) {
        real.LoadIdentity();
    } else if (FAULT_IS(overflow_silent)) {
        real.GetError();
    }
}

static void faulty_PopMatrix(void) {
    if (FAULT_IS(underflow_resets) && stack_depth() == 1) {
        real.LoadIdentity();
    }
    real.PopMatrix();
}

static void faulty_ClipPlane(GLenum plane, const double *equation) {
    if (FAULT_IS(plane_not_transformed)) {
        begin_alone();
        real.ClipPlane(plane, equation);
        real.LoadMatrixd(set_aside);
    } else if (FAULT_IS(plane_negated)) {
        real.ClipPlane(plane, (double[]){-equation[0], -equation[1], -equation[2], -equation[3]});
    } else {
        real.ClipPlane(plane, equation);
    }
}

const hook matrix_hooks[] = {HOOK(GetError),
                             HOOK(Frustum),
                             HOOK(Ortho),
                             HOOK(Rotated),
                             HOOK(Translated),
                             HOOK(Scaled),
                             HOOK(MultMatrixd),
                             HOOK(MultMatrixf),
                             HOOK(MultTransposeMatrixf),
                             HOOK(LoadTransposeMatrixd),
                             HOOK(LoadMatrixf),
                             HOOK(PushMatrix),
                             HOOK(PopMatrix),
                             HOOK(ClipPlane),
                             {0}};
