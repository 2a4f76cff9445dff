/* The ray through a pixel, and the points on it by their distance. */
#ifndef FRUSTA_MATRIX_PIXEL_RAY_H
#define FRUSTA_MATRIX_PIXEL_RAY_H

#include "matrix/questions/question_camera.h"

typedef struct pixel_ray {
    const frusta_question_camera *camera;
    unprojector by_distance;
    estimate ndc[4];
    double w_per_distance; /* 0 if the camera is orthographic */
    double direction[3];   /* a unit vector in object space */
    double step;           /* how far a point moves in object space for one of distance */
    double slant;          /* the same in eye space */
} pixel_ray;

/* `camera` must outlive the ray. */
frusta_status pixel_ray_of(const frusta_question_camera *camera, const double pixel[2],
                           const frusta_model *precision, pixel_ray *ray);

/* The distance is along the axis. 0 gives the ray's origin. */
unprojected pixel_ray_point(const pixel_ray *ray, estimate distance);

/* How far each component of the unit direction may stray. */
void pixel_ray_direction_radius(const pixel_ray *ray, const frusta_model *precision,
                                double radius[3]);

#endif
