/* The parameters of a matrix, supposing that it has a given form. That is not checked. */
#ifndef FRUSTA_MATRIX_DECOMPOSE_H
#define FRUSTA_MATRIX_DECOMPOSE_H

#include <frusta/transform.h>

/* A model's translate * rotate * scale, or a projection * view, with any of the steps left out. */
typedef struct matrix_pattern {
    size_t count;
    /* As frusta_explain_as() reads them. A pinhole has its size and its pixel_center too. */
    frusta_transform steps[3];
    bool at_axis; /* a look_at's target is on its up axis, or is the origin if up is not kept */
} matrix_pattern;

void decompose(const frusta_mat4 *matrix, const matrix_pattern *pattern, frusta_transform steps[3]);

/* decompose_projection.c. These set the parameters of `t`, which is a step of a pattern. */

void decompose_projection(const frusta_mat4 *matrix, frusta_transform *t);

#endif
