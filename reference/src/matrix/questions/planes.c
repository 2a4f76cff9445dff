/* A point is inside if -w <= x <= w, and likewise for y and z (GL 4.6 section 13.7). Clip
 * coordinate i is row i of the matrix times the point, so each plane is the w row plus or minus
 * another row. Under 0..1 depth, 0 <= z makes the z row a plane by itself. */
#include "matrix/questions/planes.h"

#include <frusta/chain.h>

const char *frusta_plane_name_text(frusta_plane_name name) {
    static const char *const names[FRUSTA_PLANE_COUNT] = {"left", "right", "bottom",
                                                          "top",  "near",  "far"};
    return (unsigned)name < FRUSTA_PLANE_COUNT ? names[name] : "unknown";
}

plane_rules plane_rules_of(const frusta_question_camera *camera) {
    return (plane_rules){camera->depth, camera_is_reversed(camera), camera->clip_y_down};
}

frusta_planes planes_of_matrix(const frusta_bounded_mat4 *matrix, plane_rules rules,
                               const rounding *r) {
    const bool exchanged[3] = {false, rules.clip_y_down, rules.reversed};
    frusta_planes planes = {0};
    for (int name = 0; name < FRUSTA_PLANE_COUNT; name++) {
        const int row = name / 2;
        const bool upper = (name % 2 == 1) != exchanged[row];
        const bool alone = row == 2 && !upper && rules.depth == FRUSTA_ZERO_TO_ONE;
        for (int i = 0; i < 4; i++) {
            const estimate w = alone ? estimate_exactly(0) : entry_estimate(matrix, 3, i);
            const estimate other = entry_estimate(matrix, row, i);
            const estimate sum = estimate_add(r, w, upper ? estimate_negated(other) : other);
            planes.nominal[name][i] = sum.value;
            planes.radius[name][i] =
                estimate_rounded(r, sum.value, sum.error, quotient_rounding(r)).error;
        }
    }
    return planes;
}

frusta_planes planes_normalised(const frusta_planes *planes, const rounding *r) {
    frusta_planes unit = {.missing = planes->missing};
    for (int name = 0; name < FRUSTA_PLANE_COUNT; name++) {
        const double *plane = planes->nominal[name], *radius = planes->radius[name];
        const double length = length3(plane), drift = length3(radius);
        const double scale = length > 0 ? length : plane[3] != 0 ? fabs(plane[3]) : 1;
        for (int i = 0; i < 4; i++) {
            const double value = plane[i] / scale;
            unit.nominal[name][i] = value + 0; /* not -0 */
            /* The length drifts with the normal, and rounds by 3.5 units. */
            const double error = (radius[i] + fabs(value) * drift) / (length - drift);
            unit.radius[name][i] = length > drift ? error + 3.5 * r->unit * fabs(value) : INFINITY;
        }
    }
    return unit;
}

frusta_status frusta_frustum_planes(const frusta_question_camera *camera,
                                    const frusta_model *precision, frusta_planes *planes) {
    if (!camera_is_valid(camera, precision)) {
        return FRUSTA_ERROR_INVALID;
    }
    const rounding r = rounding_of(precision);
    const frusta_question_camera received = camera_as_received(camera, &r);
    const frusta_bounded_mat4 both =
        frusta_bounded_product(&received.projection, &received.modelview, precision);
    const frusta_planes scaled = planes_of_matrix(&both, plane_rules_of(camera), &r);
    *planes = planes_normalised(&scaled, &r);
    return FRUSTA_OK;
}
