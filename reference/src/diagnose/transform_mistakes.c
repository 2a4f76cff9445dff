#include "diagnose/transform_mistakes.h"

#include "matrix/entries.h"
#include "numeric/arithmetic.h"

#include <stdarg.h>
#include <stdio.h>

#define ANGLES (KIND(ROTATE) | KIND(PERSPECTIVE))
#define EVERY_KIND (~0U)

enum {
    ROW_0 = 0x1111, /* as a set of entries */
    ROW_1 = 0x2222
};

__attribute__((format(printf, 2, 3))) static bool say(mistaken_step *step, const char *format,
                                                      ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(step->sentence, sizeof step->sentence, format, values);
    va_end(values);
    return true;
}

frusta_bounded_mat4 bounded_transpose(const frusta_bounded_mat4 *matrix) {
    frusta_bounded_mat4 transposed = {.nominal = frusta_mat4_transpose(&matrix->nominal)};
    for (int i = 0; i < 16; i++) {
        transposed.radius[i] = matrix->radius[entry_at(i / 4, i % 4)];
    }
    return transposed;
}

/* Conventions */

static bool other_hand(mistaken_step *step) {
    frusta_hand *hand = &step->transform.convention.hand;
    *hand = *hand == FRUSTA_LEFT_HANDED ? FRUSTA_RIGHT_HANDED : FRUSTA_LEFT_HANDED;
    return say(step, *hand == FRUSTA_LEFT_HANDED
                         ? "it is left-handed (hand=lh): the camera looks down +z, not -z"
                         : "it is right-handed (hand=rh): the camera looks down -z, not +z");
}

static bool other_clip_depth(mistaken_step *step) {
    frusta_clip_depth *depth = &step->transform.convention.depth;
    *depth = *depth == FRUSTA_ZERO_TO_ONE ? FRUSTA_MINUS_ONE_TO_ONE : FRUSTA_ZERO_TO_ONE;
    return say(step, *depth == FRUSTA_ZERO_TO_ONE
                         ? "it maps depth to 0..1 (depth=zero_to_one), not -1..1"
                         : "it maps depth to -1..1 (depth=minus_one_to_one), not 0..1");
}

static bool other_depth_direction(mistaken_step *step) {
    bool *reversed = &step->transform.convention.reversed;
    *reversed = !*reversed;
    return say(step, *reversed
                         ? "depth is reversed (reversed=true), as when near and far are swapped"
                         : "depth is not reversed: the near plane gets the lesser depth");
}

static bool other_y_direction(mistaken_step *step) {
    bool *flip_y = &step->transform.convention.flip_y;
    *flip_y = !*flip_y;
    return say(step, *flip_y ? "y is flipped (flip_y=true), as when top and bottom are swapped"
                             : "y is not flipped");
}

const transform_mistake convention_mistakes[CONVENTION_MISTAKE_COUNT] = {
    {CAUSE_HANDEDNESS, PROJECTIONS | KIND(LOOK_AT), 1, other_hand, NULL},
    {CAUSE_DEPTH_CONVENTION, PROJECTIONS, 1, other_clip_depth, NULL},
    {CAUSE_REVERSED_DEPTH, PROJECTIONS, 1, other_depth_direction, NULL},
    {CAUSE_FLIPPED_Y, PROJECTIONS, 1, other_y_direction, NULL},
};

/* Angles */

static double *angle_of(frusta_transform *t) {
    return t->kind == FRUSTA_ROTATE ? &t->degrees : t->fovx != 0 ? &t->fovx : &t->fovy;
}

/* A field of view past a half turn still has a tangent: a negative one, which mirrors x and y. */
static void wrap_field_of_view(mistaken_step *step) {
    double *angle = angle_of(&step->transform);
    if (step->transform.kind == FRUSTA_PERSPECTIVE) {
        *angle = remainder(*angle, 360);
        step->negated = *angle < 0 ? ROW_0 | ROW_1 : 0;
        *angle = fabs(*angle);
    }
}

static bool degrees_as_radians(mistaken_step *step) {
    double *angle = angle_of(&step->transform);
    say(step, "the angle in degrees, %g, was taken as radians", *angle);
    /* So many radians magnify the rounding of the argument, so try it in both precisions. */
    *angle = (step->variant ? (double)(float)*angle : *angle) * DEGREES_PER_RADIAN;
    wrap_field_of_view(step);
    return true;
}

static bool radians_as_degrees(mistaken_step *step) {
    double *angle = angle_of(&step->transform);
    *angle /= DEGREES_PER_RADIAN;
    return say(step, "the angle in radians, %g, was taken as degrees", *angle);
}

static bool other_axis_of_view(mistaken_step *step) {
    swap(&step->transform.fovx, &step->transform.fovy);
    return say(step, step->transform.fovx != 0
                         ? "the angle was taken as horizontal (fovx), not vertical"
                         : "the angle was taken as vertical (fovy), not horizontal");
}

static bool angle_times_aspect(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    const double other = t->fovx != 0 ? t->fovx / t->aspect : t->fovy * t->aspect;
    const double ratio =
        tan(other / 2 / DEGREES_PER_RADIAN) / tan(*angle_of(t) / 2 / DEGREES_PER_RADIAN);
    t->aspect = t->fovx != 0 ? 1 / ratio : ratio;
    return say(step, "fovx was taken as aspect * fovy, but the aspect is the ratio of the tangents "
                     "of the half angles");
}

static bool angle_not_halved(mistaken_step *step) {
    *angle_of(&step->transform) *= 2;
    wrap_field_of_view(step);
    return say(step, "the angle is doubled, as when a formula needs half of it and gets the whole");
}

static bool inverted_aspect(mistaken_step *step) {
    step->transform.aspect = 1 / step->transform.aspect;
    return say(step, "the aspect is inverted: height over width, not width over height");
}

/* Swapped arguments */

static bool swapped_angle_and_aspect(mistaken_step *step) {
    double *angle = angle_of(&step->transform);
    /* The function may take degrees or radians. */
    const double unit = step->variant ? DEGREES_PER_RADIAN : 1, aspect = step->transform.aspect;
    step->transform.aspect = *angle / unit;
    *angle = aspect * unit;
    wrap_field_of_view(step);
    return say(step, "the angle and the aspect are swapped");
}

static bool swapped_sides(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    double *const arguments[] = {&t->left, &t->right, &t->bottom, &t->top, &t->z_near, &t->z_far};
    static const char *const names[] = {"left", "right", "bottom", "top", "near", "far"};
    const int first = step->variant / 6, second = step->variant % 6;
    swap(arguments[first], arguments[second]);
    return first < second && say(step, "%s and %s are swapped", names[first], names[second]);
}

static bool swapped_coordinates(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    double *v = t->kind == FRUSTA_ROTATE ? t->axis : t->xyz;
    const int first = step->variant / 2, second = 1 + (step->variant > 0);
    swap(&v[first], &v[second]);
    return say(step, "%c and %c are swapped", "xyz"[first], "xyz"[second]);
}

static bool swapped_points(mistaken_step *step) {
    frusta_transform *t = &step->transform;
    for (int i = 0; i < 3; i++) {
        swap(step->variant ? &t->up[i] : &t->eye[i], &t->target[i]);
    }
    return say(step, "%s and target are swapped", step->variant ? "up" : "eye");
}

/* Wrong formulas */

static bool off_centre_sign(mistaken_step *step) {
    const int column = step->transform.kind == FRUSTA_ORTHO ? 3 : 2;
    step->negated = 1U << entry_at(0, column) | 1U << entry_at(1, column);
    return say(step, "the off-centre terms, from right + left and top + bottom, have the wrong "
                     "sign, which a symmetric view hides");
}

static bool mirrored(mistaken_step *step) {
    step->negated = ROW_0;
    return say(step, "it is mirrored: the camera's x axis points left, as when a cross product "
                     "takes its operands in the other order");
}

static bool negated_entry(mistaken_step *step) {
    step->negated = 1U << step->variant;
    return say(step, "m[%d] (row %d, column %d) has the wrong sign", step->variant,
               step->variant % 4, step->variant / 4);
}

static bool say_translation_not_rotated(mistaken_step *step) {
    return say(step,
               "the translation is not rotated: it is -eye, where it should be the rotation "
               "times -eye%s",
               step->variant ? ", and the rotation is transposed" : "");
}

static bool translation_not_rotated(const mistaken_step *step, frusta_bounded_mat4 *matrix) {
    const frusta_bounded_mat4 rotation = step->variant ? bounded_transpose(matrix) : *matrix;
    const double *eye = step->transform.eye;
    const frusta_transform move = {.kind = FRUSTA_TRANSLATE, .xyz = {-eye[0], -eye[1], -eye[2]}};
    const bool defined = frusta_transform_bounds(&move, step->precision, matrix) == FRUSTA_OK;
    for (int i = 0; i < 9; i++) {
        const int at = entry_at(i % 3, i / 3);
        matrix->nominal.m[at] = rotation.nominal.m[at];
        matrix->radius[at] = rotation.radius[at];
    }
    return defined;
}

static bool say_axis_not_normalised(mistaken_step *step) {
    return say(step, "the axis was used as given, without scaling it to unit length");
}

/* R = cos I + (1 - cos) u u' + sin [u]x: the last two terms scale with |axis|^2 and |axis|. */
static bool axis_not_normalised(const mistaken_step *step, frusta_bounded_mat4 *matrix) {
    const double *a = step->transform.axis, squared = a[0] * a[0] + a[1] * a[1] + a[2] * a[2];
    const frusta_bounded_mat4 unit = *matrix;
    const double *m = unit.nominal.m, cosine = (m[0] + m[5] + m[10] - 1) / 2;
    for (int i = 0; i < 9; i++) {
        const int at = entry_at(i % 3, i / 3), mirror = entry_at(i / 3, i % 3);
        const double diagonal = at == mirror ? cosine : 0;
        const double even = (m[at] + m[mirror]) / 2 - diagonal, odd = (m[at] - m[mirror]) / 2;
        matrix->nominal.m[at] = diagonal + even * squared + odd * sqrt(squared);
        matrix->radius[at] *= fmax(1, squared);
    }
    return true;
}

static bool say_inverted(mistaken_step *step) {
    return say(step, step->transform.kind == FRUSTA_LOOK_AT
                         ? "it is the inverse: it takes the camera to the world, not the world to "
                           "the camera"
                         : "it is the inverse");
}

static bool inverted(const mistaken_step *step, frusta_bounded_mat4 *matrix) {
    return frusta_bounded_inverse(matrix, step->precision, matrix) == FRUSTA_OK;
}

static bool say_transposed(mistaken_step *step) {
    return say(step, "it is transposed");
}

static bool transposed(const mistaken_step *step, frusta_bounded_mat4 *matrix) {
    (void)step;
    *matrix = bounded_transpose(matrix);
    return true;
}

const transform_mistake formula_mistakes[] = {
    {CAUSE_DEGREES_AS_RADIANS, ANGLES, 2, degrees_as_radians, NULL},
    {CAUSE_RADIANS_AS_DEGREES, ANGLES, 1, radians_as_degrees, NULL},
    {CAUSE_OTHER_AXIS_OF_VIEW, KIND(PERSPECTIVE), 1, other_axis_of_view, NULL},
    {CAUSE_INVERTED_ASPECT, KIND(PERSPECTIVE), 1, inverted_aspect, NULL},
    {CAUSE_ANGLE_TIMES_ASPECT, KIND(PERSPECTIVE), 1, angle_times_aspect, NULL},
    {CAUSE_HALF_ANGLE, ANGLES, 1, angle_not_halved, NULL},
    {CAUSE_OFF_CENTRE_SIGN, BOXES, 1, off_centre_sign, NULL},
    {CAUSE_SWAPPED_ARGUMENTS, KIND(PERSPECTIVE), 2, swapped_angle_and_aspect, NULL},
    {CAUSE_SWAPPED_ARGUMENTS, BOXES, 6 * 6, swapped_sides, NULL},
    {CAUSE_SWAPPED_ARGUMENTS, KIND(LOOK_AT), 2, swapped_points, NULL},
    {CAUSE_SWAPPED_ARGUMENTS, KIND(TRANSLATE) | KIND(SCALE) | KIND(ROTATE), 3, swapped_coordinates,
     NULL},
    {CAUSE_TRANSLATION_NOT_ROTATED, KIND(LOOK_AT), 2, say_translation_not_rotated,
     translation_not_rotated},
    {CAUSE_MIRRORED, KIND(LOOK_AT), 1, mirrored, NULL},
    {CAUSE_AXIS_NOT_NORMALISED, KIND(ROTATE), 1, say_axis_not_normalised, axis_not_normalised},
    {CAUSE_TRANSPOSED, EVERY_KIND, 1, say_transposed, transposed}, /* one step of a product */
    {CAUSE_INVERTED, EVERY_KIND, 1, say_inverted, inverted},
    {CAUSE_NEGATED_ENTRY, EVERY_KIND, 16, negated_entry, NULL},
    {0},
};
