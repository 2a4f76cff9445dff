#include "diagnose/transform_mistakes.h"

#include "diagnose/formula_mistakes.h"
#include "matrix/axes.h"
#include "matrix/entries.h"
#include "numeric/arithmetic.h"

#include <string.h>

#define ANGLES (KIND(ROTATE) | KIND(PERSPECTIVE))
#define EVERY_KIND (~0U)

double *angle_of_step(frusta_transform *step) {
    if (step->kind == FRUSTA_ROTATE) {
        return &step->degrees;
    }
    return step->fovx != 0 ? &step->fovx : &step->fovy;
}

void pin_given_axes(frusta_transform *t) {
    if (t->kind == FRUSTA_POSE || t->kind == FRUSTA_EXTRINSICS) {
        memmove(t->given_axes, view_axes_as_given(t), sizeof t->given_axes);
    }
}

/* Conventions */

static bool other_hand(mistaken_step *step) {
    frusta_hand *hand = &step->transform.convention.hand;
    pin_given_axes(&step->transform);
    *hand = *hand == FRUSTA_LEFT_HANDED ? FRUSTA_RIGHT_HANDED : FRUSTA_LEFT_HANDED;
    char *sight = strpbrk(step->transform.axes, "FB");
    if (sight) { /* axes that are named do not follow the hand */
        *sight = *sight == 'F' ? 'B' : 'F';
        return SAY(step, "it has the other hand (%saxes=%s): the camera looks down %c%c",
                   step->transform.kind != FRUSTA_LOOK_AT ? ""
                   : *hand == FRUSTA_LEFT_HANDED          ? "hand=lh "
                                                          : "hand=rh ",
                   step->transform.axes, *sight == 'F' ? '+' : '-',
                   "xyz"[sight - step->transform.axes]);
    }
    return SAY(step, *hand == FRUSTA_LEFT_HANDED
                         ? "it is left-handed (hand=lh): the camera looks down +z, not -z"
                         : "it is right-handed (hand=rh): the camera looks down -z, not +z");
}

static bool other_clip_depth(mistaken_step *step) {
    frusta_clip_depth *depth = &step->transform.convention.depth;
    *depth = *depth == FRUSTA_ZERO_TO_ONE ? FRUSTA_MINUS_ONE_TO_ONE : FRUSTA_ZERO_TO_ONE;
    return SAY(step, *depth == FRUSTA_ZERO_TO_ONE
                         ? "it maps depth to 0..1 (depth=zero_to_one), not -1..1"
                         : "it maps depth to -1..1 (depth=minus_one_to_one), not 0..1");
}

static bool other_depth_direction(mistaken_step *step) {
    bool *reversed = &step->transform.convention.reversed;
    *reversed = !*reversed;
    return SAY(step, *reversed
                         ? "depth is reversed (reversed=true), as when near and far are swapped"
                         : "depth is not reversed: the near plane gets the lesser depth");
}

static bool other_y_direction(mistaken_step *step) {
    bool *flip_y = &step->transform.convention.flip_y;
    *flip_y = !*flip_y;
    return SAY(step, *flip_y ? "y is flipped (flip_y=true), as when top and bottom are swapped"
                             : "y is not flipped");
}

/* Angles */

static void set_angle(mistaken_step *step, double degrees) {
    *angle_of_step(&step->transform) = degrees;
    step->any_angle = true;
}

static bool degrees_as_radians(mistaken_step *step) {
    const double angle = *angle_of_step(&step->transform);
    /* So many radians magnify the rounding of the argument, so try it in both precisions. */
    set_angle(step, (step->variant ? (double)(float)angle : angle) * DEGREES_PER_RADIAN);
    return SAY(step, "the angle in degrees, %g, was taken as radians", angle);
}

static bool radians_as_degrees(mistaken_step *step) {
    const double radians = *angle_of_step(&step->transform) / DEGREES_PER_RADIAN;
    set_angle(step, radians);
    return SAY(step, "the angle in radians, %g, was taken as degrees", radians);
}

/* Variant 0 is for a vertical angle, and 1 for a horizontal one. */
static bool other_axis_of_view(mistaken_step *step) {
    const bool horizontal = step->transform.fovx != 0;
    swap(&step->transform.fovx, &step->transform.fovy);
    return step->variant == horizontal &&
           SAY(step, horizontal ? "the angle was taken as vertical (fovy), not horizontal"
                                : "the angle was taken as horizontal (fovx), not vertical");
}

/* The other angle is worked out as fovx = aspect * fovy, and used in place of the given one. */
static bool converted_angle_replaces(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    swap(&t->fovx, &t->fovy);
    t->fovx *= t->aspect;
    t->fovy /= t->aspect;
    return true;
}

/* The same, but it is used beside the given one, and so changes the aspect. */
static bool converted_angle_beside(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    const double other = t->fovx != 0 ? t->fovx / t->aspect : t->fovy * t->aspect;
    const double ratio =
        tan(other / 2 / DEGREES_PER_RADIAN) / tan(*angle_of_step(t) / 2 / DEGREES_PER_RADIAN);
    t->aspect = t->fovx != 0 ? 1 / ratio : ratio;
    return SAY(step, "fovx was taken as aspect * fovy, but the aspect is the ratio of the tangents "
                     "of the half angles");
}

static bool angle_not_halved(mistaken_step *step) {
    set_angle(step, *angle_of_step(&step->transform) * 2);
    return SAY(step, "the angle is doubled, as when a formula needs half of it and gets the whole");
}

static bool angle_halved_twice(mistaken_step *step) {
    set_angle(step, *angle_of_step(&step->transform) / 2);
    return true;
}

static bool rotation_reversed(mistaken_step *step) {
    step->transform.degrees *= -1;
    return true;
}

static bool aspect_of_one(mistaken_step *step) {
    step->transform.aspect = 1;
    return true;
}

static bool inverted_aspect(mistaken_step *step) {
    step->transform.aspect = 1 / step->transform.aspect;
    return SAY(step, "the aspect is inverted: height over width, not width over height");
}

/* Swapped arguments */

/* In variant 1 the function takes radians. */
static bool swapped_angle_and_aspect(mistaken_step *step) {
    double *angle = angle_of_step(&step->transform);
    swap(angle, &step->transform.aspect);
    if (step->variant) {
        step->transform.aspect /= DEGREES_PER_RADIAN;
        set_angle(step, *angle * DEGREES_PER_RADIAN);
    }
    return SAY(step, "the angle and the aspect are swapped");
}

enum {
    SIDE_LEFT,
    SIDE_RIGHT,
    SIDE_BOTTOM,
    SIDE_TOP,
    SIDE_NEAR,
    SIDE_FAR,
    SIDES,
    SIDE_PAIRS = SIDES * SIDES
};

/* The variant of swapped_sides that swaps these two. */
#define SIDE_PAIR(first, second) (SIDE_##first * SIDES + SIDE_##second)

static bool swapped_sides(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    double *const arguments[] = {&t->left, &t->right, &t->bottom, &t->top, &t->z_near, &t->z_far};
    static const char *const names[] = {"left", "right", "bottom", "top", "near", "far"};
    const int first = step->variant / SIDES, second = step->variant % SIDES;
    swap(arguments[first], arguments[second]);
    return first < second && SAY(step, "%s and %s are swapped", names[first], names[second]);
}

static bool swapped_coordinates(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    double *v = t->kind == FRUSTA_ROTATE ? t->axis : t->xyz;
    const int first = step->variant / 2, second = 1 + (step->variant > 0);
    swap(&v[first], &v[second]);
    return SAY(step, "%c and %c are swapped", "xyz"[first], "xyz"[second]);
}

static bool swapped_points(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    for (int i = 0; i < 3; i++) {
        swap(step->variant ? &t->up[i] : &t->eye[i], &t->target[i]);
    }
    return SAY(step, "%s and target are swapped", step->variant ? "up" : "eye");
}

/* Wrong formulas */

static bool off_centre_sign(mistaken_step *step) {
    const frusta_transform given = step->transform;
    step->transform.left = -given.right;
    step->transform.right = -given.left;
    step->transform.bottom = -given.top;
    step->transform.top = -given.bottom;
    return SAY(step, "the off-centre terms, from right + left and top + bottom, have the wrong "
                     "sign, which a symmetric view hides");
}

/* A scene's projection may be a bare matrix, and so the scene's diagnosis has its own way to change
 * depth and y, and to transpose or invert a whole product: see scene/camera_mistakes.c. A mistake
 * that the two diagnoses try at different places in the order has a row for each. */
const transform_mistake transform_mistakes[] = {
    {CAUSE_HANDEDNESS, other_hand, .in_matrix = {PROJECTIONS | VIEWS, 1},
     .in_scene = {{PROJECTIONS | KIND(LOOK_AT),
                   .text = "the camera has the other handedness, which mirrors the picture"},
                  {PROJECTIONS, .explains_blank = true,
                   .text = "the projection has the other handedness, and looks the opposite way"},
                  {KIND(LOOK_AT), .text = "look_at has the other handedness"}}},
    {CAUSE_DEPTH_CONVENTION, other_clip_depth, .in_matrix = {PROJECTIONS, 1}},
    {CAUSE_REVERSED_DEPTH, other_depth_direction, .in_matrix = {PROJECTIONS, 1}},
    {CAUSE_FLIPPED_Y, other_y_direction, .in_matrix = {PROJECTIONS, 1}},

    {CAUSE_DEGREES_AS_RADIANS, degrees_as_radians, .in_matrix = {ANGLES, 2},
     .in_scene = {{KIND(PERSPECTIVE),
                   .text = "the field of view is in degrees, but was taken as radians"},
                  {KIND(ROTATE), .text = "rotations are in degrees, but were taken as radians"},
                  {ANGLES, .text = "all angles are in degrees, but were taken as radians"}}},
    {CAUSE_RADIANS_AS_DEGREES, radians_as_degrees, .in_matrix = {ANGLES, 1},
     .in_scene = {{KIND(PERSPECTIVE),
                   .text = "the field of view was given in radians where degrees are due"},
                  {KIND(ROTATE), .text = "rotations were given in radians where degrees are due"}}},
    {CAUSE_OTHER_AXIS_OF_VIEW, other_axis_of_view, .in_matrix = {KIND(PERSPECTIVE), 2},
     .in_scene = {{KIND(PERSPECTIVE),
                   .text = "the vertical field of view was taken as the horizontal one"},
                  {KIND(PERSPECTIVE), .variant = 1,
                   .text = "the horizontal field of view was taken as the vertical one"}}},
    {CAUSE_INVERTED_ASPECT, inverted_aspect, .in_matrix = {KIND(PERSPECTIVE) | KIND(LENS), 1}},
    {CAUSE_ANGLE_TIMES_ASPECT, converted_angle_beside, .in_matrix = {KIND(PERSPECTIVE), 1}},
    {CAUSE_ANGLE_TIMES_ASPECT, converted_angle_replaces,
     .in_scene = {{KIND(PERSPECTIVE),
                   .text = "the field of view was converted as fovx = aspect * fovy, but it is the "
                           "tangents of the half angles that are in that ratio"}}},
    {CAUSE_HALF_ANGLE, angle_not_halved, .in_matrix = {ANGLES, 1},
     .in_scene = {{KIND(PERSPECTIVE),
                   .text = "the field of view was not halved before its tangent was taken"}}},
    {CAUSE_HALF_ANGLE, angle_halved_twice,
     .in_scene = {{KIND(PERSPECTIVE), .text = "the field of view was halved twice"}}},
    {CAUSE_INVERTED_ASPECT, inverted_aspect,
     .in_scene = {{KIND(PERSPECTIVE),
                   .text = "the aspect is inverted: it must be width / height"}}},
    {CAUSE_ASPECT_IGNORED, aspect_of_one,
     .in_scene = {{KIND(PERSPECTIVE),
                   .text = "the aspect is 1: it was left out, or came of an integer division"}}},

    {CAUSE_OFF_CENTRE_SIGN, off_centre_sign, .in_matrix = {BOXES, 1}},
    {CAUSE_SWAPPED_ARGUMENTS, swapped_angle_and_aspect, .in_matrix = {KIND(PERSPECTIVE), 2},
     .in_scene = {{KIND(PERSPECTIVE), .text = "the angle and the aspect are swapped"},
                  {KIND(PERSPECTIVE), .variant = 1,
                   .text = "the angle, in radians, and the aspect are swapped"}}},
    {CAUSE_SWAPPED_ARGUMENTS, swapped_sides, .in_matrix = {BOXES | HEADSETS, SIDE_PAIRS},
     .in_scene = {{PROJECTIONS, SIDE_PAIR(NEAR, FAR), .text = "near and far are swapped"},
                  {BOXES, SIDE_PAIR(BOTTOM, TOP), .text = "top and bottom are swapped"},
                  {BOXES, SIDE_PAIR(LEFT, RIGHT), .text = "left and right are swapped"}}},
    {CAUSE_SWAPPED_ARGUMENTS, swapped_points, .in_matrix = {KIND(LOOK_AT), 2},
     .in_scene = {{KIND(LOOK_AT), .text = "look_at's eye and target are swapped"}}},
    {CAUSE_SWAPPED_ARGUMENTS, swapped_coordinates,
     .in_matrix = {KIND(TRANSLATE) | KIND(SCALE) | KIND(ROTATE), 3}},
    {CAUSE_OFF_CENTRE_SIGN, off_centre_sign,
     .in_scene = {{BOXES, .text = "the projection's off-centre terms have the wrong sign"}}},
    {CAUSE_ROTATION_SIGN, rotation_reversed,
     .in_scene = {{KIND(ROTATE), .text = "rotations turn the other way"}}},

    {CAUSE_TRANSLATION_NOT_ROTATED, .matrix = leave_translation_unrotated,
     .in_matrix = {KIND(LOOK_AT), 2},
     .in_scene = {{KIND(LOOK_AT), .text = "look_at's translation is minus the eye, not rotated"}}},
    {CAUSE_MIRRORED, .matrix = mirror_x_axis, .in_matrix = {KIND(LOOK_AT), 1}},
    {CAUSE_AXIS_NOT_NORMALISED, .matrix = leave_axis_unnormalised, .in_matrix = {KIND(ROTATE), 1}},
    {CAUSE_TRANSPOSED, .matrix = transpose_matrix, .in_matrix = {EVERY_KIND, 1}},
    {CAUSE_INVERTED, .matrix = invert_matrix, .in_matrix = {EVERY_KIND, 1}},
    {CAUSE_NEGATED_ENTRY, .matrix = negate_entry, .in_matrix = {EVERY_KIND, 16}},
};
const size_t transform_mistake_count = sizeof transform_mistakes / sizeof *transform_mistakes;
