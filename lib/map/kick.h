#ifndef PM_MAP_KICK_H
#define PM_MAP_KICK_H

#include "kernel/program.h"
#include "series/algebra.h"

/* The coefficient of q^(power - i) p^i in Q^power, for one plane of a kick. */
double pm_kick_coefficient(const pm_kick *kick, int plane, int power, int i);

/* The kick's polynomial, written out in (q1, p1, ...). */
void pm_kick_generator(const pm_kick *kick, pm_algebra algebra, double *generator);

/* The index of the term of a kick that holds a monomial of (q1, p1, ...). */
size_t pm_kick_term_of(int planes, const pm_monomial *monomial);

#endif
