#include "compare/line_columns.h"

static bool may_hide_or_mimic(const frusta_image *image, const line_columns *line, int x, int y,
                              line_ground ground) {
    frusta_outcome single;
    const frusta_outcome *outcomes;
    for (size_t i = image_read(image, y, index_of(image, x, y), &single, &outcomes); i-- > 0;) {
        const frusta_outcome *outcome = &outcomes[i];
        const bool is_own = outcome->id == line->id;
        const bool mimics = ground == ON_OTHER_DEPTHS && is_own &&
                            outcome->lo <= image->cleared.hi && outcome->hi >= image->cleared.lo;
        const bool is_beneath = outcome->id == FRUSTA_BACKGROUND ||
                                (ground == ON_EARLIER_DRAWS && outcome->id < line->id &&
                                 line_surely_passes(image, line, x, y, *outcome));
        if (mimics || !(is_own || is_beneath)) {
            return true;
        }
    }
    return false;
}

bool find_column(const frusta_image *image, const line_columns *line, int column,
                 line_ground ground, pixel_box *box) {
    const double middle = line->slope * column + line->intercept;
    const int first = first_centre(middle - line->reach, 0, FRUSTA_MAX_SIZE);
    const int last = last_centre(middle + line->reach, 0, FRUSTA_MAX_SIZE);
    *box = line->major ? (pixel_box){first, column, last, column}
                       : (pixel_box){column, first, column, last};
    bool clear = middle - line->reach >= 0 && middle + line->reach <= FRUSTA_MAX_SIZE &&
                 fabs(middle - floor(middle) - 0.5) < line->sure_reach;
    for (int y = box->y0; clear && y <= box->y1; y++) {
        for (int x = box->x0; clear && x <= box->x1; x++) {
            clear =
                box_contains(line->sure_box, x, y) && !may_hide_or_mimic(image, line, x, y, ground);
        }
    }
    return clear;
}

size_t frusta_image_line_columns(const frusta_image *reference, frusta_line_column *columns,
                                 size_t capacity) {
    size_t count = 0;
    for (size_t i = 0; reference->width > 0 && i < reference->line_count; i++) {
        const line_columns *line = &reference->lines[i];
        for (int column = line->first; column <= line->last; column++) {
            pixel_box box;
            if (find_column(reference, line, column, ON_EARLIER_DRAWS, &box) &&
                count++ < capacity) {
                columns[count - 1] = (frusta_line_column){.line = i,
                                                          .pixels = rect_of(box),
                                                          .most_fragments = line->most_fragments,
                                                          .id = line->id};
            }
        }
    }
    return count;
}
