/* Mistakes made after drawing. Each is undone in a copy of the observation, which must then lie
 * within the scene's own bounds. */
#include "diagnose/image/image_search.h"

#include "compare/legal_pixel.h"
#include "diagnose/image/depth_grid.h"
#include "numeric/rounding.h"

/* What a pixel held before the mistake. */
typedef frusta_code_range restoring(const image_search *self, size_t pixel, const void *how);

/* Ids are left out: depths that change may tie, and let another draw win. */
static bool restoring_explains(image_search *self, restoring *restore, const void *how,
                               const float *probe) {
    const frusta_pixel_report *worst = &self->comparison.worst;
    frusta_code_range codes = restore(self, worst_pixel(self), how);
    const frusta_observation one_pixel = {.depth = &codes.lo, .depth_hi = &codes.hi};
    if (!is_legal_pixel(self->reference, worst->x, worst->y, &one_pixel, 0)) {
        return false;
    }
    uint32_t *lo = hypothesis_allocate(new_hypothesis(&self->search), 2 * self->pixels, sizeof *lo);
    if (!lo) {
        return false;
    }
    uint32_t *hi = lo + self->pixels;
    for (size_t i = 0; i < self->pixels; i++) {
        codes = restore(self, i, how);
        lo[i] = codes.lo;
        hi[i] = codes.hi;
    }
    const frusta_observation restored = {.depth = lo, .depth_hi = hi, .probe = probe};
    frusta_comparison comparison;
    const bool explains =
        frusta_compare(self->reference, &restored, &comparison, NULL) == FRUSTA_OK &&
        comparison.wrong == 0;
    self->search.misfit = explains ? 1 + comparison.mean_error : 0;
    return explains;
}

static frusta_code_range opposite_row(const image_search *self, size_t pixel, const void *how) {
    (void)how;
    const size_t y = self->height - 1 - pixel / self->width;
    return observed_codes(self, y * self->width + pixel % self->width);
}

void try_flipped_rows(image_search *self) {
    if (!self->observed->ids && restoring_explains(self, opposite_row, NULL, NULL)) {
        add_scene_cause(&self->search, CAUSE_FLIPPED_Y, FRUSTA_STAGE_VIEWPORT, NAN, "%s",
                        flipped_rows_text(self->search.scene));
    }
}

/* What the depth must have been for the mistake to turn it into `depth`. */
typedef frusta_interval undoing(const void *how, frusta_interval depth);

typedef struct depth_change {
    undoing *undo;
    const void *how;
    bool background_too;
} depth_change;

static frusta_code_range undo_at(const image_search *self, size_t pixel, const void *how) {
    const depth_change *change = how;
    if (!change->background_too && (!observed_drawn(self, pixel) || shows_clear(self, pixel))) {
        return observed_codes(self, pixel);
    }
    return frusta_codes_within(self->desc.format,
                               change->undo(change->how, observed_depths(self, pixel)));
}

static bool undoing_explains(image_search *self, undoing *undo, const void *how,
                             bool background_too) {
    const depth_change change = {undo, how, background_too};
    return may_blame(&self->search, FRUSTA_STAGE_DEPTH) &&
           restoring_explains(self, undo_at, &change, self->observed->probe);
}

typedef struct linear_scale {
    const char *formula;
    double at_zero, at_one; /* distances */
    double code;            /* the step of fixed-point storage */
    frusta_distance_map map;
} linear_scale;

static frusta_interval undo_linear(const void *how, frusta_interval value) {
    const linear_scale *scale = how;
    const double span = scale->at_one - scale->at_zero;
    const double middle = scale->at_zero + span * (value.lo + value.hi) / 2;
    /* A subtraction and a division, after the two planes were rounded and subtracted. */
    const rounding binary32 = rounding_of(NULL);
    const double radius = fabs(span) * ((value.hi - value.lo) / 2 + scale->code) +
                          (binary32.divide + 4 * binary32.unit) * (fabs(middle) + scale->at_zero);
    return frusta_depth_at_distance(&scale->map,
                                    (frusta_interval){middle - radius, middle + radius});
}

static double fixed_step(frusta_depth_format format) {
    return format == FRUSTA_D32F ? 0 : frusta_depth_decode(format, 1);
}

static double ortho_distance(const frusta_distance_map *map, double depth) {
    return ((depth - map->offset) / map->scale * map->w[1] - map->z[1]) / map->z[0];
}

static void ortho_to_frustum(frusta_transform *step, const void *how) {
    (void)how;
    step->kind = step->kind == FRUSTA_ORTHO ? FRUSTA_FRUSTUM : step->kind;
}

/* An ortho's depth is linear already, so what was observed is a distance, to be put back through
 * the perspective with the same planes. */
static void try_ortho_as_perspective(image_search *self, const frusta_distance_map *ortho) {
    linear_scale scale = {.at_zero = ortho_distance(ortho, 0),
                          .at_one = ortho_distance(ortho, 1),
                          .code = fixed_step(self->desc.format)};
    hypothesis *supposed = new_hypothesis(&self->search);
    if (hypothesis_edit_steps(supposed, ortho_to_frustum, NULL) &&
        !frusta_distance_map_of(&supposed->scene, &scale.map) &&
        undoing_explains(self, undo_linear, &scale, false)) {
        add_scene_cause(&self->search, CAUSE_ORTHO_AS_PERSPECTIVE, FRUSTA_STAGE_DEPTH, NAN,
                        "depth was linearised with a perspective's formula, but under ortho it is "
                        "linear already");
    }
}

/* Many functions go through one point, or two. */
static bool has_three_levels(const depth_pairs *depths) {
    size_t changes = 0;
    double levels[2] = {NAN, NAN};
    for (size_t i = 0; i < depths->count && changes < 3; i++) {
        const double level = depths->pairs[i].expected;
        if (level != levels[0] && level != levels[1]) {
            levels[changes++ % 2] = level;
        }
    }
    return changes == 3 || depths->count == 0;
}

void try_linear_depth(image_search *self, const depth_pairs *depths) {
    const frusta_transform *lens = lens_of_scene(self->search.scene);
    frusta_distance_map map;
    if (!lens || frusta_distance_map_of(self->search.scene, &map) || !has_three_levels(depths)) {
        return;
    }
    if (lens->kind == FRUSTA_ORTHO) {
        try_ortho_as_perspective(self, &map);
        return;
    }
    const double code = fixed_step(self->desc.format);
    const linear_scale scales[] = {
        {"(distance - near) / (far - near)", lens->z_near, lens->z_far, code, map},
        {"distance / far", 0, lens->z_far, code, map},
        {"(far - distance) / (far - near)", lens->z_far, lens->z_near, code, map},
        {"the distance itself", 0, 1, code, map},
    };
    for (const linear_scale *scale = scales; scale < scales + LENGTH(scales); scale++) {
        if (isfinite(scale->at_zero + scale->at_one) &&
            (undoing_explains(self, undo_linear, scale, false) ||
             undoing_explains(self, undo_linear, scale, true))) {
            add_scene_cause(&self->search, CAUSE_LINEAR_DEPTH, FRUSTA_STAGE_DEPTH, NAN,
                            "depth is linear, %s, where window depth is linear in 1 / distance",
                            scale->formula);
            return;
        }
    }
}

static frusta_interval undo_rounding(const void *how, frusta_interval depth) {
    const double step = *(const double *)how;
    return (frusta_interval){depth.lo - step, depth.hi + step};
}

/* Whether all that is drawn lies on multiples of the step, in too many ways to be chance. */
static bool is_on_lattice(const image_search *self, double step) {
    const frusta_depth_format format = self->desc.format;
    double chance = 1;
    uint32_t least = UINT32_MAX;
    uint32_t most = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        const frusta_code_range codes = observed_codes(self, i);
        const uint32_t lo = codes.lo;
        if (!observed_drawn(self, i) || (i > 0 && lo == self->observed->depth[i - 1])) {
            continue;
        }
        const frusta_interval steps = in_grid_steps(format, codes, step);
        if (ceil(steps.lo) > steps.hi) {
            return false;
        }
        if (lo < least || lo > most) {
            chance *= fmin(steps.hi - steps.lo, 1);
            least = lo < least ? lo : least;
            most = lo > most ? lo : most;
        }
    }
    return chance < 1.0 / 32;
}

/* A regular ramp that is moved as a whole can land on a lattice too, but rounding moves each depth
 * by an amount of its own. */
static double spread_of_errors(const depth_pairs *depths) {
    double least = INFINITY;
    double most = -INFINITY;
    for (const struct depth_pair *pair = depths->pairs; pair < depths->pairs + depths->count;
         pair++) {
        least = fmin(least, pair->observed - pair->expected);
        most = fmax(most, pair->observed - pair->expected);
    }
    return most - least;
}

void try_fewer_bits(image_search *self, const depth_pairs *depths) {
    const double spread = spread_of_errors(depths);
    const frusta_depth_format format = self->desc.format;
    const int most = format == FRUSTA_D16 ? 15 : format == FRUSTA_D24 ? 23 : 24;
    for (int bits = FEWEST_GRID_BITS; bits <= most; bits++) {
        for (grid_kind kind = 0; kind < GRID_KINDS; kind++) {
            const double step = grid_step(format, bits, kind);
            if (spread > step / 4 && is_on_lattice(self, step) &&
                undoing_explains(self, undo_rounding, &step, true)) {
                add_scene_cause(&self->search, CAUSE_FEWER_BITS, FRUSTA_STAGE_DEPTH, bits,
                                FEWER_BITS_TEXT, bits, frusta_depth_format_name(format));
                return;
            }
        }
    }
}

static frusta_interval undo_bias(const void *how, frusta_interval depth) {
    const double bias = *(const double *)how;
    /* What was pushed past an end of the range was clamped there. */
    return (frusta_interval){depth.lo > 0 ? depth.lo - bias : 0,
                             depth.hi < 1 ? depth.hi - bias : 1};
}

void try_bias(image_search *self, const depth_pairs *depths) {
    double errors[MAX_PAIRS];
    for (size_t i = 0; i < depths->count; i++) {
        errors[i] = depths->pairs[i].observed - depths->pairs[i].expected;
    }
    const double code = fixed_step(self->desc.format);
    const double median = median_of_numbers(errors, depths->count);
    const double bias = code > 0 ? round(median / code) * code : median;
    if (!(fabs(bias) > 0) || (!undoing_explains(self, undo_bias, &bias, false) &&
                              !undoing_explains(self, undo_bias, &bias, true))) {
        return;
    }
    struct {
        char text[48];
    } in_codes = {""};
    if (code > 0) {
        APPEND(&in_codes, ", or %.0f codes", fabs(bias / code));
    }
    add_scene_cause(&self->search, CAUSE_DEPTH_BIAS, FRUSTA_STAGE_DEPTH, bias,
                    "every depth is off by the same amount, %+.3g%s", bias, in_codes.text);
}
