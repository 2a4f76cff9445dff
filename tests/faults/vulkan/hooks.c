/* The faults, each made by changing a call on its way to the driver. */
#include "faults/vulkan/fault.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static VkExtent2D image_size;
static VkBufferUsageFlags last_usage;
static float *projection; /* of the first draw, until it has been changed */

static VkResult faulty_EnumerateDeviceExtensionProperties(VkPhysicalDevice device,
                                                          const char *layer, uint32_t *count,
                                                          VkExtensionProperties *all) {
    const VkResult result = real.EnumerateDeviceExtensionProperties(device, layer, count, all);
    const char *hidden = getenv("FRUSTA_FAULT_HIDE");
    for (uint32_t i = 0; all && hidden && i < *count; i++) {
        if (strstr(hidden, all[i].extensionName)) {
            all[i].extensionName[0] = '\0';
        }
    }
    return result;
}

static void faulty_GetPhysicalDeviceFeatures2(VkPhysicalDevice device,
                                              VkPhysicalDeviceFeatures2 *all) {
    real.GetPhysicalDeviceFeatures2(device, all);
    if (FAULT_IS(vk_bare_device)) {
        all->features = (VkPhysicalDeviceFeatures){0};
    }
}

static void faulty_GetPhysicalDeviceProperties(VkPhysicalDevice device,
                                               VkPhysicalDeviceProperties *properties) {
    real.GetPhysicalDeviceProperties(device, properties);
    if (FAULT_IS(vk_other_choices)) {
        properties->apiVersion = VK_API_VERSION_1_1;
        properties->limits.strictLines = VK_FALSE;
    }
}

/* frusta chains the behaviour of points first. */
static void faulty_GetPhysicalDeviceProperties2(VkPhysicalDevice device,
                                                VkPhysicalDeviceProperties2 *all) {
    real.GetPhysicalDeviceProperties2(device, all);
    VkPhysicalDevicePointClippingProperties *points = all->pNext;
    if (FAULT_IS(vk_other_choices)) {
        points->pointClippingBehavior = VK_POINT_CLIPPING_BEHAVIOR_USER_CLIP_PLANES_ONLY;
    }
}

static void faulty_GetPhysicalDeviceFormatProperties(VkPhysicalDevice device, VkFormat format,
                                                     VkFormatProperties *properties) {
    real.GetPhysicalDeviceFormatProperties(device, format, properties);
    if (FAULT_IS(vk_other_choices) &&
        (format == VK_FORMAT_X8_D24_UNORM_PACK32 || format == VK_FORMAT_D32_SFLOAT)) {
        *properties = (VkFormatProperties){0};
    }
}

static VkResult faulty_CreateBuffer(VkDevice device, const VkBufferCreateInfo *info,
                                    const VkAllocationCallbacks *allocator, VkBuffer *buffer) {
    last_usage = info->usage;
    return real.CreateBuffer(device, info, allocator, buffer);
}

static VkResult faulty_MapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                                 VkDeviceSize size, VkMemoryMapFlags flags, void **data) {
    const VkResult result = real.MapMemory(device, memory, offset, size, flags, data);
    projection = last_usage == VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT ? *data : projection;
    return result;
}

static VkResult faulty_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits,
                                   VkFence fence) {
    static int submissions;
    if (projection && FAULT_IS(vk_uniform_entry)) {
        projection[0] *= (float)(1 + fault.size);
    }
    if (projection && FAULT_IS(vk_projection_transposed)) {
        float given[16];
        memcpy(given, projection, sizeof given);
        for (int i = 0; i < 16; i++) {
            projection[i] = given[i % 4 * 4 + i / 4];
        }
    }
    projection = NULL;
    if (FAULT_IS(vk_device_lost) && ++submissions == (int)fault.size) {
        return VK_ERROR_DEVICE_LOST;
    }
    return real.QueueSubmit(queue, count, submits, fence);
}

static void change_rasterisation(VkPipelineRasterizationStateCreateInfo *state,
                                 bool has_negative_height) {
    state->pNext = FAULT_IS(vk_clip_enable_ignored) ? NULL : state->pNext;
    state->depthClampEnable =
        (state->depthClampEnable && !FAULT_IS(vk_clamp_ignored)) || FAULT_IS(vk_never_clips_depth);
    state->depthBiasEnable =
        (state->depthBiasEnable && !FAULT_IS(vk_bias_ignored)) || FAULT_IS(vk_always_biased);
    state->cullMode = FAULT_IS(vk_cull_ignored) ? VK_CULL_MODE_NONE : state->cullMode;
    if (FAULT_IS(vk_area_of_gl) || has_negative_height) {
        state->frontFace = state->frontFace == VK_FRONT_FACE_CLOCKWISE
                               ? VK_FRONT_FACE_COUNTER_CLOCKWISE
                               : VK_FRONT_FACE_CLOCKWISE;
    }
}

/* For vk_facing_ignores_height, each pipeline has a twin with the other front face. */
static struct { VkPipeline own, twin; } twins[256];
static size_t twin_count;
static VkPipeline bound;

static VkResult create_pipeline(VkDevice device, VkGraphicsPipelineCreateInfo info, bool is_twin,
                                VkPipeline *pipeline) {
    VkPipelineInputAssemblyStateCreateInfo assembly = *info.pInputAssemblyState;
    VkPipelineViewportStateCreateInfo viewport = *info.pViewportState;
    VkPipelineRasterizationStateCreateInfo rasterisation = *info.pRasterizationState;
    VkPipelineDepthStencilStateCreateInfo depth = *info.pDepthStencilState;
    if (FAULT_IS(vk_fan_as_strip) && assembly.topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN) {
        assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP;
    }
    viewport.pNext = FAULT_IS(vk_clip_control_ignored) ? NULL : viewport.pNext;
    change_rasterisation(&rasterisation, is_twin);
    if (FAULT_IS(vk_less_or_equal) && depth.depthCompareOp == VK_COMPARE_OP_LESS) {
        depth.depthCompareOp = VK_COMPARE_OP_LESS_OR_EQUAL;
    }
    depth.depthWriteEnable |= FAULT_IS(vk_always_writes);
    info.pInputAssemblyState = &assembly;
    info.pViewportState = &viewport;
    info.pRasterizationState = &rasterisation;
    info.pDepthStencilState = &depth;
    return real.CreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, pipeline);
}

/* frusta makes one at a time. */
static VkResult faulty_CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache,
                                               uint32_t count,
                                               const VkGraphicsPipelineCreateInfo *info,
                                               const VkAllocationCallbacks *allocator,
                                               VkPipeline *pipeline) {
    (void)cache, (void)count, (void)allocator;
    const VkResult result = create_pipeline(device, *info, false, pipeline);
    if (FAULT_IS(vk_facing_ignores_height) && twin_count < sizeof twins / sizeof twins[0]) {
        twins[twin_count].own = *pipeline;
        create_pipeline(device, *info, true, &twins[twin_count++].twin);
    }
    return result;
}

static void faulty_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator) {
    while (twin_count > 0) {
        real.DestroyPipeline(device, twins[--twin_count].twin, NULL);
    }
    real.DestroyDevice(device, allocator);
}

static void faulty_CmdBindPipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                   VkPipeline pipeline) {
    bound = pipeline;
    real.CmdBindPipeline(commands, point, pipeline);
}

static void faulty_CmdBeginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo *given,
                                      VkSubpassContents contents) {
    VkRenderPassBeginInfo info = *given;
    const VkClearValue clears[] = {given->pClearValues[0], {.depthStencil.depth = 1}};
    info.pClearValues = FAULT_IS(vk_clears_to_one) ? clears : info.pClearValues;
    image_size = info.renderArea.extent;
    real.CmdBeginRenderPass(commands, &info, contents);
}

static void faulty_CmdSetViewport(VkCommandBuffer commands, uint32_t first, uint32_t count,
                                  const VkViewport *given) {
    VkViewport viewport = *given;
    for (size_t i = 0; i < twin_count && viewport.height < 0; i++) {
        if (twins[i].own == bound) {
            real.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, twins[i].twin);
        }
    }
    if (FAULT_IS(vk_height_not_negative) && viewport.height < 0) {
        viewport.y += viewport.height;
        viewport.height = -viewport.height;
    }
    if (FAULT_IS(vk_viewport_from_bottom)) {
        viewport.y = (float)image_size.height - viewport.y - viewport.height;
    }
    if (FAULT_IS(vk_depths_sorted)) {
        viewport.minDepth = fminf(given->minDepth, given->maxDepth);
        viewport.maxDepth = fmaxf(given->minDepth, given->maxDepth);
    }
    if (FAULT_IS(vk_depth_range_ignored)) {
        viewport.minDepth = 0;
        viewport.maxDepth = 1;
    }
    viewport.maxDepth = FAULT_IS(vk_invalid_viewport) ? 2 : viewport.maxDepth;
    viewport.x += FAULT_IS(vk_shift_x) ? (float)fault.size : 0;
    viewport.y += FAULT_IS(vk_shift_y) ? (float)fault.size : 0;
    real.CmdSetViewport(commands, first, count, &viewport);
}

static void faulty_CmdSetScissor(VkCommandBuffer commands, uint32_t first, uint32_t count,
                                 const VkRect2D *given) {
    VkRect2D scissor = FAULT_IS(vk_scissor_ignored) ? (VkRect2D){.extent = image_size} : *given;
    if (FAULT_IS(vk_scissor_short) && scissor.extent.width > 0 &&
        scissor.extent.width < image_size.width) {
        scissor.extent.width--;
    }
    real.CmdSetScissor(commands, first, count, &scissor);
}

static void faulty_CmdSetLineWidth(VkCommandBuffer commands, float width) {
    real.CmdSetLineWidth(commands, width + (FAULT_IS(vk_line_wider) ? (float)fault.size : 0));
}

static void faulty_CmdSetDepthBias(VkCommandBuffer commands, float constant, float clamp,
                                   float slope) {
    constant *= FAULT_IS(vk_bias_unit) ? (float)fault.size : 1;
    constant += FAULT_IS(vk_always_biased) ? (float)fault.size : 0;
    const bool swaps = FAULT_IS(vk_bias_swapped);
    real.CmdSetDepthBias(commands, swaps ? slope : constant,
                         FAULT_IS(vk_bias_clamp_ignored) ? 0 : clamp, swaps ? constant : slope);
}

/* The conditional has the compiler check the stand-in's type. */
#define HOOK(name)                                                                                 \
    { "vk" #name, (PFN_vkVoidFunction)(1 ? faulty_##name : (PFN_vk##name)NULL) }

const hook vulkan_hooks[] = {HOOK(EnumerateDeviceExtensionProperties),
                             HOOK(GetPhysicalDeviceFeatures2),
                             HOOK(GetPhysicalDeviceProperties),
                             HOOK(GetPhysicalDeviceProperties2),
                             HOOK(GetPhysicalDeviceFormatProperties),
                             HOOK(CreateBuffer),
                             HOOK(MapMemory),
                             HOOK(QueueSubmit),
                             HOOK(CreateGraphicsPipelines),
                             HOOK(DestroyDevice),
                             HOOK(CmdBindPipeline),
                             HOOK(CmdBeginRenderPass),
                             HOOK(CmdSetViewport),
                             HOOK(CmdSetScissor),
                             HOOK(CmdSetLineWidth),
                             HOOK(CmdSetDepthBias),
                             {0}};
