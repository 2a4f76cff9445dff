/* Reed's experiment for every projection and format, simulated or measured, as text or JSON. */
#ifndef HARNESS_TOOLS_ZFIGHT_REED_TABLE_H
#define HARNESS_TOOLS_ZFIGHT_REED_TABLE_H

#include "run/driver_job.h"

#include <jansson.h>

/* The caller sets the first three members, and zeroes the rest. */
typedef struct reed_table {
    driver_choice driver;
    bool as_json, reciprocal;

    json_t *rows;
    size_t filled, broken; /* rows */
} reed_table;

/* Prints each row as it is found. `renderer` names the driver; without one it simulates. */
bool reed_table_print(reed_table *table, const char *renderer, error *err);

#endif
