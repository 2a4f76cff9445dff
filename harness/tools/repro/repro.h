/* One check as a self-contained C program, for a driver's maintainer. */
#ifndef HARNESS_TOOLS_REPRO_REPRO_H
#define HARNESS_TOOLS_REPRO_REPRO_H

#include "run/runner.h"

typedef struct repro_request {
    const planned_check *check;
    const char *file;          /* "-" is standard output */
    const path_record *driver; /* that the check was tried on */
    int device;                /* as in backend_info */
    check_status status;       /* there */
    finding found;
    frusta_model precision_model; /* that the program's bounds are for */
} repro_request;

typedef struct repro_search {
    const plan *chosen;        /* the checks of one subject */
    const frusta_scene *scene; /* NULL if that is not a scene */
    const backend_options *backend;
    frusta_precision precision;
    double timeout; /* as in run_settings */
} repro_search;

/* Tries the checks until one fails. For RUN_ENDED it fills in all of the request but its file. That
 * points into *driver, which starts empty, and is the caller's to free whatever the result. */
run_result repro_find(const repro_search *search, run_record *driver, repro_request *out,
                      error *err);

/* The widest model that the drivers which frusta knows all fit, given the one at hand. */
frusta_model repro_portable_model(frusta_model own);

/* `scene` is the check's, or NULL if it is not a scene. */
bool repro_write(const repro_request *request, const frusta_scene *scene, error *err);

#endif
