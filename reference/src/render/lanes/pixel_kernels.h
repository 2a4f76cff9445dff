/* Rows of pixels: where a shape lies in them, and the depth test there. See body.h. */

KERNEL void solve_rows(const linear *functions, int count, int first_row, span within,
                       span rows[TILE_ROWS]) {
    double left[TILE_ROWS];
    double right[TILE_ROWS];
    for (int row = 0; row < TILE_ROWS; row++) {
        left[row] = -INFINITY;
        right[row] = INFINITY;
    }
    for (int i = 0; i < count; i++) {
        const linear f = functions[i];
        /* In a row, a x + at_zero is not negative to the right of its root if a > 0, and to the
         * left if a < 0. If a = 0 it is so everywhere or nowhere. */
        const double over_a = -1 / f.a;
        for (int row = 0; row < TILE_ROWS; row++) {
            const double at_zero = f.b * (first_row + row + 0.5) + f.c;
            const double root = at_zero * over_a;
            const double level = ((f.a == 0) & (at_zero < 0)) ? -INFINITY : INFINITY;
            left[row] = max2(f.a > 0 ? root : -INFINITY, left[row]);
            right[row] = min2(f.a < 0 ? root : level, right[row]);
        }
    }
    for (int row = 0; row < TILE_ROWS; row++) {
        rows[row].first = first_centre(left[row], within.first, within.last);
        rows[row].last = last_centre(right[row], within.first, within.last);
    }
}

/* What the depth test needs of a scanner, copied so that the compiler can keep it in registers. */
typedef struct depth_target {
    const scanner *scan;
    uint32_t *depth, *lo, *hi;
    uint16_t *nominal_id, *id;
    int width;
    double scale;
    uint16_t draw_id;
    bool fixed, keeps_least, ties_pass;
} depth_target;

TARGET static inline depth_target target_of(const scanner *scan) {
    const frusta_image *image = scan->image;
    const frusta_depth_func func = scan->draw->pipe.draw->state.depth_func;
    return (depth_target){.scan = scan,
                          .depth = image->depth,
                          .lo = image->lo,
                          .hi = image->hi,
                          .nominal_id = image->nominal_id,
                          .id = image->id,
                          .width = image->width,
                          .scale = scan->draw->depth_scale,
                          .draw_id = scan->draw->id,
                          .fixed = scan->draw->depth_scale != 0,
                          .keeps_least = func == FRUSTA_LESS || func == FRUSTA_LEQUAL,
                          .ties_pass = func == FRUSTA_LEQUAL || func == FRUSTA_GEQUAL};
}

/* Where a group of lanes that should hold pixel x starts: it must not run past the row's end, as
 * the next row may be another thread's. */
TARGET static inline int group_start(const depth_target *to, int x) {
    return max_int(min_int(x, to->width - LANES), 0);
}

TARGET static inline unsigned lanes_from_to(int start, int first, int last) {
    return (0xFFU << (first - start)) & (0xFFU >> max_int(start + LANES - 1 - last, 0));
}

TARGET static inline reals ramp_from(const ramp *r, int start) {
    return clamped(plus(scaled_centres(r->a, start), r->c), r->limits);
}

TARGET static inline codes lowest_codes(const depth_target *to, const depth_ramps *ramps,
                                        int start) {
    const reals least = ramp_from(&ramps->lo, start);
    return to->fixed ? rounded_down(times(least, to->scale)) : binary32_bits(least);
}

TARGET static inline codes highest_codes(const depth_target *to, const depth_ramps *ramps,
                                         int start) {
    const reals most = ramp_from(&ramps->hi, start);
    return to->fixed ? rounded_up(times(most, to->scale)) : binary32_bits(most);
}

/* The lanes where the test prefers `a` to `b`. */
TARGET static inline unsigned ahead(const depth_target *to, codes a, codes b) {
    return to->keeps_least ? less(a, b) : less(b, a);
}

/* Tests the pixels of `mask`. Where the fragment and a lone stored outcome do not overlap, one of
 * them surely wins; the rest take the whole test. */
TARGET static inline void test_lanes(const depth_target *to, int y, int start, unsigned mask,
                                     const depth_ramps *ramps) {
    const size_t at = (size_t)y * (size_t)to->width + (size_t)start;
    uint32_t *stored_best = (to->keeps_least ? to->lo : to->hi) + at;
    uint32_t *stored_worst = (to->keeps_least ? to->hi : to->lo) + at;
    const reals nominal = ramp_from(&ramps->nominal, start);
    const codes depth =
        to->fixed ? rounded_down(plus(times(nominal, to->scale), 0.5)) : binary32_bits(nominal);
    const codes stored = load_codes(to->depth + at, mask);
    const unsigned passes =
        mask & (to->ties_pass ? ~ahead(to, stored, depth) : ahead(to, depth, stored));
    const codes best =
        to->keeps_least ? lowest_codes(to, ramps, start) : highest_codes(to, ramps, start);
    const unsigned single = mask & ~ids_equal(to->id + at, mask, SEVERAL_OUTCOMES);
    const unsigned loses = single & ahead(to, load_codes(stored_worst, mask), best);
    if (!(passes | (mask ^ loses))) {
        return;
    }
    const codes worst =
        to->keeps_least ? highest_codes(to, ramps, start) : lowest_codes(to, ramps, start);
    const unsigned wins = single & ahead(to, worst, load_codes(stored_best, mask));
    store_codes(to->depth + at, passes, depth);
    store_ids(to->nominal_id + at, passes, to->draw_id);
    store_codes(stored_best, wins, best);
    store_codes(stored_worst, wins, worst);
    store_ids(to->id + at, wins, to->draw_id);

    const unsigned in_doubt = mask ^ (wins | loses);
    if (__builtin_expect(in_doubt != 0, 0)) {
        uint32_t lo[LANES] = {0}, hi[LANES] = {0};
        store_codes(to->keeps_least ? lo : hi, in_doubt, best);
        store_codes(to->keeps_least ? hi : lo, in_doubt, worst);
        test_pixels_in_doubt(to->scan, y, at, in_doubt, lo, hi);
    }
}

/* Runs the statement with the commonest test known to the compiler, which then drops the choices
 * from a copy of it. */
#define SPECIALISED(to, statement)                                                                 \
    if ((to).fixed && (to).keeps_least && !(to).ties_pass) {                                       \
        (to).fixed = (to).keeps_least = true, (to).ties_pass = false;                              \
        statement;                                                                                 \
    } else {                                                                                       \
        statement;                                                                                 \
    }

TARGET static inline void test_span(const depth_target *to, int y, span pixels, depth_ramps ramps) {
    int x = pixels.first;
    for (; x + LANES - 1 <= pixels.last; x += LANES) {
        test_lanes(to, y, x, 0xFF, &ramps);
    }
    if (x <= pixels.last) {
        const int start = group_start(to, x);
        test_lanes(to, y, start, lanes_from_to(start, x, pixels.last), &ramps);
    }
}

KERNEL void fill_span(const scanner *scan, int y, span pixels, const depth_ramps *ramps) {
    depth_target to = target_of(scan);
    SPECIALISED(to, test_span(&to, y, pixels, *ramps))
}
