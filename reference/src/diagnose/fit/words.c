/* Fitted mistakes in the user's own terms, each value with how far it could be out. */
#include "diagnose/fit/fitting.h"

#include "matrix/entries.h"

typedef struct phrase {
    char text[400];
    double value; /* the main one, for frusta_scene_diagnosis */
} phrase;

static double first_digit(double spread) {
    return pow(10, floor(log10(fmax(spread, 1e-12))));
}

/* The shortest decimal that adds at most an eighth to the spread. */
static double rounded(double value, double spread) {
    const double finest = first_digit(spread / 4);
    for (int dropped = 6; dropped > 0; dropped--) {
        const double place = finest * pow(10, dropped), shorter = round(value / place) * place;
        if (fabs(shorter - value) <= spread / 8) {
            return shorter + 0;
        }
    }
    return round(value / finest) * finest + 0;
}

static double within(double spread) {
    return ceil(1.125 * spread / first_digit(spread)) * first_digit(spread);
}

static void add_change(phrase *out, const char *what, const char *unit, double value, double spread,
                       double given) {
    out->value = rounded(value, spread);
    APPEND(out, "%s %.8g%s, not %.8g (to within %.2g)", what, out->value, unit, given,
           within(spread));
}

static double largest_spread(const placement *at, parameter first, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
        largest = fmax(largest, at->spread[(int)first + i]);
    }
    return largest;
}

static void add_draw_name(phrase *out, const frusta_scene *scene, size_t draw) {
    APPEND(out, "draw %zu", draw);
    if (scene->draws[draw].name) {
        APPEND(out, " (\"%.40s\")", scene->draws[draw].name);
    }
}

/* The lens */

/* Half of the viewport's width or height, in pixels. */
static double half_size(const frame *in, int axis) {
    return fabs(in->clip_to_window.m[entry_at(axis, axis)]);
}

static double field_of_view(const frame *in, const frusta_transform *lens, double zoom) {
    if (lens && lens->kind == FRUSTA_PERSPECTIVE) {
        return 2 * DEGREES_PER_RADIAN *
               atan(tan((lens->fovy + lens->fovx) / 2 / DEGREES_PER_RADIAN) / zoom);
    }
    const double off_centre = in->principal[1] - in->clip_to_window.m[entry_at(1, 3)];
    return DEGREES_PER_RADIAN * (atan((half_size(in, 1) + off_centre) / (in->focal * zoom)) +
                                 atan((half_size(in, 1) - off_centre) / (in->focal * zoom)));
}

static void add_zoom(phrase *out, const frame *in, const placement *at) {
    const frusta_transform *lens = lens_of_scene(in->scene);
    const double zoom = exp(at->values[ZOOM]), spread = zoom * at->spread[ZOOM];
    if (lens && lens->kind == FRUSTA_LENS) {
        const double focal = lens->lens.focal;
        add_change(out, "the focal length is", " mm", focal * zoom, focal * spread, focal);
    } else if (lens && lens->kind == FRUSTA_PINHOLE) {
        const double fx = lens->pinhole.fx;
        add_change(out, "fx is", " pixels", fx * zoom, fx * spread, fx);
        APPEND(out, ", and fy has changed with it");
    } else if (in->focal == 0) {
        add_change(out, "the picture's scale is", "", zoom, spread, 1);
    } else {
        const double degrees = field_of_view(in, lens, zoom);
        const bool as_given = lens && lens->kind == FRUSTA_PERSPECTIVE;
        add_change(out, as_given ? "the field of view is" : "the vertical field of view is",
                   " degrees", degrees, degrees - field_of_view(in, lens, zoom + spread),
                   field_of_view(in, lens, 1));
        const double focal = 18 * in->focal / half_size(in, 0);
        if (fabs(zoom - 1) < 0.02) {
            APPEND(out, ": the picture is %.8g%% too %s",
                   rounded(100 * fabs(zoom - 1), 100 * spread), zoom > 1 ? "large" : "small");
        } else {
            APPEND(out, ", like a %.4g mm lens for a %.4g mm one on a sensor 36 mm wide",
                   focal * zoom, focal);
        }
    }
}

static void add_stretch(phrase *out, const frame *in, const placement *at) {
    const frusta_transform *lens = lens_of_scene(in->scene);
    const parameter aspects_own = lens && lens->fovx != 0 ? STRETCH_Y : STRETCH_X;
    if (lens && lens->kind == FRUSTA_PERSPECTIVE &&
        (at->free & TWO(STRETCH_X)) == ONE(aspects_own)) {
        const double aspect = lens->aspect * exp(at->values[STRETCH_Y] - at->values[STRETCH_X]);
        add_change(out, "the aspect is", "", aspect, aspect * at->spread[aspects_own],
                   lens->aspect);
        return;
    }
    const bool pinhole = lens && lens->kind == FRUSTA_PINHOLE;
    const double given[2] = {pinhole ? lens->pinhole.fx : 1, pinhole ? lens->pinhole.fy : 1};
    static const char *const names[2][2] = {
        {"the picture's scale in x is", "the picture's scale in y is"}, {"fx is", "fy is"}};
    for (int i = 0; i < 2; i++) {
        const double value = given[i] * exp(at->values[STRETCH_X + i]);
        if (at->free & ONE(STRETCH_X + i)) {
            APPEND(out, "%s", i == 1 && at->free & ONE(STRETCH_X) ? ", and " : "");
            add_change(out, names[pinhole][i], pinhole ? " pixels" : "", value,
                       value * at->spread[STRETCH_X + i], given[i]);
        }
    }
}

static void add_viewport(phrase *out, const frame *in, const placement *at) {
    if (at->free & ONE(PICTURE_SCALE)) {
        const double percent = 100 * expm1(at->values[PICTURE_SCALE]),
                     spread = 100 * at->spread[PICTURE_SCALE];
        out->value = 1 + rounded(percent, spread) / 100;
        APPEND(out,
               "the picture is %.8g%% too %s (to within %.2g%%), about the middle of the viewport",
               fabs(rounded(percent, spread)), percent > 0 ? "large" : "small", within(spread));
        return;
    }
    const double spread = largest_spread(at, WIDER, 2);
    const double width = rounded(2 * half_size(in, 0) + at->values[WIDER], spread);
    out->value = width / (2 * half_size(in, 0)); /* a scale, so that a run can compare its scenes */
    APPEND(out, "the viewport acts as %.8g by %.8g pixels, not %.8g by %.8g (to within %.2g)",
           width, rounded(2 * half_size(in, 1) + at->values[TALLER], spread), 2 * half_size(in, 0),
           2 * half_size(in, 1), within(spread));
}

static void add_shift(phrase *out, const frame *in, const placement *at) {
    const frusta_transform *lens = lens_of_scene(in->scene);
    const double spread = largest_spread(at, SHIFT_X, 2);
    const double x = rounded(at->values[SHIFT_X], spread), y = rounded(at->values[SHIFT_Y], spread);
    out->value = fmax(fabs(x), fabs(y));
    APPEND(out, "the picture is shifted by (%+.8g, %+.8g) pixels, with y upwards (to within %.2g)",
           x, y, within(spread));
    if (lens && lens->kind == FRUSTA_PINHOLE && lens->size[0] == 2 * half_size(in, 0) &&
        in->clip_to_window.m[entry_at(1, 1)] > 0 && !lens->convention.flip_y) {
        const double cy = lens->pinhole.cy - y;
        APPEND(out, ", as if cx were %.8g and cy %.8g", rounded(lens->pinhole.cx + x, spread),
               rounded(cy, spread));
        /* Programs disagree by a pixel on what to subtract it from. */
        if (fabs(y) > 4 && fabs(x) < 1.1 && fabs(lens->size[1] - lens->pinhole.cy - cy) < 1.1) {
            APPEND(out, ", which is about height - cy: cy is counted from the bottom");
        }
    }
}

static void add_planes(phrase *out, const frame *in, const placement *at) {
    const frusta_transform *lens = lens_of_scene(in->scene);
    const double *ends = &at->values[NEAR_END], *spreads = &at->spread[NEAR_END];
    for (int end = 0; end < 2; end++) {
        if (!(at->free & ONE(NEAR_END + end))) {
            continue;
        }
        const double distance = plane_distance(lens, ends[0], ends[1], end);
        const double spread =
            fabs(plane_distance(lens, ends[0] + spreads[0], ends[1], end) - distance) +
            fabs(plane_distance(lens, ends[0], ends[1] - spreads[1], end) - distance);
        APPEND(out, "%s", end == 1 && at->free & ONE(NEAR_END) ? ", and " : "");
        const double near_value = out->value;
        if (end == 0 || spread < fabs(distance)) {
            add_change(out, end ? "the far plane is at" : "the near plane is at", "", distance,
                       fmin(spread, FLT_MAX), end ? lens->z_far : lens->z_near);
        } else {
            const double nearest =
                fmin(plane_distance(lens, ends[0] + spreads[0], ends[1] + spreads[1], 1),
                     plane_distance(lens, ends[0] - spreads[0], ends[1] + spreads[1], 1));
            out->value = distance;
            APPEND(out,
                   "the far plane is not at %.8g, but too far to measure: somewhere from about "
                   "%.0f on, or at infinity",
                   lens->z_far, nearest);
        }
        out->value = end == 1 && at->free & ONE(NEAR_END) ? near_value : out->value;
    }
}

/* The camera, or a draw */

static void add_motion(phrase *out, const placement *at, parameter move, parameter turn) {
    if (at->free & ONE(move)) {
        const double *by = &at->values[move], spread = largest_spread(at, move, 3);
        out->value = hypot(hypot(by[0], by[1]), by[2]);
        APPEND(out, " has moved by (%.8g, %.8g, %.8g) in the world (to within %.2g)%s",
               rounded(by[0], spread), rounded(by[1], spread), rounded(by[2], spread),
               within(spread), at->free & ONE(turn) ? " and" : "");
    }
    if (at->free & ONE(turn)) {
        const double *by = &at->values[turn], angle = hypot(hypot(by[0], by[1]), by[2]);
        const double spread = DEGREES_PER_RADIAN * largest_spread(at, turn, 3);
        out->value = at->free & ONE(move) ? out->value : DEGREES_PER_RADIAN * angle;
        APPEND(out, " has turned by %.8g degrees (to within %.2g) about (%.3g, %.3g, %.3g)",
               rounded(DEGREES_PER_RADIAN * angle, spread), within(spread),
               rounded(by[0] / angle, 5e-3), rounded(by[1] / angle, 5e-3),
               rounded(by[2] / angle, 5e-3));
    }
}

static void add_mistake(phrase *out, const frame *in, const placement *at, parameter_set set) {
    if (set & ONE(ZOOM)) {
        add_zoom(out, in, at);
    } else if (set & TWO(STRETCH_X)) {
        add_stretch(out, in, at);
    } else if (set & OF_VIEWPORT) {
        add_viewport(out, in, at);
    } else if (set & ONE(DEPTH_BIAS)) {
        out->value = rounded(at->values[DEPTH_BIAS], at->spread[DEPTH_BIAS]);
        APPEND(out, "every depth is off by %+.8g (to within %.2g)", out->value,
               within(at->spread[DEPTH_BIAS]));
    } else if (set & TWO(SHIFT_X)) {
        add_shift(out, in, at);
    } else if (set & TWO(NEAR_END)) {
        add_planes(out, in, at);
    } else if (set & OF_CAMERA) {
        APPEND(out, "the camera");
        add_motion(out, at, CAMERA_MOVE, CAMERA_TURN);
    } else {
        add_draw_name(out, in->scene, in->draw);
        add_motion(out, at, DRAW_MOVE, DRAW_TURN);
        if (set & ONE(DRAW_SCALE)) {
            const double scale = exp(at->values[DRAW_SCALE]);
            APPEND(out, "%s", set & ONE(DRAW_MOVE) ? " and" : "");
            add_change(out, " has the scale", "", scale, scale * at->spread[DRAW_SCALE], 1);
        }
    }
}

static phrase describe(const frame *in, const placement *at) {
    phrase out = {.value = NAN};
    const parameter_set first = first_mistake(at->free);
    add_mistake(&out, in, at, first);
    const double value = out.value;
    if (at->free != first) {
        APPEND(&out, "; also, ");
        add_mistake(&out, in, at, at->free & ~first);
    }
    out.value = value;
    return out;
}

/* One number, or one vector. */
static bool has_one_unit(parameter_set set) {
    return first_mistake(set) == set && __builtin_popcount(set) <= 3 && set != TWO(NEAR_END);
}

/* The estimate lies amid the values that fit, and the scene as it was given is known not to. */
static void rule_out_no_mistake(placement *at) {
    if (!has_one_unit(at->free)) {
        return;
    }
    double length = 0;
    for (parameter p = 0; p < PARAMETER_COUNT; p++) {
        length = hypot(length, at->values[p]);
    }
    for (parameter p = 0; p < PARAMETER_COUNT; p++) {
        at->spread[p] = fmin(at->spread[p], length / 2);
    }
}

/* A zoom about the middle of the image may be the lens's or the viewport's. The lens is named if it
 * may be blamed, and a run can then tell the two apart by its other scenes. */
void report_explanations(fitting *self, const explanations *found) {
    scene_search *search = &self->image->search;
    const bool blames_lens = may_blame(search, FRUSTA_STAGE_MATRIX);
    for (const placement *at = found->items; at < found->items + found->count; at++) {
        placement narrowed = *at;
        narrow_spread(&self->aligned, &narrowed);
        rule_out_no_mistake(&narrowed);
        const phrase said = describe(&self->in, &narrowed);
        const parameter_set set = blames_lens && at->free & ONE(PICTURE_SCALE)
                                      ? (at->free ^ ONE(PICTURE_SCALE)) | ONE(ZOOM)
                                      : at->free;
        search->misfit = 0; /* they have been held against each other already */
        add_scene_causes(search, cause_of(set), second_cause_of(set), stage_of(set), said.value,
                         said.text);
    }
    const parameter_set only = found->count == 1 ? found->items[0].free : 0;
    if (only == ONE(PICTURE_SCALE) || (only == ONE(ZOOM) && zoom_is_picture_scale(&self->in))) {
        add_scene_cause(search, CAUSE_VIEWPORT_SIZE, FRUSTA_STAGE_VIEWPORT, NAN,
                        "the viewport has another size");
    }
}

void report_missing_draws(scene_search *search, const bool *missing) {
    const size_t most_named = 4;
    phrase names = {0};
    size_t count = 0;
    for (size_t draw = 0; draw < search->scene->draw_count; draw++) {
        if (missing[draw] && count++ < most_named) {
            names.value = count == 1 ? (double)draw : names.value;
            APPEND(&names, "%s", count > 1 ? ", " : "");
            add_draw_name(&names, search->scene, draw);
        }
    }
    if (count > most_named) {
        APPEND(&names, " and %zu more", count - most_named);
    }
    add_scene_cause(search, CAUSE_DRAW_MISSING, FRUSTA_STAGE_VERTEX, names.value,
                    "%s %s missing, or out of sight; all else is right", names.text,
                    count > 1 ? "are" : "is");
}

void report_other_projection(fitting *self, const placement *at) {
    const frusta_transform *lens = lens_of_scene(self->in.scene);
    const double zoom = exp(at->values[ZOOM]), wider = exp(at->values[ZOOM] - at->spread[ZOOM]);
    const bool ortho = lens->kind == FRUSTA_ORTHO;
    const double size = ortho ? 2 * lens->top / zoom : field_of_view(&self->in, lens, zoom);
    const double spread =
        (ortho ? 2 * lens->top / wider : field_of_view(&self->in, lens, wider)) - size;
    add_scene_cause(&self->image->search, CAUSE_OTHER_PROJECTION, FRUSTA_STAGE_MATRIX,
                    rounded(size, spread),
                    ortho ? "the camera is orthographic, not in perspective, and its view is %.8g "
                            "high (to within %.2g)"
                          : "the camera is in perspective, not orthographic, with a vertical field "
                            "of view of %.8g degrees (to within %.2g)",
                    rounded(size, spread), within(spread));
}
