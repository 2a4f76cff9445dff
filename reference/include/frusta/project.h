/* Single points between object space and the window, as gluProject and gluUnProject take them, and
 * the other questions that people ask of a projection. */
#ifndef FRUSTA_PROJECT_H
#define FRUSTA_PROJECT_H

#include <frusta/transform.h>

FRUSTA_BEGIN_DECLS

/* Coordinate i of a correct implementation lies within radius[i] of nominal[i]. */
typedef struct frusta_bounded_point {
    double nominal[3], radius[3];
} frusta_bounded_point;

/* Window y grows upwards, and window depth runs from 0 to 1. */
typedef struct frusta_project_desc {
    /* Both must be set. Leave the radii zero for matrices that are handed over as numbers. */
    frusta_bounded_mat4 modelview, projection;
    double viewport[4];      /* x, y, width, height */
    frusta_clip_depth depth; /* the clip depths that map to window depths 0 and 1 */
    uint64_t reserved[4];
} frusta_project_desc;

/* Nominal coordinates are correctly rounded, and `precision` may be NULL. Nothing is clipped. These
 * return FRUSTA_ERROR_INVALID for an empty viewport or a number that is not finite, and
 * FRUSTA_ERROR_SINGULAR where w is zero or, to unproject, there is no inverse. */
FRUSTA_API frusta_status frusta_project(const frusta_project_desc *desc, const double object[3],
                                        const frusta_model *precision,
                                        frusta_bounded_point *window);
FRUSTA_API frusta_status frusta_unproject(const frusta_project_desc *desc, const double window[3],
                                          const frusta_model *precision,
                                          frusta_bounded_point *object);

/* The distance in front of the camera that has the window depth `depth`, under an ortho, frustum
 * or perspective transform in any convention, clipped in that same convention. It is infinite at an
 * infinite far plane, and FRUSTA_ERROR_INVALID for a depth outside [0, 1]. */
FRUSTA_API frusta_status frusta_linear_depth(const frusta_transform *projection, double depth,
                                             double *distance);
/* The inverse of the above. Outside the near and far planes, the depth is outside [0, 1]. */
FRUSTA_API frusta_status frusta_window_depth(const frusta_transform *projection, double distance,
                                             double *depth);

/* tan(fovx / 2) = aspect * tan(fovy / 2), in degrees. NaN unless the angle is between 0 and 180
 * and the aspect is positive. */
FRUSTA_API double frusta_fovx_from_fovy(double fovy, double aspect);
FRUSTA_API double frusta_fovy_from_fovx(double fovx, double aspect);

FRUSTA_END_DECLS

#endif
