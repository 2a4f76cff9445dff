/* What could be changed about a setup, one thing at a time, and what each change gains. */
#ifndef HARNESS_TOOLS_ZFIGHT_REMEDIES_H
#define HARNESS_TOOLS_ZFIGHT_REMEDIES_H

#include <frusta/zfight.h>

#define MAX_REMEDIES 16

typedef struct remedy {
    const char *name; /* stable, such as "reversed_zero_to_one" */
    char change[96];  /* the words to add to the command line */
    const char *note; /* may be NULL */
    bool chief;       /* plotted */
    frusta_zfight_setup setup;
    frusta_zfight_prediction prediction;
} remedy;

typedef struct remedies {
    remedy items[MAX_REMEDIES];
    size_t count;
} remedies;

/* The question must be valid; `gap` may be NAN. The first item is the setup unchanged. */
remedies find_remedies(const frusta_zfight_setup *setup, double at, double gap);

/* To three digits, and still on the safe side if that is up (or down). */
double rounded_up(double value);
double rounded_down(double value);

#endif
