/* What the tests of planted mistakes share. */
#ifndef TESTS_DIAGNOSE_TRIALS_H
#define TESTS_DIAGNOSE_TRIALS_H

#include <stdint.h>
#include <stdlib.h>

typedef enum outcome {
    NAMED,  /* every mistake, and nothing else */
    PARTLY, /* one of two, and nothing false */
    LISTED, /* no cause, but a true one is among those that cannot be told apart */
    UNNAMED,
    FALSE_CAUSE,
    OUTCOME_COUNT
} outcome;

/* From the environment. */
static inline uint64_t setting(const char *name, uint64_t otherwise) {
    const char *value = getenv(name);
    return value ? strtoull(value, NULL, 10) : otherwise;
}

#endif
