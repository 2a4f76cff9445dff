#include "os/run_directory.h"

#include "base/memory.h"
#include "os/child.h"

#include <errno.h>
#include <ftw.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    OPEN_DIRECTORIES = 16,
    REMOVAL_ATTEMPTS = 20,
    MILLISECONDS_BETWEEN_ATTEMPTS = 10
};

static char *directory;
static guard remover;

static char *make_within(const char *parent, const char *prefix, error *err) {
    char *made = format_string("%s/%sXXXXXX", parent, prefix);
    if (!mkdtemp(made)) {
        fail(err, "%s: cannot make a temporary directory there: %s", parent, strerror(errno));
        free(made);
        return NULL;
    }
    return made;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

/* A program that has only just been killed may still add a file. */
static void remove_directory(void) {
    for (int attempt = 0; attempt < REMOVAL_ATTEMPTS && access(directory, F_OK) == 0; attempt++) {
        poll(NULL, 0, attempt > 0 ? MILLISECONDS_BETWEEN_ATTEMPTS : 0);
        nftw(directory, remove_entry, OPEN_DIRECTORIES, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    }
}

/* In a child that calls exit(), the guard is not its own, and this does nothing. */
static void wait_for_removal(void) {
    guard_finish(&remover);
}

const char *run_directory(error *err) {
    if (directory) {
        return directory;
    }
    const char *parent = getenv("TMPDIR");
    directory = make_within(parent && *parent == '/' ? parent : "/tmp", "frusta-", err);
    const int problem = directory ? guard_start(&remover, remove_directory) : 0;
    if (problem) {
        fail(err, "cannot start a process: %s", strerror(problem));
        remove_directory();
        free(directory);
        directory = NULL;
    } else if (directory) {
        setenv("FRUSTA_RUN_DIRECTORY", directory, 1);
        atexit(wait_for_removal);
    }
    return directory;
}

char *run_subdirectory(error *err) {
    return run_directory(err) ? make_within(directory, "", err) : NULL;
}
