#include "diagnose/image/screening/loose_product.h"

#include "diagnose/scene/scene_queries.h"
#include "numeric/rounding.h"

/* A hypothesis may put the camera's steps into every draw, and they are slow to bound. */
static bool bound_step(step_memory *known, const frusta_transform *step,
                       frusta_bounded_mat4 *bounds) {
    if (quick_rotation(step, &bounds->nominal)) {
        /* Far more roundings than any formula makes, of the axis and of the angle in radians. */
        const double radius = known->unit * (256 + fabs(step->degrees));
        for (size_t k = 0; k < 16; k++) {
            bounds->radius[k] = k % 4 < 3 && k < 12 ? radius : 0;
        }
        return true;
    }
    for (size_t i = 0; i < known->count; i++) {
        if (step->kind == known->steps[i].kind &&
            same_bytes(step, &known->steps[i], sizeof *step)) {
            *bounds = known->bounds[i];
            return true;
        }
    }
    if (frusta_transform_bounds(step, &known->precision, bounds) != FRUSTA_OK) {
        return false;
    }
    if (known->count < MOST_REMEMBERED) {
        memcpy(&known->steps[known->count], step, sizeof *step);
        known->bounds[known->count++] = *bounds;
    }
    return true;
}

void start_memory(step_memory *known, const frusta_model *precision) {
    known->precision = *precision;
    known->unit = rounding_of(precision).unit;
    known->count = 0;
}

bool loose_multiply(loose_product *product, const frusta_transforms *list, step_memory *known) {
    const double rounded = 1 + DOT_ROUNDINGS * known->unit;
    for (size_t i = 0; i < list->count; i++) {
        frusta_bounded_mat4 step;
        if (!bound_step(known, &list->steps[i], &step)) {
            return false;
        }
        frusta_mat4 with, without;
        for (size_t k = 0; k < 16; k++) {
            without.m[k] = fabs(step.nominal.m[k]);
            with.m[k] = (without.m[k] + step.radius[k]) * rounded;
        }
        product->nominal = quick_product(&product->nominal, &step.nominal);
        product->with_errors = quick_product(&product->with_errors, &with);
        product->without_errors = quick_product(&product->without_errors, &without);
    }
    return true;
}

bool loose_product_of(const frusta_transforms *list, step_memory *known, loose_product *product) {
    const frusta_mat4 identity = frusta_mat4_identity();
    *product = (loose_product){identity, identity, identity};
    return loose_multiply(product, list, known);
}
