/* Where the fits of the whole picture start from. */
#include "diagnose/fit/fitting.h"

enum {
    ROUGH_ROUNDS = 20,
    ROUGH_FEATURES = 300,
    HOPELESS = 3 /* a cost at which the usual surface misses by a quarter of a pixel */
};

void add_rough_fit(fitting *self, placement start, candidates *list) {
    if (!may_suppose(self, start.free)) {
        return;
    }
    candidate made = {.at = start};
    self->aligned.slack = 1;
    made.cost = align(&self->aligned, &made.at, ROUGH_ROUNDS, ROUGH_FEATURES);
    /* A freer fit must be clearly better to go first. */
    made.cost *= 1 + 0.03 * __builtin_popcount(start.free);
    if (!isfinite(made.cost) || list->count == LENGTH(list->items)) {
        return;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].at.free == start.free &&
            fabs(list->items[i].cost - made.cost) <= made.cost / 50) {
            return; /* another start has led to the same place */
        }
    }
    size_t place = list->count++;
    for (; place > 0 && list->items[place - 1].cost > made.cost; place--) {
        list->items[place] = list->items[place - 1];
    }
    list->items[place] = made;
}

/* Whether the rough fit is clearly better than no mistake at all. */
static bool is_promising(fitting *self, placement at) {
    const double cost = align(&self->aligned, &at, 0, ROUGH_FEATURES);
    return (cost < HOPELESS || is_ample(self->image->allowed)) &&
           cost < (is_ample(self->image->allowed) ? 0.97 : 0.8) *
                      align(&self->aligned, &(placement){0}, 0, ROUGH_FEATURES);
}

bool finish_best(fitting *self, candidates *list, size_t most) {
    bool promises[LENGTH(list->items)] = {false};
    for (size_t i = 0; i < list->count && i < most; i++) {
        promises[i] = is_promising(self, list->items[i].at); /* refining changes the features */
    }
    for (size_t i = 0; i < list->count && i < most; i++) {
        placement *at = &list->items[i].at;
        /* A small mistake is lost in a rough fit, so the first is tried whatever it promises. */
        const allowance *allowed = self->image->allowed;
        const bool is_first = self->image->fits_refined++ == 0 || (i == 0 && is_ample(allowed));
        if (!is_first && !(can_afford(allowed, 1) && promises[i])) {
            continue;
        }
        if (refine(self, at)) {
            const explanations found = simplest_explanations(self, at, true);
            report_explanations(self, &found);
            return true;
        }
    }
    return false;
}

/* In a scene of many small things, a fit pairs each with its neighbour unless it starts within a
 * few pixels. */
static placement scan_zooms(fitting *self) {
    const double step = 8.0 / fmax(self->observed.width, self->observed.height), reach = 0.4;
    placement best = {.free = ONE(ZOOM)};
    double least = INFINITY;
    for (int i = -(int)(reach / step); i * step < reach; i++) {
        placement at = {.free = ONE(ZOOM), .values[ZOOM] = i * step};
        const double cost = align(&self->aligned, &at, 0, ROUGH_FEATURES);
        best = cost < least ? at : best;
        least = fmin(least, cost);
    }
    return best;
}

candidates single_fits(fitting *self) {
    static const placement starts[] = {
        {.free = ONE(ZOOM)},
        {.free = ONE(ZOOM), .values[ZOOM] = 0.6},
        {.free = ONE(ZOOM), .values[ZOOM] = -0.6},
        {.free = TWO(STRETCH_X)},
        {.free = ONE(STRETCH_X), .values[STRETCH_X] = 0.6},
        {.free = ONE(PICTURE_SCALE)},
        {.free = TWO(WIDER)},
        {.free = TWO(SHIFT_X)},
        {.free = TWO(NEAR_END)},
        {.free = THREE(CAMERA_MOVE)},
        {.free = THREE(CAMERA_TURN)},
        {.free = OF_CAMERA},
    };
    attend_to_all(self);
    take_features(self, self->image->reference, &(placement){0});
    candidates list = {0};
    for (size_t i = 0; i < LENGTH(starts); i++) {
        add_rough_fit(self, starts[i], &list);
    }
    placement shifted = {.free = TWO(SHIFT_X)};
    measure_shift(self->image, &shifted.values[SHIFT_X]);
    add_rough_fit(self, shifted, &list);
    if (list.count == 0 || list.items[0].cost > 1) {
        add_rough_fit(self, scan_zooms(self), &list);
    }
    return list;
}

candidates double_fits(fitting *self, const candidates *singles) {
    static const parameter_set sets[] = {ONE(ZOOM), TWO(STRETCH_X), TWO(SHIFT_X), TWO(NEAR_END),
                                         OF_CAMERA};
    take_features(self, self->image->reference, &(placement){0});
    candidates list = {0};
    parameter_set tried = 0;
    for (size_t best = 0, starts = 0; best < singles->count && starts < 3; best++) {
        placement start = singles->items[best].at;
        const parameter_set own = start.free;
        if (own & tried) {
            continue;
        }
        tried |= own;
        starts++;
        parameter_set all = own;
        for (size_t i = 0; i < LENGTH(sets); i++) {
            start.free = own | sets[i];
            all |= i > 0 ? sets[i] : 0;
            if (first_mistake(start.free) != start.free) {
                add_rough_fit(self, start, &list);
            }
        }
        start.free = all;
        add_rough_fit(self, start, &list);
    }
    return list;
}
