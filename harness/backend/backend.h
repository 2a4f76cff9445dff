/* Real OpenGL behind one small interface. Nothing here judges: it draws and reports. */
#ifndef HARNESS_BACKEND_BACKEND_H
#define HARNESS_BACKEND_BACKEND_H

#include "base/text.h"

#include <frusta/compare.h>

typedef enum gl_driver_kind {
    DRIVER_ANY = 0, /* EGL, then OSMesa */
    DRIVER_EGL,
    DRIVER_OSMESA
} gl_driver_kind;

typedef enum gl_path {
    PATH_LEGACY = 0,
    PATH_CORE,
    PATH_ES,
    PATH_COUNT
} gl_path;

/* "legacy", "core", "es", NULL. */
extern const char *const gl_path_names[];

typedef struct gl_options {
    gl_driver_kind kind;
    const char *egl_library; /* NULL: the system's */
    const char *device;      /* its number, or a part of its description; NULL: EGL's own choice */
    const char *required_renderer; /* a wildcard, in any letter case; NULL: any renderer */
    bool deviations_fail;          /* gl_model() then allows for none */
} gl_options;

typedef struct gl_info {
    const char *driver; /* "egl" or "osmesa" */
    const char *vendor, *renderer, *version;
    int subpixel_bits;
    int api_version; /* as in frusta_model */
    int device;      /* its number; -1 if EGL chose */
} gl_info;

typedef enum gl_result {
    DRAWN = 0,
    UNSUPPORTED, /* a skip: the message names the extension or the limit */
    BROKEN       /* the driver refused something legal: a failure */
} gl_result;

/* What one draw's matrices and vertices came to. Arrays that a path cannot give are NULL. */
typedef struct gl_draw_observation {
    bool has_matrices;
    frusta_mat4 projection, modelview; /* glGet, after the driver's own calls */
    float *clip;                       /* 4 a vertex, from transform feedback */
    float *window;                     /* 3 a vertex, from feedback mode... */
    bool *survived;                    /* ...where the vertex, drawn as a point, was not clipped */
} gl_draw_observation;

typedef struct gl_observation {
    frusta_observation image;
    gl_draw_observation *draws; /* one for each draw, or NULL if only the image was asked for */
    size_t draw_count;
} gl_observation;

typedef struct gl_driver gl_driver;

/* NULL if there is no such driver; the message says what to do. Contexts are made on first use.
 * Use drivers from one thread, and open no library twice at once: both would share one display. */
gl_driver *gl_open(const gl_options *options, error *err);
void gl_close(gl_driver *driver);

/* Adds a line for each device that `options->device` could choose, with its number. */
void gl_list_devices(const gl_options *options, text *out);

/* "4.5 (Core Profile) Mesa" gives 45, and "OpenGL ES 3.2 Mesa" 32; 0 if it has no such number. */
int gl_version_number(const char *version);

/* Makes the path's context if need be, and makes it current. UNSUPPORTED if the driver lacks the
 * path; BROKEN if it has the path, but the context raised an error or was lost. */
gl_result gl_enter(gl_driver *driver, gl_path path, error *err);

/* NULL, with the reason, if the path's context cannot be made. */
const gl_info *gl_describe(gl_driver *driver, gl_path path, error *err);

/* The model that this driver is held to on this scene, which may be NULL: its API, version and
 * subpixel bits and, where the scene could show them, its offset unit and its deviations. */
frusta_model gl_model(gl_driver *driver, gl_path path, frusta_depth_format format,
                      frusta_precision precision, const frusta_scene *scene);

/* Draws a valid scene. With `stages`, also observes its matrices and vertices. */
gl_result gl_observe(gl_driver *driver, gl_path path, const frusta_scene *scene,
                     frusta_depth_format format, bool stages, gl_observation *out, error *err);
void gl_observation_free(gl_observation *observation);

/* Polygon offset's unit r in codes, measured once at window depth 1/2. */
gl_result gl_offset_unit(gl_driver *driver, gl_path path, frusta_depth_format format, double *unit,
                         error *err);

/* The set of frusta_deviation that the path has, measured once. */
gl_result gl_deviations(gl_driver *driver, gl_path path, uint32_t *deviations, error *err);
/* Takes the set from an earlier measurement instead. */
void gl_assume_deviations(gl_driver *driver, gl_path path, uint32_t deviations);

/* Adds ", NAME" for each extension that the scene is drawn through. */
void gl_list_extensions(gl_driver *driver, gl_path path, const frusta_scene *scene, text *out);

/* The call that the legacy path makes for a transform, such as "glFrustum" or "gluLookAt"; NULL if
 * GL has none, so that it is given the finished matrix. */
const char *gl_call_for(const frusta_transform *step);

/* Whether the call for any of the steps is GLU's. */
bool gl_calls_glu(frusta_transforms list);

/* "GL_INVALID_VALUE", for instance. */
const char *gl_error_name(unsigned code);

/* For timing: a scene that is uploaded once and drawn many times. The scene must outlive it, and
 * nothing else may be drawn on that path of the driver until it ends. */
typedef struct gl_replay gl_replay;

gl_replay *gl_replay_start(gl_driver *driver, gl_path path, const frusta_scene *scene,
                           frusta_depth_format format, error *err);
/* Clears, draws and reads depth back, and does nothing else. The first frame compiles shaders. */
bool gl_replay_frame(gl_replay *replay, error *err);
/* One more frame, as codes, to show that the frames were right. Valid until the next call. */
const uint32_t *gl_replay_depth(gl_replay *replay, error *err);
void gl_replay_end(gl_replay *replay);

#endif
