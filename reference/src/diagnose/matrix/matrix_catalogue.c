/* The order in which the catalogue is tried on a matrix, alone and beside another mistake. */
#include "diagnose/matrix/matrix_search.h"
#include "matrix/entries.h"

enum {
    MOST_STEPS_FOR_TWO = 4, /* the work grows with the cube of a product's length */
    MOST_VARIANTS = 12
};

/* Conventions come first. Then the mistakes that belong to one kind come before those that any
 * matrix can have, and axes are last. */
const transform_mistake *matrix_mistake_at(size_t index) {
    const struct {
        const transform_mistake *rows;
        size_t count;
    } tables[] = {{transform_mistakes, CONVENTION_MISTAKE_COUNT},
                  {projection_mistakes, projection_mistake_count},
                  {placement_mistakes, placement_mistake_count},
                  {&transform_mistakes[CONVENTION_MISTAKE_COUNT],
                   transform_mistake_count - CONVENTION_MISTAKE_COUNT},
                  {axes_mistakes, axes_mistake_count}};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        if (index < tables[i].count) {
            return &tables[i].rows[index];
        }
        index -= tables[i].count;
    }
    return NULL;
}

static bool differs(const frusta_mat4 *mistaken, const frusta_mat4 *right) {
    bool any = false;
    for (int i = 0; i < 16; i++) {
        any = any || fabs(mistaken->m[i] - right->m[i]) > 1e-12 * fabs(right->m[i]);
    }
    return any;
}

/* False if the mistake cannot be made there, changes nothing, or spoils an entry that is right.
 * A convention may do that, since it changes signs that another can change back. */
static bool suppose(matrix_search *search, step_mistake made, bool is_convention) {
    frusta_bounded_mat4 *factor = &search->factors[made.step];
    const frusta_mat4 right = factor->nominal;
    search->beside = made;
    return build_factor(search, made.step, &search->steps[made.step], factor) &&
           differs(&factor->nominal, &right) &&
           (is_convention || !(unexplained_entries(search) & ~search->diagnosis->wrong));
}

bool beside_each_mistake(const matrix_search *search,
                         bool (*look)(const matrix_search *supposing, void *context),
                         void *context) {
    for (size_t i = 0; matrix_mistake_at(i) && search->count <= MOST_STEPS_FOR_TWO; i++) {
        const transform_mistake *row = matrix_mistake_at(i);
        /* In a product, a row with dozens of variants takes too long. */
        const bool too_many = search->count > 1 && row->in_matrix.variants > MOST_VARIANTS;
        const int variants = too_many ? 0 : row->in_matrix.variants;
        for (size_t step = 0; step < search->count; step++) {
            const bool applies = kind_is_in(search->steps[step].kind, row->in_matrix.kinds);
            for (int variant = 0; applies && variant < variants; variant++) {
                matrix_search other = *search;
                if (suppose(&other, (step_mistake){row, step, variant},
                            i < CONVENTION_MISTAKE_COUNT) &&
                    look(&other, context)) {
                    return true;
                }
            }
        }
    }
    return false;
}
