/* What the parts of an image's diagnosis share. */
#ifndef FRUSTA_DIAGNOSE_IMAGE_SEARCH_H
#define FRUSTA_DIAGNOSE_IMAGE_SEARCH_H

#include "diagnose/image/allowance.h"
#include "diagnose/image/readings.h"
#include "diagnose/scene/scene_fit.h"
#include "numeric/depth.h"

enum {
    MAX_SAMPLE_PIXELS = 6,
    LEAST_EVIDENCE = 16 /* wrong pixels, to fit one value to */
};

/* A few pixels that refute most hypotheses, at far less than the cost of drawing a large scene. */
typedef struct sample_pixels {
    size_t pixels[MAX_SAMPLE_PIXELS], count;
    struct scene_extents *extents;
} sample_pixels;

typedef struct image_search {
    scene_search search; /* first, so that `explains` can find the rest */
    frusta_render_desc desc;
    const frusta_sampling *sampling; /* as in frusta_diagnose_desc */
    const frusta_image *reference;
    const frusta_observation *observed;
    size_t width, height, pixels;
    uint32_t clear; /* the code of the scene's clear value */
    frusta_comparison comparison;
    uint8_t *faults;
    frusta_image *scratch;
    sample_pixels samples;
    int fits_refined;
    allowance *allowed; /* shared with the searches under this one */
    /* While a first mistake is taken for granted: the wrong pixels without it. Otherwise 0. */
    size_t wrong_at_first;
    struct pairing_state *pairing; /* while try_two_mistakes() runs */
} image_search;

static inline frusta_code_range observed_codes(const image_search *self, size_t pixel) {
    const uint32_t *lo = self->observed->depth, *hi = self->observed->depth_hi;
    return (frusta_code_range){lo[pixel], (hi ? hi : lo)[pixel]};
}

static inline frusta_interval observed_depths(const image_search *self, size_t pixel) {
    const frusta_code_range codes = observed_codes(self, pixel);
    const double scale = depth_scale(self->desc.format);
    return (frusta_interval){depth_of_code(codes.lo, scale), depth_of_code(codes.hi, scale)};
}

/* The middle of what was observed, as a window depth. */
static inline double observed_depth_at(const image_search *self, size_t pixel) {
    const frusta_interval depths = observed_depths(self, pixel);
    return (depths.lo + depths.hi) / 2;
}

static inline bool observed_drawn(const image_search *self, size_t pixel) {
    const frusta_code_range codes = observed_codes(self, pixel);
    return self->observed->ids ? self->observed->ids[pixel] != FRUSTA_BACKGROUND
                               : codes.lo > self->clear + 1 || codes.hi + 1 < self->clear;
}

static inline size_t worst_pixel(const image_search *self) {
    return (size_t)self->comparison.worst.y * self->width + (size_t)self->comparison.worst.x;
}

static inline double nominal_depth_at(const frusta_image *image, size_t pixel) {
    return frusta_depth_decode(frusta_image_format(image), frusta_image_depth(image)[pixel]);
}

/* image_search.c. Makes this the reference, and finds the wrong pixels. */
frusta_status compare_with(image_search *self, const frusta_image *reference);
/* Whether observed_drawn() would hold of the nominal pixel of the scene or of a hypothesis. */
bool nominally_drawn(const image_search *self, const frusta_image *image, size_t pixel);
/* Whether the pixel should hold the depth of a clear between draws; and whether it does, as far as
 * ids tell. */
bool expects_clear(const image_search *self, size_t pixel);
bool shows_clear(const image_search *self, size_t pixel);
uint32_t clear_code(const frusta_scene *scene, frusta_depth_format format);
/* Draws it into `scratch`; false if it is not a valid scene. */
bool draw_hypothesis(image_search *self, const hypothesis *supposed);
/* How many of the wrong pixels `scratch` predicts: it expects another draw there, or halves the
 * error of depth. */
size_t predicted_pixels(const image_search *self);
/* Whether the hypothesis, which has just been drawn, explains the observation. */
bool drawing_explains(image_search *self, const hypothesis *supposed);
/* The `explains` of an image_search. */
bool explains_image(scene_search *search, const hypothesis *supposed);
/* Whether a fit may be begun. The first always may, however much the fixed mistakes have cost. */
bool can_afford_a_fit(const image_search *self);

/* screening/sample_pixels.c. False without memory. */
bool choose_sample_pixels(image_search *self);
bool sample_pixels_refute(image_search *self, const hypothesis *supposed);
void free_sample_pixels(image_search *self);

/* image_fit.c. Whether the pixel shows the expected draw, as far as can be told. */
bool is_comparable(const image_search *self, size_t pixel);
/* The depths at an even spread of those pixels. */
void pair_depths(const image_search *self, size_t pixels[MAX_PAIRS], depth_pairs *depths);
void try_image_shifts(image_search *self, const size_t *pixels, size_t count);
/* By half a pixel, or by whole pixels. */
void try_round_shifts(image_search *self);

/* snapping.c */
void try_fewer_subpixel_bits(image_search *self);

/* depth_detour.c */
void try_depth_detour(image_search *self);

/* offset_fit.c. Polygon offset with its unit, its factor or both multiplied by some number. */
void try_scaled_offset(image_search *self);
/* The same, if another mistake of polygon offset has been found, which may predict worse. */
void challenge_offset_mistake(image_search *self);

/* image_diagnosis.c */
typedef void image_trial(image_search *self);
/* Compares, and gets ready to search. The search's scene, precision, suspects and diagnosis, and
 * `desc`, `sampling` and `observed`, must be set. end_image_search() follows even if this fails. */
frusta_status start_image_search(image_search *self, const frusta_image *reference);
frusta_status end_image_search(image_search *self);
image_trial try_fixed_mistakes, try_one_mistake;

/* pairs.c */
image_trial try_two_mistakes;
/* Takes `first` for granted, and looks for what explains the rest. */
bool diagnose_the_rest(image_search *self, const hypothesis *first, image_trial *trial,
                       frusta_scene_diagnosis *second);

/* ../fit. A placement is a continuous mistake: a zoom, a shift, a camera or a draw that has moved.
 */
image_trial try_missing_draws, try_one_placement, try_two_placements;
/* How badly that scene misses the observation after a quick fit, to compare with other scenes. */
double rough_misfit(image_search *whole, const frusta_scene *supposed);

/* clear_mistakes.c */
void try_missing_clear(image_search *self);
void try_other_clear_value(image_search *self);
bool only_clears_are_wrong(const image_search *self);

/* sampling_mistakes.c. Here a reading that is of no sampling stands for one sample. */
/* Those of the set that the given sampling allows, the one that fits best first. */
reading_list readings_by_fit(image_search *self, unsigned set);
/* Sample 0 of 4, if no multisampling was given and the image may have it all the same. */
reading_list commonest_readings(const image_search *self);
/* With each reading in turn as the reference, for as long as no cause is known. */
void try_under_readings(image_search *self, const reading_list *list, image_trial *trial);
/* Whether the image is right under a reading from the set, of any standard sampling. */
bool find_other_sampling(image_search *self, unsigned set, reading *found);
void blame_sampling(image_search *self, const reading *found);

/* readback_mistakes.c */
void try_flipped_rows(image_search *self);
void try_linear_depth(image_search *self, const depth_pairs *depths);
void try_fewer_bits(image_search *self, const depth_pairs *depths);
void try_bias(image_search *self, const depth_pairs *depths);

/* outlines.c. Of the centroid of what is drawn, in pixels. */
void measure_shift(const image_search *self, double shift[2]);

/* noise.c. Whether depth jumps about at most pixels, where the scene has surfaces. */
bool looks_like_noise(const image_search *self);

/* cracks.c */
void try_cracks(image_search *self);

/* regions.c. For when no hypothesis holds: where the image is wrong, what governs that, and the
 * stage. */
void describe_regions(image_search *self);

/* error_report.c. Adds the draws, the size and the shape of the error, as far as there is room. */
void describe_error(const image_search *self);

#endif
