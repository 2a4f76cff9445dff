/* Mistakes with a value to find, in vertices or in an image. */
#ifndef FRUSTA_DIAGNOSE_SCENE_FIT_H
#define FRUSTA_DIAGNOSE_SCENE_FIT_H

#include "diagnose/scene/scene_search.h"

#include <frusta/readback.h>

enum {
    MAX_PAIRS = 1024
};

/* Window depths of the same points, as expected and as observed. */
typedef struct depth_pairs {
    struct depth_pair {
        double expected, observed;
    } pairs[MAX_PAIRS];
    size_t count;
} depth_pairs;

/* The value that this share of them lie below. Reorders the values. NaN if none is a number. */
double quantile_of_numbers(double *values, size_t count, double share);

static inline double median_of_numbers(double *values, size_t count) {
    return quantile_of_numbers(values, count, 0.5);
}

/* Rounded to this many significant decimal digits. */
double with_digits(double value, int digits);
/* Other near and far planes, written with this many digits. */
void try_other_planes(scene_search *search, depth_pairs *depths, int least_digits, int most_digits);
/* `zoom` is how much larger the picture is in x and y; either may be NaN. */
void try_other_lens(scene_search *search, const double zoom[2]);
void try_other_depth_range(scene_search *search, depth_pairs *depths);
/* In pixels. Returns whether that shift explains the observation. */
bool try_shift(scene_search *search, double x, double y);
/* Each of the eight directions. */
bool try_shifts_by(scene_search *search, double distance);

#endif
