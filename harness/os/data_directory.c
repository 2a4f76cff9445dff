/* Finds cases/ and golden/ from where the program is, so that an installation can be moved. */
#include "base/memory.h"
#include "os/paths.h"

#include <stdlib.h>
#include <string.h>

static char *if_holding_cases(const char *directory) {
    char *cases = format_string("%s/cases", directory);
    const bool found = path_kind_of(cases, NULL) == DIRECTORY;
    free(cases);
    return found ? realpath(directory, NULL) : NULL;
}

static char *installed_directory(void) {
    char *program = realpath("/proc/self/exe", NULL);
    if (!program) {
        return NULL;
    }
    const int length = (int)(strrchr(program, '/') - program);
    char *candidate = format_string("%.*s/%s", length, program, DATA_FROM_PROGRAM);
    char *directory = if_holding_cases(candidate);
    free(candidate);
    free(program);
    return directory;
}

char *data_directory(error *err) {
    const char *chosen = getenv("FRUSTA_DATA");
    if (chosen && *chosen) {
        char *directory = if_holding_cases(chosen);
        if (!directory) {
            fail(err, "FRUSTA_DATA is %s, which has no cases/ directory", chosen);
        }
        return directory;
    }
    char *directory = installed_directory();
    if (!directory) {
        directory = if_holding_cases(DATA_IN_SOURCE);
    }
    if (!directory) {
        fail(err,
             "cannot find cases/ and golden/ in %s from the program, or in %s; set FRUSTA_DATA to "
             "the directory that holds them",
             DATA_FROM_PROGRAM, DATA_IN_SOURCE);
    }
    return directory;
}
