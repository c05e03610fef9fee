#ifndef PM_FIT_MOMENTS_H
#define PM_FIT_MOMENTS_H

#include "series/algebra.h"

/* sums[c][i] = the sum over the points of values[c] times monomial i at the point. `points` has
 * rows of the algebra's variables, and `values` rows of `columns`; NULL stands for one column of
 * ones. The bits do not depend on the threads. False when out of memory. */
bool pm_sum_moments(int threads, pm_algebra algebra, const double *points, size_t count,
                    const double *values, int columns, double *sums);

#endif
