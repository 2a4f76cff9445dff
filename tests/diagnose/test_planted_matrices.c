/* How often mistakes that are planted in a matrix are named, and how often a cause is false.
 * docs/libraries.md has the table. FRUSTA_TRIALS sets how many failures of each sort are diagnosed,
 * and FRUSTA_SEED the first seed; with the former, each trial that is not named is printed. */
#include "planted_matrix.h"
#include "trials.h"

#include "base/memory.h"
#include "support/unit.h"

#include <frusta/diagnose_matrix.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct trial {
    planted_product given, mistaken;
    const matrix_planting *made[2]; /* NULL past the last */
    int digits;                     /* significant ones, as printed */
    frusta_mat4 built;
} trial;

static frusta_bounded_mat4 printed(frusta_mat4 matrix, int digits) {
    frusta_bounded_mat4 seen = {0};
    for (int i = 0; i < 16; i++) {
        const double value = (float)matrix.m[i];
        if (value != 0) {
            const double unit = pow(10, floor(log10(fabs(value))) + 1 - digits);
            seen.nominal.m[i] = unit * round(value / unit);
            seen.radius[i] = unit / 2;
        }
    }
    return seen;
}

/* Whether some entry differs by five times its last digit, and by 1 part in 10^4 of the product's
 * largest entry, so that it is not lost precision. */
static bool shows(frusta_mat4 a, frusta_mat4 b, int digits) {
    const frusta_bounded_mat4 seen = printed(a, digits);
    double largest = 0;
    for (int i = 0; i < 16; i++) {
        largest = fmax(largest, fabs(a.m[i]));
    }
    bool any = false;
    for (int i = 0; i < 16; i++) {
        any = any || fabs(a.m[i] - b.m[i]) > fmax(10 * seen.radius[i], 1e-4 * largest);
    }
    return any;
}

/* Each mistake of a pair must show, both alone and beside the other. */
static bool plant(rng *source, const matrix_planting *only, int count, trial *t) {
    *t = (trial){.given = random_product(source)};
    t->digits = random_int(source, 4, 9);
    t->mistaken = t->given;
    frusta_mat4 alone[2];
    for (int i = 0; i < count; i++) {
        const int which = random_int(source, 0, (int)MATRIX_MISTAKE_COUNT - 1);
        const matrix_planting *kind = t->made[i] = only ? only : &MATRIX_MISTAKES[which];
        const size_t step = (size_t)random_int(source, 0, (int)t->given.count - 1);
        planted_product single = t->given;
        rng same = *source;
        if (!(kind->kinds >> single.steps[step].kind & 1U) ||
            (i == 1 && kind->family == t->made[0]->family)) {
            return false;
        }
        kind->make(&t->mistaken, step, source);
        kind->make(&single, step, &same);
        alone[i] = build_product(&single);
        if (!shows(alone[i], build_product(&t->given), t->digits)) {
            return false;
        }
    }
    t->built = build_product(&t->mistaken);
    return count < 2 ||
           (shows(t->built, alone[0], t->digits) && shows(t->built, alone[1], t->digits));
}

/* Garbage, a constant, noise in proportion or not, a random linear map, or another camera. */
static void spoil(rng *source, trial *t) {
    const int way = random_int(source, 0, 5);
    const double size = random_magnitude(source, -16, -1);
    planted_product other;
    do {
        other = random_product(source);
    } while (other.count != t->given.count || other.steps[0].kind != t->given.steps[0].kind);
    const frusta_mat4 right = t->built, unrelated = build_product(&other);
    for (int i = 0; i < 16; i++) {
        const double noise = random_between(source, -1, 1);
        const double ways[] = {9 * noise,
                               (double[]){7, -3, 11}[i % 3],
                               right.m[i] * (1 + size * noise),
                               right.m[i] + size * noise,
                               right.m[i] * (fabs(right.m[i]) == 1 ? 1 : 1 + size * noise),
                               unrelated.m[i]};
        t->built.m[i] = ways[way];
    }
}

static frusta_matrix_diagnosis diagnose(const trial *t) {
    const frusta_bounded_mat4 seen = printed(t->built, t->digits);
    const frusta_transforms steps = {t->given.steps, t->given.count};
    frusta_matrix_diagnosis found;
    assert_int_equal(frusta_diagnose_matrix(&steps, &seen, NULL, &found), FRUSTA_OK);
    return found;
}

/* A bit for each planted mistake that the cause is true of. */
static unsigned true_of(const trial *t, const char *cause) {
    char word[64];
    snprintf(word, sizeof word, " %s ", cause);
    unsigned which = 0;
    for (int i = 0; i < 2 && t->made[i]; i++) {
        which |= (unsigned)(strstr(t->made[i]->causes, word) != NULL) << i;
    }
    if (strcmp(cause, "other_near_and_far") == 0 &&
        (true_of(t, "other_near") | true_of(t, "other_far")) == 3) {
        return 3;
    }
    return which;
}

static outcome outcome_of(const trial *t, const frusta_matrix_diagnosis *found) {
    if (!found->cause || (!t->made[0] && strcmp(found->cause, "loses_precision") == 0)) {
        bool listed = false;
        for (size_t i = 0; i < COUNT_OF(found->consistent) && found->consistent[i]; i++) {
            listed = listed || true_of(t, found->consistent[i]);
        }
        return listed ? LISTED : UNNAMED;
    }
    unsigned named = true_of(t, found->cause);
    bool all_true = named != 0;
    for (size_t i = 0; i < COUNT_OF(found->further_causes) && found->further_causes[i]; i++) {
        all_true = all_true && true_of(t, found->further_causes[i]);
        named |= true_of(t, found->further_causes[i]);
    }
    return !all_true ? FALSE_CAUSE : named == (t->made[1] ? 3U : 1U) ? NAMED : PARTLY;
}

typedef struct score {
    size_t trials, of[OUTCOME_COUNT];
} score;

/* With no mistakes, the matrix is spoilt instead. */
static score run_trials(const char *sort, int mistakes, size_t usual) {
    static const char *const names[] = {"named", "partly", "listed", "unnamed", "FALSE"};
    const size_t wanted = setting("FRUSTA_TRIALS", usual);
    score total = {0};
    for (uint64_t seed = setting("FRUSTA_SEED", 1); total.trials < wanted; seed++) {
        rng source = {seed * 3 + (uint64_t)mistakes};
        trial t;
        if (!plant(&source, NULL, mistakes, &t)) {
            continue;
        }
        if (mistakes == 0) {
            spoil(&source, &t);
        }
        const frusta_matrix_diagnosis found = diagnose(&t);
        if (!found.wrong) {
            assert_int_equal(mistakes, 0);
            continue;
        }
        const outcome result = outcome_of(&t, &found);
        total.trials++;
        total.of[result]++;
        if (result == FALSE_CAUSE ||
            (getenv("FRUSTA_TRIALS") && result != (mistakes ? NAMED : UNNAMED))) {
            print_message("%s, seed %llu, %s + %s, %zu steps from kind %d, %d digits: %.230s\n",
                          names[result], (unsigned long long)seed,
                          t.made[0] ? t.made[0]->name : "-", t.made[1] ? t.made[1]->name : "-",
                          t.given.count, t.given.steps[0].kind, t.digits, found.text);
        }
    }
    print_message("%s: of %zu, %zu named, %zu partly, %zu listed, %zu unnamed, %zu false\n", sort,
                  total.trials, total.of[NAMED], total.of[PARTLY], total.of[LISTED],
                  total.of[UNNAMED], total.of[FALSE_CAUSE]);
    return total;
}

static void single_mistakes_are_named(void **state) {
    (void)state;
    const score total = run_trials("single mistakes", 1, 50);
    assert_true(100 * total.of[NAMED] >= 95 * total.trials);
    assert_true(200 * total.of[FALSE_CAUSE] <= total.trials);
}

static void pairs_are_named(void **state) {
    (void)state;
    const score total = run_trials("pairs", 2, 15);
    assert_true(100 * total.of[NAMED] >= 80 * total.trials);
    assert_true(100 * total.of[FALSE_CAUSE] <= total.trials);
}

static void other_faults_get_no_cause(void **state) {
    (void)state;
    const score total = run_trials("other faults", 0, 10);
    assert_true(100 * total.of[FALSE_CAUSE] <= total.trials);
}

static void values_are_within_what_is_said(void **state) {
    (void)state;
    const size_t wanted = setting("FRUSTA_TRIALS", 12);
    size_t outside = 0;
    for (uint64_t seed = setting("FRUSTA_SEED", 1), count = 0; count < wanted; seed++) {
        rng source = {seed};
        trial t;
        const size_t which = (size_t[]){0, 1, 3, 4}[count % 4];
        if (!plant(&source, &MATRIX_MISTAKES[which], 1, &t) ||
            t.given.steps[0].kind != FRUSTA_PERSPECTIVE) {
            continue;
        }
        const frusta_matrix_diagnosis found = diagnose(&t);
        const frusta_transform *lens = &t.mistaken.steps[0];
        const double degrees = 45 / atan(1), zoom = 1 + t.mistaken.slips[0].zoom;
        const double truths[] = {2 * degrees * atan(tan(lens->fovy / degrees / 2) / zoom),
                                 lens->aspect / (1 + t.mistaken.slips[0].stretch), NAN,
                                 lens->z_near, lens->z_far};
        const char *said = strstr(found.text, "to within ");
        if (said && outcome_of(&t, &found) == NAMED) {
            count++;
            if (!(fabs(found.value - truths[which]) <= strtod(said + strlen("to within "), NULL))) {
                print_message("seed %llu: it is %.9g, but %s\n", (unsigned long long)seed,
                              truths[which], found.text);
                outside++;
            }
        }
    }
    print_message("values: of %zu, %zu outside\n", wanted, outside);
    assert_true(100 * outside <= wanted);
}

int main(int count, char **arguments) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_mistakes_are_named),
        cmocka_unit_test(pairs_are_named),
        cmocka_unit_test(other_faults_get_no_cause),
        cmocka_unit_test(values_are_within_what_is_said),
    };
    if (count > 1) {
        cmocka_set_test_filter(arguments[1]);
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
