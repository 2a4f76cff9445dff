/* Two mistakes at once. One is taken for granted, and the scene that it gives is diagnosed like any
 * other. The first is a placement, or one of the mistakes that no placement comes near. */
#include "diagnose/image/image_search.h"

#include <math.h>

static const bool DRASTIC[CAUSE_COUNT] = {
    [CAUSE_FLIPPED_Y] = true,        [CAUSE_MIRRORED] = true,      [CAUSE_REVERSED_DEPTH] = true,
    [CAUSE_DEPTH_CONVENTION] = true, [CAUSE_OTHER_UP_AXIS] = true, [CAUSE_WINDING] = true,
    [CAUSE_DEPTH_FUNCTION] = true,   [CAUSE_DRAW_MISSING] = true};

enum {
    USUAL_FIRST_MISTAKES = 20,
    MOST_FIRST_MISTAKES = 48,
    MOST_FOLLOWED = 3
};

/* The catalogue is walked several times, and its hypotheses are known by their place in that walk.
 */
typedef struct pairing_state {
    double misfits[MOST_FIRST_MISTAKES];
    size_t count, next, chosen, followed;
    bool survived; /* some pair was not refuted at the sample pixels */
    frusta_scene_diagnosis second;
} pairing_state;

bool diagnose_the_rest(image_search *self, const hypothesis *first, image_trial *trial,
                       frusta_scene_diagnosis *second) {
    *second = (frusta_scene_diagnosis){.value = NAN};
    frusta_image *reference = frusta_image_create();
    image_search rest = {.search = {.scene = &first->scene,
                                    .precision = self->search.precision,
                                    .first_suspect = self->search.first_suspect,
                                    .diagnosis = second},
                         .desc = self->desc,
                         .allowed = self->allowed,
                         .wrong_at_first = self->comparison.wrong,
                         .observed = self->observed};
    spend(self->allowed, 2 * self->allowed->image); /* its memory is new */
    frusta_status status =
        reference ? frusta_render(&first->scene, &self->desc, reference) : FRUSTA_ERROR_MEMORY;
    status = status == FRUSTA_OK ? start_image_search(&rest, reference) : status;
    /* Anything would explain the rest of a scene that shows nothing. */
    if (status == FRUSTA_OK && rest.comparison.wrong > 0 && rest.comparison.covered > 0 &&
        !rest.search.blank) {
        trial(&rest);
    }
    self->search.supposed.out_of_memory |=
        end_image_search(&rest) == FRUSTA_ERROR_MEMORY || status == FRUSTA_ERROR_MEMORY;
    frusta_image_destroy(reference);
    return rest.search.cause_count > 0;
}

/* Rows in the other order are a flip of y that leaves the winding as it was. */
static void other_winding(frusta_state *state) {
    state->front_is_clockwise = !state->front_is_clockwise;
}

static bool rows_flipped(hypothesis *supposed) {
    const frusta_transform flip = {.kind = FRUSTA_SCALE, .xyz = {1, -1, 1}};
    return hypothesis_edit_states(supposed, other_winding) &&
           hypothesis_after_projection(supposed, flip);
}

static void try_drastic_mistakes(image_search *self) {
    const scene_mistake rows = {CAUSE_FLIPPED_Y, flipped_rows_text(self->search.scene),
                                .scene = rows_flipped};
    self->search.only = DRASTIC;
    try_mistakes(&self->search, FRUSTA_STAGE_MATRIX, &rows, 1);
    try_fixed_mistakes(self);
}

/* Offers each drastic mistake to `as_first`, in place of the usual test. */
static void walk(image_search *self, bool (*as_first)(scene_search *, const hypothesis *)) {
    self->pairing->next = 0;
    self->search.explains = as_first;
    try_drastic_mistakes(self);
    add_second_mistake(&self->search, &self->pairing->second);
    self->search.explains = explains_image;
    self->search.only = NULL;
}

/* Two drastic mistakes */

static bool notes_survivor(scene_search *search, const hypothesis *both) {
    image_search *self = (image_search *)search;
    self->pairing->survived = self->pairing->survived || !sample_pixels_refute(self, both);
    return false;
}

/* The sample pixels of the search serve for any scene, so this draws no whole image. */
static bool may_pair_with_another(const image_search *self, const hypothesis *first) {
    frusta_scene_diagnosis unused;
    image_search screen = *self;
    screen.search.scene = &first->scene;
    screen.search.supposed = (hypothesis){0};
    screen.search.diagnosis = &unused;
    screen.search.explains = notes_survivor;
    self->pairing->survived = false;
    try_drastic_mistakes(&screen);
    hypothesis_release(&screen.search.supposed);
    return self->pairing->survived;
}

static bool explains_with_another(scene_search *search, const hypothesis *first) {
    image_search *self = (image_search *)search;
    pairing_state *state = self->pairing;
    if (search->cause_count > 0 || state->next == MOST_FOLLOWED ||
        !may_pair_with_another(self, first)) {
        return false;
    }
    state->next++;
    return diagnose_the_rest(self, first, try_drastic_mistakes, &state->second);
}

/* A drastic mistake, and any other */

static bool notes_misfit(scene_search *search, const hypothesis *first) {
    image_search *self = (image_search *)search;
    pairing_state *state = self->pairing;
    if (state->next < MOST_FIRST_MISTAKES && can_afford(self->allowed, 4)) {
        state->misfits[state->next++] = rough_misfit(self, &first->scene);
        state->count = state->next;
    }
    return false;
}

static bool explains_with_any(scene_search *search, const hypothesis *first) {
    image_search *self = (image_search *)search;
    pairing_state *state = self->pairing;
    return state->next++ == state->chosen &&
           diagnose_the_rest(self, first, try_one_mistake, &state->second);
}

/* Those whose misfit is below `worst`, the best first. */
static void follow_best(image_search *self, double worst) {
    pairing_state *state = self->pairing;
    while (state->followed < MOST_FOLLOWED && self->search.cause_count == 0 &&
           can_afford(self->allowed, 4)) {
        for (size_t i = 0; i < state->count; i++) {
            state->chosen = state->misfits[i] < state->misfits[state->chosen] ? i : state->chosen;
        }
        if (state->count == 0 || !(state->misfits[state->chosen] < worst)) {
            return;
        }
        /* Those that score the very same are one picture. */
        const double best = state->misfits[state->chosen];
        for (size_t i = 0; i < state->count; i++) {
            state->misfits[i] = state->misfits[i] == best ? INFINITY : state->misfits[i];
        }
        state->followed++;
        walk(self, explains_with_any);
    }
}

/* A small image takes as many primitives as a large one. */
static bool can_afford_misfits(const image_search *self) {
    frusta_scene without_pixels = *self->search.scene;
    without_pixels.width = 0;
    return self->allowed->left >=
           USUAL_FIRST_MISTAKES * work_of_drawing(&without_pixels, &self->desc) +
               4 * self->allowed->image;
}

void try_two_mistakes(image_search *self) {
    scene_search *search = &self->search;
    /* A driver's own stages are not searched: there two mistakes are likelier one unknown fault. */
    if (!may_blame(search, FRUSTA_STAGE_MATRIX) || looks_like_noise(self)) {
        return;
    }
    pairing_state state = {0};
    self->pairing = &state;
    walk(self, explains_with_another);
    double unaided = 0;
    if (search->cause_count == 0 && can_afford_misfits(self)) {
        unaided = rough_misfit(self, search->scene);
        walk(self, notes_misfit);
    }
    follow_best(self, 0.75 * unaided);
    if (search->cause_count == 0 && can_afford(self->allowed, 2)) {
        try_two_placements(self);
    }
    /* A drastic mistake may change little, and the other one hide that. */
    follow_best(self, 1.1 * unaided);
    self->pairing = NULL;
}
