/* Part of body.h: a kick of low order, a span at a time. It is over too soon to repay the trips to
 * memory of kick_batch.h, so its variables stay in the processor's registers. */

#define H_TYPE vector
#define H_VALUES value
#define H_LOAD(coefficient) vector_of(*(coefficient))
#define H_FMA vector_fma
#define H_FMA_FROM(sum, q, next) vector_fma((sum), *(q), (next))
#define H_GATHERED PM_LOW_DEGREE
#define H_NAME(name) low_##name
#include "kernel/horner.h"

#define EVERY_PLANE(k) _Pragma("GCC unroll 3") for (int(k) = 0; (k) < PM_NESTED_PLANES; (k)++)

static bool is_low(const pm_gradient *gradient)
{
    return gradient->full && gradient->last_slice <= PM_LOW_DEGREE &&
           gradient->kick->planes == PM_NESTED_PLANES;
}

/* Vectors may alias anything, so what they must not is copied. */
static PM_INLINE void low_spans(pm_gradient gradient, pm_kick kick, bool even, pm_lanes *lanes)
{
    EVERY_SPAN (z, lanes) {
        value q[PM_NESTED_PLANES];
        EVERY_PLANE(k)
        q[k] = mad(constant(kick.tilts[k]), get(cell_at(z, pm_kick_moved(&kick, k))),
                   get(cell_at(z, pm_kick_base(&kick, k))));
        const value middle = even ? times(q[1], q[1]) : q[1];
        EVERY_PLANE(k)
        {
            cell moved = cell_at(z, pm_kick_moved(&kick, k));
            value sum = constant(0);
            low_unrolled(&gradient, even ? 2 : 1, &q[0], &middle, &q[2], gradient.coefficients + k,
                         &sum, NULL);
            if (even && k == 1)
                sum = times(sum, q[1]);
            put(moved, plus(get(moved), sum));
            gain(cell_at(z, pm_kick_base(&kick, k)), constant(-kick.tilts[k]), sum);
        }
    }
}

static PM_APART void run_low_kick(const pm_gradient *gradient, pm_lanes *lanes)
{
    if (gradient->even)
        low_spans(*gradient, *gradient->kick, true, lanes);
    else
        low_spans(*gradient, *gradient->kick, false, lanes);
}
