/* The planes of a view volume, from the rows of its matrix. */
#ifndef FRUSTA_MATRIX_PLANES_H
#define FRUSTA_MATRIX_PLANES_H

#include "matrix/questions/question_camera.h"

/* Which clip inequality is which plane. */
typedef struct plane_rules {
    frusta_clip_depth depth;
    bool reversed, clip_y_down;
} plane_rules;

plane_rules plane_rules_of(const frusta_question_camera *camera);

/* At the matrix's own scale. The radii hold for any positive multiple that is computed too. */
frusta_planes planes_of_matrix(const frusta_bounded_mat4 *matrix, plane_rules rules,
                               const rounding *r);

/* Gives each plane a unit normal; one that has no normal gets d = 1 or -1. */
frusta_planes planes_normalised(const frusta_planes *planes, const rounding *r);

#endif
