/* The floating-point state that the library computes in, whatever the host has set: round to
 * nearest, subnormals kept, no traps. The host gets its own state back, flags included. */
#ifndef PM_BASE_FPENV_H
#define PM_BASE_FPENV_H

/* The control registers are set directly where we know them: <fenv.h> has no word for
 * flush-to-zero, and on x86 it costs more than a turn of a small map. */
#if defined(__x86_64__)
#include <xmmintrin.h>

typedef unsigned pm_fpenv;

static inline pm_fpenv pm_fpenv_enter(void)
{
    const unsigned all_exceptions_masked = 0x1f80;
    const unsigned flags = 0x3f;
    const pm_fpenv host = _mm_getcsr();
    if ((host & ~flags) != all_exceptions_masked)
        _mm_setcsr(all_exceptions_masked);
    return host;
}

static inline void pm_fpenv_leave(pm_fpenv host)
{
    if (_mm_getcsr() != host)
        _mm_setcsr(host);
}

#elif defined(__aarch64__)
#include <stdint.h>

typedef struct {
    uint64_t control, flags;
} pm_fpenv;

static inline pm_fpenv pm_fpenv_enter(void)
{
    pm_fpenv host;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(host.control), "=r"(host.flags));
    if (host.control != 0)
        __asm__ volatile("msr fpcr, xzr" ::: "memory");
    return host;
}

static inline void pm_fpenv_leave(pm_fpenv host)
{
    __asm__ volatile("msr fpsr, %0" : : "r"(host.flags) : "memory");
    if (host.control != 0)
        __asm__ volatile("msr fpcr, %0" : : "r"(host.control) : "memory");
}

#else
#include <fenv.h>

typedef fenv_t pm_fpenv;

static inline pm_fpenv pm_fpenv_enter(void)
{
    pm_fpenv host;
    (void)fegetenv(&host);
    (void)fesetenv(FE_DFL_ENV);
    return host;
}

static inline void pm_fpenv_leave(pm_fpenv host)
{
    (void)fesetenv(&host);
}
#endif

/* The C library's conversions of text follow the x87 unit, which the calls above leave alone. */
typedef struct {
    unsigned short words[14]; /* its environment, or zeros if the control word is the usual one */
} pm_x87;

static inline pm_x87 pm_x87_enter(void)
{
    pm_x87 host = {{0}};
#ifdef __x86_64__
    const unsigned short usual = 0x37f;
    unsigned short control = usual;
    __asm__ volatile("fnstcw %0" : "=m"(control));
    if (control != usual)
        __asm__ volatile("fnstenv %0\n\tfldcw %1" : "=m"(host) : "m"(usual) : "memory");
#endif
    return host;
}

static inline void pm_x87_leave(const pm_x87 *host)
{
#ifdef __x86_64__
    if (host->words[0] != 0)
        __asm__ volatile("fldenv %0" : : "m"(*host) : "memory");
#endif
    (void)host;
}

#endif
