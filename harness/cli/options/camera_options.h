/* The camera of a one-line question: transforms in words, files of printed matrices, or a scene. */
#ifndef HARNESS_CLI_CAMERA_OPTIONS_H
#define HARNESS_CLI_CAMERA_OPTIONS_H

#include "cli/options/matrix_options.h"

#include <frusta/questions.h>

// clang-format off
#define CAMERA_OPTIONS \
    {"--size", "WxH", "the image's size in pixels (default: a pinhole's or a scene's)"}, \
    {"--draw", "N", "of a scene: this draw, counted from 0, with its model matrix"}, \
    {"--camera", "NAME|N|frame", "glTF: this camera (default: the first, or else frame)"}, \
    {"--scene", "NAME|N", "glTF: this one of the file's scenes"}, \
    {"--aspect", "fit|height|width|stretch", "glTF: for an image of another shape than the camera's"}, \
    {"--reversed-z", NULL, "glTF: depth is 1 at the near plane and 0 at the far one"}, \
    MATRIX_TEXT_OPTIONS
#define PIXEL_OPTIONS \
    {"--viewport", "X,Y,W,H", "the part of the image that is drawn (default: all)"}, \
    {"--origin", "bottom-left|top-left", "where pixels are counted from (default: as the camera does)"}, \
    {"--pixel-center", "0.5|0", "the first pixel's centre (default: as the camera has it)"}
// clang-format on

#define CAMERA_HELP                                                                                \
    "CAMERA is a scene file, or a product: the projection, then any view and model. Each factor\n" \
    "is a transform in words (see frusta matrix --help) or a file that holds a printed matrix.\n"  \
    "After a file, say what its numbers cannot, as in depth=zero_to_one or convention=vulkan."

typedef struct given_camera {
    frusta_question_camera camera;
    bool has_viewport;
    bool is_unity;            /* whose projected points end in a distance */
    bool has_rounded_numbers; /* a printed matrix has fewer digits than a binary32 */
    bool has_eye;             /* false if an orthographic projection has a view multiplied in */
    bool oblique;             /* depth at one distance differs from pixel to pixel */
    const char *pixels_of;    /* whose way of counting pixels it is; NULL if options changed it */
    json_t *notes, *warnings; /* lists of sentences */
} given_camera;

/* Call given_camera_free whatever the result. */
bool given_camera_read(const arguments *args, const frusta_model *precision, given_camera *out,
                       error *err);
void given_camera_free(given_camera *given);

void add_sentence(json_t *list, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
