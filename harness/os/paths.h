/* What is at a path, and finding files. */
#ifndef HARNESS_OS_PATHS_H
#define HARNESS_OS_PATHS_H

#include "base/error.h"

#include <stddef.h>

typedef enum path_kind {
    NOTHING_THERE = 0, /* errno says why */
    REGULAR_FILE,
    DIRECTORY,
    SPECIAL_FILE /* such as a pipe or a device */
} path_kind;

/* Follows links. `size` may be NULL. */
path_kind path_kind_of(const char *path, size_t *size);
bool path_exists(const char *path);
/* Whether a command of this name could be started: an executable file, or one on PATH. */
bool is_program(const char *name);

typedef struct path_list {
    char **paths;
    size_t count;
} path_list;

/* The paths under `directory` that match the wildcard `pattern`, sorted. */
path_list find_files(const char *directory, const char *pattern);
void path_list_free(path_list *list);

/* The directory that holds cases/ and golden/: $FRUSTA_DATA, else the one installed beside the
 * program, else the source tree that it was built from. The caller frees it; NULL on failure. */
char *data_directory(error *err);

#endif
