/* Depth with too few bits, in an image whose bounds are wide enough to hide that.
 *
 * Flat planes and regular ramps can lie on a coarse grid honestly, but they are straight. So only a
 * "stair" counts: a pixel where the surface is straight and the observed depth bends by half a step
 * or more. An honest depth that bends there does so by its errors, which know nothing of the grid.
 * It is then on the grid with a chance of its own width over the step, and the product of these
 * over different depths is the chance of a false alarm.
 *
 * A fine mesh is straight nowhere. But in perspective, only design puts its depths on a grid, and
 * the nominal ones then show that. Where they do not, any bend of the observed depth counts. */
#include "diagnose/image/depth_grid.h"

#include "compare/known.h"
#include "diagnose/image/image_search.h"

enum {
    /* Any finer grid may be that of binary32 arithmetic. */
    MOST_GRID_BITS = 20,
    /* 34 grids are tried, so a false alarm has a chance below 2^-34. */
    SURE_BITS = 40
};

typedef struct evidence {
    double points[SURE_BITS]; /* of the grid; each at least halves the chance */
    size_t count;
    double chance;
    bool is_irregular_mesh;
} evidence;

static frusta_interval steps_at(const image_search *self, size_t pixel, double step) {
    return in_grid_steps(self->desc.format, observed_codes(self, pixel), step);
}

static bool is_on_grid(const image_search *self, size_t pixel, double step) {
    const frusta_interval steps = steps_at(self, pixel, step);
    return ceil(steps.lo) <= steps.hi;
}

static bool is_all_on_grid(const image_search *self, double step) {
    for (size_t i = 0; i < self->pixels; i++) {
        if (observed_drawn(self, i) && !is_on_grid(self, i, step)) {
            return false;
        }
    }
    return true;
}

typedef struct bend {
    double nominal, observed;
} bend;

/* Of the pixel and its neighbours on each side. NaN if one of them does not show its draw. */
static bend bend_at(const image_search *self, size_t pixel, size_t stride) {
    bend sum = {0};
    for (size_t k = 0; k < 3; k++) {
        const size_t at = pixel - stride + k * stride;
        if (!is_comparable(self, at)) {
            return (bend){NAN, NAN};
        }
        sum.nominal += (k == 1 ? -2 : 1) * nominal_depth_at(self->reference, at);
        sum.observed += (k == 1 ? -2 : 1) * observed_depth_at(self, at);
    }
    return (bend){fabs(sum.nominal), fabs(sum.observed)};
}

/* Curved at most pixels, and as far off the grid as any numbers are: half of them by a quarter of a
 * step. */
static bool is_irregular_mesh(const image_search *self, double step) {
    const frusta_transform *lens = lens_of_scene(self->search.scene);
    size_t compared = 0, curved = 0, off_grid = 0;
    for (size_t i = self->width;
         lens && lens->kind != FRUSTA_ORTHO && i + self->width < self->pixels; i++) {
        const double most =
            fmax(bend_at(self, i, 1).nominal, bend_at(self, i, self->width).nominal);
        if (!isnan(most)) {
            compared++;
            curved += most > step / 4;
            off_grid += fabs(remainder(nominal_depth_at(self->reference, i), step)) >= step / 4;
        }
    }
    return 4 * curved > 3 * compared && 3 * off_grid > compared;
}

static bool is_stair(bend at, double step, const evidence *found) {
    return (found->is_irregular_mesh || at.nominal <= step / 4) && at.observed >= step / 2;
}

/* A rasteriser adds up a + b x + c y in binary32. On a steep surface the terms are large and
 * cancel, which leaves the sum on the grid of their last place. */
static double grid_of_arithmetic(const image_search *self, size_t pixel) {
    const frusta_image *image = self->reference;
    const double across = nominal_depth_at(image, pixel + 1) - nominal_depth_at(image, pixel - 1);
    const double up =
        nominal_depth_at(image, pixel + self->width) - nominal_depth_at(image, pixel - self->width);
    return 0x1p-23 * (1 + fabs(across) * (double)self->width + fabs(up) * (double)self->height);
}

/* Into `scratch`, the first time that it is needed. Its bounds are those of rounding alone. */
static bool draw_without_snapping(image_search *self) {
    if (!self->scratch) {
        frusta_render_desc desc = self->desc;
        desc.model.subpixel_bits = NO_FURTHER_SNAPPING;
        self->scratch = frusta_image_create();
        self->search.supposed.out_of_memory =
            !self->scratch || frusta_render(self->search.scene, &desc, self->scratch) != FRUSTA_OK;
    }
    return !self->search.supposed.out_of_memory;
}

/* Terms also cancel far from a triangle's corners, or from the origin. The bounds add up many such
 * roundings, each at its largest, so they are then several steps wide. */
static bool has_coarse_rounding(image_search *self, size_t pixel, double step) {
    frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
    const frusta_depth_format format = self->desc.format;
    return !draw_without_snapping(self) ||
           frusta_image_outcomes(self->scratch, (int)(pixel % self->width),
                                 (int)(pixel / self->width), outcomes) != 1 ||
           outcomes[0].id != frusta_image_ids(self->reference)[pixel] ||
           frusta_depth_decode(format, outcomes[0].hi) -
                   frusta_depth_decode(format, outcomes[0].lo) >=
               4 * step;
}

static void weigh(image_search *self, size_t pixel, double step, evidence *found) {
    const bool tells = is_stair(bend_at(self, pixel, 1), step, found) ||
                       is_stair(bend_at(self, pixel, self->width), step, found);
    if (!tells || step < 4 * grid_of_arithmetic(self, pixel) ||
        has_coarse_rounding(self, pixel, step)) {
        return;
    }
    const frusta_interval steps = steps_at(self, pixel, step);
    /* A width of two codes holds three. Arithmetic may be coarser than the codes of a small d32f
     * depth. */
    const double chance = fmax(1.5 * (steps.hi - steps.lo), 0x1p-23 / step), point = ceil(steps.lo);
    bool counts = chance <= 0.5;
    for (size_t i = 0; i < found->count; i++) {
        counts = counts && found->points[i] != point;
    }
    if (counts) {
        found->points[found->count++] = point;
        found->chance *= chance;
    }
}

static bool is_beyond_chance(image_search *self, double step) {
    evidence found = {.chance = 1, .is_irregular_mesh = is_irregular_mesh(self, step)};
    for (size_t y = 1; y + 1 < self->height; y++) {
        for (size_t x = 1; x + 1 < self->width; x++) {
            weigh(self, y * self->width + x, step, &found);
            if (found.chance <= ldexp(1, -SURE_BITS)) {
                return true;
            }
        }
    }
    return false;
}

static double largest_error(const image_search *self) {
    double largest = 0;
    for (size_t i = 0; i < self->pixels; i++) {
        if (self->observed->depth[i] != frusta_image_depth(self->reference)[i] &&
            is_comparable(self, i)) {
            largest = fmax(largest,
                           fabs(observed_depth_at(self, i) - nominal_depth_at(self->reference, i)));
        }
    }
    return largest;
}

/* 0 if depth has all its bits, as far as the image shows. */
static int bits_of_grid(image_search *self) {
    size_t first_drawn = 0;
    while (first_drawn < self->pixels && !observed_drawn(self, first_drawn)) {
        first_drawn++;
    }
    const int most = self->desc.format == FRUSTA_D16 ? 15 : MOST_GRID_BITS;
    double error = NAN; /* until it is needed */
    for (int bits = FEWEST_GRID_BITS; first_drawn < self->pixels && bits <= most; bits++) {
        for (grid_kind kind = 0; kind < GRID_KINDS; kind++) {
            const double step = grid_step(self->desc.format, bits, kind);
            if (!is_on_grid(self, first_drawn, step)) {
                continue;
            }
            /* A stair bends by three errors, with weights that add up to 4. This spares flat
             * scenes. */
            error = isnan(error) ? largest_error(self) : error;
            if (4 * error >= step / 4 && is_all_on_grid(self, step) &&
                is_beyond_chance(self, step)) {
                return bits;
            }
        }
    }
    return 0;
}

frusta_status frusta_diagnose_depth_bits(const frusta_scene *scene, const frusta_model *precision,
                                         const frusta_image *reference,
                                         const frusta_observation *observed,
                                         frusta_scene_diagnosis *diagnosis) {
    *diagnosis = (frusta_scene_diagnosis){.value = NAN};
    if (frusta_image_width(reference) != scene->width ||
        frusta_image_height(reference) != scene->height || !is_known_scene(scene) ||
        frusta_model_problem(precision) || !observed->depth || SETS_RESERVED(observed)) {
        return FRUSTA_ERROR_INVALID;
    }
    /* The specification lets window depth be cut short before it is stored. */
    if (precision && precision->precision == FRUSTA_PRECISION_SPEC) {
        return FRUSTA_OK;
    }
    const frusta_depth_format format = frusta_image_format(reference);
    image_search self = {
        .search = {.scene = scene, .diagnosis = diagnosis},
        .desc = {.format = format, .model = precision ? *precision : (frusta_model){0}},
        .reference = reference,
        .observed = observed,
        .width = (size_t)scene->width,
        .height = (size_t)scene->height,
        .pixels = (size_t)scene->width * (size_t)scene->height,
        .clear = clear_code(scene, format)};
    const int bits = bits_of_grid(&self);
    frusta_image_destroy(self.scratch);
    if (bits > 0) {
        add_scene_cause(&self.search, CAUSE_FEWER_BITS, FRUSTA_STAGE_DEPTH, bits,
                        FEWER_BITS_TEXT ": every depth lies on that grid, in too many ways for "
                                        "chance",
                        bits, frusta_depth_format_name(format));
    }
    return finish_search(&self.search);
}
