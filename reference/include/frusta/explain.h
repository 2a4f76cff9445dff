/* From a matrix back to the transforms that it stands for. */
#ifndef FRUSTA_EXPLAIN_H
#define FRUSTA_EXPLAIN_H

#include <frusta/transform.h>

FRUSTA_BEGIN_DECLS

#define FRUSTA_MAX_READING_STEPS 3
#define FRUSTA_MAX_READINGS 12 /* that any one matrix has */

/* One way to read a matrix: as the product of `count` steps. */
typedef struct frusta_reading {
    size_t count;
    /* With the shortest decimal parameters that fit. */
    frusta_transform steps[FRUSTA_MAX_READING_STEPS];
    /* The range of each parameter, to first order, given the observation's radii and the rounding
     * of whatever built it. These two need not be defined transforms. */
    frusta_transform least[FRUSTA_MAX_READING_STEPS], greatest[FRUSTA_MAX_READING_STEPS];
    bool transposed; /* the steps give the transpose of the matrix */
    uint64_t reserved[4];
} frusta_reading;

/* Writes up to `capacity` readings and returns how many; 0 if the matrix is of no kind that it
 * knows. A projection alone does not fix its depth convention, so it has several: the one with the
 * roundest parameters comes first. `precision` may be NULL; under one that is refused there are
 * none.
 */
FRUSTA_API size_t frusta_explain_matrix(const frusta_bounded_mat4 *observed,
                                        const frusta_model *precision, frusta_reading *readings,
                                        size_t capacity);

FRUSTA_END_DECLS

#endif
