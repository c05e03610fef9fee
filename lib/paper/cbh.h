/* From a28..a209 to b28..b209, so that eq. 27 of the paper's section 4 holds through degree 4. By
 * the CBH formula, the cubic parts of the h_i sum to f3, and their quartic parts, plus half the
 * brackets [h_i, h_j] of the cubic parts for i < j, sum to f4. */
#ifndef PM_PAPER_CBH_H
#define PM_PAPER_CBH_H

#include "series/algebra.h"

#include <lapacke.h>

/* Both systems are linear in their own b, with matrices that do not depend on a. */
typedef struct {
    pm_basis basis;
    pm_algebra algebra;
    double *factored[2]; /* LU, for degrees 3 and 4 */
    lapack_int *pivots[2];
    double *work;
} pm_cbh;

/* False when out of memory. */
bool pm_cbh_init(pm_cbh *cbh, pm_arena *arena);

/* `b` is not `a`. */
void pm_cbh_solve(const pm_cbh *cbh, const double *a, double *b);

#endif
