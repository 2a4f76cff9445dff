/* Estimates are medians, as some samples are always of another surface. The value reported is the
 * shortest decimal that explains the whole observation. */
#include "diagnose/scene/scene_fit.h"

#include "diagnose/transform_mistakes.h"

#include <math.h>
#include <stdlib.h>

static int compare_values(const void *a, const void *b) {
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

double quantile_of_numbers(double *values, size_t count, double share) {
    size_t numbers = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            values[numbers++] = values[i];
        }
    }
    qsort(values, numbers, sizeof *values, compare_values);
    return numbers ? values[(size_t)((double)numbers * share)] : NAN;
}

double with_digits(double value, int digits) {
    if (value == 0 || !isfinite(value)) {
        return value;
    }
    const double exponent = digits - 1 - floor(log10(fabs(value)));
    const double power = pow(10, fabs(exponent));
    return exponent > 0 ? round(value * power) / power : round(value / power) * power;
}

typedef struct line {
    double slope, intercept;
} line;

/* observed = slope * expected + intercept, by Theil and Sen's method on far-apart pairs. */
static line fit_line(depth_pairs *depths) {
    struct depth_pair *pairs = depths->pairs;
    qsort(pairs, depths->count, sizeof *pairs, compare_values);
    size_t levels = 1;
    for (size_t i = 1; i < depths->count; i++) {
        levels += pairs[i].expected != pairs[i - 1].expected;
    }
    if (levels < 3) {
        return (line){NAN, NAN}; /* a line through two points says nothing */
    }
    double values[MAX_PAIRS];
    const size_t half = depths->count / 2;
    for (size_t i = 0; i < half; i++) {
        const struct depth_pair *other = &pairs[depths->count - half + i];
        const double run = other->expected - pairs[i].expected;
        values[i] = run > 0 ? (other->observed - pairs[i].observed) / run : NAN;
    }
    const double slope = median_of_numbers(values, half);
    for (size_t i = 0; i < depths->count; i++) {
        values[i] = pairs[i].observed - slope * pairs[i].expected;
    }
    return (line){slope, median_of_numbers(values, depths->count)};
}

/* Then the line only adds a constant, and two planes or a range would be a roundabout way to say
 * so. */
static bool is_a_bias(line fit) {
    return fabs(fit.slope - 1) < fabs(fit.intercept) / 4;
}

/* Window depth is linear in this: the distance, or for a perspective its reciprocal. The function
 * is its own inverse. */
static double linearised(const frusta_transform *lens, double distance) {
    return lens->kind == FRUSTA_ORTHO ? distance : 1 / distance;
}

static double plane_at(const frusta_transform *lens, double value) {
    return lens->kind != FRUSTA_ORTHO && value <= 0 ? INFINITY : linearised(lens, value);
}

/* A window depth as a fraction of the way from the near plane's depth to the far plane's. */
static double fraction_of(const frusta_transform *lens, const frusta_distance_map *map,
                          double depth) {
    const double ndc = (depth - map->offset) / map->scale;
    const double rising = lens->convention.depth == FRUSTA_ZERO_TO_ONE ? ndc : (ndc + 1) / 2;
    return lens->convention.reversed ? 1 - rising : rising;
}

/* The lens of a new hypothesis, writable; NULL without memory. */
static frusta_transform *new_lens(scene_search *search) {
    hypothesis *supposed = new_hypothesis(search);
    frusta_transform *steps = hypothesis_steps(supposed, &supposed->scene.projection);
    return steps ? &steps[lens_of_scene(search->scene) - search->scene->projection.steps] : NULL;
}

static bool planes_explain(scene_search *search, double z_near, double z_far) {
    const frusta_transform *lens = lens_of_scene(search->scene);
    frusta_transform *other = new_lens(search);
    if (!other || isnan(z_near) || isnan(z_far)) {
        return false;
    }
    if (lens->kind == FRUSTA_FRUSTUM) {
        const double same_view = z_near / lens->z_near;
        other->left *= same_view;
        other->right *= same_view;
        other->bottom *= same_view;
        other->top *= same_view;
    }
    other->z_near = z_near;
    other->z_far = z_far;
    return hypothesis_explains(search);
}

static bool try_planes(scene_search *search, double z_near, double z_far) {
    const frusta_transform *lens = lens_of_scene(search->scene);
    const bool same_near = z_near == lens->z_near;
    const bool same_far = z_far == lens->z_far;
    if ((same_near && same_far) || !planes_explain(search, z_near, z_far)) {
        return false;
    }
    if (same_far) {
        add_scene_cause(search, CAUSE_OTHER_NEAR, FRUSTA_STAGE_MATRIX, z_near,
                        "the near plane is at %.8g, not %.8g", z_near, lens->z_near);
    } else if (same_near && isinf(z_far)) {
        add_scene_cause(search, CAUSE_OTHER_FAR, FRUSTA_STAGE_MATRIX, z_far,
                        "the far plane is at infinity, not %.8g", lens->z_far);
    } else if (same_near) {
        add_scene_cause(search, CAUSE_OTHER_FAR, FRUSTA_STAGE_MATRIX, z_far,
                        "the far plane is at %.8g, not %.8g", z_far, lens->z_far);
    } else {
        add_scene_cause(search, CAUSE_OTHER_NEAR_AND_FAR, FRUSTA_STAGE_MATRIX, z_near,
                        "the near and far planes are at %.8g and %.8g, not %.8g and %.8g", z_near,
                        z_far, lens->z_near, lens->z_far);
    }
    return true;
}

void try_other_planes(scene_search *search, depth_pairs *depths, int least_digits,
                      int most_digits) {
    const frusta_transform *lens = lens_of_scene(search->scene);
    frusta_distance_map map;
    if (!may_blame(search, FRUSTA_STAGE_MATRIX) || !lens || depths->count == 0 ||
        frusta_distance_map_of(search->scene, &map)) {
        return;
    }
    /* With g the linearised distance, a point at fraction t has g = (1 - t) g(near) + t g(far). */
    const double at_near = linearised(lens, lens->z_near);
    const double at_far = linearised(lens, lens->z_far);
    depth_pairs fractions = {.count = depths->count};
    double nears[MAX_PAIRS];
    double fars[MAX_PAIRS];
    for (size_t i = 0; i < depths->count; i++) {
        const double expected = fraction_of(lens, &map, depths->pairs[i].expected);
        const double observed = fraction_of(lens, &map, depths->pairs[i].observed);
        const double point = (1 - expected) * at_near + expected * at_far;
        nears[i] = (point - observed * at_far) / (1 - observed);
        fars[i] = (point - (1 - observed) * at_near) / observed;
        fractions.pairs[i] = (struct depth_pair){expected, observed};
    }
    const double near_alone = plane_at(lens, median_of_numbers(nears, depths->count));
    const double far_alone = plane_at(lens, median_of_numbers(fars, depths->count));
    const line fit = fit_line(&fractions);
    const double step = (at_far - at_near) / fit.slope;
    const double near_of_both = plane_at(lens, at_near - fit.intercept * step);
    const double far_of_both = plane_at(lens, at_near + (1 - fit.intercept) * step);

    bool found = least_digits == 1 && try_planes(search, lens->z_near, INFINITY);
    for (int digits = least_digits; !found && digits <= most_digits; digits++) {
        found = try_planes(search, with_digits(near_alone, digits), lens->z_far) ||
                try_planes(search, lens->z_near, with_digits(far_alone, digits));
    }
    for (int digits = least_digits; !found && !is_a_bias(fit) && digits <= most_digits; digits++) {
        found =
            try_planes(search, with_digits(near_of_both, digits), with_digits(far_of_both, digits));
    }
}

static bool try_lens(scene_search *search, double degrees, double aspect) {
    const frusta_transform *lens = lens_of_scene(search->scene);
    const double given = lens->fovy + lens->fovx;
    frusta_transform *other = new_lens(search);
    if (!other || !(degrees > 0 && aspect > 0) || (degrees == given && aspect == lens->aspect)) {
        return false;
    }
    *angle_of_step(other) = degrees;
    other->aspect = aspect;
    if (!hypothesis_explains(search)) {
        return false;
    }
    if (degrees != given) {
        add_scene_cause(search, CAUSE_OTHER_ANGLE, FRUSTA_STAGE_MATRIX, degrees,
                        "the field of view is %.8g degrees, not %.8g", degrees, given);
    } else {
        add_scene_cause(search, CAUSE_OTHER_ASPECT, FRUSTA_STAGE_MATRIX, aspect,
                        "the aspect is %.8g, not %.8g", aspect, lens->aspect);
    }
    return true;
}

void try_other_lens(scene_search *search, const double zoom[2]) {
    const frusta_transform *lens = lens_of_scene(search->scene);
    if (!may_blame(search, FRUSTA_STAGE_MATRIX) || !lens || lens->kind != FRUSTA_PERSPECTIVE) {
        return;
    }
    const double given = lens->fovy + lens->fovx;
    const double either_zoom = isnan(zoom[0]) ? zoom[1] : zoom[0];
    const double degrees = atan(tan(given * M_PI / 360) / either_zoom) * 360 / M_PI;
    const double aspect = lens->fovx != 0 ? lens->aspect * zoom[1] : lens->aspect / zoom[0];
    const double usual_aspects[] = {(double)search->scene->width / search->scene->height, 4.0 / 3,
                                    16.0 / 9, 2};
    bool found = false;
    for (size_t i = 0; !found && i < LENGTH(usual_aspects); i++) {
        found = try_lens(search, given, usual_aspects[i]);
    }
    /* An estimate from outlines can be a degree out. */
    for (int slip = -1; !found && slip <= 1; slip++) {
        found = try_lens(search, round(degrees) + slip, lens->aspect);
    }
    for (int digits = 2; !found && digits <= 7; digits++) {
        found = try_lens(search, with_digits(degrees, digits + 1), lens->aspect) ||
                try_lens(search, given, with_digits(aspect, digits));
    }
}

static double through(line fit, double depth, int decimals) {
    const double power = pow(10, decimals);
    return round((fit.slope * fmin(fmax(depth, 0), 1) + fit.intercept) * power) / power + 0;
}

void try_other_depth_range(scene_search *search, depth_pairs *depths) {
    const line fit = fit_line(depths);
    if (!may_blame(search, FRUSTA_STAGE_VIEWPORT) || !isnormal(fit.slope)) {
        return;
    }
    for (int decimals = 2; decimals <= 8; decimals += 2) {
        hypothesis *supposed = new_hypothesis(search);
        for (size_t i = 0; i < supposed->scene.draw_count; i++) {
            frusta_state *state = &supposed->draws[i].state;
            for (int end = 0; end < 2; end++) {
                const double given = state->has_depth_range ? state->depth_range[end] : end;
                state->depth_range[end] = through(fit, given, decimals);
            }
            state->has_depth_range = true;
        }
        if (hypothesis_explains(search)) {
            const double *range = first_geometry(&supposed->scene)->state.depth_range;
            /* A range that has barely moved, or takes many decimals to write, is an error of
             * arithmetic, not of state. */
            const double moved = fmax(fabs(fit.intercept), fabs(fit.slope + fit.intercept - 1));
            const bool is_state =
                (decimals <= 4 && moved > 0x1p-10) || search->last_suspect < FRUSTA_STAGE_DEPTH;
            add_scene_cause(search, CAUSE_OTHER_DEPTH_RANGE,
                            is_state ? FRUSTA_STAGE_VIEWPORT : FRUSTA_STAGE_DEPTH, fit.slope,
                            "depth is scaled by %.8g, as if the depth range were %.8g to %.8g",
                            through((line){0, fit.slope}, 0, decimals), range[0], range[1]);
            return;
        }
    }
}

bool try_shift(scene_search *search, double x, double y) {
    if (!may_blame(search, FRUSTA_STAGE_VIEWPORT) || search->scene->draw_count == 0 ||
        !isfinite(x) || !isfinite(y) || (x == 0 && y == 0)) {
        return false;
    }
    const frusta_draw *draw = draw_with_largest_viewport(search->scene);
    const frusta_rect viewport = frusta_draw_viewport(search->scene, draw);
    const frusta_transform shift = {
        .kind = FRUSTA_TRANSLATE,
        .xyz = {2 * x / viewport.width, (draw->state.upper_left ? -2 : 2) * y / viewport.height, 0},
    };
    if (!hypothesis_after_projection(new_hypothesis(search), shift) ||
        !hypothesis_explains(search)) {
        return false;
    }
    const double size = fmax(fabs(x), fabs(y));
    add_scene_cause(search, size == 0.5 ? CAUSE_HALF_PIXEL_SHIFT : CAUSE_SHIFT,
                    FRUSTA_STAGE_VIEWPORT, size,
                    "the picture is shifted by %s(%+g, %+g) pixels, with y upwards%s",
                    size == 0.5 ? "half a pixel: " : "", x + 0, y + 0,
                    size == 0.5 ? "; pixel centres must be at half-integers" : "");
    return true;
}

bool try_shifts_by(scene_search *search, double distance) {
    static const int directions[][2] = {{1, 1}, {-1, -1}, {1, -1}, {-1, 1},
                                        {1, 0}, {-1, 0},  {0, 1},  {0, -1}};
    for (size_t i = 0; i < LENGTH(directions); i++) {
        if (try_shift(search, directions[i][0] * distance, directions[i][1] * distance)) {
            return true;
        }
    }
    return false;
}
