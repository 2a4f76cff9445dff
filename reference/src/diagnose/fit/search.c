/* The order in which the fits are tried. */
#include "diagnose/fit/fitting.h"

/* Whether most of what is drawn is right, so that a single draw is the likelier culprit. */
static bool is_local(const image_search *image) {
    return 4 * image->comparison.wrong < 3 * image->comparison.touched;
}

static bool try_whole_picture(fitting *self) {
    candidates singles = single_fits(self);
    return finish_best(self, &singles, is_ample(self->image->allowed) ? 4 : 2);
}

void try_one_placement(image_search *image) {
    fitting *self = looks_like_noise(image) ? NULL : start_fitting(image);
    if (!self) {
        return;
    }
    /* Only a fit of one draw can find that draw as a rival to the camera. */
    const bool draws_first = is_local(image) || image->search.scene->draw_count <= 2;
    const bool found = draws_first ? try_draws(self) || try_whole_picture(self)
                                   : try_whole_picture(self) || try_draws(self);
    /* The other kind of projection leaves hardly a pixel right. */
    if (!found && !is_local(image) && can_afford(image->allowed, 1) &&
        may_blame(&image->search, FRUSTA_STAGE_MATRIX)) {
        attend_to_all(self);
        try_other_projection(self);
    }
    end_fitting(self);
}

/* Of placements that align alike, those that leave the fewest pixels wrong. */
static void keep_closest(fitting *self, explanations *found) {
    size_t wrong[MOST_EXPLANATIONS] = {0}, fewest = SIZE_MAX, kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        align(&self->aligned, &found->items[i], 3, SIZE_MAX);
        wrong[i] = wrong_under(self, &found->items[i]);
        fewest = wrong[i] < fewest ? wrong[i] : fewest;
    }
    for (size_t i = 0; i < found->count; i++) {
        if (fewest != SIZE_MAX && wrong[i] <= fewest + fewest / 50 + 2) {
            found->items[kept++] = found->items[i];
        }
    }
    found->count = kept;
}

/* A robust fit is right about most of the picture even where a second mistake spoils the rest. That
 * is often in one draw, so the worst is left out. */
static void try_placement_and_more(fitting *self, placement at) {
    image_search *image = self->image;
    self->aligned.ignored_id = FRUSTA_BACKGROUND;
    take_features(self, image->reference, &(placement){0});
    const double unaided = align(&self->aligned, &(placement){0}, 0, 300);
    if (!(align(&self->aligned, &at, 0, 300) < 0.95 * unaided) &&
        wrong_under(self, &at) > image->comparison.wrong / 4 * 3) {
        return;
    }
    self->aligned.ignored_id = worst_draw(&self->aligned, &at);
    refine(self, &at);
    explanations found = simplest_explanations(self, &at, false);
    keep_closest(self, &found);
    hypothesis *first = fresh_hypothesis(self);
    frusta_scene_diagnosis second;
    if (found.count > 0 && greatest_move(&self->aligned, &at) >= 1.0 / 64 &&
        suppose_placement(&self->in, &found.items[0], first) &&
        diagnose_the_rest(image, first, try_one_mistake, &second)) {
        report_explanations(self, &found);
        add_second_mistake(&image->search, &second);
    }
}

void try_two_placements(image_search *image) {
    fitting *self = start_fitting(image);
    if (!self) {
        return;
    }
    candidates singles = single_fits(self), doubles = double_fits(self, &singles);
    const size_t most_starts = finish_best(self, &doubles, 3) ? 0 : 3;
    for (size_t i = 0; i < most_starts && i < singles.count && image->search.cause_count == 0;
         i++) {
        if (i == 0 ? !can_afford(image->allowed, 4) : !is_ample(image->allowed)) {
            break;
        }
        try_placement_and_more(self, singles.items[i].at);
    }
    end_fitting(self);
}
