/* The error of projection * modelview * v, for every v at once. */
#ifndef FRUSTA_MATRIX_CHAIN_H
#define FRUSTA_MATRIX_CHAIN_H

#include "numeric/rounding.h"

#include <frusta/chain.h>

/* An implementation computes  clip = to_clip v + projection d + e,  where |d| <= eye_error |v| and
 * |e| <= clip_error |v|. The two are kept apart because d moves z and w together, so that it all
 * but cancels in z / w. */
typedef struct vertex_chain {
    frusta_mat4 projection, to_eye, to_clip;
    double eye_error[16], clip_error[16];
    /* A look_at's error in aim moves a vertex in proportion to its offset from the eye, and not to
     * its coordinates: |d| may be larger by aim_error |from_eye v|. */
    double from_eye[16], aim_error[16];
    double gain;           /* the most that any part of the chain magnifies a vector; at least 1 */
    double column_gain[4]; /* the same for each of its elements alone */
} vertex_chain;

/* The factors of a product, with room for projection, view and model. */
typedef struct factors {
    frusta_bounded_mat4 step[3 * FRUSTA_MAX_STEPS + 1]; /* a look_at may be split in two */
    const frusta_transform *source[3 * FRUSTA_MAX_STEPS];
    size_t count;
} factors;

frusta_status factors_append(factors *list, const frusta_transforms *transforms,
                             const frusta_model *precision);

/* The first `projection_count` factors are the projection; the rest are the modelview. */
frusta_status vertex_chain_build(const factors *list, size_t projection_count,
                                 const rounding *round, vertex_chain *chain);

#endif
