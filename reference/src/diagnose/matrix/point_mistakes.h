/* The mistakes that people make in projecting, unprojecting and converting depth. */
#ifndef FRUSTA_DIAGNOSE_POINT_MISTAKES_H
#define FRUSTA_DIAGNOSE_POINT_MISTAKES_H

#include "diagnose/causes.h"

#include <frusta/questions.h>

/* How depth and distance are taken to be related. */
typedef enum depth_curve {
    CURVE_OF_MATRIX = 0,
    CURVE_LINEAR,
    CURVE_PERSPECTIVE
} depth_curve;

/* What is given in place of a distance. */
typedef enum distance_form {
    DISTANCE_ITSELF = 0,
    DISTANCE_NEGATED,
    DISTANCE_OVER_FAR,
    DISTANCE_FROM_NEAR_TO_FAR
} distance_form;

/* The question as a mistaken implementation understands it. */
typedef struct point_query {
    frusta_question question;
    bool as_glu; /* the bounds are those of frusta_project and frusta_unproject */
    bool skips_divide, divides_by_size;
    bool distance_for_depth; /* as a projected point's third number */
    bool points_from_origin; /* a ray's direction is the unprojected point of depth given[2] */
    depth_curve curve;
    distance_form form;
} point_query;

typedef struct point_mistake {
    cause_id cause;
    unsigned kinds; /* a bit for each kind of question that it is tried on */
    /* Returns a static sentence, or NULL if the mistake cannot be made in this query. */
    const char *(*make)(point_query *query);
} point_mistake;

/* In the order that they are tried. */
extern const point_mistake point_mistakes[];
extern const size_t point_mistake_count;

frusta_status answer_query(const point_query *query, const frusta_model *precision,
                           frusta_answer *answer);

#endif
