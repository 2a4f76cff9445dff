/* The matrix vectors under cases/matrices, with sweeps expanded, and their goldens. A file is a
 * group of vectors. docs/matrices.md describes both formats. */
#ifndef HARNESS_SUITE_VECTORS_H
#define HARNESS_SUITE_VECTORS_H

#include "formats/matrix/transform.h"

#include <frusta/diagnose_matrix.h>

typedef enum vector_operation {
    VECTOR_BUILD = 0, /* the matrix of steps[0] */
    VECTOR_PRODUCT,   /* steps[0] * steps[1] * ..., each step built by the implementation */
    VECTOR_INVERSE,   /* of the numbers in steps[0], a FRUSTA_MATRIX */
    /* `point` through the modelview steps[0] and the projection steps[1], both FRUSTA_MATRIX. */
    VECTOR_PROJECT,
    VECTOR_UNPROJECT
} vector_operation;

/* Their keys in JSON, ending with NULL. */
extern const char *const VECTOR_OPERATIONS[];

typedef struct matrix_vector {
    char *name;   /* "GROUP/variant", of [a-z0-9_] but for the one slash, and unique */
    size_t group; /* its index in vector_set.groups */
    vector_operation operation;
    frusta_transform *steps;
    size_t step_count;
    /* To project and unproject: */
    double point[3];
    double viewport[4]; /* whole numbers */
    frusta_clip_depth depth;
} matrix_vector;

typedef struct vector_group {
    char *name, *proves, *clause;
    bool extreme;        /* its parameters are legal but far from everyday ones */
    size_t first, count; /* its vectors in vector_set.vectors */
    json_t *golden;      /* read when first needed */
} vector_group;

typedef struct vector_set {
    char *directory; /* holds cases/ and golden/ */
    vector_group *groups;
    size_t group_count;
    matrix_vector *vectors; /* groups sorted by name; within one, in the order of its sweep */
    size_t count;
} vector_set;

bool vectors_open(const char *directory, vector_set *out, error *err);
void vectors_close(vector_set *set);

/* A column-major matrix (count 16) or a point (count 3), with bounds. */
typedef struct vector_result {
    size_t count;
    double nominal[16], radius[16];
} vector_result;

size_t vector_result_size(const matrix_vector *vector);

/* Neither can fail, since vectors_open refuses a vector that has no result. `precision_model` may
 * be NULL, and `observed` holds as many numbers as the result. */
vector_result vector_expect(const matrix_vector *vector, const frusta_model *precision_model);
frusta_matrix_diagnosis vector_judge(const matrix_vector *vector, const double *observed,
                                     const frusta_model *precision_model);

/* The inputs, as goldens hold them and library adapters receive them. */
json_t *vector_to_json(const matrix_vector *vector);

/* Whether the stored golden is this vector's and equals what the reference computes. The message
 * says "missing", "stale" or "altered". */
bool vector_golden_check(const vector_set *set, const matrix_vector *vector, error *err);
/* The same for a whole group, whose golden must also hold nothing else. */
bool vector_group_golden_check(vector_set *set, size_t group, error *err);

/* Checks every group, and that golden/matrices has no other file. Adds a line to `problems` for
 * each that fails, and returns how many did. */
size_t vectors_golden_verify(vector_set *set, text *problems);
/* Rewrites the files of golden/matrices that differ, removes those of no group, and adds the number
 * of both to *changed. */
bool vectors_golden_update(vector_set *set, size_t *changed, error *err);
/* Writes DIRECTORY/matrices/GROUP.json in the goldens' format, with the bounds of the model. */
bool vectors_golden_export(const vector_set *set, const char *directory,
                           const frusta_model *precision_model, error *err);

#endif
