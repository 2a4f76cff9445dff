#include "base/random.h"
#include "formats/depth/png.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <frusta/scene.h>
#include <stdlib.h>
#include <string.h>

static bitmap noise(int channels, int bits, size_t *size) {
    bitmap image = bitmap_create(7, 5, channels, bits);
    *size = (size_t)(7 * 5 * channels * bits / 8);
    rng source = {1};
    for (size_t i = 0; i < *size; i++) {
        ((uint8_t *)image.samples)[i] = (uint8_t)random_bits(&source);
    }
    return image;
}

static void every_layout_round_trips(void **state) {
    (void)state;
    for (int layout = 0; layout < 16; layout++) {
        size_t size;
        bitmap image = noise(1 + layout % 4, layout & 4 ? 16 : 8, &size);
        const char *path = scratch_path("noise.png");
        error err;
        bitmap back;
        assert_true(bitmap_write_png(path, &image, layout & 8 ? BITMAP_SMALL : BITMAP_QUICK, &err));
        assert_true(bitmap_read_png(path, &back, &err));
        assert_int_equal(back.width, 7);
        assert_int_equal(back.height, 5);
        assert_int_equal(back.channels, image.channels);
        assert_int_equal(back.bits, image.bits);
        assert_memory_equal(back.samples, image.samples, size);
        bitmap_free(&image);
        bitmap_free(&back);
    }
}

static void every_truncation_is_refused(void **state) {
    (void)state;
    size_t size;
    bitmap image = noise(3, 16, &size);
    bytes file;
    error err;
    assert_true(bitmap_to_png(&image, BITMAP_QUICK, &file, &err));
    for (size_t length = 0; length < file.size; length++) {
        bitmap back;
        assert_false(bitmap_from_png(file.data, length, &back, &err));
        assert_non_null(strstr(err.message, length < 8 ? "not a PNG" : "truncated"));
    }
    free(file.data);
    bitmap_free(&image);
}

static void an_image_past_the_limit_is_refused(void **state) {
    (void)state;
    bitmap image = bitmap_create(FRUSTA_MAX_SIZE + 1, 1, 1, 8);
    bytes file;
    bitmap back;
    error err;
    assert_true(bitmap_to_png(&image, BITMAP_QUICK, &file, &err));
    assert_false(bitmap_from_png(file.data, file.size, &back, &err));
    assert_non_null(strstr(err.message, "8193x1"));
    free(file.data);
    bitmap_free(&image);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_round_trips),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(an_image_past_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
