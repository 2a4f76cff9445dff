/* The programs that `frusta repro` writes, compiled and run. */
#include "support/unit.h"

#include "base/memory.h"
#include "support/runs.h"

#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#define CAN_PRELOAD false /* the library would need the sanitizer loaded before it */
#else
#define CAN_PRELOAD true
#endif

static int use_llvmpipe(void **state) {
    (void)state;
    return setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1) || setenv("GALLIUM_DRIVER", "llvmpipe", 1);
}

static void compile(void) {
    assert_status(
        run_program((program_call){.program = "cc",
                                   .arguments = WORDS("-Wall", "-Wextra", "-Werror", "made.c", "-o",
                                                      "made", "-lEGL", "-lOpenGL", "-lm")}),
        0);
}

/* `fault` may be NULL, for the driver as it is. */
static program_result run_made(const char *fault) {
    char *which = format_string("FRUSTA_FAULT=%s", fault ? fault : "");
    const program_result result = run_program((program_call){
        .program = "./made",
        .arguments = (const char *const[]){NULL},
        .environment = WORDS(which, fault ? "LD_PRELOAD=" FAULT_LIBRARY : "LD_PRELOAD")});
    free(which);
    return result;
}

/* One fault for each part of a program. */
static const char *const examples[][2] = {{"frustum_offset_negated", "vector.frustum_*"},
                                          {"push_loads_identity", "state"},
                                          {"rotate_clockwise", "matrix.rotate_x_legacy_d24"},
                                          {"uniform_transposed", "matrix.rotate_x_es_d16"},
                                          {"plane_negated", "user_plane.count_*_legacy_d24"},
                                          {"zero_to_one_ignored", "clip_control.*_core_d32f"},
                                          {"affine_interpolation", "raster.attribute*_core_d24"},
                                          {"double_hit", "raster.closed_mesh*_core_d24"},
                                          {"line_width_ignored", "line.octants*_core_d24"},
                                          {"depth_bias", "depth.slope*_core_d24"},
                                          {"offset_unit_small", "offset.unit_core_d16"},
                                          {"crash", "teapot.near_1_far_5_es_d24"},
                                          {"draw_refused", "teapot.near_1_far_5_legacy_d24"}};

static char *first_failure(const char *fault, const char *pattern) {
    assert_status(
        run_with_fault(fault, NULL,
                       WORDS("run", pattern, "--fail-fast", "--jobs", "1", "--json", "run.json")),
        1);
    run_record run = load_report("run.json");
    char *name = copy_string(run.checks[run.check_count - 1].name);
    run_record_free(&run);
    return name;
}

static void it_fails_on_the_fault_and_passes_without(void **state) {
    const char *const *example = *state;
    char *check = first_failure(example[0], example[1]);
    const program_result written =
        run_with_fault(example[0], NULL, WORDS("repro", check, "-o", "made.c"));
    free(check);
    assert_status(written, 0);
    assert_contains(written.out, "which fails on");
    compile();
    assert_status(run_made(NULL), 0);
    if (!CAN_PRELOAD) {
        skip();
    }
    const program_result result = run_made(example[0]);
    assert_status(result, 1);
    assert_contains(result.out, "expected");
    assert_contains(result.out, "observed");
}

static void a_users_text_stays_a_comment(void **state) {
    (void)state;
    save_text("it's mine.json",
              "{\"format\": 1, \"size\": [9, 7], \"proves\": \"*/ oops /* ??"
              "/\\n#error\\\\\","
              " \"draws\": [{\"triangles\": [[-1, -0.9, 0], [0.9, -1, 0.3], [0.1, 1, 0]]}]}");
    assert_status(RUN_FRUSTA("repro", "it's mine.json", "-o", "made.c"), 0);
    compile();
    assert_status(run_made(NULL), 0);
}

static void a_driver_without_the_feature_is_no_pass(void **state) {
    (void)state;
    assert_status(
        RUN_FRUSTA("repro", "minimal/point_past_scissor", "--path", "legacy", "-o", "made.c"), 0);
    compile();
    const program_result result = run_program(
        (program_call){.program = "./made",
                       .arguments = (const char *const[]){NULL},
                       .environment = WORDS("MESA_GL_VERSION_OVERRIDE=3.3COMPAT",
                                            "MESA_EXTENSION_OVERRIDE=-GL_ARB_clip_control")});
    assert_status(result, 3);
    assert_contains(result.out, "GL_ARB_clip_control");
}

static void bad_requests_write_nothing(void **state) {
    (void)state;
    assert_status(RUN_FRUSTA("repro", "teapot", "-o", "no.c"), 2);
    assert_status(RUN_FRUSTA("repro", "no_such_check", "-o", "no.c"), 3);
    assert_status(RUN_FRUSTA("repro", "teapot/near_1_far_5"), 2);
    assert_false(scratch_has("no.c"));
    save_triangle_scene("mine.json", 40);
    assert_status(RUN_FRUSTA("repro", "mine.json", "-o", "mine.json"), 2);
    assert_contains(file_text("mine.json"), "\"draws\"");
}

int main(void) {
    struct CMUnitTest tests[COUNT_OF(examples) + 3] = {
        cmocka_unit_test(a_users_text_stays_a_comment),
        cmocka_unit_test(a_driver_without_the_feature_is_no_pass),
        cmocka_unit_test(bad_requests_write_nothing)};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        tests[3 + i] = (struct CMUnitTest){.name = examples[i][0],
                                           .test_func = it_fails_on_the_fault_and_passes_without,
                                           .initial_state = (void *)examples[i]};
    }
    return cmocka_run_group_tests(tests, use_llvmpipe, NULL);
}
