#include "diagnose/scene/scene_search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct block {
    struct block *next;
    max_align_t data[];
};

static void release(hypothesis *supposed) {
    while (supposed->blocks) {
        struct block *next = supposed->blocks->next;
        free(supposed->blocks);
        supposed->blocks = next;
    }
}

void *hypothesis_allocate(hypothesis *supposed, size_t count, size_t size) {
    struct block *block = calloc(1, sizeof *block + count * size);
    if (!block) {
        supposed->out_of_memory = true;
        return NULL;
    }
    block->next = supposed->blocks;
    supposed->blocks = block;
    return block->data;
}

hypothesis *new_hypothesis(scene_search *search) {
    hypothesis *supposed = &search->supposed;
    release(supposed);
    supposed->scene = *search->scene;
    supposed->precision = search->precision;
    supposed->only_loosens = false;
    const size_t count = search->scene->draw_count;
    supposed->draws = hypothesis_allocate(supposed, count, sizeof *supposed->draws);
    supposed->scene.draws = supposed->draws;
    supposed->scene.draw_count = supposed->draws ? count : 0;
    for (size_t i = 0; i < supposed->scene.draw_count; i++) {
        supposed->draws[i] = search->scene->draws[i];
    }
    return supposed;
}

frusta_transform *hypothesis_steps(hypothesis *supposed, frusta_transforms *list, size_t extra) {
    const size_t count = list->count + extra;
    frusta_transform *steps =
        count <= FRUSTA_MAX_STEPS ? hypothesis_allocate(supposed, count, sizeof *steps) : NULL;
    if (steps) {
        for (size_t i = 0; i < list->count; i++) {
            steps[extra + i] = list->steps[i];
        }
        *list = (frusta_transforms){steps, count};
    }
    return steps;
}

bool hypothesis_after_projection(hypothesis *supposed, frusta_transform step) {
    frusta_transform *steps = hypothesis_steps(supposed, &supposed->scene.projection, 1);
    if (steps) {
        steps[0] = step;
    }
    return steps != NULL;
}

/* A difference in padding alone only costs a needless trial. */
static bool bytes_differ(const void *a, const void *b, size_t size) {
    return memcmp(a, b, size) != 0;
}

static bool edit_list(hypothesis *supposed, frusta_transforms *list,
                      void (*edit)(frusta_transform *, const void *), const void *how) {
    const frusta_transforms before = *list;
    frusta_transform *steps = before.count ? hypothesis_steps(supposed, list, 0) : NULL;
    for (size_t i = 0; steps && i < before.count; i++) {
        edit(&steps[i], how);
    }
    return steps && bytes_differ(steps, before.steps, before.count * sizeof *steps);
}

bool hypothesis_edit_steps(hypothesis *supposed, void (*edit)(frusta_transform *, const void *),
                           const void *how) {
    bool changed = edit_list(supposed, &supposed->scene.projection, edit, how);
    changed |= edit_list(supposed, &supposed->scene.view, edit, how);
    for (size_t i = 0; i < supposed->scene.draw_count; i++) {
        changed |= edit_list(supposed, &supposed->draws[i].model, edit, how);
    }
    return changed;
}

bool hypothesis_edit_states(hypothesis *supposed, void (*edit)(frusta_state *)) {
    bool changed = false;
    for (size_t i = 0; i < supposed->scene.draw_count; i++) {
        frusta_state *state = &supposed->draws[i].state;
        frusta_state before;
        memcpy(&before, state, sizeof before);
        edit(state);
        changed |= bytes_differ(state, &before, sizeof before);
    }
    return changed;
}

bool may_blame(const scene_search *search, frusta_stage stage) {
    return stage >= search->first_suspect && stage <= search->last_suspect &&
           search->cause_count < MAX_CAUSES;
}

bool hypothesis_explains(scene_search *search) {
    return !search->supposed.out_of_memory && search->explains(search, &search->supposed);
}

static bool has_cause(const scene_search *search, cause_id cause) {
    for (size_t i = 0; i < search->cause_count; i++) {
        if (search->causes[i] == cause) {
            return true;
        }
    }
    return false;
}

void add_scene_cause(scene_search *search, cause_id cause, frusta_stage stage, double value,
                     const char *format, ...) {
    if (search->cause_count == MAX_CAUSES || has_cause(search, cause)) {
        return;
    }
    search->causes[search->cause_count++] = cause;
    if (search->cause_count == 1) {
        *search->diagnosis = (frusta_scene_diagnosis){
            .cause = cause_name_in_scene(cause), .stage = stage, .value = value};
        APPEND(search->diagnosis, "%s", search->blank ? "nothing was drawn, as when " : "");
        va_list arguments;
        va_start(arguments, format);
        append_format_list(search->diagnosis->text, sizeof search->diagnosis->text, format,
                           arguments);
        va_end(arguments);
    }
}

bool is_worth_trying(const scene_search *search, cause_id cause, frusta_stage stage,
                     bool explains_blank) {
    const bool proves_nothing = search->blank && stage <= FRUSTA_STAGE_VERTEX && !explains_blank;
    return may_blame(search, stage) && !proves_nothing && !has_cause(search, cause);
}

static bool make_mistake(const scene_mistake *made, hypothesis *supposed) {
    return made->state ? hypothesis_edit_states(supposed, made->state) : made->scene(supposed);
}

void try_mistakes(scene_search *search, const scene_mistake *mistakes, size_t count) {
    for (const scene_mistake *made = mistakes; made < mistakes + count; made++) {
        if (is_worth_trying(search, made->cause, made->stage, made->explains_blank) &&
            make_mistake(made, new_hypothesis(search)) && hypothesis_explains(search)) {
            add_scene_cause(search, made->cause, made->stage, NAN, "%s", made->text);
        }
    }
}

frusta_status finish_search(scene_search *search) {
    for (size_t i = 1; i < search->cause_count; i++) {
        APPEND(search->diagnosis, "%s%s%s", i == 1 ? " (also consistent: " : ", ",
               cause_name_in_scene(search->causes[i]), i + 1 == search->cause_count ? ")" : "");
    }
    release(&search->supposed);
    return search->supposed.out_of_memory ? FRUSTA_ERROR_MEMORY : FRUSTA_OK;
}

bool nominal_product(const frusta_transforms *lists, size_t count, frusta_mat4 *product) {
    frusta_bounded_mat4 bounds;
    if (frusta_chain_bounds(lists, count, NULL, &bounds) != FRUSTA_OK) {
        return false;
    }
    *product = bounds.nominal;
    return true;
}

void nominal_vertex(const frusta_mat4 *matrix, const frusta_draw *draw, size_t vertex,
                    double clip[4]) {
    const float *position = draw->positions + vertex * (draw->has_w ? 4 : 3);
    const double w = draw->has_w ? position[3] : 1;
    for (size_t row = 0; row < 4; row++) {
        const double *m = matrix->m + row;
        clip[row] = m[0] * position[0] + m[4] * position[1] + m[8] * position[2] + m[12] * w;
    }
}

frusta_primitive separate_primitive(frusta_primitive primitive) {
    if (primitive == FRUSTA_LINE_STRIP) {
        return FRUSTA_LINES;
    }
    return primitive == FRUSTA_POINTS || primitive == FRUSTA_LINES ? primitive : FRUSTA_TRIANGLES;
}

const frusta_transform *lens_of_scene(const frusta_scene *scene) {
    for (size_t i = 0; i < scene->projection.count; i++) {
        const frusta_transform *step = &scene->projection.steps[i];
        if (step->kind == FRUSTA_ORTHO || step->kind == FRUSTA_FRUSTUM ||
            step->kind == FRUSTA_PERSPECTIVE) {
            return step;
        }
    }
    return NULL;
}
