/* Projections. Each is derived for a camera that looks down +z, where z is the distance in front
 * of it. OpenGL's camera looks down -z, which negates the third column. */
#include "matrix/entries.h"
#include "numeric/exact.h"

/* Maps [low, high] on one axis to [-1, 1]: at every distance for ortho, and on the near plane for
 * a frustum, whose shift is multiplied by z in order to survive the divide. */
static void side_row(exact_pool *p, const frusta_transform *t, int row, double low, double high,
                     double m[16]) {
    const bool ortho = t->kind == FRUSTA_ORTHO;
    const exact extent = exact_sub(p, exact_of(p, high), exact_of(p, low));
    const exact sum = exact_add(p, exact_of(p, high), exact_of(p, low));
    m[entry_at(row, row)] = exact_round_quotient(p, exact_of(p, ortho ? 2 : 2 * t->z_near), extent);
    m[entry_at(row, ortho ? 3 : 2)] = -exact_round_quotient(p, sum, extent);
}

/* The aspect relates the tangents of the two half angles, not the angles. */
static void field_of_view_rows(exact_pool *p, const frusta_transform *t, double m[16]) {
    const exact one = exact_of(p, 1), aspect = exact_of(p, t->aspect);
    if (t->fovx != 0) {
        const exact tangent = exact_tan_half(p, t->fovx);
        m[entry_at(0, 0)] = exact_round_quotient(p, one, tangent);
        m[entry_at(1, 1)] = exact_round_quotient(p, aspect, tangent);
    } else {
        const exact tangent = exact_tan_half(p, t->fovy);
        m[entry_at(0, 0)] = exact_round_quotient(p, one, exact_mul(p, aspect, tangent));
        m[entry_at(1, 1)] = exact_round_quotient(p, one, tangent);
    }
}

/* Solves for depth a at the near plane and b at the far one. Depth is scale * z + offset for
 * ortho, and (scale * z + offset) / z in perspective. */
static void depth_row(exact_pool *p, const frusta_transform *t, double m[16]) {
    const depth_ends ends = depth_ends_of(t->convention);
    double *scale = &m[entry_at(2, 2)], *offset = &m[entry_at(2, 3)];
    if (isinf(t->z_far)) {
        *scale = ends.at_far;
        *offset = (ends.at_near - ends.at_far) * t->z_near;
        return;
    }
    const exact a = exact_of(p, ends.at_near), b = exact_of(p, ends.at_far);
    const exact n = exact_of(p, t->z_near), f = exact_of(p, t->z_far);
    const exact extent = exact_sub(p, f, n);
    exact scale_part, offset_part;
    if (t->kind == FRUSTA_ORTHO) {
        scale_part = exact_sub(p, b, a);
        offset_part = exact_sub(p, exact_mul(p, a, f), exact_mul(p, b, n));
    } else {
        scale_part = exact_sub(p, exact_mul(p, b, f), exact_mul(p, a, n));
        offset_part = exact_mul(p, exact_sub(p, a, b), exact_mul(p, f, n));
    }
    *scale = exact_round_quotient(p, scale_part, extent);
    *offset = exact_round_quotient(p, offset_part, extent);
}

void projection_entries(const frusta_transform *t, double m[16]) {
    exact_pool pool, *p = &pool;
    exact_open(p);
    if (t->kind == FRUSTA_PERSPECTIVE) {
        field_of_view_rows(p, t, m);
    } else {
        side_row(p, t, 0, t->left, t->right, m);
        side_row(p, t, 1, t->bottom, t->top, m);
    }
    depth_row(p, t, m);
    exact_close(p);

    if (t->kind != FRUSTA_ORTHO) { /* w = z */
        m[entry_at(3, 2)] = 1;
        m[entry_at(3, 3)] = 0;
    }
    for (int i = 0; i < 4; i++) {
        m[entry_at(i, 2)] *= t->convention.hand == FRUSTA_RIGHT_HANDED ? -1 : 1;
        m[entry_at(1, i)] *= t->convention.flip_y ? -1 : 1;
    }
}

/* Stretches a region of the viewport to fill it. GLU 1.3, section 4.1. */
void pick_entries(const frusta_transform *t, double m[16]) {
    exact_pool pool, *p = &pool;
    exact_open(p);
    for (int i = 0; i < 2; i++) {
        const exact extent = exact_of(p, t->viewport[2 + i]), size = exact_of(p, t->size[i]);
        const exact twice_inset =
            exact_sub(p, exact_of(p, 2 * t->center[i]), exact_of(p, 2 * t->viewport[i]));
        m[entry_at(i, i)] = exact_round_quotient(p, extent, size);
        m[entry_at(i, 3)] = exact_round_quotient(p, exact_sub(p, extent, twice_inset), size);
    }
    exact_close(p);
}
