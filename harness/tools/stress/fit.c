/* Leaving out what a renderer lacks, so that its random scenes are not nearly all skipped. */
#include "tools/stress/stress.h"

#include "base/memory.h"
#include "run/driver_job.h"

#include <stdlib.h>

enum {
    SCENES_TRIED = 300 /* for each feature: the rarest is in one scene of 20 */
};

typedef struct lacking {
    unsigned features;
    bool formats[DEPTH_FORMAT_COUNT];
} lacking;

static bool lacks_format(backend *driver, render_path path, frusta_depth_format format) {
    const frusta_scene empty = {.width = 1, .height = 1};
    observation seen;
    const draw_result result =
        backend_observe(driver, path, &empty, format, OBSERVE_IMAGE, &seen, &(error){0});
    observation_free(&seen);
    return result == UNSUPPORTED;
}

/* Whether most scenes that use just this feature need something that is not declared. */
static bool lacks_feature(backend *driver, frusta_depth_format format, stress_feature feature,
                          small_scene *small) {
    int used = 0;
    int refused = 0;
    for (uint64_t number = 0; number < SCENES_TRIED; number++) {
        random_scene(0, number, ~(1U << feature), small);
        if (small_scene_features(small) >> feature & 1) {
            text needs = {0};
            backend_list_needs(driver, small_scene_view(small), format, &needs);
            used++;
            refused += needs.data != NULL;
            free(needs.data);
        }
    }
    return 2 * refused > used;
}

static draw_result find_lacking(void *context, backend *driver, size_t task, void *reply,
                                error *err) {
    (void)task, (void)err;
    const stress_plan *plan = context;
    lacking *found = reply;
    frusta_depth_format usable = FRUSTA_D24;
    for (frusta_depth_format format = 0; format < DEPTH_FORMAT_COUNT; format++) {
        found->formats[format] = lacks_format(driver, plan->paths[0], format);
        usable = found->formats[format] ? usable : format;
    }
    small_scene *small = allocate(1, sizeof *small);
    for (stress_feature feature = 0; feature < FEATURE_COUNT; feature++) {
        if (lacks_feature(driver, usable, feature, small)) {
            found->features |= 1U << feature;
        }
    }
    free(small);
    return DRAWN;
}

/* If this failed, or no format would be left, the scenes will tell why. */
static bool leave_out(void *context, const driver_task *task) {
    stress_plan *plan = context;
    const lacking *found = task->reply;
    size_t kept = 0;
    for (size_t i = 0; found && i < plan->format_count; i++) {
        if (!found->formats[plan->formats[i]]) {
            plan->formats[kept++] = plan->formats[i];
        }
    }
    plan->format_count = kept > 0 ? kept : plan->format_count;
    plan->without |= found ? found->features : 0;
    return true;
}

bool stress_fit_to_renderer(stress_plan *plan, error *err) {
    const driver_job job = {.backend = &plan->backend,
                            .task_count = 1,
                            .timeout = plan->timeout > 0 ? plan->timeout : USUAL_TIMEOUT,
                            .reply_size = sizeof(lacking),
                            .context = plan,
                            .perform = find_lacking,
                            .receive = leave_out};
    return is_gl_path(plan->paths[0]) || driver_job_run(&job, err);
}
