/* Which sets of parameters count as mistakes, and the search for the fewest that will do. */
#include "diagnose/fit/fitting.h"

/* Sets that have one cause are one mistake. Within a cause, the smaller sets come first. */
static const struct {
    parameter_set set;
    cause_id cause;
} MISTAKES[] = {
    {ONE(ZOOM), CAUSE_OTHER_ANGLE},
    {ONE(PICTURE_SCALE), CAUSE_VIEWPORT_SIZE},
    {ONE(STRETCH_X), CAUSE_OTHER_ASPECT},
    {ONE(STRETCH_Y), CAUSE_OTHER_ASPECT},
    {ONE(NEAR_END), CAUSE_OTHER_NEAR},
    {ONE(FAR_END), CAUSE_OTHER_FAR},
    {ONE(DEPTH_BIAS), CAUSE_DEPTH_BIAS},
    {ONE(DRAW_SCALE), CAUSE_DRAW_MOVED},
    {TWO(SHIFT_X), CAUSE_SHIFT},
    {TWO(STRETCH_X), CAUSE_OTHER_ASPECT},
    {TWO(WIDER), CAUSE_VIEWPORT_SIZE},
    {TWO(NEAR_END), CAUSE_OTHER_NEAR_AND_FAR},
    {THREE(CAMERA_MOVE), CAUSE_CAMERA_MOVED},
    {THREE(CAMERA_TURN), CAUSE_CAMERA_MOVED},
    {THREE(DRAW_MOVE), CAUSE_DRAW_MOVED},
    {THREE(DRAW_TURN), CAUSE_DRAW_MOVED},
    {OF_CAMERA, CAUSE_CAMERA_MOVED},
    {THREE(DRAW_MOVE) | THREE(DRAW_TURN), CAUSE_DRAW_MOVED},
    {OF_DRAW, CAUSE_DRAW_MOVED},
};

/* No two mistakes of a pair may be of one of these. */
static const parameter_set FAMILIES[] = {ONE(ZOOM) | TWO(STRETCH_X) | OF_VIEWPORT, TWO(SHIFT_X),
                                         OF_CAMERA, OF_DRAW, ONE(DEPTH_BIAS) | TWO(NEAR_END)};

parameter_set first_mistake(parameter_set set) {
    for (size_t i = 0; i < LENGTH(FAMILIES); i++) {
        if (set & FAMILIES[i]) {
            return set & FAMILIES[i];
        }
    }
    return 0;
}

cause_id cause_of(parameter_set set) {
    size_t i = 0;
    while (i + 1 < LENGTH(MISTAKES) && MISTAKES[i].set != first_mistake(set)) {
        i++;
    }
    return MISTAKES[i].cause;
}

cause_id second_cause_of(parameter_set set) {
    return first_mistake(set) == set ? CAUSE_COUNT : cause_of(set & ~first_mistake(set));
}

frusta_stage stage_of(parameter_set set) {
    const parameter_set first = first_mistake(set);
    return first & ONE(DEPTH_BIAS)                ? FRUSTA_STAGE_DEPTH
           : first & (TWO(SHIFT_X) | OF_VIEWPORT) ? FRUSTA_STAGE_VIEWPORT
                                                  : FRUSTA_STAGE_MATRIX;
}

bool zoom_is_picture_scale(const frame *in) {
    const double *middle = &in->clip_to_window.m[12];
    return fabs(in->principal[0] - middle[0]) + fabs(in->principal[1] - middle[1]) < 1e-3;
}

bool may_suppose(const fitting *self, parameter_set set) {
    if (set & ONE(PICTURE_SCALE) && zoom_is_picture_scale(&self->in) &&
        may_blame(&self->image->search, FRUSTA_STAGE_MATRIX)) {
        return false;
    }
    const bool later_stages = !(set & ~(TWO(SHIFT_X) | OF_VIEWPORT | ONE(DEPTH_BIAS)));
    return may_blame(&self->image->search,
                     later_stages ? FRUSTA_STAGE_VIEWPORT : FRUSTA_STAGE_MATRIX) &&
           (!(set & OF_DRAW) || self->only_id != FRUSTA_BACKGROUND) &&
           (!(set & TWO(NEAR_END)) || lens_of_scene(self->in.scene));
}

static int size_of(parameter_set set) {
    return __builtin_popcount(set);
}

/* A larger set of the same families says nothing new: a zoom is also a stretch each way. */
static bool is_covered(const explanations *found, parameter_set set) {
    for (size_t i = 0; i < found->count; i++) {
        const parameter_set known = found->items[i].free;
        bool covers =
            size_of(known) < size_of(set) ||
            (cause_of(known) == cause_of(set) && second_cause_of(known) == second_cause_of(set));
        for (size_t f = 0; f < LENGTH(FAMILIES); f++) {
            covers = covers && !(set & FAMILIES[f]) == !(known & FAMILIES[f]);
        }
        if (covers) {
            return true;
        }
    }
    return false;
}

/* A mistake whose values could all be zero says nothing. */
static bool is_measurable(alignment *aligned, placement at) {
    narrow_spread(aligned, &at);
    /* Nor do two stretches that could be one zoom. */
    if ((at.free & TWO(STRETCH_X)) == TWO(STRETCH_X) &&
        fabs(at.values[STRETCH_X] - at.values[STRETCH_Y]) <
            at.spread[STRETCH_X] + at.spread[STRETCH_Y]) {
        return false;
    }
    parameter_set measured = 0;
    for (parameter p = 0; p < PARAMETER_COUNT; p++) {
        measured |= fabs(at.values[p]) > at.spread[p] / 2 ? ONE(p) : 0;
    }
    const parameter_set first = first_mistake(at.free), second = at.free & ~first;
    return measured & first && (!second || measured & second);
}

typedef struct simplifying {
    fitting *fit;
    const placement *solved;
    double cost; /* of `solved` */
    bool verify;
    explanations found;
} simplifying;

static bool is_verified(fitting *self, placement *at) {
    return wrong_under(self, at) <= self->image->comparison.wrong / 16 && refine(self, at);
}

/* The features stay those of some placement that explains the image, so they serve for any set. */
static void try_set(simplifying *self, parameter_set set) {
    explanations *found = &self->found;
    alignment *aligned = &self->fit->aligned;
    if (found->count == MOST_EXPLANATIONS || !may_suppose(self->fit, set) ||
        is_covered(found, set)) {
        return;
    }
    placement at = *self->solved;
    if (set != self->solved->free) {
        at = (placement){.free = set};
        imitate(aligned, self->solved, &at);
        if (!(align(aligned, &at, 0, 300) <= 1.1 * self->cost + 0.03) ||
            (self->verify && !is_verified(self->fit, &at))) {
            return;
        }
    }
    if (is_measurable(aligned, at) && planes_are_possible(&self->fit->in, &at, self->verify)) {
        found->items[found->count++] = at;
    }
}

/* More parameters always fit a little better, so they need a wider margin. */
static bool predicts_better(const placement *a, double misfit_a, const placement *b,
                            double misfit_b) {
    return size_of(a->free) > size_of(b->free) ? misfit_b > 3 * misfit_a + 0.01
                                               : misfit_b > 2 * misfit_a + 0.002;
}

/* Two mistakes may both be within the bounds, where only one predicts the depths. */
static void keep_best_predictors(alignment *aligned, explanations *found) {
    const explanations all = *found;
    double misfits[MOST_EXPLANATIONS];
    for (size_t i = 0; i < all.count; i++) {
        placement polished = all.items[i];
        align(aligned, &polished, all.count > 1 ? 3 : 0, SIZE_MAX);
        misfits[i] = misfit_of(aligned, &polished);
    }
    found->count = 0;
    for (size_t i = 0; i < all.count; i++) {
        bool beaten = false;
        for (size_t j = 0; j < all.count; j++) {
            beaten =
                beaten || predicts_better(&all.items[j], misfits[j], &all.items[i], misfits[i]);
        }
        if (!beaten) {
            found->items[found->count++] = all.items[i];
        }
    }
}

explanations simplest_explanations(fitting *self, const placement *solved, bool verify) {
    placement same = *solved;
    simplifying search = {self, solved, align(&self->aligned, &same, 0, 300), verify, {.count = 0}};
    for (size_t i = 0; i < LENGTH(MISTAKES); i++) {
        try_set(&search, MISTAKES[i].set);
    }
    const bool pairs = search.found.count == 0 && first_mistake(solved->free) != solved->free;
    for (int size = 2; pairs && size <= 8; size++) {
        for (size_t i = 0; i < LENGTH(MISTAKES); i++) {
            for (size_t j = 0; j < i; j++) {
                const parameter_set set = MISTAKES[i].set | MISTAKES[j].set;
                if (size_of(set) == size && first_mistake(set) != set) {
                    try_set(&search, set);
                }
            }
        }
    }
    keep_best_predictors(&self->aligned, &search.found);
    return search.found;
}
