/* One check as a self-contained C program, for a driver's maintainer. */
#ifndef HARNESS_TOOLS_REPRO_REPRO_H
#define HARNESS_TOOLS_REPRO_REPRO_H

#include "results/records.h"
#include "run/plan.h"

typedef struct repro_request {
    const planned_check *check;
    const char *file;          /* "-" is standard output */
    const path_record *driver; /* that the check was tried on */
    int device;                /* as in backend_info */
    check_status status;       /* there */
    finding found;
    frusta_model precision_model; /* that the program's bounds are for */
} repro_request;

/* The widest model that the drivers which frusta knows all fit, given the one at hand. */
frusta_model repro_portable_model(frusta_model own);

/* `scene` is the check's, or NULL if it is not a scene. */
bool repro_write(const repro_request *request, const frusta_scene *scene, error *err);

#endif
