/* PNG files, with their samples exactly as stored: no gamma or colour conversion. */
#ifndef HARNESS_FORMATS_DEPTH_PNG_H
#define HARNESS_FORMATS_DEPTH_PNG_H

#include "os/file.h"

#include <stdint.h>

/* Top row first, as in the file; rows are not padded. */
typedef struct bitmap {
    int width, height;
    int channels;  /* 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA */
    int bits;      /* 8 or 16 */
    void *samples; /* uint8_t, or uint16_t in native byte order */
    /* If not NULL, the samples of an 8-bit, one-channel bitmap index these 256 colours, which the
     * bitmap does not own. Reading never sets it: such a file reads as RGB. */
    const uint8_t (*palette)[3];
} bitmap;

typedef enum bitmap_effort {
    BITMAP_QUICK = 0,
    BITMAP_SMALL /* for files that are kept */
} bitmap_effort;

/* Zeroed samples. */
bitmap bitmap_create(int width, int height, int channels, int bits);
void bitmap_free(bitmap *image);

/* An image of more than FRUSTA_MAX_SIZE pixels either way is refused. */
bool bitmap_from_png(const void *data, size_t size, bitmap *out, error *err);
bool bitmap_read_png(const char *path, bitmap *out, error *err);

/* The caller frees out->data. */
bool bitmap_to_png(const bitmap *image, bitmap_effort effort, bytes *out, error *err);
bool bitmap_write_png(const char *path, const bitmap *image, bitmap_effort effort, error *err);

#endif
