/* The steps of judge/judge.h, for its own files. */
#ifndef HARNESS_JUDGE_PARTS_H
#define HARNESS_JUDGE_PARTS_H

#include "base/text.h"
#include "judge/judge.h"

/* One observation on its way to a finding. */
typedef struct trial {
    const frusta_scene *scene;
    frusta_render_desc render;
    const gl_observation *observed;
    bool diagnose;
    finding *found;
} trial;

/* Each counts the values that it sees, and on meeting a wrong one fails the finding. They return
 * false only when the reference cannot give bounds. */
bool judge_matrices(const trial *self, error *err);
bool judge_vertices(const trial *self, error *err);

/* Fails the finding with this message, which it frees. */
void convict(finding *found, frusta_stage stage, text *message);
/* Adds the traits of the draw with this id, if there is one and a diagnosis is wanted. */
void implicate(const trial *self, size_t id);
/* Copies into the finding. `cause` may be NULL. */
void set_diagnosis(finding *found, const char *cause, const char *diagnosis);

/* "draw 2", with its name if it has one, or "the background". */
void describe_draw(text *out, const frusta_scene *scene, size_t id);
/* How many pixels are wrong and where; then expected, bounds and observed at the worst. */
void describe_wrong_pixels(text *out, const frusta_scene *scene, frusta_depth_format format,
                           const frusta_comparison *comparison);

bool save_pictures(const char *prefix, const frusta_image *reference,
                   const frusta_observation *observed, error *err);

#endif
