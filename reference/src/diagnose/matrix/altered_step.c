/* The matrix of a step whose quantities have other values. */
#include "diagnose/matrix/quantities.h"
#include "matrix/entries.h"
#include "numeric/arithmetic.h"

/* An implementation that makes one of these changes rounds a few more times. */
#define MORE_ROUNDING (4 * BINARY32_ROUNDING)

altered_step unaltered_step(const frusta_transform *t) {
    return (altered_step){.transform = *t,
                          .inverse_far = t->z_far != 0 ? 1 / t->z_far : 0,
                          .scaled_near = t->z_near,
                          .zoom = 1,
                          .stretch = {1, 1},
                          .magnification = 1,
                          .scale = 1};
}

/* The line of sight meets the picture where the w row says: in the column that makes w. */
static void change_picture(const void *context, frusta_bounded_mat4 *matrix) {
    const altered_step *a = context;
    for (int i = 0; i < 8; i++) {
        const int row = i % 2, at = entry_at(row, i / 2);
        const double w = matrix->nominal.m[entry_at(3, i / 2)], shift = a->shift[row] * w;
        const double scale = a->magnification * (w == 0 ? a->zoom * a->stretch[row] : 1);
        if (scale != 1 || shift != 0) {
            const double scaled = scale * matrix->nominal.m[at];
            matrix->nominal.m[at] = scaled + shift;
            matrix->radius[at] =
                fabs(scale) * matrix->radius[at] + MORE_ROUNDING * (fabs(scaled) + fabs(shift));
        }
    }
}

/* The view turns against the camera. This is Rodrigues' formula. */
static void turn_camera(const void *context, frusta_bounded_mat4 *matrix) {
    const double *v = ((const altered_step *)context)->turn, degrees = sqrt(dot3(v, v));
    if (degrees == 0) {
        return;
    }
    const double c = cos(degrees / DEGREES_PER_RADIAN), s = sin(degrees / DEGREES_PER_RADIAN);
    frusta_bounded_mat4 rotation = {.nominal = frusta_mat4_identity()};
    for (int i = 0; i < 9; i++) {
        const int row = i % 3, column = i / 3, at = entry_at(row, column);
        const double sign = (row + 1) % 3 == column ? 1 : -1;
        rotation.nominal.m[at] = (1 - c) * v[row] * v[column] / (degrees * degrees) +
                                 (row == column ? c : sign * s * v[3 - row - column] / degrees);
        rotation.radius[at] = MORE_ROUNDING;
    }
    *matrix = frusta_bounded_product(&rotation, matrix, NULL);
}

static void alter_planes(const altered_step *altered, const frusta_transform *given,
                         frusta_transform *t) {
    if (t->kind != FRUSTA_ORTHO && altered->inverse_far != 1 / given->z_far) {
        t->z_far = 1 / fabs(altered->inverse_far);
    }
    if (altered->scaled_near != given->z_near) {
        const double ratio = altered->scaled_near / given->z_near;
        t->z_near = altered->scaled_near;
        t->left *= ratio;
        t->right *= ratio;
        t->bottom *= ratio;
        t->top *= ratio;
    }
}

bool build_altered_factor(const matrix_search *search, size_t step, const altered_step *altered,
                          frusta_bounded_mat4 *factor) {
    frusta_transform t = altered->transform;
    const bool projects = kind_is_projection(t.kind);
    if (projects) {
        alter_planes(altered, &search->steps[step], &t);
    }
    for (int i = 0; i < 3; i++) {
        t.eye[i] += altered->move[i];
        t.target[i] += altered->move[i];
        t.xyz[i] *= altered->scale;
    }
    if (t.kind == FRUSTA_PERSPECTIVE && !(*angle_of_step(&t) > 0 && *angle_of_step(&t) < 180)) {
        return false;
    }
    return build_changed_factor(search, step, &t, projects ? change_picture : turn_camera, altered,
                                factor);
}
