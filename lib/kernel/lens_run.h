/* Part of body.h: a product of lenses. With HOLDS_LENSES, a span stays in the processor's registers
 * through the whole product. Otherwise each lens takes all the spans in turn, from memory. They are
 * independent, so the processor overlaps the end of one with the start of the next. */
#include "kernel/lens.h"
#include "kernel/lens_formula.h"

/* The particles that go through each lens together. */
typedef struct {
    lens_cells first;
    size_t vectors;
} stretch;

static PM_INLINE void run_spans(pm_lens_space space, const pm_lens_step *lens, pm_lens_form form,
                                int n, int c, stretch along)
{
    const lens_cells z = along.first;
#pragma GCC unroll 1
    for (size_t i = 0; i < along.vectors; i += SPAN)
        lens_step(space, lens, form, n, c,
                  (lens_cells){z.q1 + i, z.p1 + i, z.q2 + i, z.p2 + i, z.l + i, z.t + i});
}

/* The order in energy and the commonest orders are constants, so that they run unrolled. An upright
 * lens with n = 2 and c = 0 is a form of its own. */
_Static_assert(PM_MOST_ENERGY_ORDER == 4, "each order in energy has a case");
static PM_INLINE void run_form(pm_lens_space space, const pm_lens_step *lens, pm_lens_form form,
                               stretch z)
{
    const int n = lens->order;
    const int c = lens->energy_order;
    if (!pm_has_time(space.dimension) || (c == 0 && n > 3))
        run_spans(space, lens, form, n, 0, z);
    else if (c == 0 && n == 3)
        run_spans(space, lens, form, 3, 0, z);
    else if (c == 0 && form == PM_LENS_SKEW)
        run_spans(space, lens, form, 2, 0, z);
    else if (c == 2 && n == 2)
        run_spans(space, lens, form, 2, 2, z);
    else if (c == 2 && n == 3)
        run_spans(space, lens, form, 3, 2, z);
    else if (c == 3 && n == 3)
        run_spans(space, lens, form, 3, 3, z);
    else if (c == 2 && n > 3)
        run_spans(space, lens, form, n, 2, z);
    else if (c == 3 && n > 3)
        run_spans(space, lens, form, n, 3, z);
    else
        run_spans(space, lens, form, n, PM_MOST_ENERGY_ORDER, z);
}

static PM_INLINE void run_steps(const pm_lens_steps *product, pm_lens_space space, stretch z)
{
    const pm_lens_step *end = product->steps + product->count;
    for (const pm_lens_step *lens = product->steps; lens < end; lens++)
        if (!space.upright && lens->form == PM_LENS_SKEW)
            run_form(space, lens, PM_LENS_SKEW, z);
        else if (space.upright && lens->form == PM_LENS_SEXTUPOLE)
            run_spans(space, lens, PM_LENS_SEXTUPOLE, 2, 0, z);
        else if (space.upright && lens->form == PM_LENS_UPRIGHT)
            run_form(space, lens, PM_LENS_UPRIGHT, z);
        else if (!pm_has_time(space.dimension) && lens->form == PM_LENS_FLAT)
            run_spans(space, lens, PM_LENS_FLAT, lens->order, 0, z);
        else if (pm_has_time(space.dimension) && lens->form == PM_LENS_LONGITUDINAL)
            run_spans(space, lens, PM_LENS_LONGITUDINAL, 0, lens->energy_order, z);
        else
            run_spans(space, lens, PM_LENS_RETURN, 0, 0, z);
}

static PM_INLINE void run_product(const pm_lens_steps *product, pm_lens_space space,
                                  pm_lanes *lanes)
{
#ifdef HOLDS_LENSES
    EVERY_SPAN (span, lanes) {
        const lens_cells z = lens_cells_of(span, space.energy);
        value q1 = get(z.q1);
        value p1 = get(z.p1);
        value q2 = get(z.q2);
        value p2 = get(z.p2);
        value l = get(z.l);
        value t = get(z.t);
        run_steps(product, space, (stretch){{q1.at, p1.at, q2.at, p2.at, l.at, t.at}, 1});
        put(z.l, l);
        put(z.q1, q1);
        put(z.p1, p1);
        put(z.q2, q2);
        put(z.p2, p2);
        put(z.t, t);
    }
#else
    run_steps(product, space,
              (stretch){lens_cells_of((place)lanes->registers, space.energy), live_vectors(lanes)});
#endif
}

/* Each of these has a function to itself, so that the compiler gives it all the registers. */
#define IN_SPACE(name, its_dimension, moves, is_upright) \
    static PM_APART void name(const pm_lens_steps *product, pm_lanes *lanes) \
    { \
        const pm_lens_space space = product->space; \
        run_product(product, (pm_lens_space){its_dimension, space.energy, moves, is_upright}, \
                    lanes); \
    }

IN_SPACE(run_upright, PM_RING_DIMENSION, space.moves_energy, true)
IN_SPACE(run_skew, PM_RING_DIMENSION, space.moves_energy, false)
IN_SPACE(run_transverse, space.dimension == 2 ? 2 : PM_TRANSVERSE, false, space.upright)

static void run_lenses(const pm_operation *operation, pm_lanes *lanes)
{
    const pm_lens_steps *product = operation->data;
    if (!pm_has_time(product->space.dimension))
        run_transverse(product, lanes);
    else if (product->space.upright)
        run_upright(product, lanes);
    else
        run_skew(product, lanes);
}
