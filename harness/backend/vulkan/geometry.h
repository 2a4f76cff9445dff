/* A scene's vertices, indices and uniforms, as the device is given them: one draw after another. */
#ifndef HARNESS_BACKEND_VULKAN_GEOMETRY_H
#define HARNESS_BACKEND_VULKAN_GEOMETRY_H

#include "backend/vulkan/memory.h"

enum {
    UNIFORMS_STRIDE = 512 /* a multiple of 256, the coarsest alignment that a device may need */
};

/* Zero is empty. */
typedef struct vulkan_geometry {
    mapped_buffer vertices, indices, uniforms, captured;
    bool captures; /* clip coordinates are wanted, and can be had */
} vulkan_geometry;

/* Also points the descriptors at it. Destroy it whatever the result. */
draw_result vulkan_geometry_upload(vulkan_driver *self, const frusta_scene *scene, observing wanted,
                                   vulkan_geometry *out, error *err);
void vulkan_geometry_destroy(vulkan_driver *self, vulkan_geometry *geometry);

#endif
