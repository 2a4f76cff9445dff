#include "diagnose/matrix/quantities.h"

#include "matrix/entries.h"
#include "numeric/arithmetic.h"

/* Any shift off centre could be called a jitter, so only one of about the given size is. */
static bool is_like_a_jitter(const altered_step *given, const altered_step *fitted) {
    const frusta_transform *t = &given->transform;
    const double size = fmax(fabs(t->jitter[0]), fabs(t->jitter[1]));
    const double most = t->size[0] != 0 ? fmax(size, 1) : 4 * size;
    const double *jitter = fitted->transform.jitter;
    return is_jittered(t) && fabs(jitter[0]) <= most && fabs(jitter[1]) <= most;
}

/* A negative scale, or sides that have changed places, are a mirror and not another view. A scale
 * of next to nothing is no view at all. */
static bool keeps_its_way_up(const altered_step *given, const altered_step *fitted) {
    const frusta_transform *a = &given->transform, *b = &fitted->transform;
    const double least = fmin(fmin(fitted->zoom, fitted->magnification),
                              fmin(fitted->stretch[0], fitted->stretch[1]));
    return (a->left < a->right) == (b->left < b->right) &&
           (a->bottom < a->top) == (b->bottom < b->top) && least > 1e-4;
}

/* Any rotation is some turn of the right one. One in 440 is a turn of 20 degrees or less. */
static bool turns_a_little(const altered_step *given, const altered_step *fitted) {
    (void)given;
    return dot3(fitted->turn, fitted->turn) <= 20 * 20;
}

static bool has_euler_angles(const altered_step *given, const altered_step *fitted) {
    (void)fitted;
    return given->transform.orientation.form == FRUSTA_BY_EULER_ANGLES;
}

static bool has_fovx(const altered_step *given, const altered_step *fitted) {
    (void)fitted;
    return given->transform.fovx != 0;
}

static bool has_fovy(const altered_step *given, const altered_step *fitted) {
    return !has_fovx(given, fitted);
}

/* clang-format off */
#define PARAMETER(name, place, cause, unit) \
    {name, offsetof(altered_step, transform.place), CAUSE_##cause, unit, NULL}
#define CHANGE(name, place, cause, phrase, unit) \
    {name, offsetof(altered_step, place), CAUSE_##cause, unit, phrase}
#define NEAR PARAMETER("near", z_near, OTHER_NEAR, "")
#define FAR {"far", offsetof(altered_step, inverse_far), CAUSE_OTHER_FAR, "", NULL}
#define SIDES(bottom_name, top_name, unit) \
    PARAMETER("left", left, OTHER_SIDE, unit), PARAMETER("right", right, OTHER_SIDE, unit), \
    PARAMETER(bottom_name, bottom, OTHER_SIDE, unit), PARAMETER(top_name, top, OTHER_SIDE, unit)
#define POSITION(name, cause) \
    PARAMETER(name "x", xyz[0], cause, ""), PARAMETER(name "y", xyz[1], cause, ""), \
    PARAMETER(name "z", xyz[2], cause, "")
#define EYE \
    PARAMETER("eye x", eye[0], CAMERA_MOVED, ""), PARAMETER("eye y", eye[1], CAMERA_MOVED, ""), \
    PARAMETER("eye z", eye[2], CAMERA_MOVED, "")
#define MOVE_ALONG(i) CHANGE("move", move[i], CAMERA_MOVED, MOVED, " in the world")
#define TURN_ABOUT(i) CHANGE("turn", turn[i], CAMERA_MOVED, TURNED, " degrees about its own axes")
#define MOVE MOVE_ALONG(0), MOVE_ALONG(1), MOVE_ALONG(2)
#define TURN TURN_ABOUT(0), TURN_ABOUT(1), TURN_ABOUT(2)
/* Three free angles would fit every rotation, so each is a quantity of its own. */
#define EULER_ANGLE(name, i) \
    {KIND(EULER) | KIND(POSE) | KIND(EXTRINSICS), 12, has_euler_angles, \
     {PARAMETER(name, orientation.values[i], OTHER_ANGLE, " degrees")}}

/* Members with the very same phrase are told as one vector. */
static const char MOVED[] = "the camera has moved by", TURNED[] = "the camera is turned by",
                  SHIFTED[] = "the picture is shifted by",
                  STRETCHED[] = "the picture is stretched by";

const quantity quantities[] = {
    {PROJECTIONS & ~KIND(ORTHO), 4, NULL, {NEAR, FAR}},
    {KIND(ORTHO), 4, NULL, {NEAR, PARAMETER("far", z_far, OTHER_FAR, "")}},
    {KIND(FRUSTUM), 4, NULL,
     {{"the same angles of view, but near", offsetof(altered_step, scaled_near), CAUSE_OTHER_NEAR,
       "", NULL}, FAR}},

    {KIND(PERSPECTIVE), 4, has_fovy, {PARAMETER("fovy", fovy, OTHER_ANGLE, "")}},
    {KIND(PERSPECTIVE), 4, has_fovx, {PARAMETER("fovx", fovx, OTHER_ANGLE, "")}},
    {KIND(LENS), 4, NULL, {PARAMETER("focal", lens.focal, OTHER_ANGLE, " mm")}},
    {BOXES | HEADSETS | KIND(PINHOLE), 4, keeps_its_way_up,
     {CHANGE("zoom", zoom, OTHER_ANGLE, "the view is zoomed by", "")}},
    {KIND(PERSPECTIVE) | KIND(LENS), 4, NULL, {PARAMETER("aspect", aspect, OTHER_ASPECT, "")}},
    {KIND(PINHOLE), 2, NULL,
     {PARAMETER("fx", pinhole.fx, OTHER_FOCAL_LENGTH, " pixels"),
      PARAMETER("fy", pinhole.fy, OTHER_FOCAL_LENGTH, " pixels")}},
    {BOXES, 4, keeps_its_way_up, {SIDES("bottom", "top", "")}},
    {KIND(TANGENTS), 4, keeps_its_way_up, {SIDES("down", "up", "")}},
    {KIND(ANGLES), 4, keeps_its_way_up, {SIDES("down", "up", " degrees")}},
    {PROJECTIONS & ~KIND(PINHOLE), 4, keeps_its_way_up,
     {CHANGE("x", stretch[0], OTHER_ASPECT, STRETCHED, " in x and y"),
      CHANGE("y", stretch[1], OTHER_ASPECT, STRETCHED, " in x and y")}},
    {PROJECTIONS & ~KIND(PERSPECTIVE), 5, keeps_its_way_up,
     {CHANGE("zoom", magnification, OTHER_ANGLE, "the picture is zoomed by", " about its middle")}},

    {PROJECTIONS, 2, is_like_a_jitter,
     {PARAMETER("jitter x", jitter[0], OTHER_JITTER, ""),
      PARAMETER("jitter y", jitter[1], OTHER_JITTER, "")}},
    {KIND(PINHOLE), 2, NULL,
     {PARAMETER("cx", pinhole.cx, OTHER_PRINCIPAL_POINT, " pixels"),
      PARAMETER("cy", pinhole.cy, OTHER_PRINCIPAL_POINT, " pixels")}},
    {KIND(PINHOLE), 1, NULL, {PARAMETER("skew", pinhole.skew, OTHER_SKEW, " pixels")}},
    {KIND(LENS), 2, NULL,
     {PARAMETER("shift_x", lens.shift[0], OTHER_LENS_SHIFT, ""),
      PARAMETER("shift_y", lens.shift[1], OTHER_LENS_SHIFT, "")}},
    {BOXES | HEADSETS | KIND(PERSPECTIVE), 2, NULL,
     {CHANGE("x", shift[0], SHIFT, SHIFTED, " in NDC"),
      CHANGE("y", shift[1], SHIFT, SHIFTED, " in NDC")}},

    {KIND(ROTATE), 9, NULL, {PARAMETER("degrees", degrees, OTHER_ANGLE, "")}},
    EULER_ANGLE("the first angle", 0),
    EULER_ANGLE("the second angle", 1),
    EULER_ANGLE("the third angle", 2),
    {KIND(TRANSLATE), 3, NULL, {POSITION("", OTHER_POSITION)}},
    {KIND(TRANSLATE), 3, NULL,
     {CHANGE("scale", scale, OTHER_POSITION, "the translation is multiplied by", "")}},

    {KIND(LOOK_AT), 3, NULL, {MOVE}},
    {KIND(LOOK_AT), 12, NULL, {EYE}},
    {KIND(POSE), 3, NULL, {POSITION("position ", CAMERA_MOVED)}},
    {KIND(EXTRINSICS), 3, NULL, {POSITION("translation ", CAMERA_MOVED)}},
    {VIEWS, 12, turns_a_little, {TURN}},
    {KIND(LOOK_AT), 12, turns_a_little, {MOVE, TURN}},
    {KIND(POSE), 12, turns_a_little, {POSITION("position ", CAMERA_MOVED), TURN}},
    {KIND(EXTRINSICS), 12, turns_a_little, {POSITION("translation ", CAMERA_MOVED), TURN}},
};
/* clang-format on */
const size_t quantity_count = sizeof quantities / sizeof *quantities;
