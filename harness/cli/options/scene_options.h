/* The options that settle what a glTF file leaves open when it is used as a scene. */
#ifndef HARNESS_CLI_SCENE_OPTIONS_H
#define HARNESS_CLI_SCENE_OPTIONS_H

#include "base/text.h"
#include "cli/command.h"
#include "formats/scene/gltf.h"

// clang-format off
#define SCENE_OPTIONS \
    {"--size", "WxH", "glTF: the size of the image, in pixels"}, \
    {"--camera", "NAME|N|frame", "glTF: this camera (default: the first, or else frame)"}, \
    {"--scene", "NAME|N", "glTF: this one of the file's scenes"}, \
    {"--aspect", "RULE", "glTF: fit (default), height, width or stretch, if shapes differ"}, \
    {"--shift", "X,Y", "glTF: a lens shift, where 1 is the image's longer side"}, \
    {"--reversed-z", NULL, "glTF: depth is 1 at the near plane and 0 at the far one"}, \
    {"--double-sided", NULL, "glTF: cull no faces, whatever the materials say"}, \
    {"--opaque-only", NULL, "glTF: leave out blended and masked materials"}
// clang-format on

/* Refuses them unless one of the command's words is a glTF file. The result points into `args`. */
bool scene_options_read(const arguments *args, scene_options *out, error *err);
/* Adds those that were given, each after a space, as a shell would read them. */
void scene_options_to_words(const arguments *args, text *out);

/* Tells on standard error how a scene was read. `notes` may be NULL. */
void print_scene_notes(const char *source, const char *notes);
/* Reads the options and the scene, and prints its notes. */
bool scene_from_arguments(const arguments *args, const char *source, scene_file *out, error *err);

#endif
