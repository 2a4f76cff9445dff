/* The projection matrices. Each is first written as OpenGL's manual has it, and the conventions are
 * applied afterwards. Entries stay exact fractions throughout, and so are rounded only once. */
#include "matrix/entries.h"
#include "numeric/exact.h"

typedef struct fraction {
    exact numerator, denominator;
} fraction;

static fraction whole(exact_pool *p, double value) {
    return (fraction){exact_of(p, value), exact_of(p, 1)};
}

/* factor * a / b */
static fraction ratio(exact_pool *p, double factor, exact a, exact b) {
    return (fraction){exact_times(p, factor, a), b};
}

static fraction mean(exact_pool *p, fraction a, fraction b) {
    const exact sum = exact_add(p, exact_mul(p, a.numerator, b.denominator),
                                exact_mul(p, b.numerator, a.denominator));
    return ratio(p, 0.5, sum, exact_mul(p, a.denominator, b.denominator));
}

static void negate(exact_pool *p, fraction *entry) {
    entry->numerator = exact_times(p, -1, entry->numerator);
}

/* OpenGL's matrices, as m[row][column]. An entry that is not set is zero. */

/* glOrtho:  2/(r-l)  0        0         -(r+l)/(r-l)
 *           0        2/(t-b)  0         -(t+b)/(t-b)
 *           0        0        -2/(f-n)  -(f+n)/(f-n)
 *           0        0        0         1             */
static void gl_ortho(exact_pool *p, const frusta_transform *box, fraction m[4][4]) {
    const exact l = exact_of(p, box->left), r = exact_of(p, box->right);
    const exact b = exact_of(p, box->bottom), t = exact_of(p, box->top);
    const exact n = exact_of(p, box->z_near), f = exact_of(p, box->z_far);
    m[0][0] = (fraction){exact_of(p, 2), exact_sub(p, r, l)};
    m[1][1] = (fraction){exact_of(p, 2), exact_sub(p, t, b)};
    m[2][2] = (fraction){exact_of(p, -2), exact_sub(p, f, n)};
    m[0][3] = ratio(p, -1, exact_add(p, r, l), exact_sub(p, r, l));
    m[1][3] = ratio(p, -1, exact_add(p, t, b), exact_sub(p, t, b));
    m[2][3] = ratio(p, -1, exact_add(p, f, n), exact_sub(p, f, n));
    m[3][3] = whole(p, 1);
}

/* The last two rows of glFrustum and gluPerspective. An infinite far plane gives their limit. */
static void gl_z_and_w_rows(exact_pool *p, double z_near, double z_far, fraction m[4][4]) {
    const exact n = exact_of(p, z_near), f = exact_of(p, z_far);
    if (isinf(z_far)) {
        m[2][2] = whole(p, -1);
        m[2][3] = whole(p, -2 * z_near);
    } else {
        m[2][2] = ratio(p, -1, exact_add(p, f, n), exact_sub(p, f, n));
        m[2][3] = ratio(p, -2, exact_mul(p, f, n), exact_sub(p, f, n));
    }
    m[3][2] = whole(p, -1);
}

/* glFrustum:  2n/(r-l)  0         (r+l)/(r-l)   0
 *             0         2n/(t-b)  (t+b)/(t-b)   0
 *             0         0         -(f+n)/(f-n)  -2fn/(f-n)
 *             0         0         -1            0           */
static void gl_frustum(exact_pool *p, const frusta_transform *box, fraction m[4][4]) {
    const exact l = exact_of(p, box->left), r = exact_of(p, box->right);
    const exact b = exact_of(p, box->bottom), t = exact_of(p, box->top);
    const exact n = exact_of(p, box->z_near);
    m[0][0] = ratio(p, 2, n, exact_sub(p, r, l));
    m[1][1] = ratio(p, 2, n, exact_sub(p, t, b));
    m[0][2] = (fraction){exact_add(p, r, l), exact_sub(p, r, l)};
    m[1][2] = (fraction){exact_add(p, t, b), exact_sub(p, t, b)};
    gl_z_and_w_rows(p, box->z_near, box->z_far, m);
}

/* gluPerspective:  c/aspect  0  0             0             with c = cot(fovy / 2)
 *                  0         c  0             0
 *                  0         0  -(f+n)/(f-n)  -2fn/(f-n)
 *                  0         0  -1            0           */
static void glu_perspective(exact_pool *p, const frusta_transform *lens, fraction m[4][4]) {
    const exact aspect = exact_of(p, lens->aspect);
    /* The aspect relates tangents, not angles: tan(fovx / 2) = aspect tan(fovy / 2). */
    const fraction c = lens->fovx != 0 ? (fraction){aspect, exact_tan_half(p, lens->fovx)}
                                       : (fraction){exact_of(p, 1), exact_tan_half(p, lens->fovy)};
    m[0][0] = (fraction){c.numerator, exact_mul(p, c.denominator, aspect)};
    m[1][1] = c;
    gl_z_and_w_rows(p, lens->z_near, lens->z_far, m);
}

/* Row i makes clip coordinate i, and column i takes eye coordinate i. */
static void apply_convention(exact_pool *p, frusta_convention convention, fraction m[4][4]) {
    for (int column = 0; column < 4; column++) {
        if (convention.flip_y) { /* clip y becomes -y */
            negate(p, &m[1][column]);
        }
        if (convention.reversed) { /* clip z becomes -z, which swaps depths -1 and 1 */
            negate(p, &m[2][column]);
        }
        if (convention.depth == FRUSTA_ZERO_TO_ONE) { /* then it becomes (z + w) / 2 */
            m[2][column] = mean(p, m[2][column], m[3][column]);
        }
    }
    if (convention.hand == FRUSTA_LEFT_HANDED) { /* eye z has the other sign */
        for (int row = 0; row < 4; row++) {
            negate(p, &m[row][2]);
        }
    }
}

void projection_entries(const frusta_transform *t, double entries[16]) {
    exact_pool pool, *p = exact_open(&pool);
    const fraction zero = whole(p, 0);
    fraction m[4][4];
    for (int row = 0; row < 4; row++) {
        m[row][0] = m[row][1] = m[row][2] = m[row][3] = zero;
    }
    if (t->kind == FRUSTA_ORTHO) {
        gl_ortho(p, t, m);
    } else if (t->kind == FRUSTA_FRUSTUM) {
        gl_frustum(p, t, m);
    } else {
        glu_perspective(p, t, m);
    }
    apply_convention(p, t->convention, m);
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            const fraction entry = m[row][column];
            entries[entry_at(row, column)] =
                exact_round_quotient(p, entry.numerator, entry.denominator);
        }
    }
    exact_close(p);
}

/* Stretches a region of the viewport to fill it. GLU 1.3, section 4.1. */
void pick_entries(const frusta_transform *t, double m[16]) {
    exact_pool pool, *p = exact_open(&pool);
    for (int i = 0; i < 2; i++) {
        const exact extent = exact_of(p, t->viewport[2 + i]), size = exact_of(p, t->size[i]);
        const exact twice_inset =
            exact_sub(p, exact_of(p, 2 * t->center[i]), exact_of(p, 2 * t->viewport[i]));
        m[entry_at(i, i)] = exact_round_quotient(p, extent, size);
        m[entry_at(i, 3)] = exact_round_quotient(p, exact_sub(p, extent, twice_inset), size);
    }
    exact_close(p);
}
