/* One render pass over a scene, from the clear to the copies. */
#ifndef HARNESS_BACKEND_VULKAN_PASS_H
#define HARNESS_BACKEND_VULKAN_PASS_H

#include "backend/vulkan/geometry.h"

/* The caller sets the first three members, and zeroes the rest. */
typedef struct vulkan_pass {
    const frusta_scene *scene;
    const vulkan_geometry *geometry;
    pass_kind kind;

    attachment colour, depth;
    VkFramebuffer framebuffer;
} vulkan_pass;

/* Returns when the attachments' copies can be read. The pass for the ids also captures the clip
 * coordinates. Destroy it whatever the result. */
bool pass_draw(vulkan_driver *self, vulkan_pass *pass, error *err);
void pass_destroy(vulkan_driver *self, vulkan_pass *pass);

#endif
