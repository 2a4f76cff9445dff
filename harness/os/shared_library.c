#include "os/shared_library.h"

#include <dlfcn.h>
#include <string.h>

void *library_open(const char *name, error *err) {
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        fail(err, "%s", dlerror());
    }
    return library;
}

any_function library_function(void *library, const char *name) {
    void *symbol = dlsym(library, name);
    any_function function;
    memcpy(&function, &symbol, sizeof function);
    return function;
}
