/* Whether a scene holds only what this release knows. See numeric/known.h. */
#ifndef FRUSTA_SCENE_KNOWN_H
#define FRUSTA_SCENE_KNOWN_H

#include "numeric/known.h"

#include <frusta/scene.h>

/* NULL, or which member of the draw or of its state is not known. */
const char *unknown_in_draw(const frusta_draw *draw);
/* The same for the scene's own members. */
const char *unknown_in_scene(const frusta_scene *scene);

/* For functions that take a valid scene, and cannot afford to validate its vertices again. */
bool is_known_draw(const frusta_scene *scene, size_t draw);
bool is_known_scene(const frusta_scene *scene);

#endif
