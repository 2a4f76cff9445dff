/* Faults that change an argument on its way to the driver. */
#include "faults/library/fault.h"

static void faulty_Enable(GLenum capability) {
    bool later_plane =
        capability >= GL_CLIP_DISTANCE0 + fault.size && capability <= GL_CLIP_DISTANCE7;
    if (!(FAULT_IS(clamp_ignored) && capability == GL_DEPTH_CLAMP) &&
        !(FAULT_IS(later_planes_ignored) && later_plane)) {
        real.Enable(capability);
    }
}

static void faulty_Disable(GLenum capability) {
    bool clamp_stays =
        FAULT_IS(clamp_for_clipping) || (FAULT_IS(clamp_tied_to_clip_control) &&
                                         real_integer(GL_CLIP_DEPTH_MODE) == GL_ZERO_TO_ONE);
    (capability == GL_DEPTH_CLAMP && clamp_stays ? real.Enable : real.Disable)(capability);
}

static void faulty_ClipControl(GLenum origin, GLenum depth) {
    real.ClipControl(FAULT_IS(upper_left_ignored) ? GL_LOWER_LEFT : origin,
                     FAULT_IS(zero_to_one_ignored)  ? GL_NEGATIVE_ONE_TO_ONE
                     : FAULT_IS(zero_to_one_always) ? GL_ZERO_TO_ONE
                                                    : depth);
}

static void faulty_Viewport(GLint x, GLint y, GLsizei width, GLsizei height) {
    double dx = FAULT_IS(half_pixel_shift) || FAULT_IS(shift_x) ? fault.size : 0;
    double dy = FAULT_IS(half_pixel_shift) || FAULT_IS(shift_y) ? fault.size : 0;
    if (dx != 0 || dy != 0) {
        further.ViewportIndexedf(0, (GLfloat)(x + dx), (GLfloat)(y + dy), (GLfloat)width,
                                 (GLfloat)height);
    } else if (FAULT_IS(viewport_overflow)) {
        real.Viewport(x, y, width % (int)fault.size, height % (int)fault.size);
    } else if (FAULT_IS(viewport_corner_clamped)) {
        real.Viewport(x < 0 ? 0 : x, y < 0 ? 0 : y, width, height);
    } else if (FAULT_IS(viewport_odd_size)) {
        real.Viewport(x, y, width / 2 * 2, height / 2 * 2);
    } else {
        real.Viewport(x, y, width, height);
    }
}

static void faulty_DepthRange(double n, double f) {
    if (FAULT_IS(depth_range_sorted) && n > f) {
        real.DepthRange(f, n);
    } else if (!FAULT_IS(depth_range_ignored)) {
        real.DepthRange(n, f);
    }
}

static void faulty_Scissor(GLint x, GLint y, GLsizei width, GLsizei height) {
    int more = FAULT_IS(scissor_inclusive) ? (int)fault.size : 0;
    real.Scissor(x, y, width + more, height + more);
}

static void faulty_FrontFace(GLenum mode) {
    bool swap = FAULT_IS(cull_swapped) ||
                (FAULT_IS(upper_left_winding) && real_integer(GL_CLIP_ORIGIN) == GL_UPPER_LEFT);
    real.FrontFace((mode == GL_CW) != swap ? GL_CW : GL_CCW);
}

static void faulty_PointSize(GLfloat size) {
    real.PointSize(size + (FAULT_IS(point_too_large) ? (GLfloat)fault.size : 0));
}

static void faulty_LineWidth(GLfloat width) {
    real.LineWidth(FAULT_IS(line_width_ignored) ? 1 : width);
}

static void faulty_DepthFunc(GLenum function) {
    if (FAULT_IS(disabled_test_writes) && !further.IsEnabled(GL_DEPTH_TEST)) {
        real.Enable(GL_DEPTH_TEST);
        function = GL_ALWAYS;
    } else if ((FAULT_IS(lequal_as_less) && function == GL_LEQUAL) ||
               (FAULT_IS(test_not_reversed) && function == GL_GREATER)) {
        function = GL_LESS;
    } else if (FAULT_IS(less_as_lequal) && function == GL_LESS) {
        function = GL_LEQUAL;
    }
    real.DepthFunc(function);
}

static void faulty_DepthMask(GLboolean write) {
    real.DepthMask(write || FAULT_IS(mask_ignored));
}

static void faulty_ClearDepth(double depth) {
    real.ClearDepth(FAULT_IS(clear_not_reversed) ? 1 : depth);
}

static GLint depth_bits(void) {
    GLint bits = 0;
    real.GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                                             GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, &bits);
    return bits;
}

static GLfloat scaled_units(GLfloat units) {
    if (FAULT_IS(offset_unit_small) || FAULT_IS(offset_unit_huge) ||
        (FAULT_IS(float_offset_scaled) && units != 0 && depth_bits() == 32)) {
        return units * (GLfloat)fault.size;
    }
    return FAULT_IS(offset_unit_of_d24) && depth_bits() == 16 ? units / 256 : units;
}

static void faulty_PolygonOffset(GLfloat factor, GLfloat units) {
    if (FAULT_IS(offset_arguments_swapped)) {
        real.PolygonOffset(units, factor);
    } else {
        real.PolygonOffset(FAULT_IS(offset_factor_ignored) ? 0 : factor, scaled_units(units));
    }
}

static void faulty_PolygonOffsetClamp(GLfloat factor, GLfloat units, GLfloat clamp) {
    real.PolygonOffsetClamp(factor, scaled_units(units),
                            FAULT_IS(offset_clamp_ignored) ? 0 : clamp);
}

static void faulty_ReadPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                              GLenum type, void *pixels) {
    if (FAULT_IS(reads_by_the_text) && format == GL_DEPTH_COMPONENT &&
        type != (depth_bits() == 32 ? GL_FLOAT : GL_UNSIGNED_SHORT)) {
        pending_error = GL_INVALID_OPERATION;
    } else {
        real.ReadPixels(x, y, width, height, format, type, pixels);
    }
}

/* One depth format is stored as another, and the queries hide it. */
typedef struct substitution {
    GLenum asked, stored;
    GLint claimed_bits, claimed_type;
} substitution;

static substitution substituted(void) {
    if (FAULT_IS(d24_has_16_bits) || FAULT_IS(d24_admits_16_bits)) {
        return (substitution){GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT16,
                              FAULT_IS(d24_has_16_bits) ? 24 : 16, GL_UNSIGNED_NORMALIZED};
    }
    if (FAULT_IS(d16_has_24_bits)) {
        return (substitution){GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, 16,
                              GL_UNSIGNED_NORMALIZED};
    }
    if (FAULT_IS(d32f_is_fixed)) {
        return (substitution){GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT24, 32, GL_FLOAT};
    }
    return (substitution){0};
}

static bool last_storage_was_substituted;

static void faulty_RenderbufferStorage(GLenum target, GLenum format, GLsizei width,
                                       GLsizei height) {
    last_storage_was_substituted = format == substituted().asked;
    real.RenderbufferStorage(target, last_storage_was_substituted ? substituted().stored : format,
                             width, height);
}

static void faulty_GetFramebufferAttachmentParameteriv(GLenum target, GLenum attachment,
                                                       GLenum name, GLint *value) {
    real.GetFramebufferAttachmentParameteriv(target, attachment, name, value);
    if (last_storage_was_substituted) {
        *value = name == GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE ? substituted().claimed_bits
                                                              : substituted().claimed_type;
    }
}

static const GLubyte *faulty_GetString(GLenum name) {
    const GLubyte *string = real.GetString(name);
    return name == GL_EXTENSIONS ? (const GLubyte *)without_hidden((const char *)string) : string;
}

const hook state_hooks[] = {HOOK(GetString),
                            HOOK(Enable),
                            HOOK(Disable),
                            HOOK(ClipControl),
                            HOOK(Viewport),
                            HOOK(DepthRange),
                            HOOK(Scissor),
                            HOOK(FrontFace),
                            HOOK(PointSize),
                            HOOK(LineWidth),
                            HOOK(DepthFunc),
                            HOOK(DepthMask),
                            HOOK(ClearDepth),
                            HOOK(PolygonOffset),
                            HOOK(PolygonOffsetClamp),
                            HOOK(ReadPixels),
                            HOOK(RenderbufferStorage),
                            HOOK(GetFramebufferAttachmentParameteriv),
                            {0}};
