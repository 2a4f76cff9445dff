/* What may have another value in one step of a product: its own parameters, and changes such as a
 * zoom, for which not every kind has one. */
#ifndef FRUSTA_DIAGNOSE_QUANTITIES_H
#define FRUSTA_DIAGNOSE_QUANTITIES_H

#include "diagnose/matrix/matrix_search.h"

typedef struct altered_step {
    frusta_transform transform;
    double inverse_far; /* stands for z_far in perspective, and brings infinity within reach */
    double scaled_near; /* stands for z_near, and the sides grow with it */
    /* The first two are about the line of sight, and the third about the middle of the picture. */
    double zoom, stretch[2], magnification;
    double shift[2]; /* in normalised device coordinates */
    double move[3];  /* of a look_at's eye and target together */
    double turn[3];  /* in eye space: an axis times degrees */
    double scale;    /* of a translation */
} altered_step;

/* One number of an altered_step. */
typedef struct member {
    const char *name; /* NULL past the last */
    size_t offset;
    cause_id cause;
    /* With a `phrase`, it follows the value. Without, it is the unit of the error. */
    const char *unit;
    const char *phrase; /* NULL for a parameter that the user gave */
} member;

enum {
    MOST_MEMBERS = 6
};

/* Numbers that are solved for together. Each that need not differ is then put back. */
typedef struct quantity {
    unsigned kinds;
    int entries; /* the most that it can change in the step's own matrix */
    /* NULL, or whether it may be blamed for turning the first step into the second. */
    bool (*is_plausible)(const altered_step *given, const altered_step *fitted);
    member members[MOST_MEMBERS + 1];
} quantity;

/* Of two that fit alike in one step, the first says it better. */
extern const quantity quantities[];
extern const size_t quantity_count;

altered_step unaltered_step(const frusta_transform *t);
bool build_altered_factor(const matrix_search *search, size_t step, const altered_step *altered,
                          frusta_bounded_mat4 *factor);

static inline double *member_of(altered_step *step, const member *which) {
    return (double *)((char *)step + which->offset);
}

static inline bool is_inverse_far(const member *which) {
    return which->offset == offsetof(altered_step, inverse_far);
}

#endif
