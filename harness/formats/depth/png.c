#include "formats/depth/png.h"

#include "base/binary.h"
#include "base/memory.h"

#include <frusta/scene.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* The largest image, stored without compression, and a margin for chunks. */
#define MAX_PNG_BYTES ((size_t)FRUSTA_MAX_SIZE * FRUSTA_MAX_SIZE * 9)

static size_t row_size(const bitmap *image) {
    return (size_t)image->width * (size_t)image->channels * (size_t)(image->bits / 8);
}

static png_bytep row_of(const bitmap *image, int y) {
    return (png_bytep)image->samples + (size_t)y * row_size(image);
}

bitmap bitmap_create(int width, int height, int channels, int bits) {
    bitmap image = {.width = width, .height = height, .channels = channels, .bits = bits};
    image.samples = allocate((size_t)height, row_size(&image));
    return image;
}

void bitmap_free(bitmap *image) {
    free(image->samples);
    *image = (bitmap){0};
}

static void on_error(png_structp png, png_const_charp message) {
    fail(png_get_error_ptr(png), "bad PNG: %s", message);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

typedef struct source {
    const uint8_t *next;
    size_t left;
} source;

static void take_bytes(png_structp png, png_bytep to, size_t size) {
    source *from = png_get_io_ptr(png);
    if (size > from->left) {
        png_error(png, "the file is truncated");
    }
    memcpy(to, from->next, size);
    from->next += size;
    from->left -= size;
}

static bool decode(png_structp png, png_infop info, bitmap *out, error *err) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    png_read_info(png, info);
    const png_uint_32 width = png_get_image_width(png, info);
    const png_uint_32 height = png_get_image_height(png, info);
    if (width > FRUSTA_MAX_SIZE || height > FRUSTA_MAX_SIZE) {
        return fail(err, "the image is %ux%u; the limit is %d pixels each way", width, height,
                    FRUSTA_MAX_SIZE);
    }
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE) {
        png_set_palette_to_rgb(png);
    } else if (png_get_bit_depth(png, info) < 8) {
        png_set_expand_gray_1_2_4_to_8(png);
    }
    if (!host_is_big_endian()) {
        png_set_swap(png);
    }
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    *out = bitmap_create((int)width, (int)height, png_get_channels(png, info),
                         png_get_bit_depth(png, info));
    for (int pass = 0; pass < passes; pass++) {
        for (int y = 0; y < out->height; y++) {
            png_read_row(png, row_of(out, y), NULL);
        }
    }
    png_read_end(png, NULL);
    return true;
}

bool bitmap_from_png(const void *data, size_t size, bitmap *out, error *err) {
    *out = (bitmap){0};
    if (size < 8 || png_sig_cmp(data, 0, 8) != 0) {
        return fail(err, "not a PNG file");
    }
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, err, on_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    bool ok = info || fail(err, "cannot start libpng");
    source from = {data, size};
    if (ok) {
        png_set_read_fn(png, &from, take_bytes);
        png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
        ok = decode(png, info, out, err);
    }
    png_destroy_read_struct(&png, &info, NULL);
    if (!ok) {
        bitmap_free(out);
    }
    return ok;
}

bool bitmap_read_png(const char *path, bitmap *out, error *err) {
    bytes content;
    if (!read_bytes(path, MAX_PNG_BYTES, &content, err)) {
        return false;
    }
    const bool ok = bitmap_from_png(content.data, content.size, out, err);
    free(content.data);
    return ok || fail_within(err, "%s", path);
}

static void choose_compression(png_structp png, const bitmap *image, bitmap_effort effort) {
    if (effort == BITMAP_SMALL) {
        png_set_compression_level(png, Z_BEST_COMPRESSION);
        return;
    }
    /* Depth is smooth and backgrounds are flat, so differences between rows come in runs. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, image->palette ? PNG_FILTER_NONE : PNG_FILTER_UP);
    png_set_compression_level(png, Z_BEST_SPEED);
    png_set_compression_strategy(png, Z_RLE);
}

static void set_header(png_structp png, png_infop info, const bitmap *image) {
    static const int color_types[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                      PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA};
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, image->bits,
                 image->palette ? PNG_COLOR_TYPE_PALETTE : color_types[image->channels - 1],
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    if (image->palette) {
        png_color colors[256];
        for (size_t i = 0; i < COUNT_OF(colors); i++) {
            const uint8_t *rgb = image->palette[i];
            colors[i] = (png_color){rgb[0], rgb[1], rgb[2]};
        }
        png_set_PLTE(png, info, colors, COUNT_OF(colors));
    }
}

static bool encode(png_structp png, png_infop info, const bitmap *image, bitmap_effort effort) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    set_header(png, info, image);
    choose_compression(png, image, effort);
    png_write_info(png, info);
    if (!host_is_big_endian()) {
        png_set_swap(png);
    }
    for (int y = 0; y < image->height; y++) {
        png_write_row(png, row_of(image, y));
    }
    png_write_end(png, NULL);
    return true;
}

bool bitmap_to_png(const bitmap *image, bitmap_effort effort, bytes *out, error *err) {
    *out = (bytes){0};
    FILE *stream = open_memstream(&out->data, &out->size);
    if (!stream) {
        return fail(err, "out of memory");
    }
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, err, on_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    bool ok = info || fail(err, "cannot start libpng");
    if (ok) {
        png_init_io(png, stream);
        ok = encode(png, info, image, effort);
    }
    png_destroy_write_struct(&png, &info);
    if (fclose(stream) != 0 && ok) {
        ok = fail(err, "out of memory");
    }
    if (!ok) {
        free(out->data);
        *out = (bytes){0};
    }
    return ok;
}

bool bitmap_write_png(const char *path, const bitmap *image, bitmap_effort effort, error *err) {
    bytes content;
    if (!bitmap_to_png(image, effort, &content, err)) {
        return fail_within(err, "%s", path);
    }
    const bool ok = write_bytes(path, content.data, content.size, err);
    free(content.data);
    return ok;
}
