/* What hypotheses need to know of a scene: nominal values, without bounds. */
#ifndef FRUSTA_DIAGNOSE_SCENE_QUERIES_H
#define FRUSTA_DIAGNOSE_SCENE_QUERIES_H

#include <frusta/system.h>

/* An ordinary rotation's matrix, to about the last bit, far sooner than it is rounded exactly.
 * False for any other step. */
bool quick_rotation(const frusta_transform *step, frusta_mat4 *matrix);
/* In plain binary64, which is far quicker than frusta_mat4_product(). */
frusta_mat4 quick_product(const frusta_mat4 *left, const frusta_mat4 *right);
/* The product of a list, projection * view, and that * model. False if a step is not defined. */
bool nominal_product(const frusta_transforms *list, frusta_mat4 *product);
bool nominal_camera(const frusta_scene *scene, frusta_mat4 *product);
bool nominal_draw_matrix(const frusta_mat4 *camera, const frusta_draw *draw, frusta_mat4 *product);

/* Coordinate 3 is w, whether the draw gives one or not. */
static inline float object_coordinate(const frusta_draw *draw, size_t vertex, size_t coordinate) {
    const size_t size = draw->has_w ? 4 : 3;
    return coordinate < size ? draw->positions[vertex * size + coordinate] : 1;
}

void nominal_vertex(const frusta_mat4 *matrix, const frusta_draw *draw, size_t vertex,
                    double clip[4]);
/* Triangles for a strip or a fan, and lines for a line strip. */
frusta_primitive separate_primitive(frusta_primitive primitive);
/* The first ortho, frustum or perspective step of the projection, or NULL. */
const frusta_transform *lens_of_scene(const frusta_scene *scene);

/* The first draw that is no clear, or else the last. There must be one. */
const frusta_draw *first_geometry(const frusta_scene *scene);

/* Whether the scene's system counts y from the top. Its state counts from the bottom regardless. */
static inline bool is_top_down(const frusta_scene *scene) {
    return scene->system && scene->system->top_row_first;
}
/* The first of them. The scene must have a draw. */
const frusta_draw *draw_with_largest_viewport(const frusta_scene *scene);

#endif
