/* An orthographic camera in place of one in perspective, or the reverse. */
#include "diagnose/fit/fitting.h"

#include <string.h>

/* The other kind of projection, with the same planes and the same view in the middle of the scene.
 */
static frusta_transform other_kind_of_lens(const fitting *self, const frusta_transform *lens) {
    const frusta_mat4 *M = &self->in.world_to_window;
    double middle[3] = {0}, window[3];
    for (size_t i = 0; i < 3 * self->aligned.count; i++) {
        middle[i % 3] += self->aligned.features[i / 3].world[i % 3] / (double)self->aligned.count;
    }
    const double w = map_point(M, middle, window);
    const double share =
        (window[2] - self->in.depth_ends[0]) / (self->in.depth_ends[1] - self->in.depth_ends[0]);
    const bool was_ortho = lens->kind == FRUSTA_ORTHO;
    /* The size of a pixel, in the middle of the scene or on the near plane. */
    const double pixel = was_ortho ? fabs(lens->top - lens->bottom) /
                                         (2 * fabs(self->in.clip_to_window.m[5])) * lens->z_near /
                                         (lens->z_near + share * (lens->z_far - lens->z_near))
                                   : w / self->in.focal;
    frusta_transform other = {.kind = was_ortho ? FRUSTA_FRUSTUM : FRUSTA_ORTHO,
                              .convention = lens->convention,
                              .right = pixel * self->in.clip_to_window.m[0],
                              .top = pixel * fabs(self->in.clip_to_window.m[5]),
                              .z_near = lens->z_near,
                              .z_far = lens->z_far};
    other.left = -other.right;
    other.bottom = -other.top;
    memcpy(other.axes, lens->axes, sizeof other.axes);
    return other;
}

/* How large its view is has to be fitted. */
static candidate best_zoom(fitting *self) {
    candidates list = {0};
    add_rough_fit(self, (placement){.free = ONE(ZOOM)}, &list);
    add_rough_fit(self, (placement){.free = ONE(ZOOM), .values[ZOOM] = 0.7}, &list);
    add_rough_fit(self, (placement){.free = ONE(ZOOM), .values[ZOOM] = -0.7}, &list);
    return list.count > 0 ? list.items[0] : (candidate){.cost = INFINITY};
}

bool try_other_projection(fitting *self) {
    frusta_scene scene = *self->in.scene;
    if (scene.projection.count != 1 || !lens_of_scene(&scene)) {
        return false;
    }
    take_features(self, self->image->reference, &(placement){0});
    const frusta_transform other = other_kind_of_lens(self, scene.projection.steps);
    scene.projection.steps = &other;
    const double unaided = align(&self->aligned, &(placement){0}, 0, 300);
    if (!frame_of(&scene, &self->in)) {
        return false;
    }
    /* The features of the scene as it was given serve for a first look, which draws nothing. */
    attend_to_all(self);
    if ((must_economise(self->image->allowed) && !(best_zoom(self).cost < 0.8 * unaided)) ||
        count_wrong_pixels(self, fresh_hypothesis(self)) == SIZE_MAX) {
        return false;
    }
    take_features(self, self->image->scratch, &(placement){0});
    candidate best = best_zoom(self);
    const bool found = isfinite(best.cost) && refine(self, &best.at);
    if (found) {
        narrow_spread(&self->aligned, &best.at);
        report_other_projection(self, &best.at);
    }
    return found;
}
