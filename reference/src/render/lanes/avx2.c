/* The operations of portable.c, in AVX2. */
#include "render/lanes/kernels.h"

#ifdef HAVE_X86_KERNELS
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define KERNELS avx2_kernels

typedef struct reals {
    __m256d low, high;
} reals;

typedef __m256i codes;

TARGET static inline reals plus(reals values, double c) {
    const __m256d added = _mm256_set1_pd(c);
    return (reals){_mm256_add_pd(values.low, added), _mm256_add_pd(values.high, added)};
}

TARGET static inline reals times(reals values, double factor) {
    const __m256d by = _mm256_set1_pd(factor);
    return (reals){_mm256_mul_pd(values.low, by), _mm256_mul_pd(values.high, by)};
}

TARGET static inline reals scaled_centres(double a, int first) {
    const reals centres = {_mm256_setr_pd(0.5, 1.5, 2.5, 3.5), _mm256_setr_pd(4.5, 5.5, 6.5, 7.5)};
    return times(plus(centres, first), a);
}

TARGET static inline reals clamped(reals values, frusta_interval limits) {
    const __m256d lo = _mm256_set1_pd(limits.lo);
    const __m256d hi = _mm256_set1_pd(limits.hi);
    return (reals){_mm256_min_pd(_mm256_max_pd(values.low, lo), hi),
                   _mm256_min_pd(_mm256_max_pd(values.high, lo), hi)};
}

TARGET static inline unsigned above(unsigned among, reals values, double limit) {
    const __m256d against = _mm256_set1_pd(limit);
    const int low = _mm256_movemask_pd(_mm256_cmp_pd(values.low, against, _CMP_GT_OQ));
    const int high = _mm256_movemask_pd(_mm256_cmp_pd(values.high, against, _CMP_GT_OQ));
    return among & (unsigned)(low | high << 4);
}

TARGET static inline codes rounded_down(reals values) {
    return _mm256_set_m128i(_mm256_cvttpd_epi32(values.high), _mm256_cvttpd_epi32(values.low));
}

TARGET static inline codes rounded_up(reals values) {
    return rounded_down((reals){_mm256_ceil_pd(values.low), _mm256_ceil_pd(values.high)});
}

TARGET static inline codes binary32_bits(reals values) {
    return _mm256_castps_si256(
        _mm256_set_m128(_mm256_cvtpd_ps(values.high), _mm256_cvtpd_ps(values.low)));
}

TARGET static inline unsigned less(codes a, codes b) {
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a)));
}

TARGET static inline codes load_codes(const uint32_t *from, unsigned mask) {
    (void)mask;
    return _mm256_loadu_si256((const __m256i_u *)from);
}

TARGET static inline void store_codes(uint32_t *to, unsigned mask, codes values) {
    const __m256i bits = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    const __m256i chosen =
        _mm256_cmpeq_epi32(_mm256_and_si256(_mm256_set1_epi32((int)mask), bits), bits);
    _mm256_storeu_si256((__m256i_u *)to, _mm256_blendv_epi8(load_codes(to, mask), values, chosen));
}

TARGET static inline unsigned ids_equal(const uint16_t *ids, unsigned mask, uint16_t id) {
    const __m128i equal =
        _mm_cmpeq_epi16(_mm_loadu_si128((const __m128i_u *)ids), _mm_set1_epi16((short)id));
    return mask & (unsigned)_mm_movemask_epi8(_mm_packs_epi16(equal, equal));
}

TARGET static inline void store_ids(uint16_t *to, unsigned mask, uint16_t id) {
    const __m128i bits = _mm_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128);
    const __m128i chosen = _mm_cmpeq_epi16(_mm_and_si128(_mm_set1_epi16((short)mask), bits), bits);
    const __m128i held = _mm_loadu_si128((const __m128i_u *)to);
    _mm_storeu_si128((__m128i_u *)to, _mm_blendv_epi8(held, _mm_set1_epi16((short)id), chosen));
}

#include "render/lanes/body.h"
#endif
