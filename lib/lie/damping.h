/* A damped matrix as M = D S, with S symplectic and D^2 = -M J M^T J. */
#ifndef PM_LIE_DAMPING_H
#define PM_LIE_DAMPING_H

#include "base/matrix.h"

/* S; or the matrix itself, if it is singular. */
pm_matrix pm_symplectic_part(pm_matrix matrix);

#endif
