#include "backend/vulkan/memory.h"

/* Takes a type that is `preferred` too, if there is one. */
static bool allocate_memory(vulkan_driver *self, const VkMemoryRequirements *needs,
                            VkMemoryPropertyFlags required, VkMemoryPropertyFlags preferred,
                            VkDeviceMemory *out, error *err) {
    VkPhysicalDeviceMemoryProperties memory;
    self->vk.GetPhysicalDeviceMemoryProperties(self->physical, &memory);
    const VkMemoryPropertyFlags choices[] = {required | preferred, required};
    for (size_t choice = 0; choice < 2; choice++) {
        for (uint32_t type = 0; type < memory.memoryTypeCount; type++) {
            const VkMemoryPropertyFlags flags = memory.memoryTypes[type].propertyFlags;
            if ((needs->memoryTypeBits >> type & 1) &&
                (flags & choices[choice]) == choices[choice]) {
                const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                                   .allocationSize = needs->size,
                                                   .memoryTypeIndex = type};
                return VULKAN_TRY(self, err, AllocateMemory, self->device, &info, NULL, out);
            }
        }
    }
    return fail(err, "the device has no memory type that Vulkan requires of it");
}

bool buffer_create(vulkan_driver *self, size_t size, VkBufferUsageFlags usage, mapped_buffer *out,
                   error *err) {
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                     .size = size > 0 ? size : sizeof(float),
                                     .usage = usage};
    if (!VULKAN_TRY(self, err, CreateBuffer, self->device, &info, NULL, &out->handle)) {
        return false;
    }
    VkMemoryRequirements needs;
    self->vk.GetBufferMemoryRequirements(self->device, out->handle, &needs);
    return allocate_memory(self, &needs,
                           VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
                               VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                           VK_MEMORY_PROPERTY_HOST_CACHED_BIT, &out->memory, err) &&
           VULKAN_TRY(self, err, BindBufferMemory, self->device, out->handle, out->memory, 0) &&
           VULKAN_TRY(self, err, MapMemory, self->device, out->memory, 0, VK_WHOLE_SIZE, 0,
                      &out->data);
}

void buffer_destroy(vulkan_driver *self, mapped_buffer *buffer) {
    self->vk.DestroyBuffer(self->device, buffer->handle, NULL);
    self->vk.FreeMemory(self->device, buffer->memory, NULL);
    *buffer = (mapped_buffer){0};
}

static VkImageAspectFlags aspects_of(VkFormat format) {
    if (format == ID_FORMAT || format == PROBE_FORMAT) {
        return VK_IMAGE_ASPECT_COLOR_BIT;
    }
    const bool has_stencil = format == VK_FORMAT_D16_UNORM_S8_UINT ||
                             format == VK_FORMAT_D24_UNORM_S8_UINT ||
                             format == VK_FORMAT_D32_SFLOAT_S8_UINT;
    return VK_IMAGE_ASPECT_DEPTH_BIT | (has_stencil ? VK_IMAGE_ASPECT_STENCIL_BIT : 0U);
}

static bool create_image(vulkan_driver *self, VkExtent2D size, VkFormat format, attachment *out,
                         error *err) {
    const bool is_colour = out->aspect == VK_IMAGE_ASPECT_COLOR_BIT;
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = format,
                                    .extent = {size.width, size.height, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .usage =
                                        VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                        (is_colour ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                                   : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)};
    if (!VULKAN_TRY(self, err, CreateImage, self->device, &info, NULL, &out->image)) {
        return false;
    }
    VkMemoryRequirements needs;
    self->vk.GetImageMemoryRequirements(self->device, out->image, &needs);
    return allocate_memory(self, &needs, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, &out->memory,
                           err) &&
           VULKAN_TRY(self, err, BindImageMemory, self->device, out->image, out->memory, 0);
}

bool attachment_create(vulkan_driver *self, VkExtent2D size, VkFormat format, attachment *out,
                       error *err) {
    out->aspect = aspects_of(format) & ~(VkImageAspectFlags)VK_IMAGE_ASPECT_STENCIL_BIT;
    if (!create_image(self, size, format, out, err)) {
        return false;
    }
    const VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = out->image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = {.aspectMask = aspects_of(format), .levelCount = 1, .layerCount = 1}};
    const size_t most_per_pixel = (format == PROBE_FORMAT ? 4 : 1) * sizeof(uint32_t);
    return VULKAN_TRY(self, err, CreateImageView, self->device, &view, NULL, &out->view) &&
           buffer_create(self, most_per_pixel * size.width * size.height,
                         VK_BUFFER_USAGE_TRANSFER_DST_BIT, &out->copy, err);
}

void attachment_destroy(vulkan_driver *self, attachment *target) {
    buffer_destroy(self, &target->copy);
    self->vk.DestroyImageView(self->device, target->view, NULL);
    self->vk.DestroyImage(self->device, target->image, NULL);
    self->vk.FreeMemory(self->device, target->memory, NULL);
    *target = (attachment){0};
}
