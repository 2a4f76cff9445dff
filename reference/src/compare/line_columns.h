/* Which columns of a line an image lets one count the fragments of. */
#ifndef FRUSTA_COMPARE_LINE_COLUMNS_H
#define FRUSTA_COMPARE_LINE_COLUMNS_H

#include "raster/columns.h"

#include <frusta/compare.h>

static inline size_t index_of(const frusta_image *image, int x, int y) {
    return (size_t)y * (size_t)image->width + (size_t)x;
}

static inline frusta_rect rect_of(pixel_box box) {
    return (frusta_rect){box.x0, box.y0, box.x1 - box.x0 + 1, box.y1 - box.y0 + 1};
}

/* What a line's fragments can be told from. */
typedef enum line_ground {
    ON_OTHER_DEPTHS, /* without ids: the background, if its depth is another */
    ON_EARLIER_DRAWS /* the background, and those that the line is surely in front of */
} line_ground;

/* Where the fragments of one column of a line lie. False if they cannot all be seen and told from
 * anything else. */
bool find_column(const frusta_image *image, const line_columns *line, int column,
                 line_ground ground, pixel_box *box);

#endif
