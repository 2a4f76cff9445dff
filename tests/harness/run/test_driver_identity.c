#include "support/unit.h"

#include "base/memory.h"
#include "run/driver_identity.h"

#define MESA "4.6 (Core Profile) Mesa 25.0.7-2"
#define ANGLE "OpenGL ES 3.1.0 (ANGLE 2.1.24077 git hash: 367e9e74a865)"

static void a_driver_is_known_by_its_names(void **state) {
    (void)state;
    static const struct {
        const char *kind, *renderer, *version;
        bool is;
    } table[] = {
        {"llvmpipe", "llvmpipe (LLVM 15.0.6, 256 bits)", MESA, true},
        {"llvmpipe", "zink (llvmpipe (LLVM 15.0.6, 256 bits))", MESA, false},
        {"llvmpipe", "virgl (llvmpipe (LLVM 15.0.6, 256 bits))", MESA, false},
        {"zink on llvmpipe", "zink (llvmpipe (LLVM 15.0.6, 256 bits))", MESA, true},
        {"zink on llvmpipe", "zink Vulkan 1.4(llvmpipe (LLVM 19.1.7) (MESA_LLVMPIPE))", MESA, true},
        {"zink on llvmpipe", "zink Vulkan 1.3(AMD Radeon RX 6600 (MESA_RADV))", MESA, false},
        {"soft", "softpipe", MESA, false},
        {"mesa", "softpipe", MESA, true},
        {"mesa", "ANGLE (Mesa, llvmpipe)", ANGLE, false},
        {"ANGLE on SwiftShader", "ANGLE (Google, Vulkan 1.3.0 (SwiftShader Device))", ANGLE, true},
        {"ANGLE on SwiftShader", "ANGLE (Apple, Metal)", ANGLE, false}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        if (driver_is(table[i].kind, table[i].renderer, table[i].version) != table[i].is) {
            fail_msg("%s, of %s", table[i].kind, table[i].renderer);
        }
    }
}

static void the_release_is_the_drivers_and_not_the_apis(void **state) {
    (void)state;
    static const struct {
        const char *version;
        release number;
    } table[] = {{MESA, {{25, 0, 7}}},
                 {"OpenGL ES 3.2 Mesa 26.3.0-devel (git-0a1b2c3d4e)", {{26, 3, 0}}},
                 {ANGLE, {{2, 1, 24077}}},
                 {"4.6.0 NVIDIA 535.104.05", {{535, 104, 5}}},
                 {"4.1", {{0}}}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        assert_int_equal(release_compare(release_of_driver(table[i].version), table[i].number), 0);
    }
    assert_true(release_compare((release){{9, 9, 9}}, (release){{10}}) < 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_driver_is_known_by_its_names),
        cmocka_unit_test(the_release_is_the_drivers_and_not_the_apis)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
