/* Diagnosis of an image: which hypotheses are tried, and in which order. */
#include "compare/known.h"
#include "diagnose/image/image_search.h"

#include <math.h>
#include <stdlib.h>

static bool is_blank(const image_search *self) {
    const frusta_observation *observed = self->observed;
    bool expected_blank = true;
    for (size_t i = 0; i < self->pixels; i++) {
        if (observed->ids ? observed_drawn(self, i) : observed->depth[i] != observed->depth[0]) {
            return false;
        }
        expected_blank =
            expected_blank && frusta_image_ids(self->reference)[i] == FRUSTA_BACKGROUND;
    }
    const double depth = observed_depth_at(self, 0);
    const bool cleared = !observed_drawn(self, 0) || observed->depth[0] == 0 || depth == 1;
    return cleared && !expected_blank;
}

/* Mistakes in state that the scene sets come before those that any scene could suffer. */
static void try_fixed_mistakes(image_search *self) {
    scene_search *search = &self->search;
    try_half_reversed_depth(search);
    try_flipped_rows(self);
    try_camera_mistakes(search);
    try_window_state(search);
    try_clip_state(search);
    try_depth_state(search);
    try_dropped_primitives(search);
    try_window_mistakes(search);
    try_clip_mistakes(search);
    try_depth_mistakes(search);
    try_interpolation_mistakes(search);
}

/* The more freedom a hypothesis has, the less its success says, so the freest come last. */
static void try_fitted_mistakes(image_search *self) {
    scene_search *search = &self->search;
    size_t pixels[MAX_PAIRS];
    depth_pairs depths;
    pair_depths(self, pixels, &depths);
    try_linear_depth(self);
    try_fewer_bits(self, &depths);
    if (search->cause_count == 0) {
        try_other_clear_value(self);
        try_other_planes(search, &depths, 1, 3);
        try_bias(self, &depths);
    }
    if (search->cause_count == 0) {
        try_cracks(self);
    }
    /* On a single plane, a shift and a bias look alike. */
    if (search->cause_count == 0 || search->causes[0] == CAUSE_DEPTH_BIAS) {
        try_image_shifts(self, pixels, depths.count);
    }
    if (search->cause_count == 0) {
        double zoom[2];
        measure_zoom(self, zoom);
        try_other_lens(search, zoom);
    }
    if (search->cause_count == 0) {
        try_lost_precision(search);
    }
    if (search->cause_count == 0) {
        try_other_planes(search, &depths, 4, 8);
        try_other_depth_range(search, &depths);
    }
    if (search->cause_count == 0) {
        try_fewer_subpixel_bits(search);
    }
}

static frusta_status find_causes(image_search *self) {
    const frusta_status status =
        frusta_compare(self->reference, self->observed, &self->comparison, self->faults);
    if (status != FRUSTA_OK || self->comparison.wrong == 0) {
        return status;
    }
    if (!choose_sample_pixels(self)) {
        return FRUSTA_ERROR_MEMORY;
    }
    self->search.blank = is_blank(self);
    try_fixed_mistakes(self);
    if (self->search.blank) {
        try_other_clear_value(self);
    } else if (self->search.cause_count == 0) {
        try_fitted_mistakes(self);
    }
    if (self->search.cause_count == 0) {
        describe_regions(self);
    }
    return finish_search(&self->search);
}

frusta_status frusta_diagnose_image(const frusta_scene *scene, const frusta_diagnose_desc *desc,
                                    const frusta_image *reference,
                                    const frusta_observation *observed,
                                    frusta_scene_diagnosis *diagnosis) {
    *diagnosis = (frusta_scene_diagnosis){.value = NAN};
    const frusta_diagnose_desc given = desc ? *desc : (frusta_diagnose_desc){0};
    if (frusta_image_width(reference) != scene->width ||
        frusta_image_height(reference) != scene->height ||
        frusta_scene_validate(scene, NULL, 0) != FRUSTA_OK ||
        !is_known_render_desc(&given.render) || !is_known_stage(given.first_suspect) ||
        SETS_RESERVED(&given)) {
        return FRUSTA_ERROR_INVALID;
    }
    image_search self = {
        .search = {.scene = scene,
                   .precision = given.render.model,
                   .first_suspect = given.first_suspect,
                   .last_suspect = FRUSTA_STAGE_DEPTH,
                   .explains = explains_image,
                   .diagnosis = diagnosis},
        .desc = given.render,
        .reference = reference,
        .observed = observed,
        .width = (size_t)scene->width,
        .height = (size_t)scene->height,
        .pixels = (size_t)scene->width * (size_t)scene->height,
        .scratch = frusta_image_create(),
    };
    self.desc.format = frusta_image_format(reference);
    self.clear = clear_code(scene, self.desc.format);
    self.faults = malloc(self.pixels);
    const frusta_status status =
        self.faults && self.scratch ? find_causes(&self) : FRUSTA_ERROR_MEMORY;
    free_sample_pixels(&self);
    frusta_image_destroy(self.scratch);
    free(self.faults);
    return status;
}
