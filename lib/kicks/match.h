#ifndef PM_KICKS_MATCH_H
#define PM_KICKS_MATCH_H

#include "kicks/split.h"

/* Finds the phi whose kicks expand to `target` through the splitter's order. The target has no
 * constant terms, the identity for its linear part, and at least that order. False when out of
 * memory. */
bool pm_match(const pm_splitter *splitter, const polymap_taylor *target, pm_product *product);

#endif
