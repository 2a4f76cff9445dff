/* The steps of judge/judge.h, for its own files. */
#ifndef HARNESS_JUDGE_PARTS_H
#define HARNESS_JUDGE_PARTS_H

#include "judge/views.h"

/* One observation on its way to a finding. */
typedef struct judging {
    const frusta_scene *scene;
    frusta_render_desc render;
    const observation *observed;
    bool diagnose, from_backend;     /* as in judge_options */
    const frusta_sampling *sampling; /* may be NULL */
    finding *found;
} judging;

/* Each counts the values that it sees, and on meeting a wrong one fails the finding. They return
 * false only when the reference cannot give bounds. */
bool judge_matrices(const judging *self, error *err);
bool judge_vertices(const judging *self, error *err);

/* The images give their figures always, and the verdict unless an earlier stage has. `shown`
 * becomes the first that is wrong, or else the first. */
bool judge_images(const judging *self, reference_cache *cache, view *shown, error *err);

/* Adds the traits of the draw with this id, if there is one and a diagnosis is wanted. */
void note_wrong_draw(const judging *self, size_t id);

/* Expected, bounds and observed, each after a line feed. */
void describe_value(text *out, double observed, double nominal, double radius);
/* "draw 2", with its name if it has one, or "the background". */
void describe_draw(text *out, const frusta_scene *scene, size_t id);
/* How many pixels are wrong and where; then expected, bounds and observed at the worst. */
void describe_wrong_pixels(text *out, const frusta_scene *scene, frusta_depth_format format,
                           const frusta_comparison *comparison);

/* Names the specification that a failure is held against, and the extensions of the scene, which
 * may be NULL. */
void name_standard(finding *found, backend *driver, render_path path, const frusta_scene *scene);

bool save_pictures(const char *prefix, const frusta_image *reference,
                   const frusta_observation *observed, error *err);

#endif
