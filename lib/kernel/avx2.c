#include "kernel/kernel.h"

#ifdef __x86_64__
#include "kernel/avx_triple.h"

/* Four vectors each of Q3, a row and a slice, and a coefficient, fit the 16 registers. */
typedef __m256d vector;
#define WIDTH 4
#define VECTORS 4
#define vector_of _mm256_set1_pd
#define vector_fma _mm256_fmadd_pd
#define vector_root _mm256_sqrt_pd
#define vector_round(a) _mm256_round_pd((a), _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)

#define KERNEL pm_kernel_avx2
#define NAME "avx2"
#define FEW 6
#include "kernel/body.h"
#endif
