#include "base/memory.h"
#include "os/file.h"
#include "os/paths.h"
#include "support/program.h"
#include "support/runs.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define LITERAL(string)                                                                            \
    { (string), sizeof(string) - 1 }

static const char *saved(const char *name, bytes content) {
    return save_bytes(name, content.data, content.size);
}

static void assert_reads_as(const char *path, const char *expected) {
    bytes content;
    error err;
    if (!read_text(path, 100, &content, &err)) {
        fail_msg("%s", err.message);
    }
    assert_string_equal(content.data, expected);
    assert_int_equal(content.size, strlen(expected));
    free(content.data);
}

static void assert_refused(const char *path, size_t limit, const char *cause) {
    bytes content;
    error err;
    assert_false(read_text(path, limit, &content, &err));
    assert_null(content.data);
    assert_contains(err.message, path);
    assert_contains(err.message, cause);
}

static void assert_listing(const char *directory, const char *expected) {
    const program_call call = {.program = "ls", .arguments = WORDS("-A", directory)};
    assert_string_equal(run_program(call).out, expected);
}

static void every_encoding_reads_alike(void **state) {
    (void)state;
    const bytes forms[] = {
        LITERAL("x\xC3\xA9\ny"),
        LITERAL("x\xC3\xA9\r\ny"),
        LITERAL("x\xC3\xA9\r\r\ny"),
        LITERAL("x\xC3\xA9\ry"),
        LITERAL("\xEF\xBB\xBFx\xC3\xA9\ny"),
        LITERAL("\xFF\xFEx\0\xE9\0\r\0\n\0y\0"),
        LITERAL("\xFE\xFF\0x\0\xE9\0\n\0y"),
        LITERAL("x\0\xE9\0\n\0y\0"),
        LITERAL("\0x\0\xE9\0\n\0y"),
        LITERAL("\xFF\xFE\0\0x\0\0\0\xE9\0\0\0\n\0\0\0y\0\0\0"),
        LITERAL("\0\0\0x\0\0\0\xE9\0\0\0\n\0\0\0y"),
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_reads_as(saved("form", forms[i]), "x\xC3\xA9\ny");
    }
    assert_reads_as(saved("blank", (bytes)LITERAL("x\r\ry\r\n\r\n")), "x\n\ny\n\n");
    assert_reads_as(saved("empty", (bytes)LITERAL("")), "");
}

static void bad_input_names_the_file_and_the_cause(void **state) {
    (void)state;
    assert_refused(scratch_path("absent"), 100, "No such file");
    assert_refused(scratch_path(""), 100, "Is a directory");
    assert_refused(saved("long", (bytes)LITERAL("12345")), 4, "5 bytes is past the limit of 4");
    assert_refused("/dev/zero", 10000, "past the limit of 10000");
    assert_refused(saved("latin", (bytes)LITERAL("1\n45\xB0")), 100, "line 2: byte 0xB0");
    assert_refused(saved("binary", (bytes)LITERAL("PNG image\0")), 100, "not a text file");
    assert_refused(saved("cut", (bytes)LITERAL("\xFF\xFEx\0y")), 100, "truncated UTF-16LE");
}

static void a_file_appears_only_when_committed(void **state) {
    (void)state;
    const char *path = saved("new/deep/file", (bytes)LITERAL("old"));
    assert_int_equal(chmod(path, 0640), 0);
    output out;
    error err;
    assert_true(output_open(&out, path, &err));
    fputs("lost", out.stream);
    output_discard(&out);
    assert_true(output_open(&out, path, &err));
    fputs("new", out.stream);
    fflush(out.stream);
    assert_reads_as(path, "old");
    assert_true(output_commit(&out, &err));
    assert_reads_as(path, "new");
    assert_listing("new/deep", "file\n");
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void a_failed_write_keeps_the_old_file(void **state) {
    (void)state;
    const char *path = saved("full/file", (bytes)LITERAL("old"));
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max}), 0);
    error err;
    const bool written = write_bytes(path, "much too long", 13, &err);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_false(written);
    assert_contains(err.message, "full/file: cannot write: File too large");
    assert_reads_as(path, "old");
    assert_listing("full", "file\n");

    assert_false(write_bytes(scratch_path("full/file/below"), "x", 1, &err));
    assert_contains(err.message, "Not a directory");
    assert_false(write_bytes(scratch_path("full"), "x", 1, &err));
    assert_contains(err.message, "Is a directory");
}

static void links_and_pipes_are_written_through(void **state) {
    (void)state;
    const char *target = saved("target", (bytes)LITERAL("old"));
    assert_int_equal(symlink(target, scratch_path("link")), 0);
    saved("link", (bytes)LITERAL("new"));
    assert_reads_as(target, "new");

    assert_int_equal(mkfifo(scratch_path("pipe"), 0600), 0);
    const int reader = open(scratch_path("pipe"), O_RDONLY | O_NONBLOCK);
    saved("pipe", (bytes)LITERAL("piped"));
    char received[8] = {0};
    assert_int_equal(read(reader, received, sizeof received - 1), 5);
    assert_string_equal(received, "piped");
    close(reader);
}

static void the_environment_chooses_the_data(void **state) {
    (void)state;
    error err;
    setenv("FRUSTA_DATA", scratch_path("data"), 1);
    assert_null(data_directory(&err));
    assert_contains(err.message, "FRUSTA_DATA");
    saved("data/cases/file", (bytes)LITERAL(""));
    char *directory = data_directory(&err);
    assert_contains(directory, "/data");
    free(directory);

    unsetenv("FRUSTA_DATA");
    directory = data_directory(&err);
    char *source = realpath(SOURCE_DIR, NULL);
    assert_string_equal(directory, source);
    free(source);
    free(directory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_reads_alike),
        cmocka_unit_test(bad_input_names_the_file_and_the_cause),
        cmocka_unit_test(a_file_appears_only_when_committed),
        cmocka_unit_test(a_failed_write_keeps_the_old_file),
        cmocka_unit_test(links_and_pipes_are_written_through),
        cmocka_unit_test(the_environment_chooses_the_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
