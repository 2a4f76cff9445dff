#include "matrix/decompose.h"

#include "matrix/entries.h"
#include "numeric/arithmetic.h"

#include <string.h>

static void cross(const double a[3], const double b[3], double out[3]) {
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        out[i] = a[j] * b[k] - a[k] * b[j];
    }
}

/* Projections: the inverses of the formulas in projection.c. */

static double forward_sign(const frusta_transform *t) {
    return t->convention.hand == FRUSTA_LEFT_HANDED ? 1 : -1;
}

void decompose_planes(const frusta_mat4 *matrix, frusta_transform *t) {
    const depth_ends ends = depth_ends_of(t->convention);
    const double scale = matrix->m[entry_at(2, 2)] * forward_sign(t),
                 offset = matrix->m[entry_at(2, 3)];
    if (t->kind == FRUSTA_ORTHO) {
        t->z_near = (ends.at_near - offset) / scale;
        t->z_far = (ends.at_far - offset) / scale;
    } else {
        const double far_reciprocal = (ends.at_far - scale) / offset;
        t->z_near = offset / (ends.at_near - scale);
        t->z_far = far_reciprocal > 0 ? 1 / far_reciprocal : INFINITY;
    }
}

static void decompose_projection(const frusta_mat4 *matrix, frusta_transform *t) {
    const double *m = matrix->m;
    const bool ortho = t->kind == FRUSTA_ORTHO;
    if (!ortho) {
        t->convention.hand = m[entry_at(3, 2)] > 0 ? FRUSTA_LEFT_HANDED : FRUSTA_RIGHT_HANDED;
        t->convention.flip_y = m[entry_at(1, 1)] < 0;
    }
    decompose_planes(matrix, t);
    const double y_sign = t->convention.flip_y ? -1 : 1;
    const double x_scale = m[entry_at(0, 0)], y_scale = m[entry_at(1, 1)] * y_sign;
    if (t->kind == FRUSTA_PERSPECTIVE) {
        t->fovy = 2 * atan(1 / y_scale) * DEGREES_PER_RADIAN;
        t->aspect = y_scale / x_scale;
        return;
    }
    const int column = ortho ? 3 : 2;
    const double distance = ortho ? 1 : t->z_near, sign = ortho ? 1 : forward_sign(t);
    const double x_shift = m[entry_at(0, column)] * sign,
                 y_shift = m[entry_at(1, column)] * sign * y_sign;
    t->left = distance * (-1 - x_shift) / x_scale;
    t->right = distance * (1 - x_shift) / x_scale;
    t->bottom = distance * (-1 - y_shift) / y_scale;
    t->top = distance * (1 - y_shift) / y_scale;
}

/* Cameras */

static void row_of(const frusta_mat4 *matrix, int row, double out[4]) {
    for (int column = 0; column < 4; column++) {
        out[column] = matrix->m[entry_at(row, column)];
    }
}

static void decompose_look_at(const frusta_mat4 *view, bool level, frusta_transform *t) {
    for (int i = 0; i < 3; i++) {
        t->eye[i] = -dot3(&view->m[entry_at(0, i)], &view->m[entry_at(0, 3)]);
        t->target[i] = t->eye[i] + forward_sign(t) * view->m[entry_at(2, i)];
        t->up[i] = level ? i == 1 : view->m[entry_at(1, i)];
    }
}

/* In projection * view, the w row is the camera's forward axis. The x and y rows are its other two
 * axes, scaled, plus an off-centre share of the forward one. */
static void split_camera(const frusta_mat4 *both, frusta_mat4 *projection, frusta_mat4 *view) {
    double rows[3][4], forward[4], shares[3], normal[3];
    row_of(both, 3, forward);
    for (int row = 0; row < 3; row++) {
        row_of(both, row, rows[row]);
        shares[row] = dot3(rows[row], forward) / dot3(forward, forward);
        for (int i = 0; i < 4; i++) {
            rows[row][i] -= shares[row] * forward[i];
        }
    }
    cross(rows[0], rows[1], normal);
    const double sign = dot3(normal, forward) > 0 ? 1 : -1; /* of forward, on the camera's z axis */
    const double x_scale = sqrt(dot3(rows[0], rows[0])), y_scale = sqrt(dot3(rows[1], rows[1]));
    *view = frusta_mat4_identity();
    for (int column = 0; column < 4; column++) {
        view->m[entry_at(0, column)] = rows[0][column] / x_scale;
        view->m[entry_at(1, column)] = rows[1][column] / y_scale;
        view->m[entry_at(2, column)] = forward[column] / sign;
    }
    *projection = (frusta_mat4){0};
    projection->m[entry_at(0, 0)] = x_scale;
    projection->m[entry_at(1, 1)] = y_scale;
    for (int row = 0; row < 3; row++) {
        projection->m[entry_at(row, 2)] = sign * shares[row];
    }
    projection->m[entry_at(2, 3)] = rows[2][3];
    projection->m[entry_at(3, 2)] = sign;
}

/* Model matrices */

/* The lengths of the columns. A mirror is put down to the axis that points most against itself. */
static void column_scales(const frusta_mat4 *matrix, double scales[3]) {
    const double *m = matrix->m;
    double normal[3];
    int mirrored = 0;
    for (int i = 0; i < 3; i++) {
        scales[i] = sqrt(dot3(&m[entry_at(0, i)], &m[entry_at(0, i)]));
        if (m[entry_at(i, i)] / scales[i] < m[entry_at(mirrored, mirrored)] / scales[mirrored]) {
            mirrored = i;
        }
    }
    cross(&m[entry_at(0, 0)], &m[entry_at(0, 1)], normal);
    scales[mirrored] *= dot3(normal, &m[entry_at(0, 2)]) < 0 ? -1 : 1;
}

/* Sums and differences of a rotation's entries give 4 q q' for its quaternion q = (x, y, z, w).
 * Every row of that is a multiple of q, and the longest is the most accurate. */
static void decompose_rotation(const frusta_mat4 *matrix, const double scales[3],
                               frusta_transform *t) {
    double r[3][3], outer[4][4];
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            r[row][column] = matrix->m[entry_at(row, column)] / scales[column];
        }
    }
    int longest = 3;
    outer[3][3] = 1 + r[0][0] + r[1][1] + r[2][2];
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        outer[i][i] = 1 + r[i][i] - r[j][j] - r[k][k];
        outer[i][j] = outer[j][i] = r[i][j] + r[j][i];
        outer[i][3] = outer[3][i] = r[k][j] - r[j][k];
        longest = outer[i][i] > outer[longest][longest] ? i : longest;
    }
    const double *q = outer[longest];
    const double largest = copysign(fmax(fabs(q[0]), fmax(fabs(q[1]), fabs(q[2]))), q[3]);
    t->degrees = 2 * atan2(sqrt(dot3(q, q)), fabs(q[3])) * DEGREES_PER_RADIAN;
    for (int i = 0; i < 3; i++) {
        t->axis[i] = q[i] / largest;
    }
}

void decompose(const frusta_mat4 *matrix, const matrix_form *form, frusta_convention supposed,
               frusta_transform steps[3]) {
    frusta_mat4 projection = *matrix, view = *matrix;
    if (form->count > 1 && kind_is_projection(form->kinds[0])) {
        split_camera(matrix, &projection, &view);
    }
    double scales[3] = {matrix->m[0], matrix->m[5], matrix->m[10]};
    for (size_t i = 0; i < form->count; i++) {
        frusta_transform *t = &steps[i];
        *t = (frusta_transform){.kind = form->kinds[i]};
        if (kind_is_projection(t->kind)) {
            t->convention = supposed;
            decompose_projection(&projection, t);
        } else if (t->kind == FRUSTA_LOOK_AT) {
            t->convention.hand = steps[0].convention.hand;
            decompose_look_at(&view, form->level, t);
        } else if (t->kind == FRUSTA_ROTATE) {
            column_scales(matrix, scales);
            decompose_rotation(matrix, scales, t);
        } else if (t->kind == FRUSTA_SCALE) {
            memcpy(t->xyz, scales, sizeof t->xyz);
        } else if (t->kind == FRUSTA_TRANSLATE) {
            memcpy(t->xyz, &matrix->m[entry_at(0, 3)], sizeof t->xyz);
        }
    }
}
