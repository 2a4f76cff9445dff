/* Matrices, diagnoses and readings as the commands show them. */
#ifndef HARNESS_TOOLS_LIBRARY_MATRIX_VIEW_H
#define HARNESS_TOOLS_LIBRARY_MATRIX_VIEW_H

#include "formats/matrix/pasted.h"
#include "formats/matrix/transform.h"

#include <frusta/diagnose_matrix.h>
#include <frusta/explain.h>

static inline bool is_projection(frusta_transform_kind kind) {
    return kind == FRUSTA_ORTHO || kind == FRUSTA_FRUSTUM || kind == FRUSTA_PERSPECTIVE;
}

/* Four lines, a row each. `digits` 0 is as many as are exact. Entries in `marked` get a star. */
void add_matrix_rows(text *out, const double m[16], int digits, uint32_t marked);
/* As the command line takes them. */
void add_transforms(text *out, const frusta_transforms *steps);
/* One line: the form, the order and the precision that a matrix was read with. */
void add_how_read(text *out, const printed_matrix *printed);
/* For people: the likeliest reading with the range of each parameter, then the others. */
void add_readings(text *out, const frusta_reading *readings, size_t count);
/* A sentence on a matrix that has no reading. */
const char *describe_unexplained(const frusta_mat4 *matrix);

json_t *how_read_to_json(const printed_matrix *printed);
json_t *readings_to_json(const frusta_reading *readings, size_t count);
/* A list of the diagnosis's causes; empty if it has none. */
json_t *causes_to_json(const frusta_matrix_diagnosis *diagnosis);

#endif
