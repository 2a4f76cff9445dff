/* A golden's PNG: 16-bit grey panels, one above the other, that hold every bit of the nominal image
 * in each depth format. Each format has its own ids, since surfaces may tie in one and not another.
 */
#include "suite/golden_parts.h"

#include <inttypes.h>

typedef struct layout {
    int high, low, ids; /* panel numbers, from the top; low is unused if low_bits is 0 */
    int low_bits;
} layout;

static const layout layouts[] = {
    [FRUSTA_D16] = {.high = 0, .ids = 1},
    [FRUSTA_D24] = {.high = 2, .low = 3, .ids = 4, .low_bits = 8},
    [FRUSTA_D32F] = {.high = 5, .low = 6, .ids = 7, .low_bits = 16},
};

/* y counts from the bottom of the panel, as in GL; the PNG's rows run from the top. */
static uint16_t *panel_row(const bitmap *panels, int panel, int y) {
    const int height = panels->height / GOLDEN_PANELS;
    const size_t row = (size_t)(panel * height + height - 1 - y);
    return (uint16_t *)panels->samples + row * (size_t)panels->width;
}

void golden_fill_panels(const frusta_image *image, bitmap *panels) {
    const layout where = layouts[frusta_image_format(image)];
    const uint32_t *depth = frusta_image_depth(image);
    const uint16_t *ids = frusta_image_ids(image);
    for (int y = 0; y < frusta_image_height(image); y++) {
        for (int x = 0; x < panels->width; x++, depth++, ids++) {
            panel_row(panels, where.high, y)[x] = (uint16_t)(*depth >> where.low_bits);
            if (where.low_bits > 0) {
                panel_row(panels, where.low, y)[x] =
                    (uint16_t)(*depth & ((1U << where.low_bits) - 1));
            }
            panel_row(panels, where.ids, y)[x] = *ids;
        }
    }
}

bool golden_panels_match(const bitmap *panels, const frusta_image *image, error *err) {
    const int width = frusta_image_width(image), height = frusta_image_height(image);
    if (panels->channels != 1 || panels->bits != 16 || panels->width != width ||
        panels->height != height * GOLDEN_PANELS) {
        return fail(err, "it is not a %dx%d image in 16-bit grey", width, height * GOLDEN_PANELS);
    }
    const layout where = layouts[frusta_image_format(image)];
    const uint32_t *depth = frusta_image_depth(image);
    const uint16_t *ids = frusta_image_ids(image);
    for (int y = 0; y < height; y++) {
        const uint16_t *high = panel_row(panels, where.high, y);
        const uint16_t *low = panel_row(panels, where.low, y);
        const uint16_t *stored_ids = panel_row(panels, where.ids, y);
        for (int x = 0; x < width; x++, depth++, ids++) {
            const uint32_t code =
                ((uint32_t)high[x] << where.low_bits) + (where.low_bits > 0 ? low[x] : 0U);
            if (code != *depth || stored_ids[x] != *ids) {
                return fail(err,
                            "pixel (%d, %d) has %s code %" PRIu32 " and id %d, but the reference "
                            "gives %" PRIu32 " and %d",
                            x, y, frusta_depth_format_name(frusta_image_format(image)), code,
                            stored_ids[x], *depth, *ids);
            }
        }
    }
    return true;
}
