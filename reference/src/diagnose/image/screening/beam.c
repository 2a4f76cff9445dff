#include "diagnose/image/screening/beam.h"

#include "diagnose/image/screening/boxes.h"
#include "diagnose/image/screening/loose_product.h"
#include "diagnose/scene/scene_queries.h"
#include "numeric/rounding.h"
#include "scene/primitives.h"

#include <stdlib.h>
#include <string.h>

typedef struct draw_extent {
    loose_product model;
    box_tree boxes;
} draw_extent;

struct scene_extents {
    const frusta_scene *scene;
    frusta_model precision;
    draw_extent *draws;

    step_memory known;
    bool same_precision;
    double largest;
    loose_product camera;

    excerpt part;
    size_t capacity;    /* of its lists */
    hypothesis storage; /* for its positions */
};

scene_extents *measure_extents(const frusta_scene *scene, const frusta_model *precision) {
    scene_extents *self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->scene = scene;
    self->precision = *precision;
    start_memory(&self->known, precision);
    self->draws = calloc(scene->draw_count + 1, sizeof *self->draws);
    bool ok = self->draws != NULL;
    for (size_t i = 0; ok && i < scene->draw_count; i++) {
        ok = loose_product_of(&scene->draws[i].model, &self->known, &self->draws[i].model) &&
             build_box_tree(&self->draws[i].boxes, &scene->draws[i]);
    }
    if (!ok) {
        free_extents(self);
    }
    return ok ? self : NULL;
}

void free_extents(scene_extents *self) {
    if (!self) {
        return;
    }
    for (size_t i = 0; self->draws && i < self->scene->draw_count; i++) {
        free_box_tree(&self->draws[i].boxes);
    }
    hypothesis_release(&self->storage);
    free(self->part.draws);
    free(self->part.places);
    free(self->draws);
    free(self);
}

bool aim_at(scene_extents *self, const hypothesis *supposed) {
    const frusta_scene *scene = &supposed->scene;
    if (scene->draw_count >= self->capacity) {
        free(self->part.draws);
        free(self->part.places);
        self->part.draws = malloc((scene->draw_count + 1) * sizeof *self->part.draws);
        self->part.places = malloc((scene->draw_count + 1) * sizeof *self->part.places);
        self->capacity = self->part.draws && self->part.places ? scene->draw_count + 1 : 0;
    }
    start_memory(&self->known, &supposed->precision);
    self->part.whole = scene;
    self->same_precision =
        same_bytes(&supposed->precision, &self->precision, sizeof self->precision);
    self->largest = rounding_for_drawing(&supposed->precision, FRUSTA_D32F).largest;
    return self->capacity > 0 &&
           loose_product_of(&scene->projection, &self->known, &self->camera) &&
           loose_multiply(&self->camera, &scene->view, &self->known);
}

static void transform(const frusta_mat4 *matrix, double vector[4]) {
    double product[4];
    for (size_t row = 0; row < 4; row++) {
        const double *m = matrix->m + row;
        product[row] = m[0] * vector[0] + m[4] * vector[1] + m[8] * vector[2] + m[12] * vector[3];
    }
    memcpy(vector, product, sizeof product);
}

/* The most that rounding can move each clip coordinate of a point in the box. */
static void clip_errors(const scene_extents *self, const loose_product *model, const box *around,
                        double errors[4]) {
    double with[4], without[4];
    for (size_t k = 0; k < 4; k++) {
        with[k] = without[k] = -around->lo[k] > around->hi[k] ? -around->lo[k] : around->hi[k];
    }
    transform(&model->with_errors, with);
    transform(&self->camera.with_errors, with);
    transform(&model->without_errors, without);
    transform(&self->camera.without_errors, without);
    const bool overflows = !(with[0] + with[1] + with[2] + with[3] <= self->largest);
    for (size_t k = 0; k < 4; k++) {
        /* Four times as much leaves room for the clipper's own roundings. */
        errors[k] = overflows ? INFINITY : 4 * (with[k] - without[k]);
    }
}

static beam beam_through(const scene_extents *self, const frusta_draw *draw,
                         const loose_product *model, const box *around) {
    const frusta_state *state = &draw->state;
    const frusta_rect viewport = frusta_draw_viewport(self->part.whole, draw);
    const int widest =
        state->point_size > state->line_width ? state->point_size : state->line_width;
    const double reach = 3 + widest / 2.0; /* a line strays by 1.5, and a sample by 0.5 */
    const double centre[2] = {self->part.x + 0.5 - viewport.x, self->part.y + 0.5 - viewport.y};
    double errors[4];
    clip_errors(self, model, around, errors);
    beam out;
    for (size_t side = 0; side < 4; side++) {
        const size_t axis = side / 2;
        const double sign = side % 2 ? -1 : 1;
        const double edge = centre[axis] - sign * reach;
        const double ndc = 2 * edge / (axis ? viewport.height : viewport.width) - 1;
        const double flip = axis && state->upper_left ? -1 : 1;
        double in_world[4];
        for (size_t k = 0; k < 4; k++) {
            const double *column = &self->camera.nominal.m[4 * k];
            in_world[k] = sign * (flip * column[axis] - ndc * column[3]);
        }
        for (size_t k = 0; k < 4; k++) {
            const double *column = &model->nominal.m[4 * k];
            out.planes[side][k] = in_world[0] * column[0] + in_world[1] * column[1] +
                                  in_world[2] * column[2] + in_world[3] * column[3];
        }
        out.slack[side] = errors[axis] + fabs(ndc) * errors[3];
    }
    return out;
}

static void add_draw(excerpt *part, size_t place) {
    part->draws[part->count] = part->whole->draws[place];
    part->places[part->count++] = place;
}

/* Adds the draw, with only these of its vertices. */
static bool add_vertices(scene_extents *self, size_t place, const beam_vertices *kept) {
    add_draw(&self->part, place);
    frusta_draw *draw = &self->part.draws[self->part.count - 1];
    const size_t size = draw->has_w ? 4 : 3;
    float *positions = hypothesis_allocate(&self->storage, kept->count * size, sizeof *positions);
    for (size_t i = 0; positions && i < kept->count; i++) {
        memcpy(positions + i * size, draw->positions + kept->items[i] * size,
               size * sizeof *positions);
    }
    draw->primitive =
        is_many_sided(draw->primitive) ? FRUSTA_QUADS : separate_primitive(draw->primitive);
    draw->positions = positions;
    draw->vertex_count = kept->count;
    draw->indices = NULL;
    draw->index_count = 0;
    draw->attribute = NULL;
    return positions != NULL;
}

static bool same_geometry(const frusta_draw *a, const frusta_draw *b) {
    return a->primitive == b->primitive && a->positions == b->positions &&
           a->indices == b->indices && a->vertex_count == b->vertex_count &&
           a->index_count == b->index_count && a->has_w == b->has_w;
}

static bool add_what_reaches(scene_extents *self, size_t place) {
    const frusta_draw *draw = &self->part.whole->draws[place];
    const frusta_draw *original =
        place < self->scene->draw_count ? &self->scene->draws[place] : NULL;
    loose_product own_model;
    const loose_product *model = &own_model;
    if (original && self->same_precision && draw->model.steps == original->model.steps &&
        draw->model.count == original->model.count) {
        model = &self->draws[place].model;
    } else if (!loose_product_of(&draw->model, &self->known, &own_model)) {
        return false;
    }
    const box_tree boxes =
        original && same_geometry(draw, original) ? self->draws[place].boxes : single_box(draw);
    const beam through = beam_through(self, draw, model, &boxes.whole);
    if (misses(&through, &boxes.whole)) {
        return true;
    }
    /* Its pieces do not stand alone. */
    if (draw->primitive == FRUSTA_POLYGON) {
        add_draw(&self->part, place);
        return true;
    }
    beam_vertices kept;
    return find_in_beam(&boxes, draw, &through, &kept) &&
           (kept.count == 0 || add_vertices(self, place, &kept));
}

excerpt *take_excerpt(scene_extents *self, int x, int y, size_t most_draws) {
    excerpt *part = &self->part;
    hypothesis_release(&self->storage);
    part->x = x;
    part->y = y;
    part->count = 0;
    for (size_t place = 0; place < part->whole->draw_count && part->count < most_draws; place++) {
        if (part->whole->draws[place].primitive == FRUSTA_CLEAR) {
            add_draw(part, place);
        } else if (!add_what_reaches(self, place)) {
            return NULL;
        }
    }
    return part;
}
