#ifndef PM_FORMATS_SECTOR_ORBIT_H
#define PM_FORMATS_SECTOR_ORBIT_H

#include "formats/listing.h"

/* Finds the orbit that each row of a sectormap holds about, from the orbit at the start of the
 * line. Where that is NULL, it is the closed orbit of a stable line, and otherwise the origin. */
void pm_settle_sectors(pm_listing *listing, const double *start);

/* The same for maps that were found on an orbit and expanded anew about the origin, as xtrack's
 * are. Without `start`, they go back to an orbit only if their matrices are more symplectic there.
 */
void pm_settle_pure_maps(pm_listing *listing, const double *start);

#endif
