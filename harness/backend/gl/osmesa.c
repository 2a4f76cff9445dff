/* OSMesa. Mesa 25.1 removed it, header and all, so the little that is needed is declared here. */
#include "backend/gl/functions.h"
#include "backend/gl/platform.h"
#include "base/memory.h"
#include "os/shared_library.h"

#include <stdlib.h>

enum {
    OSMESA_PROFILE = 0x33,
    OSMESA_CORE_PROFILE = 0x34,
    OSMESA_COMPAT_PROFILE = 0x35,
    OSMESA_CONTEXT_MAJOR_VERSION = 0x36,
    OSMESA_CONTEXT_MINOR_VERSION = 0x37
};

typedef struct osmesa {
    platform base;
    void *(*CreateContextAttribs)(const int *attributes, void *share);
    void (*DestroyContext)(void *context);
    GLboolean (*MakeCurrent)(void *context, void *buffer, GLenum type, int width, int height);
    GLubyte pixel[4]; /* OSMesa insists on a window; nothing is drawn there */
} osmesa;

static void *create_context(platform *base, render_path path, error *err) {
    static const int legacy[] = {OSMESA_PROFILE, OSMESA_COMPAT_PROFILE, 0};
    static const int core[] = {OSMESA_PROFILE,
                               OSMESA_CORE_PROFILE,
                               OSMESA_CONTEXT_MAJOR_VERSION,
                               3,
                               OSMESA_CONTEXT_MINOR_VERSION,
                               3,
                               0};
    if (path == PATH_ES) {
        fail(err, "OSMesa makes only desktop contexts; use --driver egl");
        return NULL;
    }
    void *context = ((osmesa *)base)->CreateContextAttribs(path == PATH_CORE ? core : legacy, NULL);
    if (!context) {
        fail(err, "OSMesaCreateContextAttribs failed");
    }
    return context;
}

static void destroy_context(platform *base, void *context) {
    ((osmesa *)base)->DestroyContext(context);
}

static bool make_current(platform *base, render_path path, void *context) {
    (void)path;
    osmesa *self = (osmesa *)base;
    return context ? self->MakeCurrent(context, self->pixel, GL_UNSIGNED_BYTE, 1, 1)
                   : self->MakeCurrent(NULL, NULL, 0, 0, 0);
}

static void close_osmesa(platform *base) {
    free(base);
}

platform *osmesa_open(error *err) {
    void *library = library_open("libOSMesa.so.8", err);
    if (!library) {
        return NULL;
    }
    osmesa *self = allocate(1, sizeof *self);
    self->base = (platform){
        .name = "osmesa",
        .library = library,
        .device = DEFAULT_DEVICE,
        .find = (any_function(*)(const char *))library_function(library, "OSMesaGetProcAddress"),
        .create_context = create_context,
        .destroy_context = destroy_context,
        .make_current = make_current,
        .close = close_osmesa};
#define FIND(name) (self->name = (__typeof__(self->name))library_function(library, "OSMesa" #name))
    if (!self->base.find || !FIND(CreateContextAttribs) || !FIND(DestroyContext) ||
        !FIND(MakeCurrent)) {
        fail(err, "libOSMesa.so.8 lacks OSMesaCreateContextAttribs, which came with Mesa 11.2");
        free(self);
        return NULL;
    }
#undef FIND
    return &self->base;
}
