/* Diagnosis of a matrix or an inverse: whether it is wrong, and failing a cause, in which entries.
 */
#include "diagnose/matrix/wrong_entries.h"
#include "numeric/rounding.h"

#include <math.h>
#include <string.h>

static bool is_outside(const frusta_bounded_mat4 *expected, const frusta_bounded_mat4 *observed) {
    return compare_bounded(values_of_matrix(expected), values_of_matrix(observed)).wrong != 0;
}

static void find_worst_entry(matrix_search *search, const frusta_bounded_mat4 *bounds) {
    for (int i = 0; i < 16; i++) {
        const double miss = fabs(search->observed.nominal.m[i] - bounds->nominal.m[i]);
        const double allowed = search->observed.radius[i] + bounds->radius[i];
        /* An exact entry counts as rounded, so that a mere residue in it is not the worst. */
        const double excess =
            miss /
            (allowed > 0 ? allowed : BINARY32_ROUNDING * fmax(fabs(bounds->nominal.m[i]), 1));
        if (miss > allowed && excess > search->worst_excess) {
            search->worst_entry = i;
            search->worst_miss = miss;
            search->worst_excess = excess;
        }
    }
}

static void say_why(matrix_search *search, const frusta_bounded_mat4 *bounds) {
    frusta_matrix_diagnosis *diagnosis = search->diagnosis;
    const bool alone = search->count == 1;
    find_worst_entry(search, bounds);
    diagnosis->systems = systems_that_explain(search);
    const bool explained = search->count > 0 && find_matrix_cause(search);
    if (!explained) {
        describe_entries(alone ? search->steps[0].kind : FRUSTA_MATRIX, alone && search->in_pixels,
                         bounds, &search->observed, diagnosis);
    }
    /* A pinhole's own parameters are in pixels already, if they are all that is wrong. */
    if (alone && (diagnosis->further_causes[0] || !strstr(diagnosis->text, " pixels;"))) {
        describe_camera_errors(search, bounds);
    }
    if (explained && !diagnosis->fails_spec) {
        APPEND(diagnosis, " (rounding coarser than binary32's could also do this)");
    }
}

frusta_status frusta_diagnose_shaped_matrix(const frusta_transforms *expected,
                                            const frusta_bounded_mat4 *observed,
                                            frusta_matrix_shape shape,
                                            const frusta_model *precision,
                                            frusta_matrix_diagnosis *diagnosis) {
    matrix_search search;
    frusta_bounded_mat4 bounds, loose;
    frusta_status status = start_matrix_search(expected, shape, precision, &search, &bounds);
    if (status != FRUSTA_OK) {
        return status;
    }
    search.observed = *observed;
    search.diagnosis = diagnosis;
    crop_to_shape(&search.observed, shape);
    *diagnosis = compare_bounded(values_of_matrix(&bounds), values_of_matrix(&search.observed));
    if (!diagnosis->wrong) {
        return FRUSTA_OK;
    }
    const frusta_model spec = spec_precision(precision);
    status = frusta_shaped_bounds(expected, shape, &spec, &loose);
    if (status == FRUSTA_OK) {
        diagnosis->fails_spec = is_outside(&loose, &search.observed);
        say_why(&search, &bounds);
    }
    return status;
}

frusta_status frusta_diagnose_matrix(const frusta_transforms *expected,
                                     const frusta_bounded_mat4 *observed,
                                     const frusta_model *precision,
                                     frusta_matrix_diagnosis *diagnosis) {
    return frusta_diagnose_shaped_matrix(expected, observed, FRUSTA_4X4, precision, diagnosis);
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
        describe_entries(FRUSTA_MATRIX, false, &bounds, observed, diagnosis);
    }
    return FRUSTA_OK;
}
