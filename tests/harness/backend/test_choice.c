/* --device and --require-renderer: a run never passes on another driver than was meant. */
#include "support/unit.h"

#include "base/memory.h"
#include "support/runs.h"

#include <stdlib.h>

#define ONE_CHECK "run", "depth.flat_spread_core_d24"

static int use_llvmpipe(void **state) {
    (void)state;
    return setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1) || setenv("GALLIUM_DRIVER", "llvmpipe", 1);
}

static void the_required_renderer_runs(void **state) {
    (void)state;
    assert_status(RUN_FRUSTA(ONE_CHECK, "--require-renderer", "llvmpipe*"), 0);
    assert_status(RUN_FRUSTA(ONE_CHECK, "--require-renderer", "*LLVMpipe*"), 0);
}

static void any_other_is_status_3_in_every_command(void **state) {
    (void)state;
#define ON_A_GPU "--require-renderer", "*radeonsi*"
    const char *const *const commands[] = {
        WORDS(ONE_CHECK, ON_A_GPU),
        WORDS("info", ON_A_GPU),
        WORDS("stress", ON_A_GPU),
        WORDS("zfight", "reed", "--measure", ON_A_GPU),
        WORDS("zfight", "near=1", "far=100", "at=50", "--measure", ON_A_GPU),
        WORDS("repro", "depth/flat_spread", "-o", "no.c", ON_A_GPU)};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const program_result result = run_program((program_call){.arguments = commands[i]});
        assert_status(result, 3);
        assert_contains(result.err, "the renderer is \"llvmpipe");
    }
}

static void a_bare_name_gets_a_hint(void **state) {
    (void)state;
    assert_contains(RUN_FRUSTA(ONE_CHECK, "--require-renderer", "llvmpipe").err, "put * on each");
}

static void a_device_is_chosen_by_a_part_of_its_name(void **state) {
    (void)state;
    assert_status(RUN_FRUSTA(ONE_CHECK, "--device", "LLVMpipe"), 0);
    const program_result result = RUN_FRUSTA(ONE_CHECK, "--device", "no such card");
    assert_status(result, 3);
    assert_contains(result.err, ": llvmpipe");
    assert_status(RUN_FRUSTA(ONE_CHECK, "--device", "63"), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_required_renderer_runs),
                                       cmocka_unit_test(any_other_is_status_3_in_every_command),
                                       cmocka_unit_test(a_bare_name_gets_a_hint),
                                       cmocka_unit_test(a_device_is_chosen_by_a_part_of_its_name)};
    return cmocka_run_group_tests(tests, use_llvmpipe, NULL);
}
