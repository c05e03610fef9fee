/* Part of body.h: a kick on one particle, with the three derivatives side by side. */

#ifdef HAS_TRIPLE
#define H_WAVEFRONT
#define triple_part(a, k) (a)[k]
#else
typedef struct {
    double at[PM_NESTED_PLANES];
} triple;

#define triple_part(a, k) (a).at[k]

static PM_INLINE triple triple_of(double c)
{
    return (triple){{c, c, c}};
}

static PM_INLINE triple triple_load(const double *values)
{
    return (triple){{values[0], values[1], values[2]}};
}

static PM_INLINE triple triple_fma(triple a, triple b, triple c)
{
    return (triple){{fma(a.at[0], b.at[0], c.at[0]), fma(a.at[1], b.at[1], c.at[1]),
                     fma(a.at[2], b.at[2], c.at[2])}};
}
#endif

typedef struct {
    triple at[1];
} single;

#define H_TYPE triple
#define H_VALUES single
#define H_LOAD triple_load
#define H_FMA triple_fma
#define H_FMA_FROM(sum, q, next) triple_fma((sum), *(q), (next))
#define H_GATHERED PM_POWERS
#define H_NAME(name) one_##name
#include "kernel/horner.h"

static PM_INLINE double q_of(const pm_kick *kick, int plane, const double *registers)
{
    return fma(kick->tilts[plane], registers[pm_kick_moved(kick, plane)],
               registers[pm_kick_base(kick, plane)]);
}

static PM_APART void run_kick(const pm_operation *operation, pm_lanes *lanes)
{
    const pm_gradient *gradient = operation->data;
    double *registers = lanes->registers;
    const pm_kick *kick = gradient->kick;
    const bool all = kick->planes == PM_NESTED_PLANES;
    const double second = kick->planes > 1 ? q_of(kick, 1, registers) : 0;
    const single outer = {{triple_of(all ? q_of(kick, 0, registers) : 0)}};
    const single middle = {{triple_of(gradient->even ? second * second : second)}};
    const single inner = {{triple_of(q_of(kick, all ? 2 : 0, registers))}};
    /* The next kick waits for this one, so the sum stays in registers. */
    single sum = {{triple_of(0)}};
    if (!gradient->full) {
        single slices[PM_POWERS];
        one_shaped(gradient, &middle, &inner, gradient->coefficients, slices);
        one_gather_all(gradient, &outer, slices, &sum);
    } else if (gradient->even) {
        one_unrolled(gradient, 2, &outer, &middle, &inner, gradient->coefficients, &sum, NULL);
    } else {
        one_unrolled(gradient, 1, &outer, &middle, &inner, gradient->coefficients, &sum, NULL);
    }
#pragma GCC unroll 3
    for (int k = 0; k < PM_NESTED_PLANES; k++) {
        if (k == kick->planes)
            break;
        const double part = triple_part(sum.at[0], k);
        const double derivative = gradient->even && k == 1 ? part * second : part;
        double *base = &registers[pm_kick_base(kick, k)];
        registers[pm_kick_moved(kick, k)] += derivative;
        *base = fma(-kick->tilts[k], derivative, *base);
    }
}
