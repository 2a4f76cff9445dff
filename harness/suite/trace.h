/* A scene's vertices at every stage, written out as they are traced, however many there are. */
#ifndef HARNESS_SUITE_TRACE_H
#define HARNESS_SUITE_TRACE_H

#include "base/json.h"

#include <frusta/scene.h>
#include <stdio.h>

/* Zero traces everything under the default model. */
typedef struct trace_options {
    frusta_model precision_model;
    bool one_draw, one_vertex;
    size_t draw, vertex;
} trace_options;

/* docs/goldens.md gives the JSON's form. */
bool write_trace_json(FILE *stream, const frusta_scene *scene, const trace_options *options,
                      error *err);
bool write_trace_text(FILE *stream, const frusta_scene *scene, const trace_options *options,
                      error *err);

/* The nominal product of a valid list, column-major. */
json_t *product_to_json(const frusta_transforms *list);

#endif
