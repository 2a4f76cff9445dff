/* Mistakes in the mapping to the window, and in which fragments are made. */
#include "diagnose/scene/scene_search.h"

#include <math.h>

static void range_ignored(frusta_state *state) {
    state->has_depth_range = false;
}

static void range_swapped(frusta_state *state) {
    const double first = state->has_depth_range ? state->depth_range[0] : 0;
    state->depth_range[0] = state->has_depth_range ? state->depth_range[1] : 1;
    state->depth_range[1] = first;
    state->has_depth_range = true;
}

static void range_sorted(frusta_state *state) {
    if (state->has_depth_range && state->depth_range[0] > state->depth_range[1]) {
        range_swapped(state);
    }
}

void clip_depth_ignored(frusta_state *state) {
    state->clip_depth = FRUSTA_MINUS_ONE_TO_ONE;
}

static void clip_depth_from_zero(frusta_state *state) {
    state->clip_depth = FRUSTA_ZERO_TO_ONE;
}

static void origin_ignored(frusta_state *state) {
    state->upper_left = false;
}

static void other_origin(frusta_state *state) {
    state->upper_left = !state->upper_left;
}

/* An origin keeps the facing of polygons, but a y that is simply negated does not. */
static void y_negated(frusta_state *state) {
    other_origin(state);
    state->front_is_clockwise = !state->front_is_clockwise;
}

static void clip_control_ignored(frusta_state *state) {
    clip_depth_ignored(state);
    origin_ignored(state);
}

static void viewport_ignored(frusta_state *state) {
    state->has_viewport = false;
}

static void corner_ignored(frusta_rect *rect, const frusta_scene *scene) {
    (void)scene;
    rect->x = rect->y = 0;
}

static void corner_swapped(frusta_rect *rect, const frusta_scene *scene) {
    (void)scene;
    *rect = (frusta_rect){rect->y, rect->x, rect->width, rect->height};
}

static void corner_clamped(frusta_rect *rect, const frusta_scene *scene) {
    (void)scene;
    rect->x = rect->x > 0 ? rect->x : 0;
    rect->y = rect->y > 0 ? rect->y : 0;
}

static void viewport_as_scissor(frusta_state *state) {
    if (state->has_viewport && !state->has_scissor &&
        (state->point_size > 1 || state->line_width > 1)) {
        state->has_scissor = true;
        state->scissor = state->viewport;
    }
}

static void cut_to_image(frusta_rect *rect, const frusta_scene *scene) {
    rect->width = rect->width < scene->width ? rect->width : scene->width;
    rect->height = rect->height < scene->height ? rect->height : scene->height;
}

static void swap_sides(frusta_rect *rect, const frusta_scene *scene) {
    (void)scene;
    *rect = (frusta_rect){rect->x, rect->y, rect->height, rect->width};
}

static void one_pixel_less(frusta_rect *rect, const frusta_scene *scene) {
    (void)scene;
    rect->width--;
    rect->height--;
}

static void round_to_even(frusta_rect *rect, const frusta_scene *scene) {
    (void)scene;
    rect->width -= rect->width % 2;
    rect->height -= rect->height % 2;
}

void scissor_ignored(frusta_state *state) {
    state->has_scissor = false;
}

static bool edit_scissors(hypothesis *supposed, viewport_edit *edit) {
    bool any = false;
    for (size_t i = 0; i < supposed->scene.draw_count; i++) {
        edit_in_own_terms(&supposed->draws[i].state.scissor, &supposed->scene, edit);
        any |= supposed->draws[i].state.has_scissor;
    }
    return any;
}

static bool scissor_from_other_edge(hypothesis *supposed) {
    return edit_scissors(supposed, count_from_other_edge);
}

static void one_pixel_more(frusta_rect *rect, const frusta_scene *scene) {
    (void)scene;
    rect->width++;
    rect->height++;
}

static bool scissor_one_more(hypothesis *supposed) {
    return edit_scissors(supposed, one_pixel_more);
}

void culling_ignored(frusta_state *state) {
    state->cull = FRUSTA_CULL_NONE;
}

static void winding_inverted(frusta_state *state) {
    state->front_is_clockwise ^= state->cull != FRUSTA_CULL_NONE;
}

static void front_face_ignored(frusta_state *state) {
    state->front_is_clockwise = false;
}

static void back_faces_culled(frusta_state *state) {
    state->cull = FRUSTA_CULL_BACK;
}

static void front_faces_culled(frusta_state *state) {
    state->cull = FRUSTA_CULL_FRONT;
}

static void widths_ignored(frusta_state *state) {
    state->point_size = state->line_width = 0;
}

static bool fans_as_strips(hypothesis *supposed) {
    return hypothesis_edit_primitives(supposed, FRUSTA_TRIANGLE_FAN, FRUSTA_TRIANGLE_STRIP);
}

static bool loops_as_strips(hypothesis *supposed) {
    return hypothesis_edit_primitives(supposed, FRUSTA_LINE_LOOP, FRUSTA_LINE_STRIP);
}

/* An offset that is enabled for the outline alone goes with it. */
static void mode_ignored(frusta_state *state) {
    if (state->polygon_mode != FRUSTA_MODE_FILL && !state->offset_modes) {
        state->offset_modes = 1U << state->polygon_mode;
    }
    state->polygon_mode = FRUSTA_MODE_FILL;
}

/* Dividing by w before the rasteriser sees it leaves nothing to correct the attribute with. */
static bool divided_early(hypothesis *supposed) {
    frusta_scene *scene = &supposed->scene;
    for (size_t i = 0; scene->probe == FRUSTA_PROBE_ATTRIBUTE && i < scene->draw_count; i++) {
        frusta_draw *draw = &supposed->draws[i];
        float *positions = hypothesis_allocate(supposed, draw->vertex_count, sizeof(float[4]));
        frusta_mat4 camera, matrix;
        if (!positions || !nominal_camera(scene, &camera) ||
            !nominal_draw_matrix(&camera, draw, &matrix)) {
            return false;
        }
        for (size_t vertex = 0; vertex < draw->vertex_count; vertex++) {
            double clip[4];
            nominal_vertex(&matrix, draw, vertex, clip);
            for (size_t k = 0; k < 4; k++) {
                const double value = object_coordinate(draw, vertex, k);
                positions[4 * vertex + k] = (float)(value / fabs(clip[3]));
            }
        }
        draw->positions = positions;
        draw->has_w = true;
    }
    return scene->probe == FRUSTA_PROBE_ATTRIBUTE;
}

static const scene_mistake in_given_mapping[] = {
    {CAUSE_DEPTH_RANGE_IGNORED, "the depth range is ignored", .state = range_ignored},
    {CAUSE_DEPTH_RANGE_SORTED, "an inverted depth range is put in rising order",
     .state = range_sorted},
    {CAUSE_DEPTH_CONVENTION,
     "clip control's 0..1 depth is ignored: z is clipped and mapped as -1..1",
     .state = clip_depth_ignored,
     .top_down_text = "z is clipped and mapped as -1..1, but the scene's is 0..1"},
    {CAUSE_CLIP_ORIGIN_IGNORED, "clip control's upper-left origin is ignored",
     .state = origin_ignored, .not_top_down = true},
    {CAUSE_CLIP_ORIGIN_IGNORED, "clip control is ignored, both its origin and its depth",
     .state = clip_control_ignored, .not_top_down = true},
    {CAUSE_VIEWPORT_IGNORED, "the viewport is ignored", .state = viewport_ignored},
    {CAUSE_VIEWPORT_CORNER, "the viewport's x and y are ignored", .viewport = corner_ignored},
    {CAUSE_VIEWPORT_CORNER, "a negative viewport corner is taken as 0", .viewport = corner_clamped},
    {CAUSE_VIEWPORT_CORNER, "the viewport's x and y are swapped", .viewport = corner_swapped},
    {CAUSE_VIEWPORT_CORNER, "the viewport's y is counted from the top",
     .viewport = count_from_other_edge,
     .top_down_text = "the viewport's y is counted from the bottom, as in OpenGL"},
    {CAUSE_VIEWPORT_SIZE, "the viewport is cut to the size of the image", .viewport = cut_to_image},
    {CAUSE_CUT_AT_VIEWPORT,
     "wide points and lines are cut off at the viewport, which is no scissor",
     .state = viewport_as_scissor},
};

static const scene_mistake in_given_raster_state[] = {
    {CAUSE_SCISSOR_IGNORED, "clears ignore the scissor", .clear = scissor_ignored},
    {CAUSE_SCISSOR_IGNORED, "the scissor is ignored", .state = scissor_ignored},
    {CAUSE_SCISSOR_BOX, "the scissor's y is counted from the top", .scene = scissor_from_other_edge,
     .top_down_text = "the scissor's y is counted from the bottom, as in OpenGL"},
    {CAUSE_SCISSOR_BOX, "the scissor is a pixel too wide and too high", .scene = scissor_one_more},
    {CAUSE_CULLING_IGNORED, "culling is ignored", .state = culling_ignored},
    {CAUSE_WINDING, "the other faces are culled: front and back are swapped",
     .state = winding_inverted},
    {CAUSE_WINDING, "the clockwise front face is ignored", .state = front_face_ignored,
     .not_top_down = true},
    {CAUSE_FAN_AS_STRIP, "fans are assembled as strips", .scene = fans_as_strips},
    {CAUSE_LOOP_NOT_CLOSED, "line loops lack the segment from the last vertex to the first",
     .scene = loops_as_strips},
    {CAUSE_POLYGON_MODE_IGNORED, "the polygon mode is ignored: polygons are filled",
     .state = mode_ignored},
    {CAUSE_WIDTH_IGNORED, "point size or line width is ignored", .state = widths_ignored},
};

static const scene_mistake in_any_picture[] = {
    {CAUSE_FLIPPED_Y,
     "the picture is upside down in its viewport: a y flip is missing, or is one too many",
     .state = other_origin},
    {CAUSE_FLIPPED_Y,
     "the picture is upside down in its viewport, and front and back are swapped with it: a y flip "
     "is missing, or is one too many",
     .state = y_negated},
    {CAUSE_DEPTH_RANGE_SWAPPED, "the ends of the depth range are swapped", .state = range_swapped},
    {CAUSE_VIEWPORT_SIZE, "the viewport's width and height are swapped", .viewport = swap_sides},
    {CAUSE_VIEWPORT_SIZE, "the viewport scales by width - 1 and height - 1",
     .viewport = one_pixel_less},
    {CAUSE_VIEWPORT_SIZE, "an odd viewport is halved by integer division",
     .viewport = round_to_even},
};

/* The next two tables may leave nothing at all. */
static const scene_mistake in_any_mapping[] = {
    {CAUSE_DEPTH_CONVENTION,
     "z is clipped and mapped as 0..1, but the scene's is -1..1: the near part of it is lost",
     .state = clip_depth_from_zero},
};

static const scene_mistake in_any_raster_state[] = {
    {CAUSE_FACES_CULLED, "back faces are culled, though the scene does not ask for that",
     .state = back_faces_culled},
    {CAUSE_FACES_CULLED, "front faces are culled, though the scene does not ask for that",
     .state = front_faces_culled},
};

void try_window_state(scene_search *search) {
    TRY_MISTAKES(search, FRUSTA_STAGE_VIEWPORT, in_given_mapping);
    TRY_MISTAKES(search, FRUSTA_STAGE_RASTER, in_given_raster_state);
}

void try_window_mistakes(scene_search *search) {
    if (!search->blank) {
        TRY_MISTAKES(search, FRUSTA_STAGE_VIEWPORT, in_any_picture);
    }
    TRY_MISTAKES(search, FRUSTA_STAGE_VIEWPORT, in_any_mapping);
    TRY_MISTAKES(search, FRUSTA_STAGE_RASTER, in_any_raster_state);
}

void try_interpolation_mistakes(scene_search *search) {
    static const scene_mistake affine = {
        CAUSE_AFFINE_INTERPOLATION,
        "attributes are interpolated linearly on the screen, without perspective correction",
        .scene = divided_early};
    try_mistakes(search, FRUSTA_STAGE_RASTER, &affine, 1);
}
