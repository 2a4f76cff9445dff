#include "formats/depth/picture.h"

#include "base/binary.h"

#include <math.h>
#include <stdlib.h>

enum {
    DARKEST_SURFACE = 56, /* still distinct from the black background */
    WHITE = 255,
    /* The difference picture's palette: greys, then the halo, then one colour a fault. */
    DIMMED_GREYS = 128,
    HALO = DIMMED_GREYS,
    FIRST_FAULT = HALO + 1
};

/* From Okabe and Ito's palette, which colour-blind readers can tell apart. */
#define MISSING_RGB 0x56, 0xB4, 0xE9
#define EXTRA_RGB 0xF0, 0xE4, 0x42
#define WRONG_DRAW_RGB 0xCC, 0x79, 0xA7
#define DEPTH_RGB 0xD5, 0x5E, 0x00
#define PROBE_RGB 0x00, 0x9E, 0x73

#define GREY(level) {(level), (level), (level)},
#define GREYS_4(from) GREY(from) GREY((from) + 1) GREY((from) + 2) GREY((from) + 3)
#define GREYS_16(from) GREYS_4(from) GREYS_4((from) + 4) GREYS_4((from) + 8) GREYS_4((from) + 12)
#define GREYS_64(from)                                                                             \
    GREYS_16(from) GREYS_16((from) + 16) GREYS_16((from) + 32) GREYS_16((from) + 48)

static const uint8_t difference_palette[256][3] = {
    GREYS_64(0) GREYS_64(64){0xFF, 0xFF, 0xFF},
    [FIRST_FAULT + FRUSTA_PIXEL_MISSING] = {MISSING_RGB},
    [FIRST_FAULT + FRUSTA_PIXEL_EXTRA] = {EXTRA_RGB},
    [FIRST_FAULT + FRUSTA_PIXEL_WRONG_DRAW] = {WRONG_DRAW_RGB},
    [FIRST_FAULT + FRUSTA_PIXEL_DEPTH] = {DEPTH_RGB},
    [FIRST_FAULT + FRUSTA_PIXEL_PROBE] = {PROBE_RGB},
    [FIRST_FAULT + FRUSTA_PIXEL_LINE_COUNT] = {MISSING_RGB},
};

uint32_t fault_color(frusta_pixel_fault fault) {
    const uint8_t *rgb = difference_palette[FIRST_FAULT + fault];
    return (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
}

static size_t pixel_count(const depth_view *view) {
    return (size_t)view->width * (size_t)view->height;
}

static bool is_background(const depth_view *view, size_t pixel) {
    return view->ids
               ? view->ids[pixel] == FRUSTA_BACKGROUND
               : view->depth[pixel] <= view->background &&
                     (view->depth_hi ? view->depth_hi : view->depth)[pixel] >= view->background;
}

depth_view nominal_view(const frusta_image *image) {
    depth_view view = {
        .width = frusta_image_width(image),
        .height = frusta_image_height(image),
        .format = frusta_image_format(image),
        .depth = frusta_image_depth(image),
        .ids = frusta_image_ids(image),
        .background = frusta_depth_encode(frusta_image_format(image), 1),
    };
    for (size_t i = 0; i < pixel_count(&view); i++) {
        if (is_background(&view, i)) {
            view.background = view.depth[i];
            break;
        }
    }
    return view;
}

/* Proportional to depth, which is all that stretching needs. */
static double level_of(frusta_depth_format format, uint32_t code) {
    if (format != FRUSTA_D32F) {
        return code;
    }
    const float depth = binary32_from_bits(code);
    return depth > 1 ? 1 : depth > 0 ? depth : 0;
}

typedef struct grey_scale {
    double dark, bright; /* the levels at the two ends */
} grey_scale;

static grey_scale scale_over(const depth_view *views, size_t count) {
    double lo = INFINITY;
    double hi = -INFINITY;
    for (const depth_view *view = views; view < views + count; view++) {
        for (size_t i = 0; i < pixel_count(view); i++) {
            if (!is_background(view, i)) {
                const double level = level_of(view->format, view->depth[i]);
                lo = level < lo ? level : lo;
                hi = level > hi ? level : hi;
            }
        }
    }
    const bool reversed = frusta_depth_decode(views->format, views->background) < 0.5;
    return reversed ? (grey_scale){lo, hi} : (grey_scale){hi, lo};
}

static bitmap grey_picture(const depth_view *view, grey_scale scale) {
    bitmap picture = bitmap_create(view->width, view->height, 1, 8);
    const double span = scale.bright - scale.dark;
    const double gain = span != 0 ? (WHITE - DARKEST_SURFACE) / span : 0;
    const size_t width = (size_t)view->width;
    for (size_t y = 0; y < (size_t)view->height; y++) {
        uint8_t *row = (uint8_t *)picture.samples + ((size_t)view->height - 1 - y) * width;
        for (size_t x = 0, i = y * width; x < width; x++, i++) {
            if (!is_background(view, i)) {
                const double dimming = (scale.bright - level_of(view->format, view->depth[i]));
                row[x] = (uint8_t)(WHITE + 0.5 - dimming * gain);
            }
        }
    }
    return picture;
}

bitmap depth_picture(const depth_view *view) {
    return grey_picture(view, scale_over(view, 1));
}

/* A few wrong pixels in a large image are easily missed, so each gets a square drawn round it. */
static void draw_halo(bitmap *picture, int x, int y) {
    const int longer = picture->width > picture->height ? picture->width : picture->height;
    const int radius = 3 + longer / 200;
    for (int v = y - radius; v <= y + radius; v++) {
        const int step = abs(v - y) == radius ? 1 : 2 * radius;
        for (int u = x - radius; u <= x + radius; u += step) {
            if (u >= 0 && u < picture->width && v >= 0 && v < picture->height) {
                uint8_t *index = (uint8_t *)picture->samples + (size_t)v * (size_t)picture->width;
                index[u] = index[u] < FIRST_FAULT ? HALO : index[u];
            }
        }
    }
}

static bitmap difference_picture(const bitmap *expected, const uint8_t *faults) {
    enum {
        FEW = 32
    };
    bitmap picture = bitmap_create(expected->width, expected->height, 1, 8);
    picture.palette = difference_palette;
    const size_t width = (size_t)picture.width;
    const size_t height = (size_t)picture.height;
    const uint8_t *greys = expected->samples;
    uint8_t *indices = picture.samples;
    size_t wrong = 0;
    size_t first_wrong[FEW];
    for (size_t y = 0; y < height; y++) {
        const uint8_t *row = faults + (height - 1 - y) * width;
        for (size_t x = 0, i = y * width; x < width; x++, i++) {
            indices[i] = (uint8_t)(row[x] ? FIRST_FAULT + row[x] : greys[i] / 3);
            if (row[x] && wrong++ < FEW) {
                first_wrong[wrong - 1] = i;
            }
        }
    }
    for (size_t i = 0; wrong <= FEW && i < wrong; i++) {
        draw_halo(&picture, (int)(first_wrong[i] % width), (int)(first_wrong[i] / width));
    }
    return picture;
}

bool write_comparison_pictures(const char *const paths[3], const frusta_image *reference,
                               const frusta_observation *observed, const uint8_t *faults,
                               error *err) {
    depth_view views[2];
    views[0] = views[1] = nominal_view(reference);
    views[1].depth = observed->depth;
    views[1].depth_hi = observed->depth_hi;
    views[1].ids = observed->ids;
    const grey_scale scale = scale_over(views, 2);
    bitmap pictures[3];
    pictures[0] = grey_picture(&views[0], scale);
    pictures[1] = grey_picture(&views[1], scale);
    pictures[2] = difference_picture(&pictures[0], faults);
    bool ok = true;
    for (size_t i = 0; i < 3; i++) {
        ok = ok && bitmap_write_png(paths[i], &pictures[i], BITMAP_QUICK, err);
        bitmap_free(&pictures[i]);
    }
    return ok;
}
