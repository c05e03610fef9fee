/* Lays out a wide kick for wide_kick_run.h, and restates it as plain arithmetic. */
#include "kernel/lower.h"
#include "series/basis.h"

/* Fills the next row of coefficients. False if they are all zero. */
static bool take_derivatives(pm_wide_kick *wide, int *powers)
{
    const pm_kick *kick = wide->kick;
    double *row = wide->coefficients + wide->count * (size_t)kick->planes;
    bool acts = false;
    for (int k = 0; k < kick->planes; k++) {
        powers[k]++;
        row[k] = (kick->swapped[k] ? -wide->sign : wide->sign) * powers[k] *
                 kick->terms[pm_term_index(pm_kick_variables(kick), powers)];
        powers[k]--;
        acts = acts || row[k] != 0;
    }
    return acts;
}

/* Adds the multiples of a monomial by the variables from `first` on. */
static void add_multiples(pm_wide_kick *wide, int *powers, int degree, int first)
{
    for (int v = first; degree + 1 < wide->kick->degree && v < pm_kick_variables(wide->kick); v++) {
        const size_t place = wide->count++;
        wide->steps[place] = (pm_product_step){(uint8_t)degree, (uint8_t)v};
        powers[v]++;
        const bool acts = take_derivatives(wide, powers);
        add_multiples(wide, powers, degree + 1, v);
        powers[v]--;
        if (!acts && wide->count == place + 1)
            wide->count = place;
    }
}

const pm_wide_kick *pm_wide_kick_new(pm_arena *arena, const pm_kick *kick, double sign)
{
    const size_t most = pm_term_count(pm_kick_variables(kick), kick->degree - 1);
    pm_wide_kick *wide = pm_arena_alloc(arena, 1, sizeof *wide);
    pm_product_step *steps = pm_arena_alloc(arena, most, sizeof *steps);
    double *coefficients = pm_doubles(arena, most * (size_t)kick->planes);
    if (!wide || !steps || !coefficients)
        return NULL;
    *wide = (pm_wide_kick){kick, sign, 0, 0, steps, coefficients};
    int powers[PM_ROOM] = {0};
    (void)take_derivatives(wide, powers);
    add_multiples(wide, powers, 0, 0);
    wide->operations = (double)wide->count * (kick->planes + 1) + 3 * kick->planes;
    return wide;
}

void pm_lower_wide_kick(const pm_operation *operation, pm_sink *sink)
{
    enum { Q = PM_REGISTERS, SUMS = Q + PM_PLANE_ROOM, MONOMIALS = SUMS + PM_PLANE_ROOM };
    _Static_assert(MONOMIALS + PM_POWERS <= PM_LOWERED_REGISTERS, "a lowering has room");
    const pm_wide_kick *wide = operation->data;
    const pm_kick *kick = wide->kick;
    const double *next = wide->coefficients;
    pm_give(sink, PM_CONSTANT, MONOMIALS, 0, 0, 0, 1);
    for (int k = 0; k < kick->planes; k++) {
        pm_give(sink, PM_SCALE_ADD, Q + k, pm_kick_moved(kick, k), pm_kick_base(kick, k), 0,
                kick->tilts[k]);
        pm_give(sink, PM_CONSTANT, SUMS + k, 0, 0, 0, *next++);
    }
    for (const pm_product_step *step = wide->steps; step < wide->steps + wide->count; step++) {
        const int monomial = MONOMIALS + step->below + 1;
        const int variable = step->variable < kick->planes
                                 ? Q + step->variable
                                 : PM_FIRST_KNOB + step->variable - kick->planes;
        pm_give(sink, PM_MULTIPLY, monomial, monomial - 1, variable, 0, 0);
        for (int k = 0; k < kick->planes; k++)
            pm_give(sink, PM_SCALE_ADD, SUMS + k, monomial, SUMS + k, 0, *next++);
    }
    for (int k = 0; k < kick->planes; k++) {
        const int base = pm_kick_base(kick, k);
        const int moved = pm_kick_moved(kick, k);
        pm_give(sink, PM_SCALE_ADD, moved, SUMS + k, moved, 0, 1);
        pm_give(sink, PM_SCALE_ADD, base, SUMS + k, base, 0, -kick->tilts[k]);
    }
}
