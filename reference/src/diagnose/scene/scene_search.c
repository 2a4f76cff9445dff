#include "diagnose/scene/scene_search.h"

#include <math.h>
#include <string.h>

hypothesis *new_hypothesis(scene_search *search) {
    hypothesis_copy(&search->supposed, search->scene, search->precision);
    return &search->supposed;
}

bool may_blame(const scene_search *search, frusta_stage stage) {
    return stage >= search->first_suspect && stage <= search->last_suspect &&
           search->cause_count < MAX_CAUSES;
}

bool hypothesis_explains(scene_search *search) {
    return !search->supposed.out_of_memory && search->explains(search, &search->supposed);
}

static bool has_cause(const scene_search *search, cause_id cause, cause_id second) {
    for (size_t i = 0; i < search->cause_count; i++) {
        if (search->found[i].cause == cause && search->found[i].second == second) {
            return true;
        }
    }
    return false;
}

/* Two hypotheses may both be within the bounds, where only one predicts what was seen. */
static bool predicts_much_better(double misfit, double other) {
    return misfit > 0 && 2 * misfit < other;
}

void add_scene_causes(scene_search *search, cause_id cause, cause_id second, frusta_stage stage,
                      double value, const char *text) {
    const double misfit = search->misfit;
    search->misfit = 0;
    if (search->cause_count > 0 && predicts_much_better(misfit, search->found[0].misfit)) {
        search->cause_count = 0;
    }
    if (search->cause_count == MAX_CAUSES || has_cause(search, cause, second) ||
        (search->cause_count > 0 && predicts_much_better(search->found[0].misfit, misfit))) {
        return;
    }
    explanation *added = &search->found[search->cause_count++];
    *added = (explanation){.cause = cause, .second = second, .misfit = misfit};
    APPEND(added, "%s", text);
    if (search->cause_count == 1) {
        *search->diagnosis = (frusta_scene_diagnosis){
            .cause = cause_name_in_scene(cause),
            .second_cause = second == CAUSE_COUNT ? NULL : cause_name_in_scene(second),
            .stage = stage,
            .value = value};
        APPEND(search->diagnosis, "%s%s", search->blank ? "nothing was drawn, as when " : "", text);
    }
}

void add_scene_cause(scene_search *search, cause_id cause, frusta_stage stage, double value,
                     const char *format, ...) {
    char text[sizeof search->diagnosis->text] = "";
    va_list arguments;
    va_start(arguments, format);
    append_format_list(text, sizeof text, format, arguments);
    va_end(arguments);
    add_scene_causes(search, cause, CAUSE_COUNT, stage, value, text);
}

void add_second_mistake(scene_search *search, const frusta_scene_diagnosis *second) {
    if (search->cause_count == 0) {
        return;
    }
    /* The same mistake twice undoes itself, and leaves only wider bounds. */
    if (second->consistent[0] == search->diagnosis->cause) {
        search->cause_count = 0;
        *search->diagnosis = (frusta_scene_diagnosis){.value = NAN};
        return;
    }
    search->diagnosis->second_cause = second->cause;
    APPEND(search->diagnosis, "; also, %s", second->text);
    APPEND(&search->found[search->cause_count - 1], "; also, %s", second->text);
}

bool is_worth_trying(const scene_search *search, cause_id cause, frusta_stage stage,
                     bool explains_blank) {
    const bool proves_nothing = search->blank && stage <= FRUSTA_STAGE_VERTEX && !explains_blank;
    return may_blame(search, stage) && !proves_nothing && !has_cause(search, cause, CAUSE_COUNT) &&
           (!search->only || search->only[cause]);
}

static bool make_mistake(const scene_mistake *made, hypothesis *supposed) {
    if (made->state) {
        return hypothesis_edit_states(supposed, made->state);
    }
    if (made->clear) {
        return hypothesis_edit_clears(supposed, made->clear);
    }
    if (made->viewport) {
        return hypothesis_edit_viewports(supposed, made->viewport);
    }
    if (made->plane) {
        return hypothesis_edit_planes(supposed, made->plane);
    }
    return made->list ? hypothesis_edit_lists(supposed, made->lists, made->list)
                      : made->scene(supposed);
}

void try_mistakes(scene_search *search, frusta_stage stage, const scene_mistake *mistakes,
                  size_t count) {
    const bool top_down = is_top_down(search->scene);
    for (const scene_mistake *made = mistakes; made < mistakes + count; made++) {
        if (!(top_down && made->not_top_down) &&
            is_worth_trying(search, made->cause, stage, made->explains_blank) &&
            make_mistake(made, new_hypothesis(search)) && hypothesis_explains(search)) {
            add_scene_cause(search, made->cause, stage, NAN, "%s",
                            top_down && made->top_down_text ? made->top_down_text : made->text);
        }
    }
}

static bool are_one_mistake(const explanation *a, const explanation *b) {
    return causes_are_related(a->cause, b->cause) && causes_are_related(a->second, b->second);
}

static void list_alternatives(scene_search *search) {
    frusta_scene_diagnosis *diagnosis = search->diagnosis;
    diagnosis->cause = diagnosis->second_cause = NULL;
    diagnosis->value = NAN;
    diagnosis->text[0] = '\0';
    APPEND(diagnosis, "%sthis scene cannot tell these apart: ",
           search->blank ? "nothing was drawn, and " : "");
    for (size_t i = 0; i < search->cause_count; i++) {
        const explanation *each = &search->found[i];
        const size_t room = sizeof diagnosis->text - strlen(diagnosis->text);
        const bool fits = strlen(each->text) + 40 * (search->cause_count - i) < room;
        APPEND(diagnosis, "%s%s", i ? "; or else " : "",
               fits ? each->text : cause_name_in_scene(each->cause));
    }
    if (search->cause_count == MAX_CAUSES) {
        APPEND(diagnosis, "; and there may be more");
    }
}

frusta_status finish_search(scene_search *search) {
    frusta_scene_diagnosis *diagnosis = search->diagnosis;
    bool related = true;
    size_t names = 0;
    for (size_t i = 0; i < search->cause_count; i++) {
        const char *name = cause_name_in_scene(search->found[i].cause);
        related = related && are_one_mistake(&search->found[0], &search->found[i]);
        if (names == 0 || name != diagnosis->consistent[names - 1]) {
            diagnosis->consistent[names++] = name;
        }
    }
    if (!related) {
        list_alternatives(search);
    }
    for (size_t i = 1; related && i < names; i++) {
        APPEND(diagnosis, "%s%s%s", i == 1 ? " (also consistent: " : ", ", diagnosis->consistent[i],
               i + 1 == names ? ")" : "");
    }
    hypothesis_release(&search->supposed);
    return search->supposed.out_of_memory ? FRUSTA_ERROR_MEMORY : FRUSTA_OK;
}
