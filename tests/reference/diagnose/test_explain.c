#include "support/transforms.h"

#include "tools/library/matrix_view.h"

#define CAMERA "look_at eye=1,2,3 target=1.48,1.4,2.36 up=0,1,0"

/* As printf would show it with so many decimals. */
static frusta_bounded_mat4 printed(frusta_mat4 matrix, int decimals) {
    frusta_bounded_mat4 seen;
    const double scale = pow(10, decimals);
    for (int i = 0; i < 16; i++) {
        seen.nominal.m[i] = round((float)matrix.m[i] * scale) / scale;
        seen.radius[i] = 0.5 / scale;
    }
    return seen;
}

static void assert_reads_as(const frusta_reading *reading, const char *line) {
    text words = {0};
    add_transforms(&words, &(frusta_transforms){reading->steps, reading->count});
    assert_string_equal(words.data, line);
    free(words.data);
}

static void round_parameters_come_back(void **state) {
    (void)state;
    // NOLINTBEGIN(bugprone-suspicious-missing-comma): long lines are joined on purpose
    static const char *const lines[] = {
        "identity",
        "translate xyz=1,-2.5,0.3",
        "scale xyz=2,-3,0.7",
        "rotate degrees=37 axis=0.5,1,-0.25",
        "rotate degrees=180 axis=1,-1,0",
        "perspective fovy=50 aspect=1.6 near=0.1 far=100",
        "perspective fovy=72 aspect=0.75 near=0.3 far=250 hand=lh depth=zero_to_one",
        "perspective fovy=45 aspect=2 near=0.25 far=inf depth=zero_to_one reversed=true "
        "flip_y=true",
        "perspective fovy=45 aspect=2 near=0.7 far=30 reversed=true",
        "frustum left=-0.3 right=0.7 bottom=-0.2 top=0.45 near=0.5 far=80 hand=lh flip_y=true",
        "ortho left=0 right=640 bottom=480 top=0 near=-1 far=7",
        CAMERA,
        "translate xyz=4,5,6 rotate degrees=25 axis=1,0.5,0 scale xyz=-2,3,0.5",
        "perspective fovy=50 aspect=1.6 near=0.1 far=100 " CAMERA,
        "perspective fovy=50 aspect=1.6 near=1 far=7 hand=lh " CAMERA " hand=lh",
    };
    // NOLINTEND(bugprone-suspicious-missing-comma)
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const frusta_bounded_mat4 seen = printed(matrix_of(lines[i]), 6);
        frusta_reading reading;
        assert_int_equal(frusta_explain_matrix(&seen, NULL, &reading, 1), 1);
        assert_reads_as(&reading, lines[i]);
        assert_false(reading.transposed);
    }
}

static void ranges_hold_the_true_parameters(void **state) {
    (void)state;
    rng source = {41};
    for (int round = 0; round < 150; round++) {
        frusta_transform t = random_transform(&source, FRUSTA_PERSPECTIVE, 3);
        t.fovy += t.fovx;
        t.fovx = 0;
        t.z_far = t.z_near * random_magnitude(&source, 1, 20);
        const frusta_bounded_mat4 seen = printed(bounds_of(&t).nominal, 4 + round % 4);
        frusta_reading readings[FRUSTA_MAX_READINGS];
        const size_t count = frusta_explain_matrix(&seen, NULL, readings, COUNT_OF(readings));
        int held = 0;
        for (const frusta_reading *r = readings; r < readings + count; r++) {
            const frusta_transform *lo = r->least, *hi = r->greatest;
            const frusta_convention c = r->steps[0].convention;
            held += c.hand == t.convention.hand && c.depth == t.convention.depth &&
                    c.reversed == t.convention.reversed && c.flip_y == t.convention.flip_y &&
                    lo->fovy <= t.fovy && t.fovy <= hi->fovy && lo->aspect <= t.aspect &&
                    t.aspect <= hi->aspect && lo->z_near <= t.z_near && t.z_near <= hi->z_near &&
                    lo->z_far <= t.z_far && t.z_far <= hi->z_far;
        }
        assert_int_equal(held, 1);
    }
}

static void five_decimals_lose_a_distant_far_plane(void **state) {
    (void)state;
    const frusta_bounded_mat4 seen =
        printed(matrix_of("perspective fovy=50 aspect=2 near=0.1 far=1e5"), 5);
    frusta_reading reading;
    assert_int_equal(frusta_explain_matrix(&seen, NULL, &reading, 1), 1);
    assert_true(isinf(reading.greatest[0].z_far));
    assert_within(reading.least[0].z_far, 4e4, 1e3);
}

static void a_transpose_is_recognised_and_a_shear_is_not(void **state) {
    (void)state;
    const frusta_mat4 lens = matrix_of("perspective fovy=50 aspect=2 near=0.1 far=100");
    frusta_bounded_mat4 seen = printed(frusta_mat4_transpose(&lens), 6);
    frusta_reading reading;
    assert_int_equal(frusta_explain_matrix(&seen, NULL, &reading, 1), 1);
    assert_true(reading.transposed);
    assert_reads_as(&reading, "perspective fovy=50 aspect=2 near=0.1 far=100");
    seen = printed(matrix_of("matrix row_major=1,0.5,0,2,0,1,0.3,0,0,0,1,0,0,0,0,1"), 6);
    assert_int_equal(frusta_explain_matrix(&seen, NULL, &reading, 1), 0);
    seen.nominal.m[0] = NAN;
    assert_int_equal(frusta_explain_matrix(&seen, NULL, &reading, 1), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_parameters_come_back),
        cmocka_unit_test(ranges_hold_the_true_parameters),
        cmocka_unit_test(five_decimals_lose_a_distant_far_plane),
        cmocka_unit_test(a_transpose_is_recognised_and_a_shear_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
