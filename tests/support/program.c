#include "support/program.h"

#include "base/memory.h"
#include "os/file.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CANNOT_START = 127
};

static char **kept;
static size_t kept_count, kept_capacity;

static bytes read_and_keep(const char *path) {
    bytes content;
    error err;
    if (!read_bytes(path, SIZE_MAX, &content, &err)) {
        fail_msg("%s", err.message);
    }
    kept = grow(kept, kept_count, &kept_capacity, sizeof *kept);
    kept[kept_count++] = content.data;
    return content;
}

static _Noreturn void become_program(const program_call *call) {
    if (!freopen(scratch_path(".stdin"), "rb", stdin) ||
        !freopen(scratch_path(".stdout"), "wb", stdout) ||
        !freopen(scratch_path(".stderr"), "wb", stderr) ||
        chdir(call->directory ? call->directory : scratch_path("")) != 0) {
        _exit(CANNOT_START);
    }
    for (const char *const *entry = call->environment; entry && *entry; entry++) {
        if (strchr(*entry, '=')) {
            putenv((char *)*entry);
        } else {
            unsetenv(*entry);
        }
    }
    size_t count = 0;
    while (call->arguments && call->arguments[count]) {
        count++;
    }
    const char **words = allocate(count + 2, sizeof *words);
    words[0] = call->program ? call->program : BUILD_DIR "/frusta";
    for (size_t i = 0; i < count; i++) {
        words[i + 1] = call->arguments[i];
    }
    execvp(words[0], (char *const *)words);
    perror(words[0]);
    fflush(stderr);
    _exit(CANNOT_START);
}

program_result run_program(program_call call) {
    const char *input = call.input ? call.input : "";
    const size_t input_size = call.input_size ? call.input_size : strlen(input);
    error err;
    if (!write_bytes(scratch_path(".stdin"), input, input_size, &err)) {
        fail_msg("%s", err.message);
    }
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        become_program(&call);
    }
    int status = 0;
    assert_true(child > 0 && waitpid(child, &status, 0) == child);
    const bytes out = read_and_keep(scratch_path(".stdout"));
    return (program_result){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .out = out.data,
        .out_size = out.size,
        .err = read_and_keep(scratch_path(".stderr")).data,
    };
}

void assert_status_at(program_result result, int expected, const char *file, int line) {
    if (result.status != expected) {
        fprintf(stderr, "exit status %d, expected %d\nstdout:\n%s\nstderr:\n%s\n", result.status,
                expected, result.out, result.err);
        _fail(file, line);
    }
}

void assert_contains_at(const char *whole, const char *part, int wanted, const char *file,
                        int line) {
    if (!whole || (strstr(whole, part) != NULL) != wanted) {
        fprintf(stderr, "expected %s\"%s\" in:\n%s\n", wanted ? "" : "no ", part,
                whole ? whole : "(null)");
        _fail(file, line);
    }
}
