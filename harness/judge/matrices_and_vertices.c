/* The stages before the image: a draw's matrices, then its vertices. */
#include "base/memory.h"
#include "judge/parts.h"

#include <frusta/diagnose.h>
#include <frusta/diagnose_matrix.h>
#include <frusta/vertex.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Vertices are traced this many at a time, so that a large mesh needs little memory. */
#define VERTICES_AT_ONCE ((size_t)4096)

static void diagnose_product(const judging *self, const frusta_transforms *lists, size_t list_count,
                             const frusta_mat4 *observed) {
    frusta_transform *steps = allocate(list_count * FRUSTA_MAX_STEPS, sizeof *steps);
    frusta_transforms product = {steps, 0};
    for (size_t list = 0; list < list_count; list++) {
        for (size_t i = 0; i < lists[list].count; i++) {
            steps[product.count++] = lists[list].steps[i];
        }
    }
    const frusta_bounded_mat4 exact = {.nominal = *observed};
    frusta_matrix_diagnosis diagnosis;
    if (frusta_diagnose_matrix(&product, &exact, &self->render.model, &diagnosis) == FRUSTA_OK) {
        finding_set_matrix_diagnosis(self->found, &diagnosis);
    }
    free(steps);
}

static void judge_matrix(const judging *self, size_t draw, const char *which,
                         const frusta_bounded_mat4 *bounds, const frusta_mat4 *observed) {
    int wrong = 0;
    int first = 0;
    for (int i = 0; i < 16; i++) {
        if (!finding_is_within(self->found, observed->m[i], bounds->nominal.m[i],
                               bounds->radius[i]) &&
            wrong++ == 0) {
            first = i;
        }
    }
    if (wrong > 0) {
        text message = {0};
        text_add(&message, "%d wrong %s in the %s matrix of ", wrong,
                 wrong == 1 ? "entry" : "entries", which);
        describe_draw(&message, self->scene, draw + 1);
        text_add(&message, "\nat row %d, column %d, counting from 0:", first % 4, first / 4);
        describe_value(&message, observed->m[first], bounds->nominal.m[first],
                       bounds->radius[first]);
        finding_fail(self->found, FRUSTA_STAGE_MATRIX, "%s", message.data);
        free(message.data);
        note_wrong_draw(self, draw + 1);
    }
}

static bool judge_product(const judging *self, size_t draw, const char *which,
                          const frusta_transforms *lists, size_t list_count,
                          const frusta_mat4 *observed, error *err) {
    if (self->found->status == FINDING_FAIL) {
        return true;
    }
    frusta_bounded_mat4 bounds;
    const frusta_status status =
        frusta_chain_bounds(lists, list_count, &self->render.model, &bounds);
    if (status != FRUSTA_OK) {
        return fail(err, "the %s matrix has no bounds: %s", which, frusta_status_text(status));
    }
    judge_matrix(self, draw, which, &bounds, observed);
    if (self->found->status == FINDING_FAIL && self->diagnose) {
        diagnose_product(self, lists, list_count, observed);
    }
    return true;
}

bool judge_matrices(const judging *self, error *err) {
    const frusta_scene *scene = self->scene;
    for (size_t draw = 0; self->observed->draws && draw < scene->draw_count; draw++) {
        const draw_observation *seen = &self->observed->draws[draw];
        const frusta_transforms modelview[] = {scene->view, scene->draws[draw].model};
        if (seen->has_matrices &&
            !(judge_product(self, draw, "projection", &scene->projection, 1, &seen->projection,
                            err) &&
              judge_product(self, draw, "modelview", modelview, 2, &seen->modelview, err))) {
            return false;
        }
    }
    return true;
}

/* What is wrong with one vertex. */
typedef struct vertex_fault {
    frusta_stage stage; /* FRUSTA_STAGE_NONE if nothing is */
    int axis;
    double observed;
} vertex_fault;

static vertex_fault judge_vertex(finding *found, const frusta_vertex *expected,
                                 const draw_observation *seen, size_t index) {
    for (int axis = 0; seen->clip && axis < 4; axis++) {
        const double value = seen->clip[4 * index + (size_t)axis];
        if (!finding_is_within(found, value, expected->clip[axis], expected->clip_radius[axis])) {
            return (vertex_fault){FRUSTA_STAGE_VERTEX, axis, value};
        }
    }
    if (!seen->window) {
        return (vertex_fault){0};
    }
    const bool must_go = expected->discards_point != 0;
    const bool must_stay = (expected->outside | expected->doubtful) == 0;
    found->values_observed++;
    found->values_decided += must_go || must_stay;
    if (seen->survived[index] ? must_go : must_stay) {
        return (vertex_fault){.stage = FRUSTA_STAGE_CLIP};
    }
    for (int axis = 0; seen->survived[index] && axis < 3; axis++) {
        const double value = seen->window[3 * index + (size_t)axis];
        if (!finding_is_within(found, value, expected->window[axis],
                               expected->window_radius[axis])) {
            return (vertex_fault){FRUSTA_STAGE_VIEWPORT, axis, value};
        }
    }
    return (vertex_fault){0};
}

static void describe_clipping(text *out, const frusta_vertex *expected) {
    static const char *const planes[] = {"left", "right", "bottom", "top", "near", "far"};
    const double *clip = expected->clip;
    text_add(out, "its clip coordinates are (%.9g, %.9g, %.9g, %.9g):\n", clip[0], clip[1], clip[2],
             clip[3]);
    if (!expected->discards_point) {
        text_add(out, "expected it to be kept, being inside every plane\nobserved it clipped");
        return;
    }
    const int plane = __builtin_ctzll(expected->discards_point);
    if (plane < FRUSTA_PLANE_USER) {
        text_add(out, "expected it to be clipped by the %s plane", planes[plane]);
    } else {
        text_add(out, "expected it to be clipped by user plane %d", plane - FRUSTA_PLANE_USER);
    }
    text_add(out, "\nobserved it kept");
}

static void describe_vertex(text *out, const frusta_vertex *expected, size_t index,
                            vertex_fault fault) {
    const size_t axis = (size_t)fault.axis;
    text_add(out, "at vertex %zu (%.9g, %.9g, %.9g), ", index, expected->object[0],
             expected->object[1], expected->object[2]);
    if (fault.stage == FRUSTA_STAGE_VERTEX) {
        text_add(out, "clip %c:", "xyzw"[axis]);
        describe_value(out, fault.observed, expected->clip[axis], expected->clip_radius[axis]);
    } else if (fault.stage == FRUSTA_STAGE_VIEWPORT) {
        text_add(out, "window %c:", "xyz"[axis]);
        describe_value(out, fault.observed, expected->window[axis], expected->window_radius[axis]);
    } else {
        describe_clipping(out, expected);
    }
}

/* A renderer that is handed a finished projection knows no field of view. Told as a factor, its
 * zoom has one value under every lens. */
static void retell_as_zoom(const judging *self, size_t draw,
                           const frusta_observed_vertices *vertices,
                           frusta_scene_diagnosis *diagnosis) {
    frusta_bounded_mat4 finished;
    if (frusta_chain_bounds(&self->scene->projection, 1, NULL, &finished) != FRUSTA_OK) {
        return;
    }
    const frusta_transform step = {.kind = FRUSTA_MATRIX, .matrix = finished.nominal};
    frusta_scene without_lens = *self->scene;
    without_lens.projection = (frusta_transforms){&step, 1};
    frusta_scene_diagnosis zoom;
    if (frusta_diagnose_vertices(&without_lens, draw, &self->render.model, vertices, &zoom) ==
            FRUSTA_OK &&
        zoom.cause && strcmp(zoom.cause, diagnosis->cause) == 0) {
        *diagnosis = zoom;
    }
}

static void diagnose_vertices(const judging *self, size_t draw) {
    const draw_observation *seen = &self->observed->draws[draw];
    const frusta_observed_vertices vertices = {
        .clip = seen->clip,
        .window = seen->window,
        .survived = seen->survived,
        .first_suspect = seen->has_matrices ? FRUSTA_STAGE_VERTEX : FRUSTA_STAGE_NONE};
    frusta_scene_diagnosis diagnosis;
    if (frusta_diagnose_vertices(self->scene, draw, &self->render.model, &vertices, &diagnosis) !=
            FRUSTA_OK ||
        diagnosis.stage == FRUSTA_STAGE_NONE) {
        return;
    }
    if (!seen->has_matrices && diagnosis.cause && strcmp(diagnosis.cause, "other_angle") == 0) {
        retell_as_zoom(self, draw, &vertices, &diagnosis);
    }
    finding_set_scene_diagnosis(self->found, &diagnosis);
    /* Clip coordinates are seen directly. A window position has passed through several stages, and
     * a hypothesis tells which of them went wrong. */
    if (diagnosis.cause && self->found->stage != FRUSTA_STAGE_VERTEX) {
        self->found->stage = diagnosis.stage;
    }
}

static bool judge_draw(const judging *self, size_t draw, frusta_vertex *traced, error *err) {
    const draw_observation *seen = &self->observed->draws[draw];
    const size_t total = self->scene->draws[draw].vertex_count;
    size_t wrong = 0;
    frusta_stage stage = FRUSTA_STAGE_NONE;
    text example = {0};
    for (size_t first = 0; first < total; first += VERTICES_AT_ONCE) {
        const size_t count = total - first < VERTICES_AT_ONCE ? total - first : VERTICES_AT_ONCE;
        const frusta_status status =
            frusta_trace_vertices(self->scene, draw, &self->render.model, first, count, traced);
        if (status != FRUSTA_OK) {
            free(example.data);
            return fail(err, "the vertices have no bounds: %s", frusta_status_text(status));
        }
        for (size_t i = 0; i < count; i++) {
            const vertex_fault fault = judge_vertex(self->found, &traced[i], seen, first + i);
            if (fault.stage != FRUSTA_STAGE_NONE && wrong++ == 0) {
                stage = fault.stage;
                describe_vertex(&example, &traced[i], first + i, fault);
            }
        }
    }
    if (wrong > 0) {
        text message = {0};
        text_add(&message, "%zu wrong %s among the %zu of ", wrong,
                 wrong == 1 ? "vertex" : "vertices", total);
        describe_draw(&message, self->scene, draw + 1);
        text_add(&message, "\n%s", example.data);
        finding_fail(self->found, stage, "%s", message.data);
        free(message.data);
        note_wrong_draw(self, draw + 1);
        if (self->diagnose) {
            diagnose_vertices(self, draw);
        }
    }
    free(example.data);
    return true;
}

bool judge_vertices(const judging *self, error *err) {
    if (!self->observed->draws) {
        return true;
    }
    frusta_vertex *traced = reallocate(NULL, VERTICES_AT_ONCE, sizeof *traced);
    bool ok = true;
    for (size_t draw = 0;
         ok && draw < self->scene->draw_count && self->found->status != FINDING_FAIL; draw++) {
        const draw_observation *seen = &self->observed->draws[draw];
        ok = !(seen->clip || seen->window) || judge_draw(self, draw, traced, err);
    }
    free(traced);
    return ok;
}
