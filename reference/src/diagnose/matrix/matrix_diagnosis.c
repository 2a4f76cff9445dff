/* Diagnosis of a matrix or an inverse: whether it is wrong, and failing a cause, in which entries.
 */
#include "diagnose/matrix/matrix_search.h"
#include "diagnose/transform_mistakes.h"
#include "matrix/entries.h"

#include <stdio.h>

static const char *what_entry_governs(frusta_transform_kind kind, int row, int column) {
    static const char *const scales[] = {"the x scale", "the y scale", "the z scale"};
    if (row == 3) {
        return "w, the divisor";
    }
    if (!kind_is_projection(kind)) {
        return column == 3                                       ? "the translation"
               : kind == FRUSTA_ROTATE || kind == FRUSTA_LOOK_AT ? "the orientation"
               : row == column                                   ? scales[row]
                                                                 : "rotation or shear";
    }
    if (row == 2) {
        return column == 2   ? "the depth scale"
               : column == 3 ? "the depth offset"
                             : "a tilt of the near plane";
    }
    if (column == row) {
        return row == 0 ? "the width of the view" : "the height of the view";
    }
    return column < 2 ? "roll or shear"
           : row == 0 ? "the shift off centre in x"
                      : "the shift off centre in y";
}

static void describe_entries(frusta_transform_kind kind, const frusta_bounded_mat4 *expected,
                             const frusta_bounded_mat4 *observed,
                             frusta_matrix_diagnosis *diagnosis) {
    char buffers[16][80];
    const char *labels[16];
    for (int i = 0; i < 16; i++) {
        snprintf(buffers[i], sizeof buffers[i], "m[%d] (row %d, column %d: %s)", i, i % 4, i / 4,
                 what_entry_governs(kind, i % 4, i / 4));
        labels[i] = buffers[i];
    }
    describe_wrong_values(diagnosis, values_of_matrix(expected), values_of_matrix(observed),
                          labels);
}

static bool is_outside(const frusta_bounded_mat4 *expected, const frusta_bounded_mat4 *observed) {
    return compare_bounded(values_of_matrix(expected), values_of_matrix(observed)).wrong != 0;
}

frusta_status frusta_diagnose_matrix(const frusta_transforms *expected,
                                     const frusta_bounded_mat4 *observed,
                                     const frusta_model *precision,
                                     frusta_matrix_diagnosis *diagnosis) {
    matrix_search search, lenient;
    frusta_bounded_mat4 bounds, loose;
    frusta_status status = frusta_model_problem(precision)
                               ? FRUSTA_ERROR_INVALID
                               : start_matrix_search(expected, precision, &search, &bounds);
    if (status != FRUSTA_OK) {
        return status;
    }
    *diagnosis = compare_bounded(values_of_matrix(&bounds), values_of_matrix(observed));
    if (!diagnosis->wrong) {
        return FRUSTA_OK;
    }
    const frusta_model spec = spec_precision(precision);
    status = start_matrix_search(expected, &spec, &lenient, &loose);
    if (status != FRUSTA_OK) {
        return status;
    }
    diagnosis->fails_spec = is_outside(&loose, observed);
    search.observed = *observed;
    search.diagnosis = diagnosis;
    if (expected->count == 0 || !find_matrix_cause(&search)) {
        describe_entries(expected->count == 1 ? expected->steps[0].kind : FRUSTA_MATRIX, &bounds,
                         observed, diagnosis);
    } else if (!diagnosis->fails_spec) {
        APPEND(diagnosis, " (rounding coarser than binary32's could also do this)");
    }
    return FRUSTA_OK;
}

frusta_status frusta_diagnose_inverse(const frusta_bounded_mat4 *matrix,
                                      const frusta_bounded_mat4 *observed,
                                      const frusta_model *precision,
                                      frusta_matrix_diagnosis *diagnosis) {
    const frusta_model spec = spec_precision(precision);
    frusta_bounded_mat4 bounds, loose;
    frusta_status status = frusta_bounded_inverse(matrix, precision, &bounds);
    status = status == FRUSTA_OK ? frusta_bounded_inverse(matrix, &spec, &loose) : status;
    if (status != FRUSTA_OK) {
        return status;
    }
    *diagnosis = compare_bounded(values_of_matrix(&bounds), values_of_matrix(observed));
    if (!diagnosis->wrong) {
        return FRUSTA_OK;
    }
    diagnosis->fails_spec = is_outside(&loose, observed);
    const frusta_bounded_mat4 transposed = bounded_transpose(&bounds);
    const frusta_bounded_mat4 identity = {.nominal = frusta_mat4_identity()};
    if (bounds_explain(values_of_matrix(&transposed), values_of_matrix(observed))) {
        add_matrix_cause(diagnosis, CAUSE_TRANSPOSED, TRANSPOSED_TEXT);
    } else if (!is_outside(matrix, observed) || !is_outside(&identity, observed)) {
        add_matrix_cause(diagnosis, CAUSE_NO_EFFECT,
                         "nothing was inverted, as when a small determinant is taken for zero");
    } else {
        describe_entries(FRUSTA_MATRIX, &bounds, observed, diagnosis);
    }
    return FRUSTA_OK;
}
