#include "cli/options/camera_factors.h"

#include "base/json.h"
#include "base/memory.h"
#include "formats/number.h"

#include <frusta/far_plane.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

void add_sentence(json_t *list, const char *format, ...) {
    text sentence = {0};
    va_list values;
    va_start(values, format);
    text_vadd(&sentence, format, values);
    va_end(values);
    json_array_append_new(list, json_from_text(sentence.data));
    free(sentence.data);
}

/* The projection and the modelview */

static bool is_affine(const frusta_mat4 *matrix) {
    return matrix->m[3] == 0 && matrix->m[7] == 0 && matrix->m[11] == 0;
}

/* The last projection among the first `count` factors. Failing that, the first bare matrix, which
 * is then orthographic. NULL if there is neither. */
static const frusta_transform *find_lens(const camera_factors *factors, size_t count) {
    const frusta_transform *lens = NULL, *bare = NULL;
    for (const frusta_transform *step = factors->steps; step < factors->steps + count; step++) {
        const bool is_matrix = step->kind == FRUSTA_MATRIX;
        if (frusta_kind_is_projection(step->kind) || (is_matrix && !is_affine(&step->matrix))) {
            lens = step;
        }
        bare = !bare && is_matrix ? step : bare;
    }
    return lens ? lens : bare;
}

static bool multiply(const camera_factors *factors, size_t first, size_t end,
                     const frusta_model *precision, frusta_bounded_mat4 *product, error *err) {
    bool printed = false;
    for (size_t i = 16 * first; i < 16 * end; i++) {
        printed = printed || factors->printing[i / 16][i % 16] != 0;
    }
    const size_t count = end - first, part = count < FRUSTA_MAX_STEPS ? count : FRUSTA_MAX_STEPS;
    const frusta_transforms lists[2] = {{factors->steps + first, part},
                                        {factors->steps + first + part, count - part}};
    frusta_status status = frusta_chain_bounds(lists, 2, precision, product);
    for (size_t i = first; i < end && printed && status == FRUSTA_OK; i++) {
        frusta_bounded_mat4 next;
        status = frusta_transform_bounds(&factors->steps[i], precision, &next);
        for (int k = 0; k < 16; k++) {
            next.radius[k] += factors->printing[i][k];
        }
        *product = i == first ? next : frusta_bounded_product(product, &next, precision);
    }
    return status == FRUSTA_OK || fail(err, "the camera: %s", frusta_status_text(status));
}

/* A matrix alone does not say where an orthographic camera looks: it is taken to look to where
 * depth grows, unless it is said to be reversed. */
static void find_forward(const frusta_transform *lens, given_camera *out) {
    frusta_question_camera *camera = &out->camera;
    const double *m = camera->projection.nominal.m, z_row[3] = {m[2], m[6], m[10]};
    const bool has_axes = lens && frusta_kind_is_projection(lens->kind);
    const bool affine = is_affine(&camera->projection.nominal);
    for (int i = 0; i < 3 && affine; i++) {
        camera->forward[i] = !has_axes ? (lens && lens->convention.reversed ? -z_row[i] : z_row[i])
                             : frusta_transform_axes(lens)[i] == 'F' ? 1
                             : frusta_transform_axes(lens)[i] == 'B' ? -1
                                                                     : 0;
    }
    const double *axis = affine ? camera->forward : (double[]){m[3], m[7], m[11]};
    const double size = fabs(axis[0]) + fabs(axis[1]) + fabs(axis[2]);
    double crossed = 0, blur = 0;
    for (int i = 0; i < 3; i++) {
        crossed += fabs(z_row[i] * axis[(i + 1) % 3] - z_row[(i + 1) % 3] * axis[i]);
        blur += (camera->projection.radius[4 * i + 2] + camera->projection.radius[4 * i + 3] +
                 FLT_EPSILON * fabs(z_row[i])) *
                (size + fabs(z_row[i]));
    }
    out->oblique = crossed > 2 * blur;
    out->has_eye = !affine || has_axes || (z_row[0] == 0 && z_row[1] == 0);
    if (affine && !has_axes && out->has_eye) {
        add_sentence(out->notes,
                     "the projection is orthographic, and is taken to look down %cz from z = 0",
                     camera->forward[2] > 0 ? '+' : '-');
    }
}

static void warn_of_far_plane(const camera_factors *factors, const frusta_transform *lens,
                              given_camera *out) {
    const char *warning = NULL;
    frusta_mat4 matrix, inverse;
    if (frusta_transform_matrix(lens, &matrix) != FRUSTA_OK) {
        return;
    }
    const frusta_far_plane fate = frusta_far_plane_lost(&matrix, out->camera.depth, &warning);
    const double *printing = factors->printing[lens - factors->steps];
    if (warning) {
        add_sentence(out->warnings, "%s", warning);
    } else if (fate == FRUSTA_FAR_INFINITE && lens->kind == FRUSTA_MATRIX &&
               frusta_mat4_inverse(&matrix, &inverse) == FRUSTA_OK &&
               (matrix.m[2] != 0 || matrix.m[6] != 0 || matrix.m[10] != 0)) {
        add_sentence(out->warnings,
                     "the far plane is at infinity, so unprojecting its depth divides by zero. If "
                     "it was meant to be finite, %s",
                     printing[10] < FLT_EPSILON ? "binary32 has lost the far plane"
                                                : "print more digits, to tell what has lost it");
    }
}

/* Pixels */

/* A pinhole's principal point is in its own pixels, so those come before a system's. */
static void choose_counting(const camera_factors *factors, const frusta_transform *lens,
                            given_camera *out) {
    frusta_question_camera *camera = &out->camera;
    const frusta_system *system = factors->system;
    out->is_unity = system == frusta_system_named("unity");
    const bool flips = lens && lens->convention.flip_y && !factors->height;
    camera->clip_y_down = factors->height ? factors->state.upper_left
                          : system        ? system->y_down
                                          : flips;
    if (lens && lens->kind == FRUSTA_PINHOLE) {
        camera->y_from_top = true;
        camera->whole_centers = lens->pinhole.pixel_center == 0;
        out->pixels_of = "the pinhole";
    } else if (system) {
        camera->y_from_top = system->top_row_first;
        camera->whole_centers = system->pixel_center == 0;
        out->pixels_of = system->title;
    } else {
        camera->y_from_top = flips;
        out->pixels_of = flips ? "Vulkan" : "OpenGL";
    }
}

static bool read_counting(const arguments *args, given_camera *out, error *err) {
    static const char *const origins[] = {"bottom-left", "top-left", NULL};
    frusta_question_camera *camera = &out->camera;
    int origin = camera->y_from_top;
    double center = camera->whole_centers ? 0 : 0.5;
    if (!option_choice(args, "--origin", origins, &origin, err) ||
        !option_number(args, "--pixel-center", &center, err)) {
        return false;
    }
    if ((origin == 1) != camera->y_from_top || (center == 0) != camera->whole_centers) {
        out->pixels_of = NULL;
    }
    camera->y_from_top = origin;
    camera->whole_centers = center == 0;
    return center == 0 || center == 0.5 ||
           fail(err, "--pixel-center: expected 0.5 or 0, not %g", center);
}

static bool read_viewport(const arguments *args, const camera_factors *factors,
                          const frusta_transform *lens, given_camera *out, error *err) {
    double *viewport = out->camera.viewport;
    const char *given = option_text(args, "--viewport"), *size = option_text(args, "--size");
    const frusta_rect *rect = &factors->viewport;
    if (given) {
        if (!parse_number_list(given, 4, viewport, err)) {
            return fail_within(err, "--viewport");
        }
        if (viewport[2] <= 0 || viewport[3] == 0) {
            return fail(err, "--viewport: it is empty");
        }
    } else if (factors->height) {
        viewport[0] = rect->x;
        viewport[1] = out->camera.y_from_top ? factors->height - rect->y - rect->height : rect->y;
        viewport[2] = rect->width;
        viewport[3] = rect->height;
    } else if (size && !parse_size(size, viewport + 2, err)) {
        return fail_within(err, "--size");
    } else if (!size && lens && frusta_kind_is_projection(lens->kind)) {
        memcpy(viewport + 2, lens->size, sizeof lens->size);
    }
    out->has_viewport = viewport[2] != 0 && viewport[3] != 0;
    const bool has_aspect = lens && (lens->kind == FRUSTA_PERSPECTIVE || lens->kind == FRUSTA_LENS);
    if (out->has_viewport && has_aspect &&
        fabs(fabs(viewport[2] / viewport[3]) / lens->aspect - 1) > 0.01) {
        add_sentence(out->warnings, "the camera's aspect is %.4g, but the viewport's is %.4g",
                     lens->aspect, fabs(viewport[2] / viewport[3]));
    }
    return true;
}

static bool settle(const arguments *args, const camera_factors *factors,
                   const frusta_model *precision, given_camera *out, error *err) {
    frusta_question_camera *camera = &out->camera;
    const bool scene = factors->height > 0;
    const frusta_transform *lens =
        find_lens(factors, scene ? factors->projection_count : factors->count);
    if (!lens && !scene) {
        return fail(err, "the camera has no projection, such as perspective, ortho or pinhole");
    }
    const size_t split = scene ? factors->projection_count : (size_t)(lens - factors->steps) + 1;
    for (size_t i = 0; i < split && !scene; i++) {
        if (frusta_kind_is_view(factors->steps[i].kind)) {
            return fail(err, "the view comes before the projection; write the projection first");
        }
    }
    if (!multiply(factors, 0, split, precision, &camera->projection, err) ||
        !multiply(factors, split, factors->count, precision, &camera->modelview, err)) {
        return false;
    }
    camera->depth = scene ? factors->state.clip_depth : lens->convention.depth;
    if (!scene && lens->kind == FRUSTA_MATRIX && !factors->system &&
        camera->depth == FRUSTA_MINUS_ONE_TO_ONE) {
        add_sentence(out->notes, "clip depth is taken to be -1..1; if it is 0..1, put "
                                 "depth=zero_to_one or a convention= after the matrix's file");
    }
    for (size_t i = 0; i < 16 * factors->count; i++) {
        out->has_rounded_numbers |= factors->printing[i / 16][i % 16] > FLT_EPSILON;
    }
    find_forward(lens, out);
    if (lens) {
        warn_of_far_plane(factors, lens, out);
    }
    choose_counting(factors, lens, out);
    return read_counting(args, out, err) && read_viewport(args, factors, lens, out, err);
}

bool given_camera_read(const arguments *args, const frusta_model *precision, given_camera *out,
                       error *err) {
    *out = (given_camera){.notes = json_array(), .warnings = json_array()};
    camera_factors *factors = allocate(1, sizeof *factors);
    const bool ok = camera_factors_read(args, factors, out->notes, err) &&
                    settle(args, factors, precision, out, err);
    free(factors);
    return ok;
}

void given_camera_free(given_camera *given) {
    json_decref(given->notes);
    json_decref(given->warnings);
    given->notes = given->warnings = NULL;
}
