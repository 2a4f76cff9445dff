/* Faults that strike when something is drawn. Those of later stages spare transform feedback, which
 * they could not reach in a real driver. */
#include "faults/library/fault.h"

#include <math.h>
#include <signal.h>
#include <unistd.h>

#define DENSE 2000 /* vertices in a draw, from which on it is a dense mesh */

bool has_drawn;
static GLint image_width; /* from the viewport at the last clear */

static void faulty_Clear(GLbitfield mask) {
    GLint viewport[4];
    real.GetIntegerv(GL_VIEWPORT, viewport);
    image_width = viewport[2];
    real.Clear(mask);
}

static void faulty_GenVertexArrays(GLsizei n, GLuint *arrays) {
    real.GenVertexArrays(n, arrays);
    if (FAULT_IS(set_up_refused)) {
        pending_error = GL_INVALID_OPERATION;
    }
}

static void misbehave(void) {
    if (fault.size != 0 && fault.size != image_width) {
        return;
    }
    if (FAULT_IS(crash)) {
#ifdef __SANITIZE_ADDRESS__
        signal(SIGSEGV, SIG_DFL); /* past the sanitizer's handler */
#endif
        raise(SIGSEGV);
    } else if (FAULT_IS(draw_refused) || (FAULT_IS(first_draw_refused) && !has_drawn)) {
        pending_error = GL_INVALID_ENUM;
    } else if (FAULT_IS(out_of_memory)) {
        pending_error = GL_OUT_OF_MEMORY;
    }
    while (FAULT_IS(hang)) {
        pause();
    }
}

static void negate_offset_under_reversed_depth(void) {
    GLint function = real_integer(GL_DEPTH_FUNC);
    if (function == GL_GREATER || function == GL_GEQUAL) {
        GLfloat factor = 0;
        GLfloat units = 0;
        real.GetFloatv(GL_POLYGON_OFFSET_FACTOR, &factor);
        real.GetFloatv(GL_POLYGON_OFFSET_UNITS, &units);
        real.PolygonOffset(-factor, -units);
    }
}

static void scissor_to_viewport(void) {
    GLint box[4];
    GLint scissor[4];
    real.GetIntegerv(GL_VIEWPORT, box);
    real.GetIntegerv(GL_SCISSOR_BOX, scissor);
    for (int axis = 0; further.IsEnabled(GL_SCISSOR_TEST) && axis < 2; axis++) {
        const double start = fmax(box[axis], scissor[axis]);
        const double end = fmin(box[axis] + box[axis + 2], scissor[axis] + scissor[axis + 2]);
        box[axis] = (GLint)start;
        box[axis + 2] = (GLint)fmax(end - start, 0);
    }
    real.Enable(GL_SCISSOR_TEST);
    real.Scissor(box[0], box[1], box[2], box[3]);
}

/* Returns the mode to draw with. The harness sets all state again for the next draw. */
static GLenum before_draw(GLenum mode, GLsizei count) {
    misbehave();
    has_drawn = true;
    bool rasterising = !further.IsEnabled(GL_RASTERIZER_DISCARD);
    if (FAULT_IS(not_invariant) || FAULT_IS(crack)) {
        shader_arm(rasterising && (!FAULT_IS(crack) || count >= DENSE));
    } else if (FAULT_IS(zero_to_one_emulated)) {
        bool emulating = rasterising && real_integer(GL_CLIP_DEPTH_MODE) == GL_ZERO_TO_ONE;
        shader_arm(emulating);
        if (emulating) {
            real.ClipControl((GLenum)real_integer(GL_CLIP_ORIGIN), GL_NEGATIVE_ONE_TO_ONE);
        }
    } else if (FAULT_IS(behind_eye_dropped) ||
               ((FAULT_IS(clamp_misses_near) || FAULT_IS(clamp_misses_far)) &&
                further.IsEnabled(GL_DEPTH_CLAMP))) {
        real.Enable(GL_CLIP_DISTANCE7);
    } else if (FAULT_IS(offset_sign_reversed) && mode != GL_POINTS) {
        negate_offset_under_reversed_depth();
    } else if (FAULT_IS(viewport_scissors) && mode < GL_TRIANGLES) {
        scissor_to_viewport();
    }
    return FAULT_IS(fan_as_strip) && mode == GL_TRIANGLE_FAN ? GL_TRIANGLE_STRIP : mode;
}

static bool hits_twice(GLenum mode, GLsizei count) {
    return FAULT_IS(double_hit) && mode >= GL_TRIANGLES && count >= 3;
}

static void faulty_DrawArrays(GLenum mode, GLint first, GLsizei count) {
    real.DrawArrays(before_draw(mode, count), first, count);
    if (hits_twice(mode, count)) {
        real.DrawArrays(mode, first, 3);
    }
}

static void faulty_DrawElements(GLenum mode, GLsizei count, GLenum type, const void *indices) {
    real.DrawElements(before_draw(mode, count), count, type, indices);
    if (hits_twice(mode, count)) {
        real.DrawElements(mode, 3, type, indices);
    }
}

const hook draw_hooks[] = {
    HOOK(Clear), HOOK(GenVertexArrays), HOOK(DrawArrays), HOOK(DrawElements), {0}};
