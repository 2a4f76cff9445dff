/* Moving the features of a drawn scene onto those of an observed image, by robust least squares. */
#ifndef FRUSTA_DIAGNOSE_FIT_ALIGN_H
#define FRUSTA_DIAGNOSE_FIT_ALIGN_H

#include "diagnose/fit/features.h"
#include "diagnose/image/allowance.h"

enum {
    MOST_SURFACE_POINTS = 1024,
    MOST_OUTLINE_POINTS = 8192,
    ON_SURFACE = -1
};

typedef struct feature {
    double world[3];  /* where the scene as it was given has it */
    double tolerance; /* of a surface's depth, in the window */
    int side;         /* of an outline, or ON_SURFACE */
    uint16_t id;      /* of its draw */
} feature;

/* That a feature lies in a plane of the observed image:  normal . (its window position - at) = 0.
 */
typedef struct equation {
    const feature *of;
    double at[3], normal[3];
    double miss;  /* in pixels: the left side, or the whole way to `at` if that is much more */
    double noise; /* how much of that is no error */
    double doubt; /* of the normal, where the surface bends; in pixels too */
} equation;

typedef struct alignment {
    const frame *in;
    allowance *allowed;
    const depth_map *observed;
    const outlines *observed_outlines;
    feature features[MOST_SURFACE_POINTS + MOST_OUTLINE_POINTS];
    size_t count;
    /* Surfaces are trusted no closer than this many pixels, which halves with each round. Without
     * it a few that fit early could hold the rest in a wrong place. */
    double slack;
    uint16_t ignored_id; /* of a draw whose features are left out; 0 for none */
    equation equations[MOST_SURFACE_POINTS + MOST_OUTLINE_POINTS];
    double misses[MOST_SURFACE_POINTS + MOST_OUTLINE_POINTS];
} alignment;

/* Improves `at` for this many rounds, with about `most` of the features. Returns how badly they
 * then miss: 0 if not at all, and infinity if too few are in the image. */
double align(alignment *self, placement *at, int rounds, size_t most);

/* Makes `at` do as nearly as it can what `solved` does, which has other parameters. */
void imitate(alignment *self, const placement *solved, placement *at);

/* Least squares leave a spread for the typical feature. A placement that has the whole observation
 * within its bounds is held by the most telling ones. */
void narrow_spread(alignment *self, placement *at);

/* The mean miss of the surfaces, as a share of their noise. */
double misfit_of(alignment *self, const placement *at);

/* The id of the draw whose surfaces miss worst; 0 if there are not two to choose from. */
uint16_t worst_draw(alignment *self, const placement *at);

/* The farthest that `at` moves any feature, in pixels, with depth in the same unit. */
double greatest_move(const alignment *self, const placement *at);

#endif
