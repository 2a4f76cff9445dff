/* Any sixteen floats and a radius are diagnosed and explained. That takes a thousand times as long
 * as reading a matrix does, so it has a fuzzer of its own. */
#include "fuzz.h"

#include "base/memory.h"
#include "tools/library/matrix_check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void use(const printed_matrix *printed) {
    const frusta_transform lens = {
        .kind = FRUSTA_PERSPECTIVE, .fovy = 50, .aspect = 1.5, .z_near = 0.1, .z_far = 100};
    matrix_check check;
    error err;
    if (!matrix_check_run(&(frusta_transforms){&lens, 1}, printed, NULL, &check, &err)) {
        abort();
    }
    text shown = {0};
    matrix_check_to_text(&check, &shown);
    matrix_check_free(&check);
    frusta_reading readings[FRUSTA_MAX_READINGS];
    const size_t count =
        frusta_explain_matrix(&printed->matrix, NULL, readings, COUNT_OF(readings));
    if (count > 0) {
        add_readings(&shown, readings, count);
    }
    free(shown.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    float values[17];
    if (size != sizeof values) {
        return 0;
    }
    memcpy(values, data, size);
    printed_matrix printed = {.form = "floats"};
    for (int i = 0; i < 16; i++) {
        printed.matrix.nominal.m[i] = values[i];
        printed.matrix.radius[i] = fmaxf(values[16], 0);
    }
    use(&printed);
    return 0;
}
