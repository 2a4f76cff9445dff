#include "run/perform.h"

#include "judge/driver_checks.h"
#include "judge/judge.h"

#include <stdio.h>
#include <string.h>

bool performer_open(performer *self, error *err) {
    if (self->driver) {
        return true;
    }
    self->driver = backend_open(&self->backend, err);
    for (render_path path = 0; self->driver && self->paths && path < PATH_COUNT; path++) {
        if (self->paths[path].measured) {
            backend_assume_deviations(self->driver, path, self->paths[path].deviations);
        }
    }
    return self->driver != NULL;
}

static void leave_subject(performer *self) {
    if (self->scene_is_loaded) {
        scene_free(&self->scene);
    }
    self->scene_is_loaded = false;
    self->current = NULL;
    reference_forget(&self->cache);
    memset(self->golden_is_good, 0, sizeof self->golden_is_good);
}

void performer_close(performer *self) {
    leave_subject(self);
    reference_free(&self->cache);
    if (self->driver) {
        backend_close(self->driver);
        self->driver = NULL;
    }
}

static const frusta_scene *scene_of(performer *self, const subject *wanted, error *err) {
    if (self->current != wanted) {
        leave_subject(self);
        self->scene_is_loaded = !wanted->loaded && suite_load(wanted->entry, &self->scene, err);
        if (!wanted->loaded && !self->scene_is_loaded) {
            return NULL;
        }
        self->current = wanted;
    }
    return wanted->loaded ? &wanted->loaded->scene : &self->scene.scene;
}

/* The driver is held to the reference's image, so that image is first held to the golden. */
static bool check_golden(performer *self, const planned_check *check, const frusta_scene *scene,
                         finding *out, error *err) {
    const frusta_render_desc desc = {
        .format = check->format,
        .model = backend_model(self->driver, check->path, check->format, self->precision, scene)};
    const frusta_image *image = reference_image(&self->cache, scene, &desc, err);
    if (!image) {
        return false;
    }
    error why;
    self->golden_is_good[check->format] =
        golden_check(&self->chosen->built_in, check->subject->entry, scene, image, &why);
    if (!self->golden_is_good[check->format]) {
        finding_fail_golden(out, &why);
    }
    return true;
}

static bool perform_scene(performer *self, const planned_check *check, const char *pictures,
                          finding *out, error *err) {
    const frusta_scene *scene = scene_of(self, check->subject, err);
    if (!scene) {
        return false;
    }
    const bool from_user = check->subject->from_user;
    if (!from_user && !self->golden_is_good[check->format]) {
        if (!check_golden(self, check, scene, out, err)) {
            return false;
        }
        if (out->status == FINDING_FAIL) {
            return true;
        }
    }
    const judge_options options = {.threads = from_user ? self->threads : 1,
                                   .diagnose = true,
                                   .pictures = pictures,
                                   .cache = &self->cache};
    if (judge_scene(self->driver, check->path, scene, check->format, self->precision, &options, out,
                    err)) {
        return true;
    }
    if (out->status != FINDING_FAIL) {
        return fail_within(err, "%s", check->subject->name);
    }
    /* The verdict stands even if, say, its pictures could not be saved. */
    const size_t length = strlen(out->message);
    snprintf(out->message + length, sizeof out->message - length, "\n(%.300s)", err->message);
    return true;
}

bool perform_check(performer *self, const planned_check *check, const char *pictures, finding *out,
                   error *err) {
    *out = (finding){0};
    error why;
    if (backend_enter(self->driver, check->path, &why) != DRAWN) {
        /* The paths that the driver lacks never get here. */
        finding_fail(out, FRUSTA_STAGE_NONE, "%s", why.message);
        return true;
    }
    if (check->subject->driver_check) {
        driver_check_run(&self->chosen->others, check->subject->driver_check, self->driver,
                         check->path, check->format, self->precision, out);
        return true;
    }
    return perform_scene(self, check, pictures, out, err);
}
