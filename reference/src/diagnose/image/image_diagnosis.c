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
        expected_blank = expected_blank && !nominally_drawn(self, self->reference, i);
    }
    const double depth = observed_depth_at(self, 0);
    const bool cleared = !observed_drawn(self, 0) || observed->depth[0] == 0 || depth == 1;
    return cleared && !expected_blank;
}

/* Mistakes in state that the scene sets come before those that any scene could suffer. */
void try_fixed_mistakes(image_search *self) {
    scene_search *search = &self->search;
    try_half_reversed_depth(search);
    try_flipped_rows(self);
    try_camera_mistakes(search);
    try_window_state(search);
    try_clip_state(search);
    try_depth_state(search);
    challenge_offset_mistake(self);
    try_missing_clear(self);
    try_dropped_primitives(search);
    try_window_mistakes(search);
    try_clip_mistakes(search);
    try_depth_mistakes(search);
    try_interpolation_mistakes(search);
    try_missing_draws(self);
}

static bool is_unexplained(const image_search *self) {
    return self->search.cause_count == 0;
}

/* A driver's depths can be wrong by one code, or at a single pixel, which no fit measures. */
static void try_small_mistakes(image_search *self, const size_t *pixels, const depth_pairs *depths,
                               bool draws_are_wrong) {
    if (draws_are_wrong) {
        try_bias(self, depths);
        try_scaled_offset(self);
    }
    if (is_unexplained(self)) {
        try_cracks(self);
    }
    /* On a single plane, a shift and a bias look alike. */
    if (is_unexplained(self) || self->search.found[0].cause == CAUSE_DEPTH_BIAS) {
        try_image_shifts(self, pixels, depths->count);
    }
}

/* Other planes scale depth just as another range does, and a fit may have stalled on them. */
static void try_scaled_depth(image_search *self, depth_pairs *depths) {
    try_other_planes(&self->search, depths, 1, 8);
    if (is_unexplained(self)) {
        try_other_depth_range(&self->search, depths);
    }
}

/* Each vertex of a small scene may snap the same way, or so that it looks turned. */
static bool is_like_snapping(const image_search *self) {
    const cause_id cause = self->search.found[0].cause;
    return (cause == CAUSE_SHIFT || cause == CAUSE_DEPTH_BIAS || cause == CAUSE_DRAW_MOVED) &&
           !must_economise(self->allowed);
}

/* The more freedom a hypothesis has, the less its success says, so the freest come last. */
static void try_fitted_mistakes(image_search *self) {
    scene_search *search = &self->search;
    size_t pixels[MAX_PAIRS];
    depth_pairs depths;
    pair_depths(self, pixels, &depths);
    /* The bounds of a clear are far tighter than those of a draw. So a change to every depth that
     * shows only in clears says nothing of the draws. */
    const bool draws_are_wrong = !only_clears_are_wrong(self);
    if (draws_are_wrong) {
        try_linear_depth(self, &depths);
    }
    try_fewer_bits(self, &depths);
    if (is_unexplained(self)) {
        try_other_clear_value(self);
    }
    /* Where the matrices may be wrong, many mistakes look alike, and a fit holds them against each
     * other. A few pixels could then be any of them. */
    const bool fits_first = may_blame(search, FRUSTA_STAGE_MATRIX);
    const bool shows_a_value = !fits_first || self->comparison.wrong >= LEAST_EVIDENCE;
    if (is_unexplained(self) && draws_are_wrong && fits_first && !try_shifts_by(search, 0.5)) {
        try_one_placement(self);
    }
    if (search->cause_count == 1 && search->found[0].cause == CAUSE_OTHER_NEAR_AND_FAR) {
        try_other_depth_range(search, &depths);
    }
    if (is_unexplained(self) && shows_a_value) {
        try_small_mistakes(self, pixels, &depths, draws_are_wrong);
    } else if (is_unexplained(self)) {
        try_cracks(self);
    }
    if (is_unexplained(self) && draws_are_wrong && !fits_first) {
        try_one_placement(self);
    }
    if (is_unexplained(self)) {
        try_depth_detour(self);
    }
    if (is_unexplained(self) && shows_a_value) {
        try_scaled_depth(self, &depths);
    }
    if (is_unexplained(self) || is_like_snapping(self)) {
        try_fewer_subpixel_bits(self);
    }
}

/* One sample of each pixel looks just like a shifted picture. The shifts that have causes of their
 * own come first, and then coarser snapping, unless some depth shows where it was sampled. */
static void try_sampling(image_search *self, const reading_list *usual) {
    reading other;
    const bool found = find_other_sampling(self, USUAL_RESOLVES, &other);
    if (found || is_multisampled(self->sampling)) {
        try_under_readings(self, usual, try_round_shifts);
    }
    if (found && is_unexplained(self) && !is_multisampled(self->sampling) &&
        self->comparison.wrong_by_fault[FRUSTA_PIXEL_DEPTH] == 0) {
        try_fewer_subpixel_bits(self);
    }
    if (found) {
        blame_sampling(self, &other);
    }
}

void try_one_mistake(image_search *self) {
    try_fixed_mistakes(self);
    if (is_unexplained(self)) {
        try_fitted_mistakes(self);
    }
}

/* Fits under many readings could use up the allowance, so a part is kept for what follows. */
static void fit_under_readings(image_search *self, const reading_list *list, image_trial *trial) {
    const double kept = list->count > 1 ? fmax(self->allowed->left / 3, 0) : 0;
    spend(self->allowed, kept);
    try_under_readings(self, list, trial);
    spend(self->allowed, -kept);
}

/* The later samples lie all over the pixel, so a shift is the likelier cause of what they show. A
 * resolve that may give anything leaves too much room to fit a value in. */
static void try_unusual_readings(image_search *self) {
    const scene_search *search = &self->search;
    reading other;
    if ((is_unexplained(self) || search->found[0].cause == CAUSE_SHIFT) &&
        find_other_sampling(self, LATER_SAMPLES, &other)) {
        blame_sampling(self, &other);
    }
    if (!can_afford(self->allowed, 4)) {
        return;
    }
    if (is_unexplained(self) && !must_economise(self->allowed)) {
        const reading_list later = readings_by_fit(self, LATER_SAMPLES);
        fit_under_readings(self, &later, try_one_mistake);
    }
    if (is_unexplained(self) && !must_economise(self->allowed)) {
        const reading_list loose = readings_by_fit(self, ANY_RESOLVE);
        try_under_readings(self, &loose, try_fixed_mistakes);
    }
    const reading_list undeclared = commonest_readings(self);
    try_under_readings(self, &undeclared, try_fixed_mistakes);
}

frusta_status start_image_search(image_search *self, const frusta_image *reference) {
    const frusta_scene *scene = self->search.scene;
    self->search.last_suspect = FRUSTA_STAGE_DEPTH;
    self->search.explains = explains_image;
    self->width = (size_t)scene->width;
    self->height = (size_t)scene->height;
    self->pixels = self->width * self->height;
    self->desc.format = frusta_image_format(reference);
    /* Starting threads would take longer than drawing. */
    self->desc.threads = self->allowed->image < 2e6 ? 1 : self->desc.threads;
    self->clear = clear_code(scene, self->desc.format);
    self->scratch = frusta_image_create();
    self->faults = malloc(self->pixels);
    const frusta_status status =
        self->faults && self->scratch ? compare_with(self, reference) : FRUSTA_ERROR_MEMORY;
    self->search.blank = status == FRUSTA_OK && self->comparison.wrong > 0 && is_blank(self);
    return status;
}

frusta_status end_image_search(image_search *self) {
    free_sample_pixels(self);
    frusta_image_destroy(self->scratch);
    free(self->faults);
    return finish_search(&self->search);
}

static void find_causes(image_search *self) {
    const reading_list usual = readings_by_fit(self, USUAL_RESOLVES);
    try_under_readings(self, &usual, try_fixed_mistakes);
    if (self->search.blank) {
        try_other_clear_value(self);
    } else {
        try_sampling(self, &usual);
        fit_under_readings(self, &usual, try_fitted_mistakes);
        try_unusual_readings(self);
        reading_list best = usual;
        best.count = best.count > 0;
        try_under_readings(self, &best, try_two_mistakes);
    }
    if (is_unexplained(self)) {
        if (!self->search.blank && self->allowed->is_tight && !looks_like_noise(self)) {
            APPEND(self->search.diagnosis, "in a search cut short by the scene's size, ");
        }
        describe_regions(self);
    }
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
        frusta_sampling_problem(given.sampling) || SETS_RESERVED(&given)) {
        return FRUSTA_ERROR_INVALID;
    }
    frusta_scene drawn = *scene;
    if (is_multisampled(given.sampling) || (given.sampling && !observed->probe)) {
        drawn.probe = FRUSTA_PROBE_NONE;
    }
    allowance allowed = allowance_for(scene, &given.render, given.sampling);
    image_search self = {.search = {.scene = &drawn,
                                    .precision = given.render.model,
                                    .first_suspect = given.first_suspect,
                                    .diagnosis = diagnosis},
                         .desc = given.render,
                         .sampling = given.sampling,
                         .allowed = &allowed,
                         .observed = observed};
    const frusta_status status = start_image_search(&self, reference);
    if (status == FRUSTA_OK && self.comparison.wrong > 0) {
        find_causes(&self);
    }
    const frusta_status ended = end_image_search(&self);
    return status != FRUSTA_OK ? status : ended;
}
