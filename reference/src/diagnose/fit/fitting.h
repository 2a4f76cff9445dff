/* Fit, then verify: a placement is estimated from the image, and counts only once the scene that it
 * gives has the whole observation within its bounds. */
#ifndef FRUSTA_DIAGNOSE_FIT_FITTING_H
#define FRUSTA_DIAGNOSE_FIT_FITTING_H

#include "diagnose/fit/align.h"
#include "diagnose/image/image_search.h"

typedef struct fitting {
    image_search *image;
    frame in;
    depth_map observed, drawn;
    outlines observed_outlines, drawn_outlines;
    alignment aligned;
    uint16_t only_id; /* of the draw that features are taken from; FRUSTA_BACKGROUND for all */
    double grain;     /* the step of depth that storing may cause */
    bool *observed_counts, *drawn_counts;
    bool *has_features; /* by id */
    bool *illegal;      /* under the hypothesis that was last drawn */
} fitting;

/* fitting.c. NULL if the scene has no frame, once the allowance is spent, or without memory. */
fitting *start_fitting(image_search *image);
void end_fitting(fitting *self);
/* From now on, align only this draw, and only with the pixels that `illegal` marks. */
void attend_to_draw(fitting *self, size_t draw);
void attend_to_all(fitting *self);
/* From an image of the frame's scene under `at`. */
void take_features(fitting *self, const frusta_image *drawn, const placement *at);

/* verify.c */

/* A copy of the frame's scene, in place of the last hypothesis. */
hypothesis *fresh_hypothesis(fitting *self);
/* Draws it into the search's `scratch`, and marks its wrong pixels in `illegal`. Returns how many
 * there are, or SIZE_MAX if it is not drawn. */
size_t count_wrong_pixels(fitting *self, const hypothesis *supposed);
size_t wrong_under(fitting *self, const placement *at);
/* Draws and aligns by turns. True if `at` then explains the observation; the features are its. */
bool refine(fitting *self, placement *at);

/* models.c */

enum {
    MOST_EXPLANATIONS = 2 * MAX_CAUSES /* some will be beaten by later ones */
};

typedef struct explanations {
    placement items[MOST_EXPLANATIONS]; /* the one with the fewest parameters first */
    size_t count;
} explanations;

/* The fewest mistakes that do what `solved` does, in every way that is really different. Only if
 * `solved` explains the whole observation can they be verified. */
explanations simplest_explanations(fitting *self, const placement *solved, bool verify);
/* The parameters of the set's first mistake, such as both planes; that mistake's cause and stage.
 */
parameter_set first_mistake(parameter_set set);
cause_id cause_of(parameter_set set);
cause_id second_cause_of(parameter_set set); /* CAUSE_COUNT if it is one mistake */
frusta_stage stage_of(parameter_set set);
bool zoom_is_picture_scale(const frame *in);
/* Whether the scene has these parameters, and their stage may be blamed. */
bool may_suppose(const fitting *self, parameter_set set);

/* starts.c. A rough fit draws nothing, and so is cheap. */

typedef struct candidate {
    placement at;
    double cost;
} candidate;

typedef struct candidates {
    candidate items[32]; /* the best first */
    size_t count;
} candidates;

void add_rough_fit(fitting *self, placement start, candidates *list);
/* Refines the best few, in place. Once one fits, it reports what can be said, which may be nothing.
 */
bool finish_best(fitting *self, candidates *list, size_t most);
/* Attends to all, with the reference's features, and fits each mistake of the whole picture. */
candidates single_fits(fitting *self);
/* Adds to the best of those each other mistake. */
candidates double_fits(fitting *self, const candidates *singles);

/* draws.c */
bool try_draws(fitting *self);

/* other_projection.c. This leaves the fitting with another frame. */
bool try_other_projection(fitting *self);

/* words.c */
void report_explanations(fitting *self, const explanations *found);
void report_missing_draws(scene_search *search, const bool *missing);
void report_other_projection(fitting *self, const placement *at);

#endif
