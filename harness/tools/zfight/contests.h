/* Z-fighting in a whole scene: the contested pixels, and what a driver makes of them, from one
 * camera position or along a path. */
#ifndef HARNESS_TOOLS_ZFIGHT_CONTESTS_H
#define HARNESS_TOOLS_ZFIGHT_CONTESTS_H

#include "formats/depth/png.h"
#include "run/driver_job.h"

#include <frusta/zfight.h>
#include <jansson.h>
#include <stdio.h>

typedef struct survey_plan {
    const frusta_scene *scene;
    frusta_render_desc render;
    const driver_choice *driver; /* NULL: predict only */
    /* The camera moves in straight lines through these offsets from where the scene puts it. */
    const double (*waypoints)[3];
    size_t waypoint_count;
    size_t frame_count; /* spread evenly over the path; 1 without waypoints */
} survey_plan;

/* Two draws and the pixels that they contest. */
typedef struct rivalry {
    uint16_t ids[2];
    size_t contested;
    size_t won[2]; /* on the driver */
} rivalry;

typedef struct survey_frame {
    double offset[3];
    size_t drawn, contested;
    size_t fighting; /* contested pixels that the driver gave to their pair's minority */
    size_t illegal;  /* pixels where the driver shows what cannot be visible */
    rivalry *pairs;  /* the most contested first */
    size_t pair_count;
} survey_frame;

typedef struct survey {
    bool observed;
    frusta_model model; /* the driver's, if there was one */
    survey_frame *frames;
    size_t frame_count;
    size_t worst;   /* the frame with the greatest fighting share, then contested share */
    bitmap picture; /* of that frame: predicted and, beside it, observed */
} survey;

/* Fails if the path leads the camera to where the scene is not valid. */
bool survey_plan_check(const survey_plan *plan, error *err);

/* UNSUPPORTED if the driver cannot draw the scene, and BROKEN if it breaks or crashes. Free the
 * survey whatever the result. */
draw_result survey_scene(const survey_plan *plan, survey *out, error *err);
void survey_free(survey *found);

/* Of the pixels that the frame draws. */
double frame_share(const survey_frame *frame, size_t pixels);

/* `observed` may be NULL. */
bitmap draw_contests(const frusta_image *image, const uint16_t (*rivals)[2],
                     const frusta_observation *observed);

void print_survey(FILE *stream, const survey *found, const frusta_scene *scene);
json_t *survey_to_json(const survey *found, const frusta_scene *scene);
void add_survey_figures(json_t *figures, const survey *found);

#endif
