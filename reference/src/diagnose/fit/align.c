/* Each round pairs every feature with the observed image, and takes one step of Gauss and Newton's
 * method. The weights are Cauchy's, scaled to the median miss, so they tighten as the fit closes.
 */
#include "diagnose/fit/align.h"

#include "diagnose/fit/normal_equations.h"

#include <stdlib.h>

/* An outline is known to half a pixel either way, and this is the standard deviation of that. */
#define OUTLINE_NOISE 0.29

static bool pair_with_surface(const alignment *self, const double point[3], equation *e) {
    const int x = (int)point[0], y = (int)point[1];
    if (!pixel_counts(self->observed, x, y)) {
        return false;
    }
    double slope[2];
    const double bend = slope_of(self->observed, x, y, slope);
    const double depth = depth_at(self->observed, x, y), pixel = depth_of_a_pixel(self->in, depth);
    const double length = sqrt(slope[0] * slope[0] + slope[1] * slope[1] + pixel * pixel);
    *e = (equation){.of = e->of,
                    .at = {x + 0.5, y + 0.5, depth},
                    .normal = {-slope[0] / length, -slope[1] / length, 1 / length},
                    .noise = e->of->tolerance / length,
                    .doubt = fmin(bend / length, 1) / 4};
    e->miss = fabs(left_side(e, point));
    return true;
}

static bool pair_with_outline(const alignment *self, const double point[3], equation *e) {
    double squared = 0;
    const outline_point *nearest =
        nearest_outline_point(self->observed_outlines, self->in, e->of->side, point, &squared);
    if (!nearest) {
        return false;
    }
    *e = (equation){.of = e->of,
                    .at = {nearest->at[0], nearest->at[1], nearest->at[2]},
                    .normal = {nearest->normal[0], nearest->normal[1], 0},
                    .noise = OUTLINE_NOISE};
    e->miss = fmax(fabs(left_side(e, point)), sqrt(squared) / 2);
    return true;
}

typedef struct pairing {
    size_t count;
    double cost;
} pairing;

static pairing pair_features(alignment *self, const frusta_mat4 *matrix, size_t stride) {
    const double unpaired = 20; /* pixels, as far as the cost goes */
    size_t count = 0, tried = 0, in_image = 0;
    double cost = 0;
    for (size_t i = 0; i < self->count; i += stride) {
        double point[3];
        equation *e = &self->equations[count];
        e->of = &self->features[i];
        if (e->of->id == self->ignored_id) {
            continue;
        }
        tried++;
        if (!(map_point(matrix, e->of->world, point) > 0 && point[0] >= 0 && point[1] >= 0 &&
              point[0] < self->observed->width && point[1] < self->observed->height)) {
            continue;
        }
        in_image++;
        const bool on_surface = e->of->side == ON_SURFACE;
        const bool paired = (on_surface ? pair_with_surface : pair_with_outline)(self, point, e) &&
                            isfinite(e->miss);
        const double scale = on_surface ? 0.05 + (paired ? e->noise : 0) : 1;
        cost += log1p(pow((paired ? fmin(e->miss, unpaired) : unpaired) / scale, 2));
        count += paired;
    }
    /* Where outlines are everywhere, the nearest is slow to find. */
    const double crowding = (double)self->observed_outlines->count[0] / self->observed->height;
    spend(self->allowed, (double)tried * (WORK_TO_PAIR_FEATURE + 8 * crowding));
    return (pairing){count, 5 * in_image > tried
                                ? cost / (double)in_image +
                                      0.2 * (double)(tried - in_image) / (double)tried
                                : INFINITY};
}

/* Scales and turns are far from linear over a long step. */
static double share_of_step(const normal_equations *n, const double step[PARAMETER_COUNT]) {
    const parameter_set linear = TWO(SHIFT_X) | TWO(WIDER) | THREE(CAMERA_MOVE) | THREE(DRAW_MOVE);
    double longest = 0;
    for (int i = 0; i < n->size; i++) {
        longest = fmax(longest, linear & ONE(n->which[i]) ? 0 : fabs(step[i]));
        if (!isfinite(step[i])) {
            return 0;
        }
    }
    return longest > 0.3 ? 0.3 / longest : 1;
}

typedef struct steps {
    double last[PARAMETER_COUNT]; /* in units of each spread */
    double stride;
} steps;

/* Pairs lag behind a shape that slides along itself, so the steps are short and all one way. Each
 * that repeats the last is made longer. */
static double stride_of(const normal_equations *n, const placement *at, steps *taken) {
    double both = 0, now = 0, before = 0;
    for (int i = 0; i < n->size; i++) {
        const double step = n->b[i] / at->spread[n->which[i]];
        both += step * taken->last[i];
        now += step * step;
        before += taken->last[i] * taken->last[i];
        taken->last[i] = step;
    }
    const bool repeats = both > 0.95 * sqrt(now * before) && now > before / 3;
    return taken->stride = repeats ? fmin(2 * taken->stride, 4) : 1;
}

/* Returns whether the step was too small to matter. */
static bool take_step(alignment *self, size_t count, const frusta_mat4 *matrix, placement *at,
                      steps *taken) {
    normal_equations n = normal_equations_of(self, at, matrix, count);
    solve_for(&n, n.b);
    note_spread(&n, count, at);
    const double share = share_of_step(&n, n.b);
    const double length = share < 1 ? share : stride_of(&n, at, taken);
    bool settled = true;
    for (int i = 0; i < n.size && share > 0; i++) {
        at->values[n.which[i]] += length * n.b[i];
        settled = settled && fabs(n.b[i]) < at->spread[n.which[i]] / 200;
    }
    return settled;
}

double align(alignment *self, placement *at, int rounds, size_t most) {
    const size_t stride = self->count / most + 1;
    bool settled = false;
    steps taken = {.stride = 1};
    for (int round = 0;; round++) {
        const frusta_mat4 matrix = placed_matrix(self->in, at);
        const pairing paired = pair_features(self, &matrix, stride);
        if (round == rounds || settled || isinf(paired.cost)) {
            self->slack = 0;
            return paired.cost;
        }
        settled = take_step(self, paired.count, &matrix, at, &taken) && self->slack == 0;
        self->slack = self->slack > 0.02 ? self->slack / 2 : 0;
    }
}

/* The pairs are those of `solved`, so it does not matter how far away `at` starts. */
void imitate(alignment *self, const placement *solved, placement *at) {
    frusta_mat4 matrix = placed_matrix(self->in, solved);
    const size_t count = pair_features(self, &matrix, self->count / 200 + 1).count;
    bool settled = false;
    steps taken = {.stride = 1};
    for (int round = 0; round < 12 && !settled; round++) {
        matrix = placed_matrix(self->in, at);
        for (equation *e = self->equations; e < self->equations + count; e++) {
            double point[3];
            map_point(&matrix, e->of->world, point);
            e->miss = fabs(left_side(e, point));
        }
        settled = take_step(self, count, &matrix, at, &taken);
    }
}

void narrow_spread(alignment *self, placement *at) {
    const frusta_mat4 matrix = placed_matrix(self->in, at);
    const size_t count = pair_features(self, &matrix, self->count / 2000 + 1).count;
    const normal_equations n = normal_equations_of(self, at, &matrix, count);
    narrow_by_room(self, &n, count, at);
}

double misfit_of(alignment *self, const placement *at) {
    const frusta_mat4 matrix = placed_matrix(self->in, at);
    const size_t count = pair_features(self, &matrix, 1).count;
    double sum = 0, surfaces = 0;
    for (const equation *e = self->equations; e < self->equations + count; e++) {
        sum += e->of->side == ON_SURFACE ? fmin(e->miss / e->noise, 1) : 0;
        surfaces += e->of->side == ON_SURFACE;
    }
    return sum / fmax(surfaces, 1);
}

uint16_t worst_draw(alignment *self, const placement *at) {
    struct misses {
        double sum, count;
    } *by_id = calloc(self->in->scene->draw_count + 1, sizeof *by_id);
    const frusta_mat4 matrix = placed_matrix(self->in, at);
    const size_t count = by_id ? pair_features(self, &matrix, 1).count : 0;
    for (const equation *e = self->equations; e < self->equations + count; e++) {
        by_id[e->of->id].sum += log1p(e->miss / (e->noise + e->doubt));
        by_id[e->of->id].count++;
    }
    size_t worst = 0, shown = 0;
    for (size_t id = 1; by_id && id <= self->in->scene->draw_count; id++) {
        shown += by_id[id].count > 0;
        by_id[id].sum /= by_id[id].count + 8; /* a few features prove little */
        worst = by_id[id].sum > by_id[worst].sum ? id : worst;
    }
    free(by_id);
    return shown > 1 ? (uint16_t)worst : 0;
}

double greatest_move(const alignment *self, const placement *at) {
    const frusta_mat4 matrix = placed_matrix(self->in, at);
    double greatest = 0;
    for (const feature *f = self->features; f < self->features + self->count; f++) {
        double from[3], to[3];
        map_point(&self->in->world_to_window, f->world, from);
        map_point(&matrix, f->world, to);
        const double deeper = (to[2] - from[2]) / depth_of_a_pixel(self->in, from[2]);
        greatest = fmax(greatest, hypot(hypot(to[0] - from[0], to[1] - from[1]), deeper));
    }
    return greatest;
}
