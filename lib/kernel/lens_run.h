/* Part of body.h: a product of lenses. */
#include "kernel/lens_formula.h"

/* A batch takes each lens in turn through all its spans. They are independent, so the processor
 * overlaps the end of one with the start of the next. */
static PM_INLINE void run_spans(pm_lens_space space, const pm_lens_step *lens, pm_lens_form form,
                                int n, int c, place first, size_t vectors)
{
#pragma GCC unroll 1
    for (size_t i = 0; i < vectors; i += SPAN)
        lens_step(space, lens, form, n, c, lens_cells_of(first + i, space.energy));
}

/* The commonest orders are constants, so that they run unrolled. */
static PM_INLINE void run_form(pm_lens_space space, const pm_lens_step *lens, pm_lens_form form,
                               place z, size_t vectors)
{
    const int n = lens->order;
    const int c = lens->energy_order;
    if (c == 0)
        run_spans(space, lens, form, n, 0, z, vectors);
    else if (c == 2 && n == 2)
        run_spans(space, lens, form, 2, 2, z, vectors);
    else if (c == 2)
        run_spans(space, lens, form, n, 2, z, vectors);
    else if (c == 3 && n == 3)
        run_spans(space, lens, form, 3, 3, z, vectors);
    else
        run_spans(space, lens, form, n, c, z, vectors);
}

static PM_INLINE void run_steps(const pm_lens_steps *product, pm_lens_space space, place z,
                                size_t vectors)
{
    const pm_lens_step *end = product->steps + product->count;
    for (const pm_lens_step *lens = product->steps; lens < end; lens++)
        if (lens->form == PM_LENS_SKEW)
            run_form(space, lens, PM_LENS_SKEW, z, vectors);
        else if (lens->form == PM_LENS_UPRIGHT)
            run_form(space, lens, PM_LENS_UPRIGHT, z, vectors);
        else if (lens->form == PM_LENS_SEXTUPOLE)
            run_spans(space, lens, PM_LENS_SEXTUPOLE, 2, 0, z, vectors);
        else if (lens->form == PM_LENS_FLAT)
            run_spans(space, lens, PM_LENS_FLAT, lens->order, 0, z, vectors);
        else if (lens->form == PM_LENS_LONGITUDINAL)
            run_spans(space, lens, PM_LENS_LONGITUDINAL, 0, lens->energy_order, z, vectors);
        else
            run_spans(space, lens, PM_LENS_RETURN, 0, 0, z, vectors);
}

static PM_APART void run_lenses(const pm_operation *operation, pm_lanes *lanes)
{
    const pm_lens_steps *product = operation->data;
    pm_lens_space space = product->space;
#ifdef ALONE
    /* A copy whose every index is a constant stays in the processor's registers. */
    double *z = lanes->registers;
    const int energy = space.energy;
    double copy[] = {z[0], z[1], z[2], z[3], z[energy], z[energy ^ 1]};
    space.energy = PM_LONGITUDINAL;
    run_steps(product, space, copy, 1);
#pragma GCC unroll 4
    for (int k = 0; k < PM_TRANSVERSE; k++)
        z[k] = copy[k];
    z[energy] = copy[PM_LONGITUDINAL];
    z[energy ^ 1] = copy[PM_LONGITUDINAL + 1];
#else
    run_steps(product, space, (vector *)lanes->registers, live_vectors(lanes));
#endif
}
