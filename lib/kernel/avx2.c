#include "kernel/kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

/* Five vectors each of the inner variable, a row and a slice, and a coefficient, take all 16
 * registers. */
typedef __m256d vector;
#define WIDTH 4
#define GROUP 5
#define GROUPS 4
#define SPAN 2
#define vector_of _mm256_set1_pd
#define vector_fma _mm256_fmadd_pd
#define vector_fnma _mm256_fnmadd_pd
#define vector_root _mm256_sqrt_pd
#define vector_low_product(a, factor) \
    ((integers)_mm256_mul_epu32((__m256i)(a), _mm256_set1_epi64x(factor)))
#define vector_round(a) _mm256_round_pd((a), _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)

/* With none to spare, compilers spill a third of the sums unless each instruction is spelt out. */
#define HAS_HORNER_STEPS

static inline vector horner_load(const double *coefficient)
{
    vector value;
    __asm__ volatile("vbroadcastsd %1, %0" : "=x"(value) : "m"(*coefficient));
    return value;
}

static inline vector horner_fma(vector sum, vector q, vector next)
{
    __asm__ volatile("vfmadd213pd %2, %1, %0" : "+x"(sum) : "x"(q), "x"(next));
    return sum;
}

static inline vector horner_fma_from(vector sum, const vector *q, vector next)
{
    __asm__ volatile("vfmadd132pd %1, %2, %0" : "+x"(sum) : "m"(*q), "x"(next));
    return sum;
}

#include "kernel/body.h"

const pm_kernel pm_kernel_avx2 = {"avx2", LANES, 6, advance, pm_advance_one_avx};
#endif
