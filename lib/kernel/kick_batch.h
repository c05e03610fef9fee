/* Part of body.h: a kick on a batch, one group of vectors and one derivative at a time. Wide groups
 * share the loading of each coefficient, and hide the latency of a multiply-add. */
#include "kernel/kick_low.h"

typedef struct {
    vector at[GROUP];
} group;

#ifndef HAS_HORNER_STEPS
#define horner_load(coefficient) vector_of(*(coefficient))
#define horner_fma vector_fma
#define horner_fma_from(sum, q, next) vector_fma((sum), *(q), (next))
#endif

#define H_TYPE vector
#define H_VALUES group
#define H_LOAD horner_load
#define H_FMA horner_fma
#define H_FMA_FROM horner_fma_from
#define H_GATHERED 0
#define H_NAME(name) batch_##name
#include "kernel/horner.h"

static PM_INLINE void batch_evaluate(const pm_gradient *gradient, const group *outer,
                                     const group *middle, const group *inner,
                                     const double *coefficients, group *sum)
{
    group slices[PM_POWERS];
    if (!gradient->full)
        batch_shaped(gradient, middle, inner, coefficients, slices);
    else if (gradient->even)
        batch_unrolled(gradient, 2, outer, middle, inner, coefficients, sum, slices);
    else
        batch_unrolled(gradient, 1, outer, middle, inner, coefficients, sum, slices);
    batch_gather_all(gradient, outer, slices, sum);
}

static PM_INLINE void find_q(const pm_kick *kick, int plane, group (*registers)[GROUPS], size_t g,
                             group *q)
{
    const vector tilt = vector_of(kick->tilts[plane]);
    const group *base = &registers[pm_kick_base(kick, plane)][g];
    const group *moved = &registers[pm_kick_moved(kick, plane)][g];
    EACH (i)
        q->at[i] = vector_fma(tilt, moved->at[i], base->at[i]);
}

static PM_INLINE void move(const pm_kick *kick, int plane, group (*registers)[GROUPS], size_t g,
                           const group *derivative)
{
    const vector tilt = vector_of(-kick->tilts[plane]);
    group *base = &registers[pm_kick_base(kick, plane)][g];
    group *moved = &registers[pm_kick_moved(kick, plane)][g];
    EACH (i)
        moved->at[i] = moved->at[i] + derivative->at[i];
    EACH (i)
        base->at[i] = vector_fma(tilt, derivative->at[i], base->at[i]);
}

static PM_INLINE void kick_group(const pm_gradient *restrict gradient, group (*registers)[GROUPS],
                                 size_t g)
{
    const pm_kick *kick = gradient->kick;
    group outer;
    group middle;
    group second;
    group inner;
    if (kick->planes == PM_NESTED_PLANES)
        find_q(kick, 0, registers, g, &outer);
    else
        EACH (i)
            outer.at[i] = middle.at[i] = vector_of(0);
    if (kick->planes > 1)
        find_q(kick, 1, registers, g, &middle);
    if (gradient->even)
        EACH (i) {
            second.at[i] = middle.at[i];
            middle.at[i] = second.at[i] * second.at[i];
        }
    find_q(kick, kick->planes == PM_NESTED_PLANES ? 2 : 0, registers, g, &inner);
    /* These three wait in memory, and leave the registers to the inner variable and the sums. */
    __asm__ volatile("" : : "r"(&outer), "r"(&middle), "r"(&second) : "memory");
#pragma GCC unroll 1
    for (int k = 0; k < kick->planes; k++) {
        group sum;
        batch_evaluate(gradient, &outer, &middle, &inner, gradient->coefficients + k, &sum);
        if (gradient->even && k == 1)
            EACH (i)
                sum.at[i] = sum.at[i] * second.at[i];
        move(kick, k, registers, g, &sum);
    }
}

static PM_APART void run_groups(const pm_gradient *gradient, pm_lanes *lanes)
{
    const size_t vectors = live_vectors(lanes);
#pragma GCC unroll 1
    for (size_t g = 0; g * GROUP < vectors; g++)
        kick_group(gradient, (group(*)[GROUPS])lanes->registers, g);
}

static void run_kick(const pm_operation *operation, pm_lanes *lanes)
{
    if (is_low(operation->data))
        run_low_kick(operation->data, lanes);
    else
        run_groups(operation->data, lanes);
}
