#ifndef PM_FACTOR_PAPER_SOLVER_H
#define PM_FACTOR_PAPER_SOLVER_H

#include "lie/lie.h"
#include "map/map.h"

/* The paper's factors for the generators f3 and f4 of `lie`. With `find_scale`, they act at the
 * scale that leaves the smallest terms of order 4 beyond exp(:f3:) exp(:f4:); otherwise at 1. */
polymap_status pm_paper_refactor(polymap_context *context, const polymap_lie *lie, bool find_scale,
                                 pm_paper *paper);

#endif
