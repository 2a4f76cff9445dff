/* A run on a renderer with one fault leads with that cause, and gives no check another. sed makes
 * each fault, by editing what the plain renderer hears or says. */
#include "support/program.h"
#include "support/runs.h"
#include "support/unit.h"

#include <string.h>

static const char plain[] = BUILD_DIR "/plain-renderer";

/* Then nothing shows that the vertices are right. */
#define HIDE_VERTICES "s/\"clip_coordinates\", *//;s/\"output\"/\"clip_output\":\"clip\",&/;"

static program_result run_edited(const char *checks, const char *precision, const char *edit) {
    return RUN_FRUSTA("run", checks, "--depth", "d24", "--samples", "1", "--precision", precision,
                      "--jobs", "1", "--json", "report.json", "--junit", "report.xml", "--", "sh",
                      "-c", "sed -u \"$1\" | \"$0\" --subpixel-bits \"$2\" | sed -u \"$1\"", plain,
                      edit, strstr(edit, "subpixel") ? "4" : "8");
}

/* Returns how many checks the run has settled. */
static size_t assert_only_cause(const char *cause, size_t least_count) {
    run_record run = load_report("report.json");
    size_t count = 0, settled = 0;
    for (size_t i = 0; i < run.check_count; i++) {
        const finding *found = &run.checks[i].finding;
        if (*found->cause) {
            assert_string_equal(found->cause, cause);
            count++;
        }
        settled += found->settled_by_run;
    }
    run_record_free(&run);
    assert_true(count >= least_count);
    return settled;
}

static void a_scaled_picture_has_one_value_under_any_lens(void **state) {
    (void)state;
    const program_result result =
        run_edited("projection/convention_*_gl", "strict",
                   HIDE_VERTICES "s/\"viewport\":.0,0,96,64/\"viewport\":[-3,-2,102,68/g");
    assert_contains(result.out, ": viewport_size\n  cause      the picture is 6.2");
    assert_only_cause("viewport_size", 3);
}

static void a_zoom_of_clip_coordinates_is_told_as_a_factor(void **state) {
    (void)state;
    save_text(
        "square.json",
        "{\"format\": 1, \"size\": [31, 31], \"projection\": [{\"perspective\": {\"fovy\": 90,"
        " \"aspect\": 1, \"near\": 1.3, \"far\": 6.1}}], \"draws\": [{\"triangles\":"
        " [[-1.1, -0.7, -2], [1.9, -0.3, -3], [0.2, 2.3, -4]]}]}");
    const program_result result =
        run_edited("square.json", "strict",
                   "s/\"projection\":.\\([^,]*,\\)\\{6\\}/\"projection\":[1.037,0,0,0,0,1.037,/");
    assert_contains(result.out, "zooms the picture by a factor of 1.037 ");
}

static void coarse_snapping_is_not_taken_for_a_shift(void **state) {
    (void)state;
    const program_result result =
        run_edited("raster/s[hl]*", "strict", "s/\"subpixel_bits\": *4/\"subpixel_bits\":8/");
    assert_contains(result.out, "rounded to 4 subpixel bits");
    assert_only_cause("subpixel_bits", 3);
}

static void blank_images_give_no_cause(void **state) {
    (void)state;
    const program_result result = run_edited(
        "matrix/rotate*", "strict", "s/\"depth_func\":\"less\"/\"depth_func\":\"never\"/g");
    assert_contains(result.out, ": no known cause, nothing drawn\n");
    assert_true(assert_only_cause("", 0) >= 10);
    assert_contains(file_text("report.xml"), "message=\"nothing was drawn, here or in most other");
}

/* The triangles are too small for any to show a straight row of depths. */
static void sixteen_bits_fail_inside_the_bounds(void **state) {
    (void)state;
    static const char edit[] = "s/\"depth\":\"d24\"/\"depth\":\"d16\"/";
    save_text(
        "fine.json",
        "{\"format\": 1, \"size\": [57, 41], \"projection\": [{\"perspective\": {\"fovy\": 47,"
        " \"aspect\": 1.39, \"near\": 1.3, \"far\": 6.1}}], \"view\": [{\"translate\": [0, 0, -3]},"
        " {\"rotate\": {\"degrees\": 61, \"axis\": [3, 1, 0]}}], \"draws\": [{\"triangles\":"
        " {\"grid\": {\"cells\": [40, 40], \"jitter\": 0.2, \"bumps\": 0.02, \"seed\": 7}}}]}");
    assert_contains(run_edited("fine.json", "strict", edit).out, "each pixel is within bounds");
    assert_only_cause("fewer_bits", 1);
    assert_status(run_edited("fine.json", "spec", edit), 0);
    assert_status(run_edited("fine.json", "strict", ""), 0);
}

static void a_failure_with_no_wrong_pixel_has_no_program(void **state) {
    (void)state;
    const program_result result = run_with_fault(
        "d24_has_16_bits", NULL, WORDS("repro", "matrix.rotate_x_core_d24", "-o", "r.c"));
    assert_status(result, 2);
    assert_contains(result.err, "too few bits of depth, but has no wrong pixel");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scaled_picture_has_one_value_under_any_lens),
        cmocka_unit_test(a_zoom_of_clip_coordinates_is_told_as_a_factor),
        cmocka_unit_test(coarse_snapping_is_not_taken_for_a_shift),
        cmocka_unit_test(blank_images_give_no_cause),
        cmocka_unit_test(sixteen_bits_fail_inside_the_bounds),
        cmocka_unit_test(a_failure_with_no_wrong_pixel_has_no_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
