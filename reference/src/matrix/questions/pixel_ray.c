/* The z row of a projection has no bearing on rays. With (0, 0, 0, 1) in its place, NDC z is 1 / w.
 * For an orthographic camera the eye's plane takes its place, and z is the distance. Unprojecting
 * through that matrix then gives the point at any distance, whatever the depth convention is. */
#include "matrix/questions/pixel_ray.h"

static frusta_bounded_mat4 projection_by_distance(const frusta_question_camera *camera) {
    frusta_bounded_mat4 matrix = camera->projection;
    double row[4] = {0, 0, 0, 1};
    if (!camera_is_perspective(camera)) {
        camera_eye_plane(camera, row);
    }
    for (int column = 0; column < 4; column++) {
        set_entry(&matrix, 2, column, estimate_exactly(row[column]));
    }
    return matrix;
}

static void clip_at_distance(const pixel_ray *ray, estimate distance, estimate clip[4]) {
    const rounding *r = &ray->by_distance.round;
    const bool perspective = ray->w_per_distance != 0;
    const estimate w = perspective
                           ? estimate_mul(r, distance, estimate_exactly(ray->w_per_distance))
                           : entry_estimate(&ray->camera->projection, 3, 3);
    clip[0] = estimate_mul(r, ray->ndc[0], w);
    clip[1] = estimate_mul(r, ray->ndc[1], w);
    clip[2] = perspective ? estimate_exactly(1) : distance;
    clip[3] = w;
}

unprojected pixel_ray_point(const pixel_ray *ray, estimate distance) {
    estimate clip[4];
    clip_at_distance(ray, distance, clip);
    return unproject_within(&ray->by_distance, clip, ray->direction);
}

static bool find_direction(pixel_ray *ray) {
    estimate start[4], end[4];
    clip_at_distance(ray, estimate_exactly(0), start);
    clip_at_distance(ray, estimate_exactly(1), end);
    double in_eye[3] = {0};
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 4; j++) {
            in_eye[i] += ray->by_distance.projection.nominal.m[entry_at(i, j)] *
                         (end[j].value - start[j].value);
        }
    }
    const unprojected origin = pixel_ray_point(ray, estimate_exactly(0));
    const double *back = ray->by_distance.modelview.nominal.m;
    /* The derivative of xyz / w at the origin. Only an affine modelview keeps w at 1. */
    double moved[4] = {0};
    for (int i = 0; i < 12; i++) {
        moved[i % 4] += back[i] * in_eye[i / 4];
    }
    for (int i = 0; i < 3; i++) {
        moved[i] -= origin.nominal[i] * moved[3];
    }
    ray->slant = length3(in_eye);
    ray->step = length3(moved);
    for (int i = 0; i < 3; i++) {
        ray->direction[i] = moved[i] / ray->step;
    }
    return are_finite(ray->direction, 3);
}

frusta_status pixel_ray_of(const frusta_question_camera *camera, const double pixel[2],
                           const frusta_model *precision, pixel_ray *ray) {
    const double *m = camera->projection.nominal.m;
    *ray = (pixel_ray){.camera = camera,
                       .w_per_distance = length3(
                           (double[]){m[entry_at(3, 0)], m[entry_at(3, 1)], m[entry_at(3, 2)]})};
    const frusta_bounded_mat4 projection = projection_by_distance(camera);
    const frusta_status status =
        unprojector_of(&projection, &camera->modelview, precision, &ray->by_distance);
    if (status != FRUSTA_OK) {
        return status;
    }
    camera_ndc(camera, &ray->by_distance.round, (double[]){pixel[0], pixel[1], 0}, ray->ndc);
    return find_direction(ray) ? FRUSTA_OK : FRUSTA_ERROR_SINGULAR;
}

/* For normalise(b - a). Points that binary32 cannot hold apart make no correct implementation, and
 * give false. */
static bool allow_for_two_points(const pixel_ray *ray, const unprojected *a, const unprojected *b,
                                 const double shared_turn[3], double radius[3]) {
    const rounding *r = &ray->by_distance.round;
    const double *n = ray->direction;
    const double length = fabs(dot3(n, b->nominal) - dot3(n, a->nominal));
    const double least = length - weighted_error(n, a->radius) - weighted_error(n, b->radius);
    if (!(least > length / 2 && isfinite(length))) {
        return false;
    }
    double turn[3];
    for (int i = 0; i < 3; i++) {
        turn[i] = shared_turn[i] + (a->across[i] + b->across[i]) / least;
    }
    for (int i = 0; i < 3; i++) {
        /* The subtraction rounds once, and the length by 3.5 units. Turning shortens n's share. */
        const double own = quotient_rounding(r) + 4.5 * r->unit + dot3(turn, turn) / 2;
        radius[i] = fmax(radius[i], turn[i] + fabs(n[i]) * own);
    }
    return true;
}

/* How far the ray itself may turn. A point so distant that the origin hardly counts
 * stands for transforming a direction. */
static void turn_of_ray(const pixel_ray *ray, double turn[3]) {
    const unprojected origin = pixel_ray_point(ray, estimate_exactly(0));
    const double distant = 1024 * (1 + length3(origin.nominal) / ray->step);
    const unprojected beyond = pixel_ray_point(ray, estimate_exactly(distant));
    turn[0] = turn[1] = turn[2] = 0;
    if (!allow_for_two_points(ray, &origin, &beyond, (double[3]){0}, turn)) {
        turn[0] = turn[1] = turn[2] = INFINITY;
    }
}

/* Two points that go through one inverse lie on one ray of the matrix that it is the inverse of. So
 * what has moved that matrix is handed to `ray`, and `undo` keeps only the errors of its own. */
static void hand_over_shared_errors(unprojector *undo, pixel_ray *ray) {
    split_inverse *const from[2] = {&undo->projection, &undo->both};
    split_inverse *const to[2] = {&ray->by_distance.projection, &ray->by_distance.both};
    for (int i = 0; i < 32; i++) {
        double *moved = &from[i / 16]->moved[i % 16];
        to[i / 16]->moved[i % 16] = fmax(to[i / 16]->moved[i % 16], i % 4 == 2 ? 0 : *moved);
        *moved = 0;
    }
}

/* `share` is of the depth range, from the near plane's end. */
static unprojected point_between_planes(const pixel_ray *ray, const unprojector *undo,
                                        double share) {
    const double depth = camera_is_reversed(ray->camera) ? 1 - share : share;
    const double z = ray->camera->depth == FRUSTA_ZERO_TO_ONE ? depth : 2 * depth - 1;
    const estimate clip[4] = {ray->ndc[0], ray->ndc[1], estimate_exactly(z), ray->ndc[3]};
    return unproject_within(undo, clip, ray->direction);
}

void pixel_ray_direction_radius(const pixel_ray *ray, const frusta_model *precision,
                                double radius[3]) {
    const frusta_question_camera *camera = ray->camera;
    unprojector undo;
    turn_of_ray(ray, radius);
    if (unprojector_of(&camera->projection, &camera->modelview, precision, &undo) != FRUSTA_OK) {
        return;
    }
    /* It may also run to the far plane, from the near plane or the eye. If the far plane has no
     * bounds, depths from the middle one outwards stand in for it. */
    unprojector own = undo;
    pixel_ray moved = *ray;
    double shared_turn[3];
    hand_over_shared_errors(&own, &moved);
    turn_of_ray(&moved, shared_turn);
    const unprojected near = point_between_planes(ray, &own, 0);
    const unprojected eye = pixel_ray_point(ray, estimate_exactly(0));
    static const double shares[] = {1, 1 - 0x1p-12, 1 - 0x1p-8, 1 - 0x1p-4, 0.5};
    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
        const unprojected end = point_between_planes(ray, &own, shares[i]);
        bool bounded = allow_for_two_points(ray, &near, &end, shared_turn, radius);
        if (camera_is_perspective(camera)) {
            const unprojected whole = point_between_planes(ray, &undo, shares[i]);
            bounded = allow_for_two_points(ray, &eye, &whole, (double[3]){0}, radius) && bounded;
        }
        if (bounded && i == 0) {
            return;
        }
    }
}
