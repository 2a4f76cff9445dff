#include "compare/known.h"
#include "compare/legal_pixel.h"
#include "compare/line_columns.h"
#include "numeric/depth.h"

#include <frusta/compare.h>

#include <stdlib.h>

const char *frusta_stage_name(frusta_stage stage) {
    static const char *const names[] = {"none",     "matrix", "vertex", "clip",
                                        "viewport", "raster", "depth"};
    return (unsigned)stage < sizeof names / sizeof *names ? names[stage] : "unknown";
}

typedef struct comparer {
    const frusta_image *image;
    const frusta_observation *observed;
    frusta_comparison *result;
    uint8_t *faults;
    pixel_box wrong_box;
    frusta_pixel_report worst[FRUSTA_PIXEL_LINE_COUNT + 1];
    double worst_distance[FRUSTA_PIXEL_LINE_COUNT + 1];
    uint32_t *widths; /* of the decided pixels */
    uint64_t total_error;
} comparer;

/* How many codes the observation at a pixel is from lo to hi. */
static uint32_t distance_to(const frusta_observation *observed, size_t at, uint32_t lo,
                            uint32_t hi) {
    const uint32_t least = without_minus_zero(observed->depth[at]);
    const uint32_t most = observed->depth_hi ? without_minus_zero(observed->depth_hi[at]) : least;
    return most < lo ? lo - most : least > hi ? least - hi : 0;
}

static bool id_fits(const frusta_observation *observed, size_t at, uint16_t id) {
    return !observed->ids || observed->ids[at] == id ||
           (id == FRUSTA_ANY_ID && observed->ids[at] != FRUSTA_BACKGROUND);
}

static inline bool shows_outcome(const frusta_observation *observed, size_t at,
                                 const frusta_outcome *outcome) {
    return id_fits(observed, at, outcome->id) &&
           distance_to(observed, at, outcome->lo, outcome->hi) == 0;
}

/* The closest in depth, among those of the observed draw if it has any. `count` is not 0. */
static frusta_outcome nearest_of(const frusta_outcome *outcomes, size_t count,
                                 const frusta_observation *observed, size_t at) {
    size_t nearest = 0;
    uint64_t least = UINT64_MAX;
    for (size_t i = 0; i < count; i++) {
        const uint64_t for_other_draw = id_fits(observed, at, outcomes[i].id) ? 0 : 1ULL << 32;
        const uint64_t distance =
            for_other_draw + distance_to(observed, at, outcomes[i].lo, outcomes[i].hi);
        if (distance <= least) {
            least = distance;
            nearest = i;
        }
    }
    return outcomes[nearest];
}

frusta_status frusta_nearest_outcome(const frusta_image *reference,
                                     const frusta_observation *observed, int x, int y,
                                     frusta_outcome *nearest) {
    if (x < 0 || x >= reference->width || y < 0 || y >= reference->height || !observed->depth ||
        SETS_RESERVED(observed)) {
        return FRUSTA_ERROR_INVALID;
    }
    frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
    const size_t count = frusta_image_outcomes(reference, x, y, outcomes);
    *nearest = nearest_of(outcomes, count, observed, index_of(reference, x, y));
    return FRUSTA_OK;
}

bool is_legal_pixel(const frusta_image *image, int x, int y, const frusta_observation *observed,
                    size_t at) {
    frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
    const size_t count = frusta_image_outcomes(image, x, y, outcomes);
    const frusta_outcome nearest = nearest_of(outcomes, count, observed, at);
    return shows_outcome(observed, at, &nearest);
}

size_t mark_illegal_pixels(const frusta_image *image, const frusta_observation *observed,
                           bool *illegal) {
    size_t total = 0;
    for (int y = 0; y < image->height; y++) {
        for (size_t at = index_of(image, 0, y); at < index_of(image, 0, y + 1); at++) {
            frusta_outcome single;
            const frusta_outcome *outcomes;
            bool legal = false;
            for (size_t i = image_read(image, y, at, &single, &outcomes); !legal && i-- > 0;) {
                legal = shows_outcome(observed, at, &outcomes[i]);
            }
            total += illegal[at] = !legal;
        }
    }
    return total;
}

static void record(comparer *c, frusta_pixel_report report, double distance) {
    const size_t at = index_of(c->image, report.x, report.y);
    report.nominal_depth = c->image->depth[at];
    report.nominal_id = c->image->nominal_id[at];
    report.observed_depth = c->observed->depth[at];
    report.observed_id = c->observed->ids ? c->observed->ids[at] : (uint16_t)FRUSTA_ANY_ID;
    if (!c->result->wrong_by_fault[report.fault]++ || distance > c->worst_distance[report.fault]) {
        c->worst[report.fault] = report;
        c->worst_distance[report.fault] = distance;
    }
    c->result->wrong++;
    c->wrong_box =
        (pixel_box){min_int(c->wrong_box.x0, report.x), min_int(c->wrong_box.y0, report.y),
                    max_int(c->wrong_box.x1, report.x), max_int(c->wrong_box.y1, report.y)};
    if (c->faults) {
        c->faults[at] = (uint8_t)report.fault;
    }
}

/* Without ids, a pixel that holds the clear value is taken to be background. */
static bool shows_background(const comparer *c, size_t at) {
    return c->observed->ids
               ? c->observed->ids[at] == FRUSTA_BACKGROUND
               : distance_to(c->observed, at, c->image->cleared.lo, c->image->cleared.hi) == 0;
}

static void record_mismatch(comparer *c, int x, int y, const frusta_outcome *outcomes,
                            size_t count) {
    const size_t at = index_of(c->image, x, y);
    const frusta_outcome nearest = nearest_of(outcomes, count, c->observed, at);
    frusta_pixel_report report = {.x = x, .y = y, .nearest = nearest};
    const bool id_is_legal = id_fits(c->observed, at, nearest.id);
    bool may_be_drawn = false;
    bool may_be_empty = false;
    for (size_t i = 0; i < count; i++) {
        may_be_empty |= outcomes[i].id == FRUSTA_BACKGROUND;
        may_be_drawn |= outcomes[i].id != FRUSTA_BACKGROUND;
    }
    const bool empty = shows_background(c, at);
    report.fault = empty && !may_be_empty    ? FRUSTA_PIXEL_MISSING
                   : !empty && !may_be_drawn ? FRUSTA_PIXEL_EXTRA
                   : id_is_legal             ? FRUSTA_PIXEL_DEPTH
                                             : FRUSTA_PIXEL_WRONG_DRAW;
    record(c, report, distance_to(c->observed, at, nearest.lo, nearest.hi));
}

static void check_probe(comparer *c, int x, int y, frusta_outcome seen) {
    const size_t at = index_of(c->image, x, y);
    if (c->image->probe != FRUSTA_PROBE_HITS && shows_background(c, at)) {
        return;
    }
    frusta_interval bounds[4];
    const int channels = frusta_image_probe(c->image, x, y, bounds);
    for (int k = 0; k < channels; k++) {
        const double value = c->observed->probe[4 * at + (size_t)k];
        const bool unbounded = bounds[k].lo == -INFINITY && bounds[k].hi == INFINITY;
        /* Hits are counted in eight bits, and stop at 255. */
        const double lo =
            c->image->probe == FRUSTA_PROBE_HITS ? min2(bounds[k].lo, 255) : bounds[k].lo;
        if (!unbounded && !(value >= lo && value <= bounds[k].hi)) {
            const frusta_pixel_report report = {.x = x,
                                                .y = y,
                                                .fault = FRUSTA_PIXEL_PROBE,
                                                .nearest = seen,
                                                .probe_channel = k,
                                                .probe_bounds = bounds[k],
                                                .probe_observed = value};
            record(c, report, bound_or_infinity(max2(lo - value, value - bounds[k].hi)));
            return;
        }
    }
}

/* The share of the way from `nominal` to the farther end of `bounds` that a legal code has gone.
 * The nearer end may be only a clamp. Both distances start one code out, because storing alone may
 * move a depth that far. They are measured in depth, as binary32's codes are not evenly spaced. */
static double depth_nearness(frusta_depth_format format, uint32_t nominal, frusta_outcome bounds,
                             uint32_t least, uint32_t most) {
    const double above = frusta_depth_decode(format, nominal + 1);
    const double below = frusta_depth_decode(format, nominal ? nominal - 1 : 0);
    const double gone =
        max2(frusta_depth_decode(format, least) - above, below - frusta_depth_decode(format, most));
    const double way = max2(frusta_depth_decode(format, bounds.hi) - above,
                            below - frusta_depth_decode(format, bounds.lo));
    return gone > 0 ? gone / way : 0;
}

static void measure_depth_nearness(const comparer *c, size_t at, frusta_outcome bounds) {
    const uint32_t *depth_hi = c->observed->depth_hi ? c->observed->depth_hi : c->observed->depth;
    const double share = depth_nearness(c->image->format, c->image->depth[at], bounds,
                                        without_minus_zero(c->observed->depth[at]),
                                        without_minus_zero(depth_hi[at]));
    c->result->nearness = max2(c->result->nearness, share);
}

/* An interpolated value has no nominal image, so the middle of its bounds stands in. */
static void measure_probe_nearness(const comparer *c, int x, int y) {
    frusta_interval bounds[4];
    const int last = frusta_image_probe(c->image, x, y, bounds) - 1;
    const double value = c->observed->probe[4 * index_of(c->image, x, y) + (size_t)last];
    const double lo = bounds[last].lo, hi = bounds[last].hi;
    const double share = fabs(2 * value - lo - hi) / (hi - lo);
    if (share <= 1) {
        c->result->probe_nearness = max2(c->result->probe_nearness, share);
    }
}

static void check_pixel(comparer *c, int x, int y) {
    const size_t at = index_of(c->image, x, y);
    frusta_comparison *result = c->result;
    frusta_outcome single;
    const frusta_outcome *outcomes;
    const size_t count = image_read(c->image, y, at, &single, &outcomes);
    const frusta_outcome *seen = NULL;
    size_t drawn = 0;
    for (size_t i = 0; i < count; i++) {
        drawn += outcomes[i].id != FRUSTA_BACKGROUND;
        if (shows_outcome(c->observed, at, &outcomes[i])) {
            seen = &outcomes[i];
        }
    }
    result->touched += drawn > 0;
    result->covered += drawn == count;
    if (count == 1 && drawn) {
        c->widths[result->decided++] = outcomes->hi - outcomes->lo;
        const uint32_t error =
            distance_to(c->observed, at, c->image->depth[at], c->image->depth[at]);
        result->max_error = error > result->max_error ? error : result->max_error;
        c->total_error += error;
        if (seen && error > 1) {
            measure_depth_nearness(c, at, *seen);
        }
        if (seen && c->observed->probe && c->image->probe && c->image->probe != FRUSTA_PROBE_HITS) {
            measure_probe_nearness(c, x, y);
        }
    }
    if (!seen) {
        record_mismatch(c, x, y, outcomes, count);
    } else if (c->image->probe && c->observed->probe) {
        check_probe(c, x, y, *seen);
    }
}

/* -1 if they cannot be counted. */
static int fragments_in_column(const comparer *c, const line_columns *line, int column) {
    pixel_box box;
    const uint16_t *ids = c->observed->ids;
    if (!find_column(c->image, line, column, ids ? ON_EARLIER_DRAWS : ON_OTHER_DEPTHS, &box)) {
        return -1;
    }
    int fragments = 0;
    for (int y = box.y0; y <= box.y1; y++) {
        for (int x = box.x0; x <= box.x1; x++) {
            const size_t at = index_of(c->image, x, y);
            fragments += ids ? ids[at] == line->id : !shows_background(c, at);
        }
    }
    return fragments;
}

static void record_column(comparer *c, const line_columns *line, int column, int fragments) {
    const int across = (int)(line->slope * column + line->intercept);
    frusta_pixel_report report = {.x = line->major ? across : column,
                                  .y = line->major ? column : across,
                                  .fault = FRUSTA_PIXEL_LINE_COUNT,
                                  .line_fragments = fragments};
    frusta_outcome outcomes[FRUSTA_MAX_OUTCOMES];
    report.nearest = outcomes[frusta_image_outcomes(c->image, report.x, report.y, outcomes) - 1];
    record(c, report, 0);
}

static void check_line(comparer *c, const line_columns *line) {
    size_t checked = 0;
    size_t gaps = 0;
    for (int column = line->first; column <= line->last; column++) {
        const int fragments = fragments_in_column(c, line, column);
        checked += fragments >= 0;
        gaps += fragments == 0;
        if (fragments > line->most_fragments) {
            record_column(c, line, column, fragments);
        }
    }
    c->result->line_columns += checked > FRUSTA_LINE_GAPS ? checked : 0;
    for (int column = line->first; gaps > FRUSTA_LINE_GAPS && column <= line->last; column++) {
        if (fragments_in_column(c, line, column) == 0) {
            record_column(c, line, column, 0);
        }
    }
}

/* Finds the median a byte at a time, from the top, dropping the values that cannot be it. */
static uint32_t median(uint32_t *values, size_t count) {
    size_t rank = count / 2;
    uint32_t any_bits = 0;
    for (size_t i = 0; i < count; i++) {
        any_bits |= values[i];
    }
    for (int shift = 24; count && shift >= 0; shift -= 8) {
        if (!(any_bits >> shift)) {
            continue;
        }
        size_t tally[256] = {0};
        for (size_t i = 0; i < count; i++) {
            tally[values[i] >> shift & 0xFF]++;
        }
        uint32_t byte = 0;
        while (rank >= tally[byte]) {
            rank -= tally[byte++];
        }
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            values[kept] = values[i];
            kept += (values[i] >> shift & 0xFF) == byte;
        }
        count = kept;
    }
    return count ? values[0] : 0;
}

/* Without ids, what is drawn at the clear value, or too near it for the dump to tell, looks just
 * like nothing at all. */
static bool looks_blank(const comparer *c) {
    const size_t pixels = index_of(c->image, 0, c->image->height);
    size_t at = 0;
    while (at < pixels && shows_background(c, at)) {
        at++;
    }
    return at == pixels;
}

static void summarise(comparer *c) {
    frusta_comparison *result = c->result;
    result->decided_share = result->touched ? (double)result->decided / (double)result->touched : 1;
    result->median_width = median(c->widths, result->decided);
    result->mean_error = result->decided ? (double)c->total_error / (double)result->decided : 0;
    if (!result->wrong) {
        const bool blank_is_legal = (!result->covered && !result->line_columns) || looks_blank(c);
        result->verdict = result->touched && blank_is_legal ? FRUSTA_UNDECIDED : FRUSTA_PASS;
        return;
    }
    int commonest = FRUSTA_PIXEL_MISSING;
    for (int fault = commonest; fault <= FRUSTA_PIXEL_LINE_COUNT; fault++) {
        commonest =
            result->wrong_by_fault[fault] > result->wrong_by_fault[commonest] ? fault : commonest;
    }
    result->verdict = FRUSTA_FAIL;
    result->worst = c->worst[commonest];
    result->wrong_region = rect_of(c->wrong_box);
}

frusta_status frusta_compare(const frusta_image *reference, const frusta_observation *observed,
                             frusta_comparison *comparison, uint8_t *faults) {
    const size_t pixels = index_of(reference, 0, reference->height);
    *comparison = (frusta_comparison){0};
    if (!pixels || !observed->depth || SETS_RESERVED(observed)) {
        return FRUSTA_ERROR_INVALID;
    }
    comparer c = {.image = reference,
                  .observed = observed,
                  .result = comparison,
                  .faults = faults,
                  .wrong_box = {reference->width, reference->height, -1, -1},
                  .widths = calloc(pixels, sizeof(uint32_t))};
    if (!c.widths) {
        return FRUSTA_ERROR_MEMORY;
    }
    for (size_t at = 0; faults && at < pixels; at++) {
        faults[at] = FRUSTA_PIXEL_OK;
    }
    for (int y = 0; y < reference->height; y++) {
        for (int x = 0; x < reference->width; x++) {
            check_pixel(&c, x, y);
        }
    }
    for (size_t i = 0; i < reference->line_count; i++) {
        check_line(&c, &reference->lines[i]);
    }
    summarise(&c);
    free(c.widths);
    return FRUSTA_OK;
}
