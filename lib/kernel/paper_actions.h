/* The actions of the factors that are not kicks, from the paper's section 4 and its appendix. They
 * are formulas, which each kernel compiles: see kernel/values.h. mad(a, b, c) is a b + c, and
 * gain(z, a, b) adds a b to z.
 *
 * Each action is the flow dz/dt = [h, z] for unit time, so the inverse is the same form with h
 * negated. A prime marks a final value. Stored maps rely on the sequence of the roundings. */
#include "kernel/paper_factor.h"

/* h2 (eq. 32), and h3 to h7 (eqs. 45, 47, 49, 51, 53). h = A B^3, where B = q + s p with s = 1 or
 * -1, and A is linear in the other planes. Both are conserved:
 *
 *     q' = q - 3 s A B^2            p' = p + 3 A B^2
 *     qk' = qk - B^3 dA/dpk         pk' = pk + B^3 dA/dqk      in each other plane k
 *
 * For h2, B = q1 + p1 and A = (b29 + b34) + (b91 + b106) q2 + (b92 + b107) p2 + (b93 + b108) q3 +
 * (b94 + b109) p3. */
static PM_INLINE void act_cube(const pm_paper_factor *h, place z)
{
    cell q = cell_at(z, h->q);
    cell p = cell_at(z, h->q + 1);
    const value base = mad(constant(h->sign), get(p), get(q));
    value form = constant(h->c[PM_PAPER_DIMENSION]);
    for (int k = 0; k < h->dimension; k++)
        if (h->c[k] != 0)
            form = mad(constant(h->c[k]), get(cell_at(z, k)), form);
    const value square = times(base, base);
    const value step = times(constant(3), times(square, form));
    gain(q, constant(-h->sign), step);
    put(p, plus(step, old(p)));
    const value cube = times(square, base);
    for (int k = 0; k < h->dimension; k += 2) {
        if (h->c[k] != 0)
            gain(cell_at(z, k + 1), constant(h->c[k]), cube);
        if (h->c[k + 1] != 0)
            put(cell_at(z, k), nmad(constant(h->c[k + 1]), cube, old(cell_at(z, k))));
    }
}

/* The motion of v and its conjugate in h = B^2 A. With s = B^2 times the bracket sign that u and v
 * share, v moves at the steady rate -s c5 u. Returns `by_u`, the part of dA/du that holds neither,
 * plus the rest averaged over the flow. */
static PM_INLINE value move_coupled_plane(const pm_paper_factor *h, value s, value by_u, place z)
{
    const double *c = h->c;
    cell u = cell_at(z, h->u);
    cell v = cell_at(z, h->v);
    cell partner = cell_at(z, pm_conjugate(h->v));
    const value step = times(times(constant(-c[5]), get(u)), s);
    const value by_v = /* dA/dv at the start */
        plus(mad(constant(2 * c[4]), get(v), times(constant(c[3]), get(u))), constant(c[1]));
    const value mean_rate = mad(constant(c[4] / 3), step, times(constant(0.5), by_v));
    by_u = mad(constant(c[5]), mad(mean_rate, s, get(partner)), by_u);
    by_u = mad(constant(c[3]), mad(constant(0.5), step, get(v)), by_u);
    gain(partner, mad(constant(c[4]), step, by_v), s);
    put(v, plus(step, old(v)));
    return by_u;
}

/* h8 (eq. 36), and h9 to h13 (eqs. 55, 57, 59, 61, 63). h = A B^2, and both are conserved. For h8,
 *
 *     B = q1 + p1
 *     A = b35 q2 + b37 q3 + b110 q2^2 + b112 q2 q3 + b117 q3^2 + b113 q2 p3
 *
 *     q1' = q1 - 2 A B
 *     p1' = p1 + 2 A B
 *     q2' = q2
 *     p2' = p2 + B^2 [b35 + 2 b110 q2 + b112 q3 + b113 p3
 *                     + B^2 b113 (b37 / 2 + b117 q3 - B^2 b113 b117 q2 / 3)]
 *     q3' = q3 - B^2 b113 q2
 *     p3' = p3 + B^2 [b37 + b112 q2 + 2 b117 q3 - B^2 b113 b117 q2]
 *
 * The paper prints b113 q3 for b117 q3 in p2', which its own eq. 35 contradicts. Here u is q2, v is
 * q3, and c[0] to c[5] are the b in the sequence of A above. */
static PM_INLINE void act_square(const pm_paper_factor *h, place z)
{
    const double *c = h->c;
    cell q = cell_at(z, h->q);
    cell p = cell_at(z, h->q + 1);
    cell u = cell_at(z, h->u);
    cell v = cell_at(z, h->v);
    const bool has_v = h->v < h->dimension;
    value form = plus(times(constant(c[2]), get(u)), constant(c[0]));
    value by_u = mad(constant(c[2]), get(u), form);
    if (has_v) {
        form = mad(constant(c[3]), get(v), form);
        form = mad(constant(c[5]), get(cell_at(z, pm_conjugate(h->v))), form);
    }
    form = times(form, get(u));
    if (has_v)
        form = mad(plus(times(constant(c[4]), get(v)), constant(c[1])), get(v), form);
    const value base = plus(get(p), get(q));
    const value step = times(form, base);
    gain(q, constant(-2), step);
    gain(p, constant(2), step);
    const value s = times(constant(pm_bracket_sign(h->u)), times(base, base));
    if (has_v)
        by_u = move_coupled_plane(h, s, by_u, z);
    gain(cell_at(z, pm_conjugate(h->u)), by_u, s);
}

/* h21 (the lines after eq. 41) and h22 (eq. 71). In each plane h = C^3, and C is conserved. With
 * k = 3 C^2:
 *
 *     h21:  C = b p^2 + q + p      p' = p + k      q' = q - k (1 + 2 b p + b k)
 *     h22:  C = b q^2 - q - p      q' = q + k      p' = p - k (1 - 2 b q - b k)
 *
 * In the first plane b is b105 or b85. Here w is the variable that is squared. */
static PM_INLINE void act_parabolas(const pm_paper_factor *h, place z)
{
    for (int q = 0; q < h->dimension; q += 2) {
        cell w = cell_at(z, q + (h->sign > 0));
        cell other = cell_at(z, q + !(h->sign > 0));
        const double b = h->sign * h->c[q / 2];
        const value base = mad(plus(times(constant(b), get(w)), constant(1)), get(w), get(other));
        const value k = times(constant(3 * h->c[PM_PAPER_PLANES]), times(base, base));
        gain(other, plus(times(constant(-b), mad(constant(2), get(w), k)), constant(-1)), k);
        put(w, plus(k, old(w)));
    }
}

static PM_INLINE void act_in_closed_form(const pm_paper_factor *h, place z)
{
    if (h->family == PM_CUBE)
        act_cube(h, z);
    else if (h->family == PM_SQUARE)
        act_square(h, z);
    else
        act_parabolas(h, z);
}
