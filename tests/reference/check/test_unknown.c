/* What a later release may give meaning to is refused today: reserved members, and enum values. */
#include "base/memory.h"
#include "support/rendered.h"
#include "support/unit.h"

#include <frusta/frusta.h>

#include <math.h>
#include <string.h>

enum {
    UNKNOWN = 77
};

/* One valid value of each descriptor, for a test to spoil. */
typedef struct inputs {
    frusta_transform step;
    frusta_draw draw;
    frusta_scene scene;
    frusta_model model;
    frusta_render_desc render;
    frusta_observation seen;
    frusta_check_desc check;
    frusta_camera camera;
    frusta_diagnose_desc diagnose;
    frusta_observed_vertices vertices;
    frusta_project_desc project;
    frusta_zfight_setup zfight;
} inputs;

static inputs in;
static frusta_image *reference;

static void reset(void) {
    static const float corners[] = {-1, -1, 0, 3, -1, 0, -1, 3, 0};
    static const float clip[] = {-1, -1, 0, 1, 3, -1, 0, 1, -1, 3, 0, 1};
    static const uint32_t depth[4];
    const frusta_bounded_mat4 identity = {.nominal = frusta_mat4_identity()};
    in = (inputs){
        .draw = {.positions = corners, .vertex_count = 3, .model = {&in.step, 1}},
        .scene = {.width = 2, .height = 2, .draws = &in.draw, .draw_count = 1},
        .seen.depth = depth,
        .camera = {.projection = {&in.step, 1}, .viewport = {0, 0, 2, 2}},
        .vertices.clip = clip,
        .project = {.modelview = identity, .projection = identity, .viewport = {0, 0, 2, 2}},
        .zfight = {.z_near = 1, .z_far = 9}};
}

enum {
    BOUNDS = 1 << 0,
    VALIDATE = 1 << 1,
    TRACE = 1 << 2,
    RENDER = 1 << 3,
    COMPARE = 1 << 4,
    CHECK_MATRIX = 1 << 5,
    CHECK_POINT = 1 << 6,
    CHECK_DEPTH = 1 << 7,
    DIAGNOSE_IMAGE = 1 << 8,
    DIAGNOSE_VERTICES = 1 << 9,
    PROJECT = 1 << 10,
    PREDICT = 1 << 11,
    TAKE_SCENES = VALIDATE | TRACE | RENDER | CHECK_DEPTH | DIAGNOSE_IMAGE | DIAGNOSE_VERTICES,
    TAKE_CHECK_DESCS = CHECK_MATRIX | CHECK_POINT | CHECK_DEPTH
};

/* The set of functions that refuse the inputs. */
static unsigned refusals(void) {
    static const float numbers[16];
    frusta_result results[3];
    frusta_check_matrix(numbers, &in.step, 1, &in.check, &results[0]);
    frusta_check_point(numbers, numbers, &in.camera, &in.check, &results[1]);
    frusta_check_depth(numbers, &in.scene, &in.check, &results[2]);
    frusta_image *image = frusta_image_create();
    frusta_scene_diagnosis diagnosis;
    const frusta_status statuses[] = {
        frusta_transform_bounds(&in.step, &in.model, &(frusta_bounded_mat4){0}),
        frusta_scene_validate(&in.scene, NULL, 0),
        frusta_trace_vertices(&in.scene, 0, &in.model, 0, 1, &(frusta_vertex){0}),
        frusta_render(&in.scene, &in.render, image),
        frusta_compare(reference, &in.seen, &(frusta_comparison){0}, NULL),
        results[0].status,
        results[1].status,
        results[2].status,
        frusta_diagnose_image(&in.scene, &in.diagnose, reference, &in.seen, &diagnosis),
        frusta_diagnose_vertices(&in.scene, 0, &in.model, &in.vertices, &diagnosis),
        frusta_project(&in.project, (const double[3]){0}, &in.model, &(frusta_bounded_point){0}),
        frusta_zfight_predict(&in.zfight, 3, &(frusta_zfight_prediction){0})};
    frusta_image_destroy(image);
    unsigned refused = 0;
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        refused |= (unsigned)(statuses[i] == FRUSTA_ERROR_INVALID) << i;
    }
    return refused;
}

static int render_reference(void **state) {
    (void)state;
    reset();
    reference = rendered(&in.scene, in.render);
    return 0;
}

static int destroy_reference(void **state) {
    (void)state;
    frusta_image_destroy(reference);
    return 0;
}

#define LAST_RESERVED(owner) &(owner).reserved[COUNT_OF((owner).reserved) - 1]
#define ROW(member, refusers)                                                                      \
    { #member, member, refusers }

static void each_is_refused_by_every_function_that_takes_it(void **state) {
    (void)state;
    const unsigned take_steps = BOUNDS | TAKE_SCENES | TAKE_CHECK_DESCS;
    const unsigned take_models = BOUNDS | TRACE | DIAGNOSE_VERTICES | PROJECT;
    const struct {
        const char *name;
        void *member;
        unsigned refusers;
    } rows[] = {ROW(LAST_RESERVED(in.step), take_steps),
                ROW(&in.step.kind, take_steps),
                ROW(&in.step.convention.hand, take_steps),
                ROW(&in.step.convention.depth, take_steps),
                ROW(LAST_RESERVED(in.scene), TAKE_SCENES),
                ROW(&in.scene.probe, TAKE_SCENES),
                ROW(LAST_RESERVED(in.draw), TAKE_SCENES),
                ROW(&in.draw.primitive, TAKE_SCENES),
                ROW(LAST_RESERVED(in.draw.state), TAKE_SCENES),
                ROW(&in.draw.state.cull, TAKE_SCENES),
                ROW(&in.draw.state.clip_depth, TAKE_SCENES),
                ROW(&in.draw.state.depth_func, TAKE_SCENES),
                ROW(LAST_RESERVED(in.model), take_models),
                ROW(&in.model.precision, take_models),
                ROW(&in.model.api, take_models),
                ROW(&in.model.deviations, take_models),
                ROW(LAST_RESERVED(in.render), RENDER),
                ROW(LAST_RESERVED(in.render.model), RENDER),
                ROW(&in.render.format, RENDER),
                ROW(&in.render.isa, RENDER),
                ROW(LAST_RESERVED(in.seen), COMPARE | DIAGNOSE_IMAGE),
                ROW(LAST_RESERVED(in.check), TAKE_CHECK_DESCS),
                ROW(LAST_RESERVED(in.check.model), TAKE_CHECK_DESCS),
                ROW(&in.check.order, TAKE_CHECK_DESCS),
                ROW(&in.check.format, TAKE_CHECK_DESCS),
                ROW(&in.check.clip_depth, TAKE_CHECK_DESCS),
                ROW(LAST_RESERVED(in.camera), CHECK_POINT),
                ROW(LAST_RESERVED(in.diagnose), DIAGNOSE_IMAGE),
                ROW(&in.diagnose.first_suspect, DIAGNOSE_IMAGE),
                ROW(LAST_RESERVED(in.vertices), DIAGNOSE_VERTICES),
                ROW(&in.vertices.first_suspect, DIAGNOSE_VERTICES),
                ROW(LAST_RESERVED(in.project), PROJECT),
                ROW(&in.project.depth, PROJECT),
                ROW(LAST_RESERVED(in.zfight), PREDICT),
                ROW(LAST_RESERVED(in.zfight.model), PREDICT),
                ROW(&in.zfight.format, PREDICT)};
    assert_int_equal(refusals(), 0);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        reset();
        memcpy(rows[i].member, &(int){UNKNOWN}, sizeof(int));
        if (refusals() != rows[i].refusers) {
            fail_msg("%s is refused by %#x, not %#x", rows[i].name, refusals(), rows[i].refusers);
        }
    }
}

static void a_function_without_a_status_gives_no_plausible_value(void **state) {
    (void)state;
    const frusta_depth_format format = (frusta_depth_format)UNKNOWN;
    assert_int_equal(frusta_depth_encode(format, 0.5), UINT32_MAX);
    assert_true(isnan(frusta_depth_decode(format, 1)));
    assert_string_equal(frusta_depth_format_name(format), "unknown");
    assert_true(isnan(frusta_mat4_read((const double[16]){0}, (frusta_order)UNKNOWN).m[0]));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_refused_by_every_function_that_takes_it),
        cmocka_unit_test(a_function_without_a_status_gives_no_plausible_value)};
    return cmocka_run_group_tests(tests, render_reference, destroy_reference);
}
