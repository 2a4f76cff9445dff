#include "vertex/clip.h"

#include "numeric/arithmetic.h"

#include <string.h>

const double *view_plane_form(const pipeline *pipe, int plane) {
    static const double forms[FRUSTA_PLANE_USER][4] = {
        [FRUSTA_PLANE_LEFT] = {1, 0, 0, 1},   /* -w <= x */
        [FRUSTA_PLANE_RIGHT] = {-1, 0, 0, 1}, /* x <= w */
        [FRUSTA_PLANE_BOTTOM] = {0, 1, 0, 1}, /* -w <= y */
        [FRUSTA_PLANE_TOP] = {0, -1, 0, 1},   /* y <= w */
        [FRUSTA_PLANE_NEAR] = {0, 0, 1, 1},   /* -w <= z */
        [FRUSTA_PLANE_FAR] = {0, 0, -1, 1},   /* z <= w */
    };
    static const double near_at_zero[4] = {0, 0, 1, 0}; /* 0 <= z */
    const bool at_zero =
        plane == FRUSTA_PLANE_NEAR && pipe->draw->state.clip_depth == FRUSTA_ZERO_TO_ONE;
    return at_zero ? near_at_zero : forms[plane];
}

static double plane_distance(const pipeline *pipe, int plane, const clip_vertex *v, double *error) {
    if (plane < FRUSTA_PLANE_USER) {
        const double *form = view_plane_form(pipe, plane);
        *error = form_error(pipe, form, &v->error);
        return dot4(form, v->clip);
    }
    const user_plane *user = &pipe->user[plane - FRUSTA_PLANE_USER];
    double eye[4];
    apply4(pipe->chain.to_eye.m, v->object, eye);
    double sum = 0;
    for (int k = 0; k < 4; k++) {
        sum += user->eye_weight[k] * (fabs(eye[k]) + v->error.eye[k]) +
               fabs(user->equation[k]) * v->error.eye[k] + user->clip_weight[k] * fabs(v->clip[k]) +
               user->in_clip[k] * v->error.clip[k];
    }
    *error = bound_or_infinity(sum);
    return dot4(user->equation, eye);
}

plane_sides classify_vertex(const pipeline *pipe, const clip_vertex *v) {
    plane_sides sides = {0};
    FOR_EACH_BIT (plane, pipe->planes) {
        const unsigned bit = 1U << plane;
        double error;
        const double distance = plane_distance(pipe, plane, v, &error);
        /* Forming (z + w) / 2 can round a vertex that is just beyond the far plane onto it. The sum
         * is about 2 w there, and is rounded once. */
        const double pulled_in =
            plane == FRUSTA_PLANE_FAR ? 2 * pipe->round.unit * fabs(v->clip[3]) : 0;
        sides.outside |= distance < 0 ? bit : 0;
        sides.maybe_outside |= v->overflows || distance < error ? bit : 0;
        sides.surely_outside |= !v->overflows && distance < -error - pulled_in ? bit : 0;
    }
    return sides;
}

/* A cut rounds a value whose ends differ by at most S, and where M is the weighted mean of their
 * magnitudes. In units, each way to write it costs:
 *
 *     a + t (b - a)                   2 S + M    a subtract, a multiply, and the add
 *     (1 - t) a + t b                 3 M        a weight, the multiplies, and the add
 *     a - t a + t b                   S + 3 M    as t |a| <= S + t |b|
 *
 * This is one corner's part in the largest. Each plane may cut the results of the one before. */
static double corner_cut_units(double spread, double magnitude) {
    return spread + magnitude + max2(spread, 2 * magnitude);
}

/* The same, as a part of the largest corner C: S is at most 2 C, and M at most C. */
enum {
    CUT_ROUNDINGS = 5
};

static int cut_count(const clip_input *in) {
    return __builtin_popcount(in->crossed);
}

static void bound_positions(const pipeline *pipe, clip_input *in) {
    const double unit = pipe->round.unit, all_cuts = cut_count(in) * unit;
    const bool may_be_halved = pipe->draw->state.clip_depth == FRUSTA_MINUS_ONE_TO_ONE;
    double spread[4];
    for (int k = 0; k < 4; k++) {
        const double ends[3] = {in->corner[0].clip[k], in->corner[1].clip[k],
                                in->corner[2].clip[k]};
        spread[k] = max3(ends) - min3(ends);
    }
    in->error = (position_error){0};
    for (int i = 0; i < 3; i++) {
        const clip_vertex *v = &in->corner[i];
        double cut[4];
        for (int k = 0; k < 4; k++) {
            cut[k] = all_cuts * corner_cut_units(spread[k], fabs(v->clip[k]));
        }
        if (may_be_halved) {
            /* Over a 0..1 API it is (z + w) / 2 that is cut, and z is twice that, less w. So the
             * error of cutting w enters z twice, and the sum rounds once. */
            cut[2] += 2 * cut[3] + unit * fabs(v->clip[2] + v->clip[3]);
        }
        position_error *error = &in->corner_error[i];
        for (int k = 0; k < 4; k++) {
            error->eye[k] = bound_or_infinity(v->error.eye[k]);
            error->clip[k] = bound_or_infinity(v->error.clip[k] + cut[k]);
            in->error.eye[k] = max2(in->error.eye[k], error->eye[k]);
            in->error.clip[k] = max2(in->error.clip[k], error->clip[k]);
        }
    }
}

/* An attribute is rounded by each cut, and then divided by w. The 1 of 1 / w is not cut. But a cut
 * may divide both its weights by their sum, and that quotient's error scales w. */
static double interpolant_rounding(const rounding *round, int cuts) {
    const double quotient = quotient_rounding(round);
    return cuts * max2(CUT_ROUNDINGS * round->unit, quotient) + quotient;
}

static void bound_cut(const pipeline *pipe, int plane, clip_input *in) {
    double errors[3];
    for (int i = 0; i < 3; i++) {
        in->distance[plane][i] = plane_distance(pipe, plane, &in->corner[i], &errors[i]);
    }
    /* t = d0 / (d0 - d1) is off by a divide and four roundings: of d0, d1, their difference, and
     * the multiply by its reciprocal. That moves the cut along the edge, and off the plane by that
     * part of d0. */
    const double largest = max_abs3(in->distance[plane]);
    const double misplaced = (pipe->round.divide + 4 * pipe->round.unit) * largest;
    const double moved =
        plane < FRUSTA_PLANE_USER
            ? form_error(pipe, view_plane_form(pipe, plane), &in->error)
            : max3(errors) + cut_count(in) * CUT_ROUNDINGS * pipe->round.unit * largest;
    in->cut_error[plane] = misplaced + moved;
}

void clip_input_of(const pipeline *pipe, const uint32_t vertices[3], clip_input *in) {
    in->crossed = in->outside = 0;
    in->overflows = false;
    for (int i = 0; i < 3; i++) {
        in->corner[i] = vertex_to_clip(pipe, vertices[i]);
        const plane_sides sides = classify_vertex(pipe, &in->corner[i]);
        in->crossed |= sides.maybe_outside;
        in->outside |= sides.outside;
        in->overflows |= in->corner[i].overflows;
    }
    if (in->overflows) {
        return;
    }
    bound_positions(pipe, in);
    in->rounding = interpolant_rounding(&pipe->round, cut_count(in));
    FOR_EACH_BIT (plane, in->crossed) {
        bound_cut(pipe, plane, in);
    }
}

/* One step of Sutherland and Hodgman's algorithm. An open path of two vertices is a line. */
static void cut_by_plane(polygon *shape, const double corner_distance[3], bool closed) {
    double distance[MAX_POLYGON];
    bool all_inside = true;
    const int count = shape->count;
    for (int i = 0; i < count; i++) {
        distance[i] = dot3(shape->weight[i], corner_distance);
        all_inside &= distance[i] >= 0;
    }
    if (all_inside) {
        return;
    }
    double kept[MAX_POLYGON][3];
    int kept_count = 0;
    for (int i = 0; i < count && kept_count + 2 <= MAX_POLYGON; i++) {
        const int next = i + 1 < count ? i + 1 : 0;
        if (distance[i] >= 0) {
            memcpy(kept[kept_count++], shape->weight[i], sizeof kept[0]);
        }
        const bool is_edge = closed || next != 0;
        if (is_edge && (distance[i] >= 0) != (distance[next] >= 0)) {
            /* Both weights come from a divide: 1 - t would lose a cut close to one end. */
            const double here = distance[next] / (distance[next] - distance[i]);
            const double there = distance[i] / (distance[i] - distance[next]);
            for (int k = 0; k < 3; k++) {
                kept[kept_count][k] = here * shape->weight[i][k] + there * shape->weight[next][k];
            }
            kept_count++;
        }
    }
    memcpy(shape->weight, kept, (size_t)kept_count * sizeof kept[0]);
    shape->count = kept_count;
}

void clip_primitive(const pipeline *pipe, const clip_input *in, int corners, clip_mode mode,
                    double guard, polygon *out) {
    static const double whole[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    memcpy(out->weight, whole, sizeof whole);
    out->count = corners;
    const unsigned planes = mode == CLIP_NOMINAL ? in->outside : in->crossed;
    FOR_EACH_BIT (plane, planes) {
        const double shift = mode == CLIP_NOMINAL ? 0 : (double)mode * in->cut_error[plane];
        if (!isfinite(shift)) {
            out->count = mode == CLIP_WIDE ? out->count : 0;
            continue;
        }
        const int axis = plane / 2; /* of a side plane */
        const double moved_out =
            has_bit(SIDE_PLANES, plane) ? guard / fabs(pipe->viewport.scale[axis]) : 0;
        double distance[3];
        for (int i = 0; i < 3; i++) {
            distance[i] = in->distance[plane][i] + moved_out * in->corner[i].clip[3] + shift;
        }
        cut_by_plane(out, distance, corners == 3);
    }
}

window_point polygon_vertex_to_window(const pipeline *pipe, const clip_input *in,
                                      const double weight[3]) {
    double clip[4];
    for (int k = 0; k < 4; k++) {
        clip[k] = weight[0] * in->corner[0].clip[k] + weight[1] * in->corner[1].clip[k] +
                  weight[2] * in->corner[2].clip[k];
    }
    return clip_to_window(pipe, clip, &in->error);
}
