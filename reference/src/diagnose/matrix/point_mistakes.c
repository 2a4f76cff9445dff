#include "diagnose/matrix/point_mistakes.h"

#include "diagnose/transform_mistakes.h"
#include "matrix/questions/question_camera.h"

/* Pixels */

static const char *ignore_origin(point_query *query) {
    double *viewport = query->question.camera.viewport;
    const bool matters = viewport[0] != 0 || viewport[1] != 0;
    viewport[0] = viewport[1] = 0;
    return matters ? "the viewport's x and y are ignored" : NULL;
}

static const char *flip_y(point_query *query) {
    bool *from_top = &query->question.camera.y_from_top;
    *from_top = !*from_top;
    return *from_top ? "window y grows downwards, not upwards"
                     : "window y grows upwards, not downwards";
}

/* height - 1 - y is right only for whole centres, and height - y only for the others. */
static const char *flip_y_off_by_one(point_query *query) {
    frusta_question_camera *camera = &query->question.camera;
    flip_y(query);
    camera->viewport[1] += camera->whole_centers ? 1 : -1;
    return camera->whole_centers ? "window y is counted from the other end, as height - y"
                                 : "window y is counted from the other end, as height - 1 - y";
}

static const char *shift_up(point_query *query) {
    query->question.camera.viewport[0] += 0.5;
    query->question.camera.viewport[1] += 0.5;
    return query->question.kind == FRUSTA_ASK_PROJECT
               ? "window x and y are half a pixel too great"
               : "it is the answer for an x and y that are half a pixel less";
}

static const char *shift_down(point_query *query) {
    query->question.camera.viewport[0] -= 0.5;
    query->question.camera.viewport[1] -= 0.5;
    return query->question.kind == FRUSTA_ASK_PROJECT
               ? "window x and y are half a pixel too small"
               : "it is the answer for an x and y that are half a pixel greater";
}

static const char *shorten_by_one(point_query *query) {
    frusta_question_camera *camera = &query->question.camera;
    camera->whole_centers = false;
    camera->viewport[2] -= 1;
    camera->viewport[3] -= 1;
    return "the image's edges are put at 0 and size - 1, though they are a whole size apart";
}

static const char *skip_viewport(point_query *query) {
    frusta_question_camera *camera = &query->question.camera;
    camera->viewport[0] = camera->viewport[1] = -1;
    camera->viewport[2] = camera->viewport[3] = 2;
    camera->y_from_top = camera->clip_y_down;
    camera->whole_centers = false;
    camera->depth = FRUSTA_ZERO_TO_ONE; /* under which window depth is NDC depth */
    return "normalised device coordinates stand in for window ones";
}

/* Matrices */

static const char *skip_divide(point_query *query) {
    query->skips_divide = true;
    return camera_is_perspective(&query->question.camera) ? "the divide by w is missing" : NULL;
}

static const char *divide_by_size(point_query *query) {
    query->divides_by_size = true;
    return "the point is behind the camera, and its clip coordinates are divided by the size of w";
}

static const char *swap_matrices(point_query *query) {
    frusta_question_camera *camera = &query->question.camera;
    const frusta_bounded_mat4 modelview = camera->modelview;
    camera->modelview = camera->projection;
    camera->projection = modelview;
    return "the modelview and the projection are multiplied in the wrong order";
}

static const char *transpose_matrices(point_query *query) {
    frusta_question_camera *camera = &query->question.camera;
    camera->modelview = bounded_transpose(&camera->modelview);
    camera->projection = bounded_transpose(&camera->projection);
    return "the matrices are transposed";
}

static const char *skip_modelview(point_query *query) {
    query->question.camera.modelview = (frusta_bounded_mat4){.nominal = frusta_mat4_identity()};
    return "the view matrix is left out, which leaves eye space";
}

static const char *invert_modelview(point_query *query) {
    frusta_bounded_mat4 *modelview = &query->question.camera.modelview;
    return frusta_bounded_inverse(modelview, NULL, modelview) == FRUSTA_OK
               ? "the view matrix and its inverse, the camera's pose, are exchanged"
               : NULL;
}

/* Depth */

static const char *other_clip_depth(point_query *query) {
    frusta_clip_depth *depth = &query->question.camera.depth;
    const bool zero_to_one = *depth == FRUSTA_ZERO_TO_ONE;
    *depth = zero_to_one ? FRUSTA_MINUS_ONE_TO_ONE : FRUSTA_ZERO_TO_ONE;
    return zero_to_one ? "it assumes clip depths of -1..1, but they are 0..1, and need no remapping"
                       : "it assumes clip depths of 0..1, but they are -1..1, and must be remapped";
}

/* z becomes of_z * z + of_w * w. */
static void mix_z_row(point_query *query, double of_z, double of_w) {
    frusta_bounded_mat4 *projection = &query->question.camera.projection;
    for (int column = 0; column < 4; column++) {
        const estimate z = entry_estimate(projection, 2, column);
        const estimate w = entry_estimate(projection, 3, column);
        set_entry(projection, 2, column,
                  (estimate){of_z * z.value + of_w * w.value,
                             fabs(of_z) * z.error + fabs(of_w) * w.error});
    }
}

static const char *other_depth_formula(point_query *query) {
    if (query->question.camera.depth == FRUSTA_ZERO_TO_ONE) {
        mix_z_row(query, 2, -1);
        return "it uses the formula for -1..1 depth, but the camera's depth is 0..1";
    }
    mix_z_row(query, 0.5, 0.5);
    return "it uses the formula for 0..1 depth with a z from -1 to 1";
}

static const char *reverse_depth(point_query *query) {
    const bool reversed = camera_is_reversed(&query->question.camera);
    mix_z_row(query, -1, query->question.camera.depth == FRUSTA_ZERO_TO_ONE ? 1 : 0);
    return reversed ? "it takes depth 0 for the near plane, but the camera's depth is reversed"
                    : "it takes depth 1 for the near plane, but the camera's depth is not reversed";
}

static const char *linear_depth(point_query *query) {
    query->curve = CURVE_LINEAR;
    return camera_is_perspective(&query->question.camera)
               ? "it takes depth to be linear from near to far, but in perspective it is not"
               : NULL;
}

static const char *ortho_as_perspective(point_query *query) {
    query->curve = CURVE_PERSPECTIVE;
    return camera_is_perspective(&query->question.camera)
               ? NULL
               : "it uses the formula for perspective, but orthographic depth is linear";
}

/* Distances and rays */

static const char *distance_for_depth(point_query *query) {
    query->distance_for_depth = true;
    return "the third number is the distance in front of the camera, not a depth";
}

static const char *other_measure(point_query *query) {
    query->question.along_ray = !query->question.along_ray;
    return query->question.along_ray
               ? "it takes the length of the ray for the distance along the camera's axis"
               : "it takes the distance along the camera's axis for the length of the ray";
}

static const char *negate_distance(point_query *query) {
    query->form = DISTANCE_NEGATED;
    return query->question.kind == FRUSTA_ASK_RAY
               ? "the ray points backwards"
               : "the distance has the other sign, as eye z has for a camera that looks down -z";
}

static const char *over_far(point_query *query) {
    query->form = DISTANCE_OVER_FAR;
    return "it is the distance divided by far";
}

static const char *from_near_to_far(point_query *query) {
    query->form = DISTANCE_FROM_NEAR_TO_FAR;
    return "it is (distance - near) / (far - near)";
}

static const char *point_for_direction(point_query *query, double depth) {
    query->points_from_origin = true;
    query->question.given[2] = depth;
    return "the direction is an unprojected point, from which the ray's origin was not subtracted";
}

static const char *least_point_for_direction(point_query *query) {
    return point_for_direction(query, 0);
}

static const char *greatest_point_for_direction(point_query *query) {
    return point_for_direction(query, 1);
}

#define ASK(name) (1U << FRUSTA_ASK_##name)
#define BY_DEPTH (ASK(PROJECT) | ASK(UNPROJECT))
#define POINTS (BY_DEPTH | ASK(POINT_AT) | ASK(RAY))
#define SCALARS (ASK(DISTANCE) | ASK(DEPTH))

const point_mistake point_mistakes[] = {
    {CAUSE_MISSING_DIVIDE, BY_DEPTH | ASK(DEPTH), skip_divide},
    {CAUSE_DEPTH_CONVENTION, BY_DEPTH | SCALARS, other_clip_depth},
    {CAUSE_VIEWPORT_CORNER, POINTS, ignore_origin},
    {CAUSE_FLIPPED_Y, POINTS, flip_y},
    {CAUSE_HALF_PIXEL_SHIFT, POINTS, shift_up},
    {CAUSE_HALF_PIXEL_SHIFT, POINTS, shift_down},
    {CAUSE_MISSING_VIEWPORT, POINTS, skip_viewport},
    {CAUSE_PRODUCT_ORDER, BY_DEPTH, swap_matrices},
    {CAUSE_TRANSPOSED, BY_DEPTH, transpose_matrices},
    {CAUSE_FLIPPED_Y, POINTS, flip_y_off_by_one},
    {CAUSE_VIEWPORT_SIZE, POINTS, shorten_by_one},
    {CAUSE_LINEAR_DEPTH, ASK(PROJECT), distance_for_depth},
    {CAUSE_DEPTH_FORMULA, BY_DEPTH | SCALARS, other_depth_formula},
    {CAUSE_REVERSED_DEPTH, BY_DEPTH | SCALARS, reverse_depth},
    {CAUSE_RAY_LENGTH, ASK(POINT_AT) | SCALARS, other_measure},
    {CAUSE_DISTANCE_SIGN, ASK(POINT_AT) | ASK(RAY) | SCALARS, negate_distance},
    {CAUSE_LINEAR_DEPTH, ASK(UNPROJECT) | SCALARS, linear_depth},
    {CAUSE_ORTHO_AS_PERSPECTIVE, ASK(UNPROJECT) | SCALARS, ortho_as_perspective},
    {CAUSE_NORMALISED_DISTANCE, ASK(DISTANCE), over_far},
    {CAUSE_NORMALISED_DISTANCE, ASK(DISTANCE), from_near_to_far},
    {CAUSE_NO_EFFECT, POINTS, skip_modelview},
    {CAUSE_INVERTED, POINTS, invert_modelview},
    {CAUSE_POINT_FOR_DIRECTION, ASK(RAY), least_point_for_direction},
    {CAUSE_POINT_FOR_DIRECTION, ASK(RAY), greatest_point_for_direction},
    {CAUSE_BEHIND_CAMERA, ASK(PROJECT), divide_by_size},
};
const size_t point_mistake_count = sizeof point_mistakes / sizeof *point_mistakes;
