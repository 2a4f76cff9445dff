#include "diagnose/image/screening/boxes.h"

#include "diagnose/scene/scene_queries.h"
#include "scene/primitives.h"

#include <math.h>
#include <stdlib.h>

enum {
    RUN = 128 /* primitives in a box */
};

static const box EMPTY = {{INFINITY, INFINITY, INFINITY, INFINITY},
                          {-INFINITY, -INFINITY, -INFINITY, -INFINITY}};

/* A coordinate that is not a number may be anywhere. */
static void include_vertex(box *around, const frusta_draw *draw, size_t vertex) {
    for (size_t k = 0; k < 4; k++) {
        const float value = object_coordinate(draw, vertex, k);
        const float lo = isnan(value) ? -INFINITY : value, hi = isnan(value) ? INFINITY : value;
        around->lo[k] = lo < around->lo[k] ? lo : around->lo[k];
        around->hi[k] = hi > around->hi[k] ? hi : around->hi[k];
    }
}

static box enclose(const frusta_draw *draw, size_t first, size_t end) {
    box around = EMPTY;
    for (size_t primitive = first; primitive < end; primitive++) {
        uint32_t vertices[3];
        for (int corner = frusta_draw_primitive(draw, primitive, vertices); corner-- > 0;) {
            include_vertex(&around, draw, vertices[corner]);
        }
    }
    return around;
}

box_tree single_box(const frusta_draw *draw) {
    box_tree tree = {.whole = EMPTY};
    for (size_t vertex = 0; vertex < draw->vertex_count; vertex++) {
        include_vertex(&tree.whole, draw, vertex);
    }
    return tree;
}

bool build_box_tree(box_tree *tree, const frusta_draw *draw) {
    const size_t count = frusta_draw_primitive_count(draw);
    *tree = single_box(draw);
    if (count <= RUN) {
        return true;
    }
    tree->runs = malloc((count / RUN + 1) * sizeof *tree->runs);
    for (size_t first = 0; tree->runs && first < count; first += RUN) {
        tree->runs[first / RUN] = enclose(draw, first, first + RUN < count ? first + RUN : count);
    }
    return tree->runs != NULL;
}

void free_box_tree(box_tree *tree) {
    free(tree->runs);
}

bool misses(const beam *through, const box *around) {
    for (size_t side = 0; side < 4; side++) {
        double furthest = through->slack[side];
        for (size_t k = 0; k < 4; k++) {
            const double weight = through->planes[side][k];
            furthest += weight * (weight > 0 ? around->hi[k] : around->lo[k]);
        }
        if (furthest < 0) {
            return true;
        }
    }
    return false;
}

static void add_corners(const frusta_draw *draw, size_t primitive, beam_vertices *found) {
    found->count += (size_t)frusta_draw_primitive(draw, primitive, found->items + found->count);
    if (is_many_sided(draw->primitive)) {
        uint32_t second_half[3];
        assemble(draw, primitive + 1, second_half);
        found->items[found->count++] = second_half[2];
    }
}

bool find_in_beam(const box_tree *tree, const frusta_draw *draw, const beam *through,
                  beam_vertices *found) {
    found->count = 0;
    const size_t primitives = frusta_draw_primitive_count(draw);
    const size_t step = is_many_sided(draw->primitive) ? 2 : 1;
    for (size_t first = 0, kept = 0; first < primitives; first += RUN) {
        if (tree->runs && misses(through, &tree->runs[first / RUN])) {
            continue;
        }
        for (size_t at = first; at < first + RUN && at < primitives; at += step) {
            const box around = enclose(draw, at, at + step);
            if (misses(through, &around)) {
                continue;
            }
            if (kept++ == MAX_IN_BEAM) {
                return false;
            }
            add_corners(draw, at, found);
        }
    }
    return true;
}
