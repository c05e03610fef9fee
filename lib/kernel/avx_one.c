/* One particle alone, for the AVX2 and AVX-512 kernels. */
#include "kernel/kernel.h"

#ifdef __x86_64__
#include "kernel/scalar.h"

#include <immintrin.h>

/* A kick's three derivatives, in a vector of four. */
#define HAS_TRIPLE
typedef __m256d triple;
#define triple_of _mm256_set1_pd
#define triple_load _mm256_loadu_pd
#define triple_fma _mm256_fmadd_pd

#define ALONE
#include "kernel/body.h"

void pm_advance_one_avx(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                        pm_lanes *lanes)
{
    advance(program, bounds, turns, lanes);
}
#endif
