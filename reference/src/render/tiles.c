/* Drawing each tile by itself, from its primitives in order, so that the image does not depend on
 * which thread takes which. */
#include "raster/triangle.h"
#include "render/budget.h"
#include "render/job.h"
#include "scene/primitives.h"

#include <string.h>

enum {
    MAX_HELD = 1 << 19 /* fragments; bounds memory when nearly everything is in doubt */
};

/* Copying the first row is quicker than storing every code: it need not read what it overwrites. */
static void fill_codes(uint32_t *codes, size_t width, size_t count, uint32_t value) {
    for (size_t i = 0; i < width; i++) {
        codes[i] = value;
    }
    for (size_t done = width; done < count; done += width) {
        memcpy(codes + done, codes, width * sizeof *codes);
    }
}

static void clear_tile(frusta_image *image, int first_row, int last_row) {
    const size_t start = (size_t)first_row * (size_t)image->width;
    const size_t count = (size_t)(last_row + 1 - first_row) * (size_t)image->width;
    fill_codes(image->depth + start, (size_t)image->width, count, image->nominal_clear);
    fill_codes(image->lo + start, (size_t)image->width, count, image->cleared.lo);
    fill_codes(image->hi + start, (size_t)image->width, count, image->cleared.hi);
    memset(image->nominal_id + start, FRUSTA_BACKGROUND, count * sizeof(uint16_t));
    memset(image->id + start, FRUSTA_BACKGROUND, count * sizeof(uint16_t));
    const frusta_interval nothing = image->probe == FRUSTA_PROBE_HITS
                                        ? (frusta_interval){0, 0}
                                        : (frusta_interval){INFINITY, -INFINITY};
    for (size_t i = 0; image->probes && i < count; i++) {
        image->probes[start + i][0] = image->probes[start + i][1] = nothing;
    }
}

/* Keeping the least or the greatest depth gives one result in any order of a draw's fragments. */
static bool fills_in_any_order(const raster_draw *draw) {
    const frusta_state *state = &draw->pipe.draw->state;
    return prefers_an_extreme(state) && writes_depth(state) && !draw->probe &&
           draw->value_count == 1;
}

static bool touches(tile_range tiles, int tile) {
    return (tiles.first <= tile) & (tile <= tiles.last);
}

static void draw_singly(const job_draw *draw, size_t primitive, const uint32_t vertex[3],
                        const scanner *scan) {
    const bool imprecise = is_imprecise(&draw->raster, vertex);
    const bool over_budget = imprecise && budget_is_spent(scan);
    const pixel_box within =
        over_budget ? add_to_unscanned(scan, vertex) : draw->raster.pipe.viewport.writable;
    if (box_is_empty(within)) {
        return;
    }
    shape *const *kept = draw->kept[primitive / GROUP];
    const shape *s = kept ? kept[primitive % GROUP] : NULL;
    shape fresh;
    if (!s) {
        if (!primitive_setup(&draw->raster, vertex, &fresh)) {
            return;
        }
        s = &fresh;
    }
    const pixel_box box = box_intersection(s->box, within);
    const uint32_t held_before = scan->waiting->count;
    if (!box_is_empty(box)) {
        scan_shape(scan, s, box);
    }
    /* A triangle whose winding is sure is larger than its errors, and costs about its own area. */
    if (imprecise && !(s->edge_count && s->winding_is_sure)) {
        scan->budget->spent += scan->waiting->count - held_before;
    }
}

/* The next group from `first` that touches the tile; its indices and ranges are asked for early. */
static size_t next_group(const job_draw *draw, size_t first, int tile) {
    while (first < draw->primitive_count && !touches(draw->group_tiles[first / GROUP], tile)) {
        first += GROUP;
    }
    const frusta_draw *source = draw->raster.pipe.draw;
    const bool listed = source->indices && source->primitive == FRUSTA_TRIANGLES;
    for (size_t i = first; i < draw->primitive_count && i < first + GROUP; i += 4) {
        __builtin_prefetch(listed ? (const void *)&source->indices[3 * i] : source);
        __builtin_prefetch(&draw->primitive_tiles[i]);
    }
    return first;
}

static void draw_group(const job_draw *draw, size_t first, int tile, const scanner *scan,
                       triangle_batch *batch) {
    const bool batching = scan->in_any_order && !draw->raster.has_offset;
    size_t found[GROUP]; /* those that touch the tile, gathered without a branch */
    int count = 0;
    for (size_t i = first; i < draw->primitive_count && i < first + GROUP; i++) {
        found[count] = i;
        count += touches(draw->primitive_tiles[i], tile);
    }
    for (int n = 0; n < count; n++) {
        uint32_t *vertex = batch->vertex[batch->count];
        assemble(draw->raster.pipe.draw, found[n], vertex);
        if (batching && draw->primitive_tiles[found[n]].small) {
            for (int corner = 0; corner < 3; corner++) {
                __builtin_prefetch(draw->vertices[vertex[corner]].radius);
            }
            batch->count++;
        } else {
            draw_singly(draw, found[n], vertex, scan);
        }
        if (batch->count == BATCH) {
            scan->kernels->small_triangles(scan, batch);
            batch->count = 0;
        }
        if (scan->waiting->count > MAX_HELD) {
            seams_resolve(scan->waiting, &draw->raster, scan->image, scan->first_row);
        }
    }
}

static void draw_primitives(const job_draw *draw, int tile, const scanner *scan) {
    triangle_batch batch;
    batch.count = 0;
    for (size_t first = next_group(draw, 0, tile); first < draw->primitive_count;) {
        const size_t next = next_group(draw, first + GROUP, tile);
        draw_group(draw, first, tile, scan, &batch);
        first = next;
    }
    if (batch.count) {
        scan->kernels->small_triangles(scan, &batch);
    }
    seams_resolve(scan->waiting, &draw->raster, scan->image, scan->first_row);
    test_unscanned(scan);
}

void draw_tile(render_job *job, int tile, seams *waiting) {
    scan_budget budget = {.unscanned = NONE_UNSCANNED};
    scanner scan = {.image = job->image,
                    .first_row = tile * TILE_ROWS,
                    .waiting = waiting,
                    .budget = &budget,
                    .kernels = job->kernels};
    scan.last_row = min_int(scan.first_row + TILE_ROWS, job->image->height) - 1;
    clear_tile(job->image, scan.first_row, scan.last_row);
    for (size_t i = 0; i < job->draw_count; i++) {
        const job_draw *draw = &job->draws[i];
        if (draw->repeats.takes_over) {
            take_over(job->image, scan.first_row, scan.last_row, draw->repeats.takes_over,
                      draw->raster.id);
        }
        scan.draw = &draw->raster;
        scan.in_any_order = fills_in_any_order(&draw->raster);
        draw_primitives(draw, tile, &scan);
    }
}
