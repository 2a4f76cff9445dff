/* Lines (GL 4.6 section 14.5.1). Any algorithm is legal that stays within a pixel of the
 * diamond-exit rule, so no single pixel of a thin line is sure; but nearly every column must have
 * one. For a line that is taller than wide, read rows for columns. */
#ifndef FRUSTA_RASTER_LINE_H
#define FRUSTA_RASTER_LINE_H

#include "raster/shape.h"

#include <frusta/render.h>

/* The columns of one segment that lie clear of its ends. */
typedef struct line_columns {
    int major;                      /* the axis that columns count along */
    int first, last;                /* none if last < first */
    double slope, intercept, reach; /* fragments are within reach of slope * column + intercept */
    pixel_box sure_box;
    frusta_interval depth;
    int most_fragments; /* in a column, from the whole draw */
    uint16_t id;
} line_columns;

/* Lists in the image the columns of those lines that would show against the clear value. */
frusta_status list_line_columns(const raster_draw *draw, size_t primitive_count,
                                frusta_image *image);

#endif
