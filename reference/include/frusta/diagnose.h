/* Naming the cause of wrong vertices or a wrong image. The scene is computed again under each of a
 * list of typical mistakes, and a mistake is reported only if the observation then lies within the
 * bounds. docs/diagnosis.md has the list; frusta/diagnose_matrix.h does the same for matrices. */
#ifndef FRUSTA_DIAGNOSE_H
#define FRUSTA_DIAGNOSE_H

#include <frusta/sampling.h>

FRUSTA_BEGIN_DECLS

typedef struct frusta_scene_diagnosis {
    /* A static and stable name, such as "flipped_y", if a hypothesis explains the observation.
     * Otherwise NULL, and `text` says what is wrong where, and what governs that. */
    const char *cause;
    frusta_stage stage; /* to blame; FRUSTA_STAGE_NONE if the observation is within bounds */
    double value;       /* what was fitted, such as the other near plane; NaN if nothing was */
    char text[512];
    /* Every cause that fits, the likeliest first; the rest are NULL. If the scene cannot tell
     * unrelated causes apart, they are all here, and `cause` is NULL. */
    const char *consistent[4];
    const char *second_cause; /* if it takes two mistakes at once to explain the observation */
    uintptr_t reserved[64 / sizeof(uintptr_t) - 5];
} frusta_scene_diagnosis;

typedef struct frusta_diagnose_desc {
    frusta_render_desc render; /* what the reference image was rendered with */
    /* The caller has seen the stages before this one go right, so they are not blamed. */
    frusta_stage first_suspect;
    /* For an image whose sampling is only its owner's word: each mistake is tried under every
     * reading that this allows, and that word may be the mistake. NULL if `render` is certain. */
    const frusta_sampling *sampling;
    uintptr_t reserved[32 / sizeof(uintptr_t) - 1];
} frusta_diagnose_desc;

/* `reference` is the scene's image, and `observed` failed frusta_compare against it. */
FRUSTA_API frusta_status frusta_diagnose_image(const frusta_scene *scene,
                                               const frusta_diagnose_desc *desc,
                                               const frusta_image *reference,
                                               const frusta_observation *observed,
                                               frusta_scene_diagnosis *diagnosis);

/* For an observation that passed frusta_compare against `reference`, the image of this valid scene.
 * Wide bounds can hide a depth buffer with too few bits. If the depths show one beyond doubt, the
 * cause is "fewer_bits", and `value` is their number. `precision` may be NULL. */
FRUSTA_API frusta_status frusta_diagnose_depth_bits(const frusta_scene *scene,
                                                    const frusta_model *precision,
                                                    const frusta_image *reference,
                                                    const frusta_observation *observed,
                                                    frusta_scene_diagnosis *diagnosis);

/* For an observation that failed frusta_compare against `reference`: whether it surely fails under
 * `desc` too, such as with FRUSTA_PRECISION_SPEC. Only a few of the wrong pixels are drawn, so this
 * is quick, and false says nothing. `desc` may be NULL. */
FRUSTA_API bool frusta_failure_stands(const frusta_scene *scene, const frusta_render_desc *desc,
                                      const frusta_image *reference,
                                      const frusta_observation *observed);

/* Every vertex of one draw, as an implementation computed it. Either array may be NULL. */
typedef struct frusta_observed_vertices {
    const float *clip;          /* x, y, z, w */
    const float *window;        /* x, y, depth */
    const bool *survived;       /* where false, the vertex was clipped and has no window position */
    frusta_stage first_suspect; /* as in frusta_diagnose_desc */
    uint64_t reserved[4];
} frusta_observed_vertices;

/* `precision` may be NULL. */
FRUSTA_API frusta_status frusta_diagnose_vertices(const frusta_scene *scene, size_t draw,
                                                  const frusta_model *precision,
                                                  const frusta_observed_vertices *observed,
                                                  frusta_scene_diagnosis *diagnosis);

FRUSTA_END_DECLS

#endif
