/* Random cameras, built by textbook formulas that share nothing with the reference, and mistakes to
 * plant in them. */
#ifndef TESTS_DIAGNOSE_PLANTED_MATRIX_H
#define TESTS_DIAGNOSE_PLANTED_MATRIX_H

#include "base/random.h"

#include <frusta/transform.h>

/* How a step is built wrongly, beyond what its parameters can say. Zero is right. */
typedef struct matrix_slips {
    double zoom, stretch, shift[2], turn[3]; /* the first two are what is added to 1 */
    bool degrees_as_radians, off_centre_sign, not_rotated, inverted, pixel_corner;
} matrix_slips;

/* A projection, a view and a model's rotation, in that order; any may be missing. */
typedef struct planted_product {
    frusta_transform steps[3];
    matrix_slips slips[3];
    size_t count;
    bool transposed, backwards;
} planted_product;

typedef struct matrix_planting {
    const char *name;
    const char *causes; /* those that are true of it, each between spaces */
    char family;        /* two of one family are never planted together */
    unsigned kinds;     /* of the step that it is made in, a bit each */
    void (*make)(planted_product *product, size_t step, rng *source);
} matrix_planting;

extern const matrix_planting MATRIX_MISTAKES[];
extern const size_t MATRIX_MISTAKE_COUNT;

planted_product random_product(rng *source);
frusta_mat4 build_product(const planted_product *product);

#endif
