#include "diagnose/fit/placement.h"

#include "matrix/entries.h"
#include "vertex/viewport.h"

#include <string.h>

double map_point(const frusta_mat4 *matrix, const double point[3], double mapped[3]) {
    double result[4];
    for (int row = 0; row < 4; row++) {
        const double *m = matrix->m + row;
        result[row] = m[0] * point[0] + m[4] * point[1] + m[8] * point[2] + m[12];
    }
    for (int i = 0; i < 3; i++) {
        mapped[i] = result[i] / result[3];
    }
    return result[3];
}

/* The frame */

static frusta_mat4 clip_to_window_of(const frusta_scene *scene, const frusta_draw *draw) {
    const rounding any = rounding_of(NULL);
    const viewport_map map = viewport_map_of(scene, draw, &any);
    frusta_mat4 matrix = frusta_mat4_identity();
    for (int i = 0; i < 3; i++) {
        matrix.m[entry_at(i, i)] = map.scale[i];
        matrix.m[entry_at(i, 3)] = map.offset[i];
    }
    return matrix;
}

static bool has_plain_depth(const frusta_draw *draw) {
    return draw->primitive != FRUSTA_CLEAR && draw->state.log_depth_far == 0;
}

bool is_in_frame(const frame *self, size_t draw) {
    const frusta_mat4 own = clip_to_window_of(self->scene, &self->scene->draws[draw]);
    bool same = has_plain_depth(&self->scene->draws[draw]);
    for (int i = 0; i < 16; i++) {
        same = same && own.m[i] == self->clip_to_window.m[i];
    }
    return same;
}

static double dot_of_rows(const frusta_mat4 *matrix, int a, int b) {
    const double *m = matrix->m;
    return m[a] * m[b] + m[4 + a] * m[4 + b] + m[8 + a] * m[8 + b];
}

/* The w row points along the line of sight, which ends at the principal point. The eye is the one
 * point whose x, y and w are all zero. */
static void measure_perspective(frame *self) {
    const frusta_mat4 *M = &self->world_to_window;
    const double ww = dot_of_rows(M, 3, 3);
    for (int i = 0; i < 2; i++) {
        self->principal[i] = dot_of_rows(M, i, 3) / ww;
    }
    self->depth_at_infinity = dot_of_rows(M, 2, 3) / ww;
    self->focal = sqrt(dot_of_rows(M, 1, 1) / ww - self->principal[1] * self->principal[1]);
    const double *third_column = &self->window_to_world.m[entry_at(0, 2)];
    for (int i = 0; i < 3; i++) {
        self->eye[i] = third_column[i] / third_column[3];
    }
}

static void measure_ortho(frame *self, const frusta_mat4 *view) {
    const frusta_mat4 *M = &self->world_to_window;
    frusta_mat4 pose = frusta_mat4_identity();
    frusta_mat4_inverse(view, &pose);
    map_point(&pose, (const double[3]){0}, self->eye);
    double on_axis[3];
    map_point(M, self->eye, on_axis);
    memcpy(self->principal, on_axis, sizeof self->principal);
    self->depth_per_pixel = sqrt(dot_of_rows(M, 2, 2) / dot_of_rows(M, 1, 1));
}

bool frame_of(const frusta_scene *scene, frame *out) {
    frusta_mat4 projection, view;
    const frusta_draw *leading = scene->draw_count ? draw_with_largest_viewport(scene) : NULL;
    if (!leading || !has_plain_depth(leading) ||
        !nominal_product(&scene->projection, &projection) ||
        !nominal_product(&scene->view, &view)) {
        return false;
    }
    *out = (frame){.scene = scene, .clip_to_window = clip_to_window_of(scene, leading)};
    const frusta_mat4 world_to_clip = quick_product(&projection, &view);
    out->world_to_window = quick_product(&out->clip_to_window, &world_to_clip);
    if (frusta_mat4_inverse(&out->clip_to_window, &out->window_to_clip) != FRUSTA_OK ||
        frusta_mat4_inverse(&out->world_to_window, &out->window_to_world) != FRUSTA_OK) {
        return false;
    }
    if (dot_of_rows(&out->world_to_window, 3, 3) > 0) {
        measure_perspective(out);
    } else {
        measure_ortho(out, &view);
    }
    const frusta_transform *lens = lens_of_scene(scene);
    const depth_ends ends = depth_ends_of(lens ? lens->convention : (frusta_convention){0});
    const double *depth_row = &out->clip_to_window.m[2];
    out->depth_ends[0] = depth_row[8] * ends.at_near + depth_row[12];
    out->depth_ends[1] = depth_row[8] * ends.at_far + depth_row[12];
    return are_finite(out->eye, 3) && isfinite(out->focal);
}

void frame_choose_draw(frame *self, size_t draw) {
    frusta_mat4 model = frusta_mat4_identity();
    nominal_product(&self->scene->draws[draw].model, &model);
    self->draw = draw;
    map_point(&model, (const double[3]){0}, self->draw_origin);
}

/* In perspective, depth - depth_at_infinity falls as 1 / distance, and a pixel is distance / focal
 * wide. */
double depth_of_a_pixel(const frame *self, double depth) {
    return self->focal > 0 ? fabs(depth - self->depth_at_infinity) / self->focal + 1e-30
                           : self->depth_per_pixel;
}

/* The mistakes */

static frusta_mat4 change_of_window(const frame *self, const double *values) {
    frusta_mat4 matrix = frusta_mat4_identity();
    for (int i = 0; i < 2; i++) {
        const double scale = exp(values[ZOOM] + values[STRETCH_X + i]);
        const double half = fabs(self->clip_to_window.m[entry_at(i, i)]);
        const double middle = self->clip_to_window.m[entry_at(i, 3)];
        const double wider = values[WIDER + i] / 2,
                     growth = exp(values[PICTURE_SCALE]) + wider / half;
        const double offset = (1 - scale) * self->principal[i] + values[SHIFT_X + i];
        matrix.m[entry_at(i, i)] = growth * scale;
        matrix.m[entry_at(i, 3)] = growth * (offset - middle) + middle + wider;
    }
    const double about_far = expm1(values[NEAR_END]), about_near = expm1(values[FAR_END]);
    matrix.m[entry_at(2, 2)] = 1 + about_far + about_near;
    matrix.m[entry_at(2, 3)] =
        values[DEPTH_BIAS] - about_far * self->depth_ends[1] - about_near * self->depth_ends[0];
    return matrix;
}

/* Takes the point `from` to `to`, and turns and scales the rest about it. Rodrigues' formula. */
static frusta_mat4 motion(const double from[3], const double to[3], const double turn[3],
                          double scale) {
    const double angle = sqrt(turn[0] * turn[0] + turn[1] * turn[1] + turn[2] * turn[2]);
    const double sine = angle > 0 ? sin(angle) / angle : 1;
    const double half_sine = angle > 0 ? sin(angle / 2) / angle : 0.5;
    frusta_mat4 matrix = frusta_mat4_identity();
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const double along = 2 * half_sine * half_sine * turn[i];
        matrix.m[entry_at(i, i)] = scale * (cos(angle) + along * turn[i]);
        matrix.m[entry_at(i, j)] = scale * (along * turn[j] - sine * turn[k]);
        matrix.m[entry_at(i, k)] = scale * (along * turn[k] + sine * turn[j]);
    }
    double turned[3];
    map_point(&matrix, from, turned);
    for (int i = 0; i < 3; i++) {
        matrix.m[entry_at(i, 3)] = to[i] - turned[i];
    }
    return matrix;
}

/* A camera that has moved sees the world moved the other way. */
static frusta_mat4 change_of_world(const frame *self, const double *values) {
    double moved_eye[3], turn_back[3];
    for (int i = 0; i < 3; i++) {
        moved_eye[i] = self->eye[i] + values[CAMERA_MOVE + i];
        turn_back[i] = -values[CAMERA_TURN + i];
    }
    return motion(moved_eye, self->eye, turn_back, 1);
}

static frusta_mat4 change_of_draw(const frame *self, const double *values) {
    double moved_origin[3];
    for (int i = 0; i < 3; i++) {
        moved_origin[i] = self->draw_origin[i] + values[DRAW_MOVE + i];
    }
    return motion(self->draw_origin, moved_origin, &values[DRAW_TURN], exp(values[DRAW_SCALE]));
}

frusta_mat4 placed_matrix(const frame *self, const placement *at) {
    const frusta_mat4 window = change_of_window(self, at->values);
    frusta_mat4 product = quick_product(&window, &self->world_to_window);
    if (at->free & OF_CAMERA) {
        const frusta_mat4 world = change_of_world(self, at->values);
        product = quick_product(&product, &world);
    }
    if (at->free & OF_DRAW) {
        const frusta_mat4 draw = change_of_draw(self, at->values);
        product = quick_product(&product, &draw);
    }
    return product;
}

frusta_rect placed_viewport(const frame *self, const placement *at) {
    placement viewport = *at;
    viewport.values[ZOOM] = viewport.values[STRETCH_X] = viewport.values[STRETCH_Y] = 0;
    const frusta_mat4 change = change_of_window(self, viewport.values);
    const frusta_mat4 mapping = quick_product(&change, &self->clip_to_window);
    int first[2], count[2];
    for (int i = 0; i < 2; i++) {
        const double middle = mapping.m[entry_at(i, 3)], half = fabs(mapping.m[entry_at(i, i)]);
        const double size = i ? self->scene->height : self->scene->width;
        first[i] = (int)fmin(fmax(round(middle - half), 0), size);
        count[i] = (int)fmin(fmax(round(middle + half), first[i]), size) - first[i];
    }
    return (frusta_rect){first[0], first[1], count[0], count[1]};
}

bool suppose_placement(const frame *self, const placement *at, hypothesis *supposed) {
    frusta_transform step = {.kind = FRUSTA_MATRIX};
    const frusta_transforms one_step = {&step, 1};
    bool made = !supposed->out_of_memory;
    if (made && at->free & ~(OF_CAMERA | OF_DRAW)) {
        const frusta_mat4 window = change_of_window(self, at->values);
        step.matrix = quick_product(&window, &self->clip_to_window);
        step.matrix = quick_product(&self->window_to_clip, &step.matrix);
        made = hypothesis_after_projection(supposed, step);
    }
    if (made && at->free & OF_CAMERA) {
        step.matrix = change_of_world(self, at->values);
        frusta_transforms view = one_step;
        made = hypothesis_prepend(supposed, &view, supposed->scene.view);
        supposed->scene.view = made ? view : supposed->scene.view;
    }
    if (made && at->free & OF_DRAW) {
        step.matrix = change_of_draw(self, at->values);
        made = hypothesis_prepend(supposed, &supposed->draws[self->draw].model, one_step);
    }
    return made;
}

/* Depth is linear in g: the distance, or in perspective its reciprocal. With the parameters as a
 * and b, a share s of the range becomes s + a (s - 1) + b s. The new planes are where that is 0
 * and 1. */
double plane_distance(const frusta_transform *lens, double near_end, double far_end, int end) {
    const double a = expm1(near_end), share = (end + a) / (1 + a + expm1(far_end));
    if (lens->kind == FRUSTA_ORTHO) {
        return lens->z_near + share * (lens->z_far - lens->z_near);
    }
    const double g = (1 - share) / lens->z_near + share / lens->z_far;
    return g > 0 ? 1 / g : INFINITY;
}

bool planes_are_possible(const frame *self, const placement *at, bool verified) {
    if (!(at->free & TWO(NEAR_END))) {
        return true;
    }
    const double *ends = &at->values[NEAR_END];
    /* Two planes that move in step only add a constant to depth, and that has its own name. */
    if (ends[0] != 0 && ends[1] != 0 &&
        fabs(expm1(ends[0]) + expm1(ends[1])) <= fabs(ends[0]) / 4) {
        return false;
    }
    /* So has a range that is exactly halved or doubled: it is the other convention for clip depth.
     */
    const int scaled = fabs(ends[1]) > fabs(ends[0]);
    const double doubt = 2 * (at->spread[NEAR_END] + at->spread[FAR_END]);
    if (fabs(fabs(ends[scaled]) - M_LN2) + fabs(ends[!scaled]) <
        (verified ? doubt / 8 : doubt + 1e-3)) {
        return false;
    }
    /* No plane lies beyond infinity. */
    const frusta_transform *lens = lens_of_scene(self->scene);
    return isfinite(plane_distance(lens, ends[0], ends[1], 0)) &&
           isfinite(plane_distance(lens, ends[0], ends[1] + doubt, 1));
}
