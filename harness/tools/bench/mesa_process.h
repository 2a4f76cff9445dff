/* A Mesa software driver to time against. Mesa picks its driver once in a process, so each runs in
 * a child that draws when asked and is idle otherwise. */
#ifndef HARNESS_TOOLS_BENCH_MESA_PROCESS_H
#define HARNESS_TOOLS_BENCH_MESA_PROCESS_H

#include "backend/backend.h"
#include "os/child.h"

typedef struct rival {
    child process;
    char renderer[256];
} rival;

/* `name` is Gallium's: "llvmpipe" or "softpipe". */
bool rival_start(rival *out, const char *name, const backend_options *options, int width,
                 int height, error *err);
/* Uploads a scene, draws it once to compile shaders, and checks that frame against the reference.
 */
bool rival_load(const rival *driver, int scene, bool *within_bounds, error *err);
/* Clears, draws and reads depth back. */
bool rival_frame(const rival *driver, double *seconds, error *err);
void rival_stop(rival *driver);

#endif
