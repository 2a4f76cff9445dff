/* Opening the driver and the device that were asked for, and no other. */
#include "backend/gl/context.h"
#include "base/memory.h"

#include <stdlib.h>

static const char install_egl[] = "install Mesa (on Debian: libegl1 libegl-mesa0 libgl1-mesa-dri)";

static backend *driver_on(platform *opened) {
    static const backend_functions functions = {.enter = gl_enter,
                                                .describe = gl_describe,
                                                .observe = gl_observe,
                                                .list_extensions = gl_list_extensions,
                                                .close = gl_close,
                                                .matrices = &gl_matrix_calls};
    if (!opened) {
        return NULL;
    }
    gl_driver *driver = allocate(1, sizeof *driver);
    *driver = (gl_driver){.base.functions = &functions, .platform = opened};
    return &driver->base;
}

static backend *open_default(const backend_options *options, error *err) {
    const driver_kind kind =
        options->kind == DRIVER_ANY && options->egl_library ? DRIVER_EGL : options->kind;
    error egl_error;
    error osmesa_error;
    platform *opened =
        kind != DRIVER_OSMESA ? egl_open(options->egl_library, DEFAULT_DEVICE, &egl_error) : NULL;
    if (!opened && kind != DRIVER_EGL) {
        opened = osmesa_open(&osmesa_error);
    }
    if (opened) {
        return driver_on(opened);
    }
    if (kind == DRIVER_OSMESA) {
        fail(err,
             "no OSMesa driver: %s; install it (on Debian 12 and 13: libosmesa6; Mesa 25.1 removed "
             "it) or use --driver egl",
             osmesa_error.message);
    } else if (kind == DRIVER_EGL) {
        fail(err, "no EGL driver: %s; %s", egl_error.message,
             options->egl_library ? "give --egl-library the path of a libEGL" : install_egl);
    } else {
        fail(err, "no OpenGL driver: %s; %s; %s", egl_error.message, osmesa_error.message,
             install_egl);
    }
    return NULL;
}

/* Adds what the device is, or why it does not start. NULL in that case. */
static backend *open_device(const backend_options *options, int number, text *description) {
    error why;
    backend *driver = driver_on(egl_open(options->egl_library, number, &why));
    const char *renderer = driver ? backend_renderer(driver, &why) : NULL;
    if (!renderer) {
        text_add(description, "does not start: %s", why.message);
        backend_close(driver);
        return NULL;
    }
    const char *file = gl_driver_of(driver)->platform->device_file;
    text_add(description, "%s%s%s", renderer, *file ? ", " : "", file);
    return driver;
}

void gl_list_devices(const backend_options *options, text *out) {
    const int count = options->kind == DRIVER_OSMESA ? 0 : egl_device_count(options->egl_library);
    for (int number = 0; number < count; number++) {
        text_add(out, "%s%d: ", number > 0 ? "\n" : "", number);
        backend_close(open_device(options, number, out));
    }
}

static backend *open_chosen_device(const backend_options *options, error *err) {
    backend *driver = NULL;
    text others = {0};
    const int count = egl_device_count(options->egl_library);
    for (int number = 0; number < count && !driver; number++) {
        text description = {0};
        driver = open_device(options, number, &description);
        if (driver && !is_wanted_device(options->device, number, description.data)) {
            backend_close(driver);
            driver = NULL;
        }
        text_add(&others, "\n  %d: %s", number, description.data);
        free(description.data);
    }
    if (!driver) {
        fail(err, "no device that starts matches --device \"%s\". The devices are:%s",
             options->device, others.data);
    }
    free(others.data);
    return driver;
}

backend *gl_open(const backend_options *options, error *err) {
    return options->device ? open_chosen_device(options, err) : open_default(options, err);
}
