#include "diagnose/formula_mistakes.h"

#include "matrix/entries.h"

frusta_bounded_mat4 bounded_transpose(const frusta_bounded_mat4 *matrix) {
    frusta_bounded_mat4 transposed = {.nominal = frusta_mat4_transpose(&matrix->nominal)};
    for (int i = 0; i < 16; i++) {
        transposed.radius[i] = matrix->radius[entry_at(i / 4, i % 4)];
    }
    return transposed;
}

void negate_row(frusta_bounded_mat4 *matrix, int row) {
    for (int column = 0; column < 4; column++) {
        matrix->nominal.m[entry_at(row, column)] *= -1;
    }
}

bool mirror_x_axis(mistaken_step *step, frusta_bounded_mat4 *matrix) {
    negate_row(matrix, 0);
    return SAY(step, "it is mirrored: the camera's x axis points left, as when a cross product "
                     "takes its operands in the other order");
}

bool negate_entry(mistaken_step *step, frusta_bounded_mat4 *matrix) {
    matrix->nominal.m[step->variant] *= -1;
    return SAY(step, "m[%d] (row %d, column %d) has the wrong sign", step->variant,
               step->variant % 4, step->variant / 4);
}

bool leave_translation_unrotated(mistaken_step *step, frusta_bounded_mat4 *matrix) {
    const frusta_bounded_mat4 rotation = step->variant ? bounded_transpose(matrix) : *matrix;
    const double *eye = step->transform.eye;
    const frusta_transform move = {.kind = FRUSTA_TRANSLATE, .xyz = {-eye[0], -eye[1], -eye[2]}};
    const bool defined = frusta_transform_bounds(&move, step->precision, matrix) == FRUSTA_OK;
    for (int i = 0; i < 9; i++) {
        const int at = entry_at(i % 3, i / 3);
        matrix->nominal.m[at] = rotation.nominal.m[at];
        matrix->radius[at] = rotation.radius[at];
    }
    return defined &&
           SAY(step,
               "the translation is not rotated: it is -eye, where it should be the rotation "
               "times -eye%s",
               step->variant ? ", and the rotation is transposed" : "");
}

/* R = cos I + (1 - cos) u u' + sin [u]x: the last two terms scale with |axis|^2 and |axis|. */
bool leave_axis_unnormalised(mistaken_step *step, frusta_bounded_mat4 *matrix) {
    const double *a = step->transform.axis, squared = a[0] * a[0] + a[1] * a[1] + a[2] * a[2];
    const frusta_bounded_mat4 unit = *matrix;
    const double *m = unit.nominal.m, cosine = (m[0] + m[5] + m[10] - 1) / 2;
    for (int i = 0; i < 9; i++) {
        const int at = entry_at(i % 3, i / 3), mirror = entry_at(i / 3, i % 3);
        const double diagonal = at == mirror ? cosine : 0;
        const double even = (m[at] + m[mirror]) / 2 - diagonal, odd = (m[at] - m[mirror]) / 2;
        matrix->nominal.m[at] = diagonal + even * squared + odd * sqrt(squared);
        matrix->radius[at] *= fmax(1, squared);
    }
    return SAY(step, "the axis was used as given, without scaling it to unit length");
}

bool invert_matrix(mistaken_step *step, frusta_bounded_mat4 *matrix) {
    return frusta_bounded_inverse(matrix, step->precision, matrix) == FRUSTA_OK &&
           SAY(step, frusta_kind_is_view(step->transform.kind)
                         ? "it is the inverse: it takes the camera to the world, not the world to "
                           "the camera"
                         : "it is the inverse");
}

bool transpose_matrix(mistaken_step *step, frusta_bounded_mat4 *matrix) {
    *matrix = bounded_transpose(matrix);
    return SAY(step, "it is transposed");
}
