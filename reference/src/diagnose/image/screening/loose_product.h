/* Products of transforms with bounds that are loose, but quick to find. */
#ifndef FRUSTA_DIAGNOSE_LOOSE_PRODUCT_H
#define FRUSTA_DIAGNOSE_LOOSE_PRODUCT_H

#include <frusta/scene.h>

#include <string.h>

/* A product of transforms. However it is bracketed and rounded, it is off by at most the difference
 * of two products of magnitudes: of the factors with all their errors, and without. */
typedef struct loose_product {
    frusta_mat4 nominal, with_errors, without_errors;
} loose_product;

enum {
    MOST_REMEMBERED = 8
};

/* The first steps that were bounded at this precision. */
typedef struct step_memory {
    frusta_model precision;
    double unit;
    frusta_transform steps[MOST_REMEMBERED];
    frusta_bounded_mat4 bounds[MOST_REMEMBERED];
    size_t count;
} step_memory;

/* A difference in padding alone only costs needless work. */
static inline bool same_bytes(const void *a, const void *b, size_t size) {
    return memcmp(a, b, size) == 0;
}

void start_memory(step_memory *known, const frusta_model *precision);
/* These are false if a step is not defined. */
bool loose_product_of(const frusta_transforms *list, step_memory *known, loose_product *product);
bool loose_multiply(loose_product *product, const frusta_transforms *list, step_memory *known);

#endif
