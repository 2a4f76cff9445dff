#include "judge/dump_trials.h"

#include "base/memory.h"
#include "formats/depth/channels.h"
#include "formats/depth/halves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With the legal image that fits best. */
static bool compare_dump(const dump_check *self, const depth_dump *dump,
                         frusta_comparison *comparison) {
    const frusta_observation observed = dump_observation(dump);
    for (size_t i = 0; i < COUNT_OF(self->legal) && self->legal[i]; i++) {
        frusta_comparison found;
        if (frusta_compare(self->legal[i], &observed, &found, NULL) != FRUSTA_OK) {
            return false;
        }
        if (i == 0 || found.wrong < comparison->wrong) {
            *comparison = found;
        }
    }
    return true;
}

static bool row_is_legal(const frusta_image *legal, int y, const depth_dump *row) {
    bool fits = true;
    for (int x = 0; fits && x < frusta_image_width(legal); x++) {
        frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
        const size_t count = frusta_image_outcomes(legal, x, y, outcomes);
        fits = false;
        for (size_t i = 0; i < count; i++) {
            fits = fits || (row->lo[x] <= outcomes[i].hi && row->hi[x] >= outcomes[i].lo);
        }
    }
    return fits;
}

int find_telling_row(const frusta_image *legal) {
    const uint16_t *ids = frusta_image_ids(legal);
    const size_t width = (size_t)frusta_image_width(legal);
    const size_t pixels = width * (size_t)frusta_image_height(legal);
    size_t drawn = 0;
    for (size_t i = 0; i < pixels; i++) {
        drawn += ids[i] != FRUSTA_BACKGROUND;
    }
    size_t middle = 0;
    for (size_t passed = 0; passed < drawn / 2; middle++) {
        passed += ids[middle] != FRUSTA_BACKGROUND;
    }
    return (int)(middle / width);
}

bool one_row_passes(const dump_check *self, const dump_options *options) {
    const int y = self->telling_row;
    depth_dump row;
    error ignored;
    const bool passes = dump_interpret_row(self->image, self->scene, options, y, &row, &ignored) &&
                        row.strays == 0 &&
                        (row_is_legal(self->legal[0], y, &row) ||
                         (self->legal[1] && row_is_legal(self->legal[1], y, &row)));
    dump_free(&row);
    return passes;
}

bool passes_when_read(const dump_check *self, const dump_options *options) {
    if (!one_row_passes(self, options)) {
        return false;
    }
    depth_dump dump;
    error ignored;
    frusta_comparison found = {0};
    const bool passes = dump_interpret(self->image, self->scene, options, &dump, &ignored) &&
                        dump.strays == 0 && compare_dump(self, &dump, &found) &&
                        found.verdict == FRUSTA_PASS && found.touched > 0;
    dump_free(&dump);
    return passes;
}

static dump_rows other_rows(const dump_check *self) {
    return is_read_top_down(self->image, self->options) ? ROWS_BOTTOM_UP : ROWS_TOP_DOWN;
}

static const char *rows_option(dump_rows rows) {
    return rows == ROWS_TOP_DOWN ? "--rows top-down" : "--rows bottom-up";
}

bool advise_if_passes(const dump_check *self, dump_options options, const char *words) {
    bool flipped = false;
    if (!passes_when_read(self, &options)) {
        options.rows = other_rows(self);
        flipped = true;
        if (!passes_when_read(self, &options)) {
            return false;
        }
    }
    snprintf(self->out->advice, sizeof self->out->advice, "%s%s%s", words, flipped ? " " : "",
             flipped ? rows_option(options.rows) : "");
    return true;
}

/* A pixel that must be empty, counting rows as the file does. One that is empty in either row order
 * is best. */
static bool find_empty_pixel(const dump_check *self, int *x, int *y) {
    const uint16_t *ids = frusta_image_ids(self->legal[0]);
    const size_t width = (size_t)self->image->width, height = (size_t)self->image->height;
    const bool top_down = is_read_top_down(self->image, self->options);
    bool found = false;
    for (size_t i = 0; i < width * height; i++) {
        if (ids[i] != FRUSTA_BACKGROUND) {
            continue;
        }
        const size_t opposite_row = height - 1 - i / width;
        const bool is_best = ids[opposite_row * width + i % width] == FRUSTA_BACKGROUND;
        if (is_best || !found) {
            found = true;
            *x = (int)(i % width);
            *y = (int)(top_down ? opposite_row : i / width);
        }
        if (is_best) {
            break;
        }
    }
    return found;
}

bool take_background(const dump_check *self, dump_options *options) {
    depth_channel channel;
    error ignored;
    int x = 0, y = 0;
    if (!find_empty_pixel(self, &x, &y) ||
        !find_depth_channel(self->image, options, &channel, &ignored)) {
        return false;
    }
    double *row = allocate((size_t)self->image->width, sizeof *row);
    read_channel_row(&channel, y, row);
    options->has_background = true;
    options->background = row[x];
    free(row);
    return true;
}

bool advise_background(const dump_check *self, dump_options options, const char *words) {
    if (!take_background(self, &options)) {
        return false;
    }
    char *advice = format_string("%s --background %.9g", words,
                                 isnan(options.background) ? NAN : options.background);
    const bool passes = advise_if_passes(self, options, advice);
    free(advice);
    return passes;
}

static bool try_packings(const dump_check *self, dump_packing first, dump_packing last) {
    samples image = *self->image;
    dump_check repacked = *self;
    repacked.image = &image;
    if (image.headerless && image.x_stride == 4) {
        image.type = SAMPLE_U8;
        image.channels = 4;
        image.channel_stride = 1;
        image.big_endian = self->options->byte_order == BYTES_BIG;
    }
    dump_options options = *self->options;
    for (options.packing = first; options.packing <= last; options.packing++) {
        char words[64];
        snprintf(words, sizeof words, "the dump passes with --packing %s",
                 dump_packing_names[options.packing]);
        if (advise_if_passes(&repacked, options, words)) {
            return true;
        }
    }
    return false;
}

/* The channels of a picture are colour, even if their bytes could be read as a word. */
static bool try_stencil(const dump_check *self) {
    return (self->image->headerless || self->image->type != SAMPLE_U8) &&
           try_packings(self, PACKING_D24_HIGH, PACKING_D32FS8);
}

/* A file without a header does not say that it holds integers, nor in which byte order. */
static bool try_raw_integers(const dump_check *self) {
    const size_t size = sample_size(self->image->type);
    if (!self->image->headerless || self->options->packing || (size != 2 && size != 4)) {
        return false;
    }
    samples image = *self->image;
    dump_check retyped = *self;
    retyped.image = &image;
    image.type = size == 4 ? SAMPLE_U32 : SAMPLE_U16;
    image.big_endian = false;
    char words[64];
    snprintf(words, sizeof words, "the dump passes with --raw u%zu%s", 8 * size,
             self->options->byte_order ? " --byte-order little" : "");
    if (advise_if_passes(&retyped, *self->options, words)) {
        return true;
    }
    image.big_endian = true; /* four such bytes are better known as a packing */
    return size == 2 && advise_if_passes(&retyped, *self->options,
                                         "the dump passes with --raw u16 --byte-order big");
}

/* This names no cause: round numbers that are slightly wrong would pass too. */
static bool try_halves(const dump_check *self) {
    dump_options options = *self->options;
    options.half = true;
    return !self->options->half && evidence_of_halves(self->image, &options) != HALVES_NO &&
           advise_if_passes(self, options,
                            "every value is a binary16, but too few differ to show that they were "
                            "rounded to it; if they were, the dump passes with --half");
}

/* With the right depths in the file, the camera and the rasteriser are not to blame. */
static void blame_reading(finding *found) {
    found->stage = FRUSTA_STAGE_DEPTH;
    finding_set_diagnosis(
        found, "other_encoding",
        "the depths are right, but the file does not hold them in the way that it was read");
}

/* Pixels that are drawn where they must not be, or the reverse; SIZE_MAX if that is unknown. */
static size_t wrong_coverage(const dump_check *self, const dump_options *options) {
    depth_dump dump;
    error ignored;
    frusta_comparison found = {0};
    const bool known = dump_interpret(self->image, self->scene, options, &dump, &ignored) &&
                       compare_dump(self, &dump, &found);
    dump_free(&dump);
    const size_t *wrong = found.wrong_by_fault;
    return known ? wrong[FRUSTA_PIXEL_MISSING] + wrong[FRUSTA_PIXEL_EXTRA] : SIZE_MAX;
}

static bool try_meanings(const dump_check *self) {
    const distance_mistake *mistake = NULL;
    if (!try_packings(self, PACKING_RGB24, PACKING_FLOAT) &&
        !advise_background(self, *self->options, "the dump passes with") &&
        !try_distances(self, &mistake)) {
        return false;
    }
    if (mistake) {
        blame_distances(&self->out->finding, mistake);
    } else {
        blame_reading(&self->out->finding);
    }
    return true;
}

/* Whether values that were given the wrong meaning could have led to this cause. */
static bool doubts_meaning(const dump_check *self, const char *cause) {
    return !*cause || self->options->linear || strcmp(cause, "clear_value") == 0 ||
           strcmp(cause, "linear_depth") == 0;
}

void advise_on_reading(const dump_check *self) {
    dump_finding *out = self->out;
    const char *cause = out->finding.cause;
    dump_options flipped = *self->options;
    flipped.rows = other_rows(self);
    if (*out->advice) {
        return;
    }
    if (strcmp(cause, "subpixel_bits") == 0) {
        snprintf(out->advice, sizeof out->advice,
                 "give the engine's GL_SUBPIXEL_BITS with --subpixel-bits");
    } else if (strcmp(cause, "flipped_y") == 0 && passes_when_read(self, &flipped)) {
        snprintf(out->advice, sizeof out->advice, "the dump passes with %s",
                 rows_option(flipped.rows));
    } else if (try_raw_integers(self) || try_stencil(self)) {
        blame_reading(&out->finding);
    } else if (!(doubts_meaning(self, cause) && try_meanings(self)) && !try_halves(self) &&
               !try_calibration(self) && (!*cause || strcmp(cause, "flipped_y") == 0) &&
               wrong_coverage(self, &flipped) < wrong_coverage(self, self->options) / 4) {
        snprintf(out->advice, sizeof out->advice, "the outline fits far better with %s%s",
                 rows_option(flipped.rows), *cause ? "" : ", which may reveal a cause");
    }
}
