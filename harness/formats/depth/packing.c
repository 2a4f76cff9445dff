#include "formats/depth/packing.h"

#include "base/binary.h"

#include <math.h>

const char *const dump_packing_names[] = {"none",   "rgb24",   "bgr24", "rgba32",
                                          "abgr32", "base255", "float", NULL};

int packing_channels(dump_packing packing) {
    return packing == PACKING_RGB24 || packing == PACKING_BGR24 ? 3 : 4;
}

static double unpack(dump_packing packing, bool big_endian, const uint32_t channels[4]) {
    const uint32_t rgba = channels[0] << 24 | channels[1] << 16 | channels[2] << 8 | channels[3];
    const uint32_t abgr = __builtin_bswap32(rgba);
    switch (packing) {
    case PACKING_RGB24:
        return (rgba >> 8) / (double)0xFFFFFF;
    case PACKING_BGR24:
        return (abgr & 0xFFFFFF) / (double)0xFFFFFF;
    case PACKING_RGBA32:
        return rgba / (double)0xFFFFFFFF;
    case PACKING_ABGR32:
        return abgr / (double)0xFFFFFFFF;
    case PACKING_BASE255: {
        double value = 0;
        for (int digit = 3; digit >= 0; digit--) {
            value = (value + channels[digit]) / 255;
        }
        return fmin(value, 1); /* the packing cannot hold 1, so targets are cleared to white */
    }
    default:
        return binary32_from_bits(big_endian ? rgba : abgr);
    }
}

void unpack_row(const samples *image, int y, dump_packing packing, bool big_endian,
                double *values) {
    for (size_t x = 0; x < (size_t)image->width; x++) {
        const uint8_t *pixel = image->data + (size_t)y * image->y_stride + x * image->x_stride;
        uint32_t channels[4] = {0};
        for (size_t i = 0; i < (size_t)image->channels; i++) {
            channels[i] = pixel[i * image->channel_stride];
        }
        values[x] = unpack(packing, big_endian, channels);
    }
}

/* The last digit may be rounded either way: one unit. Shaders scale by 2^bits as often as by
 * 2^bits - 1: up to one more, in proportion to the value. */
double packing_radius(dump_packing packing, double value) {
    switch (packing) {
    case PACKING_RGB24:
    case PACKING_BGR24:
        return (1 + value) / 0xFFFFFF;
    case PACKING_RGBA32:
    case PACKING_ABGR32:
        return (1 + value) / 0xFFFFFFFF;
    case PACKING_BASE255:
        /* Each digit is the difference of two rounded products, so it and its neighbour can
         * disagree about a carry: four roundings of the value in all. */
        return 1 / (255.0 * 255 * 255 * 255) + 4 * 0x1p-24 * value;
    default:
        return 0;
    }
}
