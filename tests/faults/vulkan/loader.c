/* The library's face: the one function that frusta looks for in a loader. */
#include "faults/vulkan/fault.h"

#include <dlfcn.h>
#include <string.h>

vulkan_functions real;

static PFN_vkGetInstanceProcAddr system_loader(void) {
    static PFN_vkGetInstanceProcAddr find;
    if (!find) {
        choose_fault();
        void *library = dlopen(REAL_LOADER, RTLD_LAZY | RTLD_LOCAL);
        void *symbol = library ? dlsym(library, "vkGetInstanceProcAddr") : NULL;
        if (!symbol) {
            give_up(REAL_LOADER, "cannot open it");
        }
        memcpy(&find, &symbol, sizeof find);
    }
    return find;
}

__attribute__((visibility("default"))) PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance,
                                                                                const char *wanted);

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char *wanted) {
    const PFN_vkGetInstanceProcAddr find = system_loader();
    if (instance && !real.DestroyInstance) {
#define X(name) real.name = (PFN_vk##name)find(instance, "vk" #name);
        VULKAN_FUNCTIONS(X)
#undef X
    }
    for (const hook *each = vulkan_hooks; each->name; each++) {
        if (strcmp(each->name, wanted) == 0) {
            return each->function;
        }
    }
    return find(instance, wanted);
}
