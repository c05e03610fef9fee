/* Part of body.h: a product of lenses. */
#include "kernel/lens_formula.h"

/* A batch takes each lens in turn through all its spans. They are independent, so the processor
 * overlaps the end of one with the start of the next. */
static PM_INLINE void run_spans(pm_lens_space space, const pm_lens_step *lens, pm_lens_form form,
                                int n, int c, place first, size_t vectors)
{
#pragma GCC unroll 1
    for (place z = first; z < first + vectors; z += SPAN)
        lens_step(space, lens, form, n, c, lens_cells_of(z, space.energy));
}

static PM_INLINE void run_steps(const pm_lens_steps *product, pm_lens_space space, place z,
                                size_t vectors)
{
    const pm_lens_step *end = product->steps + product->count;
    for (const pm_lens_step *lens = product->steps; lens < end; lens++) {
        const int n = lens->order;
        const int c = lens->energy_order;
        if (lens->form == PM_LENS_SKEW && c == 0)
            run_spans(space, lens, PM_LENS_SKEW, n, 0, z, vectors);
        else if (lens->form == PM_LENS_UPRIGHT && c == 0)
            run_spans(space, lens, PM_LENS_UPRIGHT, n, 0, z, vectors);
        else if (lens->form == PM_LENS_SEXTUPOLE)
            run_spans(space, lens, PM_LENS_SEXTUPOLE, 2, 0, z, vectors);
        else
            run_spans(space, lens, lens->form, n, c, z, vectors);
    }
}

static PM_APART void run_lenses(const pm_operation *operation, pm_lanes *lanes)
{
    const pm_lens_steps *product = operation->data;
    run_steps(product, product->space, (vector *)lanes->registers, live_vectors(lanes));
}
