#include "planted_matrix.h"

#include "base/memory.h"

#include <math.h>

#define STEP (p->steps[step])
#define SLIPS (p->slips[step])
#define MISTAKE(name, change)                                                                      \
    static void name(planted_product *p, size_t step, rng *source) {                               \
        (void)step;                                                                                \
        (void)source;                                                                              \
        change;                                                                                    \
    }

static double amount(rng *source, int lo, int hi) {
    const double size = random_magnitude(source, lo, hi);
    return random_chance(source, 0.5) ? size : -size;
}

/* Each is moved or not, but one always is. */
static void displace(double *values, int count, rng *source, int lo, int hi) {
    const int certain = random_int(source, 0, count - 1);
    for (int i = 0; i < count; i++) {
        values[i] += i == certain || random_chance(source, 0.5) ? amount(source, lo, hi) : 0;
    }
}

static void exchange(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

static void move_camera(frusta_transform *t, rng *source) {
    double move[3] = {0};
    displace(move, 3, source, -6, 1);
    for (int i = 0; i < 3; i++) {
        t->xyz[i] += move[i];
        t->eye[i] += move[i];
        t->target[i] += move[i];
    }
}

static void read_w_first(double q[4]) {
    for (int i = 0; i < 3; i++) {
        exchange(&q[i], &q[i + 1]);
    }
}

MISTAKE(zoom, SLIPS.zoom = amount(source, -9, -1))
MISTAKE(stretch, SLIPS.stretch = amount(source, -9, -1))
MISTAKE(shift, displace(SLIPS.shift, 2, source, -9, -2))
MISTAKE(near_plane, STEP.z_near *= exp2(amount(source, -5, 1)))
MISTAKE(far_plane, STEP.z_far *= exp2(amount(source, -5, 1)))
MISTAKE(one_side, STEP.right *= 1 + amount(source, -7, -1))
MISTAKE(camera_moved, move_camera(&STEP, source))
MISTAKE(eye_moved, displace(STEP.eye, 3, source, -6, 1))
MISTAKE(target_moved, displace(STEP.target, 3, source, -6, -1))
MISTAKE(camera_turned, displace(SLIPS.turn, 3, source, -4, 3))
MISTAKE(other_degrees, STEP.degrees += amount(source, -4, 5))

MISTAKE(other_hand, STEP.convention.hand = FRUSTA_LEFT_HANDED)
MISTAKE(other_depth, STEP.convention.depth = (frusta_clip_depth)!STEP.convention.depth)
MISTAKE(reversed, STEP.convention.reversed = true)
MISTAKE(flipped, STEP.convention.flip_y = true)
MISTAKE(degrees, SLIPS.degrees_as_radians = true)
MISTAKE(whole_angle, STEP.fovy *= 2)
MISTAKE(horizontal, exchange(&STEP.fovx, &STEP.fovy))
MISTAKE(inverted_aspect, STEP.aspect = 1 / STEP.aspect)
MISTAKE(off_centre_sign, SLIPS.off_centre_sign = true)
MISTAKE(pixel_corner, SLIPS.pixel_corner = true)
MISTAKE(swapped_focals, exchange(&STEP.pinhole.fx, &STEP.pinhole.fy))
MISTAKE(not_rotated, SLIPS.not_rotated = true)
MISTAKE(inverted, SLIPS.inverted = true)
MISTAKE(w_first, read_w_first(STEP.orientation.values))
MISTAKE(transposed, p->transposed = true)
MISTAKE(backwards, p->backwards = true)

#define KIND(name) (1U << FRUSTA_##name)
#define SIDED (KIND(FRUSTUM) | KIND(ORTHO) | KIND(TANGENTS))
#define OFF_CENTRE (SIDED | KIND(PINHOLE) | KIND(LENS))
#define PROJECTIONS (OFF_CENTRE | KIND(PERSPECTIVE))
#define VIEWS (KIND(LOOK_AT) | KIND(POSE))

/* A family is what the mistake changes, where two could only be told as one: the planes, the size
 * of the picture, its place, the camera's place. */
const matrix_planting MATRIX_MISTAKES[] = {
    {"zoom", " other_angle ", 'z', PROJECTIONS, zoom},
    {"stretch", " other_aspect other_focal_length ", 'a', PROJECTIONS, stretch},
    {"shift", " shift other_principal_point other_lens_shift ", 's', PROJECTIONS, shift},
    {"near", " other_near ", 'n', PROJECTIONS, near_plane},
    {"far", " other_far ", 'f', PROJECTIONS, far_plane},
    {"one side", " other_side ", 's', SIDED, one_side},
    {"camera moved", " camera_moved ", 'm', VIEWS, camera_moved},
    {"eye moved", " camera_moved ", 'm', KIND(LOOK_AT), eye_moved},
    {"target moved", " camera_moved ", 'm', KIND(LOOK_AT), target_moved},
    {"camera turned", " camera_moved ", 'm', VIEWS, camera_turned},
    {"other degrees", " other_angle ", 'r', KIND(ROTATE), other_degrees},

    {"left-handed", " handedness ", 'h', PROJECTIONS | KIND(LOOK_AT), other_hand},
    {"clip depth", " depth_convention ", 'd', PROJECTIONS, other_depth},
    {"reversed", " reversed_depth ", 'v', PROJECTIONS, reversed},
    {"flipped", " flipped_y ", 'y', PROJECTIONS, flipped},
    {"degrees", " degrees_as_radians ", 'z', KIND(PERSPECTIVE) | KIND(ROTATE), degrees},
    {"whole angle", " half_angle ", 'z', KIND(PERSPECTIVE), whole_angle},
    {"fovx", " other_axis_of_view ", 'z', KIND(PERSPECTIVE), horizontal},
    {"inverted aspect", " inverted_aspect ", 'a', KIND(PERSPECTIVE), inverted_aspect},
    {"off-centre sign", " off_centre_sign extents_exchanged ", 's', OFF_CENTRE, off_centre_sign},
    {"pixel corner", " pixel_centre ", 's', KIND(PINHOLE), pixel_corner},
    {"fx for fy", " swapped_arguments ", 'a', KIND(PINHOLE), swapped_focals},
    {"not rotated", " translation_not_rotated ", 'i', VIEWS, not_rotated},
    {"inverted", " inverted ", 'i', VIEWS, inverted},
    {"w first", " quaternion_order ", 'q', KIND(POSE), w_first},
    {"transposed", " transposed ", 't', PROJECTIONS | VIEWS, transposed},
    {"backwards", " product_order ", 'o', VIEWS, backwards},
};
const size_t MATRIX_MISTAKE_COUNT = COUNT_OF(MATRIX_MISTAKES);
