/* Opening the driver and the device that were asked for, and no other. */
#include "backend/gl/context.h"
#include "base/memory.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

static const char install_egl[] = "install Mesa (on Debian: libegl1 libegl-mesa0 libgl1-mesa-dri)";

static gl_driver *driver_on(platform *opened) {
    gl_driver *driver = opened ? allocate(1, sizeof *driver) : NULL;
    if (driver) {
        driver->platform = opened;
    }
    return driver;
}

static gl_driver *open_default(const gl_options *options, error *err) {
    const gl_driver_kind kind =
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

/* NULL if no context can be made. */
static const char *renderer_of(gl_driver *driver, error *err) {
    static const gl_path paths[] = {PATH_CORE, PATH_ES, PATH_LEGACY};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const gl_info *info = gl_describe(driver, paths[i], err);
        if (info) {
            return info->renderer;
        }
    }
    return NULL;
}

/* Adds what the device is, or why it does not start. NULL in that case. */
static gl_driver *open_device(const gl_options *options, int number, text *description) {
    error why;
    gl_driver *driver = driver_on(egl_open(options->egl_library, number, &why));
    const char *renderer = driver ? renderer_of(driver, &why) : NULL;
    if (!renderer) {
        text_add(description, "does not start: %s", why.message);
        gl_close(driver);
        return NULL;
    }
    const char *file = driver->platform->device_file;
    text_add(description, "%s%s%s", renderer, *file ? ", " : "", file);
    return driver;
}

void gl_list_devices(const gl_options *options, text *out) {
    const int count = options->kind == DRIVER_OSMESA ? 0 : egl_device_count(options->egl_library);
    for (int number = 0; number < count; number++) {
        text_add(out, "%s%d: ", number > 0 ? "\n" : "", number);
        gl_close(open_device(options, number, out));
    }
}

static bool is_wanted(const char *wanted, int number, const char *description) {
    if (wanted[strspn(wanted, "0123456789")] == '\0' && strlen(wanted) <= 2) {
        return strtol(wanted, NULL, 10) == number;
    }
    char *part = copy_in_lower_case(wanted);
    char *whole = copy_in_lower_case(description);
    const bool found = strstr(whole, part) != NULL;
    free(part);
    free(whole);
    return found;
}

static gl_driver *open_chosen_device(const gl_options *options, error *err) {
    gl_driver *driver = NULL;
    text others = {0};
    const int count = egl_device_count(options->egl_library);
    for (int number = 0; number < count && !driver; number++) {
        text description = {0};
        driver = open_device(options, number, &description);
        if (driver && !is_wanted(options->device, number, description.data)) {
            gl_close(driver);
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

static bool has_required_renderer(gl_driver *driver, const char *wildcard, error *err) {
    const char *renderer = renderer_of(driver, err);
    if (!renderer) {
        return fail_within(err, "--require-renderer");
    }
    char *wanted = copy_in_lower_case(wildcard);
    char *found = copy_in_lower_case(renderer);
    const bool matches = fnmatch(wanted, found, 0) == 0;
    if (!matches) {
        fail(err, "the renderer is \"%s\", which --require-renderer \"%s\" does not match%s",
             renderer, wildcard,
             strstr(found, wanted) ? "; a wildcard must match all of it, so put * on each side"
                                   : "; `frusta info` lists the devices");
    }
    free(wanted);
    free(found);
    return matches;
}

gl_driver *gl_open(const gl_options *options, error *err) {
    gl_driver *driver =
        options->device ? open_chosen_device(options, err) : open_default(options, err);
    if (driver && options->required_renderer &&
        !has_required_renderer(driver, options->required_renderer, err)) {
        gl_close(driver);
        return NULL;
    }
    if (driver) {
        driver->deviations_fail = options->deviations_fail;
    }
    return driver;
}
