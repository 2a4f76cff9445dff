/* The experiment of Nathan Reed's "Depth Precision Visualized": take evenly spaced depths through
 * a camera in binary32, and count the neighbours that tie or swap. See docs/reed.md. */
#ifndef HARNESS_TOOLS_ZFIGHT_REED_H
#define HARNESS_TOOLS_ZFIGHT_REED_H

#include "base/json.h"
#include "run/driver_job.h"

enum {
    REED_POINTS = 10001,
    REED_PROJECTIONS = 6,
    REED_FORMATS = 2
};

typedef struct reed_projection {
    const char *name;
    frusta_convention convention;
    bool infinite;
} reed_projection;

extern const reed_projection reed_projections[REED_PROJECTIONS];
extern const frusta_depth_format reed_formats[REED_FORMATS];

typedef enum reed_method {
    REED_SEPARATE = 0, /* projection x (view x point) */
    REED_COMPOSED,     /* (projection x view) x point */
    REED_METHODS
} reed_method;

/* Shares of the neighbours, from 0 to 1: the least and the most over every way of summing. A driver
 * has one way, so its two ends are equal. */
typedef struct reed_shares {
    frusta_interval ties, swaps;
    size_t clipped; /* points that a driver did not draw; their neighbours are not counted */
} reed_shares;

/* With `reciprocal`, z / w is computed as drivers do it: z times 1 / w, which rounds twice. */
reed_shares reed_simulate(const reed_projection *projection, frusta_depth_format format,
                          reed_method method, bool reciprocal);

draw_result reed_measure(backend *driver, render_path path, const reed_projection *projection,
                         frusta_depth_format format, reed_method method, reed_shares *shares,
                         error *err);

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
