/* The numbers in an image file, before any meaning is given to them. */
#ifndef HARNESS_FORMATS_DEPTH_SAMPLES_H
#define HARNESS_FORMATS_DEPTH_SAMPLES_H

#include "os/file.h"

#include <stdint.h>

typedef enum sample_type {
    SAMPLE_F32 = 0,
    SAMPLE_F64,
    SAMPLE_F16,
    SAMPLE_U32,
    SAMPLE_U16,
    SAMPLE_U8
} sample_type;

typedef struct samples {
    char container[96]; /* "PFM", or "EXR channel Z" */
    int width, height, channels;
    sample_type type;
    bool big_endian, top_down, headerless;
    const uint8_t *data;                       /* in the file's bytes, or in `owned` */
    size_t x_stride, y_stride, channel_stride; /* in bytes */
    void *owned;                               /* the caller frees it */
} samples;

size_t sample_size(sample_type type);
bool sample_is_float(sample_type type);
/* "binary32", "16-bit integer" and so on. */
const char *sample_type_name(sample_type type);

/* Sets the strides of unpadded rows of interleaved channels, and fails unless they come to exactly
 * `size` bytes. */
bool samples_attach(samples *image, const void *data, size_t size, error *err);
/* Fails if a header's size is past the limit. */
bool samples_set_size(samples *image, long long width, long long height, error *err);

/* One channel of one row, counting rows as the file does. Every type fits a double exactly. */
void samples_row(const samples *image, int y, int channel, double *values);

/* Each takes a whole file that starts with its format's signature. */
bool samples_from_pfm(const bytes *file, samples *out, error *err);
bool samples_from_npy(const bytes *file, samples *out, error *err);
/* `channel` is a name, or NULL to look for depth. */
bool samples_from_exr(const bytes *file, const char *channel, samples *out, error *err);

/* One channel of binary32, given bottom row first, in each format's usual row order. */
bool write_pfm(const char *path, int width, int height, const float *values, error *err);
bool write_npy(const char *path, int width, int height, const float *values, error *err);

#endif
