/* Mistakes that no other parameters would give, and so are made in the finished matrix. Their rows
 * are in transform_mistakes.c. */
#ifndef FRUSTA_DIAGNOSE_FORMULA_MISTAKES_H
#define FRUSTA_DIAGNOSE_FORMULA_MISTAKES_H

#include "diagnose/transform_mistakes.h"

bool mirror_x_axis(mistaken_step *step, frusta_bounded_mat4 *matrix);
bool negate_entry(mistaken_step *step, frusta_bounded_mat4 *matrix);
bool leave_translation_unrotated(mistaken_step *step, frusta_bounded_mat4 *matrix);
bool leave_axis_unnormalised(mistaken_step *step, frusta_bounded_mat4 *matrix);
bool invert_matrix(mistaken_step *step, frusta_bounded_mat4 *matrix);
bool transpose_matrix(mistaken_step *step, frusta_bounded_mat4 *matrix);

#endif
