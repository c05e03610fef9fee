#include "kernel/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

/* Six vectors each of Q2, Q3, a row and a slice, and a coefficient, fit the 32 registers. So do
 * three of each coordinate and a lens's values, and lenses are much slower from memory. */
typedef __m512d vector;
#define WIDTH 8
#define GROUP 6
#define GROUPS 2
#define SPAN 3
#define HOLDS_LENSES
#define vector_of _mm512_set1_pd
#define vector_fma _mm512_fmadd_pd
#define vector_fnma _mm512_fnmadd_pd
#define vector_root _mm512_sqrt_pd
#define vector_low_product(a, factor) \
    ((integers)_mm512_mul_epu32((__m512i)(a), _mm512_set1_epi64(factor)))
#define vector_round(a) _mm512_roundscale_pd((a), _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)

#include "kernel/body.h"

const pm_kernel pm_kernel_avx512 = {"avx512", LANES, 7, advance, pm_advance_one_avx};
#endif
