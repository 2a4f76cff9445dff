/* From an observation to a finding. A driver's image and an engine's dump are judged alike. */
#ifndef HARNESS_JUDGE_JUDGE_H
#define HARNESS_JUDGE_JUDGE_H

#include "backend/backend.h"
#include "results/finding.h"

#include <frusta/sampling.h>

/* The last reference image, kept so that judging one scene on several paths renders it once.
 * Zero is empty. It cannot tell one scene from another: forget it when the scene changes. */
typedef struct reference_cache {
    frusta_image *image;
    frusta_render_desc desc;        /* but for its multisample, which is this */
    frusta_multisample multisample; /* zero without */
    frusta_probe probe;             /* which some targets leave out */
    frusta_image *resolved;         /* working storage */
    bool valid;
} reference_cache;

/* The scene's reference image, rendered unless it is there already. NULL on failure. */
const frusta_image *reference_image(reference_cache *cache, const frusta_scene *scene,
                                    const frusta_render_desc *desc, error *err);
void reference_forget(reference_cache *cache);
void reference_free(reference_cache *cache);

/* Zero gives the verdict, the stage and the message, and does no further work. */
typedef struct judge_options {
    int threads;            /* for the reference; 0 means 1 */
    bool diagnose;          /* for a failure: look for the cause, and set fails_spec */
    const char *pictures;   /* for a wrong image: the prefix to save pictures under, or NULL */
    bool always_pictures;   /* save them whatever the verdict */
    bool image_only;        /* judge_scene() leaves out matrices and vertices */
    reference_cache *cache; /* may be NULL */
    uint32_t deviations; /* for a diagnosis: those that may be there, though the model has none */
    const frusta_sampling *sampling; /* for a diagnosis: as in frusta_diagnose_desc */
    bool allow_deviations;           /* if they are all that is wrong, judge with them instead */
    /* judge_scene() sets this. The renderer was given the matrices or the calls that make them, and
     * no file has made its depths coarser than it says. */
    bool from_backend;
} judge_options;

/* All three take a valid scene, and options that may be NULL. They return false only when no
 * verdict could be reached or a picture could not be written. Undecided is FINDING_SKIP. */

/* Holds an image of the scene's size to the bounds. */
bool judge_image(const frusta_scene *scene, frusta_depth_format format,
                 const frusta_model *precision_model, const frusta_observation *observed,
                 const judge_options *options, finding *out, error *err);

/* Matrices, then vertices, then each image. The finding blames the first that is wrong. */
bool judge_observation(const frusta_scene *scene, frusta_depth_format format,
                       const frusta_model *precision_model, const observation *observed,
                       const judge_options *options, finding *out, error *err);

/* For an image that is within bounds: fails the finding if all its depths lie on a coarser grid. */
void judge_depth_bits(const frusta_scene *scene, const frusta_model *precision_model,
                      const frusta_image *reference, const frusta_observation *observed,
                      finding *found);

/* Draws the scene on an open driver, and judges what came of it under that driver's model. A
 * probe that the target cannot hold is left out. */
bool judge_scene(backend *driver, render_path path, const frusta_scene *whole, render_target target,
                 frusta_precision precision, const judge_options *options, finding *out,
                 error *err);

#endif
