/* Telling noise from surfaces. No fit can explain noise, and each is at its slowest there. */
#include "diagnose/image/image_search.h"

#include <math.h>

enum {
    PIXELS_TRIED = 4000
};

static bool is_rough(const uint32_t *code, size_t step) {
    const double before = (double)*code - *(code - step), after = (double)code[step] - *code;
    return fabs(after - before) > fabs(after + before) / 2 + 4;
}

/* Among the pixels that are drawn. */
static double rough_share(const image_search *self, const uint32_t *codes) {
    const size_t stride = (self->pixels / PIXELS_TRIED) | 1;
    double drawn = 0, rough = 0;
    for (size_t i = self->width; i + self->width < self->pixels; i += stride) {
        if (codes[i] != self->clear) {
            drawn++;
            rough += is_rough(codes + i, 1) && is_rough(codes + i, self->width);
        }
    }
    return rough / (drawn + 100);
}

bool looks_like_noise(const image_search *self) {
    return rough_share(self, self->observed->depth) >
           0.5 + rough_share(self, frusta_image_depth(self->reference));
}
