/* How often planted mistakes are named, and how often a cause is false. docs/fitting.md has the
 * table. FRUSTA_TRIALS sets how many failures of each sort are diagnosed, and FRUSTA_SEED the first
 * seed; with the former, each trial that is not named is printed. */
#include "planted.h"
#include "trials.h"

#include "base/memory.h"
#include "support/rendered.h"
#include "support/unit.h"

#include <frusta/diagnose.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct trial {
    stage given, mistaken;
    const planting *made[2]; /* the second may be NULL */
} trial;

static bool is_true_of(const planting *made, const char *cause) {
    char word[64];
    snprintf(word, sizeof word, " %s ", cause ? cause : "-");
    return made && strstr(made->causes, word);
}

static outcome outcome_of(const trial *t, const frusta_scene_diagnosis *found) {
    const planting *a = t->made[0], *b = t->made[1];
    if (!found->cause) {
        bool listed = false;
        for (size_t i = 0; i < COUNT_OF(found->consistent); i++) {
            listed = listed || is_true_of(a, found->consistent[i]) ||
                     is_true_of(b, found->consistent[i]);
        }
        return listed ? LISTED : UNNAMED;
    }
    if (found->second_cause) {
        const bool both = (is_true_of(a, found->cause) && is_true_of(b, found->second_cause)) ||
                          (is_true_of(b, found->cause) && is_true_of(a, found->second_cause));
        return both ? NAMED : FALSE_CAUSE;
    }
    return !is_true_of(a, found->cause) && !is_true_of(b, found->cause) ? FALSE_CAUSE
           : b                                                          ? PARTLY
                                                                        : NAMED;
}

/* Whether the picture of one stage fails against the scene of another. If so, `found` may get why.
 */
static bool fails(const stage *given, const stage *drawn, rng source,
                  frusta_scene_diagnosis *found) {
    staged_scene *staged = allocate(1, sizeof *staged);
    set_scene(given, staged);
    uint32_t *codes = draw_stage(drawn, &source);
    const frusta_diagnose_desc desc = {.render.format = given->format,
                                       .first_suspect = given->vertices_seen ? FRUSTA_STAGE_CLIP
                                                                             : FRUSTA_STAGE_NONE};
    const frusta_observation observed = {.depth = codes};
    frusta_comparison comparison = {0};
    if (codes && frusta_scene_validate(&staged->scene, NULL, 0) == FRUSTA_OK) {
        frusta_image *reference = rendered(&staged->scene, desc.render);
        assert_int_equal(frusta_compare(reference, &observed, &comparison, NULL), FRUSTA_OK);
        if (found && comparison.verdict == FRUSTA_FAIL) {
            assert_int_equal(
                frusta_diagnose_image(&staged->scene, &desc, reference, &observed, found),
                FRUSTA_OK);
        }
        frusta_image_destroy(reference);
    }
    free(codes);
    free(staged);
    return comparison.verdict == FRUSTA_FAIL;
}

/* Each mistake of a pair must show, both alone and beside the other. */
static bool plant(rng *source, const planting *kinds, size_t kind_count, bool pair, trial *out) {
    *out = (trial){.given = random_stage(source)};
    stage alone[2] = {out->given, out->given};
    out->mistaken = out->given;
    for (int i = 0; i < (pair ? 2 : 1); i++) {
        const planting *kind = out->made[i] = &kinds[random_int(source, 0, (int)kind_count - 1)];
        rng same = *source;
        if ((i == 1 && kind->family == out->made[0]->family) ||
            !kind->make(&out->mistaken, source) || !kind->make(&alone[i], &same) ||
            !fails(&out->given, &alone[i], *source, NULL)) {
            return false;
        }
    }
    return !pair || (fails(&alone[0], &out->mistaken, *source, NULL) &&
                     fails(&alone[1], &out->mistaken, *source, NULL));
}

typedef struct score {
    size_t trials, of[OUTCOME_COUNT];
} score;

static score run_trials(const char *sort, const planting *kinds, size_t kind_count, bool pair,
                        size_t usual) {
    static const char *const names[] = {"named", "partly", "listed", "unnamed", "FALSE"};
    const size_t wanted = setting("FRUSTA_TRIALS", usual);
    score total = {0};
    for (uint64_t seed = setting("FRUSTA_SEED", 1); total.trials < wanted; seed++) {
        rng source = {seed * 3 + (pair ? 1 : kinds == FAULTS ? 2 : 0)};
        trial t;
        frusta_scene_diagnosis found;
        if (!plant(&source, kinds, kind_count, pair, &t) ||
            !fails(&t.given, &t.mistaken, source, &found)) {
            continue;
        }
        const outcome result = outcome_of(&t, &found);
        total.trials++;
        total.of[result]++;
        if (result == FALSE_CAUSE ||
            (getenv("FRUSTA_TRIALS") && result != (kinds == FAULTS ? UNNAMED : NAMED))) {
            print_message("%s, seed %llu, %s%s%s, lens %d, %s: %.230s\n", names[result],
                          (unsigned long long)seed, t.made[0]->name, pair ? " + " : "",
                          pair ? t.made[1]->name : "", t.given.lens.kind,
                          frusta_depth_format_name(t.given.format), found.text);
        }
    }
    print_message("%s: of %zu, %zu named, %zu partly, %zu listed, %zu unnamed, %zu false\n", sort,
                  total.trials, total.of[NAMED], total.of[PARTLY], total.of[LISTED],
                  total.of[UNNAMED], total.of[FALSE_CAUSE]);
    return total;
}

static void single_mistakes_are_named(void **state) {
    (void)state;
    const score total = run_trials("single mistakes", MISTAKES, MISTAKE_COUNT, false, 40);
    assert_true(100 * total.of[NAMED] >= 90 * total.trials);
    assert_true(200 * total.of[FALSE_CAUSE] <= total.trials);
}

static void pairs_are_named(void **state) {
    (void)state;
    const score total = run_trials("pairs", MISTAKES, MISTAKE_COUNT, true, 15);
    assert_true(100 * total.of[NAMED] >= 60 * total.trials);
    assert_true(100 * total.of[FALSE_CAUSE] <= total.trials);
}

static void other_faults_get_no_cause(void **state) {
    (void)state;
    const score total = run_trials("other faults", FAULTS, FAULT_COUNT, false, 10);
    assert_true(200 * total.of[FALSE_CAUSE] <= total.trials);
}

static const planting *mistake_named(const char *name) {
    const planting *kind = MISTAKES;
    while (strcmp(kind->name, name) != 0) {
        kind++;
    }
    return kind;
}

static void values_are_within_what_is_said(void **state) {
    (void)state;
    static const char *const kinds[] = {"zoom", "stretch", "near plane", "far plane", "shift"};
    const size_t wanted = setting("FRUSTA_TRIALS", 10);
    size_t outside = 0;
    for (uint64_t seed = setting("FRUSTA_SEED", 1), count = 0; count < wanted; seed++) {
        rng source = {seed};
        trial t;
        frusta_scene_diagnosis found;
        const size_t which = count % COUNT_OF(kinds);
        if (!plant(&source, mistake_named(kinds[which]), 1, false, &t) ||
            t.given.lens.kind != FRUSTA_PERSPECTIVE ||
            !fails(&t.given, &t.mistaken, source, &found) || outcome_of(&t, &found) != NAMED) {
            continue;
        }
        const frusta_transform *lens = &t.mistaken.lens;
        const double truths[] = {lens->fovy, lens->aspect, lens->z_near, lens->z_far,
                                 fmax(fabs(lens->jitter[0]), fabs(lens->jitter[1]))};
        const char *said = strstr(found.text, "(to within ");
        if (said) {
            count++;
            if (!(fabs(found.value - truths[which]) <=
                  strtod(said + strlen("(to within "), NULL))) {
                print_message("seed %llu: it is %.9g, but %s\n", (unsigned long long)seed,
                              truths[which], found.text);
                outside++;
            }
        }
    }
    print_message("values: of %zu, %zu outside\n", wanted, outside);
    assert_true(100 * outside <= wanted);
}

/* The vertices have been seen to be right, so the lens cannot be blamed. */
static void a_drivers_small_picture_is_its_viewport(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        rng source = {seed};
        stage given = random_stage(&source);
        given.format = FRUSTA_D24;
        given.vertices_seen = true;
        stage drawn = given;
        drawn.distorted.shrinking = 0.0015;
        frusta_scene_diagnosis found = {0};
        assert_true(fails(&given, &drawn, source, &found));
        assert_string_equal(found.cause ? found.cause : found.text, "viewport_size");
        assert_true(fabs(found.value - 0.9985) < 6e-4);
    }
}

int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_mistakes_are_named),
        cmocka_unit_test(pairs_are_named),
        cmocka_unit_test(other_faults_get_no_cause),
        cmocka_unit_test(values_are_within_what_is_said),
        cmocka_unit_test(a_drivers_small_picture_is_its_viewport),
    };
    if (count > 1) {
        cmocka_set_test_filter(arguments[1]);
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
