/* Part of body.h: a wide kick, a span at a time, with every plane's sum in the registers. */

#define ALL_PLANES(k) _Pragma("GCC unroll 6") for (int(k) = 0; (k) < planes; (k)++)

/* Vectors may alias anything, so what they must not is copied. */
static PM_INLINE void wide_spans(pm_wide_kick wide, int planes, pm_lanes *lanes)
{
    const pm_kick *kick = wide.kick;
    value variables[PM_ROOM];
    value monomials[PM_POWERS];
    put(monomials[0].at, constant(1));
    EVERY_SPAN (z, lanes) {
        value sums[PM_PLANE_ROOM];
        const double *next = wide.coefficients;
        ALL_PLANES (k) {
            put(variables[k].at,
                mad(constant(kick->tilts[k]), get(cell_at(z, pm_kick_moved(kick, k))),
                    get(cell_at(z, pm_kick_base(kick, k)))));
            sums[k] = constant(*next++);
        }
        for (int k = 0; k < kick->knobs; k++)
            put(variables[planes + k].at, get(cell_at(z, PM_FIRST_KNOB + k)));
        for (const pm_product_step *step = wide.steps; step < wide.steps + wide.count; step++) {
            value *below = &monomials[step->below];
            const value monomial = times(get(below->at), get(variables[step->variable].at));
            put(below[1].at, monomial);
            ALL_PLANES (k)
                sums[k] = mad(constant(*next++), monomial, sums[k]);
        }
        ALL_PLANES (k) {
            cell moved = cell_at(z, pm_kick_moved(kick, k));
            put(moved, plus(get(moved), sums[k]));
            gain(cell_at(z, pm_kick_base(kick, k)), constant(-kick->tilts[k]), sums[k]);
        }
    }
}

#define WIDE_CASE(planes) \
    case planes: \
        wide_spans(*wide, planes, lanes); \
        break;

static PM_APART void run_wide_kick(const pm_operation *operation, pm_lanes *lanes)
{
    const pm_wide_kick *wide = operation->data;
    switch (wide->kick->planes) {
        WIDE_CASE(1)
        WIDE_CASE(2)
        WIDE_CASE(3)
        WIDE_CASE(4)
        WIDE_CASE(5)
        WIDE_CASE(6)
    default:
        break;
    }
}
