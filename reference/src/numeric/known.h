/* Refusing what a later release may give meaning to: reserved members, and enum values. */
#ifndef FRUSTA_NUMERIC_KNOWN_H
#define FRUSTA_NUMERIC_KNOWN_H

#include <frusta/compare.h>

#define RESERVED_PROBLEM "a member named reserved is not zero"

#define SETS_RESERVED(owner)                                                                       \
    any_is_set((owner)->reserved, sizeof(owner)->reserved / sizeof(uint64_t))

static inline bool any_is_set(const uint64_t *words, size_t count) {
    uint64_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        bits |= words[i];
    }
    return bits != 0;
}

static inline bool is_known_format(frusta_depth_format format) {
    return (unsigned)format <= FRUSTA_D32F;
}

static inline bool is_known_order(frusta_order order) {
    return (unsigned)order <= FRUSTA_ROW_MAJOR;
}

static inline bool is_known_stage(frusta_stage stage) {
    return (unsigned)stage <= FRUSTA_STAGE_DEPTH;
}

/* NULL, or which member of the draw or of its state is not known. */
const char *unknown_in_draw(const frusta_draw *draw);
/* The same for the scene's own members. */
const char *unknown_in_scene(const frusta_scene *scene);

/* For functions that take a valid scene, and cannot afford to validate its vertices again. */
bool is_known_draw(const frusta_scene *scene, size_t draw);
bool is_known_scene(const frusta_scene *scene);

/* `desc` may be NULL. */
static inline bool is_known_render_desc(const frusta_render_desc *desc) {
    return !desc || (is_known_format(desc->format) && (unsigned)desc->isa <= FRUSTA_ISA_AVX512 &&
                     !SETS_RESERVED(desc) && !frusta_model_problem(&desc->model));
}

#endif
