/* matrix, check matrix and explain, as a user runs them. samples/ holds real libraries' print-outs.
 */
#include "support/transforms.h"

#include "formats/matrix/printed/pasted.h"
#include "os/file.h"
#include "support/program.h"

#define SAMPLES SOURCE_DIR "/tests/samples"

/* `line` is split at spaces. */
static program_result run_with(const char *line, const char *input, size_t input_size) {
    char *copy = copy_string(line), *rest = NULL;
    const char *words[32] = {0};
    size_t count = 0;
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        words[count++] = word;
    }
    const program_result result = run_program((program_call){
        .arguments = words, .input = input, .input_size = input_size, .directory = SAMPLES});
    free(copy);
    return result;
}

static program_result run(const char *line) {
    return run_with(line, NULL, 0);
}

static void real_print_outs_get_their_verdicts(void **state) {
    (void)state;
    bytes table;
    error err;
    assert_true(read_text(SAMPLES "/expected.tsv", 1 << 16, &table, &err));
    int rows = 0;
    char *rest = NULL;
    strtok_r(table.data, "\n", &rest);
    for (const char *file = NULL; (file = strtok_r(NULL, "\t", &rest)); rows++) {
        char *line = format_string("check matrix %s %s", file, strtok_r(NULL, "\t", &rest));
        const int status = strtok_r(NULL, "\n", &rest)[0] - '0';
        const program_result result = run(line);
        assert_status(result, status);
        assert_contains(result.out, status ? "Cause: " : "PASS");
        free(line);
    }
    assert_int_equal(rows, 7);
    free(table.data);
}

static void what_matrix_prints_passes_its_own_check(void **state) {
    (void)state;
    const char *words = "perspective fovy=1.2rad aspect=16/9 near=0.1 far=inf look_at eye=1,2,5 "
                        "target=0,0,0 up=0,1,0";
    for (int i = 0; i < 4; i++) {
        char *print =
            format_string("matrix %s %s %s", words, i & 1 ? "--json" : "", i & 2 ? "--bounds" : "");
        char *check = format_string("check matrix - %s", words);
        assert_status(run_with(check, run(print).out, 0), 0);
        free(print);
        free(check);
    }
    assert_contains(run("matrix translate 1,2,3 --json").out,
                    "\"column_major\": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 2, 3, 1]");
    assert_contains(run("matrix translate 1,2,3 --json --inverse").out, "-1, -2, -3, 1]");
    assert_status(run("matrix scale 1,0,1 --inverse"), 2);
    assert_status(run("matrix"), 2);
}

static void a_pass_says_what_the_digits_hide(void **state) {
    (void)state;
    const char *unity =
        "0.50000\t0.00000\t0.00000\t0.00000\n0.00000\t1.00000\t0.00000\t0.00000\n"
        "0.00000\t0.00000\t-1.00000\t-0.20000\n0.00000\t0.00000\t-1.00000\t0.00000\n";
    program_result result =
        run_with("check matrix - perspective fovy=90 aspect=2 near=0.1 far=1e5", unity, 0);
    assert_status(result, 0);
    assert_contains(result.out,
                    "at 5 decimals, far=100000 cannot be told from an infinite far plane");
    assert_status(
        run_with("check matrix - perspective fovy=90 aspect=2 near=0.1 far=1e5 --exact", unity, 0),
        1);
    result = run_with("check matrix - perspective fovy=90 aspect=2 near=0.1 far=inf", unity, 0);
    assert_contains(result.out, "a finite far plane from about 100000 up");
    assert_contains(run_with("explain -", unity, 0).out, "or anything from 4e+04 up");
}

static void json_gives_the_cause_and_the_entries(void **state) {
    (void)state;
    const program_result result = run("check matrix glm-frustum-lh.txt frustum left=0 right=2 "
                                      "bottom=0 top=2 near=1 far=3 hand=lh --json");
    assert_status(result, 1);
    assert_contains(result.out, "\"causes\": [\"off_centre_sign\"]");
    assert_contains(result.out, "\"wrong\": [8, 9]");
    json_t *root = json_loads(run("explain cglm-print.txt --json").out, 0, NULL);
    double far = 0;
    assert_int_equal(
        json_unpack(root, "{s[{s[{s{sF}}]}]}", "readings", "steps", "perspective", "far", &far), 0);
    assert_exactly(far, 100);
    json_decref(root);
}

static void utf16_with_crlf_reads_like_clean_text(void **state) {
    (void)state;
    const char *clean = "1 0 0 1,5\r\n0 1 0 2\r\n0 0 1 3\r\n0 0 0 1\r\n";
    char wide[128] = "\xFF\xFE";
    for (size_t i = 0; clean[i]; i++) {
        wide[2 + 2 * i] = clean[i];
    }
    const program_result result =
        run_with("check matrix - translate 1.5,2,3", wide, 2 + 2 * strlen(clean));
    assert_status(result, 0);
    assert_contains(result.out, "decimal commas");
}

static void undecided_is_no_pass(void **state) {
    (void)state;
    const program_result result =
        run_with("check matrix - ortho left=1 right=1.00000001 bottom=-1 top=1 near=1 far=-1",
                 "5 0 0 7\n0 1 0 0\n0 0 1 0\n0 0 0 1\n", 0);
    assert_status(result, 3);
    assert_contains(result.out, "UNDECIDED");
}

static void bad_input_is_status_2(void **state) {
    (void)state;
    program_result result = run("check matrix absent.txt identity");
    assert_status(result, 2);
    assert_contains(result.err, "absent.txt");
    result = run_with("explain -", "1 2 3\n", 0);
    assert_status(result, 2);
    assert_contains(result.err, "standard input: line 1");
    assert_status(run("check matrix graphene-look-at.txt look_at eye=0,5,0 target=0,0,0 up=0,1,0"),
                  2);
    char *large = allocate(MATRIX_TEXT_LIMIT + 2, 1);
    assert_status(run_with("explain -", memset(large, ' ', MATRIX_TEXT_LIMIT + 1), 0), 2);
    free(large);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_print_outs_get_their_verdicts),
        cmocka_unit_test(what_matrix_prints_passes_its_own_check),
        cmocka_unit_test(a_pass_says_what_the_digits_hide),
        cmocka_unit_test(json_gives_the_cause_and_the_entries),
        cmocka_unit_test(utf16_with_crlf_reads_like_clean_text),
        cmocka_unit_test(undecided_is_no_pass),
        cmocka_unit_test(bad_input_is_status_2),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
