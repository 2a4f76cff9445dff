/* The options that the commands about matrices share. */
#ifndef HARNESS_CLI_MATRIX_OPTIONS_H
#define HARNESS_CLI_MATRIX_OPTIONS_H

#include "cli/options/driver_options.h"
#include "formats/matrix/printed/pasted.h"
#include "report/print.h"

#include <jansson.h>

// clang-format off
#define MATRIX_TEXT_OPTIONS \
    {"--order", "row|column", "what each four numbers are (default: as the form implies)"}, \
    {"--nth", "N", "which matrix, from 1, if the text has several"}, \
    {"--exact", NULL, "take the numbers as exact, not as rounded to the digits printed"}
// clang-format on

#define TRANSFORM_HELP                                                                             \
    "Kinds and their keys (angles are degrees, or as in 1.2rad; 16/9 is a number):\n"              \
    "  translate X,Y,Z      scale X,Y,Z      rotate degrees= axis=X,Y,Z\n"                         \
    "  quaternion xyzw= (or wxyz=)      euler angles=A,B,C intrinsic=zyx (or extrinsic=xyz)\n"     \
    "  look_at eye=X,Y,Z target=X,Y,Z up=X,Y,Z\n"                                                  \
    "  pose position=X,Y,Z, and xyzw=, wxyz=, angles=, rvec= or row_major=\n"                      \
    "  extrinsics row_major= with 12 or 16 numbers, or rvec= tvec=\n"                              \
    "  ortho, frustum left= right= bottom= top= near= far=\n"                                      \
    "  perspective fovy= (or fovx=) aspect= near= far=\n"                                          \
    "  pinhole fx= fy= cx= cy= [skew=] (or K=) width= height= near= far= [pixel_center=0.5]\n"     \
    "  lens focal= [sensor=36x24] [fit=] [shift=X,Y] aspect= near= far=\n"                         \
    "  tangents, angles left= right= down= up= near= far=\n"                                       \
    "  pick center=X,Y size=W,H viewport=X,Y,W,H\n"                                                \
    "  matrix column_major= (or row_major=) with 16 numbers\n"                                     \
    "Conventions: hand=rh|lh axes=RDF depth=minus_one_to_one|zero_to_one reversed=true "           \
    "flip_y=true\n"                                                                                \
    "  or one word for all steps, which those keys override: convention=opengl|vulkan|direct3d|\n" \
    "  metal|webgpu|opencv|unity|unreal|godot|blender|threejs|bevy. Then fov=, quaternion=,\n"     \
    "  angles= and pitch= yaw= roll= are as that system means them.\n"                             \
    "Any projection: far=inf jitter=X,Y (with width= height=) jitter_ndc=X,Y near_plane=A,B,C,D\n" \
    "Several kinds in a row are a product, the last acting on the vertex first."

/* Reads a file as MATRIX_TEXT_OPTIONS say. */
bool read_matrix_argument(const arguments *args, const char *path, printed_matrix *out, error *err);
/* The same, but it may be a 3x4 or a 3x3, and no convention= has a say in its order. */
bool read_camera_matrix_argument(const arguments *args, const char *path, printed_matrix *out,
                                 error *err);
/* Puts the name of that file before the message in `err`. */
bool fail_in_matrix_file(const char *path, error *err);

/* Leaves `size` alone if --size is not given. */
bool read_size_option(const arguments *args, double size[2], error *err);

/* As print_json(), with each matrix on one line. */
bool print_tidy_json(json_t *value, error *err);

#endif
