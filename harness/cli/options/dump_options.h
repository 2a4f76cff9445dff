/* The options that say how a depth dump is read. */
#ifndef HARNESS_CLI_DUMP_OPTIONS_H
#define HARNESS_CLI_DUMP_OPTIONS_H

#include "cli/command.h"
#include "formats/depth/dump.h"

// clang-format off
#define DUMP_OPTIONS \
    {"--rows", "top-down|bottom-up", "default: bottom-up for raw and PFM, else top-down"}, \
    {"--byte-order", "little|big", "default: as the file declares or its values show"}, \
    {"--linear", NULL, "the values are distances along the camera's axis"}, \
    {"--ray-length", NULL, "the values are distances along each pixel's ray"}, \
    {"--unit", "m|cm|mm|NUMBER", "the distance that a value of 1 stands for, in a dump of distances"}, \
    {"--background", "VALUE", "the value that marks pixels where nothing was drawn"}, \
    {"--packing", "NAME", "depth beside stencil, or in RGBA8: see above"}, \
    {"--part|--array", "NAME|NUMBER", "which array, page, part or slice of the file to read"}, \
    {"--channel", "NAME", "the channel that holds depth: R, G, B, A or a name in an EXR"}, \
    {"--half", NULL, "the floats were binary16 before they were saved"}, \
    {"--raw", "f32|f64|f16|u32|u16", "the type in a file with no header (default: f32)"}
// clang-format on

#define DUMP_HELP                                                                                  \
    "FILE is raw binary32, .npy, .npz, PFM, EXR, TIFF, DDS or PNG, of the scene's size.\n"         \
    "The output says how it was read. A mismatch is diagnosed, and its pictures are saved.\n"      \
    "The packings are d24_high (OpenGL), d24_low (Direct3D, Vulkan) and d32fs8 with\n"             \
    "stencil, and rgb24, bgr24, rgba32, abgr32, base255 and float in RGBA8."

bool dump_options_read(const arguments *args, dump_options *out, error *err);

#endif
