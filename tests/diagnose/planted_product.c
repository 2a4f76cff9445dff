#include "planted_matrix.h"

#include "base/memory.h"

#include <math.h>

#define RADIANS_PER_DEGREE (3.14159265358979323846 / 180)
#define AT(row, column) m[4 * (column) + (row)]

/* Random steps */

static frusta_transform random_projection(rng *source) {
    static const frusta_transform_kind kinds[] = {FRUSTA_PERSPECTIVE, FRUSTA_FRUSTUM,
                                                  FRUSTA_ORTHO,       FRUSTA_PINHOLE,
                                                  FRUSTA_LENS,        FRUSTA_TANGENTS};
    frusta_transform t = {.kind = kinds[random_int(source, 0, COUNT_OF(kinds) - 1)]};
    t.z_near = random_magnitude(source, -4, 1);
    t.z_far = t.z_near * random_magnitude(source, 3, 11);
    t.convention.depth = random_chance(source, 0.3) ? FRUSTA_ZERO_TO_ONE : FRUSTA_MINUS_ONE_TO_ONE;
    const double aspect = random_between(source, 1.1, 2.3);
    if (t.kind == FRUSTA_PERSPECTIVE) {
        t.fovy = random_between(source, 20, 85);
        t.aspect = aspect;
    } else if (t.kind == FRUSTA_PINHOLE) {
        t.size[1] = random_int(source, 300, 1200);
        t.size[0] = round(t.size[1] * aspect);
        t.pinhole.fx = t.size[0] * random_between(source, 0.5, 1.5);
        t.pinhole.fy = t.pinhole.fx * random_between(source, 0.95, 1.05);
        t.pinhole.cx = t.size[0] * random_between(source, 0.4, 0.6);
        t.pinhole.cy = t.size[1] * random_between(source, 0.4, 0.6);
    } else if (t.kind == FRUSTA_LENS) {
        t.aspect = aspect;
        t.lens = (frusta_lens){.focal = random_between(source, 16, 90), .sensor = {36, 24}};
        t.lens.shift[0] = random_between(source, -0.2, 0.2);
        t.lens.shift[1] = random_between(source, -0.2, 0.2);
    } else {
        const double unit = t.kind == FRUSTA_FRUSTUM ? t.z_near
                            : t.kind == FRUSTA_ORTHO ? random_magnitude(source, 0, 5)
                                                     : 1;
        t.left = -unit * random_between(source, 0.3, 1.2);
        t.right = unit * random_between(source, 0.3, 1.2);
        t.bottom = -unit * random_between(source, 0.2, 0.9);
        t.top = unit * random_between(source, 0.2, 0.9);
    }
    return t;
}

static frusta_transform random_placement(rng *source, frusta_transform_kind kind) {
    frusta_transform t = {.kind = kind, .up = {0, 1, 0}};
    for (int i = 0; i < 3; i++) {
        t.xyz[i] = t.eye[i] = random_between(source, -12, 12);
        t.axis[i] = t.target[i] = random_between(source, -2, 2);
    }
    for (int i = 0; i < 4; i++) {
        t.orientation.values[i] = random_between(source, -1, 1);
    }
    t.degrees = random_between(source, -170, 170);
    return t;
}

planted_product random_product(rng *source) {
    /* Bits for a projection, a view and a rotation. */
    static const int shapes[] = {1, 1, 1, 1, 1, 2, 2, 3, 3, 7};
    const int shape = shapes[random_int(source, 0, COUNT_OF(shapes) - 1)];
    planted_product p = {0};
    if (shape & 1) {
        p.steps[p.count++] = random_projection(source);
    }
    if (shape & 2) {
        p.steps[p.count++] =
            random_placement(source, random_chance(source, 0.6) ? FRUSTA_LOOK_AT : FRUSTA_POSE);
    }
    if (shape & 4) {
        p.steps[p.count++] = random_placement(source, FRUSTA_ROTATE);
    }
    return p;
}

/* Their matrices */

static frusta_mat4 times(frusta_mat4 a, frusta_mat4 b) {
    frusta_mat4 product = {0};
    for (int i = 0; i < 64; i++) {
        product.AT(i % 4, i / 16) += a.AT(i % 4, i / 4 % 4) * b.AT(i / 4 % 4, i / 16);
    }
    return product;
}

static frusta_mat4 transposed(frusta_mat4 a) {
    frusta_mat4 result;
    for (int i = 0; i < 16; i++) {
        result.AT(i % 4, i / 4) = a.AT(i / 4, i % 4);
    }
    return result;
}

static frusta_mat4 translation(const double v[3], double sign) {
    return (frusta_mat4){
        {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, sign * v[0], sign * v[1], sign * v[2], 1}};
}

static double length_of(const double v[3]) {
    return hypot(hypot(v[0], v[1]), v[2]);
}

static frusta_mat4 of_quaternion(const double q[4]) {
    const double x = q[0], y = q[1], z = q[2], w = q[3], s = 2 / (x * x + y * y + z * z + w * w);
    return (frusta_mat4){{1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w), 0,
                          s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w), 0,
                          s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y), 0, 0,
                          0, 0, 1}};
}

static frusta_mat4 rotation(double radians, const double axis[3]) {
    const double s = radians == 0 ? 0 : sin(radians / 2) / length_of(axis);
    return of_quaternion((double[]){s * axis[0], s * axis[1], s * axis[2], cos(radians / 2)});
}

/* For an up of +y. */
static frusta_mat4 looking(const frusta_transform *t) {
    const double sign = t->convention.hand == FRUSTA_LEFT_HANDED ? -1 : 1;
    double z[3];
    for (int i = 0; i < 3; i++) {
        z[i] = sign * (t->eye[i] - t->target[i]);
    }
    const double length = length_of(z), level = hypot(z[0], z[2]);
    const double a = z[0] / level, c = z[2] / level, up = z[1] / length, along = level / length;
    return (frusta_mat4){
        {c, -a * up, a * along, 0, 0, along, up, 0, -a, -c * up, c * along, 0, 0, 0, 0, 1}};
}

static frusta_mat4 build_view(const frusta_transform *t, const matrix_slips *slips) {
    const bool pose = t->kind == FRUSTA_POSE;
    const double *eye = pose ? t->xyz : t->eye;
    const frusta_mat4 turn =
        times(rotation(-length_of(slips->turn) * RADIANS_PER_DEGREE, slips->turn),
              pose ? transposed(of_quaternion(t->orientation.values)) : looking(t));
    return slips->inverted      ? times(translation(eye, 1), transposed(turn))
           : slips->not_rotated ? times(translation(eye, -1), turn)
                                : times(turn, translation(eye, -1));
}

typedef struct picture {
    double scale[2], middle[2]; /* NDC = scale * tangent - middle */
} picture;

static picture picture_of(const frusta_transform *t, const matrix_slips *slips) {
    if (t->kind == FRUSTA_PERSPECTIVE) {
        const double unit = slips->degrees_as_radians ? 1 : RADIANS_PER_DEGREE;
        const double cotangent = 1 / tan((t->fovy + t->fovx) * unit / 2);
        const double y = t->fovx != 0 ? cotangent * t->aspect : cotangent;
        return (picture){{y / t->aspect, y}, {0, 0}};
    }
    if (t->kind == FRUSTA_PINHOLE) {
        const frusta_pinhole *K = &t->pinhole;
        const double half = slips->pixel_corner ? 0 : 0.5, w = t->size[0], h = t->size[1];
        return (picture){{2 * K->fx / w, 2 * K->fy / h},
                         {1 - 2 * (K->cx + half) / w, 2 * (K->cy + half) / h - 1}};
    }
    if (t->kind == FRUSTA_LENS) {
        const double x = 2 * t->lens.focal / t->lens.sensor[0];
        return (picture){{x, x * t->aspect},
                         {2 * t->lens.shift[0], 2 * t->lens.shift[1] * t->aspect}};
    }
    const double w = t->right - t->left, h = t->top - t->bottom;
    const double near = t->kind == FRUSTA_FRUSTUM ? t->z_near : 1;
    return (picture){{2 * near / w, 2 * near / h},
                     {(t->right + t->left) / w, (t->top + t->bottom) / h}};
}

static frusta_mat4 build_projection(const frusta_transform *t, const matrix_slips *slips) {
    const bool ortho = t->kind == FRUSTA_ORTHO;
    const picture p = picture_of(t, slips);
    const double least = t->convention.depth == FRUSTA_ZERO_TO_ONE ? 0 : -1;
    const double a = t->convention.reversed ? 1 : least, b = t->convention.reversed ? least : 1;
    const double n = t->z_near, f = t->z_far;
    const double ahead = t->convention.hand == FRUSTA_LEFT_HANDED ? 1 : -1;
    const int w_column = ortho ? 3 : 2;
    frusta_mat4 result = {0};
    result.AT(3, w_column) = ortho ? 1 : ahead;
    result.AT(2, 2) = ahead * (ortho ? b - a : b * f - a * n) / (f - n);
    result.AT(2, 3) = (ortho ? a * f - b * n : (a - b) * f * n) / (f - n);
    for (int i = 0; i < 2; i++) {
        const double sign = i == 1 && t->convention.flip_y ? -1 : 1;
        const double middle = (slips->off_centre_sign ? -1 : 1) * p.middle[i] - slips->shift[i];
        result.AT(i, i) = sign * p.scale[i] * (1 + slips->zoom) * (1 + (i ? 0 : slips->stretch));
        result.AT(i, w_column) = -sign * middle * result.AT(3, w_column);
    }
    return result;
}

frusta_mat4 build_product(const planted_product *product) {
    frusta_mat4 result = translation((double[]){0, 0, 0}, 1);
    for (size_t i = 0; i < product->count; i++) {
        const frusta_transform *t = &product->steps[i];
        const matrix_slips *slips = &product->slips[i];
        const double unit = slips->degrees_as_radians ? 1 : RADIANS_PER_DEGREE;
        const frusta_mat4 factor = t->kind == FRUSTA_ROTATE ? rotation(t->degrees * unit, t->axis)
                                   : frusta_kind_is_view(t->kind) ? build_view(t, slips)
                                                                  : build_projection(t, slips);
        result = product->backwards ? times(factor, result) : times(result, factor);
    }
    return product->transposed ? transposed(result) : result;
}
