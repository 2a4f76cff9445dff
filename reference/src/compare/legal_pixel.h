/* The rule of frusta_compare, for a single pixel. */
#ifndef FRUSTA_COMPARE_LEGAL_PIXEL_H
#define FRUSTA_COMPARE_LEGAL_PIXEL_H

#include <frusta/compare.h>

/* Whether pixel `at` of the observation has the draw and the depth of one of the image's outcomes
 * at (x, y). The two need not be the same size. */
bool is_legal_pixel(const frusta_image *image, int x, int y, const frusta_observation *observed,
                    size_t at);

#endif
