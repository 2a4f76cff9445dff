/* Small arithmetic that the stages share. */
#ifndef FRUSTA_NUMERIC_ARITHMETIC_H
#define FRUSTA_NUMERIC_ARITHMETIC_H

#include <math.h>

/* Unlike fmin and fmax these compile to one instruction. */
static inline double min2(double a, double b) {
    return a < b ? a : b;
}

static inline double max2(double a, double b) {
    return a > b ? a : b;
}

static inline double min3(const double v[3]) {
    return min2(min2(v[0], v[1]), v[2]);
}

static inline double max3(const double v[3]) {
    return max2(max2(v[0], v[1]), v[2]);
}

static inline double max_abs3(const double v[3]) {
    return max2(max2(fabs(v[0]), fabs(v[1])), fabs(v[2]));
}

/* NaN becomes `lo`. */
static inline double clamp(double value, double lo, double hi) {
    return min2(max2(value, lo), hi);
}

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

static inline void swap(double *a, double *b) {
    const double first = *a;
    *a = *b;
    *b = first;
}

static inline double dot3(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double dot4(const double a[4], const double b[4]) {
    return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
}

static inline void apply4(const double matrix[16], const double in[4], double out[4]) {
    for (int row = 0; row < 4; row++) {
        out[row] = (matrix[row] * in[0] + matrix[4 + row] * in[1]) +
                   (matrix[8 + row] * in[2] + matrix[12 + row] * in[3]);
    }
}

/* A bound that came out as NaN, from infinity times zero, bounds nothing. */
static inline double bound_or_infinity(double bound) {
    return bound >= 0 ? bound : INFINITY;
}

#endif
