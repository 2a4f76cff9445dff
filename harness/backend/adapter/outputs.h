/* The files that an adapter writes for one request. */
#ifndef HARNESS_BACKEND_ADAPTER_OUTPUTS_H
#define HARNESS_BACKEND_ADAPTER_OUTPUTS_H

#include "backend/adapter/declaration.h"

typedef enum output_kind {
    OUTPUT_DEPTH = 0,
    OUTPUT_IDS,
    OUTPUT_PROBE,
    OUTPUT_CLIP,
    OUTPUT_COUNT
} output_kind;

typedef struct outputs {
    const declaration *declared;
    const frusta_scene *scene;
    frusta_depth_format format;
    observing wanted;
    char *paths[OUTPUT_COUNT]; /* NULL for one that is not asked for */
} outputs;

/* Chooses the paths, each starting with `stem`, and adds them to the request. */
void outputs_request(outputs *files, const char *stem, json_t *request);
/* Fails if one is missing or malformed. Free the observation whatever the result. */
bool outputs_read(const outputs *files, observation *out, error *err);
/* Removes the files, so that none can be taken for the answer to a later request. */
void outputs_remove(outputs *files);

#endif
