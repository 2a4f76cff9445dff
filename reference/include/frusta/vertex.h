/* A vertex at every stage of the pipeline, with bounds. */
#ifndef FRUSTA_VERTEX_H
#define FRUSTA_VERTEX_H

#include <frusta/scene.h>

FRUSTA_BEGIN_DECLS

/* Bit numbers in a set of clip planes. User plane i is FRUSTA_PLANE_USER + i. */
enum {
    FRUSTA_PLANE_LEFT,
    FRUSTA_PLANE_RIGHT,
    FRUSTA_PLANE_BOTTOM,
    FRUSTA_PLANE_TOP,
    FRUSTA_PLANE_NEAR,
    FRUSTA_PLANE_FAR,
    FRUSTA_PLANE_USER
};

/* A correct implementation's coordinate lies within the radius of the nominal one. Where w may be
 * zero the NDC and window radii are infinite; where it is zero the nominal values are NaN. */
typedef struct frusta_vertex {
    double object[4], world[4], eye[4], clip[4], ndc[3], window[3];
    double eye_radius[4], clip_radius[4], ndc_radius[3];
    double window_radius[3]; /* before snapping to the subpixel grid */
    uint32_t outside;        /* the planes that the nominal vertex is outside */
    uint32_t doubtful;       /* the planes that it may be on either side of */
    /* The planes that must discard it, if it is drawn as a point. Some APIs may keep a point
     * that is outside the view volume. */
    uint64_t discards_point;
    uint64_t reserved[3];
} frusta_vertex;

/* Traces vertices first to first + count - 1 of one draw of a valid scene. */
FRUSTA_API frusta_status frusta_trace_vertices(const frusta_scene *scene, size_t draw,
                                               const frusta_model *precision, size_t first,
                                               size_t count, frusta_vertex *vertices);

/* A user clip plane's nominal equation in eye space: what a shader would be given. */
FRUSTA_API frusta_status frusta_clip_plane_in_eye_space(const frusta_clip_plane *plane,
                                                        double equation[4]);

FRUSTA_END_DECLS

#endif
