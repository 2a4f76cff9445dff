#include "formats/depth/depth_file.h"

#include "base/memory.h"
#include "formats/depth/samples.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool depth_file_kind_of(const char *path, depth_file_kind *kind, error *err) {
    static const char *const extensions[] = {".png", ".pfm", ".npy"};
    const char *dot = strrchr(path, '.');
    for (*kind = 0; dot && *kind < COUNT_OF(extensions); ++*kind) {
        if (strcasecmp(dot, extensions[*kind]) == 0) {
            return true;
        }
    }
    return fail(err, "%s: the name must end in .png, .pfm or .npy", path);
}

static bitmap sixteen_bits(const depth_view *view) {
    bitmap image = bitmap_create(view->width, view->height, 1, 16);
    uint16_t *sample = image.samples;
    const size_t width = (size_t)view->width;
    for (size_t y = (size_t)view->height; y-- > 0;) {
        for (size_t x = 0; x < width; x++) {
            const double depth = frusta_depth_decode(view->format, view->depth[y * width + x]);
            *sample++ = (uint16_t)frusta_depth_encode(FRUSTA_D16, depth);
        }
    }
    return image;
}

bool write_depth_file(const char *path, depth_file_kind kind, const depth_view *view, error *err) {
    if (kind == DEPTH_FILE_PNG || kind == DEPTH_FILE_VIEW) {
        const bool stretched = kind == DEPTH_FILE_VIEW;
        bitmap image = stretched ? depth_picture(view) : sixteen_bits(view);
        const bool ok =
            bitmap_write_png(path, &image, stretched ? BITMAP_SMALL : BITMAP_QUICK, err);
        bitmap_free(&image);
        return ok;
    }
    const size_t count = (size_t)view->width * (size_t)view->height;
    float *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)frusta_depth_decode(view->format, view->depth[i]);
    }
    const bool ok = kind == DEPTH_FILE_PFM
                        ? write_pfm(path, view->width, view->height, values, err)
                        : write_npy(path, view->width, view->height, values, err);
    free(values);
    return ok;
}
