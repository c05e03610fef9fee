/* Each action is the flow dz/dt = [h, z] for unit time, so the inverse is the same form with h
 * negated. A prime marks a final value. Stored maps rely on the sequence of the roundings. */
#include "paper/actions.h"

#include "base/matrix.h"

enum { BASE = PM_FIRST_SCRATCH, POWER, FORM, STEP, RATE, SUM };

/* h2 (eq. 32), and h3 to h7 (eqs. 45, 47, 49, 51, 53). h = A B^3, where B = q + s p with s = 1 or
 * -1, and A is linear in the other planes. Both are conserved:
 *
 *     q' = q - 3 s A B^2            p' = p + 3 A B^2
 *     qk' = qk - B^3 dA/dpk         pk' = pk + B^3 dA/dqk      in each other plane k
 *
 * For h2, B = q1 + p1 and A = (b29 + b34) + (b91 + b106) q2 + (b92 + b107) p2 + (b93 + b108) q3 +
 * (b94 + b109) p3. */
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
    pm_emit_scale(program, RATE, c[3], u); /* dA/dv at the start */
    pm_emit_scale_add(program, RATE, 2 * c[4], v, RATE);
    pm_emit_offset(program, RATE, RATE, c[1]);

    /* dA/du, with v and its conjugate averaged over the flow. */
    pm_emit_scale(program, BASE, 0.5, RATE);
    pm_emit_scale_add(program, BASE, c[4] / 3, STEP, BASE);
    pm_emit_multiply_add(program, BASE, BASE, POWER, v_partner);
    pm_emit_scale_add(program, SUM, c[5], BASE, SUM);
    pm_emit_scale_add(program, BASE, 0.5, STEP, v);
    pm_emit_scale_add(program, SUM, c[3], BASE, SUM);

    pm_emit_scale_add(program, RATE, c[4], STEP, RATE);
    pm_emit_multiply_add(program, v_partner, RATE, POWER, v_partner);
    pm_emit_scale_add(program, v, 1, STEP, v);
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

/* h21 (the lines after eq. 41) and h22 (eq. 71). In each plane h = C^3, and C is conserved. With
 * k = 3 C^2:
 *
 *     h21:  C = b p^2 + q + p      p' = p + k      q' = q - k (1 + 2 b p + b k)
 *     h22:  C = b q^2 - q - p      q' = q + k      p' = p - k (1 - 2 b q - b k)
 *
 * In the first plane b is b105 or b85. Here w is the variable that is squared. */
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
        pm_emit_scale_add(program, RATE, 2, w, STEP);
        pm_emit_scale(program, RATE, -s * b, RATE);
        pm_emit_offset(program, RATE, RATE, -1);
        pm_emit_multiply_add(program, other, RATE, STEP, other);
        pm_emit_scale_add(program, w, 1, STEP, w);
    }
}

/* The rest are kicks: h is a polynomial in three variables that commute, and so are conserved.
 *
 *     h1 (eq. 29), h14 (eq. 38), h15 to h20 (eqs. 65 to 70), in q or p of each plane:
 *         q' = q - dh/dp      p' = p + dh/dq
 *     h23 (eq. 44), in Q = q + p of each plane:
 *         q' = q - dh/dQ      p' = p + dh/dQ */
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
