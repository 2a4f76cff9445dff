/* What users stored with a release still opens, whole. That release wrote or accepted every file
 * under v1/: never edit one, but add a directory for a new version. */
#include "base/memory.h"
#include "formats/json_file.h"
#include "os/file.h"
#include "report/report.h"
#include "support/runs.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

#define STORED(name) (SOURCE_DIR "/tests/release/v1/" name)

enum {
    FILE_LIMIT = 1 << 20
};

static int use_stored_data(void **state) {
    (void)state;
    return setenv("FRUSTA_DATA", STORED(""), 1);
}

static json_t *json_of(const char *path) {
    error err;
    json_t *root = read_json(path, FILE_LIMIT, &err);
    if (!root) {
        fail_msg("%s", err.message);
    }
    return root;
}

static bool is_same_value(const json_t *old, const json_t *now) {
    return json_is_number(old)
               ? json_is_number(now) && json_number_value(old) == json_number_value(now)
               : json_equal(old, now);
}

/* A later release may add members, but keeps each old one. */
static void assert_keeps(const json_t *old, const json_t *now, const char *place) {
    if (!now || json_array_size(old) != json_array_size(now)) {
        fail_msg("%s is missing, or of another length", place);
    }
    const char *key = NULL;
    const json_t *member = NULL;
    json_object_foreach((json_t *)old, key, member) {
        if (strcmp(key, "frusta") != 0) {
            assert_keeps(member, json_object_get(now, key), key);
        }
    }
    for (size_t i = 0; i < json_array_size(old); i++) {
        assert_keeps(json_array_get(old, i), json_array_get(now, i), place);
    }
    if (!json_is_object(old) && !json_is_array(old) && !is_same_value(old, now)) {
        fail_msg("%s has another value", place);
    }
}

static void assert_file_keeps(const char *stored, const char *written) {
    json_t *old = json_of(stored);
    json_t *now = json_of(written);
    assert_keeps(old, now, stored);
    json_decref(old);
    json_decref(now);
}

/* Two exported files of bounds, read side by side. */
typedef struct file_pair {
    bytes old, now;
    size_t at;
} file_pair;

static void read_both(file_pair *files, void *old, void *now, size_t size) {
    assert_true(files->at + size <= files->old.size);
    memcpy(old, files->old.data + files->at, size);
    memcpy(now, files->now.data + files->at, size);
    files->at += size;
}

static uint32_t same_word(file_pair *files) {
    uint32_t old, now;
    read_both(files, &old, &now, sizeof old);
    assert_int_equal(old, now);
    return old;
}

/* A better derivation may move each end inwards, though not by much for so plain a scene. */
static void assert_within(double old_lo, double old_hi, double lo, double hi) {
    assert_true(old_lo <= lo && hi <= old_hi && hi - lo >= (old_hi - old_lo) / 2);
}

static void compare_outcomes(file_pair *files) {
    same_word(files); /* the number of pixels */
    for (uint32_t count = same_word(files); count > 0; count--) {
        same_word(files); /* the id */
        uint32_t old[2], now[2];
        read_both(files, old, now, sizeof old);
        assert_within(old[0], old[1], now[0], now[1]);
    }
}

static void compare_channels(file_pair *files) {
    for (uint32_t count = same_word(files); count > 0; count--) {
        double old[2], now[2];
        read_both(files, old, now, sizeof old);
        assert_within(old[0], old[1], now[0], now[1]);
    }
}

/* The layout is the same, and the bounds are the same or tighter. */
static void assert_bounds_kept(const char *stored, const char *written) {
    file_pair files = {0};
    error err;
    assert_true(read_bytes(stored, FILE_LIMIT, &files.old, &err));
    assert_true(read_bytes(written, FILE_LIMIT, &files.now, &err));
    assert_int_equal(files.old.size, files.now.size);
    for (int i = 0; i < 4; i++) {
        same_word(&files); /* the signature, format, width and height */
    }
    while (files.at < files.old.size) {
        (strstr(stored, "d24.probe") ? compare_channels : compare_outcomes)(&files);
    }
    free(files.old.data);
    free(files.now.data);
}

/* A key that was passed over would change a scene's digest, or its image. */
static void scenes_meshes_and_vectors_match_their_goldens(void **state) {
    (void)state;
    const program_result result = RUN_FRUSTA("golden", "verify");
    assert_status(result, 0);
    assert_contains(result.out, "3 scenes and 7 matrix vectors");
}

static void state_programs_run(void **state) {
    (void)state;
    const program_result result = RUN_FRUSTA("run", "state");
    assert_status(result, 0);
    assert_contains(result.out, "1 passed, 0 failed, 0 skipped");
}

static void known_faults_excuse(void **state) {
    (void)state;
    const program_result result = RUN_FRUSTA("run", "vector/built_short_axis");
    assert_status(result, 0);
    assert_contains(result.out, "glRotate does nothing if its axis is short.");
}

static void exports_are_written_as_before(void **state) {
    (void)state;
    assert_status(RUN_FRUSTA("golden", "export", "stored/probe", "--depth", "d24", "-o", "one"), 0);
    assert_status(RUN_FRUSTA("golden", "export", "-o", "all"), 0);
    assert_file_keeps(STORED("export/index.json"), scratch_path("one/index.json"));
    assert_file_keeps(STORED("export/matrices/built.json"),
                      scratch_path("all/matrices/built.json"));
    static const char *const files[] = {"scene.json", "vertices.json", "d24.bounds", "d24.probe"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char *stored = format_string("%s/%s", STORED("export/scenes/stored/probe"), files[i]);
        char *written = format_string("one/scenes/stored/probe/%s", files[i]);
        (strstr(files[i], ".json") ? assert_file_keeps : assert_bounds_kept)(stored,
                                                                             scratch_path(written));
        free(stored);
        free(written);
    }
    assert_status(RUN_FRUSTA("run", STORED("export/scenes/stored/probe/scene.json")), 0);
}

static void a_report_is_read_whole(void **state) {
    (void)state;
    run_record run;
    error err;
    assert_true(read_json_report(STORED("report.json"), &run, &err));
    assert_true(write_json_report(scratch_path("again.json"), &run, &err));
    run_record_free(&run);
    assert_file_keeps(STORED("report.json"), scratch_path("again.json"));
}

static void a_baseline_excuses(void **state) {
    (void)state;
    const program_result result =
        run_with_fault("half_pixel_shift", NULL,
                       WORDS("run", "stored/probe", "--path", "core", "--path", "legacy", "--depth",
                             "d24", "--baseline", STORED("fails.csv")));
    assert_status(result, 0);
    assert_contains(result.out, "2 failed as in the baseline");
}

static void a_zfight_baseline_guards(void **state) {
    (void)state;
    const char *stored = STORED("zfight-baseline.json");
    assert_status(RUN_FRUSTA("zfight", "near=0.1", "far=10000", "at=100", "--baseline", stored), 0);
    assert_status(RUN_FRUSTA("zfight", "near=0.05", "far=10000", "at=100", "--baseline", stored),
                  1);
}

/* The file's three lines are a declaration, the request that it led to, and the answer. */
static void an_adapter_is_asked_as_before(void **state) {
    (void)state;
    static const char replay[] = "sed -n 1p \"$0\"; sed -n 2p \"$0\" >asked_before; "
                                 "read -r line; echo \"$line\" >asked_now; sed -n 3p \"$0\"";
    const program_result result =
        RUN_FRUSTA("check", "library", "--", "sh", "-c", replay, STORED("adapter.jsonl"));
    assert_status(result, 0);
    assert_file_keeps(scratch_path("asked_before"), scratch_path("asked_now"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scenes_meshes_and_vectors_match_their_goldens),
        cmocka_unit_test(state_programs_run),
        cmocka_unit_test(known_faults_excuse),
        cmocka_unit_test(exports_are_written_as_before),
        cmocka_unit_test(a_report_is_read_whole),
        cmocka_unit_test(a_baseline_excuses),
        cmocka_unit_test(a_zfight_baseline_guards),
        cmocka_unit_test(an_adapter_is_asked_as_before),
    };
    return cmocka_run_group_tests(tests, use_stored_data, NULL);
}
