/* The terms of a Taylor map's knobs, added to kicks that were found without them. */
#ifndef PM_KICKS_KNOB_TERMS_H
#define PM_KICKS_KNOB_TERMS_H

#include "kicks/problem.h"
#include "kicks/split.h"

/* Gives the map its knobs, and the product's kicks with their terms. The map has its final frame,
 * and `leading` is what the splitter was made with. */
polymap_status pm_store_with_knobs(polymap_context *context, const pm_kick_problem *problem,
                                   const pm_splitter *splitter, const double *leading,
                                   const pm_product *product, polymap_map *map);

#endif
