/* How much a diagnosis may do. Work is counted, and not time, so that the result is the same on
 * every machine. The unit is about a nanosecond on a current core.
 *
 * It limits which costly searches are begun. One that has found a cause is finished, so that no
 * rival cause is missed. */
#ifndef FRUSTA_DIAGNOSE_ALLOWANCE_H
#define FRUSTA_DIAGNOSE_ALLOWANCE_H

#include <frusta/sampling.h>

enum {
    WORK_TO_DRAW_PIXEL = 6,
    WORK_TO_COMPARE_PIXEL = 8,
    WORK_TO_READ_PIXEL = 8, /* for its features */
    WORK_TO_DRAW_PRIMITIVE = 150,
    WORK_TO_PREPARE_DRAW = 30000,
    WORK_TO_PASS_DRAW = 100, /* that cannot reach a sample pixel */
    WORK_TO_LIST_OUTCOME = 100,
    WORK_TO_FIND_OUTLINE_POINT = 150,
    WORK_TO_PAIR_FEATURE = 300
};

typedef struct allowance {
    double left;   /* may fall below 0 */
    double image;  /* the work of drawing the scene, comparing it and reading its features */
    bool is_tight; /* it was too small for every search from the start */
} allowance;

/* `sampling` is as in frusta_diagnose_desc. */
allowance allowance_for(const frusta_scene *scene, const frusta_render_desc *desc,
                        const frusta_sampling *sampling);
double work_of_drawing(const frusta_scene *scene, const frusta_render_desc *desc);
/* What it took, beyond that, to list the outcomes of the pixels that have several. */
double work_of_doubt(const frusta_image *drawn);

static inline void spend(allowance *self, double work) {
    self->left -= work;
}

static inline bool can_afford(const allowance *self, int images) {
    return self->left >= images * self->image;
}

/* Whether so little is left that only what is promising should be tried. */
bool must_economise(const allowance *self);
/* Whether even a hypothesis that the sample pixels allow is no longer drawn. */
bool is_overdrawn(const allowance *self);
/* Whether so much is left that long shots are tried too. */
bool is_ample(const allowance *self);

#endif
