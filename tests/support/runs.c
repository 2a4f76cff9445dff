#include "support/runs.h"

#include "base/memory.h"
#include "os/file.h"
#include "report/report.h"
#include "support/scratch.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *save_bytes(const char *name, const void *content, size_t size) {
    const char *path = scratch_path(name);
    error err;
    if (!write_bytes(path, content, size, &err)) {
        fail_msg("%s", err.message);
    }
    return path;
}

const char *save_text(const char *name, const char *content) {
    return save_bytes(name, content, strlen(content));
}

const char *save_triangle_scene(const char *name, int width) {
    char *scene = format_string(
        "{\"format\": 1, \"size\": [%d, 30], \"proves\": \"A test.\", \"clause\": \"GL 4.6 "
        "13.7\",\n"
        " \"projection\": [{\"perspective\": {\"fovy\": 50, \"aspect\": 1.3, \"near\": 1, "
        "\"far\": 5}}],\n"
        " \"draws\": [{\"triangles\": [[-1, -0.9, -3], [1.1, -1, -3], [0.1, 1, -3]]}]}\n",
        width);
    const char *path = save_text(name, scene);
    free(scene);
    return path;
}

int save_three_scenes(void **state) {
    (void)state;
    save_triangle_scene("a.json", 40);
    save_triangle_scene("b.json", 41);
    save_triangle_scene("c.json", 42);
    return 0;
}

const char *file_text(const char *name) {
    const program_result result =
        run_program((program_call){.program = "cat", .arguments = WORDS(name)});
    assert_status(result, 0);
    return result.out;
}

bool scratch_has(const char *name) {
    return access(scratch_path(name), F_OK) == 0;
}

run_record load_report(const char *name) {
    run_record run;
    error err;
    if (!read_json_report(scratch_path(name), &run, &err)) {
        fail_msg("%s", err.message);
    }
    return run;
}

program_result run_with_fault(const char *fault, const char *size, const char *const *arguments) {
    const char *words[32] = {0};
    size_t count = 0;
    for (; arguments[count]; count++) {
        assert_true(count + 3 < COUNT_OF(words));
        words[count] = arguments[count];
    }
    words[count] = "--egl-library";
    words[count + 1] = FAULT_LIBRARY;
    char *which = format_string("FRUSTA_FAULT=%s", fault);
    char *how_large = format_string("FRUSTA_FAULT_SIZE%s%s", size ? "=" : "", size ? size : "");
    const program_result result =
        run_program((program_call){.arguments = words, .environment = WORDS(which, how_large)});
    free(which);
    free(how_large);
    return result;
}

size_t count_of_text(const char *whole, const char *part) {
    size_t count = 0;
    for (const char *at = whole; (at = strstr(at, part)); at++) {
        count++;
    }
    return count;
}

const check_result *find_check(const run_record *run, const char *name) {
    for (size_t i = 0; i < run->check_count; i++) {
        if (strcmp(run->checks[i].name, name) == 0) {
            return &run->checks[i];
        }
    }
    fail_msg("the run has no check %s", name);
}
