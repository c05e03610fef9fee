/* Lenses: thin multipoles, each at its own place in the optics.
 *
 * With (q1, p1, q2, p2) in registers 0 to 3, the energy E and its conjugate T,
 *     Q1 = q1 + s1 p1 + k p2,   Q2 = q2 + s2 p2 + k p1,   L = E + s3 T,   W = Q1 + r Q2 + b L.
 * These commute. A lens is exp(:g:), where g is the real part of the integral over W of
 *     f = sum of a_m W^m over 2 <= m <= n, plus sum of a_mj W^m L^j over j >= 1, 2 <= m + j <= c.
 * A longitudinal lens has dg/dL = sum of h_j L^j over 2 <= j <= c, and uses s3 alone.
 * The action keeps Q1, Q2 and L. It adds dg/dQ1 to p1 and dg/dQ2 to p2, and to T it adds dg/dL if E
 * is register 4, or -dg/dL if E is register 5. In 4 variables there is no L, and in 2, W = Q1. */
#ifndef PM_KERNEL_LENS_H
#define PM_KERNEL_LENS_H

#include "kernel/program.h"

enum { PM_MOST_ENERGY_ORDER = 4 }; /* of a lens that is not longitudinal */

typedef struct {
    int order;                 /* n: 2 to POLYMAP_MAX_KICK_ORDER, or 0 for a longitudinal lens */
    int energy_order;          /* c: 0, or 2 to 4 and at most n; if longitudinal, 2 to 11 */
    double tilts[3], coupling; /* s1, s2, s3 and k */
    double ratio[2], dispersion[2]; /* r and b, each real and imaginary */
    /* Pairs, real and imaginary: a_2 to a_n, then the a_mj of m + j = 2, 3 and so on, each with j
     * rising from 1. If longitudinal, h_2 to h_c in the real parts. */
    double *terms;
} pm_lens;

typedef struct {
    int dimension;
    int energy;        /* the register of E: 4 or 5 */
    bool keeps_energy; /* s3 is taken as 0, and E is never written */
    bool upright;      /* k, Re r, Im b and the terms' imaginary parts are taken as 0 */
    size_t count;
    pm_lens *lenses;
} pm_lenses;

/* The product, or with a sign of -1 its inverse. It is copied. Scratch registers survive it. */
void pm_emit_lenses(pm_program *program, const pm_lenses *product, double sign);

/* From the lens's two orders and the product's flags alone. A product costs the sum of these, and
 * up to 5 more to return from the last lens's tilts. */
double pm_lens_operations(const pm_lenses *product, const pm_lens *lens);

/* The pairs in `terms`. */
size_t pm_lens_term_count(const pm_lens *lens);

#endif
