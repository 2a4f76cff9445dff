/* Finding the primitives of a hypothesis that can reach one pixel, without bounding its chains. */
#ifndef FRUSTA_DIAGNOSE_BEAM_H
#define FRUSTA_DIAGNOSE_BEAM_H

#include "diagnose/scene/hypothesis.h"
#include "render/one_pixel.h"

/* Where each draw of a scene lies. It serves every hypothesis for the draws that it leaves alone.
 */
typedef struct scene_extents scene_extents;

/* NULL without memory. The scene must outlive it. */
scene_extents *measure_extents(const frusta_scene *scene, const frusta_model *precision);
void free_extents(scene_extents *self);

/* Makes the hypothesis the one that excerpts are taken from. False if its camera is not defined. */
bool aim_at(scene_extents *self, const hypothesis *supposed);
/* It ends at `most_draws`, and holds until the next is taken. NULL if there is too much at the
 * pixel, if a step is not defined, or without memory. */
excerpt *take_excerpt(scene_extents *self, int x, int y, size_t most_draws);

#endif
