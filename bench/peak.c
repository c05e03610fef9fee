#include "baselines.h"
#include "vector.h"

double run_fma_peak(int64_t rounds)
{
    /* More chains than any core's latency times its number of FMA units. */
    enum { CHAINS = REGISTERS * 3 / 4, STEPS = 4 };
    volatile double opaque = 0.5;
    const vector half = vector_of(opaque);
    vector sums[CHAINS];
    EACH (i, CHAINS)
        sums[i] = vector_of(opaque + i);
    for (int64_t round = 0; round < rounds; round++)
        EACH (step, STEPS)
            EACH (i, CHAINS)
                sums[i] = sums[i] * half + half;
    vector total = half;
    EACH (i, CHAINS)
        total += sums[i];
    EACH (lane, WIDTH)
        opaque += total[lane];
    return (double)rounds * STEPS * CHAINS * WIDTH;
}
