/* Kernels are chosen by what the processor and the system can run, never by timing. */
#include "base/call.h"
#include "kernel/kernel.h"

#include <string.h>

enum { AUTO, PORTABLE, NEON, AVX2, AVX512, CHOICES };

/* NULL if it cannot run here. The compiler's test includes the system's support for the state. */
static const pm_kernel *kernel_at(int choice)
{
#if defined(__x86_64__)
    if (choice == AVX512 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("fma"))
        return &pm_kernel_avx512;
    if (choice == AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &pm_kernel_avx2;
#elif defined(__aarch64__)
    if (choice == NEON)
        return &pm_kernel_neon;
#endif
    return choice == PORTABLE ? &pm_kernel_portable : NULL;
}

const pm_kernel *pm_kernel_of(const polymap_context *context)
{
    int choice = context && context->kernel != AUTO ? context->kernel : CHOICES - 1;
    while (!kernel_at(choice))
        choice--;
    return kernel_at(choice);
}

const char *polymap_context_kernel(const polymap_context *context)
{
    return pm_kernel_of(context)->name;
}

polymap_status polymap_context_set_kernel(polymap_context *context, const char *name)
{
    static const char *const names[CHOICES] = {"auto", "portable", "neon", "avx2", "avx512"};
    pm_begin(context);
    PM_REQUIRE(context, context);
    PM_REQUIRE(context, name);
    for (int choice = 0; choice < CHOICES; choice++) {
        if (strcmp(name, names[choice]) != 0)
            continue;
        if (choice != AUTO && !kernel_at(choice))
            return pm_fail(context, POLYMAP_EUNSUPPORTED,
                           "this processor cannot run the %s kernel; its best is %s", name,
                           polymap_context_kernel(NULL));
        context->kernel = choice;
        return POLYMAP_OK;
    }
    return pm_fail(context, POLYMAP_EINVAL,
                   "unknown kernel '%.60s'; the choices are auto, portable, avx2, avx512 and neon",
                   name);
}
