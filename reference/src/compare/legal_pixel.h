/* The rule of frusta_compare, for pixels on their own. */
#ifndef FRUSTA_COMPARE_LEGAL_PIXEL_H
#define FRUSTA_COMPARE_LEGAL_PIXEL_H

#include <frusta/compare.h>

/* Whether pixel `at` of the observation has the draw and the depth of one of the image's outcomes
 * at (x, y). The two need not be the same size. */
bool is_legal_pixel(const frusta_image *image, int x, int y, const frusta_observation *observed,
                    size_t at);
/* That for every pixel, without the figures of a comparison. Returns how many are marked. */
size_t mark_illegal_pixels(const frusta_image *image, const frusta_observation *observed,
                           bool *illegal);

#endif
