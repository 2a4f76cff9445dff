#include "run/gtest_options.h"

#include "base/memory.h"
#include "os/file.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool any_matches(const char *patterns, size_t length, const char *name) {
    const size_t name_length = strlen(name);
    bool found = false;
    for (size_t at = 0, size = 0; at < length && !found; at += size + 1) {
        const char *colon = memchr(patterns + at, ':', length - at);
        size = colon ? (size_t)(colon - patterns) - at : length - at;
        /* Runners pass hundreds of whole names, which need no copy. */
        if (memchr(patterns + at, '*', size) || memchr(patterns + at, '?', size)) {
            char *pattern = format_string("%.*s", (int)size, patterns + at);
            found = fnmatch(pattern, name, FNM_NOESCAPE) == 0;
            free(pattern);
        } else {
            found = size == name_length && memcmp(patterns + at, name, size) == 0;
        }
    }
    return found;
}

bool gtest_filter_accepts(const char *filter, const char *name) {
    const size_t positive = strcspn(filter, "-");
    const char *negative = filter[positive] ? filter + positive + 1 : "";
    return (filter[0] == '-' || any_matches(filter, positive, name)) &&
           !any_matches(negative, strlen(negative), name);
}

/* -1 unless the variable holds a whole number that is not negative. */
static int count_from_environment(const char *variable) {
    const char *value = getenv(variable);
    char *end = NULL;
    const long number = value ? strtol(value, &end, 10) : -1;
    return number >= 0 && number < INT_MAX && end != value && !*end ? (int)number : -1;
}

bool gtest_read_shard(int *shard, int *shard_count, error *err) {
    if (!getenv("GTEST_TOTAL_SHARDS") && !getenv("GTEST_SHARD_INDEX")) {
        return true;
    }
    *shard = count_from_environment("GTEST_SHARD_INDEX") + 1;
    *shard_count = count_from_environment("GTEST_TOTAL_SHARDS");
    if (*shard < 1 || *shard > *shard_count) {
        return fail(err, "GTEST_SHARD_INDEX must be from 0 to one less than GTEST_TOTAL_SHARDS");
    }
    const char *status_file = getenv("GTEST_SHARD_STATUS_FILE");
    return !status_file || write_bytes(status_file, "", 0, err);
}

char *gtest_output_path(const char *value, error *err) {
    if (strcmp(value, "xml") == 0) {
        return copy_string("test_detail.xml");
    }
    if (strncmp(value, "xml:", 4) != 0 || !value[4]) {
        fail(err, "--gtest_output takes xml, xml:FILE or xml:DIRECTORY/; for JSON use --json FILE");
        return NULL;
    }
    return format_string("%s%s", value + 4, value[strlen(value) - 1] == '/' ? "frusta.xml" : "");
}

void gtest_print_list(FILE *stream, const plan *chosen) {
    const char *previous = "";
    for (size_t i = 0; i < chosen->check_count; i++) {
        const char *name = chosen->checks[i].name;
        const size_t area_and_dot = strcspn(name, ".") + 1;
        if (strncmp(name, previous, area_and_dot) != 0) {
            fprintf(stream, "%.*s\n", (int)area_and_dot, name);
        }
        fprintf(stream, "  %s\n", name + area_and_dot);
        previous = name;
    }
}
