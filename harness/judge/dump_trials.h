/* Reading a dump in other ways than the user gave, to find one under which it passes. */
#ifndef HARNESS_JUDGE_DUMP_TRIALS_H
#define HARNESS_JUDGE_DUMP_TRIALS_H

#include "judge/dump.h"

typedef struct dump_check {
    const samples *image;
    const frusta_scene *scene;
    const dump_options *options;
    const dump_judging *judging;
    const frusta_image *legal[2]; /* the dump must be within one; the second may be NULL */
    int telling_row;              /* which a reading is tried on first */
    dump_finding *out;
} dump_check;

/* dump_trials.c. The row of the middle one among the pixels that are drawn. */
int find_telling_row(const frusta_image *legal);
/* Dozens of readings are tried, and one row refutes nearly all of them. */
bool one_row_passes(const dump_check *self, const dump_options *options);
bool passes_when_read(const dump_check *self, const dump_options *options);
/* In either row order. If so, the advice is `words`, and then the row order if it is the other. */
bool advise_if_passes(const dump_check *self, dump_options options, const char *words);
/* Makes the value of a pixel that must be empty the background; false if there is no such pixel. */
bool take_background(const dump_check *self, dump_options *options);
/* As advise_if_passes(), with that background. */
bool advise_background(const dump_check *self, dump_options options, const char *words);
/* For a dump that failed or was refused. The verdict stands, as the user said how to read the file;
 * but they may have said it wrong. */
void advise_on_reading(const dump_check *self);

/* dump_distances.c */
typedef struct distance_mistake {
    const char *cause, *diagnosis;
} distance_mistake;

/* If the dump holds right distances of some kind, gives the advice and returns true. *found is then
 * the mistake, or NULL if the user named the right kind of distance in the wrong way. */
bool try_distances(const dump_check *self, const distance_mistake **found);
void blame_distances(finding *out, const distance_mistake *mistake);

/* dump_calibration.c. Whether a linear dump passes once its distances are all moved, or all scaled.
 * If so, the finding says that. */
bool try_calibration(const dump_check *self);

#endif
