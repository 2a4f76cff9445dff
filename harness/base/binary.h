/* Numbers as files hold them. */
#ifndef HARNESS_BASE_BINARY_H
#define HARNESS_BASE_BINARY_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline bool host_is_big_endian(void) {
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
}

/* An integer of 1 to 8 bytes, at any alignment. Unrolled, a constant size makes one load. */
static inline uint64_t unsigned_at(const void *at, size_t size, bool big_endian) {
    const uint8_t *byte = at;
    uint64_t little = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < size; i++) {
        little |= (uint64_t)byte[i] << 8 * i;
    }
    return big_endian ? __builtin_bswap64(little) >> (64 - 8 * size) : little;
}

static inline float binary32_from_bits(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double binary64_from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
