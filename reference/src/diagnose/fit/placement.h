/* The continuous mistakes: a zoom, a shift, other planes, a camera or a draw that has moved. Each
 * is a few numbers, and together they make one projective map of the window's x, y and depth. */
#ifndef FRUSTA_DIAGNOSE_FIT_PLACEMENT_H
#define FRUSTA_DIAGNOSE_FIT_PLACEMENT_H

#include "diagnose/scene/hypothesis.h"
#include "diagnose/scene/scene_queries.h"

/* All zero is the scene as it was given. Scales are logarithms, and turns are rotation vectors. */
typedef enum parameter {
    ZOOM, /* about the principal point, as a lens zooms */
    STRETCH_X,
    STRETCH_Y,
    SHIFT_X, /* pixels */
    SHIFT_Y,
    PICTURE_SCALE, /* about the middle of the viewport */
    WIDER,         /* the viewport, in pixels, with its lower left corner kept */
    TALLER,
    DEPTH_BIAS,
    NEAR_END,                      /* scales depth about the far plane's */
    FAR_END,                       /* and about the near plane's */
    CAMERA_MOVE,                   /* x, y and z in the world */
    CAMERA_TURN = CAMERA_MOVE + 3, /* about the eye */
    DRAW_MOVE = CAMERA_TURN + 3,   /* of one draw, in the world */
    DRAW_TURN = DRAW_MOVE + 3,     /* about its origin */
    DRAW_SCALE = DRAW_TURN + 3,
    PARAMETER_COUNT
} parameter;

/* A bit for each parameter. */
typedef unsigned parameter_set;

#define ONE(first) (1U << (first))
#define TWO(first) (3U << (first))
#define THREE(first) (7U << (first))
#define OF_VIEWPORT (ONE(PICTURE_SCALE) | TWO(WIDER))
#define OF_CAMERA (THREE(CAMERA_MOVE) | THREE(CAMERA_TURN))
#define OF_DRAW (THREE(DRAW_MOVE) | THREE(DRAW_TURN) | ONE(DRAW_SCALE))

typedef struct placement {
    parameter_set free; /* the others are zero */
    double values[PARAMETER_COUNT];
    double spread[PARAMETER_COUNT]; /* how far each could be out, once it is fitted */
} placement;

/* What the parameters are measured against. */
typedef struct frame {
    const frusta_scene *scene;
    size_t draw; /* that the OF_DRAW parameters move */
    frusta_mat4 clip_to_window, window_to_clip, world_to_window, window_to_world;
    double eye[3], draw_origin[3];
    double principal[2];             /* in the window */
    double depth_ends[2];            /* the window depths of the near and the far plane */
    double depth_at_infinity, focal; /* in perspective; `focal` is in pixels, and 0 otherwise */
    double depth_per_pixel;          /* otherwise */
} frame;

/* That of the draw with the largest viewport. False if its mapping to the window has no inverse. */
bool frame_of(const frusta_scene *scene, frame *out);
/* Whether the draw has that mapping. The others give no features, but are verified like it. */
bool is_in_frame(const frame *self, size_t draw);
void frame_choose_draw(frame *self, size_t draw);

/* How much depth changes over a distance along the view that is as long as a pixel is wide there.
 * Dividing by this gives depth the same unit as x and y. */
double depth_of_a_pixel(const frame *self, double depth);

/* From the world to the window. With parameters OF_DRAW, it is for that draw alone. */
frusta_mat4 placed_matrix(const frame *self, const placement *at);
/* The pixels whose centres are in the viewport, once that is shifted and scaled. */
frusta_rect placed_viewport(const frame *self, const placement *at);
/* Makes these mistakes in a copy of the frame's scene. */
bool suppose_placement(const frame *self, const placement *at, hypothesis *supposed);

/* Where the near plane (`end` 0) or the far plane is, given NEAR_END and FAR_END. */
double plane_distance(const frusta_transform *lens, double near_end, double far_end, int end);
bool planes_are_possible(const frame *self, const placement *at, bool verified);

/* Returns w, by which the result has been divided. */
double map_point(const frusta_mat4 *matrix, const double point[3], double mapped[3]);

#endif
