/* check matrix and explain on cameras as users have them. samples/cameras is model-written, after
 * public bug reports. */
#include "support/transforms.h"

#include "support/program.h"

#define SAMPLES SOURCE_DIR "/tests/samples/cameras"
#define K_TEXT "[[610, 0, 408.5], [0, 605, 293.25], [0, 0, 1]]"
#define K_WORDS "pinhole fx=610 fy=605 cx=408.5 cy=293.25"

/* `line` is split at spaces. */
static program_result run_with(const char *line, const char *input) {
    char *copy = copy_string(line), *rest = NULL;
    const char *words[40] = {0};
    size_t count = 0;
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    const program_result result =
        run_program((program_call){.arguments = words, .input = input, .directory = SAMPLES});
    free(copy);
    return result;
}

typedef struct example {
    const char *line, *input;
    int status;
    const char *has[3], *lacks;
} example;

static void run_examples(const example *examples, size_t count) {
    for (const example *e = examples; e < examples + count; e++) {
        const program_result result = run_with(e->line, e->input);
        assert_status(result, e->status);
        const char *said = e->status == 2 ? result.err : result.out;
        assert_string_equal(e->status == 2 ? result.out : result.err, "");
        for (size_t i = 0; i < COUNT_OF(e->has) && e->has[i]; i++) {
            assert_contains(said, e->has[i]);
        }
        if (e->lacks) {
            assert_lacks(said, e->lacks);
        }
    }
}

#define OPENCV "check matrix opencv-extrinsics.txt look_at eye=1.2,-0.7,0.9 target=0,0,0 up=0,0,1"
#define UNITY "check matrix unity-world-to-camera.txt look_at eye=4,3,-9 target=0,1,0 up=0,1,0"
#define FAR_LOST "check matrix far-lost-in-binary32.txt perspective fovy=55 aspect=1.25 near=0.5"

static void wrong_cameras_get_their_causes(void **state) {
    (void)state;
    static const example examples[] = {
        {"check matrix pinhole-wrong-shift.txt pinhole fx=812.5 fy=812.5 cx=471.25 cy=275.75 "
         "width=960 height=540 near=0.02 far=400 depth=zero_to_one",
         .status = 1, .has = {"0.0171875*", "0.0231481481*", "cy is off by -1.33"}},
        {"check matrix pinhole-half-pixel.txt pinhole fx=600 fy=600 cx=399.5 cy=299.5 width=800 "
         "height=600 near=0.05 far=20",
         .status = 1, .has = {"half a pixel off", "pixel_center=0.5"}},
        {"check matrix intrinsics-3x3.txt pinhole fx=610 fy=610 cx=408 cy=293 --size 800x600",
         .status = 1, .has = {"centre (400, 300) stands in", "cx is off by -8, cy is off by +7"},
         .lacks = "near="},
        {"check matrix four-angles.txt angles left=-0.9rad right=0.75rad down=-0.85rad up=0.8rad "
         "near=0.05 far=100",
         .has = {"PASS"}},
        {"check matrix up-down-exchanged.txt tangents left=-1.05 right=0.8 down=-1.2 up=0.92 "
         "near=0.1 far=200",
         .status = 1, .has = {"the up and down extents are exchanged"}},
        {"check matrix jitter-in-last-column.txt perspective fovy=62 aspect=1.6 near=0.2 far=800 "
         "jitter_ndc=0.0015,-0.0025",
         .status = 1, .has = {"wrong column, so it shrinks with distance"}},
        {OPENCV, .status = 1, .has = {"y down and z forward", "passes with convention=opencv."}},
        {OPENCV " convention=blender --json", .status = 1,
         .has = {"\"causes\": [\"camera_axes\"]", "\"conventions\": [\"opencv\"]"}},
        {OPENCV " convention=opencv", .has = {"PASS"}},
        {UNITY, .status = 1, .has = {"passes with convention=unity or"}},
        {UNITY " convention=unity", .has = {"PASS"}},
        {"check matrix - lens focal=40 aspect=1.5 near=1 far=3",
         "2.777778 0 0.1 0\n0 4.166667 0 0\n0 0 -2 -3\n0 0 -1 0\n", .status = 1,
         .has = {"focal=50, not 40 (+10 mm; ", "in millimetres on the sensor"}},
    };
    run_examples(examples, COUNT_OF(examples));
}

static void binary32_is_blamed_for_a_lost_far_plane(void **state) {
    (void)state;
    static const example examples[] = {
        {FAR_LOST " far=4e7",
         .has = {"Warning: binary32 has lost the far plane", "depth 1 divides"},
         .lacks = "Note: at"},
        {FAR_LOST " far=1e7", .has = {"Warning: binary32 has lost"}, .lacks = "Note: at"},
        {FAR_LOST " far=4e7 --json", .has = {"\"warnings\": [", "\"binary32 has lost"}},
        {FAR_LOST " far=inf", .has = {"Note: in binary32, a finite far"}, .lacks = "Warning"},
        {"check matrix far-lost-in-remap.txt perspective fovy=65 aspect=1.5 near=0.1 far=1.5e6",
         .has = {"lost the far plane once the matrix is remapped to 0..1"}, .lacks = "Note: at"},
        {"explain far-lost-in-binary32.txt", .has = {"binary32 has lost", "from 1.68e+07 up"}},
        {"explain far-lost-in-remap.txt --json", .has = {"once the matrix is remapped"}},
        {"explain intrinsics-wanted.txt", .lacks = "Warning"},
        {"explain -", "1.00 0 0 0\n0 2.00 0 0\n0 0 -1.00 -0.20\n0 0 -1.00 0\n",
         .lacks = "binary32"},
    };
    run_examples(examples, COUNT_OF(examples));
}

static void an_assumed_order_is_owned_up_to(void **state) {
    (void)state;
    const char *flat = "[1, 0, 0, 7, 0, 1, 0, 8, 0, 0, 1, 9, 0, 0, 0, 1]";
    const example examples[] = {
        {"check matrix - translate 7,8,9", flat, 1, {"The order was assumed", "--order row"}, NULL},
        {"check matrix - translate 7,8,9 --json", flat, 1,
         .has = {"\"order_assumed\": true", "\"causes\": [\"transposed\"]"}},
        {"check matrix - translate 7,8,9 --order column", flat, 1, {"transposed"}, "assumed"},
        {"check matrix - translate 7,8,9",
         "mat4x4((1,0,0,7),(0,1,0,8),(0,0,1,9),(0,0,0,1))",
         1,
         {"transposed"},
         "assumed"},
    };
    run_examples(examples, COUNT_OF(examples));
}

static void cameras_are_explained(void **state) {
    (void)state;
    static const example examples[] = {
        {"explain intrinsics-wanted.txt --size 640x480",
         .has = {"pinhole fx=432.971 fy=432.971 cx=319.5 cy=239.5", "opengl, unity"}},
        {"explain intrinsics-wanted.txt --size 640x480 --pixel-center 0.5 --json",
         .has = {"\"intrinsics\": {", "\"cx\": 320,", "\"names\": [\"metal\", \"webgpu\"]"}},
        {"explain intrinsics-3x3.txt", .has = {"pinhole fx=610 fy=610 cx=400 cy=300\n"}},
        {"explain pinhole-no-depth.txt", .has = {"pinhole camera with near=0", "for row vectors"},
         .lacks = "shadow"},
        {"explain pinhole-no-depth.txt --order row --size 1280x720",
         .has = {"row vectors", "pinhole fx=1224 fy=1224 cx=619.5 cy=339.5"}},
        {"explain oblique.txt", .has = {"fovy=55 aspect=1.5", "near_plane=0.36,0.48,-0.8,-4\n"}},
        {"explain up-down-exchanged.txt",
         .has = {"tangents left=-1.05 right=0.8 down=-0.92 up=1.2", "angles left=-46.39"}},
        {"explain opencv-extrinsics.txt", .has = {"eye=1.2,-0.7,0.9 target=0,0,0 up=0,0,1 axes=RDF",
                                                  "pose position=1.2,-0.7,0.9", "  opencv, as"}},
        {"explain unity-world-to-camera.txt", .has = {"eye=4,3,-9 target=0,1,0", "  unity or"}},
        {"explain -", "1 0 0 0\n0.25 0 0.5 0\n0 0 1 0\n0 0 0 1\n", .has = {"shadow"}},
    };
    run_examples(examples, COUNT_OF(examples));
}

/* A line of words is indented, starts with a kind, and has a key next. */
static bool is_line_of_words(const char *line) {
    const char *kind = line + strspn(line, " "), *key = kind + strcspn(kind, " ");
    return kind > line && *key && key[1 + strcspn(key + 1, "= ")] == '=';
}

static void what_explain_prints_passes_the_check(void **state) {
    (void)state;
    static const char *const files[] = {"oblique.txt", "four-angles.txt", "opencv-extrinsics.txt",
                                        "unity-world-to-camera.txt", "intrinsics-3x3.txt"};
    int lines = 0;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char *explain = format_string("explain %s --size 800x600", files[i]), *rest = NULL;
        char *said = copy_string(run_with(explain, NULL).out);
        for (char *line = strtok_r(said, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
            if (is_line_of_words(line)) {
                char *check = format_string("check matrix %s %s", files[i], line);
                assert_status(run_with(check, NULL), 0);
                free(check);
                lines++;
            }
        }
        free(said);
        free(explain);
    }
    assert_true(lines >= 20);
}

static void smaller_matrices_stand_only_for_cameras(void **state) {
    (void)state;
    static const char cut[] = "0.5 0 0 0\n0 1 0 0\n0 0 -2 -3\n";
    static const example examples[] = {
        {"check matrix - " K_WORDS " width=800 height=600", K_TEXT,
         .has = {"All 9 entries", "near and far are not checked"}},
        {"check matrix - " K_WORDS " width=800 height=600",
         "610 0 408.5 0\n0 605 293.25 0\n0 0 1 0\n0 0 0 1\n", .has = {"All 12 entries"}},
        {"check matrix - " K_WORDS " width=800 height=600 extrinsics t=1,2,3 rvec=0,0,0",
         "610 0 408.5 1835.5\n0 605 293.25 2089.75\n0 0 1 3\n", .has = {"All 12 entries"}},
        {"explain -", "610 0 408.5 1835.5\n0 605 293.25 2089.75\n0 0 1 3\n",
         .has = {K_WORDS " extrinsics translation=1,2,3 xyzw=0,0,0,1", "pose position=-1,-2,-3"}},
        {"check matrix - pose position=1,2,3 xyzw=0,0,0,1", "1 0 0\n0 1 0\n0 0 1\n",
         .has = {"holds no translation"}},
        {"check matrix - perspective fovy=50 aspect=2 near=1 far=3", K_TEXT, 2,
         .has = {"standard input: line 1", "width and height"}},
        {"check matrix - translate 1,2,3", "1 0 0\n0 1 0\n0 0 1\n", 2, .has = {"3x3"}},
        {"check matrix - perspective fovy=90 width=2 height=1 near=1 far=3", cut, 2,
         .has = {"truncated"}},
        {"explain -", cut, 2, .has = {"standard input: line 1", "truncated"}},
        {"check matrix - pose position=1,2,3 xyzw=0,0,0,1", "1 0 0 -1\n0 1 0 -2\n0 0 1 -3\n0 0", 2,
         .has = {"standard input"}},
        {"check matrix oblique.txt " K_WORDS " width=800 height=600", .status = 2,
         .has = {"missing near, far"}},
        {"explain oblique.txt --size 0x5", .status = 2, .has = {"--size"}},
    };
    run_examples(examples, COUNT_OF(examples));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_cameras_get_their_causes),
        cmocka_unit_test(binary32_is_blamed_for_a_lost_far_plane),
        cmocka_unit_test(an_assumed_order_is_owned_up_to),
        cmocka_unit_test(cameras_are_explained),
        cmocka_unit_test(what_explain_prints_passes_the_check),
        cmocka_unit_test(smaller_matrices_stand_only_for_cameras),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
