/* Programs run on truncated series in place of numbers. Callbacks are passed over. */
#ifndef PM_KERNEL_DERIVATIVES_H
#define PM_KERNEL_DERIVATIVES_H

#include "base/matrix.h"
#include "kernel/program.h"
#include "series/algebra.h"

/* Takes `point` through the program, with the kernel's bits, and sets the Jacobian. */
void pm_program_linearise(const pm_program *program, double *point, pm_matrix *jacobian);

/* Takes a vector with a series for each of the program's coordinates through it, in place. The
 * series may have constant terms. False when out of memory. */
bool pm_program_expand(const pm_program *program, pm_algebra algebra, double *vector);

/* The same for one kick, or with a sign of -1 its inverse. `knobs` has a series for each of the
 * kick's, without a constant term, or is null for their centres. */
bool pm_kick_expand(const pm_kick *kick, double sign, pm_algebra algebra, const double *knobs,
                    double *vector);

#endif
