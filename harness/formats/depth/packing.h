/* Depth spread over 8-bit channels, for engines that can read back only colour. */
#ifndef HARNESS_FORMATS_DEPTH_PACKING_H
#define HARNESS_FORMATS_DEPTH_PACKING_H

#include "formats/depth/samples.h"

/* The integers name their most significant channel first. */
typedef enum dump_packing {
    PACKING_NONE = 0,
    PACKING_RGB24,
    PACKING_BGR24,
    PACKING_RGBA32,
    PACKING_ABGR32,
    PACKING_BASE255, /* r / 255 + g / 255^2 + b / 255^3 + a / 255^4 */
    PACKING_FLOAT,   /* the four bytes of a binary32 */
    PACKING_COUNT
} dump_packing;

/* By dump_packing; ends with NULL. */
extern const char *const dump_packing_names[];

int packing_channels(dump_packing packing);

/* One row's values: from 0 to 1, except for PACKING_FLOAT, which alone heeds `big_endian`. */
void unpack_row(const samples *image, int y, dump_packing packing, bool big_endian, double *values);

/* How far the value that a binary32 shader packed may be from the unpacked one. */
double packing_radius(dump_packing packing, double value);

#endif
