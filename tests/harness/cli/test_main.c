#include "base/memory.h"
#include "cli/command.h"
#include "support/program.h"
#include "support/unit.h"

#include <frusta/base.h>

#include <stdlib.h>
#include <string.h>

static program_result run_in_shell(const char *tail) {
    char *line = format_string("\"$0\" %s", tail);
    const program_result result = run_program(
        (program_call){.program = "sh", .arguments = WORDS("-c", line, (BUILD_DIR "/frusta"))});
    free(line);
    return result;
}

static void every_command_has_help_with_an_example(void **state) {
    (void)state;
    const program_result overview = RUN_FRUSTA("--help");
    assert_status(overview, 0);
    assert_string_equal(RUN_FRUSTA("help").out, overview.out);
    assert_non_null(all_commands[0]);
    for (const command *const *each = all_commands; *each; each++) {
        char *after = format_string("%s --help", (*each)->name);
        char *before = format_string("help %s", (*each)->name);
        char *example = format_string("frusta %s", (*each)->name);
        const program_result help = run_in_shell(after);
        assert_status(help, 0);
        assert_string_equal(run_in_shell(before).out, help.out);
        assert_contains(overview.out, (*each)->name);
        assert_contains(strstr(help.out, "\nExample:\n"), example);
        for (const option *listed = (*each)->options; listed && listed->name; listed++) {
            char *name = format_string("\n  %.*s", (int)strcspn(listed->name, "|"), listed->name);
            assert_contains(help.out, name);
            free(name);
        }
        free(after);
        free(before);
        free(example);
    }
}

static void a_group_lists_its_commands(void **state) {
    (void)state;
    const program_result bare = RUN_FRUSTA("check");
    assert_status(bare, 2);
    assert_contains(bare.err, "check matrix");
    assert_lacks(bare.err, "\n  matrix");
    const program_result asked = RUN_FRUSTA("check", "--help");
    assert_status(asked, 0);
    assert_string_equal(asked.out, bare.err);
}

static void bad_usage_is_status_2(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"", "Usage: frusta COMMAND"},
        {"matirx", "unknown command \"matirx\"; did you mean \"matrix\"?"},
        {"check matrx", "did you mean \"check matrix\"?"},
        {"frobnicate", "`frusta --help` lists the commands"},
        {"matrix --jsno", "did you mean \"--json\"?"},
        {"'\033[2J'", "\\x1b[2J"},
        {"--version >/dev/full", "standard output: cannot write: No space left"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const program_result result = run_in_shell(cases[i][0]);
        assert_status(result, 2);
        assert_string_equal(result.out, "");
        assert_contains(result.err, cases[i][1]);
    }
}

static void the_version_is_the_library_s(void **state) {
    (void)state;
    assert_string_equal(RUN_FRUSTA("--version").out, "frusta " FRUSTA_VERSION "\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_has_help_with_an_example),
        cmocka_unit_test(a_group_lists_its_commands),
        cmocka_unit_test(bad_usage_is_status_2),
        cmocka_unit_test(the_version_is_the_library_s),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
