/* The search for a cause: suppose a mistake, apply it to a copy of the scene, and ask whether the
 * observation is within that copy's bounds. Vertices and images differ only in the last step. */
#ifndef FRUSTA_DIAGNOSE_SCENE_SEARCH_H
#define FRUSTA_DIAGNOSE_SCENE_SEARCH_H

#include "diagnose/append.h"
#include "diagnose/causes.h"

#include <frusta/diagnose.h>
#include <frusta/readback.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* The scene as a mistaken implementation would see it. */
typedef struct hypothesis {
    frusta_scene scene;
    frusta_draw *draws; /* the scene's, writable */
    frusta_model precision;
    bool only_loosens; /* the mistake loses precision, and changes no nominal value */
    bool out_of_memory;
    struct block *blocks;
} hypothesis;

enum {
    MAX_CAUSES = 4
};

typedef struct scene_search {
    const frusta_scene *scene;
    frusta_model precision;
    frusta_stage first_suspect, last_suspect;
    bool blank; /* nothing was drawn, which any mistake that turns the camera away would explain */
    bool (*explains)(struct scene_search *search, const hypothesis *supposed);
    hypothesis supposed;
    frusta_scene_diagnosis *diagnosis;
    cause_id causes[MAX_CAUSES]; /* all that explain the observation, the likeliest first */
    size_t cause_count;
} scene_search;

typedef struct scene_mistake {
    cause_id cause;
    frusta_stage stage;
    const char *text;
    /* One of these is set: an edit of the whole scene, which returns whether the mistake can be
     * made there, or of each draw's state. */
    bool (*scene)(hypothesis *supposed);
    void (*state)(frusta_state *state);
    bool explains_blank; /* though it is in a matrix, it may be named when nothing was drawn */
} scene_mistake;

/* A fresh copy of the scene, in place of the last one. */
hypothesis *new_hypothesis(scene_search *search);
/* Zeroed, and freed with the variant. NULL marks the variant as out of memory. */
void *hypothesis_allocate(hypothesis *supposed, size_t count, size_t size);
/* Makes the list writable, with `extra` identity steps in front. NULL if it cannot. */
frusta_transform *hypothesis_steps(hypothesis *supposed, frusta_transforms *list, size_t extra);
/* Adds a step that acts on clip coordinates. */
bool hypothesis_after_projection(hypothesis *supposed, frusta_transform step);
/* These return whether anything changed. */
bool hypothesis_edit_steps(hypothesis *supposed,
                           void (*edit)(frusta_transform *step, const void *how), const void *how);
bool hypothesis_edit_states(hypothesis *supposed, void (*edit)(frusta_state *));

/* Whether the stage may be blamed, and there is room for another cause. */
bool may_blame(const scene_search *search, frusta_stage stage);
/* That, and the cause is not yet named, and its success would prove something. */
bool is_worth_trying(const scene_search *search, cause_id cause, frusta_stage stage,
                     bool explains_blank);
bool hypothesis_explains(scene_search *search);
void add_scene_cause(scene_search *search, cause_id cause, frusta_stage stage, double value,
                     const char *format, ...) __attribute__((format(printf, 5, 6)));
void try_mistakes(scene_search *search, const scene_mistake *mistakes, size_t count);
/* Mentions the further causes, and frees the variant. */
frusta_status finish_search(scene_search *search);

/* The nominal product of the lists; false if a step is not defined. */
bool nominal_product(const frusta_transforms *lists, size_t count, frusta_mat4 *product);
void nominal_vertex(const frusta_mat4 *matrix, const frusta_draw *draw, size_t vertex,
                    double clip[4]);
/* Triangles for a strip or a fan, and lines for a line strip. */
frusta_primitive separate_primitive(frusta_primitive primitive);
/* The first ortho, frustum or perspective step of the projection, or NULL. */
const frusta_transform *lens_of_scene(const frusta_scene *scene);

/* The families of hypotheses. Those named "state" mishandle what the scene sets. */

void try_camera_mistakes(scene_search *search);
void try_transform_mistakes(scene_search *search);
void try_lost_precision(scene_search *search);
void try_clip_state(scene_search *search);
void try_clip_mistakes(scene_search *search);
void try_dropped_primitives(scene_search *search);
void try_window_state(scene_search *search);
void try_window_mistakes(scene_search *search);
void try_half_reversed_depth(scene_search *search);
void try_depth_state(scene_search *search);
void try_depth_mistakes(scene_search *search);

/* Edits that several families make. */
bool drop_clipped_primitives(hypothesis *supposed);
bool reverse_depth_test(hypothesis *supposed);
bool reverse_clear_depth(hypothesis *supposed);

enum {
    MAX_PAIRS = 1024
};

/* Window depths of the same points, as expected and as observed. */
typedef struct depth_pairs {
    struct depth_pair {
        double expected, observed;
    } pairs[MAX_PAIRS];
    size_t count;
} depth_pairs;

/* Reorders the values. NaN if none is a number. */
double median_of_numbers(double *values, size_t count);
/* Other near and far planes, written with this many digits. */
void try_other_planes(scene_search *search, depth_pairs *depths, int least_digits, int most_digits);
/* `zoom` is how much larger the picture is in x and y; either may be NaN. */
void try_other_lens(scene_search *search, const double zoom[2]);
void try_other_depth_range(scene_search *search, depth_pairs *depths);
/* In pixels. Returns whether that shift explains the observation. */
bool try_shift(scene_search *search, double x, double y);
/* Each of the eight directions. */
bool try_shifts_by(scene_search *search, double distance);

#endif
