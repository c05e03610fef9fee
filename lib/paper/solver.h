#ifndef PM_PAPER_SOLVER_H
#define PM_PAPER_SOLVER_H

#include "lie/lie.h"
#include "paper/generators.h"

/* The paper's factors for the generators f3(u) and f4(u) of `lie`. They act on `rotation`^-1 u.
 * With `optimise`, their scale and that rotation of the transverse planes leave the smallest terms
 * of order 4 beyond exp(:f3:) exp(:f4:); otherwise both are 1. */
polymap_status pm_paper_refactor(polymap_context *context, const polymap_lie *lie, bool optimise,
                                 pm_paper *paper, pm_matrix *rotation);

#endif
