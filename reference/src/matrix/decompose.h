/* The parameters of a matrix, supposing that it has a given form. That is not checked. */
#ifndef FRUSTA_MATRIX_DECOMPOSE_H
#define FRUSTA_MATRIX_DECOMPOSE_H

#include <frusta/transform.h>

/* A product of transforms: a model's translate * rotate * scale, or a projection * look_at, with
 * any of the steps left out. */
typedef struct matrix_form {
    size_t count;
    frusta_transform_kind kinds[3];
    bool level; /* a look_at's up is the y axis */
} matrix_form;

/* Of the convention, the depth and its direction are supposed, and an ortho's hand. The rest is
 * read from the matrix. */
void decompose(const frusta_mat4 *matrix, const matrix_form *form, frusta_convention supposed,
               frusta_transform steps[3]);

/* Sets the near and far of `t`, whose kind and convention are set, from the matrix's depth row. */
void decompose_planes(const frusta_mat4 *matrix, frusta_transform *t);

#endif
