/* Vertices that snap to a coarser grid than was claimed. The wider bounds of that grid admit any
 * small error, so the scene is also drawn with its vertices on it, and must then show the errors
 * that were seen. */
#include "diagnose/image/image_search.h"

#include "compare/legal_pixel.h"
#include "diagnose/image/depth_grid.h"
#include "numeric/rounding.h"
#include "scene/primitives.h"
#include "vertex/viewport.h"

enum {
    /* How many times nearer than the reference a prediction must come, if it misses the bounds. */
    MUCH_NEARER = 16
};

/* A coordinate becomes (floor(coordinate * 2^bits + before) + after) / 2^bits. */
typedef struct snapping {
    const char *verb;
    double before[2], after;
} snapping;

/* To the nearest; or down, with y counted from the bottom or from the top. The last is that of a
 * rasteriser that works in whole pixels, and takes the number of a pixel for its centre. */
static const snapping SNAPPINGS[] = {{"rounded", {0.5, 0.5}, 0},
                                     {"cut", {0, 0}, 0},
                                     {"cut", {0, 1 - 0x1p-20}, 0},
                                     {"cut", {0, 0}, 0.5}};

/* Moves each vertex within its plane of equal clip z and w. A flattened draw stays as it is. */
static void snap_draw(hypothesis *supposed, const frusta_mat4 *camera, frusta_draw *draw, int bits,
                      const snapping *how) {
    frusta_mat4 to_clip, to_object;
    if (draw->vertex_count == 0 || !nominal_draw_matrix(camera, draw, &to_clip) ||
        frusta_mat4_inverse(&to_clip, &to_object) != FRUSTA_OK) {
        return;
    }
    const rounding any = rounding_of(&supposed->precision);
    const viewport_map viewport = viewport_map_of(&supposed->scene, draw, &any);
    float *positions = hypothesis_allocate(supposed, draw->vertex_count, 4 * sizeof *positions);
    if (!positions) {
        return;
    }
    for (size_t i = 0; i < draw->vertex_count; i++) {
        double clip[4], object[4];
        nominal_vertex(&to_clip, draw, i, clip);
        object_position(draw, i, object);
        for (int axis = 0; axis < 2 && clip[3] > 0; axis++) {
            const double window = viewport_apply(&viewport, axis, clip[axis] / clip[3]);
            const double snapped =
                ldexp(floor(ldexp(window, bits) + how->before[axis]) + how->after, -bits);
            const double move = (snapped - window) / viewport.scale[axis] * clip[3];
            for (int k = 0; k < 4 && isfinite(move); k++) {
                object[k] += to_object.m[4 * axis + k] * move;
            }
        }
        for (size_t k = 0; k < 4; k++) {
            positions[4 * i + k] = (float)object[k];
        }
    }
    draw->positions = positions;
    draw->has_w = true;
}

static double miss_of(const image_search *self, const frusta_image *image, size_t pixel) {
    return fabs(nominal_depth_at(image, pixel) - observed_depth_at(self, pixel));
}

/* A rasteriser may take coverage from the snapped vertices and depth from the exact ones. It then
 * shows the predicted surface, though not quite at the predicted depth. */
static bool is_predicted(const image_search *self, size_t pixel) {
    const uint16_t *ids = self->observed->ids;
    const int x = (int)(pixel % self->width), y = (int)(pixel / self->width);
    return is_legal_pixel(self->scratch, x, y, self->observed, pixel) ||
           ((!ids || ids[pixel] == frusta_image_ids(self->scratch)[pixel]) &&
            MUCH_NEARER * miss_of(self, self->scratch, pixel) <
                miss_of(self, self->reference, pixel));
}

static bool suppose_snapping(scene_search *search, int bits, const snapping *how) {
    hypothesis *supposed = new_hypothesis(search);
    frusta_mat4 camera;
    if (!nominal_camera(&supposed->scene, &camera)) {
        return false;
    }
    for (size_t i = 0; i < supposed->scene.draw_count; i++) {
        snap_draw(supposed, &camera, &supposed->draws[i], bits, how);
    }
    return !supposed->out_of_memory;
}

/* Most, and not all: clipping makes vertices that are not snapped here, and one that is near the
 * middle of a step may go either way. Where the outline should have moved counts as well. */
static bool snapping_predicts(image_search *self) {
    hypothesis *supposed = &self->search.supposed;
    supposed->precision.subpixel_bits = NO_FURTHER_SNAPPING;
    if (!draw_hypothesis(self, supposed)) {
        return false;
    }
    size_t predicted = 0, missed = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        const bool outline_moves =
            nominally_drawn(self, self->scratch, i) != nominally_drawn(self, self->reference, i);
        if (self->faults[i] || outline_moves) {
            const bool hit = is_predicted(self, i);
            predicted += hit && self->faults[i];
            missed += !hit;
        }
    }
    return predicted > missed;
}

static const frusta_draw *draw_with_id(const image_search *self, uint16_t id) {
    const frusta_scene *scene = self->search.scene;
    return id != FRUSTA_BACKGROUND && id <= scene->draw_count ? &scene->draws[id - 1] : NULL;
}

/* Lines have mistakes of their own, but snapping would move filled polygons too. */
static bool spares_filled_polygons(const image_search *self) {
    const uint16_t *seen_ids = self->observed->ids;
    bool any_filled = false;
    for (size_t i = 0; i < self->pixels; i++) {
        const frusta_draw *expected = draw_with_id(self, frusta_image_ids(self->reference)[i]);
        const frusta_draw *seen = seen_ids ? draw_with_id(self, seen_ids[i]) : NULL;
        const bool on_line =
            (expected && rasterises_lines(expected)) || (seen && rasterises_lines(seen));
        if (self->faults[i] && !on_line) {
            return false;
        }
        any_filled |= expected && fills_polygons(expected);
    }
    return any_filled;
}

static bool is_within_bounds_for(scene_search *search, int bits) {
    hypothesis *supposed = new_hypothesis(search);
    supposed->precision.subpixel_bits = bits;
    supposed->only_loosens = true;
    return hypothesis_explains(search);
}

/* No bounds allow for a grid that is coarser than the specification's. The snapped scene must then
 * explain the image, like any other hypothesis. */
static bool try_grid(image_search *self, int bits, int claimed) {
    scene_search *search = &self->search;
    for (const snapping *how = SNAPPINGS; how < SNAPPINGS + LENGTH(SNAPPINGS); how++) {
        if ((how->after == 0 || bits == 0) && suppose_snapping(search, bits, how) &&
            (bits < SUBPIXEL_BITS_PROMISED ? hypothesis_explains(search)
                                           : snapping_predicts(self))) {
            add_scene_cause(search, CAUSE_SUBPIXEL_BITS, FRUSTA_STAGE_RASTER, bits,
                            "the errors are those of coarser snapping: vertices are %s to %d "
                            "subpixel bits%s, not to %d",
                            how->verb, bits, bits == 0 ? " (whole pixels)" : "", claimed);
            return true;
        }
    }
    return false;
}

void try_fewer_subpixel_bits(image_search *self) {
    scene_search *search = &self->search;
    if (!may_blame(search, FRUSTA_STAGE_RASTER) || spares_filled_polygons(self)) {
        return;
    }
    const int claimed =
        search->precision.subpixel_bits ? search->precision.subpixel_bits : SUBPIXEL_BITS_USUAL;
    bool found = false;
    for (int bits = SUBPIXEL_BITS_PROMISED;
         !found && bits < claimed && is_within_bounds_for(search, bits); bits++) {
        found = try_grid(self, bits, claimed);
    }
    for (int bits = 0; !found && bits < SUBPIXEL_BITS_PROMISED && !must_economise(self->allowed);
         bits++) {
        found = try_grid(self, bits, claimed);
    }
}
