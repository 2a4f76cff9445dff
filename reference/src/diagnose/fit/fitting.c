#include "diagnose/fit/fitting.h"

#include "numeric/depth.h"

#include <stdlib.h>

static double step_of_codes(const image_search *image, size_t pixel) {
    const frusta_code_range codes = observed_codes(image, pixel);
    return frusta_depth_decode(image->desc.format, codes.hi) -
           frusta_depth_decode(image->desc.format, codes.lo > 0 ? codes.lo - 1 : 0);
}

static void read_observation(fitting *self) {
    const image_search *image = self->image;
    double steps = 0, count = 0;
    for (size_t i = 0; i < image->pixels; i++) {
        const bool drawn = observed_drawn(image, i);
        self->observed.depth[i] = drawn ? observed_depth_at(image, i) : NAN;
        steps += drawn && i % 7 == 0 ? step_of_codes(image, i) : 0;
        count += drawn && i % 7 == 0;
    }
    self->grain = steps / fmax(count, 1);
}

fitting *start_fitting(image_search *image) {
    frame in;
    if (!can_afford_a_fit(image) || !frame_of(image->search.scene, &in)) {
        return NULL;
    }
    fitting *self = calloc(1, sizeof *self);
    if (self) {
        const int width = (int)image->width, height = (int)image->height;
        self->image = image;
        self->in = in;
        self->observed = (depth_map){width, height, malloc(image->pixels * sizeof(double)), NULL};
        self->drawn = (depth_map){width, height, malloc(image->pixels * sizeof(double)), NULL};
        self->aligned.in = &self->in;
        self->aligned.observed = &self->observed;
        self->aligned.observed_outlines = &self->observed_outlines;
        self->aligned.allowed = image->allowed;
        self->observed_counts = malloc(image->pixels);
        self->drawn_counts = malloc(image->pixels);
        self->has_features = calloc(in.scene->draw_count + 1, sizeof(bool));
        self->illegal = malloc(image->pixels);
    }
    if (!self || !self->observed.depth || !self->drawn.depth || !self->observed_counts ||
        !self->drawn_counts || !self->illegal || !self->has_features) {
        image->search.supposed.out_of_memory = true;
        end_fitting(self);
        return NULL;
    }
    spend(image->allowed, 3.0 * WORK_TO_READ_PIXEL * (double)image->pixels); /* its memory is new */
    self->drawn.counts = self->drawn_counts;
    read_observation(self);
    return self;
}

void end_fitting(fitting *self) {
    if (self) {
        free_outlines(&self->observed_outlines);
        free_outlines(&self->drawn_outlines);
        free(self->observed.depth);
        free(self->drawn.depth);
        free(self->observed_counts);
        free(self->drawn_counts);
        free(self->illegal);
        free(self->has_features);
        free(self);
    }
}

/* Features */

static void outline(fitting *self, const depth_map *map, outlines *out) {
    self->image->search.supposed.out_of_memory |= !find_outlines(map, &self->in, self->grain, out);
    for (int side = 0; side < SIDES; side++) {
        spend(self->image->allowed, WORK_TO_FIND_OUTLINE_POINT * (double)out->count[side]);
    }
}

static void choose_draws(fitting *self) {
    for (size_t id = 1; id <= self->in.scene->draw_count; id++) {
        self->has_features[id] = (self->only_id == FRUSTA_BACKGROUND || id == self->only_id) &&
                                 is_in_frame(&self->in, id - 1);
    }
    outline(self, &self->observed, &self->observed_outlines);
}

void attend_to_draw(fitting *self, size_t draw) {
    for (size_t i = 0; i < self->image->pixels; i++) {
        self->observed_counts[i] = self->illegal[i];
    }
    frame_choose_draw(&self->in, draw);
    self->only_id = (uint16_t)(draw + 1);
    self->observed.counts = self->observed_counts;
    choose_draws(self);
}

void attend_to_all(fitting *self) {
    self->only_id = FRUSTA_BACKGROUND;
    self->observed.counts = NULL;
    choose_draws(self);
}

/* Returns how many pixels may have features. */
static size_t read_drawing(fitting *self, const frusta_image *drawn) {
    const uint16_t *ids = frusta_image_ids(drawn);
    const uint32_t *codes = frusta_image_depth(drawn), clear = self->image->clear;
    const double scale = depth_scale(self->image->desc.format);
    size_t count = 0;
    for (size_t i = 0; i < self->image->pixels; i++) {
        const bool shows = ids[i] != FRUSTA_BACKGROUND && codes[i] != clear;
        self->drawn.depth[i] = shows ? depth_of_code(codes[i], scale) : NAN;
        self->drawn_counts[i] = shows && self->has_features[ids[i]];
        count += self->drawn_counts[i];
    }
    return count;
}

static void add_feature(alignment *aligned, const frusta_image *drawn, const frusta_mat4 *to_world,
                        const double at[3], feature added) {
    /* An outline's pixel is half a step back from it. */
    const double x = at[0] - (added.side == 1) / 2.0, y = at[1] - (added.side == 3) / 2.0;
    added.id = frusta_image_ids(drawn)[(size_t)y * (size_t)frusta_image_width(drawn) + (size_t)x];
    map_point(to_world, at, added.world);
    aligned->features[aligned->count++] = added;
}

/* Only a pixel with one legal outcome has a depth to go by. */
static void take_surface_points(fitting *self, const frusta_image *drawn, size_t pixels,
                                const frusta_mat4 *to_world) {
    const frusta_depth_format format = self->image->desc.format;
    const size_t width = (size_t)self->drawn.width;
    size_t owed = 0;
    for (size_t i = 0; i < self->image->pixels; i++) {
        if (!self->drawn_counts[i] || (owed += MOST_SURFACE_POINTS - 1) <= pixels) {
            continue;
        }
        owed -= pixels + 1;
        const int x = (int)(i % width), y = (int)(i / width);
        frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
        if (frusta_image_outcomes(drawn, x, y, outcomes) == 1) {
            const double bounds = frusta_depth_decode(format, outcomes[0].hi) -
                                  frusta_depth_decode(format, outcomes[0].lo);
            const double at[3] = {x + 0.5, y + 0.5, self->drawn.depth[i]};
            add_feature(&self->aligned, drawn, to_world, at,
                        (feature){.tolerance = (bounds + self->grain) / 2, .side = ON_SURFACE});
        }
    }
}

void take_features(fitting *self, const frusta_image *drawn, const placement *at) {
    const frusta_mat4 to_window = placed_matrix(&self->in, at);
    frusta_mat4 to_world;
    self->aligned.count = 0;
    if (frusta_mat4_inverse(&to_window, &to_world) != FRUSTA_OK) {
        return;
    }
    spend(self->image->allowed, WORK_TO_READ_PIXEL * (double)self->image->pixels);
    take_surface_points(self, drawn, read_drawing(self, drawn), &to_world);
    const outlines *found = &self->drawn_outlines;
    outline(self, &self->drawn, &self->drawn_outlines);
    for (int side = 0; side < SIDES; side++) {
        const size_t stride = found->count[side] / (MOST_OUTLINE_POINTS / SIDES) + 1;
        for (size_t i = 0; i < found->count[side]; i += stride) {
            add_feature(&self->aligned, drawn, &to_world, found->points[side][i].at,
                        (feature){.side = side});
        }
    }
}
