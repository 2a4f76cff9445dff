/* What the plain renderer draws, what it draws into, and the choices that it can make. */
#ifndef PLAIN_PIPELINE_H
#define PLAIN_PIPELINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_USER_PLANES = 8
};

typedef enum rounding_choice {
    ROUND_NEAREST,
    ROUND_ZERO,
    ROUND_UP,
    ROUND_DOWN
} rounding_choice;

typedef enum matrix_choice {
    ONE_BY_ONE,
    MODELVIEW_FIRST,
    CAMERA_FIRST
} matrix_choice;

typedef enum cut_choice {
    CUT_FROM_NEARER,
    CUT_FROM_FARTHER,
    CUT_WEIGHTED
} cut_choice;

typedef enum divide_choice {
    DIRECT,
    RECIPROCAL,
    COARSE_RECIPROCAL
} divide_choice;

typedef enum interpolation_choice {
    BARYCENTRIC,
    PLANE_FROM_CORNER,
    PLANE_FROM_ORIGIN
} interpolation_choice;

/* Each is something that OpenGL leaves to the implementation. switches.c describes them. */
typedef struct choices {
    rounding_choice rounding;
    bool fused;
    matrix_choice matrices;
    int guard_band;
    bool sides_first;
    cut_choice cut;
    bool halve_depth;
    divide_choice divide;
    int subpixel_bits;
    bool snap_down;
    bool fill_top, fill_left;
    bool planes_snapped;
    interpolation_choice interpolation;
    bool slope_is_length;
    bool d24_as_float;
    bool store_down;
    bool draw_outside_points;
} choices;

typedef struct rectangle {
    int x, y, width, height;
} rectangle;

typedef enum primitive {
    POINTS,
    LINES,
    LINE_STRIP,
    TRIANGLES,
    TRIANGLE_STRIP,
    TRIANGLE_FAN
} primitive;

/* A depth function is the set of the results that pass. */
enum {
    IF_LESS = 1,
    IF_EQUAL = 2,
    IF_GREATER = 4
};

typedef struct draw {
    uint16_t id;
    float projection[16], view[16], model[16]; /* column-major */
    primitive primitive;
    size_t vertex_count, index_count;
    float *positions;  /* x, y, z and w of each vertex */
    float *attributes; /* one for each vertex */
    size_t *indices;

    rectangle viewport, scissor;
    float range_near, range_far;
    bool zero_to_one, upper_left, depth_clip, depth_clamp;
    int user_plane_count;
    float user_planes[MAX_USER_PLANES][4];
    bool cull_front, cull_back, front_is_clockwise;
    int point_size, line_width;
    float offset_factor, offset_units, offset_clamp;
    float log_depth_far;
    int depth_func;
    bool depth_test, depth_write;
} draw;

typedef struct pixel {
    float depth; /* in a fixed-point buffer, the code: binary32 holds every integer up to 2^24 */
    uint16_t id;
    float hits, frag_coord[4], attribute;
} pixel;

typedef struct image {
    int width, height;
    int depth_bits; /* 16 or 24, or 32 for binary32 */
    pixel *pixels;  /* the bottom row first */
} image;

typedef struct vertex {
    float clip[4];
    float user_distances[MAX_USER_PLANES];
    float attribute;
} vertex;

void clear_image(const choices *choose, image *target, float depth);

/* `vertices` has room for each vertex of the draw, and receives them in clip space. */
void render_draw(const choices *choose, image *target, const draw *state, vertex *vertices);

/* The depth that reading the buffer gives, from 0 to 1. */
double read_depth(const choices *choose, const image *target, size_t index);

#endif
