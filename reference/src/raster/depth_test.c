/* The depth test (GL 4.6 section 17.3.4), on values that are known only within bounds. */
#include "raster/fragment.h"

#include <string.h>

typedef struct code_range {
    int64_t lo, hi; /* empty if hi < lo */
} code_range;

typedef struct outcome_set {
    frusta_outcome item[FRUSTA_MAX_OUTCOMES];
    size_t count;
} outcome_set;

static frusta_depth_func func_in_force(const frusta_state *state) {
    return state->no_depth_test ? FRUSTA_ALWAYS : state->depth_func;
}

void test_nominal(const raster_draw *draw, frusta_image *image, size_t at, uint32_t depth) {
    const frusta_state *state = &draw->pipe.draw->state;
    if (depth_passes(func_in_force(state), depth, image->depth[at])) {
        image->nominal_id[at] = draw->id;
        if (writes_depth(state)) {
            image->depth[at] = depth;
        }
    }
}

/* Each function is the set of orderings that pass it. */
enum {
    BELOW = 1,
    SAME = 2,
    ABOVE = 4
};

static const unsigned orderings_of[] = {[FRUSTA_LESS] = BELOW,
                                        [FRUSTA_LEQUAL] = BELOW | SAME,
                                        [FRUSTA_GREATER] = ABOVE,
                                        [FRUSTA_GEQUAL] = ABOVE | SAME,
                                        [FRUSTA_EQUAL] = SAME,
                                        [FRUSTA_NOTEQUAL] = BELOW | ABOVE,
                                        [FRUSTA_ALWAYS] = BELOW | SAME | ABOVE,
                                        [FRUSTA_NEVER] = 0};

static unsigned mirrored(unsigned orderings) {
    return (orderings & SAME) | (orderings & BELOW ? ABOVE : 0U) | (orderings & ABOVE ? BELOW : 0U);
}

/* The values of `range` that stand in one of these orderings to some value of `other`. A test that
 * is `finer` than the codes compares the real numbers that the two ranges hold: one that is below
 * the other's top may still read back as that very code. */
static code_range restricted(code_range range, unsigned orderings, code_range other, bool finer) {
    const bool may_be_below = (orderings & BELOW) && range.lo < other.hi;
    const bool may_be_above = (orderings & ABOVE) && range.hi > other.lo;
    if (!(orderings & SAME) && !may_be_below && !may_be_above) {
        return (code_range){1, 0};
    }
    const int apart = !(orderings & SAME) && !finer;
    if (!(orderings & ABOVE) && range.hi > other.hi - apart) {
        range.hi = other.hi - apart;
    }
    if (!(orderings & BELOW) && range.lo < other.lo + apart) {
        range.lo = other.lo + apart;
    }
    return range;
}

static frusta_outcome merged(frusta_outcome a, frusta_outcome b) {
    return (frusta_outcome){a.lo < b.lo ? a.lo : b.lo, a.hi > b.hi ? a.hi : b.hi,
                            a.id == b.id ? a.id : (uint16_t)FRUSTA_ANY_ID};
}

/* A full set gives up an outcome of the same draw if it has one, and never the background's. */
static size_t least_useful(const outcome_set *set, uint16_t id) {
    size_t choice = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (set->item[i].id == id) {
            return i;
        }
        if (set->item[i].id != FRUSTA_BACKGROUND && set->item[choice].id != FRUSTA_ANY_ID) {
            choice = i;
        }
    }
    return choice;
}

static bool add_outcome(outcome_set *set, uint16_t id, code_range range) {
    if (range.hi < range.lo) {
        return false;
    }
    frusta_outcome added = {(uint32_t)range.lo, (uint32_t)range.hi, id};
    for (size_t i = set->count; i-- > 0;) {
        const frusta_outcome held = set->item[i];
        if (held.id == id && held.lo <= added.hi + 1 && added.lo <= held.hi + 1) {
            added = merged(added, held);
            set->item[i] = set->item[--set->count];
        }
    }
    if (set->count == FRUSTA_MAX_OUTCOMES) {
        frusta_outcome *held = &set->item[least_useful(set, id)];
        *held = merged(*held, added);
    } else {
        set->item[set->count++] = added;
    }
    return true;
}

void test_outcomes(const raster_draw *draw, frusta_image *image, int y, size_t at,
                   const fragment *incoming, bool surely_made) {
    const frusta_state *state = &draw->pipe.draw->state;
    const unsigned passing = orderings_of[func_in_force(state)];
    const unsigned failing = (BELOW | SAME | ABOVE) & ~passing;
    const code_range depth = {incoming->lo, incoming->hi};
    const bool finer = draw->may_test_finer;

    frusta_outcome single;
    const frusta_outcome *before;
    const size_t count = image_read(image, y, at, &single, &before);
    outcome_set after;
    after.count = 0;
    bool may_pass = false;
    bool may_fail = false;
    for (size_t i = 0; i < count; i++) {
        const code_range stored = {before[i].lo, before[i].hi};
        /* What the buffer may hold if the fragment fails or is not made, and if it passes. */
        const code_range kept =
            surely_made ? restricted(stored, mirrored(failing), depth, finer) : stored;
        const code_range replaced = writes_depth(state)
                                        ? restricted(depth, passing, stored, finer)
                                        : restricted(stored, mirrored(passing), depth, finer);
        may_fail |= add_outcome(&after, before[i].id, kept);
        may_pass |= add_outcome(&after, draw->id, replaced);
    }
    if (!may_pass && !surely_made) {
        return;
    }
    /* Only an empty range of depths could leave no outcome, and bounds never give one. */
    if (after.count) {
        image_write(image, y, at, after.item, after.count);
    }
    if (may_pass && draw->probe > FRUSTA_PROBE_HITS) {
        if (may_fail) {
            widen_probe(image->probes[at], incoming);
        } else {
            memcpy(image->probes[at], incoming->probe, sizeof incoming->probe);
        }
    }
}
