/* Lets LeakSanitizer tell frusta's leaks from a driver's. */
#include <dlfcn.h>

/* eglTerminate unloads Mesa's driver, and what its globals pointed to would then look leaked. */
int dlclose(void *library) {
    (void)library;
    return 0;
}

/* What Mesa does leak. Drivers have no frame pointers, so these match only their own allocations.
 */
const char *__lsan_default_suppressions(void) {
    return "leak:_dri.so\n"
           "leak:libgallium\n"
           "leak:libOSMesa\n"
           "leak:libvulkan_\n";
}

const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}
