/* Diagnosis of an image: which hypotheses are tried, and in which order. */
#include "diagnose/image/image_search.h"
#include "numeric/known.h"

#include <math.h>
#include <stdlib.h>

double observed_depth_at(const image_search *self, size_t pixel) {
    return (frusta_depth_decode(self->desc.format, self->observed->depth[pixel]) +
            frusta_depth_decode(self->desc.format, observed_hi(self->observed, pixel))) /
           2;
}

bool draw_hypothesis(image_search *self, const hypothesis *supposed) {
    frusta_render_desc desc = self->desc;
    desc.model = supposed->precision;
    const frusta_status status = frusta_render(&supposed->scene, &desc, self->scratch);
    self->search.supposed.out_of_memory |= status == FRUSTA_ERROR_MEMORY;
    return status == FRUSTA_OK;
}

/* A hypothesis may add a step, and so widen the bounds a little. That alone explains nothing: it
 * must change what is expected somewhere that was wrong. */
static bool moves_a_wrong_pixel(const image_search *self) {
    const uint32_t *depth[] = {frusta_image_depth(self->reference),
                               frusta_image_depth(self->scratch)};
    const uint16_t *ids[] = {frusta_image_ids(self->reference), frusta_image_ids(self->scratch)};
    for (size_t i = 0; i < self->pixels; i++) {
        if (self->faults[i] && (self->faults[i] >= FRUSTA_PIXEL_PROBE ||
                                depth[0][i] != depth[1][i] || ids[0][i] != ids[1][i])) {
            return true;
        }
    }
    return false;
}

/* Nor does a scene so degenerate that it allows almost anything. One that decides much less than
 * the true scene must at least rule the true image out. */
static bool is_informative(const image_search *self, const frusta_comparison *comparison) {
    const frusta_observation truth = {.depth = frusta_image_depth(self->reference)};
    frusta_comparison with_truth;
    return comparison->decided_share >= self->comparison.decided_share / 4 ||
           (frusta_compare(self->scratch, &truth, &with_truth, NULL) == FRUSTA_OK &&
            2 * with_truth.wrong > self->comparison.wrong);
}

static uint32_t clear_code(const frusta_scene *scene, frusta_depth_format format) {
    return frusta_depth_encode(format, scene->has_clear_depth ? scene->clear_depth : 1);
}

static size_t coverage_differences(const image_search *self, const frusta_image *image) {
    const uint16_t *ids = frusta_image_ids(image);
    size_t count = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        count += (ids[i] != FRUSTA_BACKGROUND) != observed_drawn(self, i);
    }
    return count;
}

/* Where bounds are loose, as round lines, one that only just admits the observation can fit it
 * worse than the true scene does. */
static bool fits_as_well(const image_search *self, const frusta_scene *supposed) {
    const bool other_background = clear_code(supposed, self->desc.format) != self->clear;
    return other_background ||
           coverage_differences(self, self->scratch) <= coverage_differences(self, self->reference);
}

static bool explains(scene_search *search, const hypothesis *supposed) {
    image_search *self = (image_search *)search;
    frusta_comparison comparison;
    if (sample_pixels_refute(self, supposed) || !draw_hypothesis(self, supposed) ||
        !(supposed->only_loosens || moves_a_wrong_pixel(self)) ||
        frusta_compare(self->scratch, self->observed, &comparison, NULL) != FRUSTA_OK) {
        return false;
    }
    return comparison.wrong == 0 && fits_as_well(self, &supposed->scene) &&
           (supposed->only_loosens || is_informative(self, &comparison));
}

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

static bool is_comparable(const image_search *self, size_t pixel) {
    const uint16_t id = frusta_image_ids(self->reference)[pixel];
    return id != FRUSTA_BACKGROUND && observed_drawn(self, pixel) &&
           (!self->observed->ids || self->observed->ids[pixel] == id);
}

static double expected_depth(const image_search *self, size_t pixel) {
    return frusta_depth_decode(self->desc.format, frusta_image_depth(self->reference)[pixel]);
}

/* Evenly spread over the pixels where the same draw is expected and observed. */
static size_t comparable_pixels(const image_search *self, size_t pixels[MAX_PAIRS]) {
    size_t total = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        total += is_comparable(self, i);
    }
    const size_t stride = total / MAX_PAIRS + 1;
    size_t count = 0;
    for (size_t i = 0, seen = 0; i < self->pixels; i++) {
        if (is_comparable(self, i) && seen++ % stride == 0) {
            pixels[count++] = i;
        }
    }
    return count;
}

/* The slope of the expected depth along one axis; NaN at an edge or a crease. */
static double slope_at(const image_search *self, size_t pixel, size_t step) {
    if (pixel < step || pixel + step >= self->pixels || !is_comparable(self, pixel - step) ||
        !is_comparable(self, pixel + step)) {
        return NAN;
    }
    const double before = expected_depth(self, pixel) - expected_depth(self, pixel - step);
    const double after = expected_depth(self, pixel + step) - expected_depth(self, pixel);
    return fabs(after - before) <= fabs(after + before) / 8 ? (before + after) / 2 : NAN;
}

/* A small shift s changes each depth by -slope . s: solve for s by least squares, with each pixel's
 * equation scaled to unit slope so that steep ones do not outweigh the rest. */
static bool try_shift_from_slopes(image_search *self, const size_t *pixels, size_t count) {
    double xx = 0, xy = 0, yy = 0, xe = 0, ye = 0;
    for (const size_t *pixel = pixels; pixel < pixels + count; pixel++) {
        const double x = slope_at(self, *pixel, 1);
        const double y = slope_at(self, *pixel, self->width);
        const double error = expected_depth(self, *pixel) - observed_depth_at(self, *pixel);
        const double weight = 1 / (x * x + y * y);
        if (error * error * weight < 4) {
            xx += weight * x * x;
            xy += weight * x * y;
            yy += weight * y * y;
            xe += weight * x * error;
            ye += weight * y * error;
        }
    }
    const double determinant = xx * yy - xy * xy;
    const double x = (xe * yy - ye * xy) / determinant;
    const double y = (ye * xx - xe * xy) / determinant;
    for (int parts = 8; parts <= 512; parts *= 4) {
        if (try_shift(&self->search, round(x * parts) / parts, round(y * parts) / parts)) {
            return true;
        }
    }
    return false;
}

static bool try_shift_from_centroids(image_search *self) {
    double sums[2][3] = {{0}};
    const uint16_t *ids = frusta_image_ids(self->reference);
    for (size_t y = 0, i = 0; y < self->height; y++) {
        for (size_t x = 0; x < self->width; x++, i++) {
            const bool drawn[] = {ids[i] != FRUSTA_BACKGROUND, observed_drawn(self, i)};
            for (size_t k = 0; k < 2; k++) {
                sums[k][0] += drawn[k] ? (double)x : 0;
                sums[k][1] += drawn[k] ? (double)y : 0;
                sums[k][2] += drawn[k];
            }
        }
    }
    const double x = sums[1][0] / sums[1][2] - sums[0][0] / sums[0][2];
    const double y = sums[1][1] / sums[1][2] - sums[0][1] / sums[0][2];
    return try_shift(&self->search, round(x), round(y));
}

static void try_shifts(image_search *self, const size_t *pixels, size_t count) {
    bool found = try_shifts_by(&self->search, 0.5) || try_shift_from_centroids(self) ||
                 try_shift_from_slopes(self, pixels, count) || try_shifts_by(&self->search, 1);
    for (int parts = 4; !found && parts <= 64; parts *= 2) {
        found = try_shifts_by(&self->search, 1.0 / parts);
    }
}

static void try_other_clear_value(image_search *self) {
    const frusta_pixel_report *worst = &self->comparison.worst;
    const double depth = observed_depth_at(self, (size_t)worst->y * self->width + (size_t)worst->x);
    hypothesis *supposed = new_hypothesis(&self->search);
    supposed->scene.has_clear_depth = true;
    supposed->scene.clear_depth = depth;
    if (may_blame(&self->search, FRUSTA_STAGE_DEPTH) && hypothesis_explains(&self->search)) {
        add_scene_cause(&self->search, CAUSE_CLEAR_VALUE, FRUSTA_STAGE_DEPTH, depth,
                        "the buffer is cleared to %.7g, not %.7g", depth,
                        frusta_depth_decode(self->desc.format, self->clear));
    }
}

static void try_fewer_subpixel_bits(scene_search *search) {
    const int claimed = search->precision.subpixel_bits ? search->precision.subpixel_bits : 8;
    for (int bits = claimed - 1; bits >= 4 && may_blame(search, FRUSTA_STAGE_RASTER); bits--) {
        hypothesis *supposed = new_hypothesis(search);
        supposed->precision.subpixel_bits = bits;
        supposed->only_loosens = true;
        if (hypothesis_explains(search)) {
            add_scene_cause(search, CAUSE_SUBPIXEL_BITS, FRUSTA_STAGE_RASTER, bits,
                            "the errors are those of coarser snapping: they are within bounds for "
                            "%d subpixel bits, but not for %d",
                            bits, claimed);
            return;
        }
    }
}

/* Dividing by w before the rasteriser sees it leaves nothing to correct the attribute with. */
static bool divided_early(hypothesis *supposed) {
    frusta_scene *scene = &supposed->scene;
    for (size_t i = 0; scene->probe == FRUSTA_PROBE_ATTRIBUTE && i < scene->draw_count; i++) {
        frusta_draw *draw = &supposed->draws[i];
        const frusta_transforms lists[] = {scene->projection, scene->view, draw->model};
        float *positions = hypothesis_allocate(supposed, draw->vertex_count, sizeof(float[4]));
        frusta_mat4 matrix;
        if (!positions || !nominal_product(lists, LENGTH(lists), &matrix)) {
            return false;
        }
        for (size_t vertex = 0; vertex < draw->vertex_count; vertex++) {
            double clip[4];
            nominal_vertex(&matrix, draw, vertex, clip);
            const float *from = draw->positions + vertex * (draw->has_w ? 4 : 3);
            for (size_t k = 0; k < 4; k++) {
                const double value = k < 3 || draw->has_w ? from[k] : 1;
                positions[4 * vertex + k] = (float)(value / fabs(clip[3]));
            }
        }
        draw->positions = positions;
        draw->has_w = true;
    }
    return scene->probe == FRUSTA_PROBE_ATTRIBUTE;
}

static const scene_mistake affine_interpolation = {
    CAUSE_AFFINE_INTERPOLATION, FRUSTA_STAGE_RASTER,
    "attributes are interpolated linearly on the screen, without perspective correction",
    .scene = divided_early};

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
    try_mistakes(search, &affine_interpolation, 1);
}

/* The more freedom a hypothesis has, the less its success says, so the freest come last. */
static void try_fitted_mistakes(image_search *self) {
    scene_search *search = &self->search;
    size_t pixels[MAX_PAIRS];
    depth_pairs depths = {.count = comparable_pixels(self, pixels)};
    for (size_t i = 0; i < depths.count; i++) {
        depths.pairs[i] = (struct depth_pair){expected_depth(self, pixels[i]),
                                              observed_depth_at(self, pixels[i])};
    }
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
        try_shifts(self, pixels, depths.count);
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
                   .explains = explains,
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
