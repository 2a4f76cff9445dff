/* Set-up for a triangle that may be clipped, done in homogeneous coordinates so that it holds
 * wherever the implementation cuts, and whether it cuts at all.
 *
 * The ray through a pixel is (x, y, 1) = b0 c0 + b1 c1 + b2 c2, where the c are the corners' clip
 * (x, y, w). Each b is linear in the window, none is negative inside the triangle, and their sum is
 * 1 / w. So for any quantity d given at the corners, d / w = sum of b d is linear too: depth,
 * attributes, and the distance from each clip plane. */
#include "raster/pieces.h"
#include "raster/predicate.h"
#include "raster/triangle.h"

typedef struct homogeneous {
    const pipeline *pipe;
    clip_input in;
    polygon wide;
    double edge[3][3];   /* b, times the determinant, as forms in (x, y, w) */
    double determinant;  /* positive: the edges are turned to make it so */
    double drift[2];     /* error made after the divide, in pixels */
    double most_inverse; /* the largest 1 / w on any implementation's polygon */
    linear inverse_w;    /* a bound on that 1 / w at each pixel */
} homogeneous;

static bool clip_wide(const raster_draw *draw, const uint32_t vertex[3], homogeneous *h,
                      pixel_box *box) {
    const pipeline *pipe = h->pipe = &draw->pipe;
    *box = pipe->viewport.writable;
    clip_input_of(pipe, vertex, &h->in);
    if (h->in.overflows) {
        return !box_is_empty(*box);
    }
    clip_primitive(pipe, &h->in, 3, CLIP_WIDE, 0, &h->wide);
    const double w_error = form_error(pipe, (const double[]){0, 0, 0, 1}, &h->in.error);
    double lo[2] = {INFINITY, INFINITY};
    double hi[2] = {-INFINITY, -INFINITY};
    h->most_inverse = 0;
    for (int i = 0; i < h->wide.count; i++) {
        double window[3];
        double radius[3];
        double w;
        if (!polygon_vertex_to_window(pipe, &h->in, h->wide.weight[i], window, radius, &w)) {
            h->most_inverse = INFINITY;
            return !box_is_empty(*box);
        }
        h->most_inverse = max2(h->most_inverse, 1 / (w - w_error));
        for (int axis = 0; axis < 2; axis++) {
            lo[axis] = min2(lo[axis], window[axis] - radius[axis] - pipe->round.snap);
            hi[axis] = max2(hi[axis], window[axis] + radius[axis] + pipe->round.snap);
        }
    }
    *box = box_of_centres(*box, lo[0], lo[1], hi[0], hi[1]);
    return !box_is_empty(*box);
}

bool clipped_triangle_box(const raster_draw *draw, const uint32_t vertex[3], pixel_box *box) {
    homogeneous h;
    return clip_wide(draw, vertex, &h, box);
}

static linear in_window(const homogeneous *h, const double form[3]) {
    const viewport_map *map = &h->pipe->viewport;
    const double a = form[0] / map->scale[0];
    const double b = form[1] / map->scale[1];
    return (linear){a, b, form[2] - a * map->offset[0] - b * map->offset[1]};
}

/* How much errors at the corners can change a form in (x, y, w), before the divide. */
static double spread(const homogeneous *h, const double form[3]) {
    return form_error(h->pipe, (const double[]){form[0], form[1], 0, form[2]}, &h->in.error);
}

static double drift_of(const homogeneous *h, const linear *f) {
    return fabs(f->a) * h->drift[0] + fabs(f->b) * h->drift[1];
}

/* An error made before the divide is divided by w like everything else. */
static bounded_linear bounded(const homogeneous *h, linear value, double clip_space_error) {
    linear slack = {0, 0, drift_of(h, &value)};
    if (clip_space_error != 0) {
        slack = linear_sum(slack, clip_space_error, h->inverse_w);
    }
    if (!isfinite(slack.a) || !isfinite(slack.b) || !isfinite(slack.c)) {
        slack = (linear){0, 0, INFINITY};
    }
    return (bounded_linear){value, slack};
}

/* d / w as a form in (x, y, w). */
static void interpolate(const homogeneous *h, const double d[3], double form[3]) {
    for (int k = 0; k < 3; k++) {
        const double sum = d[0] * h->edge[0][k] + d[1] * h->edge[1][k] + d[2] * h->edge[2][k];
        form[k] = h->determinant > 0 ? sum / h->determinant : 0;
    }
}

static void bound_inverse_w(homogeneous *h) {
    double form[3];
    interpolate(h, (const double[]){1, 1, 1}, form);
    const linear nominal = in_window(h, form);
    /* q <= nominal + drift + q * spread, unless the triangle may be seen edge on. */
    const double kept = 1 - spread(h, form);
    const double drift = drift_of(h, &nominal);
    if (h->determinant > 0 && kept > 0.5 && drift < h->most_inverse) {
        h->inverse_w = (linear){nominal.a / kept, nominal.b / kept, (nominal.c + drift) / kept};
    } else {
        h->inverse_w = (linear){0, 0, h->most_inverse};
    }
}

static void set_up_edges(homogeneous *h, const exact_triangle *exact, shape *out) {
    double noise[3];
    for (int i = 0; i < 3; i++) {
        const double *p = exact->corner[(i + 1) % 3];
        const double *q = exact->corner[(i + 2) % 3];
        noise[i] = 0;
        for (int k = 0; k < 3; k++) {
            const double plus = p[(k + 1) % 3] * q[(k + 2) % 3];
            const double minus = p[(k + 2) % 3] * q[(k + 1) % 3];
            h->edge[i][k] = out->winding * (plus - minus);
            noise[i] += 2 * DBL_EPSILON * (fabs(plus) + fabs(minus));
        }
    }
    h->determinant = dot3(h->edge[0], exact->corner[0]);
    if (h->determinant <= noise[0] * max_abs3(exact->corner[0])) {
        h->determinant = 0;
    }
    bound_inverse_w(h);
    for (int i = 0; i < 3; i++) {
        out->border[i] = bounded(h, in_window(h, h->edge[i]), spread(h, h->edge[i]));
        out->border[i].slack.c += noise[i]; /* our own rounding, for edges that cancel away */
    }
    out->border_count = out->edge_count = 3;
}

static void set_up_clip_borders(const homogeneous *h, shape *out) {
    out->nominal_borders = 0;
    for (int plane = 0; h->in.crossed >> plane; plane++) {
        if (!(h->in.crossed >> plane & 1)) {
            continue;
        }
        double form[3];
        double error = h->in.stray[plane];
        if (plane < FRUSTA_PLANE_NEAR) {
            const double *side = view_plane_form(h->pipe, plane);
            form[0] = side[0], form[1] = side[1], form[2] = side[3];
        } else {
            interpolate(h, h->in.distance[plane], form);
            error = h->determinant > 0 ? error + spread(h, form) : INFINITY;
        }
        out->nominal_borders |= (h->in.outside >> plane & 1) << out->border_count;
        out->border[out->border_count++] = bounded(h, in_window(h, form), error);
    }
}

/* If no corner is nominally outside, this triangle might not come here at another precision. The
 * nominal image must not depend on the precision, so take the plane just as the unclipped set-up
 * does. */
static bool unclipped_depth_plane(const raster_draw *draw, const homogeneous *h,
                                  const uint32_t vertex[3], linear *plane) {
    window_triangle t = {0};
    double depth[3];
    for (int i = 0; i < 3; i++) {
        const double *position = draw->vertices[vertex[i]].position;
        if (h->in.outside || !(h->in.corner[i].clip[3] > 0)) {
            return false;
        }
        t.x[i] = position[0], t.y[i] = position[1], depth[i] = position[2];
    }
    measure_triangle(&t, 0);
    *plane = plane_through(&t, depth);
    return true;
}

static void set_up_depth(const raster_draw *draw, const homogeneous *h, shape *out) {
    const viewport_map *map = &h->pipe->viewport;
    /* Depth is taken relative to a corner's, so that a level triangle comes out exactly level. */
    const double *first = h->in.corner[0].clip;
    const double level = fabs(first[2]) < 2 * fabs(first[3]) ? first[2] / first[3] : 0;
    double above[3];
    double form[3];
    for (int i = 0; i < 3; i++) {
        above[i] = h->in.corner[i].clip[2] - level * h->in.corner[i].clip[3];
    }
    interpolate(h, above, form);
    form[2] += level;
    const double off_plane =
        form_error(h->pipe, (const double[]){-form[0], -form[1], 1, -form[2]}, &h->in.error);
    linear plane = linear_sum((linear){0, 0, map->offset[2]}, map->scale[2], in_window(h, form));
    unclipped_depth_plane(draw, h, out->vertex, &plane);
    out->value[VALUE_DEPTH] = bounded(h, plane, fabs(map->scale[2]) * off_plane);
}

/* The divide and the depth range act on each vertex that is drawn, clipped or not. */
static double depth_mapping_error(const homogeneous *h, const depth_extent *extent) {
    const viewport_map *map = &h->pipe->viewport;
    const double farthest =
        max2(fabs(extent->range.lo - map->offset[2]), fabs(extent->range.hi - map->offset[2]));
    const double ndc = map->scale[2] != 0 ? farthest / fabs(map->scale[2]) : 1;
    return bound_or_infinity(viewport_error(map, 2, ndc));
}

static double nominal_largest_depth(const homogeneous *h) {
    polygon clipped;
    double largest = 0;
    clip_primitive(h->pipe, &h->in, 3, CLIP_NOMINAL, 0, &clipped);
    for (int i = 0; i < clipped.count; i++) {
        double window[3];
        double radius[3];
        double w;
        polygon_vertex_to_window(h->pipe, &h->in, clipped.weight[i], window, radius, &w);
        largest = max2(fabs(window[2]), largest);
    }
    return largest;
}

/* The slivers were cut one error inside each plane, and the implementation may cut one outside; to
 * those two comes the error of its vertices. */
static void widen_slivers(const homogeneous *h, shape *out) {
    const viewport_map *map = &h->pipe->viewport;
    for (int i = 0; i < 3 * out->sliver_count; i++) {
        linear *side = &out->slivers[i / 3].side[i % 3];
        const double form[3] = {side->a * map->scale[0], side->b * map->scale[1],
                                linear_at(side, map->offset[0], map->offset[1])};
        *side = linear_sum(*side, 3, bounded(h, *side, spread(h, form)).slack);
    }
}

static void set_up_values(const raster_draw *draw, const homogeneous *h, shape *out) {
    const float *attribute = h->pipe->draw->attribute;
    double corner_value[VALUE_COUNT][3] = {[VALUE_INVERSE_W] = {1, 1, 1}};
    for (int i = 0; attribute && i < 3; i++) {
        corner_value[VALUE_ATTRIBUTE_OVER_W][i] = attribute[out->vertex[i]];
    }
    set_up_depth(draw, h, out);
    for (int k = 1; k < draw->value_count; k++) {
        double form[3];
        interpolate(h, corner_value[k], form);
        const double error = h->in.rounding * max_abs3(corner_value[k]) + spread(h, form);
        out->value[k] = bounded(h, in_window(h, form), error);
    }
    out->value_count = draw->value_count;

    depth_extent extent = bound_pieces(draw, &h->in, &h->wide, corner_value, out);
    widen_slivers(h, out);
    out->value[VALUE_DEPTH].slack.c += depth_mapping_error(h, &extent);
    for (int k = 0; h->determinant == 0 && k < draw->value_count; k++) {
        out->value[k].slack.c = INFINITY;
    }
    out->offset = out->offset_lo = out->offset_hi = 0;
    if (draw->has_offset) {
        extent.nominal_largest = nominal_largest_depth(h);
        offset_setup(draw, &extent, out);
    }
}

/* A triangle that came here only for its values gets the unclipped set-up's edges, which are
 * tighter, and agree with its neighbours'. */
static bool take_window_edges(const raster_draw *draw, const uint32_t vertex[3], shape *out) {
    shape unclipped;
    if (!triangle_setup(draw, vertex, &unclipped)) {
        return false;
    }
    out->box = out->sure_box = unclipped.box;
    out->winding_is_sure = unclipped.winding_is_sure;
    for (int i = 0; i < 3; i++) {
        out->border[i] = unclipped.border[i];
        out->corner[i] = unclipped.corner[i];
    }
    return true;
}

/* Culling may be done piece by piece, and a sliver that turns over escapes it. */
static bool keep_turned_slivers(shape *out) {
    for (int i = 0; i < out->sliver_count; i++) {
        out->only_turned_slivers |= out->slivers[i].may_turn;
    }
    return out->only_turned_slivers;
}

bool clipped_triangle_setup(const raster_draw *draw, const uint32_t vertex[3], shape *out) {
    homogeneous h;
    if (!clip_wide(draw, vertex, &h, &out->box)) {
        return false;
    }
    if (h.in.overflows) {
        return unbounded_setup(draw, out);
    }
    const pipeline *pipe = &draw->pipe;
    for (int axis = 0; axis < 2; axis++) {
        /* Mapping error that is proportional to NDC is a relative error of the clip coordinate. */
        const double largest = max_abs3((const double[]){
            h.in.corner[0].clip[axis], h.in.corner[1].clip[axis], h.in.corner[2].clip[axis]});
        h.in.error.clip[axis] += (pipe->round.divide + 5 * pipe->round.unit) * largest;
        h.drift[axis] = pipe->round.snap + pipe->viewport.error_floor[axis];
    }
    const exact_triangle exact = exact_triangle_of(pipe, vertex);
    const int winding = exact_winding(&exact);
    const bool culled = is_culled(&pipe->draw->state, winding);
    out->has_nominal = winding != 0 && !culled;
    out->winding = winding ? winding : 1;
    out->sure_box = out->box;
    for (int i = 0; i < 3; i++) {
        out->vertex[i] = vertex[i];
        out->corner[i] = NULL;
    }
    set_up_edges(&h, &exact, out);
    set_up_clip_borders(&h, out);
    set_up_values(draw, &h, out);
    out->only_turned_slivers = false;
    if (triangle_is_whole(draw, vertex)) {
        return take_window_edges(draw, vertex, out);
    }
    return !(culled && out->winding_is_sure) || keep_turned_slivers(out);
}

bool unbounded_setup(const raster_draw *draw, shape *out) {
    *draw->met_unbounded = true;
    *out = (shape){.box = draw->pipe.viewport.writable,
                   .sure_box = {0, 0, -1, -1},
                   .value_count = draw->value_count};
    for (int k = 0; k < draw->value_count; k++) {
        out->value[k].slack.c = INFINITY;
    }
    return !box_is_empty(out->box);
}
