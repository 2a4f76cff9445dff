/* What the questions read from a camera's matrices. */
#ifndef FRUSTA_MATRIX_QUESTION_CAMERA_H
#define FRUSTA_MATRIX_QUESTION_CAMERA_H

#include "matrix/unprojector.h"

#include <frusta/questions.h>

/* Apart from the viewport, which not every question reads. */
bool camera_is_valid(const frusta_question_camera *camera, const frusta_model *precision);
/* The same, with radii that allow for converting the entries to binary32. */
frusta_bounded_mat4 matrix_as_received(const rounding *r, const frusta_bounded_mat4 *matrix);
frusta_question_camera camera_as_received(const frusta_question_camera *camera, const rounding *r);

bool camera_is_perspective(const frusta_question_camera *camera);
/* The plane of distance 0 in eye space. Its normal is a unit vector that points forwards. */
void camera_eye_plane(const frusta_question_camera *camera, double plane[4]);
/* Whether depth falls as distance grows. */
bool camera_is_reversed(const frusta_question_camera *camera);

/* The way that pixels are counted, as a viewport whose height may be negative. */
frusta_project_desc camera_project_desc(const frusta_question_camera *camera);
/* NDC of a pixel and a depth, with w = 1. */
void camera_ndc(const frusta_question_camera *camera, const rounding *r, const double window[3],
                estimate ndc[4]);

static inline void set_entry(frusta_bounded_mat4 *matrix, int row, int column, estimate entry) {
    matrix->nominal.m[entry_at(row, column)] = entry.value;
    matrix->radius[entry_at(row, column)] = entry.error;
}

#endif
