/* Matrices as people paste them. Nearly every sample is the same frustum. */
#include "support/transforms.h"

#include "formats/matrix/printed/pasted.h"
#include "support/program.h"

#define FLAT "1.25, 0, 0, 0, 0, 2.5, 0, 0, 0.375, -0.125, -1.5, -1, 0, 0, -2.5, 0"
#define ROWS "1.25 0 0.375 0\n0 2.5 -0.125 0\n0 0 -1.5 -2.5\n0 0 -1 0\n"

static const double FRUSTUM[16] = {1.25,  0,      0,    0,  0, 2.5, 0,    0,
                                   0.375, -0.125, -1.5, -1, 0, 0,   -2.5, 0};

static printed_matrix read_with(const char *content, matrix_text_options options) {
    printed_matrix printed;
    error err;
    if (!matrix_from_text(content, &options, &printed, &err)) {
        fail_msg("%s\n%s", err.message, content);
    }
    return printed;
}

static printed_matrix read_plainly(const char *content) {
    return read_with(content, (matrix_text_options){0});
}

static const char *const FORMS[][2] = {
    {"GLM", "[12:04:31] cam 2: dmat4x4((1.250000, 0.000000, 0.000000, 0.000000), (0.000000, "
            "2.500000, 0.000000, 0.000000), "
            "(0.375000, -0.125000, -1.500000, -1.000000), (0.000000, 0.000000, -2.500000, "
            "0.000000)) took 3 ms"},
    {"cglm", "Matrix (float4x4): \x1b[36m\n  |  1.25000  0.00000  0.37500  0.00000  |\n  |  "
             "0.00000  2.50000 -0.12500  0.00000  |\n"
             "  |  0.00000  0.00000 -1.50000 -2.50000  |\n  |  0.00000  0.00000 -1.00000  0.00000  "
             "|\n\x1b[0m\n"},
    {"graphene", "| +1.250 +0.000 +0.000 +0.000 |\n| +0.000 +2.500 +0.000 +0.000 |\n| +0.375 "
                 "-0.125 -1.500 -1.000 |\n| -0.000 +0.000 -2.500 +0.000 |\n"},
    {"flat", FLAT},
    {"flat", "frame 12\n" FLAT "\n60 fps\n"},
    {"flat", "[3.141] " FLAT},
    {"flat", "mat4(" FLAT ")"},
    {"flat", "Float32Array(16) [" FLAT
             ", buffer: ArrayBuffer(64), byteLength: 64, byteOffset: 0, length: 16]"},
    {"flat", "(16) [" FLAT "]"},
    {"flat", "Matrix4 {\n  elements: [\n 1.25, 0, 0, 0,\n 0, 2.5, 0, 0,\n 0.375, -0.125, -1.5, "
             "-1,\n 0, 0, -2.5, 0\n  ]\n}"},
    {"flat", "{\"0\":1.25,\"1\":0,\"2\":0,\"3\":0,\"4\":0,\"5\":2.5,\"6\":0,\"7\":0,\"8\":0.375,"
             "\"9\":-0.125,\"10\":-1.5,\"11\":-1,\"12\":0,\"13\":0,\"14\":-2.5,\"15\":0}"},
    {"flat", "const float m[16] = {1.25f, 0.f, 0, 0, // column 0\n 0, 2.5F, 0, 0, /* 1 */ .375f, "
             "-0x1p-3, -1.5f, -1.f,\n 0, 0, -25e-1f, 0,};"},
    {"flat", "1.25\n0\n0\n0\n0\n2.5\n0\n0\n0.375\n-0.125\n-1.5\n-1\n0\n0\n-2.5\n0\n"},
    {"flat", "1,25; 0; 0; 0; 0; 2,5; 0; 0; 0,375; -0,125; -1,5; -1; 0; 0; -2,5; 0"},
    {"names its order", "{\"format\": 1, \"column_major\": [" FLAT "]}"},
    {"names its order", "{\"row_major\": [1.25,0,0.375,0,0,2.5,-0.125,0,0,0,-1.5,-2.5,0,0,-1,0]}"},
    {"GLSL", "mat4(vec4(1.25, 0, 0, 0), vec4(0, 2.5, 0, 0), vec4(0.375, -0.125, -1.5, -1), vec4(0, "
             "0, -2.5, 0))"},
    {"GLSL", "glm::mat4(glm::vec4(1.25f, 0, 0, 0), glm::vec4(0, 2.5f, 0, 0), glm::vec4(0.375f, "
             "-0.125f, -1.5f, -1), glm::vec4(0, 0, -2.5f, 0))"},
    {"Godot",
     "[X: (1.25, 0, 0, 0), Y: (0, 2.5, 0, 0), Z: (0.375, -0.125, -1.5, -1), W: (0, 0, -2.5, 0)]"},
    {"Godot",
     "X: (1.25, 0, 0, 0)\nY: (0, 2.5, 0, 0)\nZ: (0.375, -0.125, -1.5, -1)\nW: (0, 0, -2.5, 0)\n"},
    {"four lines", "1.25000\t0.00000\t0.37500\t0.00000\n0.00000\t2.50000\t-0.12500\t0.00000\n0."
                   "00000\t0.00000\t-1.50000\t-2.50000\n"
                   "0.00000\t0.00000\t-1.00000\t0.00000\n\nUnityEngine.Debug:Log "
                   "(object)\nProbe:Start () (at Assets/Probe.cs:12)\n"},
    {"four lines", "1,25000\t0,00000\t0,37500\t0,00000\n0,00000\t2,50000\t-0,12500\t0,00000\n0,"
                   "00000\t0,00000\t-1,50000\t-2,50000\n0,00000\t0,00000\t-1,00000\t0,00000\n"},
    {"box", "\n  ┌          ┐\n  │ 1.25 0 0.375 0 │\n  │ 0 2.5 -0.125 0 │\n  │ 0 0 -1.5 -2.5 │\n  "
            "│ 0 0 -1 0 │\n  └          ┘\n"},
    {"four lines",
     " 1.250E+0  0.000E+0  3.750E-1  0.000E+0\n 0.000E+0  2.500E+0 -1.250E-1  0.000E+0\n 0.000E+0  "
     "0.000E+0 -1.500E+0 -2.500E+0\n 0.000E+0  0.000E+0 -1.000E+0  0.000E+0\n"},
    {"nested", "[[ 1.25   0.     0.375  0.   ]\n [ 0.     2.5   -0.125  0.   ]\n [ 0.     0.    "
               "-1.5   -2.5  ]\n [ 0.     0.    -1.     0.   ]]"},
    {"nested", "float m[4][4] = {{1.25, 0, 0.375, 0}, {0, 2.5, -0.125, 0}, {0, 0, -1.5, -2.5}, {0, "
               "0, -1, 0}};"},
    {"four groups", "[1.25 0 0.375 0; 0 2.5 -0.125 0; 0 0 -1.5 -2.5; 0 0 -1 0]"},
    {"four lines", "frame 7\n" ROWS "8 draws\n"},
    {"four lines", "1.25,0,0.375,0\n0,2.5,-0.125,0\n0,0,-1.5,-2.5\n0,0,-1,0\n"},
    {"four lines", "\"1,25\",\"0\",\"0,375\",\"0\"\n\"0\",\"2,5\",\"-0,125\",\"0\"\n\"0\",\"0\",\"-"
                   "1,5\",\"-2,5\"\n\"0\",\"0\",\"-1\",\"0\"\n"},
    {"four lines",
     "1.25\u00A00 0.375 0\n\n0 2.5 \u22120.125 0\n\n0 0 \u22121.5 \u22122.5\n\n0 0 \u22121 0\n"},
    {"four lines", "1.250 0.000 0.375 0.000\n0.000 2.500-0.125 0.000\n0.000 "
                   "0.000-1.500-2.500\n0.000 0.000-1.000 0.000\n"},
    {"four lines", "2026-03-01 12:04:31.5 [7] I/gl( 812): 1.25 0 0.375 0\n2026-03-01 12:04:31.5 "
                   "[7] I/gl( 812): 0 2.5 -0.125 0\n"
                   "2026-03-01 12:04:31.6 [7] I/gl( 812): 0 0 -1.5 -2.5\n2026-03-01 12:04:31.6 [7] "
                   "I/gl( 812): 0 0 -1 0\n"},
    {"labelled rows",
     "Name,Value,Byte Offset,Type\nproj,,0,float4x4 "
     "(column_major)\nproj.row0,\"1.25, 0.00, 0.375, 0.00\",0,float4\n"
     "proj.row1,\"0.00, 2.50, -0.125, 0.00\",16,float4\nproj.row2,\"0.00, 0.00, "
     "-1.50, -2.50\",32,float4\nproj.row3,\"0.00, 0.00, -1.00, 0.00\",48,float4\n"},
};

static bool is_the_frustum(const printed_matrix *printed) {
    bool same = true;
    for (int i = 0; i < 16; i++) {
        same = same && printed->matrix.nominal.m[i] == FRUSTUM[i];
    }
    return same;
}

static void every_form_gives_the_same_matrix(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        const printed_matrix printed = read_plainly(FORMS[i][1]);
        if (!is_the_frustum(&printed) || !strstr(printed.form, FORMS[i][0])) {
            fail_msg("misread as %s:\n%s", printed.form, FORMS[i][1]);
        }
    }
}

static void no_truncation_is_misread(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        char *cut = copy_string(FORMS[i][1]);
        for (size_t length = strlen(cut); length-- > 0;) {
            cut[length] = '\0';
            printed_matrix printed;
            error err;
            if (matrix_from_text(cut, NULL, &printed, &err) && !is_the_frustum(&printed)) {
                fail_msg("misread as %s:\n%s", printed.form, cut);
            }
        }
        free(cut);
    }
}

static void doubtful_text_is_refused_with_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "no numbers"},
        {"1 0 0\n0 1 0\n0 0 1\n", "has 9"},
        {ROWS "0 0 0 1\n", "has 20"},
        {"[" FLAT ", 7]", "has 17"},
        {"[" FLAT, "truncated"},
        {"mat4x4((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1", "truncated"},
        {"1.00 0.00 0.00 0.00\n0.00 1.00 0.00 0.00\n0.00 0.00 1.00 0.00\n0.00 0.00 0.00 1.2",
         "truncated"},
        {"1 0 0\n0 0 1 0 0\n0 0 1 0\n0 0 0 1\n", "uneven"},
        {"[[1, 0, 0], [0, 0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]", "uneven"},
        {"1 0 0 0\n0 1 O 0\n0 0 1 0\n0 0 0 1\n", "not a number"},
        {"1 0 0 0\n0 1 0 0\n0 0 N/A 0\n0 0 0 1\n", "has 10, then \"N/A\""},
        {"view\n" ROWS "projection\n" ROWS, "2 matrices here, the first two on lines 2 and 7"},
        {"1,5,0,0,0,0,0,0\n0,0,2,5,0,0,0,0\n0,0,0,0,1,5,0,0\n0,0,0,0,0,0,1,0\n", "decimal"},
        {"1,5,0,0,0,0,0,0\n0,0,2,5,0,0,0,0\n", "decimal"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        printed_matrix printed;
        error err;
        if (matrix_from_text(cases[i][0], NULL, &printed, &err)) {
            fail_msg("accepted:\n%s", cases[i][0]);
        }
        assert_contains(err.message, cases[i][1]);
    }
}

static void options_choose_the_matrix_and_its_order(void **state) {
    (void)state;
    printed_matrix printed = read_with("[" FLAT "]\nthen\n" ROWS, (matrix_text_options){.nth = 2});
    assert_int_equal(printed.line, 3);
    printed =
        read_with(ROWS, (matrix_text_options){.order_given = true, .order = FRUSTA_COLUMN_MAJOR});
    assert_exactly(printed.matrix.nominal.m[2], 0.375);
    assert_exactly(read_with(ROWS, (matrix_text_options){.exact = true}).matrix.radius[0], 0);
}

static void radii_follow_the_digits(void **state) {
    (void)state;
#define ZEROS ", 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0"
    static const struct {
        const char *content, *precision;
        double radii[4];
    } cases[] = {
        {"1.220,0.000,-12.500,0.031,0.000,0.000,0.000,0.000,0.000,0.000,0.000,0.000,0.000,0.000,0."
         "000,0.000",
         "3 decimals",
         {5e-4, 5e-4, 5e-4, 5e-4}},
        {"1.22033, 1, -200.02, 0.0125313" ZEROS, "6 significant digits", {5e-6, 5e-6, 5e-4, 5e-8}},
        {"1.220325, 1, -0.2, 0.000501" ZEROS, "7 significant digits", {5e-7, 5e-7, 5e-7, 5e-7}},
        {"123.45678, 0.00000, 1.23457e+06, 250000" ZEROS, "5 decimals", {5e-6, 5e-6, 5, 0.5}},
        {"1, 2, 0.5, 640" ZEROS, "6 significant digits", {5e-6, 5e-6, 5e-7, 5e-4}},
        {"mat4(1.25, 1, -2.25, 0.5" ZEROS ")", "6 significant digits", {5e-6, 5e-6, 5e-6, 5e-7}},
        {"[X: (1.0, 0.5, 2.0, 0.0), Y: (0.0, 1.0, 0.0, 0.0), Z: (0.0, 0.0, 1.0, 0.0), W: (0.0, "
         "0.0, 0.0, 1.0)]",
         "6 significant digits",
         {5e-6, 5e-7, 5e-6, 5e-7}},
        {"1.220E+0 0.000E+0 -2.002E-1 1.000E+3 0.000E+0 0.000E+0 0.000E+0 0.000E+0 0.000E+0 "
         "0.000E+0 0.000E+0 0.000E+0 0.000E+0 0.000E+0 0.000E+0 0.000E+0",
         "4 significant digits",
         {5e-4, 0, 5e-5, 0.5}},
    };
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        const printed_matrix printed = read_plainly(cases[c].content);
        assert_string_equal(printed.precision, cases[c].precision);
        for (int i = 0; i < 4; i++) {
            assert_within(printed.matrix.radius[i], cases[c].radii[i], cases[c].radii[i] / 1e9);
        }
    }
}

static void any_printf_format_keeps_the_value_within_its_radius(void **state) {
    (void)state;
    rng source = {51};
    for (int round = 0; round < 2000; round++) {
        const frusta_transform t = random_transform(
            &source, (frusta_transform_kind)random_int(&source, FRUSTA_ROTATE, FRUSTA_MATRIX), 5);
        const frusta_mat4 matrix = bounds_of(&t).nominal;
        const int digits = random_int(&source, 3, 9);
        text content = {0};
        for (int i = 0; i < 16; i++) {
            text_add(&content,
                     round % 3 == 0   ? "%.*f "
                     : round % 3 == 1 ? "%.*e "
                                      : "%.*g ",
                     digits, matrix.m[i]);
        }
        const printed_matrix printed = read_plainly(content.data);
        for (int i = 0; i < 16; i++) {
            assert_within(printed.matrix.nominal.m[i], matrix.m[i],
                          printed.matrix.radius[i] * (1 + 0x1p-10));
        }
        free(content.data);
    }
}

static void smaller_matrices_are_read_on_request(void **state) {
    (void)state;
    static const double k[16] = {610, 0, 0, 0, 2, 605, 0, 0, 408, 293, 1, 0, 0, 0, 0, 1};
    static const double pose[16] = {1, 5, 9, 0, 2, 6, 10, 0, 3, 7, 11, 0, 4, 8, 12.5, 1};
    static const struct {
        int columns;
        bool assumed;
        const char *content;
    } cases[] = {
        {3, true, "610 2 408\n0 605 293\n0 0 1\n"},
        {3, true, "K\n610,2,408\n0,605,293\n0,0,1\n\ndistortion\n0.1 -0.2 0 0 0.03\n"},
        {3, true, "610,0 2,0 408,0\n0,0 605,0 293,0\n0,0 0,0 1,0\n"},
        {3, true, "K: [610.0, 2.0, 408.0, 0.0, 605.0, 293.0, 0.0, 0.0, 1.0]"},
        {3, true, "k:\n- 610.0\n- 2.0\n- 408.0\n- 0.0\n- 605.0\n- 293.0\n- 0.0\n- 0.0\n- 1.0\n"},
        {3, true, "\"intrinsic_matrix\" : \n\t[\n610.0,\n0,\n0,\n2,\n605,\n0,\n408,\n293,\n1\n]"},
        {3, false, "K mat3x3((610, 0, 0), (2, 605, 0), (408, 293, 1))"},
        {3, false, "simd_float3x3([[610.0, 0.0, 0.0], [2.0, 605.0, 0.0], [408.0, 293.0, 1.0]])"},
        {3, false, "[610, 2, 408;\n 0, 605, 293;\n 0, 0, 1]"},
        {3, false, "array([[610.,   2., 408.],\n [  0., 605., 293.],\n [  0.,   0.,   1.]])"},
        {3, false,
         "camera_matrix:\n  rows: 3\n  cols: 3\n  data: [610, 2, 408, 0, 605, 293, 0, 0, 1]\n"},
        {4, true, "1 2 3 4\n5 6 7 8\n9 10 11 12.5\n"},
        {4, true, "Tr: 1 2 3 4 5 6 7 8 9 10 11 12.5\n"},
        {4, true, "[[1, 5, 9], [2, 6, 10], [3, 7, 11], [4, 8, 12.5]]"},
        {4, false, "[X: (1, 5, 9), Y: (2, 6, 10), Z: (3, 7, 11), O: (4, 8, 12.5)]"},
        {4, false, "transform = Transform3D(1, 2, 3, 5, 6, 7, 9, 10, 11, 4, 8, 12.5)"},
        {4, false, "mat4x3((1, 5, 9), (2, 6, 10), (3, 7, 11), (4, 8, 12.5))"},
    };
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        const printed_matrix printed =
            read_with(cases[c].content, (matrix_text_options){.takes_smaller = true});
        bool right = printed.rows == 3 && printed.columns == cases[c].columns &&
                     printed.order_assumed == cases[c].assumed;
        for (int i = 0; i < 16; i++) {
            right = right && printed.matrix.nominal.m[i] == (cases[c].columns == 3 ? k : pose)[i] &&
                    (i % 4 < 3 || printed.matrix.radius[i] == 0);
        }
        if (!right) {
            fail_msg("misread as %s:\n%s", printed.form, cases[c].content);
        }
    }
}

static void a_damaged_matrix_is_not_a_smaller_one(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0", "has 14"},
        {"1 0 0 0\n0 1 0 0\n0 0 1 0\n0 O 0 1\n", "not a number"},
        {"l 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n", "has 15"},
        {"1 0 0 0 0 1 0 0 0 N/A 1 0 0 0 0 1\n", "N/A"},
        {"[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], ", "truncated"},
        {"[1, 0, 0, 0, 0, 1, 0, 0, 0", "truncated"},
        {"Matrix4x4:\n1 0 0 0\n0 1 0 0\n0 0 1 0\n", "names a 4x4"},
        {"col 0: 1 0 0 0\ncol 1: 0 1 0 0\ncol 2: 0 0 1 0\n", "4 rows of 3"},
        {"D:\n  rows: 1\n  cols: 12\n  data: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]\n",
         "rows and cols"},
        {"K: [1, 0, 2, 0, 1, 3, 0, 0, 1]\nP: [1, 0, 2, 0, 0, 1, 3, 0, 0, 0, 1, 0]\n",
         "(1 is K, 2 is P)"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        printed_matrix printed;
        error err;
        if (matrix_from_text(cases[i][0], &(matrix_text_options){.takes_smaller = true}, &printed,
                             &err)) {
            fail_msg("accepted:\n%s", cases[i][0]);
        }
        assert_contains(err.message, cases[i][1]);
    }
}

static void nan_and_infinity_are_entries(void **state) {
    (void)state;
    const printed_matrix printed =
        read_plainly("-nan -nan(ind) -Infinity 1.#INF00\n0 1 0 0\n0 0 1 0\n0 0 0 1\n");
    assert_true(isnan(printed.matrix.nominal.m[0]) && isnan(printed.matrix.nominal.m[4]));
    assert_exactly(printed.matrix.nominal.m[8], -INFINITY);
    assert_exactly(printed.matrix.nominal.m[12], INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_matrix),
        cmocka_unit_test(no_truncation_is_misread),
        cmocka_unit_test(doubtful_text_is_refused_with_the_cause),
        cmocka_unit_test(options_choose_the_matrix_and_its_order),
        cmocka_unit_test(radii_follow_the_digits),
        cmocka_unit_test(any_printf_format_keeps_the_value_within_its_radius),
        cmocka_unit_test(smaller_matrices_are_read_on_request),
        cmocka_unit_test(a_damaged_matrix_is_not_a_smaller_one),
        cmocka_unit_test(nan_and_infinity_are_entries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
