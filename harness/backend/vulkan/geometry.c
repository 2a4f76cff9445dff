#include "backend/vulkan/geometry.h"

#include <assert.h>
#include <math.h>

/* The uniform block of scene.vert. */
typedef struct draw_uniforms {
    float projection[16], view[16], model[16];
    float planes[FRUSTA_MAX_CLIP_PLANES][4];
    float point_size;
} draw_uniforms;

static_assert(sizeof(draw_uniforms) <= UNIFORMS_STRIDE, "a draw's uniforms must fit their slot");

static bool fill_uniforms(const frusta_scene *scene, char *slots, error *err) {
    draw_uniforms uniforms = {0};
    if (!finished_matrix(&scene->projection, uniforms.projection, err) ||
        !finished_matrix(&scene->view, uniforms.view, err)) {
        return false;
    }
    for (size_t i = 0; i < scene->draw_count; i++) {
        const frusta_draw *draw = &scene->draws[i];
        if (!finished_matrix(&draw->model, uniforms.model, err) ||
            !finished_planes(&draw->state, uniforms.planes, err)) {
            return false;
        }
        uniforms.point_size = fmaxf((float)draw->state.point_size, 1);
        memcpy(slots + i * UNIFORMS_STRIDE, &uniforms, sizeof uniforms);
    }
    return true;
}

static void fill_vertices(const frusta_scene *scene, vulkan_vertex *vertex, uint32_t *index) {
    for (const frusta_draw *draw = scene->draws; draw < scene->draws + scene->draw_count; draw++) {
        const size_t stride = draw->has_w ? 4 : 3;
        for (size_t i = 0; i < draw->vertex_count; i++, vertex++) {
            *vertex = (vulkan_vertex){{0, 0, 0, 1}, draw->attribute ? draw->attribute[i] : 0};
            memcpy(vertex->position, &draw->positions[stride * i], stride * sizeof(float));
        }
        if (draw->indices) {
            memcpy(index, draw->indices, draw->index_count * sizeof *index);
            index += draw->index_count;
        }
    }
}

static void point_descriptor(vulkan_driver *self, uint32_t binding, VkDescriptorType type,
                             const mapped_buffer *buffer, VkDeviceSize range) {
    const VkDescriptorBufferInfo place = {buffer->handle, 0, range};
    const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                        .dstSet = self->pipelines.descriptors,
                                        .dstBinding = binding,
                                        .descriptorCount = 1,
                                        .descriptorType = type,
                                        .pBufferInfo = &place};
    self->vk.UpdateDescriptorSets(self->device, 1, &write, 0, NULL);
}

/* The buffer is made even if nothing is captured: lavapipe 22.3 reads every descriptor of a set
 * that is bound, whether it is used or not. */
static bool prepare_capture(vulkan_driver *self, size_t vertex_count, vulkan_geometry *out,
                            error *err) {
    const size_t size = vertex_count * 4 * sizeof(float);
    out->captures = self->features.core.vertexPipelineStoresAndAtomics && size > 0 &&
                    size <= self->features.properties.limits.maxStorageBufferRange;
    if (!buffer_create(self, out->captures ? size : 0, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                       &out->captured, err)) {
        return false;
    }
    /* NaN, so that a vertex that is not stored is wrong. */
    memset(out->captured.data, 0xFF, out->captures ? size : 0);
    point_descriptor(self, CAPTURE_BINDING, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, &out->captured,
                     VK_WHOLE_SIZE);
    return true;
}

draw_result vulkan_geometry_upload(vulkan_driver *self, const frusta_scene *scene, observing wanted,
                                   vulkan_geometry *out, error *err) {
    size_t vertex_count = 0;
    size_t index_count = 0;
    for (size_t i = 0; i < scene->draw_count; i++) {
        vertex_count += scene->draws[i].vertex_count;
        index_count += scene->draws[i].indices ? scene->draws[i].index_count : 0;
    }
    const size_t slots = scene->draw_count > 0 ? scene->draw_count : 1;
    if (!buffer_create(self, vertex_count * sizeof(vulkan_vertex),
                       VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, &out->vertices, err) ||
        !buffer_create(self, index_count * sizeof(uint32_t), VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
                       &out->indices, err) ||
        !buffer_create(self, slots * UNIFORMS_STRIDE, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                       &out->uniforms, err) ||
        !prepare_capture(self, wanted == OBSERVE_STAGES ? vertex_count : 0, out, err)) {
        return BROKEN;
    }
    point_descriptor(self, UNIFORMS_BINDING, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
                     &out->uniforms, UNIFORMS_STRIDE);
    fill_vertices(scene, out->vertices.data, out->indices.data);
    return fill_uniforms(scene, out->uniforms.data, err) ? DRAWN : UNSUPPORTED;
}

void vulkan_geometry_destroy(vulkan_driver *self, vulkan_geometry *geometry) {
    buffer_destroy(self, &geometry->vertices);
    buffer_destroy(self, &geometry->indices);
    buffer_destroy(self, &geometry->uniforms);
    buffer_destroy(self, &geometry->captured);
}
