/* The kinds of check behind suite/driver_checks.h, and what they share. */
#ifndef HARNESS_JUDGE_DRIVER_CHECKS_H
#define HARNESS_JUDGE_DRIVER_CHECKS_H

#include "formats/matrix/gl_calls.h"
#include "results/finding.h"
#include "suite/vectors.h"

/* Whether GL or GLU has a call that does the vector's work. */
bool vector_suits_driver(const matrix_vector *vector);
matrix_stack vector_stack(const matrix_vector *vector);
bool vector_calls_glu(const matrix_vector *vector);
void vector_run(const matrix_vector *vector, gl_driver *driver, const frusta_model *model,
                finding *out);

void offset_unit_run(gl_driver *driver, gl_path path, frusta_depth_format format,
                     frusta_precision precision, finding *out);

/* The same check as one scene, which points into itself: coplanar tiles a unit apart either way,
 * and a surface that is many units off. */
typedef struct offset_unit_scene {
    frusta_scene scene;
    frusta_draw draws[5];
    uint16_t hidden[3]; /* the ids that must not show, whatever the bounds allow; then 0 */
} offset_unit_scene;

/* Also sets the model's unit to all that the check accepts. */
void offset_unit_scene_make(frusta_render_desc *desc, offset_unit_scene *out);
void offset_unit_scene_free(offset_unit_scene *made);

/* A failure under either precision model. */
void finding_reject(finding *out, frusta_stage stage, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* True if the driver did what was asked; otherwise the finding is a skip or a failure. */
bool finding_accept_result(finding *out, gl_result result, frusta_stage stage, const error *why);

/* Counts the values, and fails the matrix stage at the first that is out of bounds. `subject` says
 * what they are. */
bool finding_hold(finding *out, const char *subject, const vector_result *bounds,
                  const double *observed);

void finding_explain(finding *out, const frusta_matrix_diagnosis *diagnosis);

#endif
