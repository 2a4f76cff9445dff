/* The way from an object's vertices to a depth buffer, in binary32, to be read from top to bottom.
 * Numbers such as 13.7 are clauses of the OpenGL 4.6 core specification.
 *
 * Each step is a function that returns its result. Step 9 joins them. */
#include "pipeline.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    X,
    Y,
    Z,
    W
};

typedef struct context {
    const choices *choose;
    const draw *state;
    image *target;
} context;

/* a * b + c, with one rounding or with two. */
static float multiply_add(const context *c, float a, float b, float addend) {
    return c->choose->fused ? fmaf(a, b, addend) : a * b + addend;
}

/* GLSL 4.60 section 4.7.1 lets a divide be 2.5 units in the last place off. */
static float divide(const context *c, float a, float b) {
    if (c->choose->divide == DIRECT) {
        return a / b;
    }
    union {
        float value;
        uint32_t bits;
    } reciprocal = {1 / b};
    if (c->choose->divide == COARSE_RECIPROCAL) {
        reciprocal.bits &= ~1U;
    }
    return a * reciprocal.value;
}

static float clamp(float value, float low, float high) {
    return fminf(fmaxf(value, low), high);
}

/* ---- 1. The vertex: from object space to clip space (11.1) ---- */

static float dot(const context *c, const float *row, int stride, const float column[4]) {
    float sum = row[0] * column[0];
    for (int i = 1; i < 4; i++) {
        sum = multiply_add(c, row[i * stride], column[i], sum);
    }
    return sum;
}

static void transform(const context *c, const float matrix[16], const float in[4], float out[4]) {
    for (int row = 0; row < 4; row++) {
        out[row] = dot(c, &matrix[row], 4, in);
    }
}

static void multiply(const context *c, const float left[16], const float right[16], float out[16]) {
    for (int column = 0; column < 4; column++) {
        transform(c, left, &right[4 * column], &out[4 * column]);
    }
}

static void shade_vertices(const context *c, vertex *vertices) {
    const draw *state = c->state;
    float modelview[16], camera[16], whole[16];
    multiply(c, state->view, state->model, modelview);
    if (c->choose->matrices == CAMERA_FIRST) {
        multiply(c, state->projection, state->view, camera);
        multiply(c, camera, state->model, whole);
    } else {
        multiply(c, state->projection, modelview, whole);
    }

    for (size_t i = 0; i < state->vertex_count; i++) {
        const float *object = &state->positions[4 * i];
        vertex *out = &vertices[i];
        *out = (vertex){.attribute = state->attributes[i]};
        float world[4], eye[4];
        if (c->choose->matrices == ONE_BY_ONE) {
            transform(c, state->model, object, world);
            transform(c, state->view, world, eye);
            transform(c, state->projection, eye, out->clip);
        } else {
            transform(c, modelview, object, eye);
            transform(c, whole, object, out->clip);
        }
        for (int plane = 0; plane < state->user_plane_count; plane++) {
            out->user_distances[plane] = dot(c, state->user_planes[plane], 1, eye);
        }
    }
}

/* ---- 2. Clipping (13.7) ---- */

enum {
    NEAR,
    FAR,
    LEFT,
    RIGHT,
    BOTTOM,
    TOP,
    FIRST_USER_PLANE
};
enum {
    PLANE_COUNT = FIRST_USER_PLANE + MAX_USER_PLANES
};

/* A plane adds one corner to a convex polygon. Rounding can dent it, so there is room to spare. */
enum {
    MAX_CORNERS = 64
};

typedef struct polygon {
    int count;
    vertex corners[MAX_CORNERS];
} polygon;

/* z as the clipper and the viewport take it: from 0 to w if this is true, else from -w to w. */
static bool z_starts_at_zero(const context *c) {
    return c->state->zero_to_one || c->choose->halve_depth;
}

static vertex for_clipper(const context *c, vertex v) {
    if (c->choose->halve_depth && !c->state->zero_to_one) {
        v.clip[Z] = (v.clip[Z] + v.clip[W]) / 2;
    }
    return v;
}

/* Not negative on the side that is kept. A guard band moves the four sides out by that many pixels.
 * It saves cuts, and step 5 then leaves out the pixels beyond the viewport. */
static float distance(const context *c, const vertex *v, int plane, int guard_band) {
    const draw *state = c->state;
    const float *p = v->clip;
    float reach_x = 1 + 2 * (float)guard_band / (float)state->viewport.width;
    float reach_y = 1 + 2 * (float)guard_band / (float)state->viewport.height;
    switch (plane) {
    case NEAR:
        return !state->depth_clip ? 0 : z_starts_at_zero(c) ? p[Z] : p[W] + p[Z];
    case FAR:
        return !state->depth_clip ? 0 : p[W] - p[Z];
    case LEFT:
        return multiply_add(c, reach_x, p[W], p[X]);
    case RIGHT:
        return multiply_add(c, reach_x, p[W], -p[X]);
    case BOTTOM:
        return multiply_add(c, reach_y, p[W], p[Y]);
    case TOP:
        return multiply_add(c, reach_y, p[W], -p[Y]);
    default:
        return v->user_distances[plane - FIRST_USER_PLANE];
    }
}

static float mix(const context *c, float from, float to, float t) {
    return c->choose->cut == CUT_WEIGHTED ? multiply_add(c, t, to, (1 - t) * from)
                                          : multiply_add(c, t, to - from, from);
}

static bool sorts_before(const vertex *a, const vertex *b) {
    for (int i = 0; i < 4; i++) {
        if (a->clip[i] != b->clip[i]) {
            return a->clip[i] < b->clip[i];
        }
    }
    return false;
}

/* The point of the edge where the distance is 0. The end to start from depends neither on the
 * edge's direction nor on the side that is kept. So two triangles that share the edge get the very
 * same point, and so do the two halves of a triangle under opposite planes. */
static vertex cut_edge(const context *c, const vertex *a, float at_a, const vertex *b, float at_b) {
    bool a_is_nearer = fabsf(at_a) == fabsf(at_b) ? sorts_before(a, b) : fabsf(at_a) < fabsf(at_b);
    bool from_a = a_is_nearer != (c->choose->cut == CUT_FROM_FARTHER);
    const vertex *from = from_a ? a : b, *to = from_a ? b : a;
    float t = from_a ? divide(c, at_a, at_a - at_b) : divide(c, at_b, at_b - at_a);

    vertex cut = {.attribute = mix(c, from->attribute, to->attribute, t)};
    for (int i = 0; i < 4; i++) {
        cut.clip[i] = mix(c, from->clip[i], to->clip[i], t);
    }
    for (int i = 0; i < c->state->user_plane_count; i++) {
        cut.user_distances[i] = mix(c, from->user_distances[i], to->user_distances[i], t);
    }
    return cut;
}

static int nth_plane(const context *c, int n) {
    return c->choose->sides_first ? (n + LEFT) % PLANE_COUNT : n;
}

/* Sutherland and Hodgman's method: walk round the polygon once for each plane. */
static void clip_polygon(const context *c, polygon *shape) {
    for (int n = 0; n < PLANE_COUNT; n++) {
        int plane = nth_plane(c, n), count = 0;
        vertex kept[MAX_CORNERS];
        for (int i = 0; i < shape->count && count + 2 <= MAX_CORNERS; i++) {
            const vertex *a = &shape->corners[i], *b = &shape->corners[(i + 1) % shape->count];
            float at_a = distance(c, a, plane, c->choose->guard_band);
            float at_b = distance(c, b, plane, c->choose->guard_band);
            if (at_a >= 0) {
                kept[count++] = *a;
            }
            if ((at_a > 0 && at_b < 0) || (at_a < 0 && at_b > 0)) {
                kept[count++] = cut_edge(c, a, at_a, b, at_b);
            }
        }
        memcpy(shape->corners, kept, (size_t)count * sizeof *kept);
        shape->count = count;
    }
}

/* False if nothing is left. A line has no guard band: a wide one may reach past the viewport. */
static bool clip_line(const context *c, vertex *a, vertex *b) {
    for (int n = 0; n < PLANE_COUNT; n++) {
        float at_a = distance(c, a, nth_plane(c, n), 0), at_b = distance(c, b, nth_plane(c, n), 0);
        if (at_a < 0 && at_b < 0) {
            return false;
        }
        if (at_a < 0) {
            *a = cut_edge(c, a, at_a, b, at_b);
        } else if (at_b < 0) {
            *b = cut_edge(c, a, at_a, b, at_b);
        }
    }
    return true;
}

static bool keeps_point(const context *c, const vertex *point) {
    for (int plane = 0; plane < PLANE_COUNT; plane++) {
        bool ignored = c->choose->draw_outside_points && plane >= LEFT && plane <= TOP;
        if (!ignored && distance(c, point, plane, 0) < 0) {
            return false;
        }
    }
    return true;
}

/* ---- 3. The divide and the viewport (13.8), and 4. the snap to the subpixel grid (14) ---- */

typedef struct corner {
    float x, y, z, inverse_w, attribute_over_w;
    int64_t grid[2]; /* x and y in subpixels */
} corner;

static int64_t subpixels(const context *c) {
    return (int64_t)1 << c->choose->subpixel_bits;
}

/* The limit is far outside every guard band. It keeps step 5's products within 64 bits. */
static int64_t snap(const context *c, float position) {
    const float limit = 0x1p29F;
    float scaled = clamp(position * (float)subpixels(c), -limit, limit);
    return (int64_t)(c->choose->snap_down ? floorf(scaled) : roundf(scaled));
}

static corner to_window(const context *c, const vertex *v) {
    const draw *state = c->state;
    float w = v->clip[W];
    float x = divide(c, v->clip[X], w), y = divide(c, v->clip[Y], w), z = divide(c, v->clip[Z], w);
    if (state->upper_left) {
        y = -y;
    }

    float half_width = (float)state->viewport.width / 2;
    float half_height = (float)state->viewport.height / 2;
    float n = state->range_near, f = state->range_far;
    corner out = {
        .x = multiply_add(c, half_width, x, (float)state->viewport.x + half_width),
        .y = multiply_add(c, half_height, y, (float)state->viewport.y + half_height),
        .z = z_starts_at_zero(c) ? multiply_add(c, f - n, z, n)
                                 : multiply_add(c, (f - n) / 2, z, (n + f) / 2),
        .inverse_w = divide(c, 1, w),
        .attribute_over_w = divide(c, v->attribute, w),
    };

    out.grid[X] = snap(c, out.x);
    out.grid[Y] = snap(c, out.y);
    if (c->choose->planes_snapped) {
        out.x = (float)out.grid[X] / (float)subpixels(c);
        out.y = (float)out.grid[Y] / (float)subpixels(c);
    }
    return out;
}

/* ---- 5. Coverage (14.4.1, 14.5.1, 14.6.1), in exact integers ---- */

static int64_t centre_of(const context *c, int pixel_number) {
    return pixel_number * subpixels(c) + subpixels(c) / 2;
}

static int64_t floor_divide(int64_t a, int64_t b) {
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

static int pixel_at(const context *c, int64_t grid_position) {
    return (int)floor_divide(grid_position, subpixels(c));
}

static bool contains(rectangle r, int x, int y) {
    return x >= r.x && x - r.x < r.width && y >= r.y && y - r.y < r.height;
}

/* Twice the area of the triangle a, b, p. It is positive if p is to the left of a -> b. */
static int64_t edge_function(const int64_t a[2], const int64_t b[2], const int64_t p[2]) {
    return (b[X] - a[X]) * (p[Y] - a[Y]) - (b[Y] - a[Y]) * (p[X] - a[X]);
}

/* For an anticlockwise triangle. A neighbour runs along a shared edge the other way, so exactly one
 * of the two takes a centre that is on the edge. That is the fill rule. */
static bool inside_edge(const context *c, const corner *a, const corner *b, const int64_t p[2]) {
    int64_t side = edge_function(a->grid, b->grid, p);
    if (side != 0) {
        return side > 0;
    }
    bool is_level = a->grid[Y] == b->grid[Y];
    bool is_top = b->grid[X] < a->grid[X], is_left = b->grid[Y] < a->grid[Y];
    return is_level ? is_top == c->choose->fill_top : is_left == c->choose->fill_left;
}

static bool triangle_covers(const context *c, const corner t[3], int x, int y) {
    int64_t centre[2] = {centre_of(c, x), centre_of(c, y)};
    return contains(c->state->viewport, x, y) && inside_edge(c, &t[0], &t[1], centre) &&
           inside_edge(c, &t[1], &t[2], centre) && inside_edge(c, &t[2], &t[0], centre);
}

/* The pixels from *first to *last hold the triangle, along one axis of the image. */
static void span_of(const context *c, const corner t[3], int axis, int *first, int *last) {
    int size = axis == X ? c->target->width : c->target->height;
    *first = size;
    *last = -1;
    for (int i = 0; i < 3; i++) {
        int at = pixel_at(c, t[i].grid[axis]);
        *first = at < *first ? at : *first;
        *last = at > *last ? at : *last;
    }
    *first = *first < 0 ? 0 : *first;
    *last = *last >= size ? size - 1 : *last;
}

/* An end on the diamond's border counts as if it were a little further left. */
static bool in_diamond(const context *c, const corner *end, const int at[2]) {
    int64_t dx = end->grid[X] - centre_of(c, at[X]), dy = end->grid[Y] - centre_of(c, at[Y]);
    int64_t reach = llabs(dx) + llabs(dy), radius = subpixels(c) / 2;
    return reach < radius || (reach == radius && dx > 0);
}

/* The diamond-exit rule. A line meets only one diamond at each step along its major axis. Given
 * at[major], this finds the other coordinate of that pixel, and whether the segment leaves it. */
static bool line_covers(const context *c, const corner *a, const corner *b, int major, int at[2]) {
    int minor = 1 - major;
    int64_t centre = centre_of(c, at[major]);
    int64_t run = b->grid[major] - a->grid[major], rise = b->grid[minor] - a->grid[minor];
    at[minor] = pixel_at(c, a->grid[minor] + floor_divide(rise * (centre - a->grid[major]), run));
    bool passes_centre = (a->grid[major] <= centre) != (b->grid[major] <= centre);
    return (passes_centre || in_diamond(c, a, at)) && !in_diamond(c, b, at);
}

/* The first of the `size` pixels whose centres are in a point's square, along one axis. */
static int first_of_point(const context *c, const corner *point, int axis, int size) {
    return pixel_at(c, point->grid[axis] - (size - 1) * subpixels(c) / 2);
}

/* ---- 6. Interpolation (14.5.1, 14.6.1) ---- */

typedef struct fragment {
    int x, y;
    float z, inverse_w, attribute;
} fragment;

/* A value that is linear in window x and y. */
typedef struct interpolant {
    float at_corner[3];
    float per_x, per_y;
} interpolant;

static float cross(const context *c, float ax, float ay, float bx, float by) {
    return multiply_add(c, ax, by, -(ay * bx));
}

/* Twice the area of the triangle (x, y), a, b. */
static float area_from(const context *c, float x, float y, const corner *a, const corner *b) {
    return cross(c, a->x - x, a->y - y, b->x - x, b->y - y);
}

/* Solves  v1 - v0 = per_x (x1 - x0) + per_y (y1 - y0)
 *         v2 - v0 = per_x (x2 - x0) + per_y (y2 - y0)  by Cramer's rule. */
static interpolant set_up(const context *c, const corner t[3], float v0, float v1, float v2) {
    interpolant out = {.at_corner = {v0, v1, v2}};
    float area = area_from(c, t[0].x, t[0].y, &t[1], &t[2]);
    if (area != 0) {
        out.per_x = divide(c, cross(c, v1 - v0, t[1].y - t[0].y, v2 - v0, t[2].y - t[0].y), area);
        out.per_y = divide(c, cross(c, t[1].x - t[0].x, v1 - v0, t[2].x - t[0].x, v2 - v0), area);
    }
    return out;
}

/* Equation 14.10. The whole area is taken as the sum of its parts, so the weights add up to 1. */
static float weighted_mean(const context *c, const corner t[3], const float v[3], float x,
                           float y) {
    float parts[3];
    for (int i = 0; i < 3; i++) {
        parts[i] = area_from(c, x, y, &t[(i + 1) % 3], &t[(i + 2) % 3]);
    }
    float whole = parts[0] + parts[1] + parts[2];
    if (whole == 0) {
        return v[0];
    }
    float mean = 0;
    for (int i = 0; i < 3; i++) {
        mean = multiply_add(c, divide(c, parts[i], whole), v[i], mean);
    }
    return mean;
}

static float along_plane(const context *c, const interpolant *v, float start, float dx, float dy) {
    return multiply_add(c, v->per_y, dy, multiply_add(c, v->per_x, dx, start));
}

static float interpolate(const context *c, const corner t[3], const interpolant *v, float x,
                         float y) {
    switch (c->choose->interpolation) {
    case BARYCENTRIC:
        return weighted_mean(c, t, v->at_corner, x, y);
    case PLANE_FROM_CORNER:
        return along_plane(c, v, v->at_corner[0], x - t[0].x, y - t[0].y);
    default:
        return along_plane(c, v, along_plane(c, v, v->at_corner[0], -t[0].x, -t[0].y), x, y);
    }
}

/* Equations 14.5 and 14.7: the value at the point of the line that is nearest to the centre. */
static fragment on_line(const context *c, const corner *a, const corner *b, const int at[2]) {
    float dx = b->x - a->x, dy = b->y - a->y;
    float to_x = (float)at[X] + 0.5F - a->x, to_y = (float)at[Y] + 0.5F - a->y;
    float t = divide(c, multiply_add(c, to_x, dx, to_y * dy), multiply_add(c, dx, dx, dy * dy));
    return (fragment){
        .x = at[X],
        .y = at[Y],
        .z = multiply_add(c, t, b->z - a->z, a->z),
        .inverse_w = multiply_add(c, t, b->inverse_w - a->inverse_w, a->inverse_w),
    };
}

/* ---- 7. Polygon offset (14.6.5) ---- */

/* r. In fixed point it is two codes, because rounding can bring depths one code apart together. */
static float resolvable_difference(const context *c, const interpolant *z) {
    if (c->target->depth_bits < 32) {
        return ldexpf(2, -c->target->depth_bits);
    }
    float largest = FLT_MIN;
    for (int i = 0; i < 3; i++) {
        largest = fmaxf(largest, fabsf(z->at_corner[i]));
    }
    return ldexpf(FLT_EPSILON, ilogbf(largest));
}

/* Equations 14.11 to 14.13. */
static float polygon_offset(const context *c, const interpolant *z) {
    const draw *state = c->state;
    float slope = c->choose->slope_is_length ? hypotf(z->per_x, z->per_y)
                                             : fmaxf(fabsf(z->per_x), fabsf(z->per_y));
    float offset = multiply_add(c, slope, state->offset_factor,
                                resolvable_difference(c, z) * state->offset_units);
    if (state->offset_clamp > 0) {
        return fminf(offset, state->offset_clamp);
    }
    return state->offset_clamp < 0 ? fmaxf(offset, state->offset_clamp) : offset;
}

/* ---- 8. The tests, and the store (14.9.2, 17.3.4, 2.3.5.2) ---- */

static bool keeps_floats(const choices *choose, const image *target) {
    return target->depth_bits == 32 || (target->depth_bits == 24 && choose->d24_as_float);
}

static float largest_code(const image *target) {
    return ldexpf(1, target->depth_bits) - 1;
}

static float to_stored(const choices *choose, const image *target, float depth) {
    if (keeps_floats(choose, target)) {
        return depth;
    }
    float scaled = depth * largest_code(target);
    return choose->store_down ? floorf(scaled) : roundf(scaled);
}

/* What a fragment shader may write in place of the interpolated depth (15.2.3). */
static float shaded_depth(const draw *state, fragment f) {
    float far = state->log_depth_far;
    return far != 0 ? log2f(1 + 1 / f.inverse_w) / log2f(1 + far) : f.z;
}

static float clamped_depth(const draw *state, float z) {
    if (state->depth_clamp) {
        z = clamp(z, fminf(state->range_near, state->range_far),
                  fmaxf(state->range_near, state->range_far));
    }
    return clamp(z, 0, 1);
}

static void test_and_store(const context *c, fragment f) {
    const draw *state = c->state;
    image *target = c->target;
    rectangle whole = {0, 0, target->width, target->height};
    if (!contains(whole, f.x, f.y) || !contains(state->scissor, f.x, f.y)) {
        return;
    }
    pixel *p = &target->pixels[f.y * target->width + f.x];
    p->hits++;

    if (state->depth_test) {
        float depth = to_stored(c->choose, target, clamped_depth(state, shaded_depth(state, f)));
        int result = depth < p->depth ? IF_LESS : depth > p->depth ? IF_GREATER : IF_EQUAL;
        if (!(state->depth_func & result)) {
            return;
        }
        if (state->depth_write) {
            p->depth = depth;
        }
    }
    p->id = state->id;
    p->attribute = f.attribute;
    p->frag_coord[X] = (float)f.x + 0.5F;
    p->frag_coord[Y] = (float)f.y + 0.5F;
    p->frag_coord[Z] = clamped_depth(state, f.z);
    p->frag_coord[W] = f.inverse_w;
}

/* ---- 9. The steps together ---- */

/* Clipping leaves w >= |x|. So w is 0 only at the eye, which has no place in the window. */
static bool can_divide(const vertex *v) {
    return v->clip[W] > 0;
}

static void fill_triangle(const context *c, corner first, corner second, corner third) {
    const draw *state = c->state;
    int64_t area = edge_function(first.grid, second.grid, third.grid);
    bool is_front = ((area > 0) != state->upper_left) != state->front_is_clockwise;
    if (area == 0 || (is_front ? state->cull_front : state->cull_back)) {
        return;
    }
    const corner t[3] = {first, area > 0 ? second : third, area > 0 ? third : second};

    interpolant z = set_up(c, t, t[0].z, t[1].z, t[2].z);
    interpolant inverse_w = set_up(c, t, t[0].inverse_w, t[1].inverse_w, t[2].inverse_w);
    interpolant attribute_over_w =
        set_up(c, t, t[0].attribute_over_w, t[1].attribute_over_w, t[2].attribute_over_w);
    float offset = polygon_offset(c, &z);

    int left, right, bottom, top;
    span_of(c, t, X, &left, &right);
    span_of(c, t, Y, &bottom, &top);
    for (int y = bottom; y <= top; y++) {
        for (int x = left; x <= right; x++) {
            if (!triangle_covers(c, t, x, y)) {
                continue;
            }
            float at_x = (float)x + 0.5F, at_y = (float)y + 0.5F;
            fragment f = {.x = x, .y = y, .z = interpolate(c, t, &z, at_x, at_y) + offset};
            /* Equation 14.9: an attribute is not linear in the window, but attribute / w is. */
            f.inverse_w = interpolate(c, t, &inverse_w, at_x, at_y);
            f.attribute = divide(c, interpolate(c, t, &attribute_over_w, at_x, at_y), f.inverse_w);
            test_and_store(c, f);
        }
    }
}

static void draw_triangle(const context *c, vertex first, vertex second, vertex third) {
    polygon shape = {3, {first, second, third}};
    clip_polygon(c, &shape);

    corner corners[MAX_CORNERS];
    int count = 0;
    for (int i = 0; i < shape.count; i++) {
        if (can_divide(&shape.corners[i])) {
            corners[count++] = to_window(c, &shape.corners[i]);
        }
    }
    for (int i = 2; i < count; i++) {
        fill_triangle(c, corners[0], corners[i - 1], corners[i]);
    }
}

/* A wide line is a thin one that is moved down, with each fragment repeated upward (14.5.2.2). */
static void draw_line(const context *c, vertex from, vertex to) {
    if (!clip_line(c, &from, &to) || !can_divide(&from) || !can_divide(&to)) {
        return;
    }
    corner ends[2] = {to_window(c, &from), to_window(c, &to)};
    const corner *a = &ends[0], *b = &ends[1];
    int major = llabs(b->grid[X] - a->grid[X]) >= llabs(b->grid[Y] - a->grid[Y]) ? X : Y;
    int minor = 1 - major, width = c->state->line_width;
    if (a->grid[major] == b->grid[major]) {
        return;
    }
    for (int i = 0; i < 2; i++) {
        ends[i].grid[minor] -= (width - 1) * subpixels(c) / 2;
        ends[i].x -= minor == X ? (float)(width - 1) / 2 : 0;
        ends[i].y -= minor == Y ? (float)(width - 1) / 2 : 0;
    }

    int start = pixel_at(c, a->grid[major]), end = pixel_at(c, b->grid[major]);
    int first = start < end ? start : end, last = start < end ? end : start;
    for (int step = first - 1; step <= last; step++) {
        int at[2] = {step, step};
        if (!line_covers(c, a, b, major, at)) {
            continue;
        }
        fragment f = on_line(c, a, b, at);
        for (int i = 0; i < width; i++) {
            test_and_store(c, f);
            f.x += minor == X;
            f.y += minor == Y;
        }
    }
}

static void draw_point(const context *c, vertex point) {
    if (!keeps_point(c, &point) || !can_divide(&point)) {
        return;
    }
    corner at = to_window(c, &point);
    int size = c->state->point_size;
    int left = first_of_point(c, &at, X, size), bottom = first_of_point(c, &at, Y, size);
    for (int y = bottom; y < bottom + size; y++) {
        for (int x = left; x < left + size; x++) {
            test_and_store(c, (fragment){.x = x, .y = y, .z = at.z, .inverse_w = at.inverse_w});
        }
    }
}

static vertex fetch(const context *c, const vertex *vertices, size_t i) {
    return for_clipper(c, vertices[c->state->indices[i]]);
}

/* Draws the primitive that index i completes, if there is one (10.1). */
static void assemble(const context *c, const vertex *v, size_t i) {
    primitive kind = c->state->primitive;
    if (kind == POINTS) {
        draw_point(c, fetch(c, v, i));
    } else if ((kind == LINES && i % 2 == 1) || (kind == LINE_STRIP && i >= 1)) {
        draw_line(c, fetch(c, v, i - 1), fetch(c, v, i));
    } else if (kind == TRIANGLES && i % 3 == 2) {
        draw_triangle(c, fetch(c, v, i - 2), fetch(c, v, i - 1), fetch(c, v, i));
    } else if (kind == TRIANGLE_STRIP && i >= 2) {
        size_t odd = i % 2; /* every second triangle is turned, so that all have one winding */
        draw_triangle(c, fetch(c, v, i - 2 + odd), fetch(c, v, i - 1 - odd), fetch(c, v, i));
    } else if (kind == TRIANGLE_FAN && i >= 2) {
        draw_triangle(c, fetch(c, v, 0), fetch(c, v, i - 1), fetch(c, v, i));
    }
}

void render_draw(const choices *choose, image *target, const draw *state, vertex *vertices) {
    static const int modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    const context c = {choose, state, target};
    fesetround(modes[choose->rounding]);
    shade_vertices(&c, vertices);
    if (state->viewport.width > 0 && state->viewport.height > 0) {
        for (size_t i = 0; i < state->index_count; i++) {
            assemble(&c, vertices, i);
        }
    }
    fesetround(FE_TONEAREST);
}

void clear_image(const choices *choose, image *target, float depth) {
    for (int i = 0; i < target->width * target->height; i++) {
        target->pixels[i] = (pixel){.depth = to_stored(choose, target, clamp(depth, 0, 1))};
    }
}

double read_depth(const choices *choose, const image *target, size_t index) {
    double stored = target->pixels[index].depth;
    if (target->depth_bits == 32) {
        return stored;
    }
    double largest = largest_code(target);
    return (keeps_floats(choose, target) ? round(stored * largest) : stored) / largest;
}
