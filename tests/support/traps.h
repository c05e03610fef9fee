/* <fenv.h>, with GNU's calls for trapping where they are missing. Off x86-64 those set no trap. */
#ifndef TESTS_SUPPORT_TRAPS_H
#define TESTS_SUPPORT_TRAPS_H

#include <fenv.h>

#ifndef __GLIBC__
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* Returns those that were enabled. An exception's mask stands seven bits above its flag. */
static inline int change_traps(unsigned enable, unsigned disable)
{
#ifdef __x86_64__
    const unsigned before = _mm_getcsr();
    _mm_setcsr((before | disable << 7) & ~(enable << 7));
    return (int)(~before >> 7) & FE_ALL_EXCEPT;
#else
    (void)enable, (void)disable;
    return 0;
#endif
}

#define feenableexcept(which) change_traps((unsigned)(which), 0)
#define fedisableexcept(which) change_traps(0, (unsigned)(which))
#define fegetexcept() change_traps(0, 0)
#endif

#endif
