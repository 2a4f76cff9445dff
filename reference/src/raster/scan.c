#include "raster/scan.h"

#include "raster/predicate.h"
#include "render/lanes/kernels.h"

enum {
    FEW_PIXELS = 12 /* in a box this small, testing each pixel is quicker than solving for spans */
};

typedef struct shape_scan {
    const scanner *scan;
    const shape *s;
    exact_triangle exact;
    bool has_exact;
} shape_scan;

/* Whether the edge itself, and not just its line, may pass on either side of the centre. */
static bool near_segment(const shape_scan *job, int edge, double value, double x, double y) {
    const window_vertex *from = job->s->corner[(edge + 1) % 3];
    const window_vertex *to = job->s->corner[(edge + 2) % 3];
    const double centre[2] = {x, y};
    double reach[2];
    for (int axis = 0; axis < 2; axis++) {
        reach[axis] = max2(from->radius[axis], to->radius[axis]) + job->scan->draw->pipe.round.snap;
        if (centre[axis] < min2(from->position[axis], to->position[axis]) - reach[axis] ||
            centre[axis] > max2(from->position[axis], to->position[axis]) + reach[axis]) {
            return false;
        }
    }
    const linear *line = &job->s->border[edge].value;
    return fabs(value) <= fabs(line->a) * reach[0] + fabs(line->b) * reach[1];
}

static bool inside_edge_exactly(shape_scan *job, int edge, double value, int x, int y) {
    if (job->s->corner[0]) {
        /* Window coordinates are below 2^17 and good to a few binary64 roundings: 2^-33. */
        const linear *line = &job->s->border[edge].value;
        const double *from = job->s->corner[(edge + 1) % 3]->position;
        const double noise = 0x1p-32 * (fabs(line->a) + fabs(line->b) + fabs(x + 0.5 - from[0]) +
                                        fabs(y + 0.5 - from[1]));
        if (fabs(value) > noise) {
            return value > 0;
        }
    }
    const pipeline *pipe = &job->scan->draw->pipe;
    if (!job->has_exact) {
        job->exact = exact_triangle_of(pipe, job->s->vertex);
        job->has_exact = true;
    }
    return exact_inside_edge(&job->exact, &pipe->viewport, job->s->winding, edge, x, y);
}

/* On a border itself, the same rule as for edges: left and bottom ones own their pixels. */
static bool inside_border(const linear *border, double value) {
    return value > 0 || (value == 0 && (border->a > 0 || (border->a == 0 && border->b >= 0)));
}

/* False if the pixel is surely not covered. */
static bool classify(shape_scan *job, int x, int y, coverage *cover) {
    const shape *s = job->s;
    double value[MAX_BORDERS];
    unsigned doubtful = 0;
    for (int i = 0; i < s->border_count; i++) {
        value[i] = linear_at(&s->border[i].value, x + 0.5, y + 0.5);
        const double slack = linear_at(&s->border[i].slack, x + 0.5, y + 0.5);
        if (value[i] < -slack) {
            return false;
        }
        doubtful |= value[i] > slack ? 0 : 1U << i;
    }
    *cover = (coverage){.inside = true, .open = !box_contains(s->sure_box, x, y)};
    for (int i = 0; doubtful >> i; i++) {
        if (!(doubtful >> i & 1)) {
            continue;
        }
        if (i < s->edge_count) {
            const bool near = !s->corner[0] || near_segment(job, i, value[i], x + 0.5, y + 0.5);
            cover->near_edges = (uint8_t)(cover->near_edges | near << i);
            cover->inside = cover->inside && inside_edge_exactly(job, i, value[i], x, y);
        } else {
            cover->open = true;
            cover->inside &=
                !(s->nominal_borders >> i & 1) || inside_border(&s->border[i].value, value[i]);
        }
    }
    cover->nominal = cover->inside && s->has_nominal;
    /* A clipped triangle may be culled by its pieces' windings, even where it surely lies. */
    cover->open |= s->edge_count && !s->corner[0] && !s->winding_is_sure && !cover->near_edges;
    return cover->inside || cover->near_edges || !s->corner[0];
}

static void hold(shape_scan *job, int x, int y, coverage cover) {
    const shape *s = job->s;
    double extra[VALUE_COUNT] = {0};
    for (int i = 0; i < s->sliver_count; i++) {
        const sliver *thin = &s->slivers[i];
        bool within = true;
        for (int side = 0; side < 3; side++) {
            within &= !(linear_at(&thin->side[side], x + 0.5, y + 0.5) < 0);
        }
        cover.turned_slivers = (uint8_t)(cover.turned_slivers + (within && thin->may_turn));
        for (int k = 0; within && k < s->value_count; k++) {
            extra[k] = max2(extra[k], thin->slack[k]);
        }
    }
    if (s->only_turned_slivers) {
        if (!cover.turned_slivers) {
            return;
        }
        cover = (coverage){.open = true, .turned_slivers = cover.turned_slivers};
    }
    const fragment values = fragment_at(job->scan->draw, s, x, y, extra);
    seams_hold(job->scan->waiting, job->scan->image, s, x, y, cover, &values);
}

static void fill_evenly(const shape_scan *job, int y, run pixels, double extra_slack) {
    const depth_ramps ramps = depth_ramps_of(job->scan->draw, job->s, y, extra_slack);
    job->scan->kernels->fill(job->scan, y, pixels, &ramps);
}

/* Where the slivers that add any slack cross each row of the tile. */
typedef struct sliver_rows {
    run rows[MAX_SLIVERS][TILE_ROWS];
    double slack[MAX_SLIVERS];
    int count;
} sliver_rows;

/* Splits the run wherever it enters or leaves a sliver. */
static void fill_across_slivers(const shape_scan *job, int y, run pixels, const sliver_rows *thin) {
    while (pixels.first <= pixels.last) {
        run part = pixels;
        double extra = 0;
        for (int i = 0; i < thin->count; i++) {
            const run crossing = thin->rows[i][y - job->scan->first_row];
            if (crossing.last < crossing.first || crossing.last < part.first) {
                continue;
            }
            if (crossing.first > part.first) {
                part.last = min_int(part.last, crossing.first - 1);
            } else {
                part.last = min_int(part.last, crossing.last);
                extra = max2(extra, thin->slack[i]);
            }
        }
        fill_evenly(job, y, part, extra);
        pixels.first = part.last + 1;
    }
}

static void test_each(shape_scan *job, int y, run pixels) {
    for (int x = pixels.first; x <= pixels.last; x++) {
        coverage cover;
        if (classify(job, x, y, &cover)) {
            hold(job, x, y, cover);
        }
    }
}

static void scan_row(shape_scan *job, int y, run maybe, run sure, const sliver_rows *thin) {
    const shape *s = job->s;
    sure = (run){max_int(max_int(sure.first, maybe.first), s->sure_box.x0),
                 min_int(min_int(sure.last, maybe.last), s->sure_box.x1)};
    if (sure.last < sure.first || y < s->sure_box.y0 || y > s->sure_box.y1 ||
        (s->edge_count && !s->winding_is_sure)) {
        test_each(job, y, maybe);
        return;
    }
    test_each(job, y, (run){maybe.first, sure.first - 1});
    if (job->scan->in_any_order && !s->only_turned_slivers) {
        fill_across_slivers(job, y, sure, thin);
    } else {
        for (int x = sure.first; x <= sure.last; x++) {
            hold(job, x, y, (coverage){.nominal = true, .inside = true});
        }
    }
    test_each(job, y, (run){sure.last + 1, maybe.last});
}

/* The pixels of each row that are within the borders, once those are moved out by `slacks`. */
static void solve_borders(const scanner *scan, const shape *s, double slacks, run across,
                          run rows[TILE_ROWS]) {
    linear moved[MAX_BORDERS];
    for (int i = 0; i < s->border_count; i++) {
        moved[i] = linear_sum(s->border[i].value, slacks, s->border[i].slack);
    }
    scan->kernels->solve_rows(moved, s->border_count, scan->first_row, across, rows);
}

void scan_shape(const scanner *scan, const shape *s, pixel_box box) {
    shape_scan job = {.scan = scan, .s = s};
    const run across = {box.x0, box.x1};
    const int first_row = max_int(box.y0, scan->first_row);
    const int last_row = min_int(box.y1, scan->last_row);
    if ((box.x1 - box.x0 + 1) * (box.y1 - box.y0 + 1) <= FEW_PIXELS) {
        for (int y = first_row; y <= last_row; y++) {
            test_each(&job, y, across);
        }
        return;
    }
    run maybe[TILE_ROWS];
    run sure[TILE_ROWS];
    solve_borders(scan, s, BEYOND_SLACK, across, maybe);
    solve_borders(scan, s, -BEYOND_SLACK, across, sure);
    sliver_rows thin;
    thin.count = 0;
    for (int i = 0; scan->in_any_order && i < s->sliver_count; i++) {
        if (s->slivers[i].slack[VALUE_DEPTH] > 0) {
            thin.slack[thin.count] = s->slivers[i].slack[VALUE_DEPTH];
            scan->kernels->solve_rows(s->slivers[i].side, 3, scan->first_row, across,
                                      thin.rows[thin.count++]);
        }
    }
    for (int y = first_row; y <= last_row; y++) {
        scan_row(&job, y, maybe[y - scan->first_row], sure[y - scan->first_row], &thin);
    }
}

void scan_groups(const scanner *scan, const shape *s, const pixel_group *groups, int count) {
    shape_scan job = {.scan = scan, .s = s};
    for (int i = 0; i < count; i++) {
        for (unsigned mask = groups[i].mask; mask; mask &= mask - 1) {
            const int x = groups[i].x + __builtin_ctz(mask);
            test_each(&job, groups[i].y, (run){x, x});
        }
    }
}

void test_pixels_in_doubt(const scanner *scan, int y, size_t at, unsigned mask, const uint32_t *lo,
                          const uint32_t *hi) {
    for (; mask; mask &= mask - 1) {
        const int lane = __builtin_ctz(mask);
        const fragment incoming = {.lo = lo[lane], .hi = hi[lane]};
        test_outcomes(scan->draw, scan->image, y, at + (size_t)lane, &incoming, true);
    }
}
