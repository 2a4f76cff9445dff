/* Nominal matrices against exact rationals, long double geometry and known values. */
#include "support/transforms.h"

#include <float.h>
#include <gmp.h>
#include <pthread.h>

#define PI 3.14159265358979323846264338327950288L

static void apply(const frusta_mat4 *matrix, const long double v[4], long double out[4]) {
    for (int row = 0; row < 4; row++) {
        out[row] = 0;
        for (int k = 0; k < 4; k++) {
            out[row] += matrix->m[4 * k + row] * v[k];
        }
    }
}

static long double coordinate(const char *line, double x, double y, double z, int which) {
    const frusta_mat4 matrix = matrix_of(line);
    long double out[4];
    apply(&matrix, (long double[]){x, y, z, 1}, out);
    return which == 3 ? out[3] : out[which] / out[3];
}

/* Rationals */

/* Neither neighbour of `value` is nearer to the rational. */
static void assert_nearest(double value, const mpq_t exact) {
    mpq_t distances[3];
    const double candidates[3] = {value, nextafter(value, INFINITY), nextafter(value, -INFINITY)};
    for (int i = 0; i < 3; i++) {
        mpq_init(distances[i]);
        mpq_set_d(distances[i], candidates[i]);
        mpq_sub(distances[i], distances[i], exact);
        mpq_abs(distances[i], distances[i]);
    }
    const bool nearest =
        mpq_cmp(distances[0], distances[1]) <= 0 && mpq_cmp(distances[0], distances[2]) <= 0;
    mpq_clears(distances[0], distances[1], distances[2], NULL);
    if (!nearest) {
        fail_msg("%.17g is not the nearest to %.17g", value, mpq_get_d(exact));
    }
}

/* value = (a b + c) / (d - e) */
static void assert_quotient(double value, double a, double b, double c, double d, double e) {
    mpq_t q[5];
    for (int i = 0; i < 5; i++) {
        mpq_init(q[i]);
        mpq_set_d(q[i], (double[]){a, b, c, d, e}[i]);
    }
    mpq_mul(q[0], q[0], q[1]);
    mpq_add(q[0], q[0], q[2]);
    mpq_sub(q[3], q[3], q[4]);
    mpq_div(q[0], q[0], q[3]);
    assert_nearest(value, q[0]);
    mpq_clears(q[0], q[1], q[2], q[3], q[4], NULL);
}

static void frustum_and_ortho_are_the_specifications_rounded_once(void **state) {
    (void)state;
    rng source = {1};
    for (int i = 0; i < 2000; i++) {
        frusta_transform t = random_transform(&source, FRUSTA_ORTHO, i % 2 ? 3 : 100);
        t.convention = (frusta_convention){0};
        const double l = t.left, r = t.right, n = t.z_near, f = t.z_far;
        const frusta_mat4 ortho = bounds_of(&t).nominal;
        assert_quotient(ortho.m[0], 0, 0, 2, r, l);
        assert_quotient(ortho.m[10], 0, 0, -2, f, n);
        assert_quotient(ortho.m[13], -1, t.top, -t.bottom, t.top, t.bottom);
        assert_quotient(ortho.m[14], -1, f, -n, f, n);
        t.kind = FRUSTA_FRUSTUM;
        const frusta_mat4 frustum = bounds_of(&t).nominal;
        assert_quotient(frustum.m[5], 2, n, 0, t.top, t.bottom);
        assert_quotient(frustum.m[8], 1, r, l, r, l);
        assert_quotient(frustum.m[10], -1, f, -n, f, n);
        assert_quotient(frustum.m[14], -2 * f, n, 0, f, n);
    }
}

/* Gauss-Jordan elimination on [A | B] in rationals, leaving A^-1 B; false if A is singular. */
static bool solve_exactly(mpq_t rows[4][8]) {
    mpq_t factor, term;
    mpq_inits(factor, term, NULL);
    int k = 0;
    for (; k < 4; k++) {
        int pivot = k;
        while (pivot < 4 && mpq_sgn(rows[pivot][k]) == 0) {
            pivot++;
        }
        if (pivot == 4) {
            break;
        }
        mpq_inv(factor, rows[pivot][k]);
        for (int j = 0; j < 8; j++) {
            mpq_swap(rows[k][j], rows[pivot][j]);
            mpq_mul(rows[k][j], rows[k][j], factor);
        }
        for (int i = 0; i < 4; i++) {
            mpq_set(factor, rows[i][k]);
            for (int j = 0; j < 8 && i != k; j++) {
                mpq_mul(term, factor, rows[k][j]);
                mpq_sub(rows[i][j], rows[i][j], term);
            }
        }
    }
    mpq_clears(factor, term, NULL);
    return k == 4;
}

static void inverse_is_rounded_once(void **state) {
    (void)state;
    rng source = {2};
    for (int round = 0; round < 300; round++) {
        const frusta_mat4 a = random_transform(&source, FRUSTA_MATRIX, round % 2 ? 2 : 60).matrix;
        mpq_t rows[4][8];
        for (int i = 0; i < 32; i++) {
            mpq_init(rows[i % 4][i / 4]);
            mpq_set_d(rows[i % 4][i / 4], i < 16 ? a.m[i] : i % 5 == 1);
        }
        frusta_mat4 inverse;
        const bool regular = solve_exactly(rows);
        assert_int_equal(frusta_mat4_inverse(&a, &inverse),
                         regular ? FRUSTA_OK : FRUSTA_ERROR_SINGULAR);
        for (int i = 0; i < 32; i++) {
            if (regular && i >= 16) {
                assert_nearest(inverse.m[i - 16], rows[i % 4][i / 4]);
            }
            mpq_clear(rows[i % 4][i / 4]);
        }
    }
    frusta_mat4 counting = matrix_of("matrix 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16");
    assert_int_equal(frusta_mat4_inverse(&counting, &counting), FRUSTA_ERROR_SINGULAR);
}

static void product_is_rounded_once(void **state) {
    (void)state;
    rng source = {3};
    mpq_t sum, left, right;
    mpq_inits(sum, left, right, NULL);
    for (int round = 0; round < 200; round++) {
        const frusta_mat4 a = random_transform(&source, FRUSTA_MATRIX, 20).matrix;
        const frusta_mat4 b = random_transform(&source, FRUSTA_MATRIX, 20).matrix;
        const frusta_mat4 ab = frusta_mat4_product(&a, &b);
        for (int i = 0; i < 16; i++) {
            mpq_set_d(sum, 0);
            for (int k = 0; k < 4; k++) {
                mpq_set_d(left, a.m[4 * k + i % 4]);
                mpq_set_d(right, b.m[4 * (i / 4) + k]);
                mpq_mul(left, left, right);
                mpq_add(sum, sum, left);
            }
            assert_nearest(ab.m[i], sum);
        }
    }
    mpq_clears(sum, left, right, NULL);
}

/* Geometry */

static void assert_matrix(const char *line, const char *rows) {
    char *written = format_string("matrix row_major=%s", rows);
    const frusta_mat4 actual = matrix_of(line), expected = matrix_of(written);
    free(written);
    assert_memory_equal(actual.m, expected.m, sizeof actual.m); /* so no zero is negative */
}

static void special_angles_are_exact(void **state) {
    (void)state;
    assert_matrix("rotate degrees=90 axis=0,0,3", "0,-1,0,0,1,0,0,0,0,0,1,0,0,0,0,1");
    assert_matrix("rotate degrees=-450 axis=0.1,0,0", "1,0,0,0,0,0,1,0,0,-1,0,0,0,0,0,1");
    assert_matrix("rotate degrees=120 axis=0.3,0.3,0.3", "0,0,1,0,1,0,0,0,0,1,0,0,0,0,0,1");
    assert_matrix("rotate degrees=180 axis=1,1,0", "0,1,0,0,1,0,0,0,0,0,-1,0,0,0,0,1");
    assert_matrix("rotate degrees=3.6e20 axis=1,2,3", "1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1");
    assert_matrix("perspective fovy=90 aspect=2 near=1 far=3",
                  "0.5,0,0,0,0,1,0,0,0,0,-2,-3,0,0,-1,0");
    assert_exactly(matrix_of("rotate degrees=30 axis=0,0,1").m[1], 0.5);
    assert_exactly(matrix_of("rotate degrees=30 axis=0,0,1").m[0], sqrt(3) / 2);
    assert_exactly(matrix_of("rotate degrees=45 axis=0,0,1").m[1], sqrt(0.5));
    assert_exactly(matrix_of("look_at eye=0.4,1.1,3.7 target=0,0,0 up=0.1,1,0").m[12], 0);
}

static void cross(const long double a[3], const long double b[3], long double out[3]) {
    for (int i = 0; i < 3; i++) {
        out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
    }
}

/* The oracle turns each basis vector with a quaternion: v + 2 w (q x v) + 2 q x (q x v). */
static void rotation_agrees_with_a_quaternion(void **state) {
    (void)state;
    rng source = {4};
    for (int round = 0; round < 1000; round++) {
        const frusta_transform t = random_transform(&source, FRUSTA_ROTATE, 10);
        const frusta_mat4 matrix = bounds_of(&t).nominal;
        const long double half = t.degrees * PI / 360;
        const long double scale = sinl(half) / hypotl(hypotl(t.axis[0], t.axis[1]), t.axis[2]);
        const long double q[3] = {t.axis[0] * scale, t.axis[1] * scale, t.axis[2] * scale};
        for (int column = 0; column < 3; column++) {
            long double v[3] = {column == 0, column == 1, column == 2}, once[3], twice[3];
            cross(q, v, once);
            cross(q, once, twice);
            for (int row = 0; row < 3; row++) {
                const long double turned = v[row] + 2 * cosl(half) * once[row] + 2 * twice[row];
                assert_within(matrix.m[4 * column + row], turned,
                              fabsl(turned) * DBL_EPSILON / 2 + 64 * LDBL_EPSILON);
            }
        }
    }
}

static void camera_sees_its_target_ahead_and_up_above(void **state) {
    (void)state;
    rng source = {5};
    for (int round = 0; round < 1000; round++) {
        const frusta_transform t = random_transform(&source, FRUSTA_LOOK_AT, 3);
        const frusta_mat4 view = bounds_of(&t).nominal;
        long double eye[4], target[4], up[4], squared = 0, columns[3][3], normal[3];
        apply(&view, (long double[]){t.eye[0], t.eye[1], t.eye[2], 1}, eye);
        apply(&view, (long double[]){t.target[0], t.target[1], t.target[2], 1}, target);
        apply(&view, (long double[]){t.up[0], t.up[1], t.up[2], 0}, up);
        for (int i = 0; i < 9; i++) {
            squared += i < 3 ? powl((long double)t.target[i] - t.eye[i], 2) : 0;
            columns[i / 3][i % 3] = view.m[4 * (i / 3) + i % 3];
        }
        cross(columns[0], columns[1], normal);
        const double slack = 64 * DBL_EPSILON; /* four rounded entries, times up to 2^4 */
        for (int i = 0; i < 3; i++) {
            assert_within(eye[i], 0, slack);
            assert_within(target[i], i < 2 ? 0 : sqrtl(squared) * (t.convention.hand ? 1 : -1),
                          slack);
            assert_within(normal[i], columns[2][i], slack); /* never a mirror, in either hand */
        }
        assert_within(up[0], 0, slack);
        assert_true(up[1] > 0);
    }
}

static void assert_corner(const frusta_transform *t, const frusta_mat4 *matrix, int corner) {
    const bool right = corner & 1, top = corner & 2, far = corner & 4;
    const long double distance = far ? t->z_far : t->z_near;
    const long double spread = t->kind == FRUSTA_ORTHO ? 1 : distance / t->z_near;
    const long double forward = t->convention.hand ? 1 : -1;
    long double v[4] = {right ? t->right : t->left, top ? t->top : t->bottom, forward * t->z_near,
                        0};
    if (!isinf(distance)) { /* otherwise it is the direction of that corner */
        memcpy(v, (long double[]){v[0] * spread, v[1] * spread, forward * distance, 1}, sizeof v);
    }
    const double least = t->convention.depth == FRUSTA_ZERO_TO_ONE ? 0 : -1;
    const double expected[3] = {right ? 1 : -1, top != t->convention.flip_y ? 1 : -1,
                                far != t->convention.reversed ? 1 : least};
    long double clip[4];
    apply(matrix, v, clip);
    assert_true(clip[3] > 0);
    for (int row = 0; row < 3; row++) {
        long double size = 0;
        for (int k = 0; k < 4; k++) {
            size += fabsl(matrix->m[4 * k + row] * v[k]);
        }
        assert_within(clip[row] / clip[3], expected[row], size / clip[3] * DBL_EPSILON);
    }
}

static void corners_land_on_the_cube_in_every_convention(void **state) {
    (void)state;
    rng source = {6};
    for (int round = 0; round < 2000; round++) {
        const frusta_transform t =
            random_transform(&source, round % 2 ? FRUSTA_ORTHO : FRUSTA_FRUSTUM, 8);
        const frusta_mat4 matrix = bounds_of(&t).nominal;
        for (int corner = 0; corner < 8; corner++) {
            assert_corner(&t, &matrix, corner);
        }
    }
}

static void perspective_is_the_frustum_of_its_tangent(void **state) {
    (void)state;
    rng source = {7};
    for (int round = 0; round < 500; round++) {
        frusta_transform t = random_transform(&source, FRUSTA_PERSPECTIVE, 8);
        const frusta_mat4 perspective = bounds_of(&t).nominal;
        const long double half = t.z_near * tanl((t.fovx + t.fovy) * PI / 360);
        t.kind = FRUSTA_FRUSTUM;
        t.top = (double)(t.fovy != 0 ? half : half / t.aspect);
        t.right = (double)(t.fovy != 0 ? half * t.aspect : half);
        t.bottom = -t.top;
        t.left = -t.right;
        const frusta_mat4 frustum = bounds_of(&t).nominal;
        for (int i = 0; i < 16; i++) {
            assert_within(perspective.m[i], frustum.m[i], 2 * DBL_EPSILON * fabs(frustum.m[i]));
        }
    }
}

static void clip_w_is_minus_eye_z_and_x_spans_the_cube_at_any_aspect(void **state) {
    (void)state;
    assert_exactly(coordinate("perspective fovy=50 aspect=1.3 near=1 far=5", 0.3, 7, -2.7, 3), 2.7);
    assert_exactly(coordinate("perspective fovy=90 aspect=4 near=1 far=5", 12, 0, -3, 0), 1);
    assert_exactly(coordinate("perspective fovy=90 aspect=0.25 near=1 far=5", -0.75, 0, -3, 0), -1);
}

static void pick_stretches_its_region_over_the_cube(void **state) {
    (void)state;
    /* The region runs from 110 to 135 in x and from 70 to 120 in y. */
    const char *pick = "pick center=122.5,95 size=25,50 viewport=10,20,400,200";
    assert_exactly(coordinate(pick, -0.5, -0.5, 0, 0), -1);
    assert_exactly(coordinate(pick, -0.375, 0, 0, 0), 1);
    assert_exactly(coordinate(pick, -0.5, -0.5, 0, 1), -1);
    assert_exactly(coordinate(pick, -0.375, 0, 0, 1), 1);
}

static void values_that_real_libraries_got_wrong(void **state) {
    (void)state;
    const char *off_centre = "frustum left=0 right=2 bottom=0 top=2 near=1 far=3 hand=lh";
    assert_exactly(coordinate(off_centre, 2, 2, 1, 0), 1);
    assert_exactly(coordinate(off_centre, 2, 2, 1, 1), 1);
    assert_exactly(
        matrix_of("perspective fovy=1rad aspect=1.5 near=0.1 far=inf depth=zero_to_one").m[14],
        -0.1);
    for (int i = 0; i < 3; i++) {
        assert_exactly(coordinate("look_at eye=5,0,0 target=0,0,0 up=0,1,0", 0, 0, 0, i),
                       i == 2 ? -5 : 0);
    }
    assert_exactly(matrix_of("frustum left=-1 right=2 bottom=-3 top=4 near=1 far=3").m[14], -3);
    assert_exactly(matrix_of("perspective fovy=90 aspect=2 near=1 far=3").m[0], 0.5);
    assert_exactly(matrix_of("perspective fovy=90 aspect=2 near=1 far=3").m[5], 1);
    assert_exactly(matrix_of("perspective fovx=90 aspect=2 near=1 far=3").m[5], 2);
    assert_exactly(coordinate("look_at eye=0,0,-5 target=0,0,0 up=0,1,0 hand=lh", 1, 0, 0, 0), 1);
}

static void near_beyond_far_reverses_depth(void **state) {
    (void)state;
    const frusta_mat4 swapped = matrix_of("perspective fovy=50 aspect=2 near=70 far=0.3");
    const frusta_mat4 reversed =
        matrix_of("perspective fovy=50 aspect=2 near=0.3 far=70 reversed=true");
    assert_memory_equal(swapped.m, reversed.m, sizeof swapped.m);
}

static void undefined_transforms_are_refused(void **state) {
    (void)state;
    const frusta_transform undefined[] = {
        {.kind = FRUSTA_LOOK_AT, .eye = {1, 5, 2}, .target = {1, 0, 2}, .up = {0, 1, 0}},
        {.kind = FRUSTA_TRANSLATE, .xyz = {0, NAN, 0}},
        {.kind = FRUSTA_PERSPECTIVE, .fovy = 50, .aspect = 1, .z_near = 1, .z_far = NAN},
        {.kind = FRUSTA_PERSPECTIVE, .fovy = 50, .aspect = 1, .z_near = 1, .z_far = -INFINITY},
        {.kind = (frusta_transform_kind)99},
    };
    for (size_t i = 0; i < COUNT_OF(undefined); i++) {
        frusta_bounded_mat4 bounds;
        assert_non_null(frusta_transform_problem(&undefined[i]));
        assert_int_equal(frusta_transform_bounds(&undefined[i], NULL, &bounds),
                         FRUSTA_ERROR_INVALID);
    }
}

static void orders_are_transposes(void **state) {
    (void)state;
    const frusta_mat4 matrix = matrix_of("translate 5,6,7");
    double rows[16];
    frusta_mat4_write(&matrix, FRUSTA_ROW_MAJOR, rows);
    assert_exactly(rows[7], 6);
    assert_exactly(frusta_mat4_transpose(&matrix).m[7], 6);
    assert_exactly(frusta_mat4_read(rows, FRUSTA_ROW_MAJOR).m[13], 6);
    assert_exactly(frusta_mat4_read(rows, FRUSTA_COLUMN_MAJOR).m[13], 0);
}

static void *sum_rotations(void *sum) {
    for (int i = 0; i < 200; i++) {
        const frusta_transform t = {.kind = FRUSTA_ROTATE, .degrees = 1.7 * i, .axis = {1, 2, 3}};
        frusta_mat4 matrix = {0};
        frusta_transform_matrix(&t, &matrix);
        *(double *)sum += matrix.m[1];
    }
    return NULL;
}

/* Under LeakSanitizer this also shows that a thread leaves nothing in MPFR's caches. */
static void threads_get_the_same_results(void **state) {
    (void)state;
    double sums[3] = {0};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, sum_rotations, &sums[i]), 0);
    }
    sum_rotations(&sums[2]);
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        assert_exactly(sums[i], sums[2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frustum_and_ortho_are_the_specifications_rounded_once),
        cmocka_unit_test(inverse_is_rounded_once),
        cmocka_unit_test(product_is_rounded_once),
        cmocka_unit_test(special_angles_are_exact),
        cmocka_unit_test(rotation_agrees_with_a_quaternion),
        cmocka_unit_test(camera_sees_its_target_ahead_and_up_above),
        cmocka_unit_test(corners_land_on_the_cube_in_every_convention),
        cmocka_unit_test(perspective_is_the_frustum_of_its_tangent),
        cmocka_unit_test(clip_w_is_minus_eye_z_and_x_spans_the_cube_at_any_aspect),
        cmocka_unit_test(pick_stretches_its_region_over_the_cube),
        cmocka_unit_test(values_that_real_libraries_got_wrong),
        cmocka_unit_test(near_beyond_far_reverses_depth),
        cmocka_unit_test(undefined_transforms_are_refused),
        cmocka_unit_test(orders_are_transposes),
        cmocka_unit_test(threads_get_the_same_results),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
