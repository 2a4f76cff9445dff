#include "diagnose/image/outlines.h"

#include <math.h>

bool is_at_outline(const image_search *self, size_t x, size_t y) {
    const uint16_t *id = frusta_image_ids(self->reference) + y * self->width + x;
    return x == 0 || y == 0 || x + 1 == self->width || y + 1 == self->height || id[-1] != *id ||
           id[1] != *id || *(id - self->width) != *id || id[self->width] != *id;
}

static void include(extent *box, size_t x, size_t y) {
    const size_t point[] = {x, y};
    for (size_t k = 0; k < 2; k++) {
        box->lo[k] = box->count && box->lo[k] < point[k] ? box->lo[k] : point[k];
        box->hi[k] = box->count && box->hi[k] > point[k] ? box->hi[k] : point[k];
        box->sum[k] += (double)point[k];
    }
    box->count++;
}

shapes measure_shapes(const image_search *self) {
    shapes found = {0};
    for (size_t y = 0, i = 0; y < self->height; y++) {
        for (size_t x = 0; x < self->width; x++, i++) {
            if (nominally_drawn(self, self->reference, i)) {
                include(&found.expected, x, y);
            }
            if (observed_drawn(self, i)) {
                include(&found.observed, x, y);
            }
            found.at_outlines += self->faults[i] && is_at_outline(self, x, y);
        }
    }
    return found;
}

void measure_shift(const image_search *self, double shift[2]) {
    const shapes found = measure_shapes(self);
    for (size_t axis = 0; axis < 2; axis++) {
        shift[axis] = found.observed.sum[axis] / (double)found.observed.count -
                      found.expected.sum[axis] / (double)found.expected.count;
    }
}
