/* Mistakes in the parameters of one transform. */
#include "diagnose/scene/scene_search.h"
#include "numeric/arithmetic.h"

#include <math.h>

#define RADIANS_PER_DEGREE (M_PI / 180)

static bool has_edges(const frusta_transform *step) {
    return step->kind == FRUSTA_ORTHO || step->kind == FRUSTA_FRUSTUM;
}

static bool is_lens(const frusta_transform *step) {
    return has_edges(step) || step->kind == FRUSTA_PERSPECTIVE;
}

static double *angle_of(frusta_transform *step) {
    return step->fovx != 0 ? &step->fovx : &step->fovy;
}

/* An angle past 180 degrees is no legal perspective, but a library computes its tangent all the
 * same. A negative one turns the picture half round, which only a frustum can say. */
static void set_angle(frusta_transform *step, double radians) {
    const double half = tan(radians / 2) * step->z_near;
    step->top = step->fovx != 0 ? half / step->aspect : half;
    step->right = step->top * step->aspect;
    step->bottom = -step->top;
    step->left = -step->right;
    step->kind = FRUSTA_FRUSTUM;
}

static void scale_angle(frusta_transform *step, double factor) {
    if (step->kind == FRUSTA_PERSPECTIVE) {
        set_angle(step, *angle_of(step) * RADIANS_PER_DEGREE * factor);
    }
}

static void scale_rotation(frusta_transform *step, double factor) {
    step->degrees *= step->kind == FRUSTA_ROTATE ? factor : 1;
}

static void angle_taken_as_radians(frusta_transform *step) {
    scale_angle(step, 1 / RADIANS_PER_DEGREE);
}

static void angle_taken_as_degrees(frusta_transform *step) {
    scale_angle(step, RADIANS_PER_DEGREE);
}

static void rotation_taken_as_radians(frusta_transform *step) {
    scale_rotation(step, 1 / RADIANS_PER_DEGREE);
}

static void rotation_taken_as_degrees(frusta_transform *step) {
    scale_rotation(step, RADIANS_PER_DEGREE);
}

static void all_taken_as_radians(frusta_transform *step) {
    angle_taken_as_radians(step);
    rotation_taken_as_radians(step);
}

static void rotation_reversed(frusta_transform *step) {
    scale_rotation(step, -1);
}

static void angle_doubled(frusta_transform *step) {
    scale_angle(step, 2);
}

static void angle_halved(frusta_transform *step) {
    scale_angle(step, 0.5);
}

static void vertical_as_horizontal(frusta_transform *step) {
    if (step->kind == FRUSTA_PERSPECTIVE && step->fovx == 0) {
        swap(&step->fovx, &step->fovy);
    }
}

static void horizontal_as_vertical(frusta_transform *step) {
    if (step->kind == FRUSTA_PERSPECTIVE && step->fovx != 0) {
        swap(&step->fovx, &step->fovy);
    }
}

static void angle_times_aspect(frusta_transform *step) {
    if (step->kind == FRUSTA_PERSPECTIVE) {
        swap(&step->fovx, &step->fovy);
        step->fovx *= step->aspect;
        step->fovy /= step->aspect;
    }
}

static void aspect_inverted(frusta_transform *step) {
    if (step->kind == FRUSTA_PERSPECTIVE) {
        step->aspect = 1 / step->aspect;
    }
}

static void aspect_of_one(frusta_transform *step) {
    if (step->kind == FRUSTA_PERSPECTIVE) {
        step->aspect = 1;
    }
}

static void degrees_and_aspect_swapped(frusta_transform *step) {
    if (step->kind == FRUSTA_PERSPECTIVE) {
        swap(angle_of(step), &step->aspect);
    }
}

static void radians_and_aspect_swapped(frusta_transform *step) {
    if (step->kind == FRUSTA_PERSPECTIVE) {
        const double radians = step->aspect;
        step->aspect = *angle_of(step) * RADIANS_PER_DEGREE;
        set_angle(step, radians);
    }
}

static void near_and_far_swapped(frusta_transform *step) {
    if (is_lens(step)) {
        swap(&step->z_near, &step->z_far);
    }
}

static void top_and_bottom_swapped(frusta_transform *step) {
    if (has_edges(step)) {
        swap(&step->top, &step->bottom);
    }
}

static void left_and_right_swapped(frusta_transform *step) {
    if (has_edges(step)) {
        swap(&step->left, &step->right);
    }
}

static void eye_and_target_swapped(frusta_transform *step) {
    for (int i = 0; step->kind == FRUSTA_LOOK_AT && i < 3; i++) {
        swap(&step->eye[i], &step->target[i]);
    }
}

static void off_centre_negated(frusta_transform *step) {
    if (has_edges(step)) {
        const frusta_transform right = *step;
        step->left = -right.right;
        step->right = -right.left;
        step->bottom = -right.top;
        step->top = -right.bottom;
    }
}

static void translation_not_rotated(frusta_transform *step) {
    frusta_mat4 matrix;
    if (step->kind == FRUSTA_LOOK_AT && frusta_transform_matrix(step, &matrix) == FRUSTA_OK) {
        for (int i = 0; i < 3; i++) {
            matrix.m[12 + i] = -step->eye[i];
        }
        *step = (frusta_transform){.kind = FRUSTA_MATRIX, .matrix = matrix};
    }
}

static void toggle_hand(frusta_transform *step, bool applies) {
    if (applies) {
        step->convention.hand =
            step->convention.hand == FRUSTA_LEFT_HANDED ? FRUSTA_RIGHT_HANDED : FRUSTA_LEFT_HANDED;
    }
}

static void other_hand(frusta_transform *step) {
    toggle_hand(step, is_lens(step) || step->kind == FRUSTA_LOOK_AT);
}

static void other_hand_in_lens(frusta_transform *step) {
    toggle_hand(step, is_lens(step));
}

static void other_hand_in_view(frusta_transform *step) {
    toggle_hand(step, step->kind == FRUSTA_LOOK_AT);
}

#define MATRIX FRUSTA_STAGE_MATRIX

static const mistake mistakes[] = {
    {CAUSE_HANDEDNESS, "the camera has the other handedness, which mirrors the picture",
     .stage = MATRIX, .step = other_hand},
    {CAUSE_HANDEDNESS, "the projection has the other handedness, and looks the opposite way",
     .stage = MATRIX, .step = other_hand_in_lens, .explains_blank = true},
    {CAUSE_HANDEDNESS, "look_at has the other handedness", .stage = MATRIX,
     .step = other_hand_in_view},
    {CAUSE_DEGREES_AS_RADIANS, "the field of view is in degrees, but was taken as radians",
     .stage = MATRIX, .step = angle_taken_as_radians},
    {CAUSE_DEGREES_AS_RADIANS, "rotations are in degrees, but were taken as radians",
     .stage = MATRIX, .step = rotation_taken_as_radians},
    {CAUSE_DEGREES_AS_RADIANS, "all angles are in degrees, but were taken as radians",
     .stage = MATRIX, .step = all_taken_as_radians},
    {CAUSE_RADIANS_AS_DEGREES, "the field of view was given in radians where degrees are due",
     .stage = MATRIX, .step = angle_taken_as_degrees},
    {CAUSE_RADIANS_AS_DEGREES, "rotations were given in radians where degrees are due",
     .stage = MATRIX, .step = rotation_taken_as_degrees},
    {CAUSE_OTHER_AXIS_OF_VIEW, "the vertical field of view was taken as the horizontal one",
     .stage = MATRIX, .step = vertical_as_horizontal},
    {CAUSE_OTHER_AXIS_OF_VIEW, "the horizontal field of view was taken as the vertical one",
     .stage = MATRIX, .step = horizontal_as_vertical},
    {CAUSE_ANGLE_TIMES_ASPECT,
     "the field of view was converted as fovx = aspect * fovy, but it is the tangents of the half "
     "angles that are in that ratio",
     .stage = MATRIX, .step = angle_times_aspect},
    {CAUSE_HALF_ANGLE, "the field of view was not halved before its tangent was taken",
     .stage = MATRIX, .step = angle_doubled},
    {CAUSE_HALF_ANGLE, "the field of view was halved twice", .stage = MATRIX, .step = angle_halved},
    {CAUSE_INVERTED_ASPECT, "the aspect is inverted: it must be width / height", .stage = MATRIX,
     .step = aspect_inverted},
    {CAUSE_ASPECT_IGNORED, "the aspect is 1: it was left out, or came of an integer division",
     .stage = MATRIX, .step = aspect_of_one},
    {CAUSE_SWAPPED_ARGUMENTS, "the angle and the aspect are swapped", .stage = MATRIX,
     .step = degrees_and_aspect_swapped},
    {CAUSE_SWAPPED_ARGUMENTS, "the angle, in radians, and the aspect are swapped", .stage = MATRIX,
     .step = radians_and_aspect_swapped},
    {CAUSE_SWAPPED_ARGUMENTS, "near and far are swapped", .stage = MATRIX,
     .step = near_and_far_swapped},
    {CAUSE_SWAPPED_ARGUMENTS, "top and bottom are swapped", .stage = MATRIX,
     .step = top_and_bottom_swapped},
    {CAUSE_SWAPPED_ARGUMENTS, "left and right are swapped", .stage = MATRIX,
     .step = left_and_right_swapped},
    {CAUSE_SWAPPED_ARGUMENTS, "look_at's eye and target are swapped", .stage = MATRIX,
     .step = eye_and_target_swapped},
    {CAUSE_OFF_CENTRE_SIGN, "the projection's off-centre terms have the wrong sign",
     .stage = MATRIX, .step = off_centre_negated},
    {CAUSE_ROTATION_SIGN, "rotations turn the other way", .stage = MATRIX,
     .step = rotation_reversed},
    {CAUSE_TRANSLATION_NOT_ROTATED, "look_at's translation is minus the eye, not rotated",
     .stage = MATRIX, .step = translation_not_rotated},
};

void try_parameter_mistakes(scene_search *search) {
    try_mistakes(search, mistakes, LENGTH(mistakes));
}
