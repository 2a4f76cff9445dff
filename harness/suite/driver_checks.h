/* The checks of a driver that are not scenes: the matrix vectors, through the driver's own calls
 * and GLU's; the programs of cases/state; and polygon offset's unit. */
#ifndef HARNESS_SUITE_DRIVER_CHECKS_H
#define HARNESS_SUITE_DRIVER_CHECKS_H

#include "suite/state_program.h"
#include "suite/vectors.h"

typedef struct driver_check {
    char *name;                  /* "area/case", each part of [a-z0-9_]; unique and stable */
    const char *proves, *clause; /* as a scene's */
    bool legacy_only;            /* otherwise it runs on every path */
    bool per_format;             /* it runs in each depth format; otherwise it has none */
    const matrix_vector *vector; /* what it runs: one of these, */
    state_program *program;      /* or neither for the offset unit */
} driver_check;

typedef struct driver_checks {
    driver_check *checks;
    size_t count, capacity;
    vector_set vectors;
} driver_checks;

/* Lists the checks under `directory`, which holds cases/ and golden/. Opens no driver. */
bool driver_checks_open(const char *directory, driver_checks *out, error *err);
void driver_checks_close(driver_checks *list);

#endif
