/* A kick is exp(:g(Q1, Q2, Q3):) with Q = q + tilt p in each plane. It is of the paper's first type
 * (section 3), turned in each plane: the Q commute and are conserved, so with G = dg/dQ
 *
 *     q' = q - tilt G,    p' = p + G.
 *
 * In a swapped plane Q = p + tilt q, and q' = q - G, p' = p + tilt G. With all tilts 0 this is the
 * action of h1 (eq. 29). Sums of such g span all polynomials: see docs/methods.md. */
#ifndef PM_KICKS_KICK_H
#define PM_KICKS_KICK_H

#include "kernel/program.h"
#include "series/algebra.h"

/* The data of a map of kicks, in the sequence in which they act. */
typedef struct {
    pm_kick *kicks;
    size_t count;
} pm_kick_list;

/* The coefficient of q^(power - i) p^i in Q^power, for one plane of a kick. */
double pm_kick_coefficient(const pm_kick *kick, int plane, int power, int i);

/* The kick's polynomial, written out in (q1, p1, ...), with any knobs at their centres. */
void pm_kick_generator(const pm_kick *kick, pm_algebra algebra, double *generator);

/* Rounds to 49 bits (Veltkamp's splitting). Any exponent times the term is then exact, so the
 * kernel's polynomials are the gradient of one to the last bit. */
static inline double pm_leave_room_for_exponent(double term)
{
    const double spread = 17 * term;
    return spread - (spread - term);
}

/* The index of the term of a kick that holds a monomial of (q1, p1, ...) and the knobs. */
size_t pm_kick_term_of(int planes, int knobs, const pm_monomial *monomial);

#endif
