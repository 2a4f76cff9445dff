/* For tests of `frusta run`: small scenes, the faulty driver, and reading a report back. */
#ifndef TESTS_SUPPORT_RUNS_H
#define TESTS_SUPPORT_RUNS_H

#include "results/records.h"
#include "support/program.h"

/* These take names in the scratch directory, where the program runs too. */
const char *save_bytes(const char *name, const void *content, size_t size);
const char *save_text(const char *name, const char *content);
/* A triangle in perspective, in an image of this width. */
const char *save_triangle_scene(const char *name, int width);
/* A group's set-up: such triangles as a.json, b.json and c.json, 40, 41 and 42 pixels wide. */
int save_three_scenes(void **state);
/* Lives until the test program ends. */
const char *file_text(const char *name);
bool scratch_has(const char *name);
run_record load_report(const char *name);

/* `frusta ARGUMENTS` on the fault-injecting library. `size` may be NULL for the default. */
program_result run_with_fault(const char *fault, const char *size, const char *const *arguments);

/* An entry of a program's environment, which gives it the fault-injecting Vulkan loader. */
#ifdef FAULT_LOADER_DIRECTORY
#define WITH_FAULTY_LOADER "LD_LIBRARY_PATH=" FAULT_LOADER_DIRECTORY
#else
#define WITH_FAULTY_LOADER NULL
#endif

size_t count_of_text(const char *whole, const char *part);
const check_result *find_check(const run_record *run, const char *name);

#endif
