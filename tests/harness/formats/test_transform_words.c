/* Transforms on the command line and in JSON. */
#include "support/transforms.h"

#include "support/program.h"

static void assert_same_matrix(const frusta_transform *a, const frusta_transform *b) {
    const frusta_bounded_mat4 first = bounds_of(a), second = bounds_of(b);
    assert_memory_equal(&first, &second, sizeof first);
}

static void words_and_json_round_trip(void **state) {
    (void)state;
    rng source = {61};
    for (int round = 0; round < 500; round++) {
        const frusta_transform t =
            random_transform(&source, (frusta_transform_kind)(round % 10), 40);
        text words = {0};
        transform_to_words(&t, &words);
        frusta_transform back = transform_of(words.data);
        assert_same_matrix(&t, &back);
        json_t *json = transform_to_json(&t);
        error err;
        assert_true(transform_from_json(json, &back, &err));
        assert_same_matrix(&t, &back);
        json_decref(json);
        free(words.data);
    }
}

static void spellings_agree(void **state) {
    (void)state;
    static const char *const pairs[][2] = {
        {"translate 1,2,0", "translate y=2 x=1"},
        {"scale 2", "scale xyz=2,2,2"},
        {"scale y=3", "scale 1,3,1"},
        {"Rotate Degrees=3.141592653589793rad axis=0,1,0", "rotate degrees=180deg axis=0,1,0"},
        {"perspective fovy=50 aspect=3/2 near=1e-1 far=Infinity hand=LH",
         "perspective hand=lh far=inf near=0.1 aspect=1.5 fovy=50"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const frusta_transform a = transform_of(pairs[i][0]), b = transform_of(pairs[i][1]);
        assert_same_matrix(&a, &b);
    }
}

static void bad_words_name_the_place_and_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "name a transform"},
        {"persective fovy=50", "did you mean \"perspective\""},
        {"perspective fovy=50 aspect=1 naer=1 far=2", "did you mean \"near\""},
        {"perspective aspect=1 far=2", "perspective: missing fovy (or fovx), near"},
        {"perspective fovy=50 aspect=1 near=0 far=2", "near must be positive"},
        {"perspective fovy=50 fovx=60 aspect=1 near=1 far=2", "both given"},
        {"perspective fovy=180 aspect=1 near=1 far=2", "less than 180"},
        {"perspective fovy=50 aspect=1/0 near=1 far=2", "aspect: \"1/0\" is not a number"},
        {"perspective fovy=50 aspect=1,5 near=1 far=2", "aspect: needs 1 number, not 2"},
        {"perspective fovy=50 aspect=1 near=nan far=2", "near: \"nan\" is not a number"},
        {"perspective fovy=50 aspect=1 near=1 far=1e999", "far: \"1e999\" is not a number"},
        {"perspective fovy=50 aspect=1 near=1 far=2 far=3", "far is given twice"},
        {"perspective fovy=50 aspect=1 near=1 far=2 hand=up", "hand: unknown value"},
        {"ortho left=1 right=1 bottom=0 top=1 near=0 far=1", "left equals right"},
        {"ortho left=0 right=1 bottom=0 top=1 near=0 far=inf", "cannot be infinite"},
        {"look_at eye=0,5,0 target=0,0,0 up=0,1,0", "up is parallel"},
        {"look_at eye=1,2,3 target=1,2,3 up=0,1,0", "eye equals target"},
        {"rotate degrees=5turns axis=0,0,1", "not an angle"},
        {"rotate degrees=5 axis=0,0,0", "axis is zero"},
        {"rotate 5", "not KEY=VALUE"},
        {"translate 1,2", "needs 3 numbers, not 2"},
        {"translate 1,2,3 x=4", "not both"},
        {"translate 1,2,1e39", "range of binary32"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        product parsed;
        error err;
        assert_false(parse_product(cases[i][0], &parsed, &err));
        assert_contains(err.message, cases[i][1]);
    }
}

static void bad_json_names_the_place_and_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"[]", "an object with one key"},
        {"{\"translate\": [1, 2, 3], \"scale\": 2}", "an object with one key"},
        {"{\"translate\": [1, null, 3]}", "translate: must hold only numbers"},
        {"{\"rotate\": [30, 0, 0, 1]}", "rotate: must be an object"},
        {"{\"look_at\": {\"hand\": 1}}", "look_at: hand: must be rh or lh"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *json = json_loads(cases[i][0], 0, NULL);
        frusta_transform t;
        error err;
        assert_false(transform_from_json(json, &t, &err));
        assert_contains(err.message, cases[i][1]);
        json_decref(json);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_and_json_round_trip),
        cmocka_unit_test(spellings_agree),
        cmocka_unit_test(bad_words_name_the_place_and_the_cause),
        cmocka_unit_test(bad_json_names_the_place_and_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
