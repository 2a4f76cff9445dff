/* What one check found: the verdict that every report is made from. */
#ifndef HARNESS_RESULTS_FINDING_H
#define HARNESS_RESULTS_FINDING_H

#include <frusta/compare.h>

typedef enum finding_status {
    FINDING_SKIP = 0, /* unsupported, or nothing was decided */
    FINDING_PASS,
    FINDING_FAIL
} finding_status;

/* Holds no pointers, so that it can be copied, and sent from one process to another. */
typedef struct finding {
    finding_status status;
    frusta_stage stage;  /* the first that went wrong */
    char message[1024];  /* expected, bounds and observed; or the reason for a skip */
    char diagnosis[512]; /* the cause, if a hypothesis explains it; else what is wrong where */
    char cause[40];      /* that hypothesis by its stable name, such as "flipped_y"; or empty */
    bool fails_spec;     /* for a failure: the `spec` model rejects it too */
    /* For a failure of a driver's own work: what it answers to, such as "OpenGL ES 3.2". */
    char standard[24];
    char extensions[128]; /* ", NAME" for each that the failing scene was drawn through */
    unsigned traits;      /* of the draws that are wrong: see suite/scene_traits.h */
    uint32_t deviations;  /* the common deviations that it takes to make the image right */
    bool bad_golden;      /* the failure is the suite's: the driver was not even tried */
    /* How much was decided outside the image: matrix entries, coordinates and items of state that
     * were observed, and how many of them had finite bounds to be held to. */
    size_t values_observed, values_decided;
    bool has_image; /* `image` is set */
    frusta_comparison image;
    bool has_pictures; /* they were saved; see picture_path() in judge/judge.h */
} finding;

#endif
