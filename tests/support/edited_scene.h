/* One lopsided scene, and variations made by editing its text. */
#ifndef TESTS_SUPPORT_EDITED_SCENE_H
#define TESTS_SUPPORT_EDITED_SCENE_H

#include "formats/scene/scene.h"

/* Each list is NULL, or NULL-terminated pairs of old and new text, with ' for ". The old text must
 * be there. The caller frees the scene. */
scene_file edited_scene(const char *const *first_edits, const char *const *second_edits);

#endif
