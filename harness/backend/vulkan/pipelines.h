/* Render passes and pipelines. Each is made when it is first needed, and then kept. */
#ifndef HARNESS_BACKEND_VULKAN_PIPELINES_H
#define HARNESS_BACKEND_VULKAN_PIPELINES_H

#include "backend/vulkan/features.h"
#include "backend/vulkan/shaders.h"

/* A pass has one colour attachment, which holds either the ids or a probe. */
#define ID_FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define PROBE_FORMAT VK_FORMAT_R32G32B32A32_SFLOAT

typedef struct pass_kind {
    frusta_depth_format format;
    frusta_probe probe; /* FRUSTA_PROBE_NONE for the ids */
} pass_kind;

/* What the shaders are given, beside their uniform buffer. */
typedef struct vulkan_vertex {
    float position[4], value;
} vulkan_vertex;

typedef struct fragment_constants {
    float id_bytes[2], log_depth_far;
} fragment_constants;

enum {
    UNIFORMS_BINDING = 0,
    CAPTURE_BINDING = 1
};

typedef struct vulkan_pipelines {
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool descriptor_pool;
    VkDescriptorSet descriptors;
    VkPipelineLayout layout;
    VkShaderModule shaders[SHADER_COUNT];
    VkRenderPass passes[DEPTH_FORMAT_COUNT][2]; /* for ids, and for a probe */
    struct kept_pipeline *kept;
    size_t count, capacity;
} vulkan_pipelines;

bool pipelines_set_up(vulkan_driver *self, error *err);
void pipelines_destroy(vulkan_driver *self);

/* These give VK_NULL_HANDLE on failure. */

/* It clears both attachments, and leaves them ready to be copied. */
VkRenderPass render_pass_for(vulkan_driver *self, pass_kind pass, error *err);
VkPipeline pipeline_for_draw(vulkan_driver *self, pass_kind pass, const frusta_draw *draw,
                             error *err);
/* It takes points, stores their clip coordinates, and draws nothing. */
VkPipeline pipeline_for_capture(vulkan_driver *self, pass_kind pass, error *err);

/* Destroys the pipelines and their shaders. None may be in use. */
void pipelines_forget(vulkan_driver *self);

#endif
