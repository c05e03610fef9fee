/* One particle's three derivatives in a vector of four, for body.h. */
#ifndef PM_KERNEL_AVX_TRIPLE_H
#define PM_KERNEL_AVX_TRIPLE_H

#include <immintrin.h>

#define HAS_TRIPLE
typedef __m256d triple;
#define triple_of _mm256_set1_pd
#define triple_load _mm256_loadu_pd
#define triple_fma _mm256_fmadd_pd

#endif
