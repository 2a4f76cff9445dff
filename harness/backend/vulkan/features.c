/* Asking a physical device what it has. */
#include "backend/vulkan/features.h"

#include "base/memory.h"

#include <stdlib.h>

const char *const vulkan_extension_names[EXTENSION_COUNT] = {
    "VK_EXT_depth_clip_control", "VK_EXT_depth_clip_enable", "VK_EXT_depth_clamp_zero_one"};

void *vulkan_chain_features(const vulkan_features *features, one_feature chain[EXTENSION_COUNT]) {
    static const VkStructureType types[EXTENSION_COUNT] = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEPTH_CLIP_CONTROL_FEATURES_EXT,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEPTH_CLIP_ENABLE_FEATURES_EXT,
        1000421000 /* ..._DEPTH_CLAMP_ZERO_ONE_FEATURES_EXT, which older headers lack */};
    void *first = NULL;
    for (vulkan_extension each = 0; each < EXTENSION_COUNT; each++) {
        chain[each] = (one_feature){types[each], first, features->has[each]};
        first = features->has[each] ? &chain[each] : first;
    }
    return first;
}

static bool has_extension(const vulkan_functions *vk, VkPhysicalDevice physical, const char *name) {
    uint32_t count = 0;
    vk->EnumerateDeviceExtensionProperties(physical, NULL, &count, NULL);
    VkExtensionProperties *all = allocate(count, sizeof *all);
    vk->EnumerateDeviceExtensionProperties(physical, NULL, &count, all);
    bool found = false;
    for (uint32_t i = 0; i < count; i++) {
        found |= strcmp(all[i].extensionName, name) == 0;
    }
    free(all);
    return found;
}

static void query_features(const vulkan_functions *vk, VkPhysicalDevice physical,
                           vulkan_features *out) {
    for (vulkan_extension each = 0; each < EXTENSION_COUNT; each++) {
        out->has[each] = has_extension(vk, physical, vulkan_extension_names[each]);
    }
    one_feature chain[EXTENSION_COUNT];
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                     .pNext = vulkan_chain_features(out, chain)};
    vk->GetPhysicalDeviceFeatures2(physical, &all);
    for (vulkan_extension each = 0; each < EXTENSION_COUNT; each++) {
        out->has[each] = chain[each].is_there;
    }
    out->core = (VkPhysicalDeviceFeatures){.depthClamp = all.features.depthClamp,
                                           .depthBiasClamp = all.features.depthBiasClamp,
                                           .wideLines = all.features.wideLines,
                                           .largePoints = all.features.largePoints,
                                           .shaderClipDistance = all.features.shaderClipDistance,
                                           .vertexPipelineStoresAndAtomics =
                                               all.features.vertexPipelineStoresAndAtomics,
                                           .fullDrawIndexUint32 = all.features.fullDrawIndexUint32};
}

static void query_properties(const vulkan_functions *vk, VkPhysicalDevice physical,
                             vulkan_features *out) {
    const bool names_driver = out->properties.apiVersion >= VK_API_VERSION_1_2 ||
                              has_extension(vk, physical, "VK_KHR_driver_properties");
    out->driver.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES;
    VkPhysicalDevicePointClippingProperties points = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_POINT_CLIPPING_PROPERTIES,
        .pNext = names_driver ? &out->driver : NULL};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &points};
    vk->GetPhysicalDeviceProperties2(physical, &all);
    out->point_clipping = points.pointClippingBehavior;
}

static bool format_has(const vulkan_functions *vk, VkPhysicalDevice physical, VkFormat format,
                       VkFormatFeatureFlags wanted) {
    VkFormatProperties properties;
    vk->GetPhysicalDeviceFormatProperties(physical, format, &properties);
    return (properties.optimalTilingFeatures & wanted) == wanted;
}

static void query_formats(const vulkan_functions *vk, VkPhysicalDevice physical,
                          vulkan_features *out) {
    static const VkFormat candidates[DEPTH_FORMAT_COUNT][2] = {
        [FRUSTA_D16] = {VK_FORMAT_D16_UNORM, VK_FORMAT_D16_UNORM_S8_UINT},
        [FRUSTA_D24] = {VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_D24_UNORM_S8_UINT},
        [FRUSTA_D32F] = {VK_FORMAT_D32_SFLOAT, VK_FORMAT_D32_SFLOAT_S8_UINT}};
    const VkFormatFeatureFlags wanted =
        VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_FORMAT_FEATURE_TRANSFER_SRC_BIT;
    for (size_t format = 0; format < DEPTH_FORMAT_COUNT; format++) {
        for (size_t i = 0; i < COUNT_OF(candidates[0]) && !out->depth_formats[format]; i++) {
            if (format_has(vk, physical, candidates[format][i], wanted)) {
                out->depth_formats[format] = candidates[format][i];
            }
        }
    }
    out->blends_floats = format_has(vk, physical, VK_FORMAT_R32G32B32A32_SFLOAT,
                                    VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT);
}

static bool find_queue_family(const vulkan_functions *vk, VkPhysicalDevice physical,
                              uint32_t *family) {
    uint32_t count = 0;
    vk->GetPhysicalDeviceQueueFamilyProperties(physical, &count, NULL);
    VkQueueFamilyProperties *all = allocate(count, sizeof *all);
    vk->GetPhysicalDeviceQueueFamilyProperties(physical, &count, all);
    *family = 0;
    while (*family < count && !(all[*family].queueFlags & VK_QUEUE_GRAPHICS_BIT)) {
        ++*family;
    }
    free(all);
    return *family < count;
}

bool vulkan_query_features(const vulkan_functions *vk, VkPhysicalDevice physical,
                           vulkan_features *out, error *err) {
    *out = (vulkan_features){0};
    vk->GetPhysicalDeviceProperties(physical, &out->properties);
    if (out->properties.apiVersion < VK_API_VERSION_1_1) {
        return fail(err, "it has only Vulkan 1.0, and frusta needs 1.1");
    }
    if (!find_queue_family(vk, physical, &out->queue_family)) {
        return fail(err, "it has no queue for graphics");
    }
    query_properties(vk, physical, out);
    query_features(vk, physical, out);
    query_formats(vk, physical, out);
    return true;
}
