/* Matrices and diagnoses as the commands show them. */
#ifndef HARNESS_TOOLS_LIBRARY_MATRIX_VIEW_H
#define HARNESS_TOOLS_LIBRARY_MATRIX_VIEW_H

#include "formats/matrix/printed/pasted.h"
#include "formats/matrix/transform.h"

#include <frusta/diagnose_matrix.h>
#include <frusta/explain.h>

enum {
    MOST_SYSTEMS = 64 /* a set of them has a bit for each */
};

static inline int rows_of_shape(frusta_matrix_shape shape) {
    return shape == FRUSTA_4X4 ? 4 : 3;
}

static inline int columns_of_shape(frusta_matrix_shape shape) {
    return shape == FRUSTA_3X3 ? 3 : 4;
}

frusta_matrix_shape shape_of_printed(const printed_matrix *printed);
/* Its last row is 0 0 0 1. */
bool is_affine(const frusta_mat4 *matrix);

/* Four lines, a row each. `digits` 0 is as many as are exact. Entries in `marked` get a star. */
void add_matrix_rows(text *out, const double m[16], int digits, uint32_t marked);
void add_shaped_rows(text *out, const double m[16], frusta_matrix_shape shape, int digits,
                     uint32_t marked);
/* As the command line takes them. */
void add_transforms(text *out, const frusta_transforms *steps);
/* The same, without the keys of a sum of frusta_open_parameter. */
void add_open_transforms(text *out, const frusta_transforms *steps, uint64_t open);
bool is_open_key(const char *key, size_t length, uint64_t open);
/* As in "metal, webgpu or bevy", after `prefix`. */
void add_system_names(text *out, uint64_t systems, const char *prefix);
/* One line: the form, the order and the precision that a matrix was read with. */
void add_how_read(text *out, const printed_matrix *printed);

json_t *how_read_to_json(const printed_matrix *printed);
json_t *system_names_to_json(uint64_t systems);
/* A list of the one sentence; empty for NULL. */
json_t *warnings_to_json(const char *warning);
/* A list of the diagnosis's causes; empty if it has none. */
json_t *causes_to_json(const frusta_matrix_diagnosis *diagnosis);
json_t *consistent_causes_to_json(const frusta_matrix_diagnosis *diagnosis);
/* The words that stand before its text. */
const char *heading_of_diagnosis(const frusta_matrix_diagnosis *diagnosis);

#endif
