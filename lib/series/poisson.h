/* Lie operators on truncated series. */
#ifndef PM_SERIES_POISSON_H
#define PM_SERIES_POISSON_H

#include "series/algebra.h"

enum { PM_EXP_WORK = 3 };

/* The vector field [f, z_k] of the terms of `f` with degrees from `lowest` to `highest`. The basis
 * must reach `highest`, which may be one above the algebra's order. */
void pm_hamiltonian_field(pm_algebra algebra, const double *f, int lowest, int highest,
                          double *field);

/* sum += scale [f, g], given the field of f. `work` holds one series. */
void pm_bracket_add(pm_algebra algebra, double scale, const double *field, const double *g,
                    double *sum, double *work);

/* g becomes exp(scale :f:) g, given the field of f. False if the sum does not converge, which
 * takes terms of f below degree 3. `work` holds PM_EXP_WORK series. */
bool pm_lie_exp(pm_algebra algebra, double scale, const double *field, double *g, double *work);

/* Sets the terms of `f` of one degree from those of `map` of the degree below, r:
 * f = (1/degree) sum (q r_p - p r_q). If r is the field of a generator, f is that generator. */
void pm_generator_of(pm_algebra algebra, const double *map, int degree, double *f);

#endif
