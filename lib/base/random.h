#ifndef PM_BASE_RANDOM_H
#define PM_BASE_RANDOM_H

#include <stdint.h>

/* SplitMix64 (Steele, Lea and Flood, 2014). Any state is a good seed. */
static inline uint64_t pm_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

/* From 0 up to 1. */
static inline double pm_random_fraction(uint64_t *state)
{
    return (double)(pm_random(state) >> 11) * 0x1p-53;
}

#endif
