/* Stands in for this folder in a build that has no Vulkan: see vulkan.cmake. */
#include "backend/implementation.h"

backend *vulkan_open(const backend_options *options, error *err) {
    (void)options;
    fail(err, "this frusta was built without Vulkan; install Vulkan's headers and glslang (on "
              "Debian: libvulkan-dev glslang-tools), and build it again");
    return NULL;
}

void vulkan_list_devices(const backend_options *options, text *out) {
    (void)options, (void)out;
}
