#include "diagnose/fit/features.h"

#include <stdlib.h>

static const int STEPS[SIDES][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

double slope_of(const depth_map *map, int x, int y, double slope[2]) {
    double bend = 0;
    const double here = depth_at(map, x, y);
    for (int axis = 0; axis < 2; axis++) {
        const double before = here - depth_at(map, x - (axis == 0), y - (axis == 1));
        const double after = depth_at(map, x + (axis == 0), y + (axis == 1)) - here;
        if (fabs(after - before) <= fabs(after + before) / 2) {
            slope[axis] = (before + after) / 2;
        } else {
            const double lesser = isnan(after) || fabs(before) < fabs(after) ? before : after;
            slope[axis] = isnan(lesser) ? 0 : lesser;
        }
        bend += isnan(after - before) ? INFINITY : fabs(after - before);
    }
    return bend;
}

/* Depth grows in this direction with distance. */
static double away(const frame *in) {
    return in->depth_ends[1] >= in->depth_ends[0] ? 1 : -1;
}

/* A step is an outline if it is far steeper than the surfaces on both sides of it. */
static bool is_outline(const depth_map *map, const frame *in, double grain, int x, int y,
                       int side) {
    const int dx = STEPS[side][0], dy = STEPS[side][1];
    if (x + dx < 0 || y + dy < 0 || x + dx == map->width || y + dy == map->height) {
        return false;
    }
    const double nearer = depth_at(map, x, y), farther = depth_at(map, x + dx, y + dy);
    const double step = (farther - nearer) * away(in);
    if (!(step > 2 * grain)) {
        return isnan(farther);
    }
    const double beside = fmax(fmax(0, fabs(nearer - depth_at(map, x - dx, y - dy))),
                               fabs(farther - depth_at(map, x + 2 * dx, y + 2 * dy)));
    return step > 2 * (beside + grain + depth_of_a_pixel(in, nearer));
}

/* Points from the pixels round about that are of the nearer surface to those that are not. */
static outline_point outline_point_at(const depth_map *map, const frame *in, int x, int y,
                                      int side) {
    const int dx = STEPS[side][0], dy = STEPS[side][1];
    const double nearer = depth_at(map, x, y);
    const double middle = (nearer + depth_at(map, x + dx, y + dy)) / 2;
    outline_point point = {.at = {x + 0.5 + dx / 2.0, y + 0.5 + dy / 2.0, nearer}};
    for (int along = -1; along <= 2; along++) {
        for (int across = -2; across <= 2; across++) {
            const int u = x + along * dx + across * dy, v = y + along * dy + across * dx;
            const double depth = depth_at(map,
                                          u < 0            ? 0
                                          : u < map->width ? u
                                                           : map->width - 1,
                                          v < 0             ? 0
                                          : v < map->height ? v
                                                            : map->height - 1);
            const double sign = isnan(depth) || (depth - middle) * away(in) > 0 ? 1 : -1;
            point.normal[0] += sign * (u + 0.5 - point.at[0]) * (dx ? 1.2 : 1);
            point.normal[1] += sign * (v + 0.5 - point.at[1]) * (dy ? 1.2 : 1);
        }
    }
    const double length = hypot(point.normal[0], point.normal[1]);
    const bool usable = point.normal[0] * dx + point.normal[1] * dy > 0;
    point.normal[0] = usable ? point.normal[0] / length : dx;
    point.normal[1] = usable ? point.normal[1] / length : dy;
    return point;
}

static bool add_point(outlines *self, int side, outline_point point) {
    if (self->count[side] == self->capacity[side]) {
        const size_t capacity = 2 * self->capacity[side] + 256;
        outline_point *points = realloc(self->points[side], capacity * sizeof *points);
        if (!points) {
            return false;
        }
        self->points[side] = points;
        self->capacity[side] = capacity;
    }
    self->points[side][self->count[side]++] = point;
    return true;
}

/* Whether the pixel's steps to its two neighbours are alike, so that neither is an outline. Nearly
 * every pixel is dealt with by this alone. */
static inline bool is_even(const double *depth, size_t step, double grain) {
    const double before = fabs(*depth - *(depth - step)), after = fabs(depth[step] - *depth);
    return before <= 2 * (after + grain) && after <= 2 * (before + grain);
}

static inline bool may_have_outline(const depth_map *map, double grain, int x, int y) {
    const double *depth = map->depth + (size_t)y * (size_t)map->width + (size_t)x;
    const bool at_border = x == 0 || y == 0 || x + 1 == map->width || y + 1 == map->height;
    return !isnan(*depth) &&
           (at_border || !is_even(depth, 1, grain) || !is_even(depth, (size_t)map->width, grain)) &&
           pixel_counts(map, x, y);
}

bool find_outlines(const depth_map *map, const frame *in, double grain, outlines *out) {
    for (int side = 0; side < SIDES; side++) {
        out->count[side] = 0;
    }
    for (int y = 0; y < map->height; y++) {
        for (int x = 0; x < map->width; x++) {
            for (int side = may_have_outline(map, grain, x, y) ? 0 : SIDES; side < SIDES; side++) {
                if (is_outline(map, in, grain, x, y, side) &&
                    !add_point(out, side, outline_point_at(map, in, x, y, side))) {
                    return false;
                }
            }
        }
    }
    return true;
}

void free_outlines(outlines *self) {
    for (int side = 0; side < SIDES; side++) {
        free(self->points[side]);
    }
    *self = (outlines){0};
}

static size_t first_not_below(const outline_point *points, size_t count, double y) {
    size_t low = 0;
    while (count > 0) {
        const size_t half = count / 2;
        const bool below = points[low + half].at[1] < y;
        low += below ? half + 1 : 0;
        count = below ? count - half - 1 : half;
    }
    return low;
}

const outline_point *nearest_outline_point(const outlines *self, const frame *in, int side,
                                           const double at[3], double *squared_distance) {
    /* An outline that has moved by a pixel is found in its own row or column, not in the next. */
    const double weights[3] = {side < 2 ? 0.5 : 1, side < 2 ? 1 : 0.5,
                               0.05 / pow(depth_of_a_pixel(in, at[2]), 2)};
    const size_t most_tried = 400;
    const outline_point *points = self->points[side], *nearest = NULL;
    const size_t count = self->count[side], start = first_not_below(points, count, at[1]);
    double least = INFINITY;
    for (int upwards = 0; upwards < 2; upwards++) {
        for (size_t n = 0; n < (upwards ? count - start : start) && n < most_tried; n++) {
            const outline_point *point = &points[upwards ? start + n : start - 1 - n];
            const double dx = point->at[0] - at[0], dy = point->at[1] - at[1];
            const double dz = point->at[2] - at[2];
            if (weights[1] * dy * dy >= least) {
                break;
            }
            const double squared =
                weights[0] * dx * dx + weights[1] * dy * dy + weights[2] * dz * dz;
            if (squared < least) {
                least = squared;
                nearest = point;
            }
        }
    }
    *squared_distance = least;
    return nearest;
}
