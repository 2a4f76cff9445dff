/* Boxes round the primitives of a draw, to find quickly those that lie in a beam. */
#ifndef FRUSTA_DIAGNOSE_BOXES_H
#define FRUSTA_DIAGNOSE_BOXES_H

#include <frusta/scene.h>

enum {
    MAX_IN_BEAM = 2048 /* primitives of one draw */
};

/* In object space, with w. */
typedef struct box {
    float lo[4], hi[4];
} box;

/* Four planes in object space, facing inwards, round all that can touch a pixel. A point that is
 * behind one by no more than its slack may be moved inside by rounding. */
typedef struct beam {
    double planes[4][4], slack[4];
} beam;

typedef struct box_tree {
    box whole;
    box *runs; /* NULL, or one for each run of primitives */
} box_tree;

typedef struct beam_vertices {
    uint32_t items[4 * MAX_IN_BEAM];
    size_t count;
} beam_vertices;

/* False without memory. */
bool build_box_tree(box_tree *tree, const frusta_draw *draw);
void free_box_tree(box_tree *tree);
/* For a draw that is looked at only once. It need not be freed. */
box_tree single_box(const frusta_draw *draw);

bool misses(const beam *through, const box *around);
/* The corners of each primitive or quad that may be in the beam, in order. False if there are too
 * many. The draw is no polygon. */
bool find_in_beam(const box_tree *tree, const frusta_draw *draw, const beam *through,
                  beam_vertices *found);

#endif
