/* A made-up record with one check of every kind, for testing reports without a driver. */
#ifndef TESTS_SUPPORT_SAMPLE_RUN_H
#define TESTS_SUPPORT_SAMPLE_RUN_H

#include "results/records.h"

/* The name of a user's scene and of the renderer: markup, an escape, and a byte that is not UTF-8.
 */
#define AWKWARD_TEXT "</script><b id=\"bold\">a&b</b> ]]> <!-- \033[31m\xFF"

/* 3 failed (wrong depth, a crash, an unexpected pass), 2 excused, 1 skipped, 1 passed whose fault
 * has gone, and `more_passes` others. */
run_record sample_run(size_t more_passes);

#endif
