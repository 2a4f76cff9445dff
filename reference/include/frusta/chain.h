/* Products of many matrices, with bounds that hold however the product is bracketed. */
#ifndef FRUSTA_CHAIN_H
#define FRUSTA_CHAIN_H

#include <frusta/transform.h>

FRUSTA_BEGIN_DECLS

#define FRUSTA_MAX_STEPS 32 /* in one frusta_transforms */

/* left * right, in any summation order, fused or not. */
FRUSTA_API frusta_bounded_mat4 frusta_bounded_product(const frusta_bounded_mat4 *left,
                                                      const frusta_bounded_mat4 *right,
                                                      const frusta_model *precision);

/* lists[0] * lists[1] * ..., for at most three lists: {view, model} gives GL's modelview. */
FRUSTA_API frusta_status frusta_chain_bounds(const frusta_transforms *lists, size_t list_count,
                                             const frusta_model *precision,
                                             frusta_bounded_mat4 *product);

FRUSTA_END_DECLS

#endif
