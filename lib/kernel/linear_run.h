/* Part of body.h: a run of linear steps. Each takes the whole batch, so that no multiply-add waits
 * for the last, and a chain of many unlike frames mispredicts a branch only once for all. */
#include "kernel/linear.h"

#define EVERY_VECTOR(i, vectors) \
    _Pragma("GCC unroll 1") for (size_t g = 0; g < (vectors); g += GROUP) \
        _Pragma("GCC unroll 8") for (size_t(i) = g; (i) < g + GROUP; (i)++)

/* Vectors may alias anything, so the step is a copy. */
static PM_INLINE void within_plane(pm_linear_step step, bool before, int count, bool after, place z,
                                   size_t vectors)
{
    cell t = cell_at(z, step.t);
    cell s = cell_at(z, step.s);
    EVERY_VECTOR (i, vectors) {
        vector pair[2] = {t[i], s[i]};
#pragma GCC unroll 2
        for (int k = 0; k < 2 * before; k++)
            pair[k] =
                vector_of(step.before.scales[k]) * (pair[k] + vector_of(step.before.offsets[k]));
#pragma GCC unroll 4
        for (int n = 0; n < count; n++)
            pair[n % 2] = vector_fma(vector_of(step.c[n]), pair[1 - n % 2], pair[n % 2]);
#pragma GCC unroll 2
        for (int k = 0; k < 2 * after; k++)
            pair[k] = vector_of(step.after.scales[k]) * pair[k] + vector_of(step.after.offsets[k]);
        t[i] = pair[0];
        if (before || count > 1 || after)
            s[i] = pair[1];
    }
}

static PM_INLINE void across_planes(pm_linear_step step, int count, place z, size_t vectors)
{
    cell t = cell_at(z, step.t);
    cell s = cell_at(z, step.s);
    cell t_partner = cell_at(z, step.t ^ 1);
    cell s_partner = cell_at(z, step.s ^ 1);
    EVERY_VECTOR (i, vectors) {
        const vector source = s[i];
        const vector partner = t_partner[i];
        const vector target = vector_fma(vector_of(step.c[0]), source, t[i]);
        vector sum = vector_fma(vector_of(step.c[1]), partner, s_partner[i]);
        t[i] = target;
        if (count > 2) {
            t_partner[i] = vector_fma(vector_of(step.c[2]), source, partner);
            sum = vector_fma(vector_of(step.c[3]), target, sum);
        }
        s_partner[i] = sum;
    }
}

static PM_INLINE void with_shears(const pm_linear_step *step, int count, place z, size_t vectors)
{
    if (step->before.acts && step->after.acts)
        within_plane(*step, true, count, true, z, vectors);
    else if (step->before.acts)
        within_plane(*step, true, count, false, z, vectors);
    else if (step->after.acts)
        within_plane(*step, false, count, true, z, vectors);
    else
        within_plane(*step, false, count, false, z, vectors);
}

static PM_APART void run_linear(const pm_operation *operation, pm_lanes *lanes)
{
    const pm_linear_run *joined = operation->data;
    const pm_linear_step *end = joined->steps + joined->count;
    place z = (place)lanes->registers;
    const size_t vectors = live_vectors(lanes);
    for (const pm_linear_step *step = joined->steps; step < end; step++)
        if (step->s != (step->t ^ 1) && step->count == 4)
            across_planes(*step, 4, z, vectors);
        else if (step->s != (step->t ^ 1))
            across_planes(*step, 2, z, vectors);
        else if (step->count == 0)
            with_shears(step, 0, z, vectors);
        else if (step->count == 1)
            with_shears(step, 1, z, vectors);
        else if (step->count == 2)
            with_shears(step, 2, z, vectors);
        else if (step->count == 3)
            with_shears(step, 3, z, vectors);
        else
            with_shears(step, 4, z, vectors);
}
