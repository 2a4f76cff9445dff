#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "support/program.h"
#include "support/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void assert_prints(void (*print)(FILE *, const char *), const char *given,
                          const char *expected) {
    char buffer[256] = {0};
    FILE *stream = fmemopen(buffer, sizeof buffer, "w");
    print(stream, given);
    fclose(stream);
    assert_string_equal(buffer, expected);
}

static void text_grows(void **state) {
    (void)state;
    text words = {0};
    text_add(&words, "%s", "");
    assert_string_equal(words.data, "");
    for (int i = 0; i < 1000; i++) {
        text_add(&words, "%03d", i);
    }
    assert_int_equal(words.length, 3000);
    assert_string_equal(words.data + 2994, "998999");
    free(words.data);
}

static void a_shell_reads_words_back(void **state) {
    (void)state;
    const char *const words[] = {"plain", "", "two words", "it's", "$HOME", "*", "a\nb", "~", "\\"};
    text command = {0}, expected = {0};
    text_add(&command, "printf '[%%s]'");
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        text_add(&command, " ");
        text_add_shell_word(&command, words[i]);
        text_add(&expected, "[%s]", words[i]);
    }
    assert_contains(command.data, " plain ");
    const program_result result =
        run_program((program_call){.program = "sh", .arguments = WORDS("-c", command.data)});
    assert_string_equal(result.out, expected.data);
    free(command.data);
    free(expected.data);
}

static void unknown_words_get_a_suggestion(void **state) {
    (void)state;
    const char *const *keys = WORDS("near", "far", "aspect", "fovy");
    error err;
    assert_int_equal(choose_word("key", "FAR", keys, &err), 1);
    assert_int_equal(choose_word("key", "naer", keys, &err), -1);
    assert_string_equal(err.message, "unknown key \"naer\"; did you mean \"near\"?");
    assert_int_equal(choose_word("key", "colour", keys, &err), -1);
    assert_string_equal(err.message, "unknown key \"colour\"; expected near, far, aspect or fovy");
    assert_string_equal(nearest_word("aspect_ratio", keys), "aspect");
    assert_string_equal(nearest_word("znear", keys), "near");
    assert_null(nearest_word("", keys));
}

static void doubles_are_short_and_exact(void **state) {
    (void)state;
    char buffer[32];
    assert_string_equal(format_double(0.1, buffer), "0.1");
    assert_string_equal(format_double(10000, buffer), "10000");
    assert_string_equal(format_double(0.1 + 0.2, buffer), "0.30000000000000004");
    assert_string_equal(format_double(0x1p-1074, buffer), "5e-324");
    assert_string_equal(format_double(-INFINITY, buffer), "-inf");
    rng source = {1};
    for (int i = 0; i < 2000; i++) {
        const double value = random_magnitude(&source, -1070, 1020);
        assert_true(strtod(format_double(value, buffer), NULL) == value);
    }
}

static void malformed_utf8_has_no_length(void **state) {
    (void)state;
    assert_int_equal(utf8_length("\xC3\xA9"), 2);
    assert_int_equal(utf8_length("\xE2\x94\x82"), 3);
    assert_int_equal(utf8_length("\xF4\x8F\xBF\xBF"), 4);
    const char *const malformed[] = {"\x80",         "\xC0\xAF", "\xE0\x80\xAF",
                                     "\xED\xA0\x80", "\xE2\x94", "\xF4\x90\x80\x80"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        assert_int_equal(utf8_length(malformed[i]), 0);
    }
}

static void text_stays_text(void **state) {
    (void)state;
    assert_prints(print_plain, "\033[31m\xC3\xA9\t\r\xC2\x9B\xFF\n",
                  "\\x1b[31m\xC3\xA9\t\\x0d\\xc2\\x9b\\xff\n");
    assert_prints(print_xml_text, "<b>&\"\n\x01", "&#60;b&#62;&#38;\"\n\xEF\xBF\xBD");
    assert_prints(print_xml_attribute, "\"\n\xEF\xBF\xBF", "&#34;&#10;\xEF\xBF\xBD");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_grows),
        cmocka_unit_test(a_shell_reads_words_back),
        cmocka_unit_test(unknown_words_get_a_suggestion),
        cmocka_unit_test(doubles_are_short_and_exact),
        cmocka_unit_test(malformed_utf8_has_no_length),
        cmocka_unit_test(text_stays_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
