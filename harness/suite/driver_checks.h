/* The checks of a driver that are not scenes: the matrix vectors, through the driver's own calls
 * and GLU's; the programs of cases/state; and polygon offset's unit. */
#ifndef HARNESS_SUITE_DRIVER_CHECKS_H
#define HARNESS_SUITE_DRIVER_CHECKS_H

#include "backend/backend.h"
#include "results/finding.h"

typedef struct driver_check {
    char *name;                         /* "area/case", each part of [a-z0-9_]; unique and stable */
    const char *proves, *clause;        /* as a scene's */
    bool legacy_only;                   /* otherwise it runs on every path */
    bool per_format;                    /* it runs in each depth format; otherwise it has none */
    const struct matrix_vector *vector; /* what it runs: one of these, */
    const struct state_program *program; /* or neither for the offset unit */
} driver_check;

typedef struct driver_checks {
    driver_check *checks;
    size_t count;
    struct driver_check_storage *storage;
} driver_checks;

/* Lists the checks under `directory`, which holds cases/ and golden/. Opens no driver. */
bool driver_checks_open(const char *directory, driver_checks *out, error *err);
void driver_checks_close(driver_checks *list);

/* What the driver lacks is a skip. `format` is read only if the check is per_format. */
void driver_check_run(const driver_checks *list, const driver_check *check, gl_driver *driver,
                      gl_path path, frusta_depth_format format, frusta_precision precision,
                      finding *out);

#endif
