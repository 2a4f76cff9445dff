/* The plots of a run's HTML report. */
#ifndef HARNESS_TOOLS_ZFIGHT_SCENE_PLOTS_H
#define HARNESS_TOOLS_ZFIGHT_SCENE_PLOTS_H

#include "results/records.h"
#include "run/plan.h"

/* Adds the depth resolution of the z-fighting scenes and of users' scenes, for as long as no
 * interrupt is pending. */
void run_add_scene_plots(const plan *chosen, run_record *record);

#endif
