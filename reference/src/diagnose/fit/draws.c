/* A draw that is missing or has moved, while the others are right. */
#include "diagnose/fit/fitting.h"

#include <stdlib.h>

typedef struct tally {
    size_t shown, wrong; /* pixels, of those where the draw is expected */
    size_t spilt;        /* wrong pixels next to those, where nothing is expected */
} tally;

static bool is_mostly_wrong(tally t) {
    return 2 * t.wrong > t.shown;
}

/* By id, so the background's comes first. NULL without memory. */
static tally *tally_draws(image_search *image) {
    tally *tallies = calloc(image->search.scene->draw_count + 1, sizeof *tallies);
    const uint16_t *ids = frusta_image_ids(image->reference);
    for (size_t i = 0; tallies && i < image->pixels; i++) {
        tallies[ids[i]].shown++;
        tallies[ids[i]].wrong += image->faults[i] != FRUSTA_PIXEL_OK;
        /* A draw that has grown may be right wherever it was expected, and wrong only beside that.
         */
        const size_t beside[] = {i - 1, i + 1, i - image->width, i + image->width};
        for (size_t k = 0; image->faults[i] == FRUSTA_PIXEL_EXTRA && k < LENGTH(beside); k++) {
            tallies[beside[k] < image->pixels ? ids[beside[k]] : 0].spilt++;
        }
    }
    image->search.supposed.out_of_memory |= !tallies;
    return tallies;
}

enum {
    MOST_SUSPECTS = 3
};

typedef struct suspects {
    size_t draws[MOST_SUSPECTS], count;
} suspects;

/* The draws with the greatest share of wrong pixels. There are none if more draws are wrong than
 * one could have covered by moving. */
static suspects suspects_of(const tally *by_draw, size_t count) {
    suspects found = {0};
    double shares[MOST_SUSPECTS] = {0};
    size_t mostly_wrong = 0;
    for (size_t draw = 0; draw < count; draw++) {
        /* Of draws that are all wrong the largest goes first: it may have covered the others. */
        const double shown = (double)by_draw[draw].shown;
        const double share =
            fmin((double)(by_draw[draw].wrong + by_draw[draw].spilt), shown) / (shown + 16);
        mostly_wrong += is_mostly_wrong(by_draw[draw]) && by_draw[draw].shown > 16;
        size_t place = MOST_SUSPECTS;
        for (; place > 0 && share > shares[place - 1]; place--) {
            if (place < MOST_SUSPECTS) {
                shares[place] = shares[place - 1];
                found.draws[place] = found.draws[place - 1];
            }
        }
        if (place < MOST_SUSPECTS) {
            shares[place] = share;
            found.draws[place] = draw;
            found.count += found.count < MOST_SUSPECTS;
        }
    }
    found.count = mostly_wrong > 3 + count / 16 ? 0 : found.count;
    return found;
}

static void leave_out(hypothesis *supposed, size_t draw) {
    if (!supposed->out_of_memory) {
        supposed->draws[draw].indices = NULL;
        supposed->draws[draw].index_count = supposed->draws[draw].vertex_count = 0;
    }
}

static bool try_missing(image_search *image, const bool *missing) {
    hypothesis *supposed = new_hypothesis(&image->search);
    for (size_t i = 0; i < image->search.scene->draw_count; i++) {
        if (missing[i]) {
            leave_out(supposed, i);
        }
    }
    const bool explains = hypothesis_explains(&image->search);
    if (explains) {
        report_missing_draws(&image->search, missing);
    }
    return explains;
}

void try_missing_draws(image_search *image) {
    const size_t count = image->search.scene->draw_count;
    /* A few pixels could be a crack, or a sliver that a rasteriser dropped. */
    if (!is_worth_trying(&image->search, CAUSE_DRAW_MISSING, FRUSTA_STAGE_MATRIX, false) ||
        image->comparison.wrong < 8) {
        return;
    }
    tally *tallies = tally_draws(image);
    bool *missing = calloc(count + 1, sizeof *missing);
    image->search.supposed.out_of_memory |= !missing;
    if (tallies && missing) {
        size_t mostly_wrong = 0;
        for (size_t i = 0; i < count; i++) {
            mostly_wrong += missing[i] = is_mostly_wrong(tallies[i + 1]);
        }
        bool found = mostly_wrong > 1 && try_missing(image, missing);
        const suspects likely = suspects_of(tallies + 1, count);
        for (size_t k = 0; !found && k < likely.count; k++) {
            for (size_t i = 0; i < count; i++) {
                missing[i] = i == likely.draws[k];
            }
            found = try_missing(image, missing);
        }
    }
    free(tallies);
    free(missing);
}

static void add_centroid(const fitting *self, const depth_map *map, double sign, double sum[3]) {
    double total[3] = {0}, count = 0;
    for (int y = 0; y < map->height; y++) {
        for (int x = 0; x < map->width; x++) {
            double world[3];
            if (pixel_counts(map, x, y)) {
                map_point(&self->in.window_to_world,
                          (double[]){x + 0.5, y + 0.5, depth_at(map, x, y)}, world);
                for (int i = 0; i < 3; i++) {
                    total[i] += world[i];
                }
                count++;
            }
        }
    }
    for (int i = 0; i < 3; i++) {
        sum[i] += sign * total[i] / fmax(count, 1);
    }
}

/* What the other draws do not explain is where this one must be. */
static bool try_moved(fitting *self, size_t draw) {
    hypothesis *others = fresh_hypothesis(self);
    leave_out(others, draw);
    if (count_wrong_pixels(self, others) == SIZE_MAX) {
        return false;
    }
    attend_to_draw(self, draw);
    take_features(self, self->image->reference, &(placement){0});
    placement across = {.free = THREE(DRAW_MOVE)};
    add_centroid(self, &self->observed, 1, &across.values[DRAW_MOVE]);
    add_centroid(self, &self->drawn, -1, &across.values[DRAW_MOVE]);
    candidates list = {0};
    add_rough_fit(self, across, &list);
    add_rough_fit(self, (placement){.free = THREE(DRAW_MOVE)}, &list);
    add_rough_fit(self, (placement){.free = THREE(DRAW_TURN)}, &list);
    add_rough_fit(self, (placement){.free = ONE(DRAW_SCALE)}, &list);
    placement freer = list.items[0].at;
    across.free = freer.free = OF_DRAW;
    add_rough_fit(self, across, &list);
    add_rough_fit(self, freer, &list);
    return finish_best(self, &list, is_ample(self->image->allowed) ? 4 : 2);
}

bool try_draws(fitting *self) {
    /* A first mistake must have mended some other draw. Otherwise this one may just undo it. */
    const size_t at_first = self->image->wrong_at_first;
    if (!may_blame(&self->image->search, FRUSTA_STAGE_MATRIX) ||
        (at_first > 0 && self->image->comparison.wrong + LEAST_EVIDENCE > at_first)) {
        return false;
    }
    tally *tallies = tally_draws(self->image);
    const suspects likely =
        tallies ? suspects_of(tallies + 1, self->in.scene->draw_count) : (suspects){0};
    free(tallies);
    bool found = false;
    for (size_t k = 0; !found && k < likely.count; k++) {
        if (k == 0 ? !can_afford_a_fit(self->image) : !can_afford(self->image->allowed, 48)) {
            break;
        }
        found = try_moved(self, likely.draws[k]);
    }
    return found;
}
