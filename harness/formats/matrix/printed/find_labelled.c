/* Matrices whose every entry has a label, as debuggers and serialisers print them. The labels give
 * the places, so the entries may come in any order, and other numbers may stand among them. */
#include "formats/matrix/printed/find.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    FURTHEST_NEIGHBOUR = 20 /* in numbers: a union prints each value several times */
};

/* Labelled numbers that follow each other, with labels of one kind. */
typedef struct entry_list {
    const matrix_search *search;
    const size_t *at;
    size_t count;
} entry_list;

/* The ways in which labels can give a place. */
typedef enum addressing {
    BY_ONE_INDEX,    /* [14], m14 */
    BY_TWO_DIGITS,   /* m32, M43 */
    BY_LETTER_DIGIT, /* Assimp's d3 */
    BY_TWO_LABELS,   /* [3][2], w_axis.z, or [3] before a whole vector */
    BY_POSITION,     /* the z of the fourth vector */
    ADDRESSING_COUNT
} addressing;

typedef struct place {
    int group, index; /* from 0 or from 1 */
} place;

static const label_path *labels_of(entry_list list, size_t i) {
    return &list.search->scan.numbers[list.at[i]].labels;
}

static place place_of(entry_list list, size_t i, addressing way) {
    const label own = labels_of(list, i)->inner;
    const place nowhere = {-1, -1};
    switch (way) {
    case BY_ONE_INDEX:
        return (place){0, own.index};
    case BY_TWO_DIGITS:
        return own.kind == LABEL_NUMBERED ? (place){own.index / 10, own.index % 10} : nowhere;
    case BY_LETTER_DIGIT:
        return own.kind == LABEL_NUMBERED && own.letter >= 'a'
                   ? (place){own.letter - 'a' + 1, own.index}
                   : nowhere;
    case BY_TWO_LABELS:
        while (i > 0 && labels_of(list, i)->outer.kind == LABEL_NONE) {
            i--;
        }
        return labels_of(list, i)->outer.kind == LABEL_NONE
                   ? nowhere
                   : (place){labels_of(list, i)->outer.index, own.index};
    default:
        return (place){(int)i / list.search->shape.length, own.index};
    }
}

/* How many brackets stay open between an entry and the one before it. */
static size_t depth_before(entry_list list, size_t i) {
    size_t depth = SIZE_MAX;
    for (size_t at = list.at[i - 1] + 1; at <= list.at[i]; at++) {
        const size_t here = list.search->scan.numbers[at].gap_depth;
        depth = here < depth ? here : depth;
    }
    return depth;
}

/* Vectors make a matrix by their position if they are siblings, and have no labels that say more.
 */
static bool are_sibling_vectors(entry_list list, size_t count) {
    const size_t length = (size_t)list.search->shape.length;
    for (size_t i = 1; i < count; i++) {
        const label_kind outer = labels_of(list, i)->outer.kind;
        const bool in_turn =
            labels_of(list, i)->inner.index == labels_of(list, i - 1)->inner.index + 1;
        const bool own_bracket = depth_before(list, 1) > depth_before(list, length);
        if ((outer != LABEL_NONE && outer != LABEL_NUMBERED) ||
            (i % length == 0 ? depth_before(list, i) != depth_before(list, length)
                             : !in_turn && !own_bracket)) {
            return false;
        }
    }
    return true;
}

/* Whether the first entries of the list fill a matrix, each place once. */
static bool fills_matrix(entry_list list, addressing way, matrix_candidate *c) {
    const matrix_shape shape = list.search->shape;
    *c = (matrix_candidate){.shape = shape,
                            .layout = way == BY_ONE_INDEX ? LAYOUT_ONE_INDEX : LAYOUT_TWO_INDICES};
    const size_t count = (size_t)entry_count(c);
    if (list.count < count) {
        return false;
    }
    place places[16] = {0}, base = {1, 1};
    for (size_t i = 0; i < count; i++) {
        places[i] = place_of(list, i, way);
        base = (place){base.group && places[i].group, base.index && places[i].index};
    }
    const int length = way == BY_ONE_INDEX ? (int)count : shape.length;
    unsigned seen = 0;
    for (size_t i = 0; i < count; i++) {
        const int group = places[i].group - base.group, index = places[i].index - base.index;
        if (group < 0 || group >= shape.groups || index < 0 || index >= length) {
            return false;
        }
        seen |= 1U << (group * length + index);
        c->at[group * length + index] = list.at[i];
    }
    c->group_label = way == BY_TWO_LABELS ? labels_of(list, 0)->outer : (label){0};
    return seen == (1U << count) - 1 && (way != BY_POSITION || are_sibling_vectors(list, count));
}

static entry_list after(entry_list list, size_t count) {
    return (entry_list){list.search, list.at + count, list.count - count};
}

/* Whether the entries go on past a matrix's worth, as those of a longer array do. */
static bool goes_on(entry_list list, addressing way, size_t count) {
    if (list.count == count) {
        return false;
    }
    if (way == BY_POSITION) {
        matrix_candidate next;
        return depth_before(list, count) >= depth_before(list, (size_t)list.search->shape.length) &&
               !fills_matrix(after(list, count), way, &next);
    }
    const place last = place_of(list, count - 1, way), next = place_of(list, count, way);
    return (next.group == last.group && next.index == last.index + 1) ||
           (next.group == last.group + 1 &&
            labels_of(list, count)->inner.letter == labels_of(list, 0)->inner.letter) ||
           (next.index == last.index + 1 && next.group == place_of(list, 0, way).group);
}

static void find_in_list(matrix_search *s, entry_list list) {
    while (list.count > 0) {
        matrix_candidate c;
        int way = 0;
        while (way < ADDRESSING_COUNT && !fills_matrix(list, (addressing)way, &c)) {
            way++;
        }
        if (way == ADDRESSING_COUNT) {
            list = after(list, 1);
            continue;
        }
        if (goes_on(list, (addressing)way, (size_t)entry_count(&c))) {
            return;
        }
        add_candidate(s, c);
        list = after(list, (size_t)entry_count(&c));
    }
}

/* A label before a list of numbers is the list's, and not its first number's. */
static bool has_own_label(const matrix_search *s, size_t at, label_kind kind) {
    const label_path *labels = &s->scan.numbers[at].labels;
    return labels->direct && labels->inner.kind == kind &&
           number_run_length(s, at, GAP_WORD | GAP_LINE | GAP_BRACKET, 2) == 1;
}

void find_labelled_entries(matrix_search *s) {
    static const label_kind kinds[] = {LABEL_NUMBERED, LABEL_COMPONENT, LABEL_INDEX, LABEL_COLUMN};
    size_t *entries = allocate(s->scan.count + 1, sizeof *entries);
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        size_t count = 0;
        for (size_t at = 0; at <= s->scan.count; at++) {
            if (count > 0 && (at == s->scan.count || s->taken[at] ||
                              at - entries[count - 1] > FURTHEST_NEIGHBOUR)) {
                find_in_list(s, (entry_list){s, entries, count});
                count = 0;
            }
            if (at < s->scan.count && has_own_label(s, at, kinds[k])) {
                entries[count++] = at;
            }
        }
    }
    free(entries);
}
