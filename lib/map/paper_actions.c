/* The closed forms of the paper's section 4 and appendix. Each is the flow dz/dt = [h, z] for unit
 * time, so the inverse is the same form with h negated. */
#include "map/paper_factors.h"

enum { BASE = PM_FIRST_SCRATCH, POWER, FORM, STEP, SLOPE, SUM };

/* h = B^3 A, with B = q + s p and A linear in the other planes. Both are conserved. */
static void emit_cube(pm_program *program, const pm_paper_factor *factor, double sign)
{
    const int q = factor->q;
    pm_emit_scale_add(program, BASE, factor->sign, q + 1, q);
    pm_emit_constant(program, FORM, sign * factor->c[PM_PAPER_DIMENSION]);
    for (int k = 0; k < factor->dimension; k++)
        if (factor->c[k] != 0)
            pm_emit_scale_add(program, FORM, sign * factor->c[k], k, FORM);
    pm_emit_multiply(program, POWER, BASE, BASE);
    pm_emit_multiply(program, STEP, POWER, FORM);
    pm_emit_scale(program, STEP, 3, STEP);
    pm_emit_scale_add(program, q, -factor->sign, STEP, q);
    pm_emit_scale_add(program, q + 1, 1, STEP, q + 1);
    pm_emit_multiply(program, POWER, POWER, BASE);
    for (int k = 0; k < factor->dimension; k++)
        if (factor->c[k] != 0)
            pm_emit_scale_add(program, pm_conjugate(k), pm_bracket_sign(k) * sign * factor->c[k],
                              POWER, pm_conjugate(k));
}

/* The motion of v, its conjugate, and through them of u's conjugate, in h = B^2 A. With s = B^2
 * times the bracket sign that u and v share, v moves at the steady rate w = -s c5 u. */
static void emit_square_coupling(pm_program *program, const pm_paper_factor *factor,
                                 const double *c)
{
    const int u = factor->u;
    const int v = factor->v;
    const int v_partner = pm_conjugate(v);
    pm_emit_scale(program, STEP, -c[5], u);
    pm_emit_multiply(program, STEP, STEP, POWER);
    pm_emit_scale(program, SLOPE, c[3], u); /* dA/dv at the start */
    pm_emit_scale_add(program, SLOPE, 2 * c[4], v, SLOPE);
    pm_emit_offset(program, SLOPE, SLOPE, c[1]);

    /* dA/du, with v and its conjugate averaged over the flow. The paper prints b113 for b117 in
     * the term of h8 that comes from the slope. */
    pm_emit_scale(program, BASE, 0.5, SLOPE);
    pm_emit_scale_add(program, BASE, c[4] / 3, STEP, BASE);
    pm_emit_multiply_add(program, BASE, BASE, POWER, v_partner);
    pm_emit_scale_add(program, SUM, c[5], BASE, SUM);
    pm_emit_scale_add(program, BASE, 0.5, STEP, v);
    pm_emit_scale_add(program, SUM, c[3], BASE, SUM);

    pm_emit_scale_add(program, SLOPE, c[4], STEP, SLOPE);
    pm_emit_multiply_add(program, v_partner, SLOPE, POWER, v_partner);
    pm_emit_scale_add(program, v, 1, STEP, v);
}

/* h = B^2 A, with B = q + p. B, A and u are conserved. */
static void emit_square(pm_program *program, const pm_paper_factor *factor, double sign)
{
    const int q = factor->q;
    const int u = factor->u;
    const int v = factor->v;
    const bool has_v = v < factor->dimension;
    double c[PM_PAPER_DIMENSION];
    for (int i = 0; i < PM_PAPER_DIMENSION; i++)
        c[i] = sign * factor->c[i];
    pm_emit_scale(program, FORM, c[2], u);
    pm_emit_offset(program, FORM, FORM, c[0]);
    pm_emit_scale_add(program, SUM, c[2], u, FORM);
    if (has_v) {
        pm_emit_scale_add(program, FORM, c[3], v, FORM);
        pm_emit_scale_add(program, FORM, c[5], pm_conjugate(v), FORM);
    }
    pm_emit_multiply(program, FORM, FORM, u);
    if (has_v) {
        pm_emit_scale(program, STEP, c[4], v);
        pm_emit_offset(program, STEP, STEP, c[1]);
        pm_emit_multiply_add(program, FORM, STEP, v, FORM);
    }
    pm_emit_scale_add(program, BASE, 1, q + 1, q);
    pm_emit_multiply(program, STEP, FORM, BASE);
    pm_emit_scale_add(program, q, -2, STEP, q);
    pm_emit_scale_add(program, q + 1, 2, STEP, q + 1);
    pm_emit_multiply(program, POWER, BASE, BASE);
    pm_emit_scale(program, POWER, pm_bracket_sign(u), POWER);
    if (has_v)
        emit_square_coupling(program, factor, c);
    pm_emit_multiply_add(program, pm_conjugate(u), SUM, POWER, pm_conjugate(u));
}

/* h = c C^3 in each plane, with C = b w^2 + s (q + p) conserved. With k = 3 c C^2, w gains k and
 * its conjugate changes by -s k (s + b (2 w + k)). */
static void emit_parabolas(pm_program *program, const pm_paper_factor *factor, double sign)
{
    const double s = factor->sign;
    for (int q = 0; q < factor->dimension; q += 2) {
        const int w = q + (s > 0);
        const int other = pm_conjugate(w);
        const double b = factor->c[q / 2];
        pm_emit_scale(program, BASE, s * b, w);
        pm_emit_offset(program, BASE, BASE, 1);
        pm_emit_multiply_add(program, BASE, BASE, w, other);
        pm_emit_multiply(program, STEP, BASE, BASE);
        pm_emit_scale(program, STEP, 3 * sign * factor->c[PM_PAPER_PLANES], STEP);
        pm_emit_scale_add(program, SLOPE, 2, w, STEP);
        pm_emit_scale(program, SLOPE, -s * b, SLOPE);
        pm_emit_offset(program, SLOPE, SLOPE, -1);
        pm_emit_multiply_add(program, other, SLOPE, STEP, other);
        pm_emit_scale_add(program, w, 1, STEP, w);
    }
}

void pm_emit_paper_factor(pm_program *program, const pm_paper_factor *factor, double sign)
{
    switch (factor->family) {
    case PM_CUBE:
        if (factor->q < factor->dimension)
            emit_cube(program, factor, sign);
        break;
    case PM_SQUARE:
        if (factor->q < factor->dimension && factor->u < factor->dimension)
            emit_square(program, factor, sign);
        break;
    case PM_PARABOLAS:
        emit_parabolas(program, factor, sign);
        break;
    case PM_COMMUTING:
    case PM_DIAGONAL_KICK:
        pm_emit_kick(program, &factor->kick, sign);
        break;
    }
}
