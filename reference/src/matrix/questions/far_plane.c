/* The points of NDC depth e lie on the plane (z row - e * w row). It is at infinity if its normal,
 * the first three entries, is zero. Unprojecting that depth then gives w = 0. */
#include "matrix/entries.h"

#include <frusta/far_plane.h>

/* The first three entries of the z and w rows. */
typedef struct depth_rows {
    double z[3], w[3];
} depth_rows;

static bool is_at_infinity(const depth_rows *rows, double ndc_depth) {
    bool perspective = false, cancels = true;
    for (int i = 0; i < 3; i++) {
        perspective = perspective || rows->w[i] != 0;
        cancels = cancels && rows->z[i] == ndc_depth * rows->w[i];
    }
    return perspective && cancels;
}

static frusta_far_plane fate_of_end(const frusta_mat4 *matrix, double ndc_depth, bool remaps) {
    depth_rows given, rounded, remapped;
    for (int i = 0; i < 3; i++) {
        given.z[i] = matrix->m[entry_at(2, i)];
        given.w[i] = matrix->m[entry_at(3, i)];
        if (!(fabs(given.z[i]) <= FLT_MAX && fabs(given.w[i]) <= FLT_MAX)) {
            return FRUSTA_FAR_KEPT;
        }
        rounded.z[i] = (float)given.z[i];
        rounded.w[i] = remapped.w[i] = (float)given.w[i];
        remapped.z[i] = (float)((rounded.z[i] + rounded.w[i]) / 2);
    }
    if (is_at_infinity(&given, ndc_depth)) {
        return FRUSTA_FAR_INFINITE;
    }
    if (is_at_infinity(&rounded, ndc_depth)) {
        return FRUSTA_FAR_LOST_IN_MATRIX;
    }
    return remaps && is_at_infinity(&remapped, (ndc_depth + 1) / 2) ? FRUSTA_FAR_LOST_IN_REMAP
                                                                    : FRUSTA_FAR_KEPT;
}

#define LOSS(when, depth)                                                                          \
    "binary32 has lost the far plane" when ": it is at infinity, so unprojecting depth " depth     \
    " divides by zero. Use a greater near, a smaller far, or reversed 0..1 depth"

static const char *warning_of(frusta_far_plane fate, bool reversed) {
    if (fate == FRUSTA_FAR_LOST_IN_MATRIX) {
        return reversed ? LOSS("", "0") : LOSS("", "1");
    }
    /* Reversed, z + w cancels exactly, so remapping loses nothing more. */
    return fate == FRUSTA_FAR_LOST_IN_REMAP
               ? LOSS(" once the matrix is remapped to 0..1 depth", "1")
               : NULL;
}

frusta_far_plane frusta_far_plane_lost(const frusta_mat4 *matrix, frusta_clip_depth depth,
                                       const char **warning) {
    const bool remaps = depth == FRUSTA_MINUS_ONE_TO_ONE;
    frusta_far_plane fate = FRUSTA_FAR_KEPT;
    bool reversed = false;
    if (remaps || depth == FRUSTA_ZERO_TO_ONE) {
        fate = fate_of_end(matrix, 1, remaps);
        reversed = fate == FRUSTA_FAR_KEPT;
        fate = reversed ? fate_of_end(matrix, remaps ? -1 : 0, remaps) : fate;
    }
    if (warning) {
        *warning = warning_of(fate, reversed);
    }
    return fate;
}

frusta_far_plane frusta_far_plane_lost_in_steps(const frusta_transforms *product,
                                                const char **warning) {
    frusta_far_plane fate = FRUSTA_FAR_KEPT;
    if (warning) {
        *warning = NULL;
    }
    for (size_t i = 0; i < product->count && fate == FRUSTA_FAR_KEPT; i++) {
        frusta_mat4 matrix;
        if (frusta_transform_matrix(&product->steps[i], &matrix) == FRUSTA_OK) {
            fate = frusta_far_plane_lost(&matrix, product->steps[i].convention.depth, warning);
        }
    }
    return fate;
}
