/* The causes of wrong cameras, each on random cameras. ROUNDS in the environment sets how many. */
#include "support/random_words.h"

#include <frusta/diagnose_matrix.h>
#include <frusta/system.h>

#include <stdio.h>

#define EULER "euler intrinsic=zyx angles=$A,$B,$D"
#define JITTERED PERSPECTIVE " jitter=$a,$b"

static int rounds(void) {
    const char *given = getenv("ROUNDS");
    return given ? (int)strtol(given, NULL, 10) : 2;
}

static frusta_matrix_diagnosis diagnose(const char *expected, const lettered *numbers,
                                        frusta_bounded_mat4 seen, frusta_matrix_shape shape) {
    const product steps = product_with_numbers(expected, numbers);
    frusta_matrix_diagnosis diagnosis;
    assert_int_equal(frusta_diagnose_shaped_matrix(STEPS_OF(steps), &seen, shape, NULL, &diagnosis),
                     FRUSTA_OK);
    return diagnosis;
}

/* `causes` are joined by spaces. */
static void assert_causes(const char *expected, frusta_matrix_diagnosis diagnosis,
                          const char *causes) {
    text found = {0};
    text_add(&found, "%s", diagnosis.cause ? diagnosis.cause : "");
    for (int i = 0; i < FRUSTA_MAX_FURTHER_CAUSES && diagnosis.further_causes[i]; i++) {
        text_add(&found, " %s", diagnosis.further_causes[i]);
    }
    if (!diagnosis.wrong || strcmp(found.data, causes) != 0) {
        fail_msg("%s: expected \"%s\", not \"%s\": %s", expected, causes, found.data,
                 diagnosis.text);
    }
    free(found.data);
}

/* Each is what was meant, what was built, and the causes. */
static void assert_cases(const char *const (*cases)[3], size_t count) {
    rng source = {14};
    for (int round = 0; round < rounds(); round++) {
        const lettered numbers = random_camera(&source);
        for (size_t i = 0; i < count; i++) {
            const frusta_mat4 built = matrix_with_numbers(cases[i][1], &numbers);
            assert_causes(cases[i][1],
                          diagnose(cases[i][0], &numbers, as_seen(built, round % 2), FRUSTA_4X4),
                          cases[i][2]);
        }
    }
    print_message("%zu mistakes on each of %d cameras\n", count, rounds());
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): words are joined on purpose
static const char *const PROJECTION_CASES[][3] = {
    {PINHOLE, PINHOLE " pixel_center=0.5", "pixel_centre"},
    {PINHOLE " pixel_center=0.5", PINHOLE, "pixel_centre"},
    {PINHOLE, PINHOLE_WITH("fx=$F fy=$G cx=$w/2 cy=$h/2"), "image_centre"},
    {PINHOLE, PINHOLE_WITH("fx=$F fy=$G cx=$w/2 cy=$h/2 pixel_center=0.5"), "image_centre"},
    {PINHOLE, PINHOLE_WITH("fx=$F fy=$G cx=$e cy=$C"), "off_centre_sign"},
    {PINHOLE, PINHOLE_WITH("fx=$F fy=$G cx=$c cy=$E"), "off_centre_sign"},
    {PINHOLE, PINHOLE_WITH("fx=$F fy=$G cx=$e cy=$E") " depth=zero_to_one",
     "depth_convention off_centre_sign"},
    {PINHOLE, "scale 1,-1,1 " PINHOLE " pixel_center=0.5 scale 1,-1,1",
     "off_centre_sign pixel_centre"},
    {PINHOLE, PINHOLE " pixel_center=0.5 axes=RDF flip_y=true depth=zero_to_one",
     "handedness depth_convention off_centre_sign pixel_centre"},
    {PINHOLE, PINHOLE_WITH("fx=$G fy=$F cx=$c cy=$C"), "swapped_arguments"},
    {PINHOLE, PINHOLE_WITH("fx=$F/1.3 fy=$G/1.3 cx=$c cy=$C"), "other_angle"},
    {PINHOLE, PINHOLE_WITH("fx=$F fy=$F cx=$c cy=$C"), "other_focal_length"},
    {PINHOLE, PINHOLE_WITH("fx=$F fy=$G cx=$c/1.1 cy=$C/0.9") " reversed=true",
     "reversed_depth other_principal_point"},
    {PINHOLE " skew=$x", PINHOLE, "other_skew"},
    {PINHOLE, PINHOLE " axes=RDF", "camera_axes"},
    {PINHOLE " " POSE, PINHOLE_WITH("fx=$F/2 fy=$G/2 cx=$c/2 cy=$C/2") " " POSE,
     "other_angle other_principal_point"},

    {LENS, LENS_WITH("focal=$m/0.8 shift=$s,$S"), "other_angle"},
    {LENS, LENS_WITH("focal=$m shift=$s,~S"), "off_centre_sign"},
    {LENS, LENS_WITH("focal=$m"), "lens_shift_ignored"},
    {LENS, LENS_WITH("focal=$m shift=$S,$s"), "other_lens_shift"},
    {LENS, LENS " fit=vertical", "sensor_fit"},
    {LENS, LENS " shift_unit=sensor", "shift_unit"},

    {TANGENTS, "tangents left=$l right=$r down=~u up=~d" NEAR_FAR, "extents_exchanged"},
    {ANGLES, "angles left=~rrad right=~lrad down=$drad up=$urad" NEAR_FAR, "extents_exchanged"},
    {ANGLES, TANGENTS, "angles_as_tangents"},
    {TANGENTS, ANGLES, "tangents_as_angles"},
    {TANGENTS, "frustum left=$l right=$r bottom=$d top=$u" NEAR_FAR, "tangents_as_sides"},
    {ANGLES, "angles left=$l right=$r down=$d up=$u" NEAR_FAR, "radians_as_degrees"},
    {ANGLES, "angles left=$lrad right=$rrad down=$drad up=$v" NEAR_FAR, "other_side"},

    {JITTERED, PERSPECTIVE, "jitter_ignored"},
    {JITTERED, PERSPECTIVE " jitter=~a,~b", "jitter_sign"},
    {JITTERED, PERSPECTIVE " jitter=$a,~b", "jitter_sign"},
    {JITTERED, PERSPECTIVE " jitter=$a/2,$b/2", "jitter_scale"},
    {JITTERED, PERSPECTIVE " jitter=~a/2,~b/2", "jitter_scale"},
    {JITTERED, PERSPECTIVE " jitter_ndc=$a,$b", "jitter_scale"},
    {JITTERED, PERSPECTIVE " jitter=$b,$a", "other_jitter"},
    {JITTERED, PERSPECTIVE " jitter=$v,$a", "shift"},
    {PINHOLE " jitter=$a,$b", PINHOLE " jitter=~a,~b", "jitter_sign"},
    {PERSPECTIVE " near_plane=$s,$S,-1,-3", PERSPECTIVE, "near_plane_ignored"},
};

static const char *const PLACEMENT_CASES[][3] = {
    {"quaternion" XYZW, "quaternion wxyz=$i,$j,$k,$q", "quaternion_order"},
    {"quaternion wxyz=$i,$j,$k,$q", "quaternion" XYZW, "quaternion_order"},
    {"quaternion" XYZW, "quaternion xyzw=~i,~j,~k,$q", "transposed"},
    {EULER, "euler intrinsic=xyz angles=$D,$B,$A", "euler_order"},
    {EULER, "euler intrinsic=yzx angles=$B,$A,$D", "euler_order"},
    {EULER, "euler intrinsic=xyz angles=$A,$B,$D", "euler_order"},
    {EULER, "euler intrinsic=zyx angles=$A,~B,$D", "rotation_sign"},
    {EULER, "euler intrinsic=zyx angles=$Arad,$Brad,$Drad", "degrees_as_radians"},
    {EULER, "euler intrinsic=zyx angles=$A,$B/1.3,$D", "other_angle"},
    {EULER, "quaternion" XYZW, ""},

    {POSE, "translate $x,$y,$z quaternion" XYZW, "inverted"},
    {POSE " given_axes=RDF", "translate $x,$y,$z quaternion" XYZW, "inverted"},
    {EXTRINSICS, POSE " given_axes=RDF", "inverted"},
    {POSE, "pose position=$x,$y,$z xyzw=~i,~j,~k,$q", "rotation_sign"},
    {POSE, "translate ~x,~y,~z quaternion xyzw=~i,~j,~k,$q", "translation_not_rotated"},
    {EXTRINSICS " axes=RDF", "quaternion" XYZW " translate ~x,~y,~z", "translation_not_rotated"},
    {POSE, "pose position=$x,$y,$z wxyz=$i,$j,$k,$q", "quaternion_order"},
    {POSE, "pose position=$X,$y,$Z" XYZW, "camera_moved"},
    {POSE, "scale 1,1,-1 " POSE, "handedness"},
    {POSE, "scale 1,-1,-1 " POSE, "camera_axes"},
    {EXTRINSICS, "translate $x,$y,$z quaternion" XYZW, "camera_axes"},
    {LOOK_AT, LOOK_AT " axes=FLU", "camera_axes"},
    {LOOK_AT " axes=RDF", LOOK_AT, "camera_axes"},
    {LOOK_AT, LOOK_AT " rotate degrees=-90 axis=1,0,0", "world_axes"},
    {PERSPECTIVE " " LOOK_AT, PERSPECTIVE " " LOOK_AT " convention=direct3d", "other_convention"},
};

static const char *const CAMERAS[] = {
    PINHOLE, PINHOLE " axes=RDF", LENS, TANGENTS, ANGLES, JITTERED,
};
static const char *const OTHERS[] = {
    EULER, "quaternion" XYZW, POSE, EXTRINSICS, LOOK_AT, PINHOLE " " POSE,
};
// NOLINTEND(bugprone-suspicious-missing-comma)

static void mistaken_projections_are_named(void **state) {
    (void)state;
    assert_cases(PROJECTION_CASES, COUNT_OF(PROJECTION_CASES));
}

static void mistaken_placements_are_named(void **state) {
    (void)state;
    assert_cases(PLACEMENT_CASES, COUNT_OF(PLACEMENT_CASES));
}

static void the_old_mistakes_are_named_in_every_projection(void **state) {
    (void)state;
    static const struct {
        const char *keys, *causes;
        char changed; /* a number that is doubled */
    } mistakes[] = {{" depth=zero_to_one", "depth_convention", 0},
                    {" reversed=true", "reversed_depth", 0},
                    {" scale 1,1,-1", "handedness", 0},
                    {"", "other_near", 'n'},
                    {"", "other_far", 'f'}};
    rng source = {15};
    for (int round = 0; round < rounds(); round++) {
        const lettered numbers = random_camera(&source);
        for (const char *const *line = CAMERAS; line < CAMERAS + COUNT_OF(CAMERAS); line++) {
            for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
                lettered others = numbers;
                others.of[(int)mistakes[i].changed] *= 2;
                char *built = format_string("%s%s", *line, mistakes[i].keys);
                const frusta_mat4 matrix = matrix_with_numbers(built, &others);
                assert_causes(built, diagnose(*line, &numbers, as_seen(matrix, false), FRUSTA_4X4),
                              mistakes[i].causes);
                free(built);
            }
            const frusta_mat4 right = matrix_with_numbers(*line, &numbers);
            const frusta_bounded_mat4 seen = as_seen(frusta_mat4_transpose(&right), true);
            assert_causes(*line, diagnose(*line, &numbers, seen, FRUSTA_4X4), "transposed");
            lettered nearer = numbers;
            nearer.of['n'] /= 2;
            assert_causes(*line, diagnose(*line, &nearer, seen, FRUSTA_4X4),
                          "other_near transposed");
        }
    }
}

static void jitter_in_the_last_column_is_named(void **state) {
    (void)state;
    rng source = {16};
    for (int round = 0; round < rounds(); round++) {
        const lettered numbers = random_camera(&source);
        frusta_mat4 matrix = matrix_with_numbers(PERSPECTIVE, &numbers);
        matrix.m[12] = 2 * numbers.of['a'] / numbers.of['w'];
        matrix.m[13] = (round % 2 ? -2 : 2) * numbers.of['b'] / numbers.of['h'];
        assert_causes(JITTERED, diagnose(JITTERED, &numbers, as_seen(matrix, false), FRUSTA_4X4),
                      "jitter_column");
    }
}

static void a_K_is_judged_in_pixels(void **state) {
    (void)state;
    rng source = {17};
    for (int round = 0; round < rounds(); round++) {
        const lettered numbers = random_camera(&source);
        const frusta_mat4 identity = frusta_mat4_identity(), K = K_times(&numbers, &identity);
        const frusta_bounded_mat4 seen = as_seen(K, round % 2);
        assert_int_equal(diagnose(PINHOLE, &numbers, seen, FRUSTA_3X3).wrong, 0);
        assert_int_equal(diagnose(PINHOLE " convention=vulkan", &numbers, seen, FRUSTA_3X3).wrong,
                         0);
        assert_int_equal(diagnose(PINHOLE " hand=lh", &numbers, seen, FRUSTA_3X4).wrong, 0);
        assert_causes(
            "K", diagnose(PINHOLE, &numbers, as_seen(frusta_mat4_transpose(&K), true), FRUSTA_3X3),
            "transposed");
        frusta_mat4 moved = K;
        moved.m[9] += 0.01;
        const frusta_matrix_diagnosis found =
            diagnose(PINHOLE, &numbers, as_seen(moved, true), FRUSTA_3X3);
        assert_int_equal(found.wrong, 1U << 9);
        moved.m[8] = K.m[8] + 0.5;
        moved.m[9] = K.m[9] + 0.5;
        assert_causes("K", diagnose(PINHOLE, &numbers, as_seen(moved, true), FRUSTA_3X3),
                      "pixel_centre");
    }
}

static void K_times_extrinsics_is_judged(void **state) {
    (void)state;
    rng source = {18};
    for (int round = 0; round < rounds(); round++) {
        const lettered numbers = random_camera(&source);
        const char *camera = PINHOLE " " EXTRINSICS;
        const frusta_mat4 Rt = matrix_with_numbers("translate $x,$y,$z quaternion" XYZW, &numbers);
        frusta_mat4 P = K_times(&numbers, &Rt);
        assert_int_equal(diagnose(camera, &numbers, as_seen(P, round % 2), FRUSTA_3X4).wrong, 0);
        assert_int_equal(
            diagnose(EXTRINSICS " axes=RDF", &numbers, as_seen(Rt, true), FRUSTA_3X3).wrong, 0);
        for (int i = 0; i < 16; i++) {
            P.m[i] *= -0.37;
        }
        const frusta_matrix_diagnosis scaled =
            diagnose(camera, &numbers, as_seen(P, false), FRUSTA_3X4);
        assert_causes(camera, scaled, "common_factor");
        assert_within(scaled.value, -0.37, 1e-5);
        const frusta_mat4 pose = matrix_with_numbers(POSE, &numbers);
        assert_causes(
            camera, diagnose(camera, &numbers, as_seen(K_times(&numbers, &pose), true), FRUSTA_3X4),
            "inverted");
    }
}

static void the_conventions_that_would_pass_are_given(void **state) {
    (void)state;
    const lettered numbers = random_camera(&(rng){19});
    const frusta_mat4 matrix = matrix_with_numbers("scale -1,1,1 " LOOK_AT, &numbers);
    const uint64_t systems = diagnose(LOOK_AT, &numbers, as_seen(matrix, true), FRUSTA_4X4).systems;
    for (size_t i = 0; frusta_system_at(i); i++) {
        assert_int_equal(systems >> i & 1U, starts_with(frusta_system_at(i)->name, "unity"));
    }
}

static void assert_no_cause(const char *line, const lettered *numbers, const frusta_mat4 *matrix) {
    const frusta_matrix_diagnosis found =
        diagnose(line, numbers, as_seen(*matrix, true), FRUSTA_4X4);
    assert_causes(line, found, "");
    assert_int_equal(found.systems, 0);
}

/* Random entries, the right entries disturbed, and the right kind with other parameters throughout.
 * The last is a matrix that only a fit with too much freedom would explain. */
static void random_matrices_get_no_cause(void **state) {
    (void)state;
    rng source = {20};
    const size_t kinds = COUNT_OF(CAMERAS) + COUNT_OF(OTHERS);
    for (size_t round = 0; round < kinds * (size_t)rounds() / 2; round++) {
        const size_t kind = round % kinds;
        const char *line =
            kind < COUNT_OF(CAMERAS) ? CAMERAS[kind] : OTHERS[kind - COUNT_OF(CAMERAS)];
        const lettered numbers = random_camera(&source);
        lettered others = random_camera(&source);
        /* Or else it may be the same camera, moved and turned a little. */
        others.of['i'] = 2;
        others.of['z'] = copysign(others.of['z'], -numbers.of['z']);
        frusta_mat4 random, disturbed = matrix_with_numbers(line, &numbers);
        for (int i = 0; i < 16; i++) {
            random.m[i] = random_between(&source, -2, 2);
            disturbed.m[i] *= 1 + either_sign(&source, 0.002, 0.02);
        }
        const frusta_mat4 unrelated = matrix_with_numbers(line, &others);
        assert_no_cause(line, &numbers, &random);
        assert_no_cause(line, &numbers, &disturbed);
        assert_no_cause(line, &numbers, &unrelated);
    }
    print_message("%zu matrices\n", 3 * (kinds * (size_t)rounds() / 2));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistaken_projections_are_named),
        cmocka_unit_test(mistaken_placements_are_named),
        cmocka_unit_test(the_old_mistakes_are_named_in_every_projection),
        cmocka_unit_test(jitter_in_the_last_column_is_named),
        cmocka_unit_test(a_K_is_judged_in_pixels),
        cmocka_unit_test(K_times_extrinsics_is_judged),
        cmocka_unit_test(the_conventions_that_would_pass_are_given),
        cmocka_unit_test(random_matrices_get_no_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
