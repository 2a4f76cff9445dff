/* Recognising the kind of a dump file, and its byte and row order. */
#include "formats/depth/dump.h"

#include "base/binary.h"
#include "base/memory.h"
#include "formats/depth/png.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum file_kind {
    KIND_RAW = 0,
    KIND_PNG,
    KIND_PFM,
    KIND_NPY,
    KIND_EXR
} file_kind;

static const char *const extensions[] = {"", ".png", ".pfm", ".npy", ".exr"};

size_t dump_size_limit(const frusta_scene *scene) {
    /* Four channels of binary64. The rest lets a dump of the wrong size be named as that, and an
     * EXR carry other layers. */
    return (size_t)scene->width * (size_t)scene->height * 32 + ((size_t)256 << 20);
}

static file_kind kind_by_signature(const char *start) {
    if (starts_with(start, "\x89PNG")) {
        return KIND_PNG;
    }
    if (starts_with(start, "\x93NUMPY")) {
        return KIND_NPY;
    }
    if (starts_with(start, "\x76\x2F\x31\x01")) {
        return KIND_EXR;
    }
    const bool pfm =
        starts_with(start, "Pf") || starts_with(start, "PF") || starts_with(start, "PX");
    return pfm && isspace((unsigned char)start[2]) ? KIND_PFM : KIND_RAW;
}

static file_kind kind_by_name(const char *name) {
    const char *dot = strrchr(name, '.');
    for (size_t kind = KIND_PNG; dot && kind < COUNT_OF(extensions); kind++) {
        if (strcasecmp(dot, extensions[kind]) == 0) {
            return (file_kind)kind;
        }
    }
    return KIND_RAW;
}

static bool samples_from_png(const bytes *file, samples *out, error *err) {
    bitmap image;
    if (!bitmap_from_png(file->data, file->size, &image, err)) {
        return false;
    }
    *out = (samples){
        .container = "PNG",
        .width = image.width,
        .height = image.height,
        .channels = image.channels,
        .type = image.bits == 16 ? SAMPLE_U16 : SAMPLE_U8,
        .big_endian = host_is_big_endian(),
        .top_down = true,
        .owned = image.samples,
    };
    const size_t count = (size_t)image.width * (size_t)image.height * (size_t)image.channels;
    return samples_attach(out, image.samples, count * sample_size(out->type), err);
}

static bool samples_from_raw(const bytes *file, const frusta_scene *scene,
                             const dump_options *options, samples *out, error *err) {
    const bool packed = options->packing != PACKING_NONE;
    *out = (samples){
        .container = "raw",
        .headerless = true,
        .width = scene->width,
        .height = scene->height,
        .channels = packed ? 4 : 1,
        .type = packed ? SAMPLE_U8 : options->raw_type,
    };
    return samples_attach(out, file->data, file->size, err) ||
           fail_within(err, "%sread as raw %s",
                       options->is_raw ? "" : "not PNG, PFM, .npy or EXR, so ",
                       packed ? "RGBA8" : sample_type_name(out->type));
}

/* Reading a float's bytes backwards gives it a random sign and exponent. */
static size_t count_unlikely(const samples *image) {
    double *row = allocate((size_t)image->width, sizeof *row);
    size_t count = 0;
    for (int y = 0; y < image->height; y += 1 + image->height / 64) {
        samples_row(image, y, 0, row);
        for (int x = 0; x < image->width; x++) {
            const double size = fabs(row[x]);
            const bool changes = x == 0 || row[x] != row[x - 1];
            count += changes && size != 0 && size < 0x1p127 && (size < 0x1p-64 || size > 0x1p64);
        }
    }
    free(row);
    return count;
}

static bool bytes_are_swapped(const samples *image) {
    samples swapped = *image;
    swapped.big_endian = !image->big_endian;
    const size_t unlikely = count_unlikely(image);
    return unlikely > 0 && count_unlikely(&swapped) == 0;
}

static void settle_byte_order(file_kind kind, dump_byte_order given, samples *image) {
    const bool declared_big = image->big_endian;
    if (given != BYTES_USUAL) {
        /* A PNG is big-endian in the file, and has been turned to the host's order since. */
        const bool big = given == BYTES_BIG;
        image->big_endian = kind == KIND_PNG ? big == host_is_big_endian() : big;
    } else if ((kind == KIND_RAW || kind == KIND_PFM) && sample_is_float(image->type)) {
        image->big_endian ^= bytes_are_swapped(image);
    }
    const size_t length = strlen(image->container);
    char *end = image->container + length;
    const size_t room = sizeof image->container - length;
    if (kind == KIND_PFM && declared_big && !image->big_endian) {
        image->top_down = true;
        snprintf(end, room, " as apitrace writes it (little-endian, though it declares big)");
    } else if (sample_size(image->type) > 1 &&
               (kind == KIND_RAW || kind == KIND_PFM || given != BYTES_USUAL)) {
        const bool big = given != BYTES_USUAL ? given == BYTES_BIG : image->big_endian;
        snprintf(end, room, " (%s-endian)", big ? "big" : "little");
    }
}

static bool decode_as(file_kind kind, const bytes *file, const frusta_scene *scene,
                      const dump_options *options, samples *out, error *err) {
    switch (kind) {
    case KIND_PNG:
        return samples_from_png(file, out, err);
    case KIND_PFM:
        return samples_from_pfm(file, out, err);
    case KIND_NPY:
        return samples_from_npy(file, out, err);
    case KIND_EXR:
        return samples_from_exr(file, options->channel, out, err);
    case KIND_RAW:
        break;
    }
    return samples_from_raw(file, scene, options, out, err);
}

bool dump_decode(const bytes *file, const char *name, const frusta_scene *scene,
                 const dump_options *options, samples *out, error *err) {
    *out = (samples){0};
    if (file->size == 0) {
        return fail(err, "the file is empty");
    }
    const file_kind kind = options->is_raw ? KIND_RAW : kind_by_signature(file->data);
    const file_kind named = kind_by_name(name);
    if (kind == KIND_RAW && named != KIND_RAW) {
        return fail(err, "it does not start as a %s file does", extensions[named]);
    }
    if (!decode_as(kind, file, scene, options, out, err)) {
        return false;
    }
    if (out->width != scene->width || out->height != scene->height) {
        return fail(err, "the image is %dx%d, but the scene's size is %dx%d", out->width,
                    out->height, scene->width, scene->height);
    }
    settle_byte_order(kind, options->byte_order, out);
    return true;
}
