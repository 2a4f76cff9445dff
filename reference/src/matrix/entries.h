/* Each kind of transform in two forms: its nominal entries, and how far each may stray. All of
 * these take a defined transform, and may leave unwritten an entry that is the identity's. */
#ifndef FRUSTA_MATRIX_ENTRIES_H
#define FRUSTA_MATRIX_ENTRIES_H

#include "numeric/estimate.h"

#include <frusta/transform.h>

static inline int entry_at(int row, int column) {
    return 4 * column + row;
}

static inline estimate entry_estimate(const frusta_bounded_mat4 *matrix, int row, int column) {
    const int i = entry_at(row, column);
    return (estimate){matrix->nominal.m[i], matrix->radius[i]};
}

static inline bool are_finite(const double *values, int count) {
    for (int i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

#define DEGREES_PER_RADIAN 57.295779513082320877

/* Sets of kinds, a bit each. */
#define KIND(name) (1U << FRUSTA_##name)
#define BOXES (KIND(ORTHO) | KIND(FRUSTUM))
#define PROJECTIONS (BOXES | KIND(PERSPECTIVE))

static inline bool kind_is_projection(frusta_transform_kind kind) {
    return kind == FRUSTA_ORTHO || kind == FRUSTA_FRUSTUM || kind == FRUSTA_PERSPECTIVE;
}

/* The depths in normalised device coordinates that the two planes map to. */
typedef struct depth_ends {
    double at_near, at_far;
} depth_ends;

static inline depth_ends depth_ends_of(frusta_convention convention) {
    const double least = convention.depth == FRUSTA_ZERO_TO_ONE ? 0 : -1;
    return convention.reversed ? (depth_ends){1, least} : (depth_ends){least, 1};
}

/* orientation.c */
void rotate_entries(const frusta_transform *t, double m[16]);
void look_at_entries(const frusta_transform *t, double m[16]);
bool looks_along_up(const frusta_transform *t);

/* projection.c: ortho, frustum and perspective; pick */
void projection_entries(const frusta_transform *t, double entries[16]);
void pick_entries(const frusta_transform *t, double m[16]);

/* entry_bounds.c: `m` holds the nominal entries. */
void entry_radii(const frusta_transform *t, const double m[16], const rounding *r,
                 double radius[16]);

#endif
