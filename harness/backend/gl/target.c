#include "backend/gl/context.h"
#include "backend/gl/state.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    GLenum internal, type;
    GLint bits, component;
} formats[DEPTH_FORMAT_COUNT] = {
    [FRUSTA_D16] = {GL_DEPTH_COMPONENT16, GL_UNSIGNED_SHORT, 16, GL_UNSIGNED_NORMALIZED},
    [FRUSTA_D24] = {GL_DEPTH_COMPONENT24, GL_UNSIGNED_INT, 24, GL_UNSIGNED_NORMALIZED},
    [FRUSTA_D32F] = {GL_DEPTH_COMPONENT32F, GL_FLOAT, 32, GL_FLOAT}};

/* GL_NV_read_depth gives 16 bits or a float. It gives 24 only with a second extension, and then
 * says nothing of how they are converted. */
static bool samples_depth(const gl_context *context, frusta_depth_format format) {
    return !context->features.has[FEATURE_READ_DEPTH] ||
           (context->path == PATH_ES && format == FRUSTA_D24);
}

static size_t pixel_count(const gl_target *target) {
    return (size_t)target->width * (size_t)target->height;
}

static void attach_renderbuffer(const gl_functions *gl, const gl_target *target, GLenum attachment,
                                GLuint renderbuffer, GLenum format) {
    gl->BindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    gl->RenderbufferStorage(GL_RENDERBUFFER, format, target->width, target->height);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static void bind_texture(const gl_functions *gl, GLuint texture) {
    gl->BindTexture(GL_TEXTURE_2D, texture);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static void attach_storage(const gl_context *context, const gl_target *target) {
    const gl_functions *gl = &context->gl;
    attach_renderbuffer(gl, target, GL_COLOR_ATTACHMENT0, target->ids, GL_RGBA8);
    if (target->has_probe) {
        attach_renderbuffer(gl, target, GL_COLOR_ATTACHMENT1, target->probe, GL_RGBA32F);
    } else {
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, 0);
    }
    if (samples_depth(context, target->format)) {
        bind_texture(gl, target->depth);
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)formats[target->format].internal, target->width,
                       target->height, 0, GL_DEPTH_COMPONENT, formats[target->format].type, NULL);
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, target->depth,
                                 0);
    } else {
        attach_renderbuffer(gl, target, GL_DEPTH_ATTACHMENT, target->depth,
                            formats[target->format].internal);
    }
    target_write(context, true, target->has_probe);
    gl->ReadBuffer(GL_COLOR_ATTACHMENT0);
}

/* A driver may substitute another format without a word. From GL 3.0 and ES 3.0 on these three are
 * required formats, for which it may give more bits but not fewer. */
static draw_result check_storage(gl_context *context, frusta_depth_format format, error *err) {
    const gl_functions *gl = &context->gl;
    GLenum status = gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
    draw_result result = context_check(context, "making a framebuffer", err);
    if (result != DRAWN) {
        return result;
    }
    if (status != GL_FRAMEBUFFER_COMPLETE) {
        fail(err, "a framebuffer with %s depth has status 0x%04X", frusta_depth_format_name(format),
             status);
        return status == GL_FRAMEBUFFER_UNSUPPORTED ? UNSUPPORTED : BROKEN;
    }
    GLint bits = 0;
    GLint component = 0;
    gl->GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                                            GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, &bits);
    gl->GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                                            GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, &component);
    if (bits != formats[format].bits || component != formats[format].component) {
        fail(err, "asked for %s, the driver gives %d-bit %s depth",
             frusta_depth_format_name(format), bits,
             component == GL_FLOAT ? "floating-point" : "fixed-point");
        const bool is_required = !context->features.extension[FEATURE_FRAMEBUFFERS];
        return is_required && bits < formats[format].bits ? BROKEN : UNSUPPORTED;
    }
    return DRAWN;
}

draw_result target_bind(gl_context *context, const frusta_scene *scene, frusta_depth_format format,
                        error *err) {
    const gl_functions *gl = &context->gl;
    gl_target *target = &context->targets.by_format[format];
    if (!target->framebuffer) {
        gl->GenFramebuffers(1, &target->framebuffer);
        gl->GenRenderbuffers(1, &target->ids);
        gl->GenRenderbuffers(1, &target->probe);
        (samples_depth(context, format) ? gl->GenTextures : gl->GenRenderbuffers)(1,
                                                                                  &target->depth);
        target->format = format;
    }
    gl->BindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    context->targets.bound = target;

    bool has_probe = scene->probe != FRUSTA_PROBE_NONE;
    if (target->width == scene->width && target->height == scene->height &&
        target->has_probe == has_probe) {
        return DRAWN;
    }
    target->width = scene->width;
    target->height = scene->height;
    target->has_probe = has_probe;
    attach_storage(context, target);
    draw_result result = check_storage(context, format, err);
    if (result != DRAWN) {
        target->width = 0;
    }
    return result;
}

void target_write(const gl_context *context, bool ids, bool probe) {
    const GLenum buffers[] = {ids ? GL_COLOR_ATTACHMENT0 : GL_NONE, GL_COLOR_ATTACHMENT1};
    context->gl.DrawBuffers(probe ? 2 : 1, buffers);
}

static void reset_state(const gl_context *context, const frusta_state *state) {
    const gl_target *target = context->targets.bound;
    state_apply(context, state, (frusta_rect){0, 0, target->width, target->height});
}

void target_clear(const gl_context *context, double depth) {
    const gl_functions *gl = &context->gl;
    reset_state(context, &(frusta_state){0}); /* glClear heeds the scissor and the depth mask */
    target_write(context, true, context->targets.bound->has_probe);
    if (context->path == PATH_ES) {
        gl->ClearDepthf((GLfloat)depth);
    } else {
        gl->ClearDepth(depth);
    }
    gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static void read_pixels(const gl_context *context, GLenum format, GLenum type, void *out) {
    const gl_target *target = context->targets.bound;
    context->gl.ReadPixels(0, 0, target->width, target->height, format, type, out);
}

void target_read_ids(const gl_context *context, uint16_t *ids) {
    size_t count = pixel_count(context->targets.bound);
    GLubyte *colours = allocate(count, 4);
    read_pixels(context, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    for (size_t i = 0; i < count; i++) {
        ids[i] = (uint16_t)(colours[4 * i] | colours[4 * i + 1] << 8);
    }
    free(colours);
}

void target_read_probe(const gl_context *context, float *probe) {
    context->gl.ReadBuffer(GL_COLOR_ATTACHMENT1);
    read_pixels(context, GL_RGBA, GL_FLOAT, probe);
    context->gl.ReadBuffer(GL_COLOR_ATTACHMENT0);
}

/* Core ES cannot read depth, so a shader copies the bound texture's bits into the id buffer. */
static void sample_depth(gl_context *context, uint32_t *words) {
    const gl_functions *gl = &context->gl;
    gl_targets *targets = &context->targets;
    if (!targets->sampling_framebuffer) {
        gl->GenFramebuffers(1, &targets->sampling_framebuffer);
    }
    gl->BindFramebuffer(GL_FRAMEBUFFER, targets->sampling_framebuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                targets->bound->ids);
    reset_state(context, &(frusta_state){.no_depth_test = true});
    gl->UseProgram(context->programs.depth_sampler);
    gl->DisableVertexAttribArray(POSITION_LOCATION);
    gl->DisableVertexAttribArray(ATTRIBUTE_LOCATION);
    gl->DrawArrays(GL_TRIANGLES, 0, 3);
    read_pixels(context, GL_RGBA, GL_UNSIGNED_BYTE, words);
    gl->BindFramebuffer(GL_FRAMEBUFFER, targets->bound->framebuffer);

    for (size_t i = 0; i < pixel_count(targets->bound); i++) {
        const GLubyte *bytes = (const GLubyte *)&words[i];
        words[i] = (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
                   (uint32_t)bytes[3] << 24;
    }
}

draw_result target_read_depth(gl_context *context, uint32_t *words, error *err) {
    frusta_depth_format format = context->targets.bound->format;
    if (!samples_depth(context, format)) {
        read_pixels(context, GL_DEPTH_COMPONENT, formats[format].type, words);
    } else if (program_for_sampling_depth(context, err)) {
        bind_texture(&context->gl, context->targets.bound->depth);
        sample_depth(context, words);
    } else {
        return BROKEN;
    }
    return context_check(context, "drawing the scene and reading it back", err);
}

/* A sampler gives d24 as a binary32, which has no bit to spare: llvmpipe's is up to two codes high.
 * So store each nearby code in turn, and keep those that sample to the very same bits. Only the
 * packed depth-stencil type uploads a code without converting it. */
static uint32_t *settle_d24(gl_context *context, const uint32_t *samples, uint32_t *lowest) {
    const int64_t reach = 2;
    const int64_t last = frusta_depth_encode(FRUSTA_D24, 1);
    const gl_functions *gl = &context->gl;
    const gl_target *target = context->targets.bound;
    const size_t count = pixel_count(target);
    uint32_t *nearest = memcpy(allocate(count, sizeof *nearest), lowest, count * sizeof *lowest);
    uint32_t *highest = memcpy(allocate(count, sizeof *highest), lowest, count * sizeof *lowest);
    uint32_t *trial = allocate(count, sizeof *trial);
    bool *settled = allocate(count, sizeof *settled);
    if (!context->targets.trial_texture) {
        gl->GenTextures(1, &context->targets.trial_texture);
    }
    bind_texture(gl, context->targets.trial_texture);
    for (int64_t nudge = -reach; nudge <= reach; nudge++) {
        for (size_t i = 0; i < count; i++) {
            trial[i] = (uint32_t)(nearest[i] + nudge) << 8;
        }
        gl->TexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, target->width, target->height, 0,
                       GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, trial);
        sample_depth(context, trial);
        for (size_t i = 0; i < count; i++) {
            const int64_t code = nearest[i] + nudge;
            if (trial[i] == samples[i] && code >= 0 && code <= last) {
                lowest[i] = settled[i] ? lowest[i] : (uint32_t)code;
                highest[i] = (uint32_t)code;
                settled[i] = true;
            }
        }
    }
    free(nearest);
    free(trial);
    free(settled);
    return highest;
}

static uint32_t *decode_samples(gl_context *context, uint32_t *words) {
    const gl_target *target = context->targets.bound;
    uint32_t *samples = allocate(pixel_count(target), sizeof *samples);
    for (size_t i = 0; i < pixel_count(target); i++) {
        samples[i] = words[i];
        words[i] = frusta_depth_encode(target->format, frusta_depth_decode(FRUSTA_D32F, words[i]));
    }
    uint32_t *highest = target->format == FRUSTA_D24 ? settle_d24(context, samples, words) : NULL;
    free(samples);
    return highest;
}

/* In place, so from the end. */
static void widen_shorts(uint32_t *words, size_t count) {
    for (size_t i = count; i-- > 0;) {
        uint16_t code;
        memcpy(&code, (const char *)words + i * sizeof code, sizeof code);
        words[i] = code;
    }
}

uint32_t *target_decode_depth(gl_context *context, uint32_t *words) {
    const gl_target *target = context->targets.bound;
    size_t count = pixel_count(target);
    int bits = formats[target->format].bits;
    if (target->format == FRUSTA_D32F) {
        for (size_t i = 0; i < count; i++) {
            words[i] = words[i] == 0x80000000U ? 0 : words[i]; /* -0 is the depth 0 */
        }
    } else if (samples_depth(context, target->format)) {
        return decode_samples(context, words);
    } else if (target->format == FRUSTA_D16) {
        widen_shorts(words, count);
    } else {
        /* GL scaled the code from 2^bits - 1 to 2^32 - 1; scale it back, to nearest. */
        for (size_t i = 0; i < count; i++) {
            words[i] = (words[i] - (words[i] >> bits) + (1U << (31 - bits))) >> (32 - bits);
        }
    }
    return NULL;
}
