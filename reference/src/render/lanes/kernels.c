#include "render/lanes/kernels.h"

const kernels *kernels_for(frusta_isa widest, int image_width) {
    if (widest == FRUSTA_ISA_PORTABLE || image_width < LANES) {
        return &portable_kernels;
    }
#ifdef HAVE_X86_KERNELS
    if (widest != FRUSTA_ISA_AVX2 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq")) {
        return &avx512_kernels;
    }
    if (__builtin_cpu_supports("avx2")) {
        return &avx2_kernels;
    }
#endif
    return &portable_kernels;
}
