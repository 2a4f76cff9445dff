/* Projections: the inverses of the formulas in gl_projection.c and projection.c. */
#include "matrix/axes.h"
#include "matrix/decompose.h"
#include "matrix/entries.h"
#include "numeric/arithmetic.h"

/* The matrix for OpenGL's eye space, with y the right way up. */
static frusta_mat4 upright_for_gl(const frusta_mat4 *matrix, const frusta_transform *t) {
    frusta_bounded_mat4 gl = {.nominal = *matrix};
    change_eye_columns(&gl, frusta_transform_axes(t), GL_AXES);
    for (int column = 0; column < 4 && t->convention.flip_y; column++) {
        gl.nominal.m[entry_at(1, column)] *= -1;
    }
    return gl.nominal;
}

static double far_from_reciprocal(double reciprocal) {
    return reciprocal > 0 ? 1 / reciprocal : INFINITY;
}

static void decompose_planes(const frusta_mat4 *matrix, frusta_transform *t) {
    const frusta_mat4 gl = upright_for_gl(matrix, t);
    const depth_ends ends = depth_ends_of(t->convention);
    const double scale = -gl.m[entry_at(2, 2)], offset = gl.m[entry_at(2, 3)];
    if (t->kind == FRUSTA_ORTHO) {
        t->z_near = (ends.at_near - offset) / scale;
        t->z_far = (ends.at_far - offset) / scale;
    } else {
        t->z_near = offset / (ends.at_near - scale);
        t->z_far = far_from_reciprocal((ends.at_far - scale) / offset);
    }
}

/* The row  (z - at_near w) / (at_far - at_near)  is the near plane, scaled to be 1 at the farthest
 * corner of the frustum that it replaced. With that corner written (x, y, -1, 1 / far), this gives
 * far. Nothing is left of near. */
static void decompose_oblique_planes(const frusta_mat4 *gl, frusta_transform *t) {
    const double *m = gl->m;
    const depth_ends ends = depth_ends_of(t->convention);
    frusta_bounded_mat4 plane = {0}; /* in the first row, so that its axes can be changed */
    double c[4];
    for (int i = 0; i < 4; i++) {
        c[i] =
            (m[entry_at(2, i)] - ends.at_near * m[entry_at(3, i)]) / (ends.at_far - ends.at_near);
        plane.nominal.m[entry_at(0, i)] = c[i];
    }
    double reach = -INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        const double y = ((corner & 2 ? 1 : -1) + m[entry_at(1, 2)]) / m[entry_at(1, 1)];
        const double x =
            ((corner & 1 ? 1 : -1) + m[entry_at(0, 2)] - m[entry_at(0, 1)] * y) / m[entry_at(0, 0)];
        reach = fmax(reach, c[0] * x + c[1] * y - c[2]);
    }
    t->z_far = far_from_reciprocal((1 - reach) / c[3]);
    t->z_near = t->z_far > 1.5 ? 1 : pow(10, floor(log10(t->z_far)) - 1);
    change_eye_columns(&plane, GL_AXES, frusta_transform_axes(t));
    for (int i = 0; i < 4; i++) {
        t->near_plane[i] = plane.nominal.m[entry_at(0, i)] / sqrt(dot3(c, c));
    }
}

static void decompose_pinhole(const double m[16], frusta_transform *t) {
    frusta_pinhole *K = &t->pinhole;
    const double half_width = t->size[0] / 2, half_height = t->size[1] / 2;
    K->fx = m[entry_at(0, 0)] * half_width;
    K->fy = m[entry_at(1, 1)] * half_height;
    K->skew = -m[entry_at(0, 1)] * half_width;
    K->cx = (1 - m[entry_at(0, 2)]) * half_width - 0.5 + K->pixel_center;
    K->cy = (1 + m[entry_at(1, 2)]) * half_height - 0.5 + K->pixel_center;
}

static void decompose_sides(const double m[16], frusta_transform *t) {
    double *const sides[4] = {&t->left, &t->right, &t->bottom, &t->top};
    for (int i = 0; i < 4; i++) {
        const int axis = i / 2;
        const double shift = t->kind == FRUSTA_ORTHO ? m[entry_at(axis, 3)] : -m[entry_at(axis, 2)];
        const double side = ((i % 2 ? 1 : -1) - shift) / m[entry_at(axis, axis)];
        *sides[i] = t->kind == FRUSTA_FRUSTUM  ? side * t->z_near
                    : t->kind == FRUSTA_ANGLES ? atan(side) * DEGREES_PER_RADIAN
                                               : side;
    }
}

void decompose_projection(const frusta_mat4 *matrix, frusta_transform *t) {
    const frusta_mat4 gl = upright_for_gl(matrix, t);
    if (is_oblique(t)) {
        decompose_oblique_planes(&gl, t);
    } else {
        decompose_planes(matrix, t);
    }
    if (t->kind == FRUSTA_PERSPECTIVE) {
        t->fovy = 2 * atan(1 / gl.m[entry_at(1, 1)]) * DEGREES_PER_RADIAN;
        t->aspect = gl.m[entry_at(1, 1)] / gl.m[entry_at(0, 0)];
    } else if (t->kind == FRUSTA_PINHOLE) {
        decompose_pinhole(gl.m, t);
    } else {
        decompose_sides(gl.m, t);
    }
}
