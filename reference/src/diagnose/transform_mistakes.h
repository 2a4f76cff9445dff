/* The typical mistakes in building one matrix. */
#ifndef FRUSTA_DIAGNOSE_TRANSFORM_MISTAKES_H
#define FRUSTA_DIAGNOSE_TRANSFORM_MISTAKES_H

#include "diagnose/causes.h"

#include <frusta/transform.h>

/* A transform as a mistaken implementation builds it. */
typedef struct mistaken_step {
    frusta_transform transform;
    const frusta_model *precision;
    int variant;
    uint32_t negated; /* the entries whose sign is wrong, a bit each */
    char sentence[192];
} mistaken_step;

typedef struct transform_mistake {
    cause_id cause;
    unsigned kinds; /* a bit for each kind of transform that it applies to */
    int variants;
    /* Alters the parameters and writes the sentence; false if the variant does not apply. */
    bool (*before)(mistaken_step *step);
    /* Alters the matrix that was built from them. May be NULL. */
    bool (*after)(const mistaken_step *step, frusta_bounded_mat4 *matrix);
} transform_mistake;

/* Any of these may occur together. */
enum {
    CONVENTION_MISTAKE_COUNT = 4
};
extern const transform_mistake convention_mistakes[CONVENTION_MISTAKE_COUNT];

/* At most one of these is supposed. The likeliest come first, and the last has no cause. */
extern const transform_mistake formula_mistakes[];

frusta_bounded_mat4 bounded_transpose(const frusta_bounded_mat4 *matrix);

#endif
