/* Judging a matrix or a projected point, and naming the cause if it is wrong. The expected value is
 * computed again under each of a list of typical mistakes, and a mistake is reported only if the
 * observation then lies within the bounds. docs/libraries.md has the list. */
#ifndef FRUSTA_DIAGNOSE_MATRIX_H
#define FRUSTA_DIAGNOSE_MATRIX_H

#include <frusta/matrix_shape.h>
#include <frusta/project.h>

FRUSTA_BEGIN_DECLS

#define FRUSTA_MAX_FURTHER_CAUSES 4

typedef struct frusta_matrix_diagnosis {
    /* Bit i is set if entry m[i], or coordinate i, is out of bounds. Zero is a pass. */
    uint32_t wrong;
    uint32_t undecided; /* likewise: those whose bounds are infinite */
    bool fails_spec;    /* FRUSTA_PRECISION_SPEC rejects it too */
    /* A static and stable name, such as "transposed", if a hypothesis explains the observation.
     * Otherwise NULL, and `text` names the wrong entries and what they govern. */
    const char *cause;
    const char *further_causes[FRUSTA_MAX_FURTHER_CAUSES]; /* if it takes several; then NULLs */
    double value;   /* what was fitted, such as the other near plane; NaN if nothing was */
    char text[512]; /* empty for a pass */
    /* For a matrix that fails: bit i is set if it would pass under frusta_system_at(i). */
    uint64_t systems;
    double intended; /* what `value` should have been, if that is not NaN */
    /* Without a `cause`: those that fit, if the numbers cannot tell which is true; then NULLs. */
    const char *consistent[4];
    uintptr_t reserved[48 / sizeof(uintptr_t) - 4];
} frusta_matrix_diagnosis;

/* In all of these `precision` may be NULL. An observation's radii say how well it is known: half of
 * the last digit of a printed number, and zero for a number taken from memory. */

/* `expected` is one transform or a product. */
FRUSTA_API frusta_status frusta_diagnose_matrix(const frusta_transforms *expected,
                                                const frusta_bounded_mat4 *observed,
                                                const frusta_model *precision,
                                                frusta_matrix_diagnosis *diagnosis);

/* The same for a matrix of any shape, such as a K. */
FRUSTA_API frusta_status frusta_diagnose_shaped_matrix(const frusta_transforms *expected,
                                                       const frusta_bounded_mat4 *observed,
                                                       frusta_matrix_shape shape,
                                                       const frusta_model *precision,
                                                       frusta_matrix_diagnosis *diagnosis);

/* The same for the inverse of `matrix`. */
FRUSTA_API frusta_status frusta_diagnose_inverse(const frusta_bounded_mat4 *matrix,
                                                 const frusta_bounded_mat4 *observed,
                                                 const frusta_model *precision,
                                                 frusta_matrix_diagnosis *diagnosis);

/* The same for what an implementation gave in place of frusta_project or frusta_unproject. */
FRUSTA_API frusta_status frusta_diagnose_project(const frusta_project_desc *desc,
                                                 const double object[3],
                                                 const frusta_bounded_point *observed,
                                                 const frusta_model *precision,
                                                 frusta_matrix_diagnosis *diagnosis);
FRUSTA_API frusta_status frusta_diagnose_unproject(const frusta_project_desc *desc,
                                                   const double window[3],
                                                   const frusta_bounded_point *observed,
                                                   const frusta_model *precision,
                                                   frusta_matrix_diagnosis *diagnosis);

FRUSTA_END_DECLS

#endif
