/* A printed matrix held to the transforms that it should stand for. */
#ifndef HARNESS_TOOLS_LIBRARY_MATRIX_CHECK_H
#define HARNESS_TOOLS_LIBRARY_MATRIX_CHECK_H

#include "tools/library/matrix_view.h"

typedef struct matrix_check {
    frusta_transforms steps; /* borrowed */
    printed_matrix printed;
    frusta_bounded_mat4 expected;
    frusta_matrix_diagnosis diagnosis;
    json_t *notes; /* sentences: for a pass, what the printed digits could be hiding */
} matrix_check;

bool matrix_check_run(const frusta_transforms *steps, const printed_matrix *printed,
                      const frusta_model *precision_model, matrix_check *out, error *err);
void matrix_check_free(matrix_check *check);

void matrix_check_to_text(const matrix_check *check, text *out);
json_t *matrix_check_to_json(const matrix_check *check);

#endif
