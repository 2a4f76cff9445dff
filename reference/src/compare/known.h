/* Whether this release knows a stage. See numeric/known.h. */
#ifndef FRUSTA_COMPARE_KNOWN_H
#define FRUSTA_COMPARE_KNOWN_H

#include "render/known.h"

#include <frusta/compare.h>

static inline bool is_known_stage(frusta_stage stage) {
    return (unsigned)stage <= FRUSTA_STAGE_DEPTH;
}

#endif
