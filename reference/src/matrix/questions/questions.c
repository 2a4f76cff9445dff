/* The answers to the one-line questions, and their bounds. */
#include "matrix/questions/pixel_ray.h"
#include "numeric/known.h"

#include <string.h>

/* Of a ray's length over its distance: normalising a direction, and one more multiply. */
static double slant_rounding(const frusta_question *question, const rounding *r) {
    return question->along_ray ? 2 * quotient_rounding(r) + 4.5 * r->unit : 0;
}

static void set_point(frusta_answer *answer, const double nominal[3], const double radius[3]) {
    for (int i = 0; i < 3; i++, answer->count++) {
        answer->nominal[answer->count] = nominal[i] + 0; /* not -0 */
        answer->radius[answer->count] = radius[i];
    }
}

static frusta_question_camera in_eye_space(const frusta_question_camera *camera) {
    frusta_question_camera alone = *camera;
    alone.modelview = (frusta_bounded_mat4){.nominal = frusta_mat4_identity()};
    return alone;
}

static bool is_behind(const frusta_question_camera *camera, const double point[3]) {
    const frusta_mat4 both =
        frusta_mat4_product(&camera->projection.nominal, &camera->modelview.nominal);
    double w = both.m[entry_at(3, 3)];
    for (int i = 0; i < 3; i++) {
        w += both.m[entry_at(3, i)] * point[i];
    }
    return w < 0;
}

static frusta_status ask_project(const frusta_question *question, const frusta_model *precision,
                                 frusta_answer *answer) {
    const frusta_question_camera *camera = &question->camera;
    const frusta_project_desc desc = camera_project_desc(camera);
    frusta_bounded_point window;
    const frusta_status status = frusta_project(&desc, question->given, precision, &window);
    if (status != FRUSTA_OK) {
        return status;
    }
    /* Counting from the other end or from a centre may be a step of its own, after OpenGL's. */
    for (int i = 0; i < 2; i++) {
        const int steps = camera->whole_centers + (i == 1 && desc.viewport[3] < 0);
        window.radius[i] += steps * rounding_of(precision).unit *
                            (fabs(window.nominal[i]) + fabs(desc.viewport[i]) + 1);
    }
    set_point(answer, window.nominal, window.radius);
    answer->behind = is_behind(camera, question->given);
    return FRUSTA_OK;
}

static frusta_status unproject_on_ray(const pixel_ray *ray, const double window[3],
                                      const frusta_model *precision, unprojected *point) {
    const frusta_question_camera *camera = ray->camera;
    const frusta_project_desc desc = camera_project_desc(camera);
    frusta_bounded_point exactly;
    unprojector undo;
    frusta_status status = frusta_unproject(&desc, window, precision, &exactly);
    if (status == FRUSTA_OK) {
        status = unprojector_of(&camera->projection, &camera->modelview, precision, &undo);
    }
    if (status == FRUSTA_OK) {
        estimate ndc[4];
        camera_ndc(camera, &undo.round, window, ndc);
        *point = unproject_within(&undo, ndc, ray->direction);
        memcpy(point->nominal, exactly.nominal, sizeof point->nominal);
    }
    return status;
}

static frusta_status ask_unproject(const frusta_question *question, const pixel_ray *ray,
                                   const frusta_model *precision, frusta_answer *answer) {
    unprojected point;
    const frusta_status status = unproject_on_ray(ray, question->given, precision, &point);
    if (status == FRUSTA_OK) {
        set_point(answer, point.nominal, point.radius);
        memcpy(answer->across, point.across, sizeof answer->across);
        answer->behind = is_behind(ray->camera, point.nominal);
    }
    return status;
}

static estimate axial_distance(const frusta_question *question, const pixel_ray *ray) {
    const rounding *r = &ray->by_distance.round;
    const estimate given = estimate_of(r, question->given[2]);
    const double slant = question->along_ray ? ray->slant : 1;
    return estimate_rounded(r, given.value / slant, given.error / slant,
                            slant_rounding(question, r));
}

/* Either straight from the pixel, or as origin + t * direction. A direction that is turned also
 * meets the plane of that distance sooner or later. */
static void ask_point_at(const frusta_question *question, const pixel_ray *ray,
                         const frusta_model *precision, frusta_answer *answer) {
    const estimate distance = axial_distance(question, ray);
    const unprojected origin = pixel_ray_point(ray, estimate_exactly(0));
    unprojected point = pixel_ray_point(ray, distance);
    double turn[3];
    pixel_ray_direction_radius(ray, precision, turn);
    const double travel = fabs(distance.value) * ray->step;
    const double tangent = question->along_ray ? 0 : sqrt(fmax(0, ray->slant * ray->slant - 1));
    for (int i = 0; i < 3 && travel > 0; i++) {
        const double sideways = fmax(origin.radius[i], origin.across[i]) + travel * turn[i];
        const double lengthways = travel * length3(turn) * tangent + distance.error * ray->step;
        point.radius[i] = fmax(point.radius[i], sideways + fabs(ray->direction[i]) * lengthways);
    }
    set_point(answer, point.nominal, point.radius);
    answer->across[0] = answer->across[1] = answer->across[2] = length3(point.radius);
    answer->behind = distance.value < 0 && camera_is_perspective(ray->camera);
}

static void ask_ray(const frusta_question *question, const pixel_ray *ray,
                    const frusta_model *precision, frusta_answer *answer) {
    const unprojected origin = pixel_ray_point(ray, estimate_exactly(0));
    double turn[3];
    pixel_ray_direction_radius(ray, precision, turn);
    set_point(answer, ray->direction, turn);
    set_point(answer, origin.nominal, origin.radius);
    memcpy(answer->across, origin.across, sizeof answer->across);
    /* Many rays start on the near plane. */
    const double *pixel = question->given, near_depth = camera_is_reversed(ray->camera) ? 1 : 0;
    unprojected start;
    if (unproject_on_ray(ray, (double[]){pixel[0], pixel[1], near_depth}, precision, &start) ==
        FRUSTA_OK) {
        for (int i = 0; i < 3; i++) {
            answer->across[i] = fmax(answer->across[i], start.across[i]);
        }
    }
}

/* Here and below, the ray is in eye space. */
static frusta_status ask_distance(const frusta_question *question, const pixel_ray *ray,
                                  const frusta_model *precision, frusta_answer *answer) {
    unprojected point;
    frusta_mat4 inverse;
    const frusta_status status = unproject_on_ray(ray, question->given, precision, &point);
    answer->count = 1;
    if (status != FRUSTA_OK) {
        answer->nominal[0] = answer->radius[0] = INFINITY; /* if it is w that is zero */
        return frusta_mat4_inverse(&ray->camera->projection.nominal, &inverse);
    }
    double plane[4];
    camera_eye_plane(ray->camera, plane);
    const double distance = dot3(plane, point.nominal) + plane[3];
    answer->nominal[0] = distance * (question->along_ray ? ray->slant : 1);
    answer->radius[0] =
        weighted_error(question->along_ray ? ray->direction : plane, point.radius) +
        slant_rounding(question, &ray->by_distance.round) * fabs(answer->nominal[0]);
    answer->behind = distance < 0 && camera_is_perspective(ray->camera);
    return FRUSTA_OK;
}

static frusta_status depth_at(const pixel_ray *ray, double distance, const frusta_model *precision,
                              estimate *depth) {
    const frusta_project_desc desc = camera_project_desc(ray->camera);
    const unprojected point = pixel_ray_point(ray, estimate_exactly(distance));
    frusta_bounded_point window = {0};
    const frusta_status status = frusta_project(&desc, point.nominal, precision, &window);
    *depth = (estimate){window.nominal[2], window.radius[2]};
    return status;
}

static frusta_status ask_depth(const frusta_question *question, const pixel_ray *ray,
                               const frusta_model *precision, frusta_answer *answer) {
    const estimate distance = axial_distance(question, ray);
    estimate depth, nearer = {0};
    frusta_status status = depth_at(ray, distance.value, precision, &depth);
    if (status == FRUSTA_OK) { /* depth changes fastest on the eye's side */
        status = depth_at(ray, distance.value - copysign(distance.error, distance.value), precision,
                          &nearer);
    }
    answer->count = 1;
    answer->nominal[0] = depth.value;
    answer->radius[0] = depth.error + fabs(nearer.value - depth.value);
    answer->behind = distance.value < 0 && camera_is_perspective(ray->camera);
    return status;
}

static frusta_status ask_exactly(const frusta_question *question, const frusta_model *precision,
                                 frusta_answer *answer) {
    const frusta_question_kind kind = question->kind;
    *answer = (frusta_answer){0};
    if (kind == FRUSTA_ASK_PROJECT) {
        return ask_project(question, precision, answer);
    }
    const rounding r = rounding_of(precision);
    const bool scalar = kind == FRUSTA_ASK_DISTANCE || kind == FRUSTA_ASK_DEPTH;
    frusta_question_camera camera = camera_as_received(&question->camera, &r);
    camera = scalar ? in_eye_space(&camera) : camera;
    pixel_ray ray;
    const frusta_status status = pixel_ray_of(&camera, question->given, precision, &ray);
    if (status != FRUSTA_OK) {
        return status;
    }
    if (scalar) {
        return (kind == FRUSTA_ASK_DEPTH ? ask_depth : ask_distance)(question, &ray, precision,
                                                                     answer);
    }
    memcpy(answer->along, ray.direction, sizeof answer->along);
    if (kind == FRUSTA_ASK_UNPROJECT) {
        return ask_unproject(question, &ray, precision, answer);
    }
    (kind == FRUSTA_ASK_RAY ? ask_ray : ask_point_at)(question, &ray, precision, answer);
    return FRUSTA_OK;
}

/* Widens the answer by the most that it moves when one given number moves by its radius. */
static void allow_for_given(const frusta_question *question, int which,
                            const frusta_model *precision, frusta_answer *answer) {
    const frusta_answer before = *answer;
    for (int side = -1; side <= 1; side += 2) {
        frusta_question moved = *question;
        moved.given[which] += side * question->given_radius[which];
        frusta_answer other;
        const bool known =
            ask_exactly(&moved, precision, &other) == FRUSTA_OK && other.behind == before.behind;
        double change[FRUSTA_MAX_ANSWER] = {0};
        for (size_t i = 0; i < before.count; i++) {
            change[i] = other.nominal[i] - before.nominal[i];
            const double radius = known ? before.radius[i] + fabs(change[i]) : INFINITY;
            answer->radius[i] = fmax(answer->radius[i], radius);
        }
        for (int i = 0; i < 3 && before.count >= 3; i++) {
            double row[3];
            across_row(before.along, i, row);
            const double sideways = fabs(dot3(row, &change[before.count - 3]));
            answer->across[i] =
                fmax(answer->across[i], known ? before.across[i] + sideways : INFINITY);
        }
    }
}

static bool is_valid(const frusta_question *question, const frusta_model *precision) {
    const double *viewport = question->camera.viewport, *radius = question->given_radius;
    return camera_is_valid(&question->camera, precision) && are_finite(viewport, 4) &&
           viewport[2] != 0 && viewport[3] != 0 && (unsigned)question->kind <= FRUSTA_ASK_DEPTH &&
           are_finite(question->given, 3) && are_finite(radius, 3) && radius[0] >= 0 &&
           radius[1] >= 0 && radius[2] >= 0 && !SETS_RESERVED(question);
}

frusta_status frusta_ask(const frusta_question *question, const frusta_model *precision,
                         frusta_answer *answer) {
    if (!is_valid(question, precision)) {
        return FRUSTA_ERROR_INVALID;
    }
    const frusta_status status = ask_exactly(question, precision, answer);
    for (int i = 0; i < 3 && status == FRUSTA_OK; i++) {
        if (question->given_radius[i] > 0) {
            allow_for_given(question, i, precision, answer);
        }
    }
    return status;
}
