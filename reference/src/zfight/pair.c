/* The scene that safe_gap makes its promise about. */
#include "zfight/setup.h"

#include "matrix/entries.h"

/* Angle number `which` of a pose. Multiples of irrational numbers spread evenly round the circle
 * and never line up with an axis. */
static double angle_of(unsigned pose, int which) {
    static const double primes[] = {2, 3, 5, 7, 11, 13, 17};
    return 2 * M_PI * fmod((pose + 1.0) * sqrt(primes[which]), 1);
}

/* A rigid view matrix whose camera is `origin` away from the world origin. */
static frusta_mat4 posed_view(unsigned pose, double origin) {
    frusta_mat4 view = frusta_mat4_identity();
    for (int axis = 0; axis < 3; axis++) {
        const double c = cos(angle_of(pose, axis)), s = sin(angle_of(pose, axis));
        for (int column = 0; column < 3; column++) {
            double *a = &view.m[entry_at((axis + 1) % 3, column)];
            double *b = &view.m[entry_at((axis + 2) % 3, column)];
            const double turned = c * *a - s * *b;
            *b = s * *a + c * *b;
            *a = turned;
        }
    }
    const double latitude = angle_of(pose, 3), longitude = angle_of(pose, 4);
    view.m[entry_at(0, 3)] = origin * cos(latitude) * cos(longitude);
    view.m[entry_at(1, 3)] = origin * cos(latitude) * sin(longitude);
    view.m[entry_at(2, 3)] = origin * sin(latitude);
    return view;
}

/* A square on the screen, turned by `roll`, on the plane that rises toward `uphill`. */
static void place_corners(const frusta_zfight_setup *setup, const frusta_mat4 *view, double at,
                          double uphill, double roll, float corners[4][3]) {
    const double radius = zfight_corner_radius(setup);
    for (int corner = 0; corner < 4; corner++) {
        const double angle = roll + corner * M_PI_2;
        const double distance = zfight_distance_uphill(setup, at, radius * cos(angle - uphill));
        const double aside = zfight_corner_aside(setup, distance);
        const double eye[3] = {aside * cos(angle), aside * sin(angle),
                               zfight_ahead(setup) * distance};
        for (int axis = 0; axis < 3; axis++) {
            double world = 0;
            for (int row = 0; row < 3; row++) {
                world += view->m[entry_at(row, axis)] * (eye[row] - view->m[entry_at(row, 3)]);
            }
            corners[corner][axis] = (float)world;
        }
    }
}

frusta_status frusta_zfight_make_pair(const frusta_zfight_setup *setup, double at, double gap,
                                      unsigned pose, bool nearer_first, frusta_zfight_pair *pair) {
    if (frusta_zfight_problem(setup, at) || !(gap >= 0 && isfinite(gap))) {
        return FRUSTA_ERROR_INVALID;
    }
    const frusta_zfight_setup full = frusta_zfight_with_defaults(setup);
    const int side = full.surface / 2, nearer = nearer_first ? 0 : 1;
    *pair = (frusta_zfight_pair){
        .scene = {.width = side,
                  .height = side,
                  .projection = {&pair->projection, 1},
                  .view = {&pair->view, 1},
                  .draws = pair->draws,
                  .draw_count = 2,
                  .has_clear_depth = true,
                  .clear_depth = zfight_direction(&full) > 0 ? 1 : 0},
        .nearer_id = (uint16_t)(nearer + 1),
        .projection = zfight_projection(&full),
        .view = {.kind = FRUSTA_MATRIX, .matrix = posed_view(pose, full.origin)},
    };
    for (int i = 0; i < 2; i++) {
        /* The two squares are turned differently, or they would share their rounding errors. */
        const bool is_nearer = i == nearer;
        place_corners(&full, &pair->view.matrix, is_nearer ? at : at + gap, angle_of(pose, 5),
                      angle_of(pose, 6) + (is_nearer ? 0 : M_PI / 7), pair->corners[i]);
        pair->draws[i] = (frusta_draw){
            .name = is_nearer ? "nearer" : "farther",
            .primitive = FRUSTA_TRIANGLE_FAN,
            .positions = (const float *)pair->corners[i],
            .vertex_count = 4,
            .state = zfight_state(&full),
        };
        frusta_state *state = &pair->draws[i].state;
        state->has_viewport = true;
        state->viewport = (frusta_rect){(side - full.width) / 2, (side - full.height) / 2,
                                        full.width, full.height};
        state->offset_factor = is_nearer ? full.offset_factor : 0;
        state->offset_units = is_nearer ? full.offset_units : 0;
    }
    return frusta_scene_validate(&pair->scene, NULL, 0);
}
