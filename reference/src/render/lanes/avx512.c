/* The operations of portable.c, in AVX-512. */
#include "render/lanes/kernels.h"

#ifdef HAVE_X86_KERNELS
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512vl,avx512bw,avx512dq")))
#define KERNELS avx512_kernels

typedef __m512d reals;
typedef __m256i codes;

TARGET static inline reals plus(reals values, double c) {
    return _mm512_add_pd(values, _mm512_set1_pd(c));
}

TARGET static inline reals times(reals values, double factor) {
    return _mm512_mul_pd(values, _mm512_set1_pd(factor));
}

TARGET static inline reals scaled_centres(double a, int first) {
    return times(plus(_mm512_setr_pd(0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5), first), a);
}

TARGET static inline reals clamped(reals values, frusta_interval limits) {
    return _mm512_min_pd(_mm512_max_pd(values, _mm512_set1_pd(limits.lo)),
                         _mm512_set1_pd(limits.hi));
}

TARGET static inline unsigned above(unsigned among, reals values, double limit) {
    return _mm512_mask_cmp_pd_mask((__mmask8)among, values, _mm512_set1_pd(limit), _CMP_GT_OQ);
}

TARGET static inline codes rounded_down(reals values) {
    return _mm512_cvttpd_epi32(values);
}

TARGET static inline codes rounded_up(reals values) {
    return _mm512_cvttpd_epi32(_mm512_ceil_pd(values));
}

TARGET static inline codes binary32_bits(reals values) {
    return _mm256_castps_si256(_mm512_cvtpd_ps(values));
}

TARGET static inline unsigned less(codes a, codes b) {
    return _mm256_cmplt_epi32_mask(a, b);
}

TARGET static inline codes load_codes(const uint32_t *from, unsigned mask) {
    (void)mask;
    return _mm256_loadu_si256((const __m256i_u *)from);
}

TARGET static inline void store_codes(uint32_t *to, unsigned mask, codes values) {
    _mm256_mask_storeu_epi32(to, (__mmask8)mask, values);
}

TARGET static inline unsigned ids_equal(const uint16_t *ids, unsigned mask, uint16_t id) {
    return _mm_mask_cmpeq_epi16_mask((__mmask8)mask, _mm_loadu_si128((const __m128i_u *)ids),
                                     _mm_set1_epi16((short)id));
}

TARGET static inline void store_ids(uint16_t *to, unsigned mask, uint16_t id) {
    _mm_mask_storeu_epi16(to, (__mmask8)mask, _mm_set1_epi16((short)id));
}

#include "render/lanes/body.h"
#endif
