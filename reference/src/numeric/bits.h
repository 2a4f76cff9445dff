/* Small sets, of planes, edges or lanes: bit i stands for member i. */
#ifndef FRUSTA_NUMERIC_BITS_H
#define FRUSTA_NUMERIC_BITS_H

#include <stdbool.h>

static inline bool has_bit(unsigned set, int i) {
    return set >> i & 1;
}

/* Declares `i`, and loops over the members in rising order. */
#define FOR_EACH_BIT(i, set)                                                                       \
    for (int(i) = 0; (set) >> (i); (i)++)                                                          \
        if (has_bit(set, i))

#endif
