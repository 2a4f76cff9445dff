/* What one check found: the verdict that every report is made from. */
#ifndef HARNESS_RESULTS_FINDING_H
#define HARNESS_RESULTS_FINDING_H

#include "backend/backend.h"

#include <frusta/compare.h>
#include <frusta/diagnose.h>
#include <frusta/diagnose_matrix.h>

typedef enum finding_status {
    FINDING_SKIP = 0, /* unsupported, or nothing was decided */
    FINDING_PASS,
    FINDING_FAIL
} finding_status;

enum {
    CAUSE_SIZE = 40,
    MOST_CONSISTENT = 4
};

/* Holds no pointers, so that it can be copied, and sent from one process to another. */
typedef struct finding {
    finding_status status;
    frusta_stage stage;     /* the first that went wrong */
    char message[1024];     /* expected, bounds and observed; or the reason for a skip */
    char diagnosis[512];    /* the cause, if a hypothesis explains it; else what is wrong where */
    char cause[CAUSE_SIZE]; /* that hypothesis by its stable name, such as "flipped_y"; or empty */
    char second_cause[CAUSE_SIZE];                /* if it takes two mistakes at once */
    char consistent[MOST_CONSISTENT][CAUSE_SIZE]; /* read these through finding_causes() */
    double cause_value;  /* what was fitted for the first of them: see finding_value() */
    bool settled_by_run; /* the cause, or its lack, comes of other checks: see settle_causes.h */
    bool only_image_is_wrong; /* so the stage is inferred; a stored report does not keep this */
    bool fails_spec;          /* for a failure: the `spec` model rejects it too */
    /* For a failure of a driver's own work: what it answers to, such as "OpenGL ES 3.2". */
    char standard[24];
    char extensions[128]; /* ", NAME" for each that the failing scene was drawn through */
    unsigned traits;      /* of the draws that are wrong: see suite/scene_traits.h */
    uint32_t deviations;  /* the common deviations that it takes to make the image right */
    bool crashed;         /* the failure is that an adapter's process ended */
    char needs[256];      /* for a skip: the features that an adapter lacks, with commas */
    bool bad_golden;      /* the failure is the suite's: the driver was not even tried */
    /* How much was decided outside the image: matrix entries, coordinates and items of state that
     * were observed, and how many of them had finite bounds to be held to. */
    size_t values_observed, values_decided;
    bool has_image; /* `image` is set */
    frusta_comparison image;
    bool has_pictures; /* they were saved; see picture_path() */
} finding;

/* Fails it, under either precision model until a diagnosis says otherwise. */
void finding_fail(finding *out, frusta_stage stage, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* For a check whose golden is missing, stale or altered. */
void finding_fail_golden(finding *out, const error *why);
/* True if the driver did what was asked; otherwise the finding is a skip or a failure. */
bool finding_accept_result(finding *out, draw_result result, frusta_stage stage, const error *why);
/* `cause` may be NULL. */
void finding_set_diagnosis(finding *out, const char *cause, const char *diagnosis);
/* The same, with every cause that fits and the fitted value. These leave the stage alone. */
void finding_set_scene_diagnosis(finding *out, const frusta_scene_diagnosis *diagnosis);
void finding_set_matrix_diagnosis(finding *out, const frusta_matrix_diagnosis *diagnosis);

/* Makes one of the causes that fit the `cause`, with no value. The text is left to the caller. */
void finding_prefer_cause(finding *found, const char *cause);

/* Every cause that fits, and how many. The first is `cause`, unless the check could not choose. */
size_t finding_causes(const finding *found, const char *out[MOST_CONSISTENT]);
/* What was fitted for `cause`; NaN if nothing was. */
double finding_value(const finding *found);

/* The stage to blame for a wrong image, if no cause is known. */
frusta_stage stage_of_wrong_pixels(const frusta_comparison *image);
/* Whether something should have been drawn, and all of it is missing. */
bool is_blank_failure(const finding *found);

/* Whether the depths are right, but were sampled otherwise than the user said. */
bool blames_sampling(const finding *found);

/* Counts the value too. Anything, even NaN, lies within bounds that are not finite. */
bool finding_is_within(finding *out, double observed, double nominal, double radius);

/* By frusta_pixel_fault; ends with NULL. */
extern const char *const pixel_fault_names[];

typedef enum picture_kind {
    PICTURE_EXPECTED = 0,
    PICTURE_OBSERVED,
    PICTURE_DIFFERENCE,
    /* The numbers behind the three above: an opaque 8-bit RGB PNG of seven panels, one below the
     * other, each of the image's size with its top row first. A pixel's 21 bytes, taken panel by
     * panel, are big-endian: the nominal code, the lowest and the highest code of the nearest legal
     * outcome, the observed code (4 each); the nominal and the observed id (2 each); and the
     * frusta_pixel_fault (1). */
    PICTURE_VALUES,
    PICTURE_COUNT
} picture_kind;

/* "expected", "observed", "difference", "values", NULL. */
extern const char *const picture_kind_names[];

/* PREFIX.KIND.png. The caller frees it. */
char *picture_path(const char *prefix, picture_kind kind);

#endif
