#include "cli/options/run_settings.h"

#include "base/memory.h"
#include "cli/options/scene_options.h"
#include "os/paths.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_JOBS = 1024
};

/* These choose the driver or the cases, so a command repeats a check only with them. */
static const char *const steering_variables[] = {"FRUSTA_DATA",
                                                 "LIBGL_ALWAYS_SOFTWARE",
                                                 "LIBGL_DRIVERS_PATH",
                                                 "GALLIUM_DRIVER",
                                                 "MESA_LOADER_DRIVER_OVERRIDE",
                                                 "DRI_PRIME",
                                                 "VK_DRIVER_FILES",
                                                 "VK_ICD_FILENAMES",
                                                 "__EGL_VENDOR_LIBRARY_FILENAMES"};

void add_command_head(text *out, const arguments *args) {
    for (size_t i = 0; i < COUNT_OF(steering_variables); i++) {
        const char *value = getenv(steering_variables[i]);
        if (value) {
            text_add(out, "%s=", steering_variables[i]);
            text_add_shell_word(out, value);
            text_add(out, " ");
        }
    }
    text_add_shell_word(out, args->program ? args->program : "frusta");
    text_add(out, " run");
}

/* Each time that it was given. */
static void add_option(text *out, const arguments *args, const char *name) {
    const char *value = NULL;
    for (size_t n = 0; (value = option_nth(args, name, n)); n++) {
        text_add(out, " %s%s", name, *value ? " " : "");
        if (*value) {
            text_add_shell_word(out, value);
        }
    }
}

char *run_command_line(const arguments *args, const option *options) {
    text words = {0};
    add_command_head(&words, args);
    for (size_t i = 0; i < args->word_count; i++) {
        text_add(&words, " ");
        text_add_shell_word(&words, args->words[i]);
    }
    for (const option *each = options; each->name; each++) {
        char *name = format_string("%.*s", (int)strcspn(each->name, "|"), each->name);
        add_option(&words, args, name);
        free(name);
    }
    add_adapter_words(args, &words);
    return words.data;
}

static void write_repeat_command(const arguments *args, const driver_options *driver,
                                 run_settings *out) {
    text head = {0};
    text tail = {0};
    add_command_head(&head, args);
    text_add(&tail, "%s", "");
    driver_options_to_words(driver, &tail);
    add_option(&tail, args, "--timeout");
    add_option(&tail, args, "--known-faults");
    add_adapter_words(args, &tail);
    out->repeat_head = head.data;
    out->repeat_tail = tail.data;
    text gltf = {0};
    scene_options_to_words(args, &gltf);
    out->repeat_gltf = gltf.data;
}

bool known_faults_from_options(const arguments *args, known_faults *out, error *err) {
    const char *given = option_text(args, "--known-faults");
    *out = (known_faults){0};
    if (given) {
        return strcmp(given, "none") == 0 || known_faults_read(given, out, err);
    }
    error ignored; /* users' own scenes can be checked without the suite's files */
    char *directory = data_directory(&ignored);
    char *path = directory ? format_string("%s/cases/known_faults.json", directory) : NULL;
    const bool ok = !path || !path_exists(path) || known_faults_read(path, out, err);
    free(path);
    free(directory);
    return ok;
}

static bool read_lists(const arguments *args, run_settings *out, error *err) {
    const char *path = NULL;
    for (size_t n = 0; (path = option_nth(args, "--skips", n)); n++) {
        if (!skip_list_read(path, &out->skips, err)) {
            return false;
        }
    }
    if (option_nth(args, "--baseline", 1)) {
        return fail(err, "--baseline can be given only once");
    }
    path = option_text(args, "--baseline");
    return !path || baseline_read(path, &out->expected, err);
}

static bool read_numbers(const arguments *args, run_settings *out, error *err) {
    long long jobs = 0;
    long long seed = 0;
    if (!option_integer(args, "--jobs", 1, MOST_JOBS, &jobs, err) ||
        !option_integer(args, "--shuffle", 0, LLONG_MAX, &seed, err)) {
        return false;
    }
    out->jobs = (size_t)jobs;
    out->shuffle_seed = (uint64_t)seed;
    return true;
}

bool run_settings_read(const arguments *args, const driver_options *driver, run_settings *out,
                       error *err) {
    const char *pictures = option_text(args, "--pictures");
    *out = (run_settings){.backend = driver->backend,
                          .precision = driver->precision,
                          .timeout = driver->timeout,
                          .fail_fast = option_given(args, "--fail-fast"),
                          .shuffle = option_given(args, "--shuffle"),
                          .pictures = pictures && *pictures ? pictures : FAILURES_DIRECTORY,
                          .excused_pictures = pictures != NULL};
    write_repeat_command(args, driver, out);
    return read_numbers(args, out, err) && read_lists(args, out, err) &&
           known_faults_from_options(args, &out->faults, err);
}

void run_settings_free(run_settings *settings) {
    free(settings->repeat_head);
    free(settings->repeat_tail);
    free(settings->repeat_gltf);
    baseline_free(&settings->expected);
    skip_list_free(&settings->skips);
    known_faults_free(&settings->faults);
    *settings = (run_settings){0};
}
