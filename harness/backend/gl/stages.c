#include "backend/gl/stages.h"

#include "backend/gl/context.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define BATCH 65536 /* vertices at a time, which bounds the feedback buffers */

/* One point in a GL_3D_COLOR_TEXTURE feedback buffer. */
typedef struct feedback_point {
    GLfloat token, window[3], colour[4], texture[4];
} feedback_point;

static size_t batch_size(const frusta_draw *draw, size_t first) {
    size_t left = draw->vertex_count - first;
    return left < BATCH ? left : BATCH;
}

/* Feedback mode leaves clipped points out, so each carries its number as a texture coordinate. */
static bool feed_back_batch(const gl_context *context, const frusta_scene *scene, size_t draw,
                            size_t first, draw_observation *out) {
    const gl_functions *gl = &context->gl;
    const size_t values_per_point = sizeof(feedback_point) / sizeof(GLfloat);
    size_t count = batch_size(&scene->draws[draw], first);
    GLfloat *numbers = allocate(count, sizeof *numbers);
    feedback_point *points = allocate(count, sizeof *points);
    for (size_t i = 0; i < count; i++) {
        numbers[i] = (GLfloat)i;
    }
    geometry_bind(context, scene, draw, first);
    gl->BindBuffer(GL_ARRAY_BUFFER, context->geometry.feedback_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *numbers), numbers, GL_STREAM_DRAW);
    gl->TexCoordPointer(1, GL_FLOAT, 0, NULL);
    gl->EnableClientState(GL_TEXTURE_COORD_ARRAY);
    gl->BindBuffer(GL_ARRAY_BUFFER, context->geometry.vertex_buffer);

    gl->FeedbackBuffer((GLsizei)(count * values_per_point), GL_3D_COLOR_TEXTURE, (GLfloat *)points);
    gl->RenderMode(GL_FEEDBACK);
    gl->DrawArrays(GL_POINTS, 0, (GLsizei)count);
    GLint values = gl->RenderMode(GL_RENDER);

    bool well_formed = values >= 0 && (size_t)values % values_per_point == 0 &&
                       (size_t)values <= count * values_per_point;
    for (size_t i = 0; well_formed && i < (size_t)values / values_per_point; i++) {
        GLfloat number = points[i].texture[0];
        well_formed = points[i].token == GL_POINT_TOKEN && number >= 0 && number < (GLfloat)count;
        if (well_formed) {
            size_t vertex = first + (size_t)number;
            memcpy(&out->window[3 * vertex], points[i].window, sizeof points[i].window);
            out->survived[vertex] = true;
        }
    }
    free(numbers);
    free(points);
    return well_formed;
}

static bool capture_batch(const gl_context *context, const frusta_scene *scene, size_t draw,
                          size_t first, draw_observation *out) {
    const gl_functions *gl = &context->gl;
    size_t count = batch_size(&scene->draws[draw], first);
    GLsizeiptr size = (GLsizeiptr)(count * 4 * sizeof(float));
    geometry_bind(context, scene, draw, first);
    gl->BindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, context->geometry.feedback_buffer);
    gl->BufferData(GL_TRANSFORM_FEEDBACK_BUFFER, size, NULL, GL_STREAM_READ);
    gl->Enable(GL_RASTERIZER_DISCARD);
    gl->BeginTransformFeedback(GL_POINTS);
    gl->DrawArrays(GL_POINTS, 0, (GLsizei)count);
    gl->EndTransformFeedback();
    gl->Disable(GL_RASTERIZER_DISCARD);
    const void *captured =
        gl->MapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, size, GL_MAP_READ_BIT);
    if (!captured) {
        return false;
    }
    memcpy(&out->clip[4 * first], captured, (size_t)size);
    return gl->UnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
}

draw_result stages_observe(gl_context *context, const frusta_scene *scene, size_t draw,
                           draw_observation *out, error *err) {
    size_t count = scene->draws[draw].vertex_count;
    bool legacy = context->path == PATH_LEGACY;
    if (legacy) {
        out->has_matrices = true;
        context->gl.GetDoublev(GL_PROJECTION_MATRIX, out->projection.m);
        context->gl.GetDoublev(GL_MODELVIEW_MATRIX, out->modelview.m);
        out->window = allocate(count, 3 * sizeof *out->window);
        out->survived = allocate(count, sizeof *out->survived);
    } else {
        out->clip = allocate(count, 4 * sizeof *out->clip);
    }
    bool read = true;
    for (size_t first = 0; first < count && read; first += BATCH) {
        read = (legacy ? feed_back_batch : capture_batch)(context, scene, draw, first, out);
    }
    draw_result result = context_check(context, "observing matrices and vertices", err);
    if (result == DRAWN && !read) {
        fail(err, legacy ? "feedback mode returned something other than the points that were drawn"
                         : "the transform feedback buffer cannot be read");
        return BROKEN;
    }
    return result;
}
