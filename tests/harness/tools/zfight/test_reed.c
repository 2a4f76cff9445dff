#include "support/unit.h"
#include "tools/zfight/reed.h"

#include <string.h>

static const reed_projection *named(const char *name) {
    for (int i = 0; i < REED_PROJECTIONS; i++) {
        if (strcmp(reed_projections[i].name, name) == 0) {
            return &reed_projections[i];
        }
    }
    fail_msg("no projection is called %s", name);
}

static void assert_percent(frusta_interval share, double lo, double hi) {
    if (!(100 * share.lo >= lo && 100 * share.hi <= hi)) {
        fail_msg("%g to %g%% is not within %g to %g%%", 100 * share.lo, 100 * share.hi, lo, hi);
    }
}

/* Neighbours are 1 apart, and a step of 2^-24 reaches 1 at distance sqrt(0.1 * 2^24) = 1295. Beyond
 * it there are 1295 - 168 codes for 8705 points, so 75.8% must tie. */
static void separate_matrices_give_the_published_shares(void **state) {
    (void)state;
    const reed_shares standard =
        reed_simulate(named("standard"), FRUSTA_D32F, REED_SEPARATE, false);
    assert_percent(standard.ties, 75, 78);
    assert_percent(standard.swaps, 0, 0.1);
    assert_percent(reed_simulate(named("infinite far"), FRUSTA_D32F, REED_SEPARATE, false).ties, 75,
                   77);

    const reed_shares reversed =
        reed_simulate(named("reversed"), FRUSTA_D32F, REED_SEPARATE, false);
    assert_percent(reversed.ties, 0, 0);
    assert_percent(reversed.swaps, 0, 0);
    assert_percent(reed_simulate(named("reversed"), FRUSTA_D24, REED_SEPARATE, false).ties, 75, 77);
}

static void composed_matrices_swap_and_depend_on_the_order_of_summation(void **state) {
    (void)state;
    const reed_shares standard =
        reed_simulate(named("standard"), FRUSTA_D32F, REED_COMPOSED, false);
    assert_true(standard.swaps.lo > 0.05);
    assert_true(standard.ties.hi - standard.ties.lo > 0.02);

    const reed_shares reversed =
        reed_simulate(named("reversed"), FRUSTA_D32F, REED_COMPOSED, false);
    assert_percent(reversed.ties, 0, 0);
    assert_percent(reversed.swaps, 0, 0);
}

static void multiplying_by_a_reciprocal_swaps_even_with_separate_matrices(void **state) {
    (void)state;
    assert_true(reed_simulate(named("standard"), FRUSTA_D32F, REED_SEPARATE, true).swaps.lo > 0.05);
    assert_percent(reed_simulate(named("reversed"), FRUSTA_D32F, REED_SEPARATE, true).swaps, 0, 0);
}

/* These two follow from the storage alone, so every correct driver gives them. */
static void a_driver_resolves_reversed_depth_in_float_but_not_in_24_bits(void **state) {
    (void)state;
    error err;
    backend *driver = backend_open(&(backend_options){0}, &err);
    if (!driver) {
        fail_msg("%s", err.message);
    }
    for (reed_method method = 0; method < REED_METHODS; method++) {
        reed_shares shares;
        assert_int_equal(
            reed_measure(driver, PATH_CORE, named("reversed"), FRUSTA_D32F, method, &shares, &err),
            DRAWN);
        assert_percent(shares.ties, 0, 0);
        assert_percent(shares.swaps, 0, 0);
        assert_in_range(shares.clipped, 0, 2); /* the first and the last lie on the planes */
        assert_int_equal(
            reed_measure(driver, PATH_CORE, named("reversed"), FRUSTA_D24, method, &shares, &err),
            DRAWN);
        assert_percent(shares.ties, 75, 77);
    }
    backend_close(driver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separate_matrices_give_the_published_shares),
        cmocka_unit_test(composed_matrices_swap_and_depend_on_the_order_of_summation),
        cmocka_unit_test(multiplying_by_a_reciprocal_swaps_even_with_separate_matrices),
        cmocka_unit_test(a_driver_resolves_reversed_depth_in_float_but_not_in_24_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
