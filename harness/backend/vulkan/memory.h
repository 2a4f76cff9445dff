/* Buffers and images, each with memory of its own. Zero is empty, and may be destroyed. */
#ifndef HARNESS_BACKEND_VULKAN_MEMORY_H
#define HARNESS_BACKEND_VULKAN_MEMORY_H

#include "backend/vulkan/driver.h"

typedef struct mapped_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *data;
} mapped_buffer;

bool buffer_create(vulkan_driver *self, size_t size, VkBufferUsageFlags usage, mapped_buffer *out,
                   error *err);
void buffer_destroy(vulkan_driver *self, mapped_buffer *buffer);

/* An image to draw into, and the buffer that it is copied to. */
typedef struct attachment {
    VkImage image;
    VkDeviceMemory memory;
    VkImageView view;
    VkImageAspectFlags aspect; /* that is copied */
    mapped_buffer copy;
} attachment;

bool attachment_create(vulkan_driver *self, VkExtent2D size, VkFormat format, attachment *out,
                       error *err);
void attachment_destroy(vulkan_driver *self, attachment *target);

#endif
