#include "base/memory.h"
#include "formats/depth/picture.h"
#include "judge/parts.h"

#include <stdlib.h>
#include <string.h>

enum {
    VALUE_PANELS = 7,
    RGB = 3
};

static uint8_t *put_big_endian(uint8_t *out, uint32_t value, int size) {
    while (size--) {
        *out++ = (uint8_t)(value >> (8 * size));
    }
    return out;
}

/* See PICTURE_VALUES. */
static bitmap values_picture(const frusta_image *reference, const frusta_observation *observed,
                             const uint8_t *faults) {
    const int width = frusta_image_width(reference);
    const int height = frusta_image_height(reference);
    const size_t panel_size = (size_t)width * (size_t)height * RGB;
    const uint32_t *nominal_depth = frusta_image_depth(reference);
    const uint16_t *nominal_ids = frusta_image_ids(reference);
    const bitmap picture = bitmap_create(width, VALUE_PANELS * height, RGB, 8);
    uint8_t *sample = picture.samples;
    for (int y = height - 1; y >= 0; y--) {
        for (int x = 0; x < width; x++, sample += RGB) {
            const size_t i = (size_t)y * (size_t)width + (size_t)x;
            const uint16_t id = observed->ids ? observed->ids[i] : FRUSTA_ANY_ID;
            frusta_outcome legal = {0};
            frusta_nearest_outcome(reference, observed, x, y, &legal);
            uint8_t values[VALUE_PANELS * RGB];
            uint8_t *end = put_big_endian(values, nominal_depth[i], 4);
            end = put_big_endian(end, legal.lo, 4);
            end = put_big_endian(end, legal.hi, 4);
            end = put_big_endian(end, observed->depth[i], 4);
            end = put_big_endian(end, nominal_ids[i], 2);
            end = put_big_endian(end, id, 2);
            put_big_endian(end, faults[i], 1);
            for (size_t panel = 0; panel < VALUE_PANELS; panel++) {
                memcpy(sample + panel * panel_size, values + panel * RGB, RGB);
            }
        }
    }
    return picture;
}

bool save_pictures(const char *prefix, const frusta_image *reference,
                   const frusta_observation *observed, error *err) {
    uint8_t *faults =
        allocate((size_t)frusta_image_width(reference), (size_t)frusta_image_height(reference));
    char *paths[PICTURE_COUNT];
    for (int kind = 0; kind < PICTURE_COUNT; kind++) {
        paths[kind] = picture_path(prefix, (picture_kind)kind);
    }
    frusta_comparison comparison;
    const frusta_status status = frusta_compare(reference, observed, &comparison, faults);
    bool ok = status == FRUSTA_OK || fail(err, "%s: %s", prefix, frusta_status_text(status));
    ok = ok &&
         write_comparison_pictures((const char *const *)paths, reference, observed, faults, err);
    if (ok) {
        bitmap values = values_picture(reference, observed, faults);
        ok = bitmap_write_png(paths[PICTURE_VALUES], &values, BITMAP_QUICK, err);
        bitmap_free(&values);
    }
    for (int kind = 0; kind < PICTURE_COUNT; kind++) {
        free(paths[kind]);
    }
    free(faults);
    return ok;
}
