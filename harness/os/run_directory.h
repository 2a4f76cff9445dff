/* A private temporary directory that lasts as long as this program, and that its children share. */
#ifndef HARNESS_OS_RUN_DIRECTORY_H
#define HARNESS_OS_RUN_DIRECTORY_H

#include "base/error.h"

/* Makes it on the first call, which must come before the children that share it are started. They
 * find it in $FRUSTA_RUN_DIRECTORY too. NULL on failure. */
const char *run_directory(error *err);

/* A new directory inside it, for one process's files. The caller frees the name. */
char *run_subdirectory(error *err);

#endif
