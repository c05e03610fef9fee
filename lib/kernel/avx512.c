#include "kernel/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

/* Six vectors each of Q2, Q3, a row and a slice, and a coefficient, fit the 32 registers. */
typedef __m512d vector;
#define WIDTH 8
#define GROUP 6
#define GROUPS 2
#define SPAN 4
#define vector_of _mm512_set1_pd
#define vector_fma _mm512_fmadd_pd
#define vector_fnma _mm512_fnmadd_pd
#define vector_root _mm512_sqrt_pd
#define vector_round(a) _mm512_roundscale_pd((a), _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)

/* Spelt out, or compilers keep the outer variables in registers and spill the sums. */
#ifdef __AVX512F__
#define HAS_HORNER_STEPS
#define horner_load(coefficient) vector_of(*(coefficient))
#define horner_fma vector_fma
#define horner_gather(sum, q, next) (*(sum) = horner_fma_from(*(sum), (q), (next)))

static inline vector horner_fma_from(vector sum, const vector *q, vector next)
{
    __asm__("vfmadd132pd %1, %2, %0" : "+v"(sum) : "m"(*q), "v"(next));
    return sum;
}
#endif

#include "kernel/body.h"

const pm_kernel pm_kernel_avx512 = {"avx512", LANES, 10, advance, pm_advance_one_avx};
#endif
