#include "diagnose/scene/scene_queries.h"

#include "matrix/entries.h"
#include "scene/primitives.h"

#include <math.h>

bool quick_rotation(const frusta_transform *step, frusta_mat4 *matrix) {
    const double *axis = step->axis;
    const double length = sqrt(axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]);
    if (step->kind != FRUSTA_ROTATE || !(length > 1e-3 && length < 1e3) ||
        !isfinite(step->degrees)) {
        return false;
    }
    /* Whole quarter turns are taken out first, so that their zeros are exact. */
    int quarters = 0;
    const double rest = remquo(step->degrees, 90, &quarters) * (M_PI / 180);
    const double sines[4] = {sin(rest), cos(rest), -sin(rest), -cos(rest)};
    const double sine = sines[(unsigned)quarters % 4], cosine = sines[((unsigned)quarters + 1) % 4];
    const double unit[3] = {axis[0] / length, axis[1] / length, axis[2] / length};
    *matrix = frusta_mat4_identity();
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const double along = unit[i] * unit[i], even = unit[i] * unit[j] * (1 - cosine);
        matrix->m[entry_at(i, i)] = along + cosine * (1 - along);
        matrix->m[entry_at(i, j)] = even - unit[k] * sine;
        matrix->m[entry_at(j, i)] = even + unit[k] * sine;
    }
    return true;
}

frusta_mat4 quick_product(const frusta_mat4 *left, const frusta_mat4 *right) {
    frusta_mat4 product;
    for (size_t column = 0; column < 4; column++) {
        const double *b = &right->m[4 * column];
        for (size_t row = 0; row < 4; row++) {
            const double *a = &left->m[row];
            product.m[4 * column + row] = a[0] * b[0] + a[4] * b[1] + a[8] * b[2] + a[12] * b[3];
        }
    }
    return product;
}

static bool multiply_by(frusta_mat4 *product, const frusta_transforms *list) {
    for (size_t i = 0; i < list->count; i++) {
        frusta_mat4 step;
        if (!quick_rotation(&list->steps[i], &step) &&
            frusta_transform_matrix(&list->steps[i], &step) != FRUSTA_OK) {
            return false;
        }
        *product = quick_product(product, &step);
    }
    return true;
}

bool nominal_product(const frusta_transforms *list, frusta_mat4 *product) {
    *product = frusta_mat4_identity();
    return multiply_by(product, list);
}

bool nominal_camera(const frusta_scene *scene, frusta_mat4 *product) {
    return nominal_product(&scene->projection, product) && multiply_by(product, &scene->view);
}

bool nominal_draw_matrix(const frusta_mat4 *camera, const frusta_draw *draw, frusta_mat4 *product) {
    *product = *camera;
    return multiply_by(product, &draw->model);
}

void nominal_vertex(const frusta_mat4 *matrix, const frusta_draw *draw, size_t vertex,
                    double clip[4]) {
    const float *position = draw->positions + vertex * (draw->has_w ? 4 : 3);
    const double w = object_coordinate(draw, vertex, 3);
    for (size_t row = 0; row < 4; row++) {
        const double *m = matrix->m + row;
        clip[row] = m[0] * position[0] + m[4] * position[1] + m[8] * position[2] + m[12] * w;
    }
}

frusta_primitive separate_primitive(frusta_primitive primitive) {
    static const frusta_primitive by_corners[] = {FRUSTA_CLEAR, FRUSTA_POINTS, FRUSTA_LINES,
                                                  FRUSTA_TRIANGLES};
    return by_corners[corner_count(primitive)];
}

const frusta_transform *lens_of_scene(const frusta_scene *scene) {
    for (size_t i = 0; i < scene->projection.count; i++) {
        const frusta_transform *step = &scene->projection.steps[i];
        if (kind_is_projection(step->kind)) {
            return step;
        }
    }
    return NULL;
}

const frusta_draw *first_geometry(const frusta_scene *scene) {
    size_t i = 0;
    while (i + 1 < scene->draw_count && scene->draws[i].primitive == FRUSTA_CLEAR) {
        i++;
    }
    return &scene->draws[i];
}

const frusta_draw *draw_with_largest_viewport(const frusta_scene *scene) {
    const frusta_draw *found = scene->draws;
    int largest = 0;
    for (const frusta_draw *draw = scene->draws; draw < scene->draws + scene->draw_count; draw++) {
        const frusta_rect viewport = frusta_draw_viewport(scene, draw);
        if (draw->primitive != FRUSTA_CLEAR && viewport.width * viewport.height > largest) {
            largest = viewport.width * viewport.height;
            found = draw;
        }
    }
    return found;
}
