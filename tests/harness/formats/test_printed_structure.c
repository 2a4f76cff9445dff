/* Matrices whose labels, names and flags say how to read them. */
#include "support/program.h"
#include "support/runs.h"
#include "support/unit.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "formats/matrix/printed/pasted.h"

#include <glob.h>
#include <math.h>
#include <stdlib.h>

/* The entry in row r and column c is r.c5, counting from 1. No two are alike. */
#define C1 "1.15, 2.15, 3.15, 4.15"
#define C2 "1.25, 2.25, 3.25, 4.25"
#define C3 "1.35, 2.35, 3.35, 4.35"
#define C4 "1.45, 2.45, 3.45, 4.45"
#define R1 "1.15, 1.25, 1.35, 1.45"
#define R2 "2.15, 2.25, 2.35, 2.45"
#define R3 "3.15, 3.25, 3.35, 3.45"
#define R4 "4.15, 4.25, 4.35, 4.45"
#define COLUMNS(between) C1 between C2 between C3 between C4
#define ROWS(between) R1 between R2 between R3 between R4

typedef enum certainty {
    SETTLED,
    ASSUMED
} certainty;

static double entry(int row, int column) {
    return (115 + 100 * row + 10 * column) / 100.0;
}

static bool is_right(const printed_matrix *printed) {
    bool right = true;
    for (int i = 0; i < 16; i++) {
        right = right && fabs(printed->matrix.nominal.m[i] - entry(i % 4, i / 4)) < 1e-12;
    }
    return right;
}

static void assert_read(const char *content, certainty expected) {
    printed_matrix printed;
    error err;
    if (!matrix_from_text(content, NULL, &printed, &err)) {
        fail_msg("%s\n%s", err.message, content);
    }
    if (!is_right(&printed) || printed.order_assumed != (expected == ASSUMED)) {
        fail_msg("misread as %s, %s:\n%s", printed.form,
                 printed.order_assumed ? "assumed" : "settled", content);
    }
}

static const struct {
    certainty order;
    const char *content;
} TEXTS[] = {
    {SETTLED, "simd_float4x4([[" COLUMNS("], [") "]])"},
    {SETTLED, "simd_float4x4(rows: [SIMD4<Float>(" ROWS("), SIMD4<Float>(") ")])"},
    {SETTLED, "(simd_float4x4) $R0 = {\n  columns = {\n    [0] = (" C1 ")\n    [1] = (" C2
              ")\n    [2] = (" C3 ")\n    [3] = (" C4 ")\n  }\n}\n"},
    {SETTLED,
     "Mat4 {\n    x_axis: Vec4(\n" C1 ",\n    ),\n    y_axis: Vec4(\n" C2
     ",\n    ),\n    z_axis: Vec4(\n" C3 ",\n    ),\n    w_axis: Vec4(\n" C4 ",\n    ),\n}\n"},
    {SETTLED,
     "{\"w_axis\": [" C4 "], \"x_axis\": [" C1 "], \"y_axis\": [" C2 "], \"z_axis\": [" C3 "]}"},
    {SETTLED, "Mat4::from_cols_array(&[" COLUMNS(", ") "])"},
    {SETTLED, "Column 1 = " C1 "; Column 2 = " C2 "; Column 3 = " C3 "; Column 4 = " C4 "\n"},
    {SETTLED, "12:04:31 col[0]: " C1 "\n12:04:31 col[1]: " C2 "\n12:04:32 col[2]: " C3
              "\n12:04:32 col[3]: " C4 "\n"},
    {SETTLED, "c0 (" C1 ")\nc1 (" C2 ")\nc2 (" C3 ")\nc3 (" C4 ")\n"},
    {SETTLED, "row 3 " R4 "\nrow 2 " R3 "\nrow 1 " R2 "\nrow 0 " R1 "\n"},
    {SETTLED, "     [,1] [,2] [,3] [,4]\n[1,] " R1 "\n[2,] " R2 "\n[3,] " R3 "\n[4,] " R4 "\n"},
    {SETTLED, "row 1\t[" R1 "]\nrow 2\t[" R2 "]\nrow 3\t[" R3 "]\nrow 4\t[" R4
              "]\ncolumns\ncol 1\t[" C1 "]\ncol 2\t[" C2 "]\ncol 3\t[" C3 "]\ncol 4\t[" C4 "]\n"},
    {SETTLED, "-\t\tm\t{...}\tOpenTK.Matrix4\n+\t\tRow0\t{(" C1 ")}\n+\t\tRow1\t{(" C2
              ")}\n+\t\tRow2\t{(" C3 ")}\n+\t\tRow3\t{(" C4 ")}\n"},
    {SETTLED, "-\t\tproj\t{r=0x0053f8a0 {{1.15, 2.15, ...}, ...} "
              "}\tDirectX::XMMATRIX\n-\t\tr\t0x0053f8a0 {{" C1 "}, ...}\t__m128[4]\n"
              "+\t\t[0]\t{m128_f32=0x0053f8a0 {" C1
              "} }\t__m128\n+\t\t[1]\t{m128_f32=0x0053f8b0 {" C2 "} }\t__m128\n"
              "+\t\t[2]\t{m128_f32=0x0053f8c0 {" C3
              "} }\t__m128\n+\t\t[3]\t{m128_f32=0x0053f8d0 {" C4 "} }\t__m128\n"},
    {SETTLED, "7 glUniformMatrix4fv(location = 3, count = 1, transpose = GL_TRUE, value = {" ROWS(
                  ", ") "})"},
    {SETTLED,
     "7 glUniformMatrix4fv(location = 1, count = 1, transpose = 0, value = {" COLUMNS(", ") "})"},
    {SETTLED, "gl.uniformMatrix4fv(where, true, [" ROWS(", ") "]);"},
    {SETTLED, "8 glLoadTransposeMatrixf(m = {" ROWS(", ") "})"},
    {SETTLED, "9 glLoadMatrixd(m = {" COLUMNS(", ") "})"},
    {SETTLED, "# projection, Row-Major\n" ROWS(", ") "\n"},
    {SETTLED, "{\"cols\": 4, \"data\": [" ROWS(", ") "], \"rows\": 4}"},
    {SETTLED, "QMatrix4x4(type:General\n" ROWS("\n") "\n)"},
    {SETTLED, "new THREE.Matrix4().set(\n" ROWS(",\n") "\n);"},
    {SETTLED, "r0=(" R1 ") r1=(" R2 ") r2=(" R3 ") r3=(" R4 ")"},
    {SETTLED, "0.5 * np.array([[2.3, 2.5, 2.7, 2.9], [4.3, 4.5, 4.7, 4.9], [6.3, 6.5, 6.7, 6.9], "
              "[8.3, 8.5, 8.7, 8.9]])"},
    {SETTLED, "Matrix<float, 4, 4, ColMajor> m; m << " ROWS(", ") ";"},
    {SETTLED, "transform: matrix3d(" COLUMNS(", ") ");"},
    {SETTLED, "matrix4d xformOp:transform = ( (" COLUMNS("), (") ") )"},
    {SETTLED, "mat4 m = {{" COLUMNS("}, {") "}};"},
    {SETTLED, "tensor([[[" ROWS("],\n  [") "]]], device='cuda:0', grad_fn=<MmBackward0>)"},
    {SETTLED, "np.array([[" COLUMNS("], [") "]]).T"},
    {SETTLED, "P = [" COLUMNS("; ") "]';"},
    {SETTLED, "glm::transpose(glm::mat4(" ROWS(", ") "))"},
    {SETTLED, "P =\n\n   1.0e+02 *\n\n  Columns 1 through 3\n\n 0.0115 0.0125 0.0135\n 0.0215 "
              "0.0225 0.0235\n 0.0315 0.0325 0.0335\n"
              " 0.0415 0.0425 0.0435\n\n  Column 4\n\n 0.0145\n 0.0245\n 0.0345\n 0.0445\n"},
    {ASSUMED, "0.01 *\n115 125 135 145\n215 225 235 245\n315 325 335 345\n415 425 435 445\n[ "
              "CPUFloatType{4,4} ]\n"},
    {ASSUMED, "Matrix4 [[" COLUMNS("], [") "]]"},
    {ASSUMED, "glm::mat4 proj =\n[[" ROWS("]\n [") "]]"},
    {ASSUMED, "Matrix4:\n[0] " R1 "\n[1] " R2 "\n[2] " R3 "\n[3] " R4 "\n"},
    {ASSUMED, "float4x4(" ROWS(",  ") ")"},
    {ASSUMED, "LogTemp: Warning: [" COLUMNS("] [") "] "},
    {ASSUMED, "$3 = {{" COLUMNS("}, {") "}}"},
    {ASSUMED, "column-major:\n" COLUMNS("\n") "\n"},
    {ASSUMED, "// mine:\n//   " ROWS("\n//   ") "\n"},
    {ASSUMED, "// [[" ROWS("],\n//  [") "]]\n"},
    {ASSUMED, "> [" COLUMNS(",\n>  ") "]\n"},
    {ASSUMED, "m = [\n  # 1 of 4\n  [" ROWS("],  # 2 more\n  [") "]]\n"},
    {ASSUMED, "{\"level\": 3, \"msg\": \"proj:\\n" ROWS("\\n") "\\n\"}"},
    {ASSUMED, "| | 0 | 1 | 2 | 3 |\n|-|-|-|-|-|\n| 0 | " R1 " |\n| 1 | " R2 " |\n| 2 | " R3
              " |\n| 3 | " R4 " |\n"},
    {ASSUMED, "\u77E9\u9635\uFF1A" ROWS("\n") "\n"},
    {ASSUMED, "<matrix sid=\"transform\">" ROWS(" ") "</matrix>"},
};

static void names_and_labels_give_the_order(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        assert_read(TEXTS[i].content, TEXTS[i].order);
    }
}

/* R, C and I stand for the row, the column and the column-major index, r and c for the same from 1,
 * X for the row's component, A for its letter, and V for the value. */
static void add_entry(text *out, const char *pattern, int row, int column) {
    for (; *pattern; pattern++) {
        if (*pattern != '%') {
            text_add(out, "%c", *pattern);
        } else if (*++pattern == 'V') {
            text_add(out, "%.2f", entry(row, column));
        } else if (*pattern == 'X' || *pattern == 'A') {
            text_add(out, "%c", (*pattern == 'X' ? "xyzw" : "abcd")[row]);
        } else {
            const int values[] = {row, column, 4 * column + row, row + 1, column + 1};
            text_add(out, "%d", values[strcspn("RCIrc", (char[]){*pattern, '\0'})]);
        }
    }
}

static void labelled_entries_may_come_in_any_order(void **state) {
    (void)state;
    static const struct {
        certainty order;
        const char *pattern;
    } styles[] = {{SETTLED, "M%c%r:%V "},
                  {SETTLED, "\t\t_%c%r\t%V\tfloat\n"},
                  {SETTLED, "\"e%R%C\": %V, "},
                  {SETTLED, "<e%R%C>%V</e%R%C>"},
                  {SETTLED, "%A%c = %V, "},
                  {SETTLED, "m(%R,%C) = %V\n"},
                  {SETTLED, "proj.c%C.%X=%V\n"},
                  {SETTLED, "m.columns[%C][%R] = %V\n"},
                  {ASSUMED, "[%I] = %V\n"},
                  {ASSUMED, "%I: %V\n"},
                  {ASSUMED, "m%I = %V, "},
                  {ASSUMED, "\t\t[%I]\t%V\tfloat\n"},
                  {ASSUMED, "m[%R][%C] = %Vf;\n"},
                  {ASSUMED, "m[%C].%X = %V\n"},
                  {ASSUMED, "[12:04:31.007] frame 3: m[%I]=%V\n"}};
    rng source = {3};
    for (size_t round = 0; round < 40 * COUNT_OF(styles); round++) {
        int places[16];
        for (int i = 0; i < 16; i++) {
            const int other = round < COUNT_OF(styles) ? i : random_int(&source, 0, i);
            places[i] = i;
            places[i] = places[other];
            places[other] = i;
        }
        text content = {0};
        for (int i = 0; i < 16; i++) {
            add_entry(&content, styles[round % COUNT_OF(styles)].pattern, places[i] % 4,
                      places[i] / 4);
        }
        assert_read(content.data, styles[round % COUNT_OF(styles)].order);
        free(content.data);
    }
}

static void labels_that_do_not_fill_a_matrix_are_refused(void **state) {
    (void)state;
    static const char *const patterns[] = {"[%I] = %V\n", "M%c%r:%V ", "m[%R][%C] = %V\n",
                                           "%X = %V\n"};
    for (size_t p = 0; p < COUNT_OF(patterns); p++) {
        for (int damaged = 0; damaged <= 16; damaged++) {
            text content = {0};
            /* One entry stands in for its neighbour, or there is a fifth column. */
            for (int i = 0; i < (damaged == 16 ? 20 : 16); i++) {
                const int place = i == damaged && damaged < 16 ? i ^ 1 : i;
                add_entry(&content, patterns[p], place % 4, place / 4);
            }
            printed_matrix printed;
            error err;
            if (matrix_from_text(content.data,
                                 &(matrix_text_options){.takes_smaller = damaged == 16}, &printed,
                                 &err)) {
                fail_msg("accepted:\n%s", content.data);
            }
            assert_contains(err.message, "do not name each entry");
            free(content.data);
        }
    }
}

static void what_could_be_misread_is_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"col 0: " C1 "\ncol 1: " C2 "\ncol 1: " C3 "\ncol 3: " C4 "\n", "each named once"},
        {R1 "\n- " R2 "\n" R3 "\n" R4 "\n", "set apart"},
        {"[" ROWS("; ") "] / 1000", "followed by \"/\""},
        {"1/2 * [" ROWS("; ") "]", "factor"},
        {"10^3 *\n" ROWS("\n") "\n", "factor"},
        {"T = 4\u00D74\n103 \u00D7\n" ROWS("\n") "\n", "factor"},
        {"frame 3 *\n" ROWS("\n") "\n", "factor"},
        {"rows: 2\ncols: 8\ndata: [" ROWS(", ") "]", "rows and cols"},
        {"view = [" ROWS(", ") "]\nproj = [" COLUMNS(", ") "]\n", "(1 is view, 2 is proj)"},
        {"+\t\tm\t{{x=1 r=1 s=1 ...}, {x=0 r=0 s=0 ...}, {x=0 y=0 z=1 ...}, {x=0 y=0 ...}}",
         "expand"},
        {"{1, 0 <repeats 19 times>}", "expected a 4x4"},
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

static void gdb_counts_its_repeats(void **state) {
    (void)state;
    printed_matrix printed;
    error err;
    assert_true(matrix_from_text("$1 = {2, 0 <repeats 13 times>, 7, 1}", NULL, &printed, &err));
    assert_memory_equal(printed.matrix.nominal.m, ((double[16]){2, [14] = 7, 1}),
                        sizeof(double[16]));
}

static void a_common_factor_scales_the_radii_too(void **state) {
    (void)state;
    const char *path =
        save_text("scaled.txt", "T =\n\n   1.0e+03 *\n\n    0.0010         0         0    1.5000\n"
                                "         0    0.0010         0    0.0200\n         0         0    "
                                "0.0010   -0.0030\n         0         0         0    0.0010\n\n");
    const program_result result = RUN_FRUSTA("check", "matrix", path, "translate", "1500.04,20,-3");
    assert_status(result, 0);
    assert_contains(result.out, "4 decimals times 1000");
    assert_status(RUN_FRUSTA("check", "matrix", path, "translate", "1500.06,20,-3"), 1);
}

static void any_code_page_may_surround_the_numbers(void **state) {
    (void)state;
    static const char *const words[] = {
        "Gr\xF6\xDFt, 60\xB0\n", "\xCC\xE0\xF2\xF0\xE8\xF6\xE0:\xA0", "\x8D\x73\x97\xF1\r\n"};
    printed_matrix printed;
    error err;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        char *content = format_string("%s" ROWS("\r\n") "\r\n", words[i]);
        assert_true(matrix_from_file(save_text("legacy.txt", content), NULL, &printed, &err) &&
                    is_right(&printed));
        free(content);
    }
    assert_true(
        matrix_from_file(save_text("dash.txt", "\x96" ROWS("\n") "\n"), NULL, &printed, &err));
    assert_true(printed.matrix.nominal.m[0] == -1.15);
    /* This byte may be a sign. */
    assert_false(
        matrix_from_file(save_text("sign.txt", "\xD0" ROWS("\n") "\n"), NULL, &printed, &err));
}

/* frustum left=-0.3 right=0.7 bottom=-0.2 top=0.45 near=0.5 far=80, by glFrustum's formulas. */
static bool holds_the_frustum(const printed_matrix *printed) {
    static const double frustum[16] = {
        1, 0, 0, 0, 0, 1 / 0.65, 0, 0, 0.4, 0.25 / 0.65, -80.5 / 79.5, -1, 0, 0, -80 / 79.5, 0};
    bool holds = true;
    for (int i = 0; i < 16; i++) {
        holds = holds && printed->matrix.radius[i] < 1e-3 &&
                fabs(printed->matrix.nominal.m[i] - frustum[i]) <= printed->matrix.radius[i] + 2e-7;
    }
    return holds;
}

static void every_printer_gives_the_frustum_and_no_cut_gives_another(void **state) {
    (void)state;
    glob_t samples;
    assert_int_equal(glob(SOURCE_DIR "/tests/samples/printed/*.txt", 0, NULL, &samples), 0);
    for (size_t i = 0; i < samples.gl_pathc; i++) {
        printed_matrix printed;
        error err = {"misread"};
        if (!matrix_from_file(samples.gl_pathv[i], NULL, &printed, &err) ||
            !holds_the_frustum(&printed)) {
            fail_msg("%s: %s", samples.gl_pathv[i], err.message);
        }
        char *cut = copy_string(file_text(samples.gl_pathv[i]));
        for (size_t length = strlen(cut); length-- > 0;) {
            cut[length] = '\0';
            if (matrix_from_text(cut, NULL, &printed, &err) && !holds_the_frustum(&printed)) {
                fail_msg("misread as %s:\n%s", printed.form, cut);
            }
        }
        free(cut);
    }
    globfree(&samples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_and_labels_give_the_order),
        cmocka_unit_test(labelled_entries_may_come_in_any_order),
        cmocka_unit_test(labels_that_do_not_fill_a_matrix_are_refused),
        cmocka_unit_test(what_could_be_misread_is_refused),
        cmocka_unit_test(gdb_counts_its_repeats),
        cmocka_unit_test(a_common_factor_scales_the_radii_too),
        cmocka_unit_test(any_code_page_may_surround_the_numbers),
        cmocka_unit_test(every_printer_gives_the_frustum_and_no_cut_gives_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
