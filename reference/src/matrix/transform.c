/* The matrix of each kind of transform, and its bounds. */
#include "matrix/entries.h"

frusta_status frusta_transform_matrix(const frusta_transform *transform, frusta_mat4 *matrix) {
    if (frusta_transform_problem(transform)) {
        return FRUSTA_ERROR_INVALID;
    }
    frusta_mat4 result = frusta_mat4_identity();
    switch (transform->kind) {
    case FRUSTA_IDENTITY:
        break;
    case FRUSTA_TRANSLATE:
        for (int i = 0; i < 3; i++) {
            result.m[entry_at(i, 3)] = transform->xyz[i];
        }
        break;
    case FRUSTA_SCALE:
        for (int i = 0; i < 3; i++) {
            result.m[entry_at(i, i)] = transform->xyz[i];
        }
        break;
    case FRUSTA_ROTATE:
        rotate_entries(transform, result.m);
        break;
    case FRUSTA_LOOK_AT:
        look_at_entries(transform, result.m);
        break;
    case FRUSTA_ORTHO:
    case FRUSTA_FRUSTUM:
    case FRUSTA_PERSPECTIVE:
        projection_entries(transform, result.m);
        break;
    case FRUSTA_PICK:
        pick_entries(transform, result.m);
        break;
    case FRUSTA_MATRIX:
        result = transform->matrix;
        break;
    }
    for (int i = 0; i < 16; i++) {
        matrix->m[i] = result.m[i] + 0.0; /* turns -0 into 0 */
    }
    return FRUSTA_OK;
}

frusta_status frusta_transform_bounds(const frusta_transform *transform,
                                      const frusta_model *precision, frusta_bounded_mat4 *bounds) {
    const frusta_status status = frusta_model_problem(precision)
                                     ? FRUSTA_ERROR_INVALID
                                     : frusta_transform_matrix(transform, &bounds->nominal);
    if (status == FRUSTA_OK) {
        const rounding r = rounding_of(precision);
        entry_radii(transform, bounds->nominal.m, &r, bounds->radius);
    }
    return status;
}
