#include "diagnose/fit/normal_equations.h"

#include "diagnose/scene/scene_fit.h"

static double median_miss(alignment *self, size_t count, bool on_surface) {
    for (size_t i = 0; i < count; i++) {
        const equation *e = &self->equations[i];
        self->misses[i] = (e->of->side == ON_SURFACE) == on_surface ? e->miss : NAN;
    }
    const double median = median_of_numbers(self->misses, count);
    return isnan(median) ? 0 : median;
}

#define NUDGE 1e-6

/* Of the equation's left side, for each free parameter. Returns the left side. */
static double slopes_of(const normal_equations *n, const equation *e,
                        double slopes[PARAMETER_COUNT]) {
    double point[3];
    map_point(&n->placed, e->of->world, point);
    const double value = left_side(e, point);
    for (int i = 0; i < n->size; i++) {
        map_point(&n->nudged[i], e->of->world, point);
        slopes[i] = (left_side(e, point) - value) / NUDGE;
    }
    return value;
}

static normal_equations gather(alignment *self, const placement *at, const frusta_mat4 *matrix,
                               size_t count) {
    normal_equations n = {.placed = *matrix};
    for (parameter p = 0; p < PARAMETER_COUNT; p++) {
        if (at->free & ONE(p)) {
            placement other = *at;
            other.values[p] += NUDGE;
            n.nudged[n.size] = placed_matrix(self->in, &other);
            n.which[n.size++] = p;
        }
    }
    const double usual[2] = {median_miss(self, count, false),
                             fmax(median_miss(self, count, true), self->slack)};
    for (const equation *e = self->equations; e < self->equations + count; e++) {
        const double scale = usual[e->of->side == ON_SURFACE];
        /* An outline that is out by one pixel is no outlier: a share of them is how it shows less.
         */
        const double excess = e->of->side == ON_SURFACE ? e->miss : fmax(e->miss - 1, 0);
        const double weight =
            1 / (e->noise * e->noise + e->doubt * e->doubt + scale * scale + excess * excess / 2);
        double slopes[PARAMETER_COUNT];
        const double value = slopes_of(&n, e, slopes);
        for (int i = 0; i < n.size; i++) {
            n.b[i] -= weight * slopes[i] * value;
            for (int j = 0; j <= i; j++) {
                n.A[i][j] += weight * slopes[i] * slopes[j];
            }
        }
    }
    return n;
}

/* Cholesky's method, in place in the lower triangle. The diagonal is raised a little, so that what
 * the image does not fix stays as it is. */
static void factor(normal_equations *n) {
    for (int i = 0; i < n->size; i++) {
        n->A[i][i] += 1e-10 * n->A[i][i] + 1e-12;
        for (int j = 0; j <= i; j++) {
            double sum = n->A[i][j];
            for (int k = 0; k < j; k++) {
                sum -= n->A[i][k] * n->A[j][k];
            }
            n->A[i][j] = i == j ? sqrt(sum) : sum / n->A[j][j];
        }
    }
}

normal_equations normal_equations_of(alignment *self, const placement *at,
                                     const frusta_mat4 *matrix, size_t count) {
    normal_equations n = gather(self, at, matrix, count);
    factor(&n);
    return n;
}

void solve_for(const normal_equations *n, double x[PARAMETER_COUNT]) {
    for (int i = 0; i < n->size; i++) {
        for (int k = 0; k < i; k++) {
            x[i] -= n->A[i][k] * x[k];
        }
        x[i] /= n->A[i][i];
    }
    for (int i = n->size - 1; i >= 0; i--) {
        for (int k = i + 1; k < n->size; k++) {
            x[i] -= n->A[k][i] * x[k];
        }
        x[i] /= n->A[i][i];
    }
}

/* Neighbouring pixels share their errors, which so do not average out. The spread is therefore the
 * change that would move the equations by their noise, not by the noise of their mean. */
void note_spread(const normal_equations *n, size_t count, placement *at) {
    for (int i = 0; i < n->size; i++) {
        double column[PARAMETER_COUNT] = {0};
        column[i] = 1;
        solve_for(n, column);
        at->spread[n->which[i]] = sqrt(column[i] * (double)count);
    }
}

/* How far the placement can go in this direction before the image shows it: until some of the
 * surfaces have moved by the width of their bounds, or the outlines must have crossed several pixel
 * centres. An outline along a row or a column may cross none. */
static double room_along(alignment *self, const normal_equations *n, size_t count,
                         const double direction[PARAMETER_COUNT]) {
    size_t surfaces = 0;
    double slanting = 0, swept = 0;
    for (const equation *e = self->equations; e < self->equations + count; e++) {
        double slopes[PARAMETER_COUNT], speed = 0;
        slopes_of(n, e, slopes);
        for (int i = 0; i < n->size; i++) {
            speed += slopes[i] * direction[i];
        }
        if (e->of->side == ON_SURFACE) {
            self->misses[surfaces++] = 2 * (e->noise + e->doubt / 8) / fabs(speed);
        } else {
            const double slant = fabs(2 * e->normal[0] * e->normal[1]);
            slanting += slant;
            swept += slant * fabs(speed);
        }
    }
    return fmin(quantile_of_numbers(self->misses, surfaces, 0.01), (8 + slanting / 32) / swept);
}

void narrow_by_room(alignment *self, const normal_equations *n, size_t count, placement *at) {
    for (int i = 0; i < n->size; i++) {
        /* One parameter changes, and the others make up for it as well as they can. */
        double direction[PARAMETER_COUNT] = {0};
        direction[i] = 1;
        solve_for(n, direction);
        double *spread = &at->spread[n->which[i]];
        *spread = fmin(*spread, direction[i] * room_along(self, n, count, direction));
    }
}
