/* A user's program, spoken to in lines of JSON on its standard input and output. Its standard error
 * is frusta's. One runs at a time. */
#ifndef HARNESS_OS_ADAPTER_H
#define HARNESS_OS_ADAPTER_H

#include "os/child.h"

#include <jansson.h>

#define ADAPTER_LINE_LIMIT ((size_t)1 << 20)

typedef enum adapter_outcome {
    ADAPTER_ANSWERED = 0,
    ADAPTER_CRASHED, /* or ended, or closed its output */
    ADAPTER_HUNG,
    ADAPTER_GARBLED
} adapter_outcome;

typedef struct adapter {
    child process;
    double timeout; /* seconds, for each answer */
    char *pending;  /* read but not yet returned */
    size_t pending_size;
} adapter;

/* `command` ends with NULL, and is found on PATH. No shell reads it. */
bool adapter_start(adapter *out, const char *const *command, double timeout, error *err);
/* Sends `request`, unless that is NULL, and reads one JSON object, which the caller releases. After
 * any other outcome `err` says what happened, and the adapter has been stopped. */
adapter_outcome adapter_ask(adapter *a, const json_t *request, json_t **answer, error *err);
/* Ends it and whatever it started. Harmless if it is not running. */
void adapter_stop(adapter *a);

#endif
