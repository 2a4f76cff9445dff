/* As much of GoogleTest's command-line protocol as runners such as CTest and deqp-runner use. */
#ifndef HARNESS_RUN_GTEST_OPTIONS_H
#define HARNESS_RUN_GTEST_OPTIONS_H

#include "run/plan.h"

#include <stdio.h>

/* `filter` is POSITIVE[-NEGATIVE], each a list of patterns with * and ?, parted by colons. */
bool gtest_filter_accepts(const char *filter, const char *name);

/* Reads GTEST_SHARD_INDEX and GTEST_TOTAL_SHARDS, if they are set, and acknowledges them by making
 * GTEST_SHARD_STATUS_FILE. The shard is counted from 1. */
bool gtest_read_shard(int *shard, int *shard_count, error *err);

/* The file that --gtest_output=xml[:FILE|:DIRECTORY/] asks for, or NULL. The caller frees it. */
char *gtest_output_path(const char *value, error *err);

void gtest_print_list(FILE *stream, const plan *chosen);

#endif
