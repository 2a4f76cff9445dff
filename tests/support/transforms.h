/* What the tests of matrices share: transforms from their command-line words, and random ones. */
#ifndef TESTS_SUPPORT_TRANSFORMS_H
#define TESTS_SUPPORT_TRANSFORMS_H

#include "support/unit.h"

#include "base/memory.h"
#include "base/random.h"
#include "formats/matrix/transform.h"

#include <frusta/chain.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct product {
    frusta_transform steps[4];
    size_t count;
} product;

#define STEPS_OF(p) (&(frusta_transforms){(p).steps, (p).count})

static inline bool parse_product(const char *line, product *out, error *err) {
    char *copy = copy_string(line), *rest = NULL;
    const char *words[48];
    size_t count = 0;
    for (char *word = strtok_r(copy, " ", &rest); word && count < COUNT_OF(words);
         word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    frusta_transforms steps;
    const bool ok =
        transforms_from_words(words, count, out->steps, COUNT_OF(out->steps), &steps, err);
    out->count = steps.count;
    free(copy);
    return ok;
}

static inline product product_of(const char *line) {
    product parsed;
    error err;
    if (!parse_product(line, &parsed, &err)) {
        fail_msg("%s: %s", line, err.message);
    }
    return parsed;
}

static inline frusta_transform transform_of(const char *line) {
    return product_of(line).steps[0];
}

static inline frusta_bounded_mat4 bounds_of(const frusta_transform *t) {
    frusta_bounded_mat4 bounds;
    assert_int_equal(frusta_transform_bounds(t, NULL, &bounds), FRUSTA_OK);
    return bounds;
}

static inline frusta_mat4 matrix_of(const char *line) {
    const product parsed = product_of(line);
    frusta_bounded_mat4 bounds;
    assert_int_equal(frusta_chain_bounds(STEPS_OF(parsed), 1, NULL, &bounds), FRUSTA_OK);
    return bounds.nominal;
}

/* cmocka's own comparison of floating-point numbers is in binary32. */
#define assert_within(value, expected, radius)                                                     \
    do {                                                                                           \
        if (!((value) == (expected) || fabsl((long double)(value) - (expected)) <= (radius))) {    \
            fail_msg("%s is %.17Lg, not within %Lg of %.17Lg", #value, (long double)(value),       \
                     (long double)(radius), (long double)(expected));                              \
        }                                                                                          \
    } while (0)
#define assert_exactly(value, expected) assert_within(value, expected, 0)

static inline double random_signed(rng *source, int lo, int hi) {
    return random_magnitude(source, lo, hi) * (random_chance(source, 0.5) ? 1 : -1);
}

/* A defined transform in a random convention, with parameters from 2^-reach to 2^reach. Some are
 * zero, whole or opposite, since those take their own paths. */
static inline frusta_transform random_transform(rng *source, frusta_transform_kind kind,
                                                int reach) {
    frusta_transform t = {.kind = kind};
    do {
        double *const lists[] = {t.xyz, t.axis, t.eye, t.target, t.up, t.viewport};
        for (size_t i = 0; i < 3 * COUNT_OF(lists); i++) {
            const double value = random_signed(source, -reach, reach);
            lists[i / 3][i % 3] = random_chance(source, 0.15)   ? 0
                                  : random_chance(source, 0.15) ? round(value)
                                                                : value;
        }
        t.convention = (frusta_convention){(frusta_hand)random_int(source, 0, 1),
                                           (frusta_clip_depth)random_int(source, 0, 1),
                                           random_chance(source, 0.5), random_chance(source, 0.5)};
        t.degrees = random_chance(source, 0.3) ? 15 * random_int(source, -30, 30)
                                               : random_between(source, -400, 400);
        t.left = random_signed(source, -reach, reach);
        t.right = random_chance(source, 0.2) ? -t.left : random_signed(source, -reach, reach);
        t.bottom = random_signed(source, -reach, reach);
        t.top = random_signed(source, -reach, reach);
        t.z_near = random_magnitude(source, -reach, reach);
        t.z_far = random_chance(source, 0.15) ? INFINITY : random_magnitude(source, -reach, reach);
        t.fovx = t.fovy = 0;
        *(random_chance(source, 0.3) ? &t.fovx : &t.fovy) = random_between(source, 1, 175);
        t.aspect = random_magnitude(source, -2, 2);
        t.viewport[3] = random_int(source, 1, 2000);
        for (int i = 0; i < 2; i++) {
            t.center[i] = random_between(source, -100, 2000);
            t.size[i] = random_magnitude(source, -1, 8);
        }
        for (int i = 0; i < 16; i++) {
            t.matrix.m[i] = random_chance(source, 0.2) ? 0 : random_signed(source, -reach, reach);
        }
    } while (frusta_transform_problem(&t));
    return t;
}

#endif
