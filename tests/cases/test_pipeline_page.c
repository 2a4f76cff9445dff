/* docs/pipeline.md derives the pipeline. This computes its worked numbers again, and holds its
 * formulas to the library's matrices. */
#include "support/unit.h"

#include "support/program.h"
#include "support/runs.h"

#include <frusta/frusta.h>

#include <math.h>
#include <stdio.h>

static const frusta_transform camera = {
    .kind = FRUSTA_PERSPECTIVE, .fovy = 47, .aspect = 1366.0 / 768, .z_near = 0.35, .z_far = 85};

/* Off centre, so that no entry of a formula is hidden by a zero. */
static const frusta_transform off_centre = {.kind = FRUSTA_FRUSTUM,
                                            .left = -0.21,
                                            .right = 0.33,
                                            .bottom = -0.11,
                                            .top = 0.18,
                                            .z_near = 0.35,
                                            .z_far = 85};

__attribute__((format(printf, 1, 2))) static void assert_page_says(const char *format, ...) {
    static const char *page;
    if (!page) {
        page = file_text(SOURCE_DIR "/docs/pipeline.md");
    }
    char wanted[512];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(wanted, sizeof wanted, format, arguments);
    va_end(arguments);
    assert_in_range(length, 1, sizeof wanted - 1);
    assert_contains(page, wanted);
}

static frusta_mat4 matrix_of(frusta_transform transform) {
    frusta_mat4 matrix;
    assert_int_equal(frusta_transform_matrix(&transform, &matrix), FRUSTA_OK);
    return matrix;
}

static void assert_rows(frusta_transform transform, const double rows[16]) {
    const frusta_mat4 library = matrix_of(transform);
    const frusta_mat4 formula = frusta_mat4_read(rows, FRUSTA_ROW_MAJOR);
    for (int i = 0; i < 16; i++) {
        if (!(fabs(formula.m[i] - library.m[i]) < 1e-14)) {
            fail_msg("m[%d] is %.17g by the page, not %.17g", i, formula.m[i], library.m[i]);
        }
    }
}

static frusta_vertex trace(frusta_transforms view, frusta_transforms model, const float *position) {
    const frusta_draw draw = {
        .model = model, .positions = position, .vertex_count = 1, .primitive = FRUSTA_POINTS};
    const frusta_scene scene = {.width = 1366,
                                .height = 768,
                                .projection = {&camera, 1},
                                .view = view,
                                .draws = &draw,
                                .draw_count = 1};
    frusta_vertex vertex;
    assert_int_equal(frusta_trace_vertices(&scene, 0, NULL, 0, 1, &vertex), FRUSTA_OK);
    return vertex;
}

static void assert_stage(const char *name, const double *v, int count) {
    if (count == 4) {
        assert_page_says("%-6s %11.6f %11.6f %11.6f %11.6f\n", name, v[0], v[1], v[2], v[3]);
    } else {
        assert_page_says("%-6s %11.6f %11.6f %11.6f\n", name, v[0], v[1], v[2]);
    }
}

static void one_vertex_goes_from_object_space_to_a_code(void **state) {
    (void)state;
    const frusta_transform model[] = {{.kind = FRUSTA_TRANSLATE, .xyz = {1.9, 0.3, -2.6}},
                                      {.kind = FRUSTA_ROTATE, .degrees = 34, .axis = {0, 1, 0}}};
    const frusta_transform view = {.kind = FRUSTA_LOOK_AT,
                                   .eye = {3.1, 2.2, 4.7},
                                   .target = {0.8, 0.9, -1.3},
                                   .up = {0, 1, 0}};
    const double *move = model[0].xyz, *eye = view.eye, *target = view.target;
    assert_page_says("by %g degrees about the y axis, then move by (%g, %g, %g)", model[1].degrees,
                     move[0], move[1], move[2]);
    assert_page_says("at (%g, %g, %g) and looks at (%g, %g, %g)", eye[0], eye[1], eye[2], target[0],
                     target[1], target[2]);
    assert_page_says("fovy = %g degrees, aspect = 1366 / 768, n = %g, f = %g", camera.fovy,
                     camera.z_near, camera.z_far);

    const frusta_vertex v = trace((frusta_transforms){&view, 1}, (frusta_transforms){model, 2},
                                  (const float[]){0.62f, 1.37f, -0.45f});
    assert_int_equal(v.outside, 0);
    assert_stage("object", v.object, 4);
    assert_stage("world", v.world, 4);
    assert_stage("eye", v.eye, 4);
    assert_stage("clip", v.clip, 4);
    assert_stage("NDC", v.ndc, 3);
    assert_stage("window", v.window, 3);
    assert_page_says("distance %.6f", -v.eye[2]);
    assert_page_says("pixel (%.0f, %.0f)", floor(v.window[0]), floor(v.window[1]));

    const double depth = v.window[2], radius = v.window_radius[2];
    assert_page_says("%.9f * 16777215 = %.1f", depth, depth * 16777215);
    assert_page_says("nearest code is %u", frusta_depth_encode(FRUSTA_D24, depth));
    assert_page_says("by up to %.1e, which is about %.0f codes", radius, radius * 16777215);
}

static void the_camera_has_the_printed_matrix(void **state) {
    (void)state;
    const frusta_mat4 p = matrix_of(camera);
    for (int row = 0; row < 4; row++) {
        /* Adding zero turns -0 into 0. */
        assert_page_says("| %9.6f  %9.6f  %9.6f  %9.6f |", p.m[row] + 0.0, p.m[4 + row] + 0.0,
                         p.m[8 + row] + 0.0, p.m[12 + row] + 0.0);
    }
    assert_page_says("fovx is %.1f degrees, and not %.1f",
                     frusta_fovx_from_fovy(camera.fovy, camera.aspect),
                     camera.fovy * camera.aspect);
}

static void the_symbolic_matrices_are_right(void **state) {
    (void)state;
    const double l = off_centre.left, r = off_centre.right, b = off_centre.bottom,
                 t = off_centre.top, n = camera.z_near, f = camera.z_far;
    const double c = 1 / tan(camera.fovy * acos(-1) / 360);
    frusta_transform box = off_centre;
    box.kind = FRUSTA_ORTHO;
    /* clang-format off */
    assert_rows(off_centre, (const double[]){
        2*n/(r-l), 0,         (r+l)/(r-l),  0,
        0,         2*n/(t-b), (t+b)/(t-b),  0,
        0,         0,         -(f+n)/(f-n), -2*f*n/(f-n),
        0,         0,         -1,           0});
    assert_rows(camera, (const double[]){
        c/camera.aspect, 0, 0,            0,
        0,               c, 0,            0,
        0,               0, -(f+n)/(f-n), -2*f*n/(f-n),
        0,               0, -1,           0});
    assert_rows(box, (const double[]){
        2/(r-l), 0,       0,        -(r+l)/(r-l),
        0,       2/(t-b), 0,        -(t+b)/(t-b),
        0,       0,       -2/(f-n), -(f+n)/(f-n),
        0,       0,       0,        1});
    /* clang-format on */
}

static void depth_goes_as_one_over_distance(void **state) {
    (void)state;
    const frusta_zfight_setup setup = {.z_near = camera.z_near, .z_far = camera.z_far};
    const double distances[] = {0.7, 3.5, 7, 35, 70};
    for (size_t i = 0; i < sizeof distances / sizeof *distances; i++) {
        frusta_zfight_prediction at;
        assert_int_equal(frusta_zfight_predict(&setup, distances[i], &at), FRUSTA_OK);
        assert_page_says("| %g | %.6f | %u | %.2e |", distances[i], at.depth,
                         frusta_depth_encode(FRUSTA_D24, at.depth), at.step);
    }
    double middle;
    assert_int_equal(frusta_linear_depth(&camera, 0.5, &middle), FRUSTA_OK);
    assert_page_says("between distance %g and distance %.3f", camera.z_near, middle);
}

static frusta_vertex segment_point(char name, double x, double z) {
    const frusta_transforms none = {0};
    const frusta_vertex v = trace(none, none, (const float[]){(float)x, 0, (float)z});
    assert_page_says("| %c | %.3f | %.3f | %.3f | %.3f | %.3f | %.3f |", name, v.eye[0], v.eye[2],
                     v.clip[0], v.clip[2], v.clip[3], v.ndc[0]);
    return v;
}

static void a_segment_through_the_eye_plane_turns_round_unless_clipped(void **state) {
    (void)state;
    const frusta_vertex p = segment_point('P', -0.9, -2.7), q = segment_point('Q', 0.95, 1.6);
    const double at_p = p.clip[2] + p.clip[3], at_q = q.clip[2] + q.clip[3];
    const double share = at_p / (at_p - at_q);
    assert_page_says("s = %.3f / (%.3f + %.3f) = %.3f", at_p, at_p, -at_q, share);

    const frusta_vertex cut = segment_point('C', p.eye[0] + share * (q.eye[0] - p.eye[0]),
                                            p.eye[2] + share * (q.eye[2] - p.eye[2]));
    assert_true(fabs(cut.ndc[2] + 1) < 1e-6);
    assert_true(q.ndc[0] < p.ndc[0] && p.ndc[0] < cut.ndc[0]);
}

/* With row 2 replaced by keep * row 2 + add * row 3, OpenGL's matrix is that of `convention`. */
static void assert_depth_change(frusta_convention convention, double keep, double add) {
    const frusta_mat4 gl = matrix_of(off_centre);
    double rows[16];
    frusta_mat4_write(&gl, FRUSTA_ROW_MAJOR, rows);
    for (int column = 0; column < 4; column++) {
        rows[8 + column] = keep * rows[8 + column] + add * rows[12 + column];
    }
    frusta_transform changed = off_centre;
    changed.convention = convention;
    assert_rows(changed, rows);
}

/* The same, with the four entries first, first + stride, ... negated, counting along the rows. */
static void assert_sign_change(frusta_convention convention, int first, int stride) {
    const frusta_mat4 gl = matrix_of(off_centre);
    double rows[16];
    frusta_mat4_write(&gl, FRUSTA_ROW_MAJOR, rows);
    for (int i = 0; i < 4; i++) {
        rows[first + i * stride] *= -1;
    }
    frusta_transform changed = off_centre;
    changed.convention = convention;
    assert_rows(changed, rows);
}

static void each_convention_is_a_small_change(void **state) {
    (void)state;
    assert_depth_change((frusta_convention){.depth = FRUSTA_ZERO_TO_ONE}, 0.5, 0.5);
    assert_depth_change((frusta_convention){.reversed = true}, -1, 0);
    assert_depth_change((frusta_convention){.depth = FRUSTA_ZERO_TO_ONE, .reversed = true}, -0.5,
                        0.5);
    assert_sign_change((frusta_convention){.hand = FRUSTA_LEFT_HANDED}, 2, 4);
    assert_sign_change((frusta_convention){.flip_y = true}, 4, 1);
}

static void each_convention_has_the_printed_entries(void **state) {
    (void)state;
    static const struct {
        const char *keys;
        frusta_convention convention;
        bool infinite;
    } rows[] = {
        {"none (OpenGL)", {0}, false},
        {"`depth=zero_to_one`", {.depth = FRUSTA_ZERO_TO_ONE}, false},
        {"`reversed=true`", {.reversed = true}, false},
        {"`depth=zero_to_one reversed=true`",
         {.depth = FRUSTA_ZERO_TO_ONE, .reversed = true},
         false},
        {"`far=inf`", {0}, true},
        {"`depth=zero_to_one reversed=true far=inf`",
         {.depth = FRUSTA_ZERO_TO_ONE, .reversed = true},
         true},
        {"`hand=lh`", {.hand = FRUSTA_LEFT_HANDED}, false},
        {"`flip_y=true`", {.flip_y = true}, false},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        frusta_transform changed = camera;
        changed.convention = rows[i].convention;
        changed.z_far = rows[i].infinite ? INFINITY : camera.z_far;
        const frusta_mat4 p = matrix_of(changed);
        assert_page_says("| %s | %.6f | %.6f | %.6f | %g |", rows[i].keys, p.m[5], p.m[10] + 0.0,
                         p.m[14], p.m[11]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_vertex_goes_from_object_space_to_a_code),
        cmocka_unit_test(the_camera_has_the_printed_matrix),
        cmocka_unit_test(the_symbolic_matrices_are_right),
        cmocka_unit_test(depth_goes_as_one_over_distance),
        cmocka_unit_test(a_segment_through_the_eye_plane_turns_round_unless_clipped),
        cmocka_unit_test(each_convention_is_a_small_change),
        cmocka_unit_test(each_convention_has_the_printed_entries)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
