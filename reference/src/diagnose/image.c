/* Diagnosis of an image: which hypotheses are tried, and in which order. */
#include "compare/known.h"
#include "diagnose/image_inquiry.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double frusta_observed_depth(const image_inquiry *in, size_t pixel) {
    return (frusta_depth_decode(in->desc.format, in->observed->depth[pixel]) +
            frusta_depth_decode(in->desc.format, observed_hi(in->observed, pixel))) /
           2;
}

bool frusta_draw_variant(image_inquiry *in, const variant *supposed) {
    frusta_render_desc desc = in->desc;
    desc.model = supposed->model;
    const frusta_status status = frusta_render(&supposed->scene, &desc, in->scratch);
    in->search.supposed.out_of_memory |= status == FRUSTA_ERROR_MEMORY;
    return status == FRUSTA_OK;
}

/* A hypothesis may add a step, and so widen the bounds a little. That alone explains nothing: it
 * must change what is expected somewhere that was wrong. */
static bool moves_a_wrong_pixel(const image_inquiry *in) {
    const uint32_t *depth[] = {frusta_image_depth(in->reference), frusta_image_depth(in->scratch)};
    const uint16_t *ids[] = {frusta_image_ids(in->reference), frusta_image_ids(in->scratch)};
    for (size_t i = 0; i < in->pixels; i++) {
        if (in->faults[i] && (in->faults[i] >= FRUSTA_PIXEL_PROBE || depth[0][i] != depth[1][i] ||
                              ids[0][i] != ids[1][i])) {
            return true;
        }
    }
    return false;
}

/* Nor does a scene so degenerate that it allows almost anything. One that decides much less than
 * the true scene must at least rule the true image out. */
static bool is_informative(const image_inquiry *in, const frusta_comparison *comparison) {
    const frusta_observation truth = {.depth = frusta_image_depth(in->reference)};
    frusta_comparison with_truth;
    return comparison->decided_share >= in->comparison.decided_share / 4 ||
           (frusta_compare(in->scratch, &truth, &with_truth, NULL) == FRUSTA_OK &&
            2 * with_truth.wrong > in->comparison.wrong);
}

static uint32_t clear_code(const frusta_scene *scene, frusta_depth_format format) {
    return frusta_depth_encode(format, scene->has_clear_depth ? scene->clear_depth : 1);
}

static size_t coverage_differences(const image_inquiry *in, const frusta_image *image) {
    const uint16_t *ids = frusta_image_ids(image);
    size_t count = 0;
    for (size_t i = 0; i < in->pixels; i++) {
        count += (ids[i] != FRUSTA_BACKGROUND) != observed_drawn(in, i);
    }
    return count;
}

/* Where bounds are loose, as round lines, one that only just admits the observation can fit it
 * worse than the true scene does. */
static bool fits_as_well(const image_inquiry *in, const frusta_scene *supposed) {
    const bool other_background = clear_code(supposed, in->desc.format) != in->clear;
    return other_background ||
           coverage_differences(in, in->scratch) <= coverage_differences(in, in->reference);
}

static bool explains(inquiry *search, const variant *supposed) {
    image_inquiry *in = (image_inquiry *)search;
    frusta_comparison comparison;
    if (frusta_witnesses_refute(in, supposed) || !frusta_draw_variant(in, supposed) ||
        !(supposed->only_loosens || moves_a_wrong_pixel(in)) ||
        frusta_compare(in->scratch, in->observed, &comparison, NULL) != FRUSTA_OK) {
        return false;
    }
    return comparison.wrong == 0 && fits_as_well(in, &supposed->scene) &&
           (supposed->only_loosens || is_informative(in, &comparison));
}

static bool is_blank(const image_inquiry *in) {
    const frusta_observation *observed = in->observed;
    bool expected_blank = true;
    for (size_t i = 0; i < in->pixels; i++) {
        if (observed->ids ? observed_drawn(in, i) : observed->depth[i] != observed->depth[0]) {
            return false;
        }
        expected_blank = expected_blank && frusta_image_ids(in->reference)[i] == FRUSTA_BACKGROUND;
    }
    const double depth = frusta_observed_depth(in, 0);
    const bool cleared = !observed_drawn(in, 0) || observed->depth[0] == 0 || depth == 1;
    return cleared && !expected_blank;
}

static bool is_comparable(const image_inquiry *in, size_t pixel) {
    const uint16_t id = frusta_image_ids(in->reference)[pixel];
    return id != FRUSTA_BACKGROUND && observed_drawn(in, pixel) &&
           (!in->observed->ids || in->observed->ids[pixel] == id);
}

static double expected_depth(const image_inquiry *in, size_t pixel) {
    return frusta_depth_decode(in->desc.format, frusta_image_depth(in->reference)[pixel]);
}

/* Evenly spread over the pixels where the same draw is expected and observed. */
static size_t sample_pixels(const image_inquiry *in, size_t pixels[MAX_PAIRS]) {
    size_t total = 0;
    for (size_t i = 0; i < in->pixels; i++) {
        total += is_comparable(in, i);
    }
    const size_t stride = total / MAX_PAIRS + 1;
    size_t count = 0;
    for (size_t i = 0, seen = 0; i < in->pixels; i++) {
        if (is_comparable(in, i) && seen++ % stride == 0) {
            pixels[count++] = i;
        }
    }
    return count;
}

/* The slope of the expected depth along one axis; NaN at an edge or a crease. */
static double slope_at(const image_inquiry *in, size_t pixel, size_t step) {
    if (pixel < step || pixel + step >= in->pixels || !is_comparable(in, pixel - step) ||
        !is_comparable(in, pixel + step)) {
        return NAN;
    }
    const double before = expected_depth(in, pixel) - expected_depth(in, pixel - step);
    const double after = expected_depth(in, pixel + step) - expected_depth(in, pixel);
    return fabs(after - before) <= fabs(after + before) / 8 ? (before + after) / 2 : NAN;
}

/* A small shift s changes each depth by -slope . s: solve for s by least squares, with each pixel's
 * equation scaled to unit slope so that steep ones do not outweigh the rest. */
static bool try_shift_from_slopes(image_inquiry *in, const size_t *pixels, size_t count) {
    double xx = 0, xy = 0, yy = 0, xe = 0, ye = 0;
    for (const size_t *pixel = pixels; pixel < pixels + count; pixel++) {
        const double x = slope_at(in, *pixel, 1);
        const double y = slope_at(in, *pixel, in->width);
        const double error = expected_depth(in, *pixel) - frusta_observed_depth(in, *pixel);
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
        if (frusta_try_shift(&in->search, round(x * parts) / parts, round(y * parts) / parts)) {
            return true;
        }
    }
    return false;
}

static bool try_shift_from_centroids(image_inquiry *in) {
    double sums[2][3] = {{0}};
    const uint16_t *ids = frusta_image_ids(in->reference);
    for (size_t y = 0, i = 0; y < in->height; y++) {
        for (size_t x = 0; x < in->width; x++, i++) {
            const bool drawn[] = {ids[i] != FRUSTA_BACKGROUND, observed_drawn(in, i)};
            for (size_t k = 0; k < 2; k++) {
                sums[k][0] += drawn[k] ? (double)x : 0;
                sums[k][1] += drawn[k] ? (double)y : 0;
                sums[k][2] += drawn[k];
            }
        }
    }
    const double x = sums[1][0] / sums[1][2] - sums[0][0] / sums[0][2];
    const double y = sums[1][1] / sums[1][2] - sums[0][1] / sums[0][2];
    return frusta_try_shift(&in->search, round(x), round(y));
}

static void try_shifts(image_inquiry *in, const size_t *pixels, size_t count) {
    bool found = frusta_try_shifts_by(&in->search, 0.5) || try_shift_from_centroids(in) ||
                 try_shift_from_slopes(in, pixels, count) || frusta_try_shifts_by(&in->search, 1);
    for (int parts = 4; !found && parts <= 64; parts *= 2) {
        found = frusta_try_shifts_by(&in->search, 1.0 / parts);
    }
}

static void try_other_clear_value(image_inquiry *in) {
    const frusta_pixel_report *worst = &in->comparison.worst;
    const double depth = frusta_observed_depth(in, (size_t)worst->y * in->width + (size_t)worst->x);
    variant *supposed = frusta_suppose(&in->search);
    supposed->scene.has_clear_depth = true;
    supposed->scene.clear_depth = depth;
    if (frusta_suspects(&in->search, FRUSTA_STAGE_DEPTH) && frusta_supposition_holds(&in->search)) {
        frusta_conclude(&in->search, "clear_value", FRUSTA_STAGE_DEPTH, depth,
                        "the buffer is cleared to %.7g, not %.7g", depth,
                        frusta_depth_decode(in->desc.format, in->clear));
    }
}

static void try_fewer_subpixel_bits(inquiry *search) {
    const int claimed = search->model.subpixel_bits ? search->model.subpixel_bits : 8;
    for (int bits = claimed - 1; bits >= 4 && frusta_suspects(search, FRUSTA_STAGE_RASTER);
         bits--) {
        variant *supposed = frusta_suppose(search);
        supposed->model.subpixel_bits = bits;
        supposed->only_loosens = true;
        if (frusta_supposition_holds(search)) {
            frusta_conclude(search, "subpixel_bits", FRUSTA_STAGE_RASTER, bits,
                            "the errors are those of coarser snapping: they are within bounds for "
                            "%d subpixel bits, but not for %d",
                            bits, claimed);
            return;
        }
    }
}

/* Dividing by w before the rasteriser sees it leaves nothing to correct the attribute with. */
static bool divided_early(variant *supposed) {
    frusta_scene *scene = &supposed->scene;
    for (size_t i = 0; scene->probe == FRUSTA_PROBE_ATTRIBUTE && i < scene->draw_count; i++) {
        frusta_draw *draw = &supposed->draws[i];
        const frusta_transforms lists[] = {scene->projection, scene->view, draw->model};
        float *positions = frusta_variant_allocate(supposed, draw->vertex_count, sizeof(float[4]));
        frusta_mat4 matrix;
        if (!positions || !frusta_nominal_product(lists, LENGTH(lists), &matrix)) {
            return false;
        }
        for (size_t vertex = 0; vertex < draw->vertex_count; vertex++) {
            double clip[4];
            frusta_transform_vertex(&matrix, draw, vertex, clip);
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

static const mistake affine_interpolation = {
    "affine_interpolation",
    "attributes are interpolated linearly on the screen, without perspective correction",
    .stage = FRUSTA_STAGE_RASTER, .scene = divided_early};

/* Mistakes in state that the scene sets come before those that any scene could suffer. */
static void try_fixed_mistakes(image_inquiry *in) {
    inquiry *search = &in->search;
    frusta_try_half_reversed_depth(search);
    frusta_try_flipped_rows(in);
    frusta_try_camera_mistakes(search);
    frusta_try_window_state(search);
    frusta_try_clip_state(search);
    frusta_try_depth_state(search);
    frusta_try_dropped_primitives(search);
    frusta_try_window_mistakes(search);
    frusta_try_clip_mistakes(search);
    frusta_try_depth_mistakes(search);
    frusta_try_mistakes(search, &affine_interpolation, 1);
}

/* The more freedom a hypothesis has, the less its success says, so the freest come last. */
static void try_fitted_mistakes(image_inquiry *in) {
    inquiry *search = &in->search;
    size_t pixels[MAX_PAIRS];
    depth_pairs depths = {.count = sample_pixels(in, pixels)};
    for (size_t i = 0; i < depths.count; i++) {
        depths.pairs[i] = (struct depth_pair){expected_depth(in, pixels[i]),
                                              frusta_observed_depth(in, pixels[i])};
    }
    frusta_try_linear_depth(in);
    frusta_try_fewer_bits(in, &depths);
    if (search->cause_count == 0) {
        try_other_clear_value(in);
        frusta_try_other_planes(search, &depths, 1, 3);
        frusta_try_bias(in, &depths);
    }
    if (search->cause_count == 0) {
        frusta_try_cracks(in);
    }
    /* On a single plane, a shift and a bias look alike. */
    if (search->cause_count == 0 || strcmp(search->causes[0], "depth_bias") == 0) {
        try_shifts(in, pixels, depths.count);
    }
    if (search->cause_count == 0) {
        double zoom[2];
        frusta_measure_zoom(in, zoom);
        frusta_try_other_lens(search, zoom);
    }
    if (search->cause_count == 0) {
        frusta_try_lost_precision(search);
    }
    if (search->cause_count == 0) {
        frusta_try_other_planes(search, &depths, 4, 8);
        frusta_try_other_depth_range(search, &depths);
    }
    if (search->cause_count == 0) {
        try_fewer_subpixel_bits(search);
    }
}

static frusta_status investigate(image_inquiry *in) {
    const frusta_status status =
        frusta_compare(in->reference, in->observed, &in->comparison, in->faults);
    if (status != FRUSTA_OK || in->comparison.wrong == 0) {
        return status;
    }
    if (!frusta_choose_witnesses(in)) {
        return FRUSTA_ERROR_MEMORY;
    }
    in->search.blank = is_blank(in);
    try_fixed_mistakes(in);
    if (in->search.blank) {
        try_other_clear_value(in);
    } else if (in->search.cause_count == 0) {
        try_fitted_mistakes(in);
    }
    if (in->search.cause_count == 0) {
        frusta_describe_regions(in);
    }
    return frusta_close_inquiry(&in->search);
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
    image_inquiry in = {
        .search = {.scene = scene,
                   .model = given.render.model,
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
    in.desc.format = frusta_image_format(reference);
    in.clear = clear_code(scene, in.desc.format);
    in.faults = malloc(in.pixels);
    const frusta_status status = in.faults && in.scratch ? investigate(&in) : FRUSTA_ERROR_MEMORY;
    frusta_dismiss_witnesses(&in);
    frusta_image_destroy(in.scratch);
    free(in.faults);
    return status;
}
