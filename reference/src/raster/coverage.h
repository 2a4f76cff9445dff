/* Rasterisation, a pixel at a time: whether a shape covers the centre, and the fragment that it
 * makes. This is the plain statement. render/ takes short cuts only where they give the same
 * result. */
#ifndef FRUSTA_RASTER_COVERAGE_H
#define FRUSTA_RASTER_COVERAGE_H

#include "raster/predicate.h"
#include "raster/seams.h"

/* Consecutive pixels of one row; empty if last < first. */
typedef struct span {
    int first, last;
} span;

/* One shape that is being rasterised. Its fragments wait in `waiting` for the depth test. */
typedef struct shape_raster {
    const raster_draw *draw;
    const shape *s;
    frusta_image *image;
    seams *waiting;
    bool has_exact; /* `exact` is made when it is first needed */
    exact_triangle exact;
} shape_raster;

void rasterise_span(shape_raster *job, int y, span pixels);

/* The same, for pixels that the shape is known to cover. */
void rasterise_covered_span(const shape_raster *job, int y, span pixels);

#endif
